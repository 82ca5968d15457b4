/* Every view under every option, worked out naively from the occurrences that the definition gives,
 * with strings, jansson and printf. */
#ifndef TESTS_API_VIEW_MODEL_H
#define TESTS_API_VIEW_MODEL_H

#include <jansson.h>

#include "api/query.h"
#include "tests/support/definition.h"

/* What a JSON answer holds after its warnings. */
json_t *model_json(const query *asked, const tt_sequences *targets, occurrence_list found);

/* The answer in the query's line format, from the JSON. The caller frees it. */
char *model_lines(const query *asked, json_t *json, bool names_samples);

#endif
