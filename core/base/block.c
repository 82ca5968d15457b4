#include "core/base/block.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/pages.h"

#define CACHE_LINE ((size_t)64)

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED
#endif

/* Sanitizers see overruns and leaks only on the heap, and do not follow mremap. */
#ifdef SANITIZED
#define LEAST_MAPPED SIZE_MAX
#else
#define LEAST_MAPPED (HUGE_PAGE / 2)
#endif

static bool hold_pages(block *memory, pages run, size_t size)
{
    if (run.data)
        *memory = (block){run.data, size, run.size};
    return run.data != NULL;
}

static bool allocate(block *memory, size_t size, bool zeroed)
{
    size_t padded = (size + BLOCK_SLACK + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    if (size >= LEAST_MAPPED)
        return hold_pages(memory, pages_take(padded, zeroed ? padded : 0), size);
    void *data = aligned_alloc(CACHE_LINE, padded);
    if (data)
        *memory = (block){memset(data, 0, zeroed ? padded : 0), size, 0};
    return data != NULL;
}

bool block_allocate(block *memory, size_t size)
{
    return size <= SIZE_MAX / 4 && allocate(memory, size, true);
}

bool block_resize(block *memory, size_t size)
{
    if (size > SIZE_MAX / 4)
        return false;
    if (memory->mapped > 0 && size >= LEAST_MAPPED)
        return hold_pages(
            memory, pages_resize((pages){memory->data, memory->mapped}, size + BLOCK_SLACK), size);
    block moved;
    if (!allocate(&moved, size, false))
        return false;
    if (memory->data)
        memcpy(moved.data, memory->data, size < memory->size ? size : memory->size);
    block_free(memory);
    *memory = moved;
    return true;
}

bool block_reserve(block *memory, size_t size)
{
    if (memory->data && size <= memory->size)
        return true;
    size_t grown = memory->size + memory->size / 2;
    return block_resize(memory, size > grown ? size : grown);
}

void block_free(block *memory)
{
    if (memory->mapped > 0)
        pages_give_back((pages){memory->data, memory->mapped});
    else
        free(memory->data);
    *memory = (block){0};
}

bool block_copy(const block *from, size_t size, block *empty)
{
    if (size == 0)
        return true;
    if (!block_resize(empty, size))
        return false;
    memcpy(empty->data, from->data, size);
    return true;
}
