/* The catalogue as GET /v1/references shows it. The caller owns the results. */
#ifndef API_CATALOGUE_JSON_H
#define API_CATALOGUE_JSON_H

#include <jansson.h>

#include "api/catalogue.h"

/* The details of one reference, or NULL with a refusal. */
json_t *catalogue_describe(catalogue *references, const char *name, problem *refusal);

/* {"references":[...]}, or NULL if there is no memory. */
json_t *catalogue_list(catalogue *references);

#endif
