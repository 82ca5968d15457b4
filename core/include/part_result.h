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
 * letter of the occurrence that starts there, or -1. They must lie within the record. */
TT_API void tt_occurrences_table(const tt_occurrences *found, size_t record, uint64_t first,
                                 size_t count, int64_t *table);

/* How many of a record's occurrences start before `position`, which may lie past its end. Takes
 * constant time. */
TT_API uint64_t tt_occurrences_rank(const tt_occurrences *found, size_t record, uint64_t position);

/* A run of occurrences, each of which overlaps the next by at least one letter. */
typedef struct tt_region {
    uint64_t start, end, occurrences;
} tt_region;

/* As tt_occurrences_next, for the regions that the record's remaining occurrences form. */
TT_API size_t tt_occurrences_next_regions(const tt_occurrences *found, tt_cursor *cursor,
                                          tt_region *regions, size_t capacity);

/* ---- Filters -------------------------------------------------------------------------------- */

/* Each function here removes occurrences from `found`, in linear time, and so invalidates its
 * cursors. A failure changes nothing. */

typedef struct tt_word_filter {
    uint64_t min_length, max_length; /* 0 for no bound, as in the next three */
    uint64_t min_count, min_records, min_samples;
    bool canonical; /* a word and its reverse complement count as one; see tt_words_new */
} tt_word_filter;

/* Keeps the occurrences of the words that pass. With a count, records or samples above 1, it costs
 * what tt_words_new does. */
TT_API TT_MUST_CHECK tt_status tt_occurrences_filter(tt_occurrences *found,
                                                     const tt_word_filter *filter,
                                                     const tt_control *control, tt_error *error);

/* What is kept or removed as a whole. */
typedef enum tt_unit { TT_UNIT_OCCURRENCE, TT_UNIT_REGION } tt_unit;

/* Keeps the units that hold `text`, which is UTF-8 and read as the targets were, or with
 * TT_STRANDS_BOTH its reverse complement. */
TT_API TT_MUST_CHECK tt_status tt_occurrences_keep_text(tt_occurrences *found, tt_unit unit,
                                                        const char *text, tt_strands strands,
                                                        tt_error *error);

/* Keeps the units that overlap `window` of `record`. The window may reach past the record. */
TT_API void tt_occurrences_keep_window(tt_occurrences *found, tt_unit unit, size_t record,
                                       tt_span window);

/* ---- Words ---------------------------------------------------------------------------------- */

/* The distinct words among some occurrences, sorted by code point. */
typedef struct tt_words tt_words;

typedef struct tt_word {
    uint64_t length;
    uint64_t count, records, samples; /* its occurrences, and how many of each they lie in */
    size_t record;                    /* the first occurrence */
    uint64_t start;
} tt_word;

/* About the most memory that tt_words_new takes. */
TT_API uint64_t tt_words_estimate(const tt_occurrences *found);

/* With `canonical`, which is for DNA against both strands, a word and its reverse complement are
 * one, spelled as the smaller. Long words are told apart by a random fingerprint of 122 bits, so
 * that their copies are not read. The targets must outlive *words; `found` need not. */
TT_API TT_MUST_CHECK tt_status tt_words_new(const tt_occurrences *found, bool canonical,
                                            const tt_control *control, tt_words **words,
                                            tt_error *error);

TT_API void tt_words_free(tt_words *words);
TT_API size_t tt_words_count(const tt_words *words);

/* Describes the `count` words from number `first` on. Linear in their occurrences. */
TT_API void tt_words_get(const tt_words *words, size_t first, size_t count, tt_word *described);

/* Writes letters [start, end) of a word as tt_sequences_spell does, and returns the size. */
TT_API size_t tt_words_spell(const tt_words *words, size_t word, uint64_t start, uint64_t end,
                             char *text);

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

/* How many nodes the trie of the `count` words from number `first` on has. */
TT_API uint64_t tt_words_trie_size(const tt_words *words, size_t first, size_t count);

/* That trie, which takes 8 bytes a node, and as much again at most while it is built. */
TT_API TT_MUST_CHECK tt_status tt_words_trie(const tt_words *words, size_t first, size_t count,
                                             const tt_control *control, tt_trie **trie,
                                             tt_error *error);

TT_API void tt_trie_free(tt_trie *trie);
TT_API uint32_t tt_trie_node_count(const tt_trie *trie);
TT_API uint32_t tt_trie_word_count(const tt_trie *trie);
TT_API tt_trie_node tt_trie_get(const tt_trie *trie, uint32_t node);
