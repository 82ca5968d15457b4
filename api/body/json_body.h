/* A JSON body: gathered within its limits, then parsed, and its records given to the reader. */
#ifndef API_BODY_JSON_BODY_H
#define API_BODY_JSON_BODY_H

#include "api/body/body.h"

/* Starts as zeros, but for `options`. */
typedef struct json_body {
    const body_options *options;
    char *text;
    size_t size, capacity;
    uint64_t claimed;

    /* What the text so far would cost to parse, known without parsing it. */
    uint64_t depth, tokens;
    bool in_string, escaped;
} json_body;

TT_MUST_CHECK bool json_body_feed(json_body *json, const char *text, size_t size, problem *refusal);

/* Adds the records of the fields that `role` calls for, and leaves `json` ready for another text.
 * A reader's failure is left in *error, with `refusal` untouched. */
TT_MUST_CHECK bool json_body_read(json_body *json, body_role role, tt_reader *reader,
                                  tt_error *error, problem *refusal);

void json_body_clear(json_body *json);

#endif
