/* The routes that answer with a view. */
#include <limits.h>

#include "server/handlers/request.h"

/* Below this many positions for each thread, starting one costs more than it saves. */
#define POSITIONS_A_THREAD ((uint64_t)128 << 10)

static evaluation prepare(request *asked, uint64_t positions, tt_control *control)
{
    uint64_t threads = positions / POSITIONS_A_THREAD;
    job_enter(&asked->work);
    *control = job_control(&asked->work, threads < UINT_MAX ? (unsigned)threads : UINT_MAX);
    return (evaluation){.query = &asked->question,
                        .control = control,
                        .limits = asked->running->given->limits,
                        .memory = job_account(&asked->work)};
}

bool begin_scan(request *asked, problem *refusal)
{
    const char *names = asked->match.parameters[0];
    loan *borrowed = &asked->borrowed;
    view which;
    return view_parse(asked->match.parameters[1], &which, refusal) &&
           request_parse_options(asked, which, false, refusal) &&
           catalogue_borrow(asked->running->references, names, borrowed, refusal) &&
           evaluate_check(&asked->question, borrowed->members, borrowed->count, refusal) &&
           request_scan_open(&asked->scan, borrowed->members, borrowed->count,
                             job_account(&asked->work), refusal) &&
           request_open_body(asked, BODY_TARGETS,
                             tt_reference_describe(borrowed->members[0].reference)->alphabet,
                             refusal);
}

bool answer_scan(request *asked, problem *refusal)
{
    tt_sequences *no_reference, *targets;
    if (!request_close_body(asked, &no_reference, &targets, refusal))
        return false;
    tt_control control;
    evaluation how = prepare(asked, tt_sequences_length(targets), &control);
    how.begun = &asked->scan;
    answer *made;
    return evaluate_named(&how, asked->borrowed.members, asked->borrowed.count, targets, &made,
                          refusal) &&
           reply_with_answer(&asked->out, made, refusal);
}

bool begin_compare(request *asked, problem *refusal)
{
    view which;
    return view_parse(asked->match.parameters[0], &which, refusal) &&
           request_parse_options(asked, which, true, refusal) &&
           request_open_body(asked, BODY_COMPARE, asked->question.alphabet, refusal);
}

bool answer_compare(request *asked, problem *refusal)
{
    tt_sequences *reference, *targets;
    if (!request_close_body(asked, &reference, &targets, refusal))
        return false;
    tt_control control;
    evaluation how =
        prepare(asked, tt_sequences_length(reference) + tt_sequences_length(targets), &control);
    answer *made;
    return evaluate_compare(&how, reference, targets, &made, refusal) &&
           reply_with_answer(&asked->out, made, refusal);
}

bool answer_automaton(request *asked, problem *refusal)
{
    if (!request_parse_options(asked, VIEW_AUTOMATON, false, refusal) ||
        !catalogue_borrow(asked->running->references, asked->match.parameters[0], &asked->borrowed,
                          refusal))
        return false;
    if (asked->borrowed.count > 1)
        return problem_set(refusal, 400, "invalid_name",
                           "A union has no automaton of its own. Name one reference.");
    tt_control control;
    evaluation how = prepare(asked, 0, &control);
    answer *made;
    return evaluate_automaton(&how, asked->borrowed.members, &made, refusal) &&
           reply_with_answer(&asked->out, made, refusal);
}
