#include "server/daemon/handlers/request.h"

#include <string.h>

static const struct {
    handler *begin, *answer; /* only a route that takes a body has the first */
    bool takes_no_options;   /* outside /v1 they are ignored, as probes and browsers add some */
} handlers[ROUTE_COUNT] = {
    [ROUTE_SCAN] = {begin_scan, answer_scan, false},
    [ROUTE_COMPARE] = {begin_compare, answer_compare, false},
    [ROUTE_LIST] = {NULL, answer_list, true},
    [ROUTE_DETAILS] = {NULL, answer_details, true},
    [ROUTE_AUTOMATON] = {NULL, answer_reference_view, false},
    [ROUTE_RECORDS] = {NULL, answer_reference_view, false},
    [ROUTE_GENES] = {NULL, answer_reference_view, false},
    [ROUTE_LETTERS] = {NULL, answer_reference_view, false},
    [ROUTE_PUT] = {begin_put, answer_put, false},
    [ROUTE_DELETE] = {NULL, answer_delete, true},
    [ROUTE_SCAN_ANALYSIS] = {begin_analysis, answer_new_analysis, false},
    [ROUTE_COMPARE_ANALYSIS] = {begin_analysis, answer_new_analysis, false},
    [ROUTE_ANALYSIS] = {NULL, answer_analysis, true},
    [ROUTE_ANALYSIS_VIEW] = {NULL, answer_analysis_view, false},
    [ROUTE_ANALYSIS_DELETE] = {NULL, answer_analysis_delete, true},
    [ROUTE_HEALTH] = {NULL, answer_health, false},
    [ROUTE_READY] = {NULL, answer_ready, false},
    [ROUTE_METRICS] = {NULL, answer_metrics, false},
    [ROUTE_SPECIFICATION] = {NULL, answer_specification, false},
    [ROUTE_SPECIFICATION_JSON] = {NULL, answer_specification, false},
    [ROUTE_DOCS] = {NULL, answer_docs, false},
    [ROUTE_PAGE] = {NULL, answer_page, false},
    [ROUTE_PAGE_FILE] = {NULL, answer_page_file, false},
};

bool request_begin(http_request *request, problem *refusal)
{
    route_id id = request->match.id;
    if (handlers[id].takes_no_options && request->target.option_count > 0)
        return problem_set(refusal, 400, "unknown_option",
                           "\"%.80s\" is not an option: %s %s takes none.",
                           request->target.options[0].name, routes[id].method, routes[id].pattern);
    return !handlers[id].begin || handlers[id].begin(request, refusal);
}

bool request_finish(http_request *request, problem *refusal)
{
    bool answered = handlers[request->match.id].answer(request, refusal);
    log_refused_threads();
    return answered;
}

bool request_advance(http_request *request, problem *refusal)
{
    if (!request->contents)
        return !request->driver || driver_advance(request->driver, refusal);
    tt_control control = job_control(&request->job, 1);
    return contents_advance(request->contents, &control, refusal);
}

bool request_feed(http_request *request, const char *bytes, size_t size, problem *refusal)
{
    if (request->match.id == ROUTE_PUT)
        return feed_put(request, bytes, size, refusal);
    return body_feed(request->input, bytes, size, refusal) && request_advance(request, refusal);
}

void request_release_input(http_request *request)
{
    if (!request->driver && !request->contents)
        body_free(request->input);
    contents_free(request->contents);
    request->contents = NULL;
    if (!request->reply.rest) {
        analysis_put_down(request->analysis);
        request->analysis = NULL;
    }
    driver_free(request->driver);
    gathering_clear(&request->gathered);
    request->input = NULL;
    request->driver = NULL;
    if (!request->reply.rest || !request->reply.rest->reads_references)
        loan_return(&request->loan);
}

bool request_parse_options(http_request *request, const view_spec *view, bool builds,
                           problem *refusal)
{
    return query_parse(view, builds, request->target.options, request->target.option_count,
                       request->accept, &request->query, refusal);
}

view_evaluation request_evaluation(http_request *request, const tt_control *control)
{
    return (view_evaluation){&request->query, control, request->service->settings->limits,
                             job_account(&request->job)};
}

bool request_prefers_async(const http_request *request)
{
    return request->prefer && strcasestr(request->prefer, "respond-async");
}

bool request_open_body(http_request *request, body_role role, tt_alphabet alphabet,
                       problem *refusal)
{
    body_options options = {.role = role,
                            .alphabet = alphabet,
                            .lines = request->query.lines,
                            .streams_reference = request->gathered.max_word > 0,
                            .size_hint = request->size_hint,
                            .content_type = request->content_type,
                            .limits = request->service->settings->limits,
                            .memory = job_account(&request->job)};
    return body_new(&options, &request->input, refusal) &&
           body_begin_file(request->input, NULL, refusal);
}

bool request_close_body(http_request *request, tt_sequences **reference, tt_sequences **targets,
                        problem *refusal)
{
    job_enter(&request->job);
    bool read = body_end_file(request->input, refusal) &&
                body_finish(request->input, reference, targets, refusal);
    body_free(request->input);
    request->input = NULL;
    return read;
}
