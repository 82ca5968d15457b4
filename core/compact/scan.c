/* The tuned scan. Whether a letter extends a match is as good as random, so no branch asks: the
 * lanes are dealt into sets by what they need, and each set has a straight loop of its own. */
#include "core/compact/scan.h"

#include "core/compact/leap.h"
#include "core/result/occurrences.h"

/* With no piece, the lane is left idle. */
static ALWAYS_INLINE void take_piece(lane_team *team, lane *self, scan_piece *piece)
{
    if (!piece)
        return;
    *self = (lane){.pause = piece->end, .piece = piece, .itself = self->itself};
    resume(team, self, empty_match(&team->index), piece->begin);
}

/* At the end of a replay or of the piece, or at a break. */
static ALWAYS_INLINE void pause_lane(lane_team *team, lane *self)
{
    uint64_t position = self->position;
    if (self->replay) {
        end_replay(team, self);
    } else if (position == self->piece->end) {
        self->piece->last = state_of_match(self->current);
        take_piece(team, self, piece_source_next(team->source));
    } else {
        while (position < self->piece->end && base_of_byte[team->target[position]] == NOT_A_BASE)
            position++;
        resume(team, self, empty_match(&team->index), position);
    }
}

static ALWAYS_INLINE unsigned next_base(const lane_team *team, const lane *self)
{
    return base_of_byte[team->target[self->position]];
}

/* Moves the lane over its letter if that extends its match, and then returns it. */
static ALWAYS_INLINE lane_set try_letter(cpu_level level, const lane_team *team, lane *self)
{
    match from = self->current, next = extended(level, &team->index, from, next_base(team, self));
    bool present = next.low < next.high;
    self->current = (match){pick(present, next.low, from.low), pick(present, next.high, from.high),
                            from.length + present};
    self->position += present;
    return only_if(present, self->itself);
}

static ALWAYS_INLINE void extend_lanes(cpu_level level, lane_team *team)
{
    lane_set moved = 0, pausing = 0, locating = 0;
    for (lane_set left = team->extending; left;) {
        lane *self = take_lane(team, &left);
        __builtin_prefetch(team->target + self->position + 64);
        if (UNLIKELY(self->position == self->pause || next_base(team, self) == NOT_A_BASE))
            pausing |= self->itself;
        else if (UNLIKELY(may_leap(self)))
            locating |= self->itself;
        else
            moved |= try_letter(level, team, self);
    }
    team->shortening |= team->extending & ~(moved | pausing | locating);
    team->extending = moved;
    team->locating = locating;
    while (pausing)
        pause_lane(team, take_lane(team, &pausing));
}

/* The boundaries that a shortened match could have in the lines of `low` and `high`. */
typedef struct outlook {
    uint64_t before; /* from `low`, at bit 63, down */
    uint64_t after;  /* from `high`, at bit 0, up */
} outlook;

static ALWAYS_INLINE outlook look_around(cpu_level level, const compact_index *index, row_place low,
                                         row_place high, uint64_t depth)
{
    return (outlook){rows_plainly_above(level, line_at(index, low), depth) << (~low % 64),
                     rows_plainly_above(level, line_at(index, high), depth) >> high % 64};
}

static ALWAYS_INLINE uint64_t plain_depth_around(const compact_index *index, match from)
{
    return greater(*row_at(index, from.low), *row_at(index, from.high)) >> DEPTH_SHIFT;
}

static ALWAYS_INLINE bool settles(outlook seen, uint64_t depth, match from)
{
    return (seen.before != 0) & (seen.after != 0) & (depth < lesser(DEPTH_LISTED, from.length));
}

/* The usual case of `shortened`: a plain depth, and both boundaries in the lines at hand. Returns
 * the lanes for which that does. */
static ALWAYS_INLINE lane_set shorten_within_lines(cpu_level level, const lane_team *team,
                                                   lane_set left)
{
    lane_set done = 0;
    while (left) {
        lane *self = take_lane(team, &left);
        match from = self->current;
        uint64_t depth = plain_depth_around(&team->index, from);
        outlook seen = look_around(level, &team->index, from.low, from.high, depth);
        bool usual = settles(seen, depth, from);
        self->current =
            (match){from.low - only_if(usual, 63 - last_bit(seen.before | 1)),
                    from.high + only_if(usual, first_bit(seen.after | UINT64_C(1) << 63)),
                    pick(usual, depth, from.length)};
        done |= only_if(usual, self->itself);
    }
    return done;
}

/* Any other case; nearly always, a boundary lies in the next line. Returns the lanes that were
 * shortened: the rest stood at the empty match, so that their letter alone is an occurrence. */
