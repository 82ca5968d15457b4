/* The regions view: by target in JSON, unless it is sorted; else one list. */
#include "api/write/rows.h"

static uint64_t open_regions(writer *self, output *out)
{
    const findings *seen = self->seen;
    uint64_t end = self->passed;
    while (end < seen->count && seen->regions[end].record == self->records.first)
        end++;
    write_number(out, ",\"count\":", end - self->passed);
    write_text(out, ",\"regions\":[");
    return end - self->passed;
}

/* From a place among the target's regions to one among all. */
static void seek_regions(writer *self, output *out)
{
    (void)out;
    self->items = (page){self->passed + self->items.first, self->passed + self->items.end};
}

static void write_region(writer *self, output *out)
{
    const findings *seen = self->seen;
    size_t item = self->items.first++;
    const located_region *located = &seen->regions[seen->order ? seen->order[item].item : item];
    if (out->format == FORMAT_JSON)
        write_comma(out, &self->has_item);
    if (out->format == FORMAT_JSON && seen->asked.sort != SORT_NONE) {
        write_text(out, "{");
        write_identity(seen, out, located->record);
        write_number(out, ",\"record\":", located->record + 1);
        write_text(out, ",\"start\":");
    } else {
        write_row_head(seen, out, located->record);
    }
    write_row_rest(seen, out, located->record, located->region);
}

static void write_region_list(writer *self, output *out)
{
    (self->items.first < self->items.end ? write_region : write_ending)(self, out);
}

void write_regions(writer *self, output *out)
{
    static const target_lister lister = {open_regions, seek_regions, write_region};
    const findings *seen = self->seen;
    if (out->format == FORMAT_JSON) {
        write_number(out, "\"count\":", seen->count);
        if (seen->asked.sort == SORT_NONE) {
            write_targets(self, out, &lister, seen->records, seen->listed);
            return;
        }
        write_text(out, ",\"regions\":[");
    }
    write_row_header(seen, out);
    self->items = seen->listed;
    self->step = write_region_list;
}
