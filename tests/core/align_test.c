/* What holds of every alignment, on inputs full of repeats, breaks and circles. */
#include <criterion/criterion.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/align/gotoh.h"
#include "core/base/cpu.h"
#include "tests/support/planting.h"
#include "tests/support/references.h"

static char *notation(const tt_alignments *alignments, size_t number, tt_notation kind)
{
    size_t size = tt_alignments_spell(alignments, number, kind, NULL, 0);
    char *text = calloc(size + 1, 1);
    tt_alignments_spell(alignments, number, kind, text, size);
    return text;
}

static char as_in_cs(char letter)
{
    return (char)(strchr("ACGT", letter) ? tolower(letter) : 'n');
}

/* Whether `cs` turns all of `from` into all of `to`. */
static bool cs_turns(const char *cs, const char *from, const char *to)
{
    while (*cs) {
        char mark = *cs++;
        for (long count = mark == ':' ? strtol(cs, (char **)&cs, 10) : 0; count > 0; count--)
            if (!*from || *from == 'N' || *from++ != *to++)
                return false;
        if (mark == '*' && cs[0] == cs[1] && cs[0] != 'n')
            return false;
        for (size_t i = 0; isalpha(*cs); i++) {
            const char **side = mark == '-' || (mark == '*' && i == 0) ? &from : &to;
            if (!**side || as_in_cs(*(*side)++) != *cs++)
                return false;
        }
    }
    return !*from && !*to;
}

static bool cigar_agrees(const char *cigar, tt_alignment placed)
{
    uint64_t totals[128] = {0};
    while (*cigar) {
        uint64_t count = strtoull(cigar, (char **)&cigar, 10);
        totals[(int)*cigar++] += count;
    }
    return totals['M'] == placed.matches + placed.substituted + placed.unknown &&
           totals['I'] == placed.inserted && totals['D'] == placed.deleted &&
           totals['M'] + totals['I'] == placed.target_span.end - placed.target_span.start;
}

/* Checks each alignment, and lists them all. */
static char *checked_alignments(const tt_reference *reference, const tt_sequences *targets,
                                unsigned threads, uint64_t seed)
{
    tt_occurrences *found = NULL;
    tt_alignments *alignments = NULL;
    if (tt_scan(reference, targets, &found, NULL) != TT_OK ||
        tt_align(reference, found, &(tt_control){.threads = threads}, &alignments, NULL) != TT_OK)
        cr_assert_fail("seed %d: failed", (int)seed);
    char *listing;
    size_t size;
    FILE *out = open_memstream(&listing, &size);
    tt_alignment last = {0};
    for (size_t i = 0; i < tt_alignments_count(alignments); i++) {
        tt_alignment placed = tt_alignments_get(alignments, i);
        char *cs = notation(alignments, i, TT_NOTATION_CS),
             *cigar = notation(alignments, i, TT_NOTATION_CIGAR);
        char *whole = spelled_record(targets, placed.target),
             *from = calloc(placed.span.end + 1, 1);
        char *to = turned(whole, placed.target_span.start,
                          placed.target_span.end - placed.target_span.start, placed.reverse);
        tt_reference_spell(reference, placed.record, placed.span.start, placed.span.end, from);
        if (!cs_turns(cs, from, to) || !cigar_agrees(cigar, placed) ||
            placed.span.end > tt_reference_record(reference, placed.record).length ||
            (placed.target == last.target && placed.target_span.start < last.target_span.end))
            cr_assert_fail("seed %d: alignment %zu, %s, is wrong", (int)seed, i, cs);
        fprintf(out, "%zu %d %zu %d %d %d %s\n", placed.target, (int)placed.target_span.start,
                placed.record, (int)placed.span.start, placed.reverse, placed.unique, cs);
        last = placed;
        free(cs), free(cigar), free(whole), free(from), free(to);
    }
    fclose(out);
    tt_alignments_free(alignments);
    tt_occurrences_free(found);
    return listing;
}

static bool lies_leftmost(const tt_reference *reference, const tt_change *change)
{
    char before, last;
    if ((change->kind != TT_CHANGE_INSERTION && change->kind != TT_CHANGE_DELETION) ||
        change->span.start == 0)
        return true;
    tt_reference_spell(reference, change->record, change->span.start - 1, change->span.start,
                       &before);
    tt_reference_spell(reference, change->record, change->span.end - 1, change->span.end, &last);
    return before == 'N' || before != (change->length ? change->letters[change->length - 1] : last);
}

