/* Allocation failures on demand. The test programs are linked so that the project's calls to
 * malloc, calloc, realloc, aligned_alloc, strdup, strndup and mmap come through here. */
#ifndef TESTS_SUPPORT_FAULTS_H
#define TESTS_SUPPORT_FAULTS_H

#include <telltale.h>

/* Runs `attempt` with its first allocation failing, then its second, and so on until none fails.
 * Each run must return TT_NO_MEMORY or TT_OK, and the last TT_OK. LeakSanitizer checks the rest. */
void assert_survives_allocation_failures(tt_status (*attempt)(void *context), void *context);

#endif
