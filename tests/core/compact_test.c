/* The compact engine against the definition, with the build's and the scan's divisions made small.
 */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "core/compact/build.h"
#include "core/compact/cover.h"
#include "core/compact/match.h"
#include "core/reference/reference.h"
#include "tests/support/definition.h"
#include "tests/support/faults.h"
#include "tests/support/random.h"

static build_shape random_shape(rng *random)
{
    build_shape shape = {.bucket_letters = random_below(random, 6),
                         .chunks = 1 + random_below(random, 9),
                         .cover_period = 64 << random_below(random, 3)};
    shape.pass_letters = random_below(random, lesser(shape.bucket_letters, 3) + 1);
    return shape;
}

static tt_reference *built_by(tt_engine kind, const tt_sequences *set, tt_strands strands)
{
    tt_reference *reference = NULL;
    tt_build_options options = {.strands = strands, .engine = kind};
    cr_assert_eq(tt_reference_build(set, &options, NULL, &reference, NULL), TT_OK);
    return reference;
}

static void free_blocks(engine_index *index)
{
    for (size_t i = 0; i < INDEX_BLOCKS; i++)
        block_free(&index->blocks[i]);
}

static tt_reference *built_in_shape(const tt_sequences *set, tt_strands strands, build_shape shape,
                                    unsigned threads)
{
    tt_reference *reference = calloc(1, sizeof *reference);
    *reference = (tt_reference){.info.alphabet = TT_ALPHABET_DNA, .engine = &compact_engine};
    letters text = sequences_letters(set);
    tt_control control = {.threads = threads};
    cr_assert_eq(compact_build(&text, strands, shape, &control, &reference->index, NULL), TT_OK);
    return reference;
}

static void assert_scans_find(const tt_reference *reference, const tt_sequences *targets,
                              occurrence_list expected, uint64_t seed)
{
    for (cpu_level level = CPU_PORTABLE; level < CPU_LEVEL_COUNT; level++) {
        static const uint64_t piece_lengths[] = {0, 64, 192, 1 << 20};
        cpu_cap(level);
        tt_control control = {.threads = seed % 7 == 0 ? 3 : 1};
        tt_occurrences *found = NULL;
        if (reference_scan(reference, targets, piece_lengths[(seed / 2 + level) % 4], &control,
                           &found, NULL) != TT_OK)
            cr_assert_fail("seed %d: the scan failed", (int)seed);
        assert_occurrences(found, targets, expected, seed);
        tt_occurrences_free(found);
    }
}

/* Builds as usual and in a random shape. Frees the sets and the list. */
static void assert_builds_find(tt_sequences *set, tt_strands strands, tt_sequences *targets,
                               occurrence_list expected, uint64_t seed)
{
    rng random = {seed};
    cpu_cap(seed % CPU_LEVEL_COUNT);
    tt_reference *references[] = {
        built_by(TT_ENGINE_COMPACT, set, strands),
        built_in_shape(set, strands, random_shape(&random), seed % 16 == 0 ? 3 : 1)};
    for (size_t i = 0; i < 2; i++) {
        if (!compact_is_sound(&references[i]->index, TT_ALPHABET_DNA))
            cr_assert_fail("seed %d: a fresh index is unsound", (int)seed);
        assert_scans_find(references[i], targets, expected, seed + 2 * i);
        tt_reference_free(references[i]);
    }
    free(expected.items);
    tt_sequences_free(set);
    tt_sequences_free(targets);
}

static void agree_with_definition(uint64_t seeds, size_t max_records, size_t max_length)
{
    for (uint64_t seed = 0; seed < seeds; seed++) {
        rng random = {seed};
        tt_strands strands = seed % 2 ? TT_STRANDS_BOTH : TT_STRANDS_FORWARD;
        tt_sequences *set =
            random_sequences(&random, TT_ALPHABET_DNA, NULL, max_records, max_length);
        tt_sequences *targets =
            random_sequences(&random, TT_ALPHABET_DNA, set, max_records, max_length);
        const tt_sequences *members[] = {set};
        assert_builds_find(set, strands, targets,
                           occurrences_by_definition(members, 1, strands, targets), seed);
    }
}

Test(compact, tiny_sets_agree_with_the_definition)
{
    agree_with_definition(500, 3, 8);
}

Test(compact, long_records_agree_with_the_definition)
{
    agree_with_definition(200, 3, 1200);
}

Test(compact, many_short_reads_agree_with_the_definition)
{
    agree_with_definition(30, 200, 60);
}

