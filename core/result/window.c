/* Keeping what overlaps a window of one record. Those occurrences are consecutive. */
#include "core/result/bit_vector.h"
#include "core/result/occurrences.h"
#include "core/sequence/letters.h"

/* From the start of the first region that overlaps `window` to the end of the last. */
static tt_span widen_to_regions(const tt_occurrences *found, size_t record, tt_span window)
{
    tt_region regions[SPAN_BATCH];
    tt_cursor cursor = tt_occurrences_seek(found, record, 0);
    for (size_t count;
         (count = tt_occurrences_next_regions(found, &cursor, regions, SPAN_BATCH));) {
        for (size_t i = 0; i < count; i++) {
            if (regions[i].start >= window.end)
                return window;
            if (regions[i].end <= window.start)
                continue;
            window.start = regions[i].start < window.start ? regions[i].start : window.start;
            window.end = regions[i].end > window.end ? regions[i].end : window.end;
        }
    }
    return window;
}

/* Clears one vector but for the bits of the occurrences of ranks [first, end). */
static void keep_ranks(tt_occurrences *found, bool last_letters, uint64_t first, uint64_t end)
{
    uint64_t *bits = last_letters ? found->ends : found->starts;
    uint64_t from = first < end ? occurrences_locate(found, last_letters, first) : 0;
    uint64_t to = first < end ? occurrences_locate(found, last_letters, end - 1) + 1 : 0;
    clear_bits(bits, 0, from);
    clear_bits(bits, to, sequences_letters(found->targets).size);
}

void tt_occurrences_keep_window(tt_occurrences *found, tt_unit unit, size_t record, tt_span window)
{
    uint64_t origin = sequences_offset(found->targets, record), first = 0, end = 0;
    uint64_t length = tt_sequences_get(found->targets, record).length;
    window.end = window.end < length ? window.end : length;
    if (window.start < window.end) {
        if (unit == TT_UNIT_REGION)
            window = widen_to_regions(found, record, window);
        first = occurrences_before(found, origin + window.start).ends;
        end = occurrences_before(found, origin + window.end).starts;
    }
    keep_ranks(found, false, first, end);
    keep_ranks(found, true, first, end);
    occurrences_tally(found);
}
