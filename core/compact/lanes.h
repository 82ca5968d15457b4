/* The lanes of one thread. Each scans a piece, and waits for memory while the others work. */
#ifndef CORE_COMPACT_LANES_H
#define CORE_COMPACT_LANES_H

#include "core/compact/match.h"

/* A bit for each lane. */
typedef uint64_t lane_set;

_Static_assert(SCAN_LANES == 64, "each bit of a lane_set is a lane");

typedef struct lane {
    match current;
    uint64_t position; /* of the next letter */
    uint64_t pause;    /* the end of the replay, or else of the piece */
    uint64_t leap_end; /* no new leap starts before it */
    scan_piece *piece;
    lane_set itself;

    /* The rest describes the latest leap. */
    uint64_t leap_start, text_position;
    match before_leap;
    uint64_t replay; /* its length, or 0 once it is over */
} __attribute__((aligned(64))) lane;

typedef struct lane_team {
    compact_index index;
    const uint8_t *target;
    tt_occurrences *found;
    piece_source *source;
    lane *lanes;
    /* Between rounds, a lane with work left is in one of these, by what it needs next. */
    lane_set extending, shortening, crossing, locating, leaping;
} lane_team;

static ALWAYS_INLINE lane_set busy_lanes(const lane_team *team)
{
    return team->extending | team->shortening | team->crossing | team->locating | team->leaping;
}

/* Removes a lane from a set that is not empty. */
static ALWAYS_INLINE lane *take_lane(const lane_team *team, lane_set *set)
{
    lane *first = &team->lanes[first_bit(*set)];
    *set &= *set - 1;
    return first;
}

static ALWAYS_INLINE lane_set take_all(lane_set *set)
{
    lane_set all = *set;
    *set = 0;
    return all;
}

static ALWAYS_INLINE void resume(lane_team *team, lane *self, match current, uint64_t position)
{
    self->current = current;
    self->position = position;
    team->extending |= self->itself;
}

#endif
