/* Seeded random inputs, the same on every machine. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <telltale.h>

typedef struct rng {
    uint64_t state; /* any seed */
} rng;

/* From 0 to bound - 1. */
uint64_t random_below(rng *random, uint64_t bound);

/* A set of at most `max_records` records of at most `max_length` positions. It mixes fresh letters,
 * runs, tandem repeats and breaks over a part of the alphabet, with mutated stretches of itself and
 * of `source`, which may be NULL; for DNA, on either strand. */
tt_sequences *random_sequences(rng *random, tt_alphabet alphabet, const tt_sequences *source,
                               size_t max_records, size_t max_length);

/* A set of the strings given, unnamed. */
#define SEQUENCES(alphabet, ...) sequences_of(alphabet, (const char *const[]){__VA_ARGS__, NULL})
tt_sequences *sequences_of(tt_alphabet alphabet, const char *const *strings);

/* One record of DNA. */
tt_sequences *run_of_a(size_t length);

/* A string of `length` picks among `choices`, which the caller frees. */
char *random_text(rng *random, const char *choices, size_t length);

/* The same as one record of DNA. */
tt_sequences *random_dna(const char *choices, size_t length, uint64_t seed);

/* Records of DNA cut from `unit` repeated without end, with a change in every `spacing` letters or
 * so. */
tt_sequences *diverged_copies(rng *random, const char *unit, size_t records, size_t length,
                              size_t spacing);

#endif
