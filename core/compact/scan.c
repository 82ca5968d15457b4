/* The tuned scan. Each lane scans one piece, and prefetches what it needs next while the others
 * take their turns. Whether a letter extends a match is as good as random, so no branch asks:
 * lanes are dealt into queues by what they need, and each queue has a straight loop of its own.
 *
 * A match with a single row can only go on as the text does. Once it lands on a sampled row, the
 * lane compares target and text 64 letters at a time, and leaps to where they differ. To learn its
 * row there, it replays the last few letters from the empty match. */
#include "core/compact/scan.h"

#include "core/result/occurrences.h"

enum {
    LANES = 48,
    LEAP_AFTER = 24,   /* a shorter match is likely to be chance, and to end soon */
    FIRST_REPLAY = 28, /* enough to single out a row, outside repeats */
    REPLAY_GROWTH = 3,
};

/* The rarer things that a lane may need. */
typedef enum chore { CHORE_PAUSE, CHORE_SHORTEN, CHORE_LOCATE, CHORE_LEAP } chore;

typedef struct lane {
    match current;
    uint64_t position;  /* of the next letter */
    uint64_t pause;     /* the end of the replay, or else of the piece */
    uint64_t leap_from; /* the first position at which a leap may be tried */
    uint64_t text_position;
    uint64_t replay; /* its length, or 0 */
    match before_leap;
    uint64_t leap_start;
    scan_piece *piece;
    chore next_chore;
} lane;

/* A queue is a cursor into an array of lanes. A lane is always written there, and stays only if
 * the cursor moves on; hence the spare slot. */
typedef lane *lane_array[LANES + 1];

typedef struct scanner {
    compact_index index;
    const uint8_t *target;
    uint64_t *starts, *ends;
    piece_source *source;
    lane **to_extend, **to_shorten, **to_chore;
} scanner;

static ALWAYS_INLINE void enqueue_if(bool wanted, lane ***queue, lane *self)
{
    **queue = self;
    *queue += wanted;
}

static ALWAYS_INLINE void defer(scanner *scan, lane *self, chore next)
{
    self->next_chore = next;
    *scan->to_chore++ = self;
}

static ALWAYS_INLINE uint64_t pick(bool first, uint64_t a, uint64_t b)
{
    return b ^ ((a ^ b) & -(uint64_t)first);
}

/* Moves to `next` and over the letter if `next` has rows, and else to `otherwise`. */
static ALWAYS_INLINE bool advance(scanner *scan, lane *self, match next, match otherwise)
{
    bool present = next.low < next.high;
    row_place low = pick(present, next.low, otherwise.low);
    row_place high = pick(present, next.high, otherwise.high);
    __builtin_prefetch(row_at(&scan->index, low));
    __builtin_prefetch(row_at(&scan->index, high));
    self->current = (match){low, high, otherwise.length + present};
    self->position += present;
    enqueue_if(present, &scan->to_extend, self);
    enqueue_if(!present, &scan->to_shorten, self);
    return present;
}

static ALWAYS_INLINE void extend_lane(cpu_level level, scanner *scan, lane *self)
{
    match current = self->current;
    uint64_t position = self->position;
    unsigned base = base_of_byte[scan->target[position]];
    __builtin_prefetch(scan->target + position + 64);
    if (UNLIKELY(position == self->pause || base == NOT_A_BASE)) {
        defer(scan, self, CHORE_PAUSE);
        return;
    }
    uint64_t off_sample = current.low % 64 | (current.high - current.low - 1);
    if (UNLIKELY((off_sample | (current.length < LEAP_AFTER) | (position < self->leap_from)) ==
                 0)) {
        __builtin_prefetch(scan->index.samples + current.low / 64 * SAMPLE_BYTES);
        defer(scan, self, CHORE_LOCATE);
        return;
    }
    advance(scan, self, extended(level, &scan->index, current, base), current);
}

