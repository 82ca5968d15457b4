/* Reading the occurrences of a record. */
#include "core/result/bits.h"
#include "core/result/occurrences.h"
#include "core/sequence/letters.h"

/* How many occurrences start, and how many have their last letter, before `position`. */
static bit_tally tally_before(const tt_occurrences *found, uint64_t position)
{
    uint64_t last = position / 64;
    bit_tally seen = found->tallies[last / TALLY_WORDS];
    for (uint64_t i = last / TALLY_WORDS * TALLY_WORDS; i < last; i++) {
        seen.starts += count_bits(found->starts[i]);
        seen.ends += count_bits(found->ends[i]);
    }
    seen.starts += count_bits(found->starts[last] & bits_below(position));
    seen.ends += count_bits(found->ends[last] & bits_below(position));
    return seen;
}

static uint64_t tally_of(bit_tally tally, bool ends)
{
    return ends ? tally.ends : tally.starts;
}

/* Where the occurrence of this rank, which must exist, has its first or its last letter. */
static uint64_t locate(const tt_occurrences *found, bool ends, uint64_t rank)
{
    uint64_t low = 0, high = found->word_count / TALLY_WORDS;
    while (high - low > 1) {
        uint64_t middle = (low + high) / 2;
        *(tally_of(found->tallies[middle], ends) <= rank ? &low : &high) = middle;
    }
    const uint64_t *bits = ends ? found->ends : found->starts;
    uint64_t word = low * TALLY_WORDS;
    for (rank -= tally_of(found->tallies[low], ends); count_bits(bits[word]) <= rank; word++)
        rank -= count_bits(bits[word]);
    bit_walk walk = bit_walk_from(bits, word * 64);
    for (; rank > 0; rank--)
        bit_walk_next(&walk);
    return bit_walk_next(&walk);
}

static tt_cursor cursor_at_record(const tt_occurrences *found, size_t record)
{
    uint64_t origin = sequences_offset(found->targets, record);
    return (tt_cursor){origin, sequences_offset(found->targets, record + 1) - 1, origin, origin};
}

static uint64_t within_record(const tt_cursor *cursor, uint64_t position)
{
    return position < cursor->limit - cursor->origin ? cursor->origin + position : cursor->limit;
}

tt_cursor tt_occurrences_seek(const tt_occurrences *found, size_t record, uint64_t position)
{
    tt_cursor cursor = cursor_at_record(found, record);
    if (position == 0)
        return cursor;
    cursor.next_start = cursor.next_end = within_record(&cursor, position);
    bit_tally before = tally_before(found, cursor.next_end);
    if (before.starts > before.ends)
        cursor.next_start = locate(found, false, before.ends);
    return cursor;
}

size_t tt_occurrences_next(const tt_occurrences *found, tt_cursor *cursor, tt_span *spans,
                           size_t capacity)
{
    bit_walk starts = bit_walk_from(found->starts, cursor->next_start);
    bit_walk ends = bit_walk_from(found->ends, cursor->next_end);
    uint64_t origin = cursor->origin, last = cursor->limit / 64;
    size_t count = 0;
    for (; count < capacity; count++) {
        while (starts.word == 0 && starts.index < last)
            starts.word = starts.bits[++starts.index];
        uint64_t start = starts.word ? bit_walk_next(&starts) : cursor->limit;
        if (start >= cursor->limit)
            break;
        spans[count] = (tt_span){start - origin, bit_walk_next(&ends) + 1 - origin};
    }
    if (count < capacity) {
        cursor->next_start = cursor->next_end = cursor->limit;
    } else if (count > 0) {
        cursor->next_start = origin + spans[count - 1].start + 1;
        cursor->next_end = origin + spans[count - 1].end;
    }
    return count;
}

void tt_occurrences_table(const tt_occurrences *found, size_t record, uint64_t first, size_t count,
                          int64_t *table)
{
    uint64_t origin = sequences_offset(found->targets, record), from = origin + first;
    uint64_t rank = tally_before(found, from).starts;
    bit_walk ends = bit_walk_from(found->ends, rank < found->count ? locate(found, true, rank) : 0);
    for (size_t i = 0; i < count; i++)
        table[i] = bit_at(found->starts, from + i) ? (int64_t)(bit_walk_next(&ends) - origin) : -1;
}
