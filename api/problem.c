#include "api/problem.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "api/text.h"

static const unsigned http_status_of[] = {
    [TT_OK] = 500,        [TT_NO_MEMORY] = 503,   [TT_INVALID_ARGUMENT] = 400,
    [TT_MALFORMED] = 400, [TT_UNSUPPORTED] = 415, [TT_UNUSABLE] = 422,
    [TT_TOO_LARGE] = 413, [TT_CANCELLED] = 503,   [TT_IO] = 500,
};

static const struct {
    unsigned status;
    const char *title;
} titles[] = {
    {400, "Bad Request"},
    {401, "Unauthorized"},
    {403, "Forbidden"},
    {404, "Not Found"},
    {405, "Method Not Allowed"},
    {406, "Not Acceptable"},
    {408, "Request Timeout"},
    {409, "Conflict"},
    {413, "Content Too Large"},
    {414, "URI Too Long"},
    {415, "Unsupported Media Type"},
    {422, "Unprocessable Content"},
    {501, "Not Implemented"},
    {503, "Service Unavailable"},
    {507, "Insufficient Storage"},
};

static const char *title_of(unsigned status)
{
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++)
        if (titles[i].status == status)
            return titles[i].title;
    return "Internal Server Error";
}

bool problem_set(problem *refusal, unsigned status, const char *code, const char *format, ...)
{
    problem made = {.status = status, .code = code};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.detail, sizeof made.detail, format, arguments);
    va_end(arguments);
    text_repair(made.detail);
    *refusal = made;
    return false;
}

bool problem_from_error(problem *refusal, const tt_error *error)
{
    problem_set(refusal, http_status_of[error->status], error->code, "%s", error->detail);
    refusal->line = error->line;
    snprintf(refusal->record, sizeof refusal->record, "%s", error->record);
    return false;
}

bool problem_no_memory(problem *refusal)
{
    return problem_set(refusal, 503, "no_memory",
                       "There is not enough memory for this. Try again, or with less input.");
}

bool problem_cancelled(problem *refusal)
{
    return problem_set(refusal, 503, "cancelled", "The work was cancelled.");
}

json_t *problem_json(const problem *refusal)
{
    problem valid = *refusal;
    text_repair(valid.detail);
    text_repair(valid.record);
    return json_pack("{s:i, s:s, s:s, s:s, s:o*, s:s*}", "status", (int)valid.status, "title",
                     title_of(valid.status), "code", valid.code, "detail", valid.detail, "line",
                     valid.line ? json_integer((json_int_t)valid.line) : NULL, "record",
                     valid.record[0] ? valid.record : NULL);
}

char *problem_document(const problem *refusal)
{
    json_t *document = problem_json(refusal);
    char *text = json_dumps(document, JSON_COMPACT);
    json_decref(document);
    return text;
}
