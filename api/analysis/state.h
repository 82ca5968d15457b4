/* What making an analysis leaves for asking it. */
#ifndef API_ANALYSIS_STATE_H
#define API_ANALYSIS_STATE_H

#include "api/analysis/contents.h"
#include "api/analysis/totals.h"

struct analysis_contents {
    /* Its `pairs` stays unstated only if no file was paired, so that each view's default holds. */
    parsed_query reading;
    held_targets held; /* a view of the fields below, and the references; see contents_held */
    named_reference own;
    bool is_comparison, is_grouped;

    tt_sequences *reference_sequences;
    tt_reference *own_reference;
    tt_sequences *targets; /* with `totals`, only the last batch, or NULL */
    /* Where `records` is unstated, the views of variants have it auto, and the others together. */
    sample_grouping *grouping, *together;
    tt_sequences *twin; /* of the targets, with the samples of `together`; NULL while they agree */
    tt_occurrences *found;
    tt_calls *calls;     /* NULL if the references rule them out, or they did not fit */
    kept_totals *totals; /* NULL while the targets are whole */
    json_t *description; /* once computed */

    /* While it is made. */
    view_evaluation machine;
    tt_control control;
    body *input;
    uint64_t most_bytes, most_read, claimed_by_reader, claimed_for_calls;
};

/* What a query with this option is answered from. */
held_targets contents_held(const analysis_contents *contents, record_rule records);

/* The samples as far as they are known: those of `together`, until `grouping` has had them all. */
const sample_grouping *contents_samples(const analysis_contents *contents);

/* Whether the references allow the view. */
bool view_suits(const analysis_contents *contents, const view_spec *view);

/* Sets `views` and `whole` in a description. False for lack of memory. */
TT_MUST_CHECK bool describe_views(const analysis_contents *contents, json_t *description);

#endif
