/* What is decided from a request's head: its id, its route, its framing and its key. */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "api/text.h"
#include "server/http/exchange.h"
#include "server/settings/quantity.h"

#define ID_LETTERS "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_."

/* A proxy's id is kept, so that both logs tell of the request by one name. */
static void adopt_id(exchange *self)
{
    const char *id = exchange_header(self, "X-Request-Id");
    size_t size = id ? strspn(id, ID_LETTERS) : 0;
    if (size > 0 && size < sizeof self->id && id[size] == '\0')
        memcpy(self->id, id, size + 1);
}

static enum MHD_Result count_framings(void *count, enum MHD_ValueKind kind, const char *name,
                                      const char *value)
{
    (void)kind, (void)value;
    *(unsigned *)count += strcasecmp(name, MHD_HTTP_HEADER_CONTENT_LENGTH) == 0 ||
                          strcasecmp(name, MHD_HTTP_HEADER_TRANSFER_ENCODING) == 0;
    return MHD_YES;
}

/* Where the body's end is in doubt, a proxy and the daemon could disagree on what comes next. */
static bool read_framing(exchange *self, problem *refusal)
{
    const char *length = exchange_header(self, MHD_HTTP_HEADER_CONTENT_LENGTH);
    const char *coding = exchange_header(self, MHD_HTTP_HEADER_TRANSFER_ENCODING);
    unsigned framings = 0;
    MHD_get_connection_values(self->connection, MHD_HEADER_KIND, count_framings, &framings);
    if (coding || (length && !count_parse(length, &self->declared)))
        self->declared = SIZE_UNDECLARED;
    if (framings <= 1 &&
        (coding ? strcasecmp(coding, "chunked") == 0 : self->declared != SIZE_UNDECLARED))
        return true;
    self->must_close = true;
    return problem_set(refusal, 400, "malformed_http",
                       "Send either one Content-Length or \"Transfer-Encoding: chunked\". A "
                       "compressed body needs no header: it is recognised by its bytes.");
}

static bool check_content_coding(const exchange *self, problem *refusal)
{
    const char *coding = exchange_header(self, MHD_HTTP_HEADER_CONTENT_ENCODING);
    if (!coding || !(strcasestr(coding, "deflate") || strcasestr(coding, "compress") ||
                     strcasecmp(coding, "br") == 0))
        return true;
    return problem_set(refusal, 415, "unsupported_encoding",
                       "Content-Encoding: %.40s is not read. Use gzip, zstd, xz or bzip2.", coding);
}

bool exchange_check_size(const exchange *self, uint64_t size, problem *refusal)
{
    uint64_t limit = self->asked.running->given->limits.max_body;
    return limit == 0 || size <= limit ||
           problem_set(refusal, 413, "body_too_large",
                       "The body is larger than %s (--max-body). Send less at a time, or raise the "
                       "limit.",
                       size_text(limit).text);
}

/* Health checks still pass, so that a busy daemon is not taken for a dead one. */
static bool check_room(const exchange *self, problem *refusal)
{
    route_id id = self->asked.match.id;
    return !self->client->surplus || id == ROUTE_HEALTH || id == ROUTE_READY ||
           problem_set(refusal, 503, "too_many_connections",
                       "All %" PRIu64 " connections (--max-connections) are in use. Try again "
                       "shortly.",
                       self->asked.running->given->max_connections);
}

/* What follows the prefix, or the whole path if it is not under it. */
static char *strip_prefix(char *path, const char *prefix)
{
    size_t size = prefix ? strlen(prefix) : 0;
    bool under = size > 0 && strncmp(path, prefix, size) == 0 && (!path[size] || path[size] == '/');
    return under ? path + size : path;
}

/* The page's relative URLs need the slash. */
static void redirect_to_page(reply *out, const char *prefix)
{
    text_append(out->location, sizeof out->location, "%s/", strrchr(prefix, '/') + 1);
    reply_with_bytes(out, 308, NULL, "", 0);
    reply_add_header(out, "Location", out->location);
}

static bool find_route(exchange *self, problem *refusal)
{
    request *asked = &self->asked;
    const char *prefix = asked->running->given->path_prefix;
    char *path = strip_prefix(asked->target.path, prefix);
    if (path != asked->target.path && !path[0]) {
        redirect_to_page(&asked->out, prefix);
        return true;
    }
    bool found = route_find(self->method, path, &asked->match, refusal);
    /* A browser sends no key with a preflight. */
    if (strcmp(self->method, MHD_HTTP_METHOD_OPTIONS) == 0 && asked->match.allowed[0]) {
        reply_with_bytes(&asked->out, 204, NULL, "", 0);
        return true;
    }
    return keyring_admit(&asked->running->keys,
                         exchange_header(self, MHD_HTTP_HEADER_AUTHORIZATION), asked->match.access,
                         refusal) &&
           found;
}

bool exchange_admit(exchange *self, problem *refusal)
{
    request *asked = &self->asked;
    adopt_id(self);
    bool parsed = url_parse(self->target, &asked->target, refusal);
    if (asked->target.path[0])
        snprintf(self->path, sizeof self->path, "%s", asked->target.path);
    if (!read_framing(self, refusal) || !parsed)
        return false;
    asked->size_hint = self->declared == SIZE_UNDECLARED ? 0 : self->declared;
    asked->accept = exchange_header(self, MHD_HTTP_HEADER_ACCEPT);
    asked->prefer = exchange_header(self, "Prefer");
    return find_route(self, refusal) && check_room(self, refusal) &&
           check_content_coding(self, refusal) &&
           exchange_check_size(self, asked->size_hint, refusal);
}