/* If the letter extends `shorter`, an occurrence ends with it and starts just before that match. */
static ALWAYS_INLINE void retry_letter(cpu_level level, scanner *scan, lane *self, match shorter)
{
    uint64_t last = self->position, first = last - shorter.length - 1;
    match next = extended(level, &scan->index, shorter, base_of_byte[scan->target[last]]);
    uint64_t present = advance(scan, self, next, shorter);
    scan->starts[first / 64] |= present << first % 64;
    scan->ends[last / 64] |= present << last % 64;
}

/* The usual case of `shortened`: a plain depth, and both boundaries in the lines at hand. */
static ALWAYS_INLINE void shorten_lane(cpu_level level, scanner *scan, lane *self)
{
    const compact_index *index = &scan->index;
    match from = self->current;
    uint64_t depth = greater(*row_at(index, from.low), *row_at(index, from.high)) >> DEPTH_SHIFT;
    uint64_t before = rows_plainly_above(level, line_at(index, from.low), depth)
                      << (~from.low % 64);
    uint64_t after = rows_plainly_above(level, line_at(index, from.high), depth) >> from.high % 64;
    if (UNLIKELY(!before || !after || depth >= lesser(DEPTH_LISTED, from.length))) {
        __builtin_prefetch(row_at(index, pick(before || from.low < 64, from.low, from.low - 64)));
        __builtin_prefetch(row_at(index, pick(after, from.high, from.high + 64)));
        defer(scan, self, CHORE_SHORTEN);
        return;
    }
    match shorter = {from.low - (63 - last_bit(before)), from.high + first_bit(after), depth};
    retry_letter(level, scan, self, shorter);
}

static ALWAYS_INLINE void resume(scanner *scan, lane *self, match current, uint64_t position)
{
    self->current = current;
    self->position = position;
    *scan->to_extend++ = self;
}

static ALWAYS_INLINE void shorten_lane_fully(cpu_level level, scanner *scan, lane *self)
{
    if (self->current.length > 0) {
        retry_letter(level, scan, self, shortened(level, &scan->index, self->current));
        return;
    }
    uint64_t absent_letter = self->position;
    scan->starts[absent_letter / 64] |= UINT64_C(1) << absent_letter % 64;
    scan->ends[absent_letter / 64] |= UINT64_C(1) << absent_letter % 64;
    resume(scan, self, self->current, absent_letter + 1);
}

static ALWAYS_INLINE void take_piece(scanner *scan, lane *self)
{
    scan_piece *piece = piece_source_next(scan->source);
    if (!piece)
        return;
    *self = (lane){.pause = piece->end, .piece = piece};
    resume(scan, self, empty_match(&scan->index), piece->begin);
}

/* Heads for the leap's end from `length` letters before it, or from its start if that is as near.
 */
static ALWAYS_INLINE void replay(scanner *scan, lane *self, uint64_t length)
{
    uint64_t end = self->leap_from;
    bool from_start = end - self->leap_start <= length;
    self->replay = from_start ? 0 : length;
    self->pause = from_start ? self->piece->end : end;
    if (from_start)
        resume(scan, self, self->before_leap, self->leap_start);
    else
        resume(scan, self, empty_match(&scan->index), end - length);
}

static ALWAYS_INLINE void end_replay(scanner *scan, lane *self)
{
    row_place last_row = self->current.high - 1;
    if (last_row % 64 == 63)
        last_row -= sizeof(row_line) - LINE_ROWS;
    if (self->current.low != last_row) {
        replay(scan, self, self->replay * REPLAY_GROWTH);
        return;
    }
    self->replay = 0;
    self->pause = self->piece->end;
    resume(scan, self, self->current, self->position);
}

/* At the end of a replay or of the piece, or at a break. */
static ALWAYS_INLINE void pause_lane(scanner *scan, lane *self)
{
    uint64_t position = self->position;
    if (self->replay) {
        end_replay(scan, self);
    } else if (position == self->piece->end) {
        self->piece->last = state_of_match(self->current);
        take_piece(scan, self);
    } else {
        while (position < self->piece->end && base_of_byte[scan->target[position]] == NOT_A_BASE)
            position++;
        resume(scan, self, empty_match(&scan->index), position);
    }
}