/* Checks each call and stretch, and lists them all. */
static char *checked_calls(const tt_reference *reference, const tt_sequences *targets,
                           unsigned threads, uint64_t seed)
{
    tt_calls *calls =
        calls_of(reference, targets, &(tt_call_options){.kind = 1 + (seed % 5 == 4)}, threads);
    char *listing;
    size_t size;
    FILE *out = open_memstream(&listing, &size);
    for (size_t number = 0; number < tt_calls_sample_count(calls); number++) {
        const tt_sample_calls *sample = tt_calls_sample(calls, number);
        for (const tt_change *change = sample->changes;
             change < sample->changes + sample->change_count; change++) {
            if (change->span.end > tt_reference_record(reference, change->record).length ||
                !lies_leftmost(reference, change) || change->support == 0 ||
                change->support > change->depth ||
                (change > sample->changes && change[-1].record == change->record &&
                 change[-1].span.start > change->span.start))
                cr_assert_fail("seed %d: the change at %d is wrong", (int)seed,
                               (int)change->span.start);
            fprintf(out, "%d %d %zu %d %d %.*s\n", change->kind, change->doubt, change->record,
                    (int)change->span.start, (int)change->span.end, (int)change->length,
                    change->letters);
        }
        fprintf(out, "%d %d %d\n", (int)sample->called_letters, (int)sample->missing_letters,
                sample->identical);
    }
    fclose(out);
    tt_calls_free(calls);
    return listing;
}

static tt_sequences *flipped_and_reordered(const tt_sequences *targets)
{
    tt_sequences *flipped = empty_dna();
    for (size_t record = tt_sequences_count(targets); record-- > 0;) {
        char *text = spelled_record(targets, record), *other = turned(text, 0, strlen(text), true);
        add_record(flipped, NULL, other);
        free(other);
        free(text);
    }
    return flipped;
}

static void expect_same(char *one, char *other, const char *what, uint64_t seed)
{
    if (strcmp(one, other) != 0)
        cr_assert_fail("seed %d: %s changes the answer", (int)seed, what);
    free(one);
    free(other);
}

/* Frees both sets. Returns how many bytes the listing of the alignments took. */
static size_t check_properties(tt_sequences *set, tt_sequences *targets, uint64_t seed)
{
    tt_reference *dawg = reference_of(set, TT_ENGINE_DAWG, TT_STRANDS_BOTH);
    tt_reference *compact = reference_of(set, TT_ENGINE_COMPACT, TT_STRANDS_BOTH);
    tt_sequences *flipped = flipped_and_reordered(targets);
    cpu_cap(seed % CPU_LEVEL_COUNT);
    char *listing = checked_alignments(dawg, targets, 1, seed);
    size_t size = strlen(listing);
    cpu_cap((seed + 1) % CPU_LEVEL_COUNT);
    expect_same(listing, checked_alignments(compact, targets, 3, seed), "the engine", seed);
    expect_same(checked_calls(dawg, targets, 1, seed), checked_calls(compact, flipped, 3, seed),
                "flipping", seed);
    tt_sequences_free(flipped);
    tt_reference_free(compact);
    tt_reference_free(dawg);
    tt_sequences_free(targets);
    tt_sequences_free(set);
    return size;
}

Test(align, properties_hold_among_repeats_and_breaks)
{
    size_t listed = 0;
    for (uint64_t seed = 0; seed < 250; seed++) {
        rng random = {seed};
        tt_sequences *set = random_sequences(&random, TT_ALPHABET_DNA, NULL, 3, 2500);
        tt_sequences_set_topology(set, seed % 3 ? TT_TOPOLOGY_LINEAR : TT_TOPOLOGY_CIRCULAR);
        listed +=
            check_properties(set, random_sequences(&random, TT_ALPHABET_DNA, set, 12, 2500), seed);
    }
    cr_expect_gt(listed, 100000);
}

Test(align, properties_hold_round_circles)
{
    size_t listed = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        rng random = {seed};
        tt_sequences *set = random_circles(&random, TT_ALPHABET_DNA, seed % 4 ? 400 : 20);
        tt_sequences *targets = trips_round(&random, set, 1000);
        char *record = spelled_record(set, 0),
             *trip = turned(record, seed, 3 * strlen(record), false);
        char *changed = with_small_changes(&random, trip, 60);
        add_record(targets, NULL, changed);
        free(changed), free(trip), free(record);
        listed += check_properties(set, targets, seed);
    }
    cr_expect_gt(listed, 100000);
}

Test(align, properties_hold_in_satellites_and_for_noisy_reads_on_several_threads)
{
    for (uint64_t seed = 0; seed < 5; seed++) {
        rng random = {seed};
        char *unit = random_text(&random, "ACGT", seed < 3 ? 5 + 80 * seed : 20000);
        tt_sequences *targets = diverged_copies(&random, unit, 8, 20000, 150);
        add_reads(&random, targets, NULL, unit, 8, 2000, 60, true);
        cr_expect_gt(check_properties(diverged_copies(&random, unit, 1, 20000, 300), targets, seed),
                     1000);
        free(unit);
    }
}

