#include "core/dawg/prefix_tree.h"

#include <divsufsort.h>

#include "core/base/error.h"
#include "core/base/work.h"

/* A prefix's note holds the base that follows it, over the length that it shares with the row
 * above, so that one cache miss fetches both. */
enum { NOTE_BASE_SHIFT = 29, NOTE_LENGTH_MASK = (1 << NOTE_BASE_SHIFT) - 1 };

/* Sorts the suffixes of the reversed text, in which breaks come last. */
static bool sort_prefixes(const uint8_t *text, uint32_t size, block *rows)
{
    block reversed = {0};
    if (!block_allocate(rows, size * sizeof(uint32_t)) || !block_allocate(&reversed, size))
        return false;
    for (uint32_t i = 0; i < size; i++)
        ((uint8_t *)reversed.data)[i] = base_of_byte[text[size - 1 - i]];
    bool sorted = divsufsort(reversed.data, rows->data, (saidx_t)size) == 0;
    block_free(&reversed);
    for (uint32_t *row = rows->data, left = size; left > 0; left--, row++)
        *row = size - *row;
    return sorted;
}

/* A prefix shares at most one letter more with the row above it than the prefix one shorter does,
 * so going from the longest down, all the comparisons take linear time. None crosses a break. */
static void take_notes(const uint8_t *text, const prefix_tree *tree, uint32_t *notes)
{
    uint32_t size = tree->row_count;
    const uint32_t *prefixes = tree->prefix_lengths;
    notes[prefixes[0]] = 1; /* the first row has none above it, and prefix 1 is a lone break */
    for (uint32_t row = 1; row < size; row++) {
        prefetch_batch(notes, sizeof *notes, prefixes, size, row, row + PREFETCH_BATCH);
        notes[prefixes[row]] = prefixes[row - 1];
    }
    uint32_t shared = 0;
    for (uint32_t prefix = size; prefix > 0; prefix--) {
        prefetch_batch(text, 1, notes, size, prefix, prefix - 2 * PREFETCH_BATCH);
        uint32_t above = notes[prefix];
        shared = above == 1 || shared == 0 ? 0 : shared - 1;
        while (text[prefix - 1 - shared] == text[above - 1 - shared] &&
               base_of_byte[text[prefix - 1 - shared]] != NOT_A_BASE)
            shared++;
        uint32_t base = prefix < size ? base_of_byte[text[prefix]] : NOT_A_BASE;
        notes[prefix] = base << NOTE_BASE_SHIFT | shared;
    }
}

/* Going up the rows, intervals close in the reverse of preorder. They are written from the end of
 * `states` down, while the open ones are stacked from its start: together they never fill it. */
static void find_states(const uint32_t *notes, prefix_tree *tree)
{
    follower_block *followers = tree->follower_memory.data;
    row_interval *open = tree->state_memory.data, *past = open + tree->row_count + 1;
    row_interval *closed = past;
    *open = (row_interval){0, tree->row_count, 0};
    for (uint32_t row = tree->row_count; row-- > 0;) {
        prefetch_batch(notes, sizeof *notes, tree->prefix_lengths, tree->row_count, row,
                       row - 2 * PREFETCH_BATCH);
        uint32_t note = notes[tree->prefix_lengths[row]];
        uint32_t base = note >> NOTE_BASE_SHIFT, shared = note & NOTE_LENGTH_MASK;
        if (base != NOT_A_BASE)
            followers[row / 64].rows[base] |= UINT64_C(1) << row % 64;
        uint32_t end = row + 1;
        for (; open->length > shared; open--) {
            end = open->end;
            *--closed = (row_interval){row, end, open->length};
        }
        if (open->length < shared)
            *++open = (row_interval){0, end, shared};
    }
    *--closed = *open;
    tree->states = closed;
    tree->state_count = (uint32_t)(past - closed);
}

static void count_followers(prefix_tree *tree)
{
    follower_block *followers = tree->follower_memory.data;
    uint32_t row = 0;
    for (unsigned base = 0; base < BASE_COUNT; base++) {
        for (uint32_t i = 0; i <= tree->row_count / 64; i++) {
            followers[i].extended[base] = row;
            row += (uint32_t)__builtin_popcountll(followers[i].rows[base]);
        }
    }
    tree->followers = followers;
}

tt_status prefix_tree_build(const uint8_t *text, uint32_t size, const tt_control *control,
                            prefix_tree *tree, tt_error *error)
{
    *tree = (prefix_tree){.row_count = size};
    if (!sort_prefixes(text, size, &tree->row_memory))
        return FAIL_NO_MEMORY(error);
    tree->prefix_lengths = tree->row_memory.data;
    if (!work_continues(control, 0.7))
        return FAIL_CANCELLED(error);

    block notes = {0};
    if (!block_allocate(&tree->follower_memory, (size / 64 + 1) * sizeof(follower_block)) ||
        !block_allocate(&tree->state_memory, (size + 1) * sizeof(row_interval)) ||
        !block_allocate(&notes, (size + 1) * sizeof(uint32_t)))
        return FAIL_NO_MEMORY(error);
    take_notes(text, tree, notes.data);
    find_states(notes.data, tree);
    block_free(&notes);
    count_followers(tree);
    return TT_OK;
}

void prefix_tree_free(prefix_tree *tree)
{
    block_free(&tree->row_memory);
    block_free(&tree->follower_memory);
    block_free(&tree->state_memory);
}
