#include "server/daemon/http/exchange.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "server/daemon/http/wire.h"
#include "server/settings/quantity.h"
#include "server/work/clock.h"

/* After a refusal, this much of a body is read and dropped to keep the connection. A longer one is
 * answered at once, and then dropped for a while, because many clients read only after they have
 * sent everything, and closing on unread bytes would destroy the answer. */
#define MOST_DISCARDED ((uint64_t)1 << 20)
#define LINGER (10 * SECOND)

#define BRIEF_BODY ((uint64_t)64 << 10)

/* nginx's number for a request whose client left. It appears only in logs and metrics. */
enum { CLIENT_LEFT = 499 };

static bool client_is_there(void *context)
{
    http_exchange *exchange = context;
    return !wire_client_left(exchange->connection, exchange->is_http_1_1, &exchange->probed);
}

/* The daemon reads the options from its own copy. The library would list them too, in the
 * connection's memory, and if some thousands fill that, it closes with no answer. It has no switch
 * for this, but `target` is its buffer, in which it is about to look for them. */
static void hide_options(const char *target)
{
    char *mark = strchr(target, '?');
    if (mark)
        memset(mark + 1, 0, strlen(mark + 1));
}

void *exchange_new(void *context, const char *target, struct MHD_Connection *connection)
{
    daemon_service *service = context;
    peer *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    size_t size = strlen(target) + 1;
    http_exchange *exchange = client ? calloc(1, sizeof *exchange + size) : NULL;
    if (!exchange)
        return NULL;
    memcpy(exchange->target, target, size);
    hide_options(target);
    client->under_way = exchange;
    exchange->connection = connection;
    exchange->client = client;
    exchange->request.service = service;
    exchange->request.match.id = ROUTE_COUNT;
    exchange->request.job = job_new(&service->host, client_is_there, exchange);
    snprintf(exchange->id, sizeof exchange->id, "%08" PRIx32 "-%" PRIu64, service->instance,
             ++service->requests);
    exchange->request.job.brief = true;
    exchange->method[0] = exchange->path[0] = '-';
    peer_begin_phase(client, PEER_RECEIVING);
    return exchange;
}

static void refuse(http_exchange *exchange, const problem *refusal)
{
    reply_with_problem(&exchange->request.reply, refusal);
    request_release_input(&exchange->request);
    job_settle(&exchange->request.job, 0);
}

static bool is_decided(const http_exchange *exchange)
{
    return exchange->request.reply.status != 0;
}

static bool is_refused(const http_exchange *exchange)
{
    return exchange->request.reply.code != NULL;
}

static void refuse_as_slow(http_exchange *exchange)
{
    const daemon_settings *settings = exchange->request.service->settings;
    problem refusal;
    problem_set(&refusal, 408, "too_slow",
                "The request fell more than %g s (--idle-timeout) behind the least rate of %s a "
                "second (--min-rate). Send it faster, or without pauses.",
                clock_seconds(settings->idle_timeout), size_text(settings->min_rate).text);
    if (!is_refused(exchange))
        refuse(exchange, &refusal);
    exchange_reply_early(exchange);
}

static enum MHD_Result begin(http_exchange *exchange, const char *method, const char *version)
{
    problem refusal;
    if (exchange_admit(exchange, method, version, &refusal) &&
        (is_decided(exchange) || request_begin(&exchange->request, &refusal)))
        return MHD_YES;
    refuse(exchange, &refusal);
    /* A reply queued now costs the connection, but spares a client that waits its upload. */
    bool awaits_word = exchange->is_http_1_1 && exchange_header(exchange, MHD_HTTP_HEADER_EXPECT);
    if (exchange->declared > 0 && awaits_word)
        return exchange_queue_reply(exchange);
    if (exchange->must_close ||
        (exchange->declared > MOST_DISCARDED && exchange->declared != SIZE_UNDECLARED))
        exchange_reply_early(exchange);
    return MHD_YES;
}

static void feed(http_exchange *exchange, const char *bytes, size_t size)
{
    http_request *request = &exchange->request;
    problem refusal;
    request->job.brief &= exchange->received <= BRIEF_BODY;
    job_enter(&request->job);
    if (!exchange_check_size(exchange, exchange->received, &refusal) ||
        !request_feed(request, bytes, size, &refusal) || !exchange_use_pause(exchange, &refusal))
        refuse(exchange, &refusal);
    else if (exchange->received != exchange->declared) /* else the work goes on with no wait */
        job_leave(&request->job);
}

static void discard(http_exchange *exchange, size_t size)
{
    exchange->discarded += size;
    uint64_t ahead =
        exchange->declared == SIZE_UNDECLARED ? 0 : exchange->declared - exchange->received;
    if (exchange->discarded + ahead <= MOST_DISCARDED)
        return;
    problem refusal;
    problem_set(&refusal, 413, "unexpected_body", "This request takes no body.");
    if (!is_refused(exchange))
        refuse(exchange, &refusal);
    exchange_reply_early(exchange);
}

