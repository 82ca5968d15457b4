/* An alignment as its list of differences. All that lies between them matches. */
#ifndef CORE_ALIGN_EDITS_H
#define CORE_ALIGN_EDITS_H

#include "core/align/strand.h"
#include "core/base/list.h"

/* A gap of this many letters ends an alignment, and is a large change. */
enum { LARGE_GAP = TT_LARGE_CHANGE };

/* Up to this length, a stretch that lies elsewhere may be a copy that came from anywhere. */
enum { LONGEST_MOBILE_ELEMENT = 2500 };

/* A match scores 1. These are what an edit takes from the score of the target's letters. */
enum { MISMATCH_PENALTY = 5, GAP_OPENING = 6, GAP_EXTENSION = 2 };

typedef enum edit_kind {
    EDIT_SUBSTITUTION, /* of one letter */
    EDIT_INSERTION,
    EDIT_DELETION,
    EDIT_UNKNOWN, /* columns that have a break on either side */
} edit_kind;

typedef struct edit {
    int64_t target, reference; /* where it starts */
    uint32_t length;
    edit_kind kind;
} edit;

typedef struct alignment {
    size_t target, record;
    stretch target_span, span; /* in a circle, `span` may pass the record's length */
    stretch sure;              /* the part of `target_span` that no neighbour could also claim */
    size_t first_edit, edit_count;
    int64_t score;
    int64_t rival_score; /* of the best other place that was met for its letters, or 0 */
    bool reverse;        /* see placing.h for the strand that it is measured from */
    bool anchored;       /* it holds a match that the reference has once */
    bool rivalled;       /* another place is about as good */
} alignment;

static inline int64_t edit_target_end(const edit *change)
{
    return change->target + (change->kind == EDIT_DELETION ? 0 : change->length);
}

static inline int64_t edit_reference_end(const edit *change)
{
    return change->reference + (change->kind == EDIT_INSERTION ? 0 : change->length);
}

/* A long gap is one event, and costs little more than a short one. */
static inline int64_t edit_penalty(const edit *change)
{
    int64_t length = change->length;
    if (change->kind == EDIT_SUBSTITUTION || change->kind == EDIT_UNKNOWN)
        return change->kind == EDIT_UNKNOWN ? length : MISMATCH_PENALTY;
    return least(GAP_OPENING + GAP_EXTENSION * length, 16 + length / 4) +
           (change->kind == EDIT_INSERTION ? length : 0);
}

static inline bool alignment_is_unique(const alignment *self)
{
    return self->anchored && !self->rivalled;
}

/* Turns a run of edits into those of the mirrors of both sequences. */
void edits_mirror(edit *edits, size_t count);

/* The first of them that ends after `position` of the target, or `count`. */
size_t edits_after(const edit *edits, size_t count, int64_t position);

/* In these, `edits` is the whole list that `first_edit` counts in. */

void alignment_rescore(alignment *self, const edit *edits);

/* Keeps what lies within `kept` of the target, less any edit at a new end. It may become empty. */
void alignment_clip(alignment *self, const edit *edits, stretch kept);

/* Moves each gap as far left as it goes at no cost. `text` is the target, as base_in reads it. */
void alignment_left_align(alignment *self, edit *edits, const char *text, const strand *reference);

#endif
