/* From references, targets and a query to the answer. */
#ifndef API_EVALUATE_H
#define API_EVALUATE_H

#include "api/answer.h"
#include "api/limits.h"
#include "api/query.h"

typedef struct named_reference {
    const char *name;
    const tt_reference *reference;
} named_reference;

typedef struct evaluation {
    const query *query;
    const tt_control *control;
    request_limits limits;
    memory_account memory;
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

#endif
