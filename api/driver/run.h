/* Takes a view through its steps, over batches of targets that are already read. */
#ifndef API_DRIVER_RUN_H
#define API_DRIVER_RUN_H

#include "api/base/answer.h"
#include "api/driver/scan.h"
#include "api/views/view.h"

/* The caller sets the first group of fields and zeroes the rest. After a refusal, only run_close
 * may be called. */
typedef struct view_run {
    view_evaluation evaluation;
    const named_reference *references; /* needed until the last scan, or as the view says */
    size_t reference_count;
    const tt_sequences *reference_sequences; /* NULL unless they came with the request */
    bool several_samples;                    /* where the first batch cannot show it */
    bool borrows_targets;        /* they stay the caller's, and must outlive the answer */
    const tt_occurrences *known; /* of the next batch, if it has been scanned before */
    const tt_calls *known_calls; /* of all the targets, at the default options; or NULL */
    result_memo *memo;
    const sample_grouping *grouping; /* of borrowed targets; others are grouped here */
    mate_finder *foreseen;           /* as in grouping_rules */

    /* These describe the next batch, and stay zero for targets that come whole. */
    bool in_batches, more_follow;
    batch_promise promise;

    sample_grouping *own_grouping;
    request_scan scan;       /* may be opened early, for the first batch */
    view_findings *findings; /* from the first scan to the answer */
    target_totals totals;
    bool has_answered;
} view_run;

/* What can be refused before any target is read: members that differ in alphabet or strands, and
 * a view or options that the references rule out. */
TT_MUST_CHECK bool run_check(const parsed_query *query, const named_reference *references,
                             size_t count, problem *refusal);

/* The part of that which is known before a reference is built. */
TT_MUST_CHECK bool run_check_strands(const parsed_query *query, tt_strands strands,
                                     problem *refusal);

/* Finds the samples and the occurrences of the next batch, which may be empty. Takes it over, on
 * failure too. */
TT_MUST_CHECK bool run_scan(view_run *run, tt_sequences *batch, problem *refusal);

/* Gives them to the view. */
TT_MUST_CHECK bool run_take(view_run *run, problem *refusal);

/* For a view that keeps totals, before the next scan: frees the batch, and releases its bytes and
 * those of its occurrences. */
void run_drop_batch(view_run *run);

/* Ends the view. One that writes rows may then go on to another batch: its answers, end to end,
 * are the answer for all the targets, and the `truncated` and `warnings` of the last hold for the
 * whole. A view of a reference takes only this step. */
TT_MUST_CHECK bool run_answer(view_run *run, answer **result, problem *refusal);

void run_close(view_run *run);

#endif
