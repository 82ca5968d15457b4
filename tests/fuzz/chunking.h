/* What the targets for bodies share: a body means the same however it is cut into chunks. */
#ifndef TESTS_FUZZ_CHUNKING_H
#define TESTS_FUZZ_CHUNKING_H

#include "tests/api/outcome.h"

/* Choices that follow from the input, so that seeds can be ordinary files. Also picks the
 * instruction set. */
body_options options_for(const uint8_t *data, size_t size);

/* Reads the body whole and in chunks, aborts if they differ, and returns the full outcome. */
char *read_both_ways(const body_options *options, const void *data, size_t size);

/* Aborts if the two differ. Frees the second. */
void require_same(const char *first, char *second);

#endif
