/* A stable radix sort of all the occurrences at once, which may far outgrow the cache. */
#ifndef CORE_RESULT_WORD_SORT_H
#define CORE_RESULT_WORD_SORT_H

#include <telltale.h>

typedef struct word_entry {
    uint64_t key, place;
} word_entry;

/* Sorts fewer than 2^32 entries by key, in linear time. `spare` has room for as many. False if
 * cancelled. */
TT_MUST_CHECK bool sort_word_entries(word_entry *entries, word_entry *spare, size_t count,
                                     const tt_control *control);

#endif
