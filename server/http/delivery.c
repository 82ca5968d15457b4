/* From a reply to the socket: the headers that every reply gets, and streaming. */
#include <string.h>
#include <strings.h>

#include "server/http/exchange.h"
#include "server/http/wire.h"
#include "server/work/clock.h"

/* Large enough that system calls cost little, small enough to stay in the cache. */
enum { STREAM_CHUNK = 256 << 10 };

static const char *allowed_origin(const exchange *self, const text_list *origins)
{
    const char *origin = exchange_header(self, MHD_HTTP_HEADER_ORIGIN);
    for (size_t i = 0; origin && i < origins->count; i++) {
        if (strcmp(origins->items[i], "*") == 0)
            return "*";
        if (strcasecmp(origins->items[i], origin) == 0)
            return origin;
    }
    return NULL;
}

static void add_cors_headers(exchange *self)
{
    const text_list *origins = &self->asked.running->given->cors_origins;
    reply *out = &self->asked.out;
    if (origins->count == 0)
        return;
    reply_add_header(out, "Vary", "Origin");
    const char *origin = allowed_origin(self, origins);
    if (!origin)
        return;
    reply_add_header(out, "Access-Control-Allow-Origin", origin);
    if (strcmp(self->method, MHD_HTTP_METHOD_OPTIONS) != 0 || out->code) {
        reply_add_header(out, "Access-Control-Expose-Headers",
                         "Telltale-Version, Telltale-Warnings, Telltale-Truncated, X-Request-Id, "
                         "Retry-After, Location, Preference-Applied");
        return;
    }
    reply_add_header(out, "Access-Control-Allow-Methods", self->asked.match.allowed);
    reply_add_header(out, "Access-Control-Allow-Headers",
                     "Authorization, Content-Type, Content-Encoding, Accept, Prefer, X-Request-Id");
    reply_add_header(out, "Access-Control-Max-Age", "600");
}

static void add_common_headers(exchange *self)
{
    reply *out = &self->asked.out;
    reply_add_header(out, "Telltale-Version", tt_version());
    reply_add_header(out, "X-Request-Id", self->id);
    reply_add_header(out, "Cache-Control", "no-store");
    reply_add_header(out, "X-Content-Type-Options", "nosniff");
    if (self->asked.match.allowed[0] && out->status != 401)
        reply_add_header(out, "Allow", self->asked.match.allowed);
    if (self->must_close || self->client->surplus || self->asked.running->draining)
        reply_add_header(out, "Connection", "close");
    add_cors_headers(self);
}

static size_t format_chunk(exchange *self, char *buffer, size_t capacity)
{
    answer *rest = self->asked.out.rest;
    self->client->working = true;
    job_enter(&self->asked.work);
    size_t size = rest->read(rest, buffer, capacity);
    job_leave(&self->asked.work);
    self->client->working = false;
    return size;
}

static ssize_t read_chunk(void *context, uint64_t position, char *buffer, size_t capacity)
{
    exchange *self = context;
    const reply *out = &self->asked.out;
    size_t size;
    if (position < out->size) {
        size = out->size - position < capacity ? out->size - position : capacity;
        memcpy(buffer, out->bytes + position, size);
    } else {
        size = format_chunk(self, buffer, capacity);
    }
    self->sent += size;
    self->client->moved += size;
    return size > 0 ? (ssize_t)size : MHD_CONTENT_READER_END_OF_STREAM;
}

static struct MHD_Response *make_response(exchange *self)
{
    const reply *out = &self->asked.out;
    if (out->rest) {
        uint64_t size = out->rest->size == ANSWER_SIZE_UNKNOWN ? MHD_SIZE_UNKNOWN : out->rest->size;
        return MHD_create_response_from_callback(size, STREAM_CHUNK, read_chunk, self, NULL);
    }
    self->sent = strcmp(self->method, MHD_HTTP_METHOD_HEAD) == 0 ? 0 : out->size;
    return MHD_create_response_from_buffer(out->size, (void *)out->bytes, MHD_RESPMEM_PERSISTENT);
}

enum MHD_Result exchange_queue_reply(exchange *self)
{
    const reply *out = &self->asked.out;
    add_common_headers(self);
    struct MHD_Response *response = make_response(self);
    if (!response)
        return MHD_NO;
    bool whole = true;
    for (size_t i = 0; whole && i < out->header_count; i++)
        whole = MHD_add_response_header(response, out->headers[i].name, out->headers[i].value);
    self->queued = whole && MHD_queue_response(self->connection, out->status, response);
    MHD_destroy_response(response);
    peer_begin_phase(self->client, PEER_SENDING);
    return self->queued ? MHD_YES : MHD_NO;
}

void exchange_reply_early(exchange *self)
{
    self->must_close = true;
    add_common_headers(self);
    wire_send_early(self->connection, &self->asked.out);
    self->sent = self->asked.out.size;
    self->answered_early = clock_now();
}
