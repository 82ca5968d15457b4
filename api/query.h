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

/* A set of views is a sum of these. */
#define VIEW_BIT(which) (1U << (which))
#define TARGET_VIEWS (VIEW_BIT(VIEW_AUTOMATON) - 1)

typedef enum answer_format {
    FORMAT_JSON,
    FORMAT_NDJSON,
    FORMAT_TSV,
    FORMAT_BED,
    FORMAT_FASTA,
    FORMAT_DOT,
    FORMAT_COUNT,
} answer_format;

typedef enum sort_key { SORT_NONE, SORT_WORD, SORT_POSITION, SORT_LENGTH, SORT_COUNT } sort_key;

/* `all` as a threshold, and what an upper bound is when none is given. */
#define QUERY_ALL UINT64_MAX

typedef struct query {
    view view;
    answer_format format;
    bool spell, letters;

    tt_alphabet alphabet;
    tt_strands strands;
    tt_engine engine;
    bool lines;

    uint64_t min_length, max_length, min_count, min_records, min_samples;
    bool canonical;
    char contains[1024];

    uint64_t record; /* from 1; 0 for all of them */
    uint64_t start, end;

    sort_key sort;
    bool descending;
    uint64_t offset, limit;
} query;

typedef struct query_option {
    const char *name, *value; /* `value` is NULL for a bare name */
} query_option;

/* The views that take targets, by name; a 404 that lists them otherwise. */
TT_MUST_CHECK bool view_parse(const char *name, view *which, problem *refusal);
const char *view_name(view which);

/* `builds` is true where the request brings its reference. `accept` is the header, or NULL. */
TT_MUST_CHECK bool query_parse(view which, bool builds, const query_option *options, size_t count,
                               const char *accept, query *parsed, problem *refusal);

/* Whether some words may be left out for what they are, or for how often they are seen. */
bool query_filters(const query *asked);

/* Whether the targets may be answered a batch at a time. */
bool query_streams(const query *asked);

/* ---- The tables that parsing, help and errors follow; a NULL name ends each ------------------ */

typedef struct format_spec {
    const char *name;
    const char *content_type;
    unsigned views;
} format_spec;

/* Indexed by answer_format. */
extern const format_spec format_specs[FORMAT_COUNT + 1];

/* The format that `accept`, which may be NULL, likes best for the view; JSON if it likes none. */
answer_format format_accepted(view which, const char *accept);

typedef struct option_spec option_spec;

struct option_spec {
    const char *name;
    const char *placeholder; /* "N", "true|false" */
    const char *help;
    unsigned views;
    bool only_builds; /* only where the request brings its reference */

    /* Stores `value`, or says what is wrong with it. */
    bool (*parse)(const option_spec *spec, const char *value, query *parsed, problem *refusal);
    size_t field; /* its offset in a query, for the parsers that several options share */
};

extern const option_spec option_specs[];

/* query_parse keeps a bit for each option, so there are no more. */
enum { MOST_OPTIONS = 64 };

/* NULL if there is no such option. */
const option_spec *option_find(const char *name);
bool option_applies(const option_spec *spec, view which, bool builds);

#endif
