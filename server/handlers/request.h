/* A request as the handlers of the routes see it. */
#ifndef SERVER_HANDLERS_REQUEST_H
#define SERVER_HANDLERS_REQUEST_H

#include "api/body/body.h"
#include "api/url.h"
#include "server/http/reply.h"
#include "server/service.h"

typedef struct request {
    service *running;
    url target;
    route_match match;
    const char *accept, *prefer; /* headers, or NULL */
    uint64_t size_hint;
    job work;

    query question;
    loan borrowed;
    body *input;       /* takes the request's body, on the routes that have one */
    request_scan scan; /* open on the route that scans against named references */
    reply out;
} request;

/* Called once the head is read, and again after the body, when `out` must be decided. */
TT_MUST_CHECK bool request_begin(request *asked, problem *refusal);
TT_MUST_CHECK bool request_finish(request *asked, problem *refusal);

/* Lets go of what the reply does not need. */
void request_release_input(request *asked);

/* ---- For handlers ---- */

TT_MUST_CHECK bool request_parse_options(request *asked, view which, bool builds, problem *refusal);
TT_MUST_CHECK bool request_open_body(request *asked, body_role role, tt_alphabet alphabet,
                                     problem *refusal);

/* Enters the job, and hands over the sides as body_finish does. */
TT_MUST_CHECK bool request_close_body(request *asked, tt_sequences **reference,
                                      tt_sequences **targets, problem *refusal);

typedef bool handler(request *asked, problem *refusal);

handler begin_scan, answer_scan, begin_compare, answer_compare, answer_automaton; /* views.c */
handler answer_list, answer_details, begin_put, answer_put, answer_delete;        /* references.c */
handler answer_health, answer_ready, answer_metrics;                              /* status.c */
handler answer_specification, answer_page, answer_page_file;                      /* files.c */

#endif
