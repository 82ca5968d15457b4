/* The tuned scan for DNA; `step` in dense.c is its plain twin.
 *
 * A step needs a cell that is almost never in the cache, so independent scans take turns, and the
 * cells of their next turns are prefetched together. Whether a state is implicit, and whether it
 * has the base, are coin tosses, so a turn decides them by arithmetic and branches only on what is
 * rare. */
#include "core/dawg/dense.h"
#include "core/dawg/match.h"
#include "core/dawg/stitch.h"

typedef struct lane {
    const void *wanted; /* the cell of `state` for `base`; after a streak, the text ahead */
    uint64_t position, end;
    uint32_t state, base;
    uint32_t failed; /* 1 if `state` is the link of an implicit state that lacked `base` */
    uint32_t streak; /* letters just matched in implicit states */
    bool waiting;    /* see awaits_escape */
    scan_piece *piece;
} lane;

typedef struct lane_context {
    dense automaton;
    match_function *match;
    const uint8_t *targets;
    uint64_t *starts, *ends;
} lane_context;

static lane lane_at_start(scan_piece *piece)
{
    return (lane){.position = piece->begin, .end = piece->end, .piece = piece};
}

/* Brings a lane to its next base, past breaks and on to a new piece. False if there is none. */
static bool reach_base(const scan_job *job, piece_source *source, lane *scan)
{
    const uint8_t *targets = job->targets.data;
    for (;;) {
        for (; scan->position < scan->end; scan->position++) {
            scan->base = base_of_byte[targets[scan->position]];
            if (scan->base != NOT_A_BASE)
                return true;
            scan->state = scan->streak = 0;
        }
        if (scan->piece)
            scan->piece->last = (scan_state){{scan->state}};
        scan_piece *piece = piece_source_next(source);
        if (!piece)
            return false;
        *scan = lane_at_start(piece);
    }
}

/* dense_escape reads two more lines, so the lane first spends a turn on fetching them. */
static ALWAYS_INLINE bool awaits_escape(const dense *automaton, lane *scan, uint32_t cell)
{
    uint32_t suffix = dense_escape_suffix(automaton, scan->state, cell);
    __builtin_prefetch(&automaton->cells[BASE_COUNT * suffix]);
    __builtin_prefetch(&automaton->lengths[suffix]);
    return scan->waiting = !scan->waiting;
}

static ALWAYS_INLINE void take_step(const lane_context *context, lane *scan)
{
    const dense *automaton = &context->automaton;
    uint32_t cell = *(const uint32_t *)scan->wanted;
    uint32_t tag = cell & automaton->tag_mask, code = tag >> 1;
    uint32_t implicit = scan->state >= automaton->explicit_count;
    uint32_t follows_text = implicit & (tag == scan->base);
    uint32_t reports = (implicit ^ 1) & (scan->failed | tag);

    dense_outcome outcome = {cell >> automaton->tag_bits, code + automaton->length_bias};
    if (UNLIKELY(code < reports)) { /* code == ESCAPE && reports, in one branch */
        if (awaits_escape(automaton, scan, cell))
            return;
        outcome = dense_escape(automaton, scan->state, scan->base);
    }

    /* Where nothing is reported, zeros are written over the lane's own position. */
    uint64_t last = scan->position, reach = (outcome.length - 1) & -reports;
    uint64_t first = last - (reach < last ? reach : last);
    context->starts[first / 64] |= (uint64_t)reports << first % 64;
    context->ends[last / 64] |= (uint64_t)reports << last % 64;

    scan->failed = implicit ^ follows_text;
    scan->state = pick32(follows_text, scan->state + 1, outcome.next);
    scan->streak = (scan->streak + 1) & -follows_text;
    scan->position = last + 1 - scan->failed;
}

static ALWAYS_INLINE const uint8_t *text_ahead(const dense *automaton, const lane *scan)
{
    return automaton->text + (scan->state - automaton->explicit_count);
}

static ALWAYS_INLINE void take_turn(const lane_context *context, lane *scan)
{
    if (UNLIKELY(scan->streak == RUN_STREAK)) {
        size_t crossed = context->match(context->targets + scan->position, scan->wanted,
                                        scan->end - scan->position);
        scan->position += crossed;
        scan->state += (uint32_t)crossed;
        scan->streak = 0;
    } else {
        take_step(context, scan);
    }
    scan->base = base_of_byte[context->targets[scan->position]];
    /* The processor's own prefetcher cannot follow so many streams. */
    __builtin_prefetch(context->targets + scan->position + 64);
}

static ALWAYS_INLINE void aim(const dense *automaton, lane *scan)
{
    scan->wanted = dense_cell(automaton, scan->state, scan->base);
    if (UNLIKELY(scan->streak == RUN_STREAK)) {
        scan->wanted = text_ahead(automaton, scan);
        __builtin_prefetch(text_ahead(automaton, scan) + 63); /* a vector lies across two lines */
    }
}

/* Returns the first lane that is still idle. */
static lane *share_out(const scan_job *job, piece_source *source, const dense *automaton,
                       lane *lanes, lane *idle)
{
    for (lane *busy = lanes, *last = idle - 1; busy <= last; busy++) {
        scan_piece *half = piece_source_split(source, busy->piece, busy->position);
        if (!half)
            continue;
        busy->end = half->begin;
        *idle = lane_at_start(half);
        if (reach_base(job, source, idle))
            aim(automaton, idle++);
    }
    return idle;
}

static ALWAYS_INLINE void scan_in_lanes(const scan_job *job, piece_source *source)
{
    const lane_context context = {dense_open(job->index), best_match_function(), job->targets.data,
                                  job->found->starts, job->found->ends};
    lane lanes[SCAN_LANES] = {0}, *idle = lanes;
    while (idle < lanes + SCAN_LANES && reach_base(job, source, idle))
        aim(&context.automaton, idle++);

    for (unsigned round = 1; idle > lanes; round++) {
        if (UNLIKELY(round % ROUNDS_BETWEEN_SPLITS == 0 && idle - lanes <= FEW_LANES))
            idle = share_out(job, source, &context.automaton, lanes, idle);
        for (lane *scan = lanes; scan < idle; scan++) {
            take_turn(&context, scan);
            if (UNLIKELY(scan->base == NOT_A_BASE || scan->position == scan->end) &&
                !reach_base(job, source, scan))
                *scan = *--idle; /* the last lane fills the gap, and misses this round */
            else
                aim(&context.automaton, scan);
        }
        /* A prefetch that misses the TLB holds up what follows it, so the misses overlap only if
         * they stand close together. */
        for (const lane *scan = lanes; scan < idle; scan++)
            __builtin_prefetch(scan->wanted);
    }
}

#ifdef __x86_64__
/* BMI2 shifts by a variable in one instruction, and a turn has five such shifts. */
TARGET_AVX2 static void scan_with_bmi2(const scan_job *job, piece_source *source)
{
    scan_in_lanes(job, source);
}
#endif

void dense_scan_pieces(const scan_job *job, piece_source *source)
{
#ifdef __x86_64__
    if (cpu_best() >= CPU_AVX2) {
        scan_with_bmi2(job, source);
        return;
    }
#endif
    scan_in_lanes(job, source);
}
