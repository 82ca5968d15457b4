#include "core/base/block.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define CACHE_LINE ((size_t)64)
#define HUGE_PAGE ((size_t)2 << 20)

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

static size_t round_up(size_t size, size_t unit)
{
    return (size + unit - 1) / unit * unit;
}

static size_t mapped_size(size_t size)
{
    return round_up(size + BLOCK_SLACK, HUGE_PAGE);
}

/* Maps more than is needed and trims it, since only an aligned range gets huge pages. */
static void *map_aligned(size_t size)
{
    char *start =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    size_t head = round_up((uintptr_t)start, HUGE_PAGE) - (uintptr_t)start;
    if (head > 0)
        munmap(start, head);
    munmap(start + head + size, HUGE_PAGE - head);
    madvise(start + head, size, MADV_HUGEPAGE);
    return start + head;
}

static void *allocate_on_heap(size_t size)
{
    size_t padded = round_up(size + BLOCK_SLACK, CACHE_LINE);
    void *data = aligned_alloc(CACHE_LINE, padded);
    return data ? memset(data, 0, padded) : NULL;
}

bool block_allocate(block *memory, size_t size)
{
    if (size > SIZE_MAX / 2)
        return false;
    void *data = size >= LEAST_MAPPED ? map_aligned(mapped_size(size)) : allocate_on_heap(size);
    if (data)
        *memory = (block){data, size};
    return data != NULL;
}

/* Moves pages rather than bytes, so that growing a genome neither copies nor doubles it. */
static bool remap(block *memory, size_t size)
{
    size_t from = mapped_size(memory->size), to = mapped_size(size);
    void *data = memory->data;
    if (to < from) {
        munmap((char *)data + to, from - to);
    } else if (to > from) {
        void *place = map_aligned(to);
        if (!place)
            return false;
        data = mremap(data, from, to, MREMAP_MAYMOVE | MREMAP_FIXED, place);
        if (data == MAP_FAILED) {
            munmap(place, to);
            return false;
        }
    }
    *memory = (block){data, size};
    return true;
}

bool block_resize(block *memory, size_t size)
{
    if (memory->size >= LEAST_MAPPED && size >= LEAST_MAPPED && size <= SIZE_MAX / 2)
        return remap(memory, size);
    block moved;
    if (!block_allocate(&moved, size))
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
    if (memory->size >= LEAST_MAPPED)
        munmap(memory->data, mapped_size(memory->size));
    else
        free(memory->data);
    *memory = (block){0};
}