static enum MHD_Result receive(http_exchange *exchange, const char *bytes, size_t size)
{
    exchange->received += size;
    exchange->client->moved += size;
    if (exchange->answered_early)
        return clock_now() - exchange->answered_early < LINGER ? MHD_YES : MHD_NO;
    if (exchange->client->too_slow) {
        refuse_as_slow(exchange);
        return MHD_NO;
    }
    bool wanted = exchange->request.input != NULL;
    if (wanted)
        feed(exchange, bytes, size);
    if (!exchange->request.input)
        discard(exchange, wanted ? 0 : size);
    return MHD_YES;
}

static enum MHD_Result finish(http_exchange *exchange)
{
    if (exchange->answered_early)
        return MHD_NO;
    /* Before 1.0 the library reads a trailer as loosely as a head, and it cannot be checked. */
    exchange->must_close |=
        MHD_get_connection_values(exchange->connection, MHD_FOOTER_KIND, NULL, NULL) > 0;
    problem refusal;
    if (!is_decided(exchange) && !request_finish(&exchange->request, &refusal))
        refuse(exchange, &refusal);
    request_release_input(&exchange->request);
    if (exchange->request.reply.rest)
        job_leave(&exchange->request.job);
    else
        job_settle(&exchange->request.job, 0);
    return exchange->request.job.cancelled && !exchange->request.service->host.stopping
               ? MHD_NO
               : exchange_queue_reply(exchange);
}

enum MHD_Result exchange_advance(void *context, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *bytes,
                                 size_t *size, void **state)
{
    (void)context, (void)connection, (void)path;
    http_exchange *exchange = *state;
    if (!exchange)
        return MHD_NO;
    enum MHD_Result result;
    exchange->client->working = true;
    if (!exchange->begun) {
        exchange->begun = true;
        exchange->is_http_1_1 = strcmp(version, MHD_HTTP_VERSION_1_0) != 0;
        snprintf(exchange->method, sizeof exchange->method, "%s", method);
        result = begin(exchange, method, version);
    } else {
        result = *size > 0 ? receive(exchange, bytes, *size) : finish(exchange);
        *size = 0;
    }
    exchange->client->working = false;
    return result;
}

/* How a request ended, for the log and the metrics. */
typedef struct ending {
    unsigned status;
    const char *code;
} ending;

static ending ending_of(const http_exchange *exchange, enum MHD_RequestTerminationCode cause)
{
    if (exchange->answered_early ||
        (exchange->queued && cause == MHD_REQUEST_TERMINATED_COMPLETED_OK))
        return (ending){exchange->request.reply.status, exchange->request.reply.code};
    /* An answer that the daemon did not queue is the library's own refusal. */
    const union MHD_ConnectionInfo *answered =
        MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_HTTP_STATUS);
    if (answered && !exchange->queued)
        return (ending){answered->http_status, answered->http_status == 431   ? "headers_too_large"
                                               : answered->http_status == 413 ? "body_too_large"
                                                                              : "malformed_http"};
    return (ending){CLIENT_LEFT, exchange->client->too_slow                 ? "too_slow"
                                 : exchange->request.service->host.stopping ? "stopped"
                                                                            : "client_left"};
}

static void record(http_exchange *exchange, ending ended)
{
    http_request *request = &exchange->request;
    request_record done = {.id = exchange->id,
                           .client = exchange->client->host,
                           .method = exchange->method,
                           .path = exchange->path,
                           .status = ended.status,
                           .code = ended.code,
                           .received = exchange->received,
                           .sent = exchange->sent,
                           .duration = clock_now() - request->job.memory.began};
    metrics_count(&request->service->metrics, request->match.id, &done);
    log_request(&done);
}

static void conclude(http_exchange *exchange, ending ended)
{
    record(exchange, ended);
    reply_clear(&exchange->request.reply);
    request_release_input(&exchange->request);
    job_settle(&exchange->request.job, 0);
    exchange->client->under_way = NULL;
    peer_begin_phase(exchange->client, PEER_IDLE);
    free(exchange->accept);
    free(exchange->prefer);
    free(exchange);
}

void exchange_end(void *context, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode cause)
{
    (void)context, (void)connection;
    http_exchange *exchange = *state;
    if (!exchange)
        return;
    *state = NULL;
    if (exchange->client->too_slow && !exchange->queued && !exchange->answered_early)
        refuse_as_slow(exchange);
    conclude(exchange, ending_of(exchange, cause));
}

void exchange_end_abandoned(peer *client)
{
    if (client && client->under_way)
        conclude(client->under_way, (ending){CLIENT_LEFT, "malformed_http"});
}
