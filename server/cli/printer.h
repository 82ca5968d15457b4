/* Scans sets of targets and prints their answers on standard output, in order. */
#ifndef SERVER_CLI_PRINTER_H
#define SERVER_CLI_PRINTER_H

#include <pthread.h>

#include "server/cli/scan_references.h"

/* The caller sets the first three fields and zeroes the rest. */
typedef struct printer {
    console *terminal;
    const scan_references *references;
    evaluation how;

    batch_series series;
    tt_sequences *batch; /* while `thread` runs */
    pthread_t thread;
    bool running, failed, has_printed;
    problem failure;
} printer;

/* Takes over a batch of a query that streams. Given several threads, it returns while the batch is
 * still at work, so that reading the next one costs no time; a later call reports its failure. */
TT_MUST_CHECK bool printer_add(printer *self, tt_sequences *batch, bool several_samples,
                               problem *refusal);

/* Takes over the last batch, or all the targets. Prints the warnings, and closes standard output.
 */
TT_MUST_CHECK bool printer_finish(printer *self, tt_sequences *targets, problem *refusal);

/* After any refusal: waits for the batch at work, and adds whether some output was printed. */
void printer_abandon(printer *self, problem *refusal);

#endif
