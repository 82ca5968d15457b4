/* Large arrays, on both sides of the size at which they leave the heap. */
#include <criterion/criterion.h>

#include "core/base/block.h"

Test(block, resizing_keeps_the_contents_and_the_alignment)
{
    const size_t sizes[] = {100, 3 << 20, 9 << 20, (2 << 20) - 1, 5000, 0};
    block memory = {0};
    size_t filled = 0;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        cr_assert(block_resize(&memory, sizes[i]));
        cr_assert_eq((uintptr_t)memory.data % 64, 0);
        uint8_t *bytes = memory.data;
        size_t wrong = 0;
        for (size_t at = 0; at < filled && at < memory.size; at++)
            wrong += bytes[at] != at % 251;
        cr_assert_eq(wrong, 0);
        for (filled = 0; filled < memory.size; filled++)
            bytes[filled] = filled % 251;
        bytes[memory.size + BLOCK_SLACK - 1] = 1;
    }
    block_free(&memory);
}

Test(block, new_block_is_zero_even_after_a_used_one_is_freed)
{
    for (int round = 0; round < 3; round++) {
        block memory = {0};
        cr_assert(block_allocate(&memory, 3 << 20));
        uint8_t *bytes = memory.data, seen = 0;
        for (size_t at = 0; at < memory.size; at++) {
            seen |= bytes[at];
            bytes[at] = 0xFF;
        }
        cr_assert_eq(seen, 0);
        block_free(&memory);
    }
}

Test(block, impossible_size_fails_and_changes_nothing)
{
    block memory = {0};
    cr_assert(block_allocate(&memory, 10));
    cr_expect_not(block_resize(&memory, SIZE_MAX - 8));
    cr_expect_eq(memory.size, 10);
    block_free(&memory);
}