/* For sets too large for brute force. */
static occurrence_list found_by_dawg(const tt_sequences *set, tt_strands strands,
                                     const tt_sequences *targets)
{
    tt_reference *dawg = built_by(TT_ENGINE_DAWG, set, strands);
    tt_occurrences *found = NULL;
    cr_assert_eq(tt_scan(dawg, targets, &found, NULL), TT_OK);
    occurrence_list list = {calloc(tt_occurrences_count(found) + 1, sizeof(located)), 0};
    for (size_t record = 0; record < tt_sequences_count(targets); record++) {
        tt_cursor cursor = tt_occurrences_seek(found, record, 0);
        for (tt_span span; tt_occurrences_next(found, &cursor, &span, 1) == 1;)
            list.items[list.count++] = (located){record, span.start, span.end};
    }
    tt_occurrences_free(found);
    tt_reference_free(dawg);
    return list;
}

static char *random_bases(rng *random, size_t length)
{
    char *bases = calloc(length + 1, 1);
    for (size_t i = 0; i < length; i++)
        bases[i] = "ACGT"[random_below(random, 4)];
    return bases;
}

/* Records cut from `unit` repeated without end, with a change in every `spacing` letters or so. */
static tt_sequences *copies_of(rng *random, const char *unit, size_t records, size_t length,
                               size_t spacing)
{
    tt_sequences *set = NULL;
    cr_assert_eq(tt_sequences_new(TT_ALPHABET_DNA, &set, NULL), TT_OK);
    char *copy = malloc(length);
    for (size_t record = 0, period = strlen(unit); record < records; record++) {
        for (size_t i = 0, from = random_below(random, period); i < length; i++) {
            copy[i] = unit[(from + i) % period];
            if (random_below(random, spacing) == 0)
                copy[i] = "ACGTACGTN"[random_below(random, 9)];
        }
        if (tt_sequences_add(set, NULL, NULL, copy, length, NULL) != TT_OK)
            cr_assert_fail("a copy was refused");
    }
    free(copy);
    return set;
}

Test(compact, repeats_agree_with_the_dawg)
{
    static const struct {
        size_t period, records, length, spacing;
    } kinds[] = {
        {1, 2, 30000, 20000},     /* runs of one letter */
        {5, 2, 30000, 3000},      /* a short satellite */
        {171, 1, 60000, 300},     /* a long one, diverged */
        {171, 1, 60000, 1000000}, /* and exact */
        {20000, 3, 20000, 9000},  /* genomes that are nearly alike */
        {60000, 1, 60000, 90000}, /* one without repeats, for long leaps */
        {700, 600, 100, 200},     /* redundant reads */
    };
    const size_t kind_count = sizeof kinds / sizeof *kinds;
    for (uint64_t seed = 0; seed < 4 * kind_count; seed++) {
        rng random = {seed};
        __auto_type kind = kinds[seed % kind_count];
        tt_strands strands = seed % 2 ? TT_STRANDS_BOTH : TT_STRANDS_FORWARD;
        char *unit = random_bases(&random, kind.period);
        tt_sequences *set = copies_of(&random, unit, kind.records, kind.length, kind.spacing);
        tt_sequences *targets = seed < 2 * kind_count
                                    ? copies_of(&random, unit, 2, 40000, seed % 2 ? 400 : 30000)
                                    : random_sequences(&random, TT_ALPHABET_DNA, set, 30, 6000);
        assert_builds_find(set, strands, targets, found_by_dawg(set, strands, targets), seed);
        free(unit);
    }
}

Test(compact, run_twice_as_long_has_an_occurrence_at_every_start)
{
    const size_t n = 50000;
    rng random = {0};
    occurrence_list expected = {calloc(n, sizeof(located)), n};
    for (size_t start = 0; start < n; start++)
        expected.items[start] = (located){0, start, start + n + 1};
    assert_builds_find(copies_of(&random, "A", 1, n, UINT64_MAX), TT_STRANDS_BOTH,
                       copies_of(&random, "A", 1, 2 * n, UINT64_MAX), expected, 0);
}

