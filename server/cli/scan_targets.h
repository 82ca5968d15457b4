/* From the target files of `telltale scan` to the answer on standard output. */
#ifndef SERVER_CLI_SCAN_TARGETS_H
#define SERVER_CLI_SCAN_TARGETS_H

#include "server/cli/scan_references.h"

typedef struct target_files {
    const char *const *paths;
    size_t count;
    uint64_t size; /* of them all; 0 if unknown */
} target_files;

/* Works a batch at a time where the query allows it, and otherwise holds all the targets. A refusal
 * that follows some output says so. */
TT_MUST_CHECK bool scan_targets(console *terminal, const query *asked,
                                const scan_references *references, target_files files,
                                problem *refusal);

#endif
