/* A view and its options, as given in a URL or as flags. */
#ifndef API_QUERY_H
#define API_QUERY_H

#include <telltale.h>

#include "api/problem.h"

typedef enum view {
    VIEW_OCCURRENCES,
    VIEW_TABLE,
    VIEW_WORDS,
    VIEW_TRIE,
    VIEW_REGIONS,
    VIEW_SUMMARY,
    VIEW_AUTOMATON, /* of a reference; takes no targets */
    VIEW_BUILD,     /* no view: the options of a PUT */
} view;

typedef struct query_option {
    const char *name, *value; /* `value` is NULL for a bare name */
} query_option;

typedef struct query {
    view view;
    tt_alphabet alphabet;
    tt_strands strands;
    tt_engine engine;
    bool lines;
} query;

/* The views that take targets, by name; a 404 that lists them otherwise. */
TT_MUST_CHECK bool view_parse(const char *name, view *which, problem *refusal);

/* `builds` is true where the request brings its reference. `accept` is the header, or NULL. */
TT_MUST_CHECK bool query_parse(view which, bool builds, const query_option *options, size_t count,
                               const char *accept, query *parsed, problem *refusal);

#endif
