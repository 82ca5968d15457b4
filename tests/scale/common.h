/* What the two programs of the trial share. Both stop at the first failure. */
#ifndef TESTS_SCALE_COMMON_H
#define TESTS_SCALE_COMMON_H

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <telltale.h>

static inline void *resized(void *memory, size_t size)
{
    memory = realloc(memory, size);
    if (!memory)
        err(1, "%zu bytes", size);
    return memory;
}

static inline FILE *opened(const char *path, const char *mode)
{
    FILE *file = fopen(path, mode);
    if (!file)
        err(1, "%s", path);
    return file;
}

static inline tt_sequences *dna_of(const char *path)
{
    tt_sequences *set = NULL;
    tt_error error;
    if (tt_sequences_read(path, TT_ALPHABET_DNA, &set, &error) != TT_OK)
        errx(1, "%s", error.detail);
    return set;
}

/* Writes the reverse complement of `length` letters, each of A, C, G or T. */
static inline void other_strand(const char *letters, size_t length, char *other)
{
    for (size_t i = 0; i < length; i++)
        other[length - 1 - i] = "TGAC"[letters[i] >> 1 & 3];
}

#endif
