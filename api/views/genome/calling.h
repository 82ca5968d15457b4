/* What `variants`, `missing` and `distances` share: each piles its batches up in one tt_calls, and
 * describes its samples in the same way. */
#ifndef API_VIEWS_GENOME_CALLING_H
#define API_VIEWS_GENOME_CALLING_H

#include "api/views/genome/places.h"

/* The own options of all three. */
typedef struct call_query {
    place_query place;
    tt_sample_kind kind;
    uint64_t min_depth;
    double min_fraction;
    uint64_t min_span;
    uint64_t sample; /* from 1, or 0 for all */
    bool core, uncalled;
} call_query;

extern const option_spec call_options[], sample_options[];

/* The first member of the view's state. */
typedef struct called_samples {
    reference_places places;
    const tt_calls *calls;
    tt_calls *own_calls; /* NULL where `calls` were known already */
    uint64_t claimed;    /* for `own_calls` */

    /* From calling_finish on. */
    size_t count;
    label_list names;
    page listed; /* those whose changes or losses are asked for */
} called_samples;

/* For `needs_only_calls`. */
bool calls_by_default(const parsed_query *query);

TT_MUST_CHECK bool calling_begin(const view_work *work, label_style chrom_style);
view_step calling_take;
/* Calls every sample, and warns of those whose calls say little. */
TT_MUST_CHECK bool calling_finish(const view_work *work, label_style sample_style);
void calling_clear(called_samples *samples);

/* Frees the pile-ups of those that get no more records. */
TT_MUST_CHECK tt_status close_complete_samples(tt_calls *calls, const sample_grouping *grouping,
                                               tt_error *error);

/* call_warnings.c, once every sample is called. */
view_step warn_of_calls;

/* A bare upload has no name. */
static inline const char *name_to_show(const tt_sample_calls *sample)
{
    return *sample->name ? sample->name : "sample";
}

static inline double share_of(uint64_t part, uint64_t whole)
{
    return whole > 0 ? (double)part / (double)whole : 0;
}

/* A sample's JSON, but for its closing brace. */
item_writer write_sample_fields;

/* A tab, and a sample's name. */
item_writer write_column_name;

#endif
