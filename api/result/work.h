/* One evaluation under way, and the steps that the views share. */
#ifndef API_RESULT_WORK_H
#define API_RESULT_WORK_H

#include "api/base/limits.h"
#include "api/result/findings.h"
#include "api/result/memo.h"
#include "api/samples/grouping.h"

/* What is asked, and what it may take of the machine. */
typedef struct view_evaluation {
    const parsed_query *query;
    const tt_control *control;
    request_limits limits;
    memory_account memory;
} view_evaluation;

/* What the batches so far have held. */
typedef struct target_totals {
    uint64_t records, length, breaks;
    uint64_t found, kept; /* occurrences, before and after the filters */
    uint64_t items;       /* of the view's list, on its page or not */
} target_totals;

/* A function that takes it returns false once `refusal` is set. */
typedef struct view_work {
    const view_evaluation *evaluation;
    view_findings *findings;
    target_totals *totals;
    const sample_grouping *grouping;         /* of the targets; NULL if there are none */
    const tt_sequences *reference_sequences; /* NULL unless they came with the request */
    result_memo *memo; /* NULL unless the targets are held whole, and will be asked about again */
    problem *refusal;
} view_work;

enum { LIST_BATCH = 256 };

/* Asks now and then, for a loop at `step` of `steps`, whether the work is still wanted. */
TT_MUST_CHECK bool still_wanted(const tt_control *control, uint64_t step, uint64_t steps,
                                problem *refusal);

/* What is claimed for the occurrences in this many positions; and for those of `targets`, once
 * their scan is finished. */
uint64_t result_bytes(uint64_t positions);
uint64_t occurrences_bytes(const tt_sequences *targets);

/* Sets `listed` and `truncated` for `items` more after those of earlier batches. */
void choose_page(const view_work *work, uint64_t items);

/* Claims and allocates `count` items, or resizes `items` to that. NULL on refusal, which leaves
 * `items` as it was. */
void *claim_array(const view_evaluation *evaluation, void *items, size_t count, size_t item_size,
                  problem *refusal);

/* Returns false. */
bool refuse_answer_size(const view_evaluation *evaluation, uint64_t least_size, problem *refusal);

/* narrow.c: applies the filters and the window to the batch, and adds to the totals. */
TT_MUST_CHECK bool narrow_occurrences(const view_work *work, tt_unit unit);

/* The part of that which needs no occurrences: adds the batch's sizes to the totals. */
void measure_batch(const view_work *work);

/* For a result of this `kind` that is made from what narrow_occurrences left, word by word. */
memo_key narrowed_key(const view_work *work, const char *kind);

/* The query's filter, with `all` as it stands after the batches so far. */
tt_word_filter word_filter_of(const view_work *work);

/* sample_warnings.c, once all the targets are in: for samples that may not be those that were
 * meant; and for words, which `count` counts, that were asked of reads with no filter. */
TT_MUST_CHECK bool warn_of_grouping(const view_work *work);
TT_MUST_CHECK bool warn_of_read_errors(const view_work *work);

/* warnings.c: those of the sets that were read; and those that explain an empty or a huge answer.
 */
TT_MUST_CHECK bool warn_of_reading(const view_work *work);
TT_MUST_CHECK bool explain_totals(const view_work *work);

#endif
