/* The answers that can be had from targets which pass in batches and are not kept. Each is one of
 * a few fixed questions, written out at the end. One that outgrows its room is given up. */
#ifndef API_ANALYSIS_TOTALS_H
#define API_ANALYSIS_TOTALS_H

#include "api/driver/evaluate.h"
#include "api/request/parse.h"

typedef struct kept_totals kept_totals;

/* Of `machine`, the query says how the input is read. Its account and its control may change from
 * batch to batch, and it must outlive the totals. NULL for lack of memory. */
kept_totals *totals_new(const view_evaluation *machine, uint64_t most_bytes);
void totals_free(kept_totals *totals);

/* `together` is the same batch for the questions that have records=together. After the last batch,
 * the answers are written. Fails only if the work is cancelled. */
TT_MUST_CHECK bool totals_add(kept_totals *totals, const held_targets *batch,
                              const held_targets *together, bool is_last, problem *refusal);

/* ---- After the last batch, for any thread ---- */

uint64_t totals_bytes(const kept_totals *totals);

/* The question of this rank among those that were answered, as in a URL; NULL past the last. */
const char *totals_question(const kept_totals *totals, size_t rank);

/* Sets *result to NULL if that question has no answer here. The totals must outlive the answer. */
TT_MUST_CHECK bool totals_answer(const kept_totals *totals, const parsed_query *query,
                                 const query_option *options, size_t count, answer **result,
                                 problem *refusal);

#endif
