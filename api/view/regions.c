/* Listing the regions of all targets. */
#include "api/view/views.h"

static bool append_regions(const view_work *work, size_t *capacity, size_t record,
                           const tt_region *regions, size_t count)
{
    findings *seen = work->seen;
    if (seen->count + count > *capacity) {
        *capacity = 2 * (seen->count + count);
        located_region *grown =
            claim_array(work->how, seen->regions, *capacity, sizeof *grown, work->refusal);
        if (!grown)
            return false;
        seen->regions = grown;
    }
    for (size_t i = 0; i < count; i++)
        seen->regions[seen->count++] = (located_region){record, regions[i]};
    return true;
}

bool prepare_regions(const view_work *work)
{
    findings *seen = work->seen;
    tt_region regions[LIST_BATCH];
    size_t capacity = 0, count;
    for (size_t record = seen->records.first; record < seen->records.end; record++) {
        tt_cursor cursor = tt_occurrences_seek(seen->found, record, 0);
        while ((count = tt_occurrences_next_regions(seen->found, &cursor, regions, LIST_BATCH)) > 0)
            if (!append_regions(work, &capacity, record, regions, count))
                return false;
        if (!still_wanted(work->how->control, record, seen->records.end, work->refusal))
            return false;
    }
    findings_page(seen, work->series, seen->count);
    return order_regions(work);
}
