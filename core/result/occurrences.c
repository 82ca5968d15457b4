/* Making a result, and checking it once it is marked. */
#include "core/result/occurrences.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/bits.h"
#include "core/base/cpu.h"
#include "core/base/error.h"
#include "core/sequence/letters.h"

static uint64_t words_for(const tt_sequences *targets)
{
    return (sequences_letters(targets).size / 64 / TALLY_WORDS + 1) * TALLY_WORDS;
}

/* `room` is the words that each vector may grow to. */
static size_t bytes_for(uint64_t room)
{
    return 2 * room * sizeof(uint64_t) + room / TALLY_WORDS * sizeof(bit_tally);
}

static void lay_out(tt_occurrences *found, uint64_t room)
{
    found->starts = found->memory.data;
    found->ends = found->starts + room;
    found->tallies = (bit_tally *)(found->ends + room);
}

tt_status occurrences_new(const tt_sequences *targets, tt_occurrences **found, tt_error *error)
{
    uint64_t words = words_for(targets);
    tt_occurrences *made = calloc(1, sizeof *made);
    if (!made || !block_allocate(&made->memory, bytes_for(words))) {
        free(made);
        return FAIL_NO_MEMORY(error);
    }
    made->targets = targets;
    made->word_count = words;
    lay_out(made, words);
    *found = made;
    return TT_OK;
}

static bool make_room(tt_occurrences *found, uint64_t words)
{
    /* This much lies on one huge page, which is likely to be a kept one. */
    enum { LEAST_ROOM = 7 << 14 };
    uint64_t had = (uint64_t)(found->ends - found->starts);
    if (words <= had)
        return true;
    uint64_t room = greater(greater(words, LEAST_ROOM), had + had / 2 / TALLY_WORDS * TALLY_WORDS);
    if (!block_resize(&found->memory, bytes_for(room)))
        return false;
    lay_out(found, room);
    memmove(found->ends, found->starts + had, found->word_count * sizeof(uint64_t));
    return true;
}

bool occurrences_extend(tt_occurrences *found)
{
    uint64_t words = words_for(found->targets), known = found->word_count;
    if (!make_room(found, words))
        return false;
    if (words > known) {
        memset(found->starts + known, 0, (words - known) * sizeof(uint64_t));
        memset(found->ends + known, 0, (words - known) * sizeof(uint64_t));
    }
    found->word_count = words;
    return true;
}

tt_status tt_occurrences_copy(const tt_occurrences *found, tt_occurrences **copy, tt_error *error)
{
    return tt_occurrences_copy_for(found, found->targets, copy, error);
}

tt_status tt_occurrences_copy_for(const tt_occurrences *found, const tt_sequences *twin,
                                  tt_occurrences **copy, tt_error *error)
{
    if (sequences_letters(twin).data != sequences_letters(found->targets).data)
        return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                    "Occurrences can be copied only for a twin of their targets.");
    tt_status status = occurrences_new(twin, copy, error);
    if (status != TT_OK)
        return status;
    size_t size = (*copy)->word_count * sizeof(uint64_t);
    memcpy((*copy)->starts, found->starts, size);
    memcpy((*copy)->ends, found->ends, size);
    occurrences_tally(*copy);
    return TT_OK;
}

void tt_occurrences_free(tt_occurrences *found)
{
    if (found)
        block_free(&found->memory);
    free(found);
}

uint64_t tt_occurrences_count(const tt_occurrences *found)
{
    return found->count;
}

/* Whether each end in a word has a start at or before it, given `open` starts from earlier words.
 */
static bool each_end_has_a_start(uint64_t open, uint64_t starts, uint64_t ends)
{
    for (; ends; ends &= ends - 1) {
        if (open > 0) {
            open--;
        } else {
            if ((starts & (ends ^ (ends - 1))) == 0)
                return false;
            starts &= starts - 1;
        }
    }
    return true;
}

/* A shortcut to the same, from running_byte_counts, which holds if no word is under 9 letters:
 * the starts of earlier bytes alone pay for the ends up to each byte. */
static inline bool earlier_bytes_suffice(uint64_t open, uint64_t starts, uint64_t ends)
{
    const uint64_t high = 0x80 * EVERY_BYTE;
    return open >= 64 || (((starts << 8) + open * EVERY_BYTE + high - ends) & high) == high;
}

/* Fills in the tallies and the count; false if some end comes before its start. */
static bool tally_in_order(tt_occurrences *found)
{
    bit_tally tally = {0, 0};
    for (uint64_t i = 0; i < found->word_count; i++) {
        if (i % TALLY_WORDS == 0)
            found->tallies[i / TALLY_WORDS] = tally;
        if ((found->starts[i] | found->ends[i]) == 0)
            continue;
        uint64_t open = tally.starts - tally.ends;
        uint64_t starts = running_byte_counts(found->starts[i]);
        uint64_t ends = running_byte_counts(found->ends[i]);
        if (UNLIKELY(!earlier_bytes_suffice(open, starts, ends)) &&
            !each_end_has_a_start(open, found->starts[i], found->ends[i]))
            return false;
        tally.starts += starts >> 56;
        tally.ends += ends >> 56;
    }
    found->count = tally.starts;
    return tally.starts == tally.ends;
}

/* Whether every occurrence that starts up to the position after a record has ended before it. */
static bool records_are_closed(const tt_occurrences *found)
{
    uint64_t word = 0, closed = 0;
    bit_tally tally = {0, 0};
    for (size_t record = 1, count = tt_sequences_count(found->targets); record <= count; record++) {
        uint64_t after = sequences_offset(found->targets, record) - 1;
        if (after / 64 / TALLY_WORDS != word / TALLY_WORDS) {
            word = after / 64 / TALLY_WORDS * TALLY_WORDS;
            tally = found->tallies[word / TALLY_WORDS];
        }
        for (; word < after / 64; word++) {
            tally.starts += count_bits(found->starts[word]);
            tally.ends += count_bits(found->ends[word]);
        }
        closed = tally.ends + count_bits(found->ends[word] & bits_below(after));
        if (closed != tally.starts + count_bits(found->starts[word] << (63 - after % 64)))
            return false;
    }
    return closed == found->count;
}

bool occurrences_seal(tt_occurrences *found)
{
    return tally_in_order(found) && records_are_closed(found);
}

void occurrences_tally(tt_occurrences *found)
{
    tally_in_order(found);
}
