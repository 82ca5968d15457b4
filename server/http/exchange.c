#include "server/http/exchange.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "server/http/wire.h"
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
    exchange *self = context;
    return !wire_client_left(self->connection, self->is_http_1_1, &self->probed);
}

void *exchange_new(void *context, const char *target, struct MHD_Connection *connection)
{
    service *running = context;
    peer *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    size_t size = strlen(target) + 1;
    exchange *self = client ? calloc(1, sizeof *self + size) : NULL;
    if (!self)
        return NULL;
    memcpy(self->target, target, size);
    self->connection = connection;
    self->client = client;
    self->asked.running = running;
    self->asked.match.id = ROUTE_COUNT;
    self->asked.work = job_new(&running->host, client_is_there, self);
    snprintf(self->id, sizeof self->id, "%08" PRIx32 "-%" PRIu64, running->instance,
             ++running->requests);
    self->asked.work.brief = true;
    self->method[0] = self->path[0] = '-';
    peer_begin_phase(client, PEER_RECEIVING);
    return self;
}

static void refuse(exchange *self, const problem *refusal)
{
    reply_with_problem(&self->asked.out, refusal);
    request_release_input(&self->asked);
    job_settle(&self->asked.work, 0);
}

static bool is_decided(const exchange *self)
{
    return self->asked.out.status != 0;
}

static bool is_refused(const exchange *self)
{
    return self->asked.out.code != NULL;
}

static void refuse_as_slow(exchange *self)
{
    const settings *given = self->asked.running->given;
    problem refusal;
    problem_set(&refusal, 408, "too_slow",
                "The request fell more than %g s (--idle-timeout) behind the least rate of %s a "
                "second (--min-rate). Send it faster, or without pauses.",
                clock_seconds(given->idle_timeout), size_text(given->min_rate).text);
    if (!is_refused(self))
        refuse(self, &refusal);
    exchange_reply_early(self);
}

static enum MHD_Result begin(exchange *self)
{
    problem refusal;
    if (exchange_admit(self, &refusal) &&
        (is_decided(self) || request_begin(&self->asked, &refusal)))
        return MHD_YES;
    refuse(self, &refusal);
    /* A reply queued now costs the connection, but spares a client that waits its upload. */
    bool awaits_word = self->is_http_1_1 && exchange_header(self, MHD_HTTP_HEADER_EXPECT);
    if (self->declared > 0 && awaits_word)
        return exchange_queue_reply(self);
    if (self->must_close || (self->declared > MOST_DISCARDED && self->declared != SIZE_UNDECLARED))
        exchange_reply_early(self);
    return MHD_YES;
}

static void feed(exchange *self, const char *bytes, size_t size)
{
    request *asked = &self->asked;
    problem refusal;
    asked->work.brief &= self->received <= BRIEF_BODY;
    job_enter(&asked->work);
    if (!exchange_check_size(self, self->received, &refusal) ||
        !body_feed(asked->input, bytes, size, &refusal) || !exchange_use_pause(self, &refusal))
        refuse(self, &refusal);
    else if (self->received != self->declared) /* else the work goes on with no wait */
        job_leave(&asked->work);
}

static void discard(exchange *self, size_t size)
{
    self->discarded += size;
    uint64_t ahead = self->declared == SIZE_UNDECLARED ? 0 : self->declared - self->received;
    if (self->discarded + ahead <= MOST_DISCARDED)
        return;
    problem refusal;
    problem_set(&refusal, 413, "unexpected_body", "This request takes no body.");
    if (!is_refused(self))
        refuse(self, &refusal);
    exchange_reply_early(self);
}

static enum MHD_Result receive(exchange *self, const char *bytes, size_t size)
{
    self->received += size;
    self->client->moved += size;
    if (self->answered_early)
        return clock_now() - self->answered_early < LINGER ? MHD_YES : MHD_NO;
    if (self->client->too_slow) {
        refuse_as_slow(self);
        return MHD_NO;
    }
    bool wanted = self->asked.input != NULL;
    if (wanted)
        feed(self, bytes, size);
    if (!self->asked.input)
        discard(self, wanted ? 0 : size);
    return MHD_YES;
}

static enum MHD_Result finish(exchange *self)
{
    if (self->answered_early)
        return MHD_NO;
    problem refusal;
    if (!is_decided(self) && !request_finish(&self->asked, &refusal))
        refuse(self, &refusal);
    request_release_input(&self->asked);
    if (self->asked.out.rest)
        job_leave(&self->asked.work);
    else
        job_settle(&self->asked.work, 0);
    return self->asked.work.cancelled && !self->asked.running->host.stopping
               ? MHD_NO
               : exchange_queue_reply(self);
}

enum MHD_Result exchange_advance(void *context, struct MHD_Connection *connection, const char *path,
                                 const char *method, const char *version, const char *bytes,
                                 size_t *size, void **state)
{
    (void)context, (void)connection, (void)path;
    exchange *self = *state;
    if (!self)
        return MHD_NO;
    enum MHD_Result result;
    self->client->working = true;
    if (!self->begun) {
        self->begun = true;
        self->is_http_1_1 = strcmp(version, MHD_HTTP_VERSION_1_0) != 0;
        snprintf(self->method, sizeof self->method, "%s", method);
        result = begin(self);
    } else {
        result = *size > 0 ? receive(self, bytes, *size) : finish(self);
        *size = 0;
    }
    self->client->working = false;
    return result;
}

static void record(exchange *self, enum MHD_RequestTerminationCode cause)
{
    request *asked = &self->asked;
    request_record done = {.id = self->id,
                           .client = self->client->host,
                           .method = self->method,
                           .path = self->path,
                           .status = asked->out.status,
                           .code = asked->out.code,
                           .received = self->received,
                           .sent = self->sent,
                           .duration = clock_now() - asked->work.memory.began};
    if (!self->answered_early && (!self->queued || cause != MHD_REQUEST_TERMINATED_COMPLETED_OK)) {
        bool unreadable = cause == MHD_REQUEST_TERMINATED_COMPLETED_OK;
        done.status = unreadable ? 400 : CLIENT_LEFT;
        done.code = unreadable                      ? "malformed_http"
                    : self->client->too_slow        ? "too_slow"
                    : asked->running->host.stopping ? "stopped"
                                                    : "client_left";
    }
    metrics_count(&asked->running->counted, asked->match.id, &done);
    log_request(&done);
}

void exchange_end(void *context, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode cause)
{
    (void)context, (void)connection;
    exchange *self = *state;
    if (!self)
        return;
    *state = NULL;
    if (self->client->too_slow && !self->queued && !self->answered_early)
        refuse_as_slow(self);
    record(self, cause);
    request_release_input(&self->asked);
    reply_clear(&self->asked.out);
    job_settle(&self->asked.work, 0);
    peer_begin_phase(self->client, PEER_IDLE);
    free(self);
}
