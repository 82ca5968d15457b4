/* Answers from what is already in memory. */
#ifndef API_DRIVER_EVALUATE_H
#define API_DRIVER_EVALUATE_H

#include "api/base/answer.h"
#include "api/result/work.h"

/* What answers call the reference of a comparison. */
#define OWN_REFERENCE_NAME "reference"

/* Targets that stay their owner's, with what is known of them. The last four may be NULL. */
typedef struct held_targets {
    const named_reference *references;
    size_t reference_count;
    const tt_sequences *targets;
    const sample_grouping *grouping;         /* that has given them their samples */
    const tt_sequences *reference_sequences; /* of a comparison */
    const tt_occurrences *found;
    const tt_calls *calls; /* finished, at the default options */
    result_memo *memo;
} held_targets;

/* Any view of them; they may serve any number of these at once. They must outlive the answer. */
TT_MUST_CHECK bool evaluate_held(const view_evaluation *evaluation, const held_targets *held,
                                 answer **result, problem *refusal);

/* Builds the reference of a comparison, and says what stays `claimed` for it. */
TT_MUST_CHECK bool evaluate_build(const view_evaluation *evaluation, const tt_sequences *sequences,
                                  tt_reference **built, uint64_t *claimed, problem *refusal);

/* Builds the reference first. Takes over both sets, on failure too. */
TT_MUST_CHECK bool evaluate_compare(const view_evaluation *evaluation, tt_sequences *reference,
                                    tt_sequences *targets, answer **result, problem *refusal);

/* One of the reference_views. The reference must outlive the answer. */
TT_MUST_CHECK bool evaluate_reference(const view_evaluation *evaluation,
                                      const named_reference *reference, size_t count,
                                      answer **result, problem *refusal);

#endif