static ALWAYS_INLINE lane_set shorten_across_lines(cpu_level level, lane_team *team, lane_set left)
{
    const compact_index *index = &team->index;
    lane_set done = left;
    while (left) {
        lane *self = take_lane(team, &left);
        match from = self->current;
        uint64_t depth = plain_depth_around(index, from);
        outlook seen = look_around(level, index, from.low, from.high, depth);
        row_place low = from.low - only_if(!seen.before & (from.low >= 64), from.low % 64 + 1);
        row_place high = lesser(from.high + only_if(!seen.after, 64 - from.high % 64), index->end);
        seen = look_around(level, index, low, high, depth);
        if (settles(seen, depth, from)) {
            self->current =
                (match){low - (63 - last_bit(seen.before)), high + first_bit(seen.after), depth};
        } else if (from.length > 0) {
            self->current = shortened(level, index, from);
        } else {
            occurrences_mark(team->found, self->position, self->position);
            resume(team, self, from, self->position + 1);
            done &= ~self->itself;
        }
    }
    return done;
}

/* Where the letter extends a shortened match, those and the letter before are an occurrence. */
static ALWAYS_INLINE void retry_lanes(cpu_level level, lane_team *team, lane_set shorter)
{
    lane_set moved = 0;
    for (lane_set left = shorter; left;)
        moved |= try_letter(level, team, take_lane(team, &left));
    team->extending |= moved;
    team->shortening = shorter & ~moved;
    while (moved) {
        const lane *self = take_lane(team, &moved);
        occurrences_mark(team->found, self->position - self->current.length - 1,
                         self->position - 1);
    }
}

/* In loops that do nothing else: spread among other work, prefetches that miss the TLB hardly
 * overlap, and a large index is scanned at half the speed. */
static ALWAYS_INLINE void prefetch_next_round(const lane_team *team)
{
    const compact_index *index = &team->index;
    for (lane_set left = team->extending; left;) {
        const lane *self = take_lane(team, &left);
        __builtin_prefetch(row_at(index, self->current.low));
        __builtin_prefetch(row_at(index, self->current.high));
    }
    for (lane_set left = team->crossing; left;) {
        const lane *self = take_lane(team, &left);
        __builtin_prefetch(row_at(index, greater(self->current.low, LINE_ROWS) - LINE_ROWS));
        __builtin_prefetch(row_at(index, self->current.high + sizeof(row_line)));
    }
    for (lane_set left = team->locating; left;)
        __builtin_prefetch(index->samples +
                           take_lane(team, &left)->current.low / 64 * SAMPLE_BYTES);
}

static ALWAYS_INLINE void run_round(cpu_level level, lane_team *team)
{
    lane_set leaping = take_all(&team->leaping), locating = take_all(&team->locating);
    extend_lanes(level, team);
    while (leaping)
        leap(level, team, take_lane(team, &leaping));
    while (locating)
        locate(team, take_lane(team, &locating));
    lane_set shorter = shorten_across_lines(level, team, team->crossing);
    shorter |= shorten_within_lines(level, team, team->shortening);
    team->crossing = team->shortening & ~shorter;
    retry_lanes(level, team, shorter);
    prefetch_next_round(team);
}

/* A lane in a leap or a replay has counted on its piece's end, and keeps it. */
static ALWAYS_INLINE void share_out(lane_team *team)
{
    lane_set idle = ~busy_lanes(team);
    for (lane_set left = team->extending | team->shortening | team->crossing; left;) {
        lane *busy = take_lane(team, &left);
        if (busy->replay)
            continue;
        take_piece(team, take_lane(team, &idle),
                   piece_source_split(team->source, busy->piece, busy->position));
        busy->pause = busy->piece->end;
    }
}

static ALWAYS_INLINE void scan_pieces(cpu_level level, const scan_job *job, piece_source *source)
{
    lane lanes[SCAN_LANES];
    lane_team team = {.index = compact_open(job->index),
                      .target = job->targets.data,
                      .found = job->found,
                      .source = source,
                      .lanes = lanes};
    for (unsigned i = 0; i < SCAN_LANES; i++) {
        lanes[i].itself = UINT64_C(1) << i;
        take_piece(&team, &lanes[i], piece_source_next(source));
    }
    for (unsigned round = 1; busy_lanes(&team); round++) {
        if (UNLIKELY(round % ROUNDS_BETWEEN_SPLITS == 0 &&
                     count_bits(busy_lanes(&team)) <= FEW_LANES))
            share_out(&team);
        run_round(level, &team);
    }
}

#ifdef __x86_64__
TARGET_AVX512 FLATTEN static void scan_pieces_avx512(const scan_job *job, piece_source *source)
{
    scan_pieces(CPU_AVX512, job, source);
}

TARGET_AVX2 FLATTEN static void scan_pieces_avx2(const scan_job *job, piece_source *source)
{
    scan_pieces(CPU_AVX2, job, source);
}
#endif

void compact_scan_pieces(const scan_job *job, piece_source *source)
{
    switch (cpu_best()) {
#ifdef __x86_64__
    case CPU_AVX512:
        scan_pieces_avx512(job, source);
        break;
    case CPU_AVX2:
        scan_pieces_avx2(job, source);
        break;
#endif
    default:
        scan_pieces(CPU_PORTABLE, job, source);
    }
}
