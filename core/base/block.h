/* Large arrays. Those worth it lie on huge pages, without which a random read of an index would
 * miss the TLB as well as the cache. */
#ifndef CORE_BASE_BLOCK_H
#define CORE_BASE_BLOCK_H

#include <telltale.h>

/* Bytes that may be read or written past a block's size, so that vector loops need no tail. */
#define BLOCK_SLACK 64

/* Starts as {0}. `data` is aligned to a cache line. */
typedef struct block {
    void *data;
    size_t size;
    size_t mapped; /* bytes of huge pages behind `data`; 0 if it is on the heap */
} block;

/* Gives an empty block `size` bytes of zeros. */
TT_MUST_CHECK bool block_allocate(block *memory, size_t size);

/* Grows or shrinks a block, which may move. New bytes hold anything. A failure changes nothing. */
TT_MUST_CHECK bool block_resize(block *memory, size_t size);

/* Grows a block to at least `size` bytes, geometrically. */
TT_MUST_CHECK bool block_reserve(block *memory, size_t size);

/* Gives an empty block the first `size` bytes of another. */
TT_MUST_CHECK bool block_copy(const block *from, size_t size, block *empty);

/* Leaves the block empty. */
void block_free(block *memory);

#endif
