/* From references, targets and a query to the answer. */
#ifndef API_EVALUATE_H
#define API_EVALUATE_H

#include "api/answer.h"
#include "api/limits.h"
#include "api/query.h"
#include "api/scan.h"

typedef struct evaluation {
    const query *query;
    const tt_control *control;
    request_limits limits;
    memory_account memory;
    request_scan *begun; /* for evaluate_named, the open scan of its targets; or NULL */
} evaluation;

/* What can be refused before any target is read: members that differ in alphabet or strands, and
 * options that the references rule out. */
TT_MUST_CHECK bool evaluate_check(const query *asked, const named_reference *references,
                                  size_t count, problem *refusal);

/* These take over the sequence sets, on failure too. The answer needs nothing else that was passed:
 * the references may be freed before it is read. */
TT_MUST_CHECK bool evaluate_named(const evaluation *how, const named_reference *references,
                                  size_t count, tt_sequences *targets, answer **result,
                                  problem *refusal);
TT_MUST_CHECK bool evaluate_compare(const evaluation *how, tt_sequences *reference,
                                    tt_sequences *targets, answer **result, problem *refusal);
TT_MUST_CHECK bool evaluate_automaton(const evaluation *how, const named_reference *reference,
                                      answer **result, problem *refusal);

/* What the batches so far have held. */
typedef struct target_totals {
    uint64_t length, breaks;
    uint64_t found, kept; /* occurrences, before and after the filters */
} target_totals;

/* Carries a query from one batch of targets to the next. Start from {0}. */
typedef struct batch_series {
    bool several_samples; /* the caller's to set, where the first batch cannot show it */
    bool begun;
    uint64_t items; /* listed or not */
    target_totals totals;
} batch_series;

/* evaluate_named for the next batch, which may be empty, if query_streams allows it. The answers,
 * end to end, are the bytes of the answer for all the targets. The `truncated` and the `warnings`
 * of the last one hold for the whole. */
TT_MUST_CHECK bool evaluate_batch(const evaluation *how, const named_reference *references,
                                  size_t count, batch_series *series, tt_sequences *batch,
                                  answer **result, problem *refusal);

#endif
