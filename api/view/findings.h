/* All that an answer is written from. It owns what it points to, and is constant once written
 * from. */
#ifndef API_VIEW_FINDINGS_H
#define API_VIEW_FINDINGS_H

#include "api/evaluate.h"

/* Items [first, end) of a list. */
typedef struct page {
    uint64_t first, end;
} page;

typedef struct cited_reference {
    char *name;
    char digest[TT_DIGEST_SIZE];
} cited_reference;

typedef struct located_region {
    size_t record;
    tt_region region;
} located_region;

/* An item of a list, and what it is being sorted by. */
typedef struct ranked_item {
    uint64_t key;
    size_t item;
} ranked_item;

typedef struct coverage {
    uint64_t regions, covered;
} coverage;

typedef struct length_count {
    uint64_t length, count;
} length_count;

typedef struct summary {
    uint64_t words, length;
    coverage whole;
    coverage *targets; /* of those that are listed */
    length_count *lengths;
    size_t length_count;
    uint64_t window;
} summary;

typedef struct findings {
    query asked;
    cited_reference *references;
    size_t reference_count;
    tt_alphabet alphabet;
    tt_strands strands;
    tt_warning *warnings;
    size_t warning_count;

    tt_sequences *targets;
    tt_occurrences *found; /* those that the filters and the window keep */
    page records;          /* those that the answer is about */
    bool names_samples;
    bool continues; /* an earlier batch has begun the answer */

    uint64_t count; /* as the view reports it */
    page listed;
    bool truncated;

    /* As the view needs. */
    tt_words *words;
    ranked_item *order; /* NULL for the natural one */
    located_region *regions;
    tt_trie *trie;
    tt_dawg *dawg;
    summary summary;
} findings;

/* Takes over `targets`, which may be NULL, on failure too. NULL for lack of memory. */
findings *findings_new(const query *asked, const named_reference *references, size_t count,
                       tt_sequences *targets);
void findings_free(findings *seen);

/* The part of a record that the query is about. */
tt_span findings_window(const findings *seen, size_t record);

/* Sets `listed` and `truncated` for `items` more after those of earlier batches. */
void findings_page(findings *seen, batch_series *series, uint64_t items);

/* The part of `whole` that falls among `count` items after the first `before`, counted from there.
 */
page page_within(page whole, uint64_t before, uint64_t count);

/* Claims and allocates `count` items, or resizes `items` to that. NULL on refusal, which leaves
 * `items` as it was. */
void *claim_array(const evaluation *how, void *items, size_t count, size_t item_size,
                  problem *refusal);

#endif