/* Only the forward strand is stored: a word of the other is its mirror image. */
static ALWAYS_INLINE const packed_word *stored_word(const packed_text *text, uint64_t word)
{
    uint64_t mirrored = word < 2 * text->word_count ? 2 * text->word_count - 1 - word : 0;
    return &text->words[word < text->word_count ? word : mirrored];
}

static ALWAYS_INLINE packed_word text_word(const packed_text *text, uint64_t word)
{
    packed_word stored = *stored_word(text, word);
    return word < text->word_count ? stored : packed_other_strand(stored);
}

static ALWAYS_INLINE void locate(scanner *scan, lane *self)
{
    self->text_position = sample_get(scan->index.samples, self->current.low / 64);
    for (uint64_t ahead = 0; ahead < 8; ahead += 2) {
        __builtin_prefetch(stored_word(&scan->index.text, self->text_position / 64 + ahead));
        __builtin_prefetch(scan->target + lesser(self->position + 32 * ahead + 128, self->pause));
    }
    defer(scan, self, CHORE_LEAP);
}

/* The first position at which the target leaves the text, or the end of the piece. */
static ALWAYS_INLINE uint64_t end_of_agreement(cpu_level level, const scanner *scan,
                                               const lane *self)
{
    uint64_t word = self->text_position / 64;
    packed_word first = text_word(&scan->index.text, word);
    for (uint64_t position = self->position; position < self->pause; position += 64) {
        packed_word second = text_word(&scan->index.text, ++word);
        uint64_t mismatches = packed_mismatches(packed_across(first, second, self->text_position),
                                                pack_letters(level, scan->target + position));
        if (mismatches)
            return lesser(position + first_bit(mismatches), self->pause);
        first = second;
    }
    return self->pause;
}

/* A row without a sample leads to the breaks at the start of the text, and so goes nowhere. */
static ALWAYS_INLINE void leap(cpu_level level, scanner *scan, lane *self)
{
    uint64_t end = end_of_agreement(level, scan, self);
    if (end < self->piece->end && base_of_byte[scan->target[end]] == NOT_A_BASE) {
        resume(scan, self, empty_match(&scan->index), end + 1);
        return;
    }
    self->before_leap = self->current;
    self->leap_start = self->position;
    self->leap_from = greater(end, self->position + 1);
    replay(scan, self, FIRST_REPLAY);
}

static ALWAYS_INLINE void do_chore(cpu_level level, scanner *scan, lane *self)
{
    if (self->next_chore == CHORE_SHORTEN)
        shorten_lane_fully(level, scan, self);
    else if (self->next_chore == CHORE_PAUSE)
        pause_lane(scan, self);
    else if (self->next_chore == CHORE_LOCATE)
        locate(scan, self);
    else
        leap(level, scan, self);
}

/* Each round empties one set of queues and fills the other. */
static ALWAYS_INLINE void scan_pieces(cpu_level level, const scan_job *job, piece_source *source)
{
    lane lanes[LANES];
    lane_array extending[2], shortening[2], chores[2];
    scanner scan = {compact_open(job->index),
                    job->targets.data,
                    job->found->starts,
                    job->found->ends,
                    source,
                    extending[0],
                    shortening[0],
                    chores[0]};
    for (unsigned i = 0; i < LANES; i++)
        take_piece(&scan, &lanes[i]);
    for (unsigned now = 0, busy = true; busy; now = !now) {
        lane **extending_end = scan.to_extend, **chores_end = scan.to_chore;
        scan.to_extend = extending[!now];
        scan.to_chore = chores[!now];
        for (lane **next = extending[now]; next < extending_end; next++)
            extend_lane(level, &scan, *next);
        for (lane **next = chores[now]; next < chores_end; next++)
            do_chore(level, &scan, *next);

        lane **shortening_end = scan.to_shorten;
        scan.to_shorten = shortening[!now];
        for (lane **next = shortening[now]; next < shortening_end; next++)
            shorten_lane(level, &scan, *next);
        busy = scan.to_extend != extending[!now] || scan.to_chore != chores[!now] ||
               scan.to_shorten != shortening[!now];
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
