/* Keeping the occurrences of words of some lengths, or of words seen often enough. */
#include "core/result/bit_vector.h"
#include "core/result/groups.h"
#include "core/result/occurrences.h"

static bool length_passes(const tt_word_filter *filter, uint64_t length)
{
    return length >= filter->min_length &&
           (filter->max_length == 0 || length <= filter->max_length);
}

static void remove_by_length(tt_occurrences *found, const tt_word_filter *filter)
{
    bit_walk starts = bit_walk_from(found->starts, 0), ends = bit_walk_from(found->ends, 0);
    for (uint64_t left = found->count; left > 0; left--) {
        uint64_t first = bit_walk_next(&starts), last = bit_walk_next(&ends);
        if (!length_passes(filter, last + 1 - first))
            occurrences_unmark(found, first, last);
    }
}

static void remove_by_word(tt_occurrences *found, const word_groups *groups,
                           const tt_word_filter *filter)
{
    for (size_t first = 0, end; first < groups->count; first = end) {
        tt_word word = groups_describe(groups, first);
        end = first + word.count;
        if (length_passes(filter, word.length) && word.count >= filter->min_count &&
            word.records >= filter->min_records && word.samples >= filter->min_samples)
            continue;
        for (size_t i = first; i < end; i++) {
            uint64_t place = groups->entries[i].place;
            uint64_t start = sequences_offset(found->targets, place >> groups->start_bits) +
                             (place & bits_below(groups->start_bits));
            occurrences_unmark(found, start, start + word.length - 1);
        }
    }
}

tt_status tt_occurrences_filter(tt_occurrences *found, const tt_word_filter *filter,
                                const tt_control *control, tt_error *error)
{
    if (!filter)
        return TT_OK;
    if (filter->min_count > 1 || filter->min_records > 1 || filter->min_samples > 1) {
        word_groups groups;
        tt_status status = groups_make(found, filter->canonical, control, &groups, error);
        if (status == TT_OK)
            remove_by_word(found, &groups, filter);
        groups_free(&groups);
        if (status != TT_OK)
            return status;
    } else {
        remove_by_length(found, filter);
    }
    occurrences_tally(found);
    return TT_OK;
}
