/* The compact engine's scan_pieces and stitch. */
#ifndef CORE_COMPACT_SCAN_H
#define CORE_COMPACT_SCAN_H

#include "core/compact/match.h"

void compact_scan_pieces(const scan_job *job, piece_source *source);
void compact_stitch(const scan_job *job, scan_state entry, scan_piece *piece);

static inline scan_state state_of_match(match current)
{
    return (scan_state){{current.low, current.high, current.length}};
}

#endif
