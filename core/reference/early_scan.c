/* Scanning while the targets are read. A reader only ever appends to its set, so what has been
 * scanned stays true. */
#include <stdlib.h>
#include <string.h>

#include "core/base/bits.h"
#include "core/base/error.h"
#include "core/read/reader.h"
#include "core/reference/union_scan.h"
#include "core/result/occurrences.h"

struct tt_early_scan {
    partial_scan first;
    size_t count;
    const tt_reference *references[];
};

tt_status tt_early_scan_new(const tt_reference *const *references, size_t count,
                            tt_early_scan **scan, tt_error *error)
{
    tt_status status = union_check(references, count, error);
    if (status != TT_OK)
        return status;
    size_t list_size = count * sizeof(const tt_reference *);
    tt_early_scan *made = malloc(sizeof *made + list_size);
    if (!made)
        return FAIL_NO_MEMORY(error);
    made->first = (partial_scan){.reference = references[0]};
    made->count = count;
    memcpy(made->references, references, list_size);
    *scan = made;
    return TT_OK;
}

void tt_early_scan_free(tt_early_scan *scan)
{
    if (scan)
        scan_abandon(&scan->first);
    free(scan);
}

uint64_t tt_early_scan_backlog(const tt_early_scan *scan, const tt_reader *reader)
{
    const tt_sequences *targets = reader_targets(reader);
    uint64_t end = targets ? sequences_letters(targets).size / 64 * 64 : 0;
    return end > scan->first.position ? end - scan->first.position : 0;
}

static tt_status check_same_targets(const partial_scan *so_far, const tt_sequences *targets,
                                    tt_error *error)
{
    if (!so_far->found || (so_far->found->targets == targets && targets->earlier_records == 0 &&
                           targets->size >= so_far->position))
        return TT_OK;
    return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                "An early scan must end with the targets that it began with, from one reader and "
                "in one batch.");
}

tt_status tt_early_scan_advance(tt_early_scan *scan, const tt_reader *reader, uint64_t most,
                                const tt_control *control, tt_error *error)
{
    uint64_t size = lesser(tt_early_scan_backlog(scan, reader), most / 64 * 64);
    if (size == 0)
        return TT_OK;
    const tt_sequences *targets = reader_targets(reader);
    tt_status status = check_same_targets(&scan->first, targets, error);
    if (status != TT_OK)
        return status;
    return scan_advance(&scan->first, targets, scan->first.position + size, control, error);
}

tt_status tt_early_scan_finish(tt_early_scan *scan, const tt_sequences *targets,
                               const tt_control *control, tt_occurrences **found, tt_error *error)
{
    tt_status status = check_same_targets(&scan->first, targets, error);
    if (status == TT_OK)
        return union_finish(&scan->first, scan->references, scan->count, targets, control, found,
                            error);
    scan_abandon(&scan->first);
    return status;
}
