#include "server/http/reply.h"

#include <stdlib.h>
#include <string.h>

#include "api/text.h"

enum { SMALL_ANSWER = 64 << 10 };

void reply_add_header(reply *out, const char *name, const char *value)
{
    if (out->header_count < REPLY_MAX_HEADERS)
        out->headers[out->header_count++] = (reply_header){name, value};
}

void reply_with_bytes(reply *out, unsigned status, const char *content_type, const char *bytes,
                      size_t size)
{
    out->status = status;
    out->bytes = bytes;
    out->size = size;
    if (content_type)
        reply_add_header(out, "Content-Type", content_type);
}

/* A line end after a document leaves a terminal's prompt in its place. It takes the place of the
 * string's terminator. */
static void reply_with_line(reply *out, unsigned status, const char *content_type, char *text)
{
    size_t size = strlen(text);
    text[size] = '\n';
    out->owned = text;
    reply_with_bytes(out, status, content_type, text, size + 1);
}

bool reply_with_json(reply *out, unsigned status, json_t *document, problem *refusal)
{
    char *text = json_dumps(document, JSON_COMPACT | JSON_REAL_PRECISION(4));
    json_decref(document);
    if (!text)
        return problem_no_memory(refusal);
    reply_with_line(out, status, "application/json", text);
    return true;
}

void reply_add_warning(reply *out, const char *code)
{
    if (!out->warnings[0])
        reply_add_header(out, "Telltale-Warnings", out->warnings);
    text_append(out->warnings, sizeof out->warnings, "%s%s", out->warnings[0] ? ", " : "", code);
}

static bool read_start(reply *out, problem *refusal)
{
    out->bytes = out->owned = malloc(SMALL_ANSWER);
    if (!out->owned)
        return problem_no_memory(refusal);
    while (out->rest && out->size < SMALL_ANSWER) {
        size_t got = out->rest->read(out->rest, out->owned + out->size, SMALL_ANSWER - out->size);
        out->size += got;
        if (got == 0) {
            out->rest->free(out->rest);
            out->rest = NULL;
        }
    }
    return true;
}

bool reply_with_answer(reply *out, answer *made, problem *refusal)
{
    out->rest = made;
    reply_with_bytes(out, made->status, made->content_type, "", 0);
    for (size_t i = 0; i < made->warning_count; i++)
        reply_add_warning(out, made->warnings[i].code);
    if (made->truncated)
        reply_add_header(out, "Telltale-Truncated", "true");
    bool large = made->size != ANSWER_SIZE_UNKNOWN && made->size >= SMALL_ANSWER;
    return large || read_start(out, refusal);
}

void reply_with_problem(reply *out, const problem *refusal)
{
    static const char no_memory[] =
        "{\"status\":503,\"title\":\"Service Unavailable\",\"code\":\"no_memory\","
        "\"detail\":\"There is not enough memory. Try again.\"}\n";
    reply_clear(out);
    out->code = refusal->code;
    char *text = problem_document(refusal);
    if (text)
        reply_with_line(out, refusal->status, PROBLEM_CONTENT_TYPE, text);
    else
        reply_with_bytes(out, 503, PROBLEM_CONTENT_TYPE, no_memory, sizeof no_memory - 1);
    if (out->status == 503)
        reply_add_header(out, "Retry-After", "1");
    if (out->status == 401)
        reply_add_header(out, "WWW-Authenticate", "Bearer realm=\"telltale\"");
}

void reply_clear(reply *out)
{
    if (out->rest)
        out->rest->free(out->rest);
    free(out->owned);
    *out = (reply){0};
}
