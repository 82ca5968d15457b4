/* Occurrences grouped by their word: an entry for each, sorted by key. The run of entries with one
 * key is a word, and lists its occurrences sample by sample, and record by record within each. */
#ifndef CORE_RESULT_GROUPS_H
#define CORE_RESULT_GROUPS_H

#include "core/result/long_words.h"
#include "core/result/word_sort.h"

typedef struct word_groups {
    const tt_sequences *targets;
    letters text;
    key_shape shape;
    unsigned start_bits; /* an entry's `place` is its record, above this many bits of its start */
    bool several_samples;
    word_entry *entries; /* the short words in the order of their spelling, then the long ones */
    size_t short_count, count;
    long_words longs;
    block memory;
} word_groups;

/* The caller frees the groups, after a failure too. */
TT_MUST_CHECK tt_status groups_make(const tt_occurrences *found, bool canonical,
                                    const tt_control *control, word_groups *groups,
                                    tt_error *error);

void groups_free(word_groups *groups);

static inline uint64_t groups_length(const word_groups *groups, uint64_t key)
{
    return key_length(key) ? key_length(key) : long_word_spelling(&groups->longs, key)->length;
}

/* The word whose run of entries starts at `first`. */
static inline tt_word groups_describe(const word_groups *groups, size_t first)
{
    const word_entry *entries = groups->entries;
    uint64_t key = entries[first].key, earliest = entries[first].place;
    tt_word word = {.length = groups_length(groups, key), .count = 1, .records = 1, .samples = 1};
    for (size_t i = first + 1; i < groups->count && entries[i].key == key; i++) {
        size_t record = entries[i].place >> groups->start_bits;
        size_t previous = entries[i - 1].place >> groups->start_bits;
        word.count++;
        word.records += record != previous;
        if (groups->several_samples && record != previous) {
            word.samples += tt_sequences_get(groups->targets, record).sample !=
                            tt_sequences_get(groups->targets, previous).sample;
            earliest = entries[i].place < earliest ? entries[i].place : earliest;
        }
    }
    word.record = earliest >> groups->start_bits;
    word.start = earliest & bits_below(groups->start_bits);
    return word;
}

#endif
