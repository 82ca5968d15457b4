/* The references of `telltale scan`, one for each --reference [NAME=]SPEC. */
#ifndef SERVER_CLI_SCAN_REFERENCES_H
#define SERVER_CLI_SCAN_REFERENCES_H

#include "api/evaluate.h"
#include "server/cli/console.h"

/* Starts as {0}. */
typedef struct scan_references {
    size_t count;
    named_reference *members; /* once loaded */
    struct given_reference *sources;
    uint64_t bytes;
} scan_references;

/* `asked` gives the alphabet, strands and engine that a SPEC leaves out. */
TT_MUST_CHECK bool scan_references_parse(scan_references *self, const arguments *given,
                                         const query *asked, problem *refusal);

/* How many of their files are standard input. */
size_t scan_references_count_stdin(const scan_references *self);

TT_MUST_CHECK bool scan_references_load(scan_references *self, console *terminal, problem *refusal);
void scan_references_free(scan_references *self);

#endif
