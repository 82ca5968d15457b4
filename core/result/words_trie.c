/* The trie of sorted words. A word adds a node at each depth past the prefix that it shares with
 * the word before, and within one depth the nodes come in the order of their words. Counting the
 * nodes of each depth thus gives every node its breadth-first number as it is made. */
#include "core/base/error.h"
#include "core/base/work.h"
#include "core/result/trie.h"
#include "core/result/words.h"

enum { WORDS_BETWEEN_REPORTS = 1 << 16 };

/* A word's own nodes are those of its letters [shared, length). */
typedef struct branch {
    uint64_t key, shared, length;
} branch;

static ALWAYS_INLINE branch branch_after(const tt_words *words, size_t word, branch previous)
{
    const word_groups *groups = &words->groups;
    uint64_t key = words_key(words, word);
    branch next = {key, 0, groups_length(groups, key)};
    if (previous.length == 0)
        return next;
    if (UNLIKELY(key_length(key | previous.key) == 0)) {
        next.shared = stretch_common(&groups->text, long_word_spelling(&groups->longs, key),
                                     long_word_spelling(&groups->longs, previous.key));
        return next;
    }
    uint64_t differing = words_prefix(groups, key) ^ words_prefix(groups, previous.key);
    unsigned same_bits = 64 - bit_width(differing);
    next.shared = groups->shape.bits == 2 ? same_bits / 2 : same_bits / groups->shape.bits;
    /* Only a forged index can make one word a prefix of another. */
    uint64_t most = next.length < previous.length ? next.length : previous.length;
    next.shared = next.shared < most ? next.shared : most;
    return next;
}

uint64_t tt_words_trie_size(const tt_words *words, size_t first, size_t count)
{
    uint64_t nodes = 1;
    branch last = {0};
    for (size_t word = first; word < first + count; word++) {
        last = branch_after(words, word, last);
        nodes += last.length - last.shared;
    }
    return nodes;
}

static uint64_t longest_possible(const word_groups *groups)
{
    const long_word *longs = groups->longs.words.data;
    uint64_t longest = groups->shape.capacity;
    for (size_t i = 0; i < groups->longs.count; i++)
        longest = longs[i].spelling.length > longest ? longs[i].spelling.length : longest;
    return longest;
}

/* Sets next[i] to the number of the first node that letter i of a word leads to, and returns the
 * number of nodes. Each word notes only where its branch begins and ends. */
static uint64_t number_levels(const tt_words *words, size_t first, size_t count, uint32_t *next,
                              size_t levels)
{
    branch last = {0};
    for (size_t word = first; word < first + count; word++) {
        last = branch_after(words, word, last);
        next[last.shared]++;
        next[last.length]--;
    }
    uint64_t nodes = 1;
    uint32_t width = 0;
    for (size_t level = 0; level < levels; level++) {
        width += next[level];
        next[level] = (uint32_t)nodes;
        nodes += width;
    }
    return nodes;
}

/* False if cancelled. A node's first child is the next node to be made one level down. */
static bool add_branches(const tt_words *words, size_t first, uint32_t *next, tt_trie *trie,
                         const tt_control *control)
{
    branch last = {0};
    for (size_t i = 0, count = trie->word_count; i < count; i++) {
        last = branch_after(words, first + i, last);
        for (uint64_t level = last.shared; level < last.length; level++) {
            uint32_t node = next[level]++;
            trie->letter[node] = words_letter(&words->groups, last.key, level);
            trie->first_child[node] = next[level + 1];
        }
        if ((i + 1) % WORDS_BETWEEN_REPORTS == 0 &&
            !work_continues(control, (double)i / (double)count))
            return false;
    }
    trie->first_child[0] = 1;
    trie->first_child[trie->node_count] = trie->node_count;
    return true;
}

tt_status tt_words_trie(const tt_words *words, size_t first, size_t count,
                        const tt_control *control, tt_trie **trie, tt_error *error)
{
    size_t levels = longest_possible(&words->groups) + 1;
    block next;
    if (!block_allocate(&next, levels * sizeof(uint32_t)))
        return FAIL_NO_MEMORY(error);
    uint64_t nodes = number_levels(words, first, count, next.data, levels);
    tt_trie *made = NULL;
    tt_status status = nodes < UINT32_MAX
                           ? trie_new((uint32_t)nodes, &made, error)
                           : FAIL(error, TT_TOO_LARGE, "trie_too_large",
                                  "The trie would have over four billion nodes. Ask for fewer "
                                  "words, or for occurrences.");
    if (status == TT_OK) {
        made->word_count = (uint32_t)count;
        if (!add_branches(words, first, next.data, made, control))
            status = FAIL_CANCELLED(error);
    }
    block_free(&next);
    if (status == TT_OK)
        *trie = made;
    else
        tt_trie_free(made);
    return status;
}
