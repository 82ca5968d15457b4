/* Placing one target in the reference:
 *
 *     occurrences -> seeds -> candidates -> a tiling of the target -> alignments
 *                    seeds.c  candidates.c  tiling.c, rescue.c        placing.c
 *
 * All of it is done on whichever strand of the target sorts first, so that a flipped contig gets
 * the mirror image of the same answer. Until the last step, a candidate's `target_span` is on that
 * strand, and its `span` is on the reference's mirror if it is `reverse`. The last step mirrors
 * those, so that every alignment runs forwards along the reference, with a negative `target_span`
 * if it is the target's reverse complement that does. They stay in the order of the strand that
 * sorts first. */
#ifndef CORE_ALIGN_PLACING_H
#define CORE_ALIGN_PLACING_H

#include "core/align/extend.h"

/* A super-maximal exact match that is too long to be chance. */
typedef struct seed {
    stretch span;
    size_t holder;    /* the best candidate that covers it, plus one; or 0 */
    size_t explainer; /* likewise, among those that match all along it */
} seed;

/* A candidate that has been given a stretch of the target. */
typedef struct tile {
    alignment whole;
    stretch core;
} tile;

/* A stretch of a target whose copies in the reference are too many to choose among. */
typedef struct repeat_match {
    size_t target;
    stretch span;
} repeat_match;

/* What placing some targets gave. */
typedef struct placements {
    list alignments, edits;
    list repeats; /* repeat_match */
} placements;

/* One thread's room to work. Starts with all but the first three fields zero. */
typedef struct placer {
    const tt_reference *reference;
    const tt_occurrences *found;
    bool scores_rivals; /* which only PAF shows */
    placements result;

    /* The target in hand. */
    size_t target;
    const char *text;
    strand view; /* the strand that sorts first */
    int64_t shortest_seed;

    list packed, visited; /* the target's words; and a bit for each of its letters, as given */
    list seeds, order, candidates, tiles, spelled;
    gotoh table;
} placer;

/* Appends to `result`. Linear in the target's length. All return false for lack of memory. */
TT_MUST_CHECK bool place_target(placer *self, size_t target);

void placer_free(placer *self);
void placements_free(placements *self);

/* The steps. */
TT_MUST_CHECK bool find_seeds(placer *self);
TT_MUST_CHECK bool grow_candidates(placer *self);
TT_MUST_CHECK bool tile_target(placer *self);
TT_MUST_CHECK bool rescue_tile(placer *self, tile *doubtful, const alignment *neighbour);

/* Grows a candidate from `span`, which lies at `start` of the record or of its mirror. It goes at
 * most `trespass` letters each way among those that have been visited. */
TT_MUST_CHECK bool extend_seed(placer *self, stretch span, size_t record, bool reverse,
                               int64_t start, int64_t trespass, alignment *grown);

/* A stretch of `view`, as positions of the target as it was given. */
static inline stretch as_given(const placer *self, stretch span)
{
    return self->view.mirrored ? stretch_mirrored(span) : span;
}

static inline edit *placer_edits(const placer *self)
{
    return LIST_ITEMS(&self->result.edits, edit);
}

/* Sets the bits of `span` in `visited`. */
void mark_visited(placer *self, stretch span);

#endif
