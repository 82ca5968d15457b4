/* The highest digit goes first, so that one pass over memory leaves buckets that fit in the cache.
 * A second digit, about as wide as a bucket's size needs, leaves little for insertion to do. */
#include "core/result/word_sort.h"

#include <string.h>

#include "core/base/bits.h"
#include "core/base/work.h"

enum { FEW = 24, WIDEST_DIGIT = 12, UNCACHED = 1 << 16, UNCACHED_DIGIT = 10 };

/* `to` may be `from`. */
static void insert_all(const word_entry *from, word_entry *to, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        word_entry entry = from[i];
        size_t at = i;
        for (; at > 0 && to[at - 1].key > entry.key; at--)
            to[at] = to[at - 1];
        to[at] = entry;
    }
}

typedef struct digit {
    unsigned shift;
    uint32_t mask; /* 0 if all keys are the same */
} digit;

static digit highest_digit(const word_entry *entries, size_t count)
{
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= entries[i].key ^ entries[0].key;
    unsigned top = bit_width(differing), width = bit_width(count) + 1;
    if (width > WIDEST_DIGIT)
        width = count < UNCACHED ? WIDEST_DIGIT : UNCACHED_DIGIT;
    width = width < top ? width : top;
    return (digit){top - width, (uint32_t)bits_below(width)};
}

/* Leaves in `ends` where each bucket ends, and returns whether any holds more than a few. */
static bool distribute(const word_entry *from, word_entry *to, size_t count, digit by,
                       uint32_t *ends)
{
    memset(ends, 0, (by.mask + 1) * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[from[i].key >> by.shift & by.mask]++;
    bool crowded = false;
    for (uint32_t bucket = 0, start = 0; bucket <= by.mask; bucket++) {
        uint32_t size = ends[bucket];
        crowded |= size > FEW;
        ends[bucket] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++)
        to[ends[from[i].key >> by.shift & by.mask]++] = from[i];
    return crowded;
}

/* NOLINTNEXTLINE(misc-no-recursion): each level takes at least 6 of a key's 64 bits. */
bool sort_word_entries(word_entry *entries, word_entry *spare, size_t count,
                       const tt_control *control)
{
    if (count <= FEW) {
        insert_all(entries, entries, count);
        return true;
    }
    digit by = highest_digit(entries, count);
    if (by.mask == 0)
        return true;
    uint32_t ends[1 << WIDEST_DIGIT], done = 0;
    bool crowded = distribute(entries, spare, count, by, ends);
    for (uint32_t bucket = 0, start = 0; crowded && bucket <= by.mask; start = ends[bucket++]) {
        if (ends[bucket] - start <= FEW)
            continue;
        if (!sort_word_entries(spare + start, entries + start, ends[bucket] - start, NULL) ||
            (count >= UNCACHED && !work_continues(control, (double)start / (double)count)))
            return false;
        insert_all(spare + done, entries + done, ends[bucket] - done);
        done = ends[bucket];
    }
    insert_all(spare + done, entries + done, count - done);
    return true;
}
