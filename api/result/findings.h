/* All that an answer is written from. It is constant once written from. */
#ifndef API_RESULT_FINDINGS_H
#define API_RESULT_FINDINGS_H

#include "api/query/query.h"
#include "api/references/reference_name.h"

/* Items [first, end) of a list. */
typedef struct page {
    uint64_t first, end;
} page;

typedef struct cited_reference {
    char *name;
    char digest[TT_DIGEST_SIZE];
    size_t circles; /* which the digest does not cover */
    tt_engine engine;
    uint64_t records, length;
    const tt_reference *reference; /* NULL unless the view `reads_references` */
} cited_reference;

typedef struct view_findings {
    parsed_query query;
    cited_reference *references;
    size_t reference_count;
    tt_alphabet alphabet;
    tt_strands strands;
    tt_warning *warnings;
    size_t warning_count;

    /* The batch at hand, which in the end is the last one. It knows the samples of all. */
    const tt_sequences *targets;
    tt_occurrences *found; /* those that the filters and the window keep */
    page records;          /* those that the answer is about */
    /* Takes the place of `found`, if they are at hand and the view `needs_only_calls`. */
    const tt_calls *known_calls;
    bool names_samples;
    bool seems_swapped; /* from the last batch on: the one reference is reads of a sample */
    bool continues;     /* an earlier batch has begun the answer */
    bool in_batches;    /* this batch is not the only one */
    /* The first this many samples have no record after this batch. It never falls, and with the
     * last batch it is all of them; before that it may stay 0, as where a form names its samples.
     */
    size_t complete_samples;
    bool shows_no_ids; /* of targets, since it is a view of their samples' calls */

    /* The view's to set. */
    void *state;    /* its accumulator */
    uint64_t count; /* as it reports it */
    page listed;
    bool truncated;
    size_t longest_names; /* the most bytes of users' text in one step of its writer, beyond the
                             names of a reference, a target and a sample */

    /* Freed with the findings, as `found` and `state` are. Each may be NULL. */
    tt_sequences *own_targets;
    tt_reference *own_reference;
    void (*clear_state)(void *state);
} view_findings;

/* With a `state` of this many zero bytes. NULL for lack of memory. */
view_findings *findings_new(const parsed_query *query, const named_reference *references,
                            size_t count, size_t state_size);
void findings_free(view_findings *findings);

/* Frees the batch at hand and its occurrences. */
void findings_drop_batch(view_findings *findings);

/* Adds a warning, unless there is one of its kind. False for lack of memory. */
__attribute__((format(printf, 3, 4))) bool findings_warn(view_findings *findings, const char *code,
                                                         const char *format, ...);

/* The part of a record that the query is about. */
tt_span findings_window(const view_findings *findings, size_t record);

/* The part of `whole` that falls among `count` items after the first `before`, counted from there.
 */
page page_within(page whole, uint64_t before, uint64_t count);

#endif
