/* A tree of minima in one array: `count` values, then the least of each 16 of them, then of each 16
 * of those, until a level has a single value. */
#ifndef CORE_COMPACT_MINIMA_H
#define CORE_COMPACT_MINIMA_H

#include <stdint.h>

#define MINIMA_NONE UINT64_MAX

/* The length of the whole array. */
uint64_t minima_length(uint64_t count);

/* Fills in the levels above the values. */
void minima_complete(uint32_t *tree, uint64_t count);

/* The least of the values from `begin` to `end` - 1. */
uint32_t minima_least(const uint32_t *tree, uint64_t count, uint64_t begin, uint64_t end);

/* The nearest value below `bound` that lies after `from` if `step` is 1, or before it if `step` is
 * -1; or MINIMA_NONE. Whatever the tree holds, the result is on that side and below `count`. */
uint64_t minima_nearest_below(const uint32_t *tree, uint64_t count, uint64_t from, int step,
                              uint64_t bound);

#endif
