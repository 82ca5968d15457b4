#include "core/result/trie.h"

#include <stdlib.h>

#include "core/base/error.h"

tt_status trie_new(uint32_t node_count, tt_trie **trie, tt_error *error)
{
    tt_trie *made = calloc(1, sizeof *made);
    if (!made || !block_allocate(&made->memory, (2 * (size_t)node_count + 1) * sizeof(uint32_t))) {
        free(made);
        return FAIL_NO_MEMORY(error);
    }
    made->node_count = node_count;
    made->letter = made->memory.data;
    made->first_child = made->letter + node_count;
    *trie = made;
    return TT_OK;
}

void tt_trie_free(tt_trie *trie)
{
    if (trie)
        block_free(&trie->memory);
    free(trie);
}

uint32_t tt_trie_node_count(const tt_trie *trie)
{
    return trie->node_count;
}

uint32_t tt_trie_word_count(const tt_trie *trie)
{
    return trie->word_count;
}

tt_trie_node tt_trie_get(const tt_trie *trie, uint32_t node)
{
    uint32_t first = trie->first_child[node], children = trie->first_child[node + 1] - first;
    return (tt_trie_node){trie->letter[node], first, children, children == 0 && node != 0};
}
