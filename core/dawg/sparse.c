/* The scan of the DAWG engine for protein and text, a letter at a time and in lanes. */
#include "core/dawg/sparse.h"

#include "core/base/cpu.h"
#include "core/dawg/automaton.h"
#include "core/dawg/match.h"
#include "core/dawg/stitch.h"

typedef struct sparse {
    const uint32_t *records, *links;
    const uint8_t *text;
    size_t width; /* of a letter in the text */
} sparse;

static sparse sparse_open(const engine_index *index)
{
    return (sparse){index->blocks[SPARSE_RECORDS].data, index->blocks[SPARSE_LINKS].data,
                    index->blocks[SPARSE_TEXT].data, index->numbers[SPARSE_LETTER_WIDTH]};
}

/* TT_NO_STATE if it is undefined. Takes the logarithm of the state's degree. */
static uint32_t transition(const sparse *automaton, uint32_t state, uint32_t letter)
{
    if (state >= IMPLICIT) {
        const void *next = automaton->text + (state - IMPLICIT) * automaton->width;
        uint32_t only = automaton->width == 1 ? *(const uint8_t *)next : *(const uint32_t *)next;
        return only == letter ? state + 1 : TT_NO_STATE;
    }
    const uint32_t *record = automaton->records + state, *nearest = record + RECORD_LETTERS;
    uint32_t degree = record[RECORD_DEGREE] - RECORD_MARK;
    for (uint32_t left = degree; left > 1; left -= left / 2)
        nearest += nearest[left / 2] <= letter ? left / 2 : 0;
    return degree > 0 && *nearest == letter ? nearest[degree] : TT_NO_STATE;
}

/* A scan in the middle of a letter. */
typedef struct attempt {
    uint32_t state;
    bool failed;     /* a longer state lacked the letter */
    uint64_t length; /* once the letter is consumed: of the occurrence that ends with it, or 0 */
} attempt;

/* Reads one state. True if it consumed the letter, and false if it followed a link. */
static bool visit(const sparse *automaton, attempt *scan, uint32_t letter)
{
    uint32_t state = scan->state, next = transition(automaton, state, letter);
    if (next != TT_NO_STATE) {
        uint64_t length = scan->failed ? automaton->records[state + RECORD_LENGTH] + 2 : 0;
        *scan = (attempt){next, false, length};
        return true;
    }
    if (state == 0) {
        *scan = (attempt){0, false, 1};
        return true;
    }
    scan->state = state >= IMPLICIT ? automaton->links[state - IMPLICIT]
                                    : automaton->records[state + RECORD_LINK];
    scan->failed = true;
    return false;
}

static uint64_t step(const engine_index *index, scan_state *where, uint32_t letter,
                     uint64_t *link_steps)
{
    const sparse automaton = sparse_open(index);
    attempt scan = {.state = letter == BREAK ? 0 : (uint32_t)where->words[0]};
    while (letter != BREAK && !visit(&automaton, &scan, letter))
        ++*link_steps;
    where->words[0] = scan.state;
    return scan.length;
}

static uint64_t run(const scan_job *job, scan_state *state, uint64_t position, uint64_t end)
{
    if (state->words[0] < IMPLICIT)
        return 0;
    const sparse automaton = sparse_open(job->index);
    size_t width = automaton.width;
    size_t bytes = best_match_function()((const uint8_t *)job->targets.data + position * width,
                                         automaton.text + (state->words[0] - IMPLICIT) * width,
                                         (end - position) * width);
    size_t crossed = width == 1 ? bytes : bytes / sizeof(uint32_t);
    state->words[0] += crossed;
    return crossed;
}

static void stitch(const scan_job *job, scan_state entry, scan_piece *piece)
{
    dawg_stitch(&sparse_dawg_engine, run, job, entry, piece);
}

typedef struct lane {
    attempt scan;
    uint64_t position;
    scan_piece *piece;
} lane;

static bool start_lane(piece_source *source, lane *idle)
{
    scan_piece *piece = piece_source_next(source);
    *idle = (lane){.position = piece ? piece->begin : 0, .piece = piece};
    return piece != NULL;
}

/* Reads one state, and from an implicit one goes on along the text. */
static void take_turn(const scan_job *job, const sparse *automaton, lane *turn)
{
    attempt *scan = &turn->scan;
    uint32_t letter = letter_at(&job->targets, turn->position);
    bool was_implicit = scan->state >= IMPLICIT;
    if (letter == BREAK) {
        scan->state = 0;
        turn->position++;
    } else if (visit(automaton, scan, letter)) {
        if (scan->length > 0)
            mark_ending_at(job->found, turn->position, scan->length);
        turn->position++;
        if (was_implicit) {
            scan_state along = {{scan->state}};
            turn->position += run(job, &along, turn->position, turn->piece->end);
            scan->state = (uint32_t)along.words[0];
        }
    }
}

static ALWAYS_INLINE void prefetch_state(const sparse *automaton, uint32_t state)
{
    if (state >= IMPLICIT) {
        __builtin_prefetch(automaton->text + (state - IMPLICIT) * automaton->width);
        __builtin_prefetch(automaton->links + (state - IMPLICIT));
    } else {
        __builtin_prefetch(automaton->records + state);
        __builtin_prefetch(automaton->records + state + 15);
    }
}

static void scan_pieces(const scan_job *job, piece_source *source)
{
    const sparse automaton = sparse_open(job->index);
    lane lanes[SCAN_LANES], *idle = lanes;
    while (idle < lanes + SCAN_LANES && start_lane(source, idle))
        idle++;
    while (idle > lanes) {
        for (lane *turn = lanes; turn < idle; turn++) {
            take_turn(job, &automaton, turn);
            if (turn->position < turn->piece->end)
                continue;
            turn->piece->last = (scan_state){{turn->scan.state}};
            if (!start_lane(source, turn))
                *turn = *--idle;
        }
        for (const lane *turn = lanes; turn < idle; turn++)
            prefetch_state(&automaton, turn->scan.state);
    }
}

/* Usual figures; the build also holds the paper's automaton. */
static engine_cost estimate(const letters *text, uint64_t positions, unsigned threads)
{
    (void)text, (void)threads;
    return (engine_cost){30 * positions + 1024, tt_dawg_estimate(positions)};
}

const engine sparse_dawg_engine = {
    .kind = TT_ENGINE_DAWG,
    .max_positions = AUTOMATON_MAX_POSITIONS,
    .estimate = estimate,
    .build = sparse_build,
    .is_sound = sparse_is_sound,
    .scan_pieces = scan_pieces,
    .stitch = stitch,
    .step = step,
};
