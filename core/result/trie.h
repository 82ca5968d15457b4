/* Making a tt_trie from its nodes in breadth-first order. */
#ifndef CORE_RESULT_TRIE_H
#define CORE_RESULT_TRIE_H

#include <telltale.h>

#include "core/base/block.h"

struct tt_trie {
    uint32_t node_count, word_count;
    uint32_t *letter;      /* on the edge into each node; 0 for the root */
    uint32_t *first_child; /* node_count + 1 entries: the children of n end where n + 1's start */
    block memory;
};

/* The caller fills in the two arrays and word_count. */
TT_MUST_CHECK tt_status trie_new(uint32_t node_count, tt_trie **trie, tt_error *error);

#endif
