#include "core/compact/minima.h"

#include "core/base/bits.h"

enum { FAN = 16, MOST_LEVELS = 17 };

static uint64_t parents_of(uint64_t count)
{
    return (count + FAN - 1) / FAN;
}

static uint64_t least_of(const uint32_t *values, uint64_t begin, uint64_t end)
{
    uint64_t least = UINT32_MAX;
    for (uint64_t i = begin; i < end; i++)
        least = lesser(least, values[i]);
    return least;
}

uint64_t minima_length(uint64_t count)
{
    uint64_t length = count;
    for (; count > 1; count = parents_of(count))
        length += parents_of(count);
    return length;
}

void minima_complete(uint32_t *tree, uint64_t count)
{
    for (; count > 1; tree += count, count = parents_of(count))
        for (uint64_t i = 0; i < count; i += FAN)
            tree[count + i / FAN] = (uint32_t)least_of(tree, i, lesser(i + FAN, count));
}

uint32_t minima_least(const uint32_t *tree, uint64_t count, uint64_t begin, uint64_t end)
{
    uint64_t least = UINT32_MAX;
    for (; parents_of(begin) < end / FAN; tree += count, count = parents_of(count)) {
        least = lesser(least, least_of(tree, begin, parents_of(begin) * FAN));
        least = lesser(least, least_of(tree, end / FAN * FAN, end));
        begin = parents_of(begin);
        end /= FAN;
    }
    return (uint32_t)lesser(least, least_of(tree, begin, end));
}

/* Searches the children of `parent`, from `child` on. */
static uint64_t child_below(const uint32_t *level, uint64_t count, uint64_t parent, uint64_t child,
                            int step, uint64_t bound)
{
    for (; child < count && child / FAN == parent; child += (uint64_t)step)
        if (level[child] < bound)
            return child;
    return MINIMA_NONE;
}

uint64_t minima_nearest_below(const uint32_t *tree, uint64_t count, uint64_t from, int step,
                              uint64_t bound)
{
    uint64_t counts[MOST_LEVELS], found = MINIMA_NONE;
    unsigned height = 0;
    for (; count > 1; tree += count, count = parents_of(count), from /= FAN) {
        found = child_below(tree, count, from / FAN, from + (uint64_t)step, step, bound);
        if (found != MINIMA_NONE)
            break;
        counts[height++] = count;
    }
    while (height > 0 && found != MINIMA_NONE) {
        count = counts[--height];
        tree -= count;
        uint64_t nearest = step > 0 ? found * FAN : lesser((found + 1) * FAN, count) - 1;
        found = child_below(tree, count, found, nearest, step, bound);
    }
    return found;
}
