#include "server/handlers/request.h"

static const struct {
    handler *begin, *answer; /* only a route that takes a body has the first */
    bool takes_no_options;   /* outside /v1 they are ignored, as probes and browsers add some */
} handlers[ROUTE_COUNT] = {
    [ROUTE_SCAN] = {begin_scan, answer_scan, false},
    [ROUTE_COMPARE] = {begin_compare, answer_compare, false},
    [ROUTE_LIST] = {NULL, answer_list, true},
    [ROUTE_DETAILS] = {NULL, answer_details, true},
    [ROUTE_AUTOMATON] = {NULL, answer_automaton, false},
    [ROUTE_PUT] = {begin_put, answer_put, false},
    [ROUTE_DELETE] = {NULL, answer_delete, true},
    [ROUTE_HEALTH] = {NULL, answer_health, false},
    [ROUTE_READY] = {NULL, answer_ready, false},
    [ROUTE_METRICS] = {NULL, answer_metrics, false},
    [ROUTE_SPECIFICATION] = {NULL, answer_specification, false},
    [ROUTE_PAGE] = {NULL, answer_page, false},
    [ROUTE_PAGE_FILE] = {NULL, answer_page_file, false},
};

bool request_begin(request *asked, problem *refusal)
{
    route_id id = asked->match.id;
    if (handlers[id].takes_no_options && asked->target.option_count > 0)
        return problem_set(refusal, 400, "unknown_option",
                           "\"%.80s\" is not an option: %s %s takes none.",
                           asked->target.options[0].name, routes[id].method, routes[id].pattern);
    return !handlers[id].begin || handlers[id].begin(asked, refusal);
}

bool request_finish(request *asked, problem *refusal)
{
    return handlers[asked->match.id].answer(asked, refusal);
}

void request_release_input(request *asked)
{
    body_free(asked->input);
    asked->input = NULL;
    request_scan_close(&asked->scan);
    loan_return(&asked->borrowed);
}

bool request_parse_options(request *asked, view which, bool builds, problem *refusal)
{
    return query_parse(which, builds, asked->target.options, asked->target.option_count,
                       asked->accept, &asked->question, refusal);
}

bool request_open_body(request *asked, body_role role, tt_alphabet alphabet, problem *refusal)
{
    body_options options = {.role = role,
                            .alphabet = alphabet,
                            .lines = asked->question.lines,
                            .size_hint = asked->size_hint,
                            .limits = asked->running->given->limits,
                            .memory = job_account(&asked->work)};
    return body_new(&options, &asked->input, refusal) &&
           body_begin_file(asked->input, NULL, refusal);
}

bool request_close_body(request *asked, tt_sequences **reference, tt_sequences **targets,
                        problem *refusal)
{
    job_enter(&asked->work);
    bool read = body_end_file(asked->input, refusal) &&
                body_finish(asked->input, reference, targets, refusal);
    body_free(asked->input);
    asked->input = NULL;
    return read;
}
