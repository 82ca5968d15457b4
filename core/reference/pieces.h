/* The pieces into which a stretch of the targets is cut, and from which threads take their work. */
#ifndef CORE_REFERENCE_PIECES_H
#define CORE_REFERENCE_PIECES_H

#include <stdatomic.h>

#include "core/reference/engine.h"

enum { PIECES_BETWEEN_REPORTS = 32 };

typedef struct piece_queue {
    scan_piece *pieces; /* `count` in order, then `spare_count` for splitting them */
    size_t count, spare_count;
    atomic_size_t taken, spares_taken;
    const tt_control *control;
    bool cancelled;
} piece_queue;

struct piece_source {
    piece_queue *queue;
    bool reports; /* the caller's thread does */
    size_t taken;
};

/* Cuts a stretch that begins at a multiple of 64 for `threads` threads, into pieces of `length`, or
 * of the usual length if that is 0. The caller frees queue->pieces. False for lack of memory. */
TT_MUST_CHECK bool pieces_cut(piece_queue *queue, tt_span stretch, uint64_t length,
                              unsigned threads);

#endif
