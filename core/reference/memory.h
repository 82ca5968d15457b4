/* The memory that Linux would still give this process. */
#ifndef CORE_REFERENCE_MEMORY_H
#define CORE_REFERENCE_MEMORY_H

#include <stdint.h>

/* tt_memory_available, with /proc and /sys taken from the folder `root`. */
uint64_t memory_available_under(const char *root);

#endif
