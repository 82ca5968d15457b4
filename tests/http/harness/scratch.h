/* Memory and files that last as long as one test. Only for the test's own thread. */
#ifndef TESTS_HTTP_HARNESS_SCRATCH_H
#define TESTS_HTTP_HARNESS_SCRATCH_H

#include <stddef.h>
#include <stdint.h>

/* Returns `memory`, from malloc, and frees it at the end. */
void *scratch_keep(void *memory);

__attribute__((format(printf, 1, 2))) char *text_of(const char *format, ...);

/* A path in the test's own folder. */
char *scratch_path(const char *name);

/* Writes a file there, making one folder above it if need be, and returns its path. */
char *scratch_file(const char *name, const char *text);
char *scratch_bytes(const char *name, const void *bytes, size_t size);

/* A whole file, as a string. */
char *contents_of(const char *path);

/* One FASTA record of random bases. A longer one of the same seed begins with the shorter. */
char *random_fasta(uint64_t seed, size_t length);

void scratch_clear(void);

#endif
