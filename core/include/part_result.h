/* ---- Occurrences ---------------------------------------------------------------------------- */

/* Where the specific words lie in a set of targets, in two bits a position. */
typedef struct tt_occurrences tt_occurrences;

typedef struct tt_span {
    uint64_t start, end;
} tt_span;

/* A place among one record's occurrences. Its fields are the library's. */
typedef struct tt_cursor {
    uint64_t origin, limit, next_start, next_end;
} tt_cursor;

TT_API void tt_occurrences_free(tt_occurrences *found);
TT_API uint64_t tt_occurrences_count(const tt_occurrences *found);

/* A cursor at the first occurrence in `record` that ends after `position`. */
TT_API tt_cursor tt_occurrences_seek(const tt_occurrences *found, size_t record, uint64_t position);

/* Stores the record's next occurrences, in order, and returns how many: 0 once none is left. */
TT_API size_t tt_occurrences_next(const tt_occurrences *found, tt_cursor *cursor, tt_span *spans,
                                  size_t capacity);

/* Stores `count` entries of the paper's table Ts from position `first` on: the position of the last
 * letter of the occurrence that starts there, or -1. */
TT_API void tt_occurrences_table(const tt_occurrences *found, size_t record, uint64_t first,
                                 size_t count, int64_t *table);

/* ---- Tries ---------------------------------------------------------------------------------- */

/* Nodes are numbered breadth-first in letter order from the root, 0. Leaves other than the root
 * are the final nodes. */
typedef struct tt_trie tt_trie;

typedef struct tt_trie_node {
    uint32_t letter;      /* the code point on the edge that leads here */
    uint32_t first_child; /* the children's numbers are consecutive */
    uint32_t child_count;
    bool final;
} tt_trie_node;

TT_API void tt_trie_free(tt_trie *trie);
TT_API uint32_t tt_trie_node_count(const tt_trie *trie);
TT_API uint32_t tt_trie_word_count(const tt_trie *trie);
TT_API tt_trie_node tt_trie_get(const tt_trie *trie, uint32_t node);
