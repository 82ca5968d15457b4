/* A scan against one reference, in one go or a stretch at a time. */
#ifndef CORE_REFERENCE_SCAN_H
#define CORE_REFERENCE_SCAN_H

#include "core/reference/reference.h"

/* Starts with all but the first two fields zero. */
typedef struct partial_scan {
    const tt_reference *reference;
    uint64_t piece_length; /* a multiple of 64, or 0 for the usual */
    uint64_t position;     /* every occurrence that ends before it is marked */
    scan_state state;      /* at `position` */
    tt_occurrences *found; /* owned, and not yet sealed */
} partial_scan;

/* Goes on to `end`, a multiple of 64 unless the targets end there. They are the same set at
 * each call, and may have grown. A failure leaves only true marks, so the call can be repeated. */
TT_MUST_CHECK tt_status scan_advance(partial_scan *so_far, const tt_sequences *targets,
                                     uint64_t end, const tt_control *control, tt_error *error);

/* Goes on to the targets' end. Whatever it returns, `so_far` is then as at its start. */
TT_MUST_CHECK tt_status scan_finish(partial_scan *so_far, const tt_sequences *targets,
                                    const tt_control *control, tt_occurrences **found,
                                    tt_error *error);

/* Frees the marks, and puts `so_far` back to its start. */
void scan_abandon(partial_scan *so_far);

/* tt_scan under `control`, in pieces of `piece_length`. */
TT_MUST_CHECK tt_status reference_scan(const tt_reference *reference, const tt_sequences *targets,
                                       uint64_t piece_length, const tt_control *control,
                                       tt_occurrences **found, tt_error *error);

#endif