static void expect_scores(tt_sequences *set, const char *target, uint64_t score, uint64_t rival)
{
    tt_reference *reference = reference_of(set, TT_ENGINE_COMPACT, TT_STRANDS_BOTH);
    char *flipped = turned(target, 0, strlen(target), true);
    tt_sequences *targets = SEQUENCES(TT_ALPHABET_DNA, target, flipped);
    tt_occurrences *found;
    tt_alignments *alignments;
    cr_assert_eq(tt_scan(reference, targets, &found, NULL), TT_OK);
    cr_assert_eq(tt_align(reference, found, NULL, &alignments, NULL), TT_OK);
    cr_assert_geq(tt_alignments_count(alignments), 2);
    for (size_t i = 0; i < tt_alignments_count(alignments); i++) {
        cr_expect_eq(tt_alignments_score(alignments, i), score);
        cr_expect_eq(tt_alignments_rival_score(alignments, i), rival);
    }
    tt_alignments_free(alignments);
    tt_occurrences_free(found);
    tt_sequences_free(targets);
    tt_reference_free(reference);
    tt_sequences_free(set);
    free(flipped);
}

static char *substituted(char *text, size_t position)
{
    return spliced(text, position, position + 1, other_base(text[position]));
}

Test(align, the_rival_score_is_that_of_the_next_best_place)
{
    char *target = random_text(&(rng){1}, "ACGT", 1000), *once = substituted(strdup(target), 300);
    char *twice = substituted(substituted(strdup(target), 600), 800);
    char *rotated = turned(target, 400, 1000, false);
    expect_scores(SEQUENCES(TT_ALPHABET_DNA, once), target, 995, 0);
    expect_scores(SEQUENCES(TT_ALPHABET_DNA, twice, once), target, 995, 990);
    expect_scores(SEQUENCES(TT_ALPHABET_DNA, once, once), target, 995, 995);
    tt_sequences *circle = SEQUENCES(TT_ALPHABET_DNA, rotated);
    tt_sequences_set_topology(circle, TT_TOPOLOGY_CIRCULAR);
    expect_scores(circle, once, 995, 0);
    free(target), free(once), free(twice), free(rotated);
}

/* Each of its 300,000 seeds is as long as the reference, so quadratic work would never end. */
Test(align, long_run_takes_linear_time, .timeout = 120)
{
    cr_expect_gt(check_properties(run_of_a(300000), run_of_a(600000), 0), 0);
}

static int column_score(unsigned a, unsigned b)
{
    return a == NOT_A_BASE || b == NOT_A_BASE ? 0 : a == b ? 1 : 1 - MISMATCH_PENALTY;
}

/* By trying every length of gap at every cell. */
static int best_score(const gotoh *table, bool open_end)
{
    int best[GOTOH_BAND + 1][GOTOH_BAND + 1], top = INT32_MIN;
    for (int i = 0; i <= table->first_length; i++)
        for (int j = 0; j <= table->second_length; j++) {
            int score = i && j ? best[i - 1][j - 1] +
                                     column_score(table->first[i - 1], table->second[j - 1])
                        : i + j ? -9999
                                : 0;
            for (int gap = 1; gap <= i || gap <= j; gap++)
                score = (int)most(score, most(gap <= i ? best[i - gap][j] : -9999,
                                              gap <= j ? best[i][j - gap] : -9999) -
                                             GAP_OPENING - GAP_EXTENSION * gap);
            best[i][j] = score;
            if (i == table->first_length && (open_end || j == table->second_length))
                top = (int)most(top, score);
        }
    return top;
}

Test(align, table_finds_the_best_score)
{
    gotoh *table = calloc(1, sizeof *table);
    for (uint64_t seed = 0; seed < 3000; seed++) {
        rng random = {seed};
        table->first_length = (int)random_below(&random, GOTOH_BAND + 1);
        table->second_length = (int)random_below(&random, GOTOH_BAND + 1);
        for (int i = 0; i < GOTOH_BAND; i++) {
            table->first[i] = random_below(&random, 2 + seed % 4);
            table->second[i] = random_below(&random, 2 + seed % 4);
        }
        gotoh_align(table, seed % 3 == 0);
        int score = 0, i = 0, j = 0;
        for (int at = table->column_count - 1; at >= 0; at--) {
            column kind = table->columns[at];
            bool opens = at + 1 == table->column_count || table->columns[at + 1] != kind;
            score += kind == COLUMN_PAIR ? column_score(table->first[i], table->second[j])
                                         : -GAP_EXTENSION - opens * GAP_OPENING;
            i += kind != COLUMN_SECOND_ONLY;
            j += kind != COLUMN_FIRST_ONLY;
        }
        if (i != table->first_length || score != best_score(table, seed % 3 == 0))
            cr_assert_fail("seed %d", (int)seed);
    }
    free(table);
}
