/* Files for one test, in a temporary folder that becomes the working directory. */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

#include <stddef.h>

/* A suite's .init and .fini. */
void scratch_enter(void);
void scratch_leave(void);

/* The path of a file of the source tree, valid until the next call. */
const char *scratch_source(const char *path);

void scratch_write(const char *name, const void *bytes, size_t size);
void scratch_write_text(const char *name, const char *text);

/* The whole file with a 0 after it, which lives until scratch_leave. `size` may be NULL. */
char *scratch_read(const char *name, size_t *size);

/* How many files and folders there are, hidden ones included. */
size_t scratch_count(void);

#endif
