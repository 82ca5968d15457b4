/* A view and its options, as given in a URL or as flags. */
#ifndef API_QUERY_QUERY_H
#define API_QUERY_QUERY_H

#include <stddef.h>

#include "api/base/problem.h"
#include "api/query/formats.h"

typedef enum sort_key { SORT_NONE, SORT_WORD, SORT_POSITION, SORT_LENGTH, SORT_COUNT } sort_key;

/* Whether mates and lanes are joined. Where nobody has said, they are not, but with a warning. */
typedef enum pairing { PAIRS_UNSTATED, PAIRS_OFF, PAIRS_ON } pairing;

/* Whether each record of a file is a sample. Only the input of an analysis leaves it unstated. */
typedef enum record_rule {
    RECORDS_UNSTATED,
    RECORDS_AUTO,
    RECORDS_TOGETHER,
    RECORDS_APART
} record_rule;

/* `all` as a threshold, and what an upper bound is when none is given. */
#define QUERY_ALL UINT64_MAX

enum { OWN_OPTION_BYTES = 2048 };

typedef struct parsed_query {
    const struct view_spec *view;
    const format_spec *media;
    answer_format format; /* its kind */
    bool spell, letters;
    bool can_omit_letters; /* the view has the option `spell` */

    tt_alphabet alphabet;
    tt_strands strands;
    tt_engine engine;
    tt_topology topology;
    uint64_t max_word; /* 0 for none; in findings, the least of the references' */
    bool lines;
    pairing pairs;
    record_rule records;

    uint64_t min_length, max_length, min_count, min_records, min_samples, min_sample_count;
    bool canonical;
    char contains[1024];

    uint64_t record; /* from 1; 0 for all of them */
    uint64_t start, end;

    sort_key sort;
    bool descending;
    uint64_t offset, limit;

    /* Holds a struct of the view's, for the options that no other view has. See OWN_FIELD. */
    _Alignas(max_align_t) char own[OWN_OPTION_BYTES];
} parsed_query;

/* Whether some words may be left out for how often they are seen. */
bool query_counts_words(const parsed_query *query);

/* Whether some words may be left out for what they are, or for how often they are seen. */
bool query_filters(const parsed_query *query);

/* Whether a filter, the window or the order makes sense only once all the targets are known. */
bool query_needs_all_targets(const parsed_query *query);

/* What is wrong with a set of the shared options that are each valid, or NULL. */
const char *query_conflict(const parsed_query *query);

#endif