/* Puts empty sections, never touched and so never in memory, before those of an index. */
static engine_index moved_down(const engine_index *index, uint64_t sections)
{
    uint64_t lines = sections * SECTION_LINES, rows = lines * LINE_ROWS;
    const uint64_t added[] = {[PART_LINES] = lines * sizeof(row_line),
                              [PART_SECTIONS] = sections * sizeof(section_totals),
                              [PART_SAMPLES] = lines * SAMPLE_BYTES};
    engine_index moved = *index;
    moved.numbers[NUMBER_ROWS] += rows;
    for (unsigned part = 0; part < PART_TEXT; part++) {
        if (part == PART_DEPTHS)
            continue;
        size_t size = compact_part_size(part, moved.numbers[NUMBER_ROWS]);
        char *data = mmap(NULL, size + BLOCK_SLACK, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        cr_assert_neq(data, MAP_FAILED);
        if (part == PART_MINIMA)
            memcpy(data + lines / BAND_LINES * sizeof(uint32_t), index->blocks[part].data,
                   compact_open(index).band_count * sizeof(uint32_t));
        else
            memcpy(data + added[part], index->blocks[part].data, index->blocks[part].size);
        moved.blocks[part] = (block){.data = data, .size = size};
    }
    minima_complete(moved.blocks[PART_MINIMA].data, compact_open(&moved).band_count);
    section_totals *totals = moved.blocks[PART_SECTIONS].data;
    for (uint64_t i = sections; i < moved.blocks[PART_SECTIONS].size / sizeof *totals; i++)
        for (unsigned base = 0; base < BASE_COUNT; base++)
            totals[i].before[base] += rows;
    totals[0] = totals[sections];
    return moved;
}

Test(compact, rows_may_pass_32_bits)
{
    rng random = {1};
    char *unit = random_bases(&random, 15000);
    tt_sequences *set = copies_of(&random, unit, 1, 20000, 500);
    tt_sequences *targets = copies_of(&random, unit, 3, 9000, 150);
    occurrence_list expected = found_by_dawg(set, TT_STRANDS_BOTH, targets);
    tt_reference *reference = built_by(TT_ENGINE_COMPACT, set, TT_STRANDS_BOTH), moved = *reference;
    uint64_t sections = (UINT64_C(1) << 32) / (SECTION_LINES * LINE_ROWS);
    moved.index = moved_down(&reference->index, sections);
    cr_assert_gt(moved.index.numbers[NUMBER_ROWS], (UINT64_C(1) << 32) + 10000);
    assert_scans_find(&moved, targets, expected, 4);
    free(expected.items);
    free(unit);
    tt_reference_free(reference);
    tt_sequences_free(set);
    tt_sequences_free(targets);
}

Test(compact, samples_may_pass_32_bits)
{
    uint8_t samples[2 * SAMPLE_BYTES + BLOCK_SLACK] = {0};
    sample_set(samples, 1, 2 * compact_engine.max_positions);
    sample_set(samples, 0, UINT64_C(6200000001));
    cr_expect_eq(sample_get(samples, 0), UINT64_C(6200000001));
    cr_expect_eq(sample_get(samples, 1), 2 * compact_engine.max_positions);
}

Test(compact, cover_holds_every_distance_at_every_period)
{
    const packed_word breaks[] = {ONLY_BREAKS, ONLY_BREAKS};
    for (unsigned period = 64; period <= MOST_COVER_PERIOD; period *= 2) {
        cover built = {0};
        build_shape shape = {.chunks = 1, .cover_period = period};
        cr_assert_eq(cover_build(&built, (packed_text){breaks, 2}, shape, NULL, NULL), TT_OK);
        for (unsigned distance = 0; distance < period; distance++) {
            unsigned a = built.residue_with_partner_at[distance], b = (a + distance) % period;
            if (!(built.residues[a / 64] >> a % 64 & built.residues[b / 64] >> b % 64 & 1))
                cr_assert_fail("period %u lacks distance %u", period, distance);
        }
        cover_free(&built);
    }
}

static void spoil(rng *random, block *part)
{
    uint8_t *bytes = part->data;
    for (uint64_t n = 1 + random_below(random, 300); part->size > 0 && n > 0; n--)
        bytes[random_below(random, part->size)] =
            random_below(random, 3) ? random_below(random, 256) : 0;
}

/* Changes what soundness does not bind: depths other than listed ones, and the order of bases. */
static void spoil_rows(rng *random, block *part)
{
    for (row_line *line = part->data; (char *)(line + 1) < (char *)part->data + part->size;
         line++) {
        uint64_t a = random_below(random, LINE_ROWS), b = random_below(random, LINE_ROWS);
        uint8_t row = line->rows[a], depth = random_below(random, 2) ? DEPTH_UNLISTED : b;
        if (row >> DEPTH_SHIFT != DEPTH_LISTED)
            row = depth << DEPTH_SHIFT | (row & BASE_FIELD);
        if ((line->breaks & ALL_ROWS) == 0) {
            line->rows[a] = line->rows[b];
            line->rows[b] = row;
        }
    }
}

/* The sanitizers and the test's ending are what show that a scan is harmless. */
Test(compact, forged_index_is_refused_or_harmless, .timeout = 120)
{
    unsigned refused = 0, scanned = 0;
    for (uint64_t seed = 0; seed < 240; seed++) {
        rng random = {seed};
        char *unit = random_bases(&random, 1 + random_below(&random, seed % 5 ? 3000 : 3));
        tt_sequences *set = copies_of(&random, unit, 2, 2500, 700);
        tt_sequences *targets = copies_of(&random, unit, 3, 1500, 200);
        tt_reference *reference = built_by(TT_ENGINE_COMPACT, set, TT_STRANDS_BOTH);
        spoil(&random, &reference->index.blocks[seed % COMPACT_PARTS]);
        if (random_below(&random, 2))
            spoil_rows(&random, &reference->index.blocks[PART_LINES]);
        cpu_cap(random_below(&random, CPU_LEVEL_COUNT));
        bool sound = compact_is_sound(&reference->index, TT_ALPHABET_DNA);
        tt_occurrences *found = NULL;
        tt_status status =
            sound ? reference_scan(reference, targets, 256, NULL, &found, NULL) : TT_OK;
        if (status != TT_OK && status != TT_MALFORMED)
            cr_assert_fail("seed %d: status %d", (int)seed, status);
        *(sound ? &scanned : &refused) += 1;
        tt_occurrences_free(found);
        tt_reference_free(reference);
        tt_sequences_free(set);
        tt_sequences_free(targets);
        free(unit);
    }
    cr_expect_geq(refused, 70);
    cr_expect_geq(scanned, 160);
}

Test(compact, index_of_the_wrong_size_is_unsound)
{
    tt_sequences *set = SEQUENCES(TT_ALPHABET_DNA, "ACGGATTACAGGAT");
    tt_reference *reference = built_by(TT_ENGINE_COMPACT, set, TT_STRANDS_BOTH);
    cr_expect_not(compact_is_sound(&reference->index, TT_ALPHABET_PROTEIN));
    for (size_t i = 0; i < INDEX_BLOCKS; i++) {
        engine_index forged = reference->index;
        forged.blocks[i].size += 4;
        cr_expect_not(compact_is_sound(&forged, TT_ALPHABET_DNA), "block %zu", i);
    }
    const uint64_t wrong_rows[] = {0, 29, LINE_ROWS, UINT64_MAX};
    for (size_t i = 0; i < sizeof wrong_rows / sizeof *wrong_rows; i++) {
        engine_index forged = reference->index;
        forged.numbers[NUMBER_ROWS] = wrong_rows[i];
        cr_expect_not(compact_is_sound(&forged, TT_ALPHABET_DNA), "rows %zu", i);
    }
    tt_reference_free(reference);
    tt_sequences_free(set);
}

typedef struct watcher {
    unsigned reports, allowed;
    double latest;
} watcher;

static bool watch(void *context, double done)
{
    watcher *self = context;
    if (done < self->latest - 1e-9 || done > 1)
        cr_assert_fail("progress went from %f to %f", self->latest, done);
    self->latest = done;
    return ++self->reports <= self->allowed;
}

/* In a shape with several of everything. */
static tt_status build_and_free(const tt_sequences *set, const tt_control *control)
{
    letters text = sequences_letters(set);
    engine_index index = {0};
    tt_status status =
        compact_build(&text, TT_STRANDS_BOTH, (build_shape){2, 1, 2, 64}, control, &index, NULL);
    free_blocks(&index);
    return status;
}

Test(compact, build_reports_rising_progress_and_stops_at_any_report)
{
    rng random = {0};
    tt_sequences *set = copies_of(&random, "ACGGT", 2, 900, 300);
    watcher whole = {.allowed = UINT32_MAX};
    cr_assert_eq(build_and_free(set, &(tt_control){1, watch, &whole}), TT_OK);
    cr_expect_gt(whole.latest, 0.99);
    for (unsigned allowed = 0; allowed < whole.reports; allowed++) {
        watcher cut = {.allowed = allowed};
        cr_assert_eq(build_and_free(set, &(tt_control){1, watch, &cut}), TT_CANCELLED);
        cr_assert_eq(cut.reports, allowed + 1);
    }
    tt_sequences_free(set);
}

static tt_status attempt_build(void *set)
{
    return build_and_free(set, NULL);
}

Test(compact, failed_allocation_leaks_nothing)
{
    rng random = {0};
    tt_sequences *set = copies_of(&random, "ACGGT", 2, 900, 300);
    assert_survives_allocation_failures(attempt_build, set);
    tt_sequences_free(set);
}
