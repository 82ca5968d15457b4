/* A scan that keeps pace with a reader, against the definition. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/cpu.h"
#include "tests/support/faults.h"
#include "tests/support/random.h"
#include "tests/support/references.h"

typedef struct fasta {
    char *text;
    size_t size;
} fasta;

static fasta fasta_of(const tt_sequences *set)
{
    size_t count = tt_sequences_count(set);
    fasta file = {malloc(4 * (tt_sequences_length(set) + count) + 1), 0};
    for (size_t i = 0; i < count; i++) {
        file.size = (size_t)(stpcpy(file.text + file.size, ">r\n") - file.text);
        file.size +=
            tt_sequences_spell(set, i, 0, tt_sequences_get(set, i).length, file.text + file.size);
        file.text[file.size++] = '\n';
    }
    return file;
}

typedef struct trial {
    const tt_reference *references[2];
    size_t count;
    fasta file;
    size_t longest_feed;
    rng random;

    tt_sequences *targets;
    tt_occurrences *found;
    uint64_t scanned_early;
} trial;

/* A step of any size, or none, which may be cancelled and is then left to a later one. */
static tt_status take_random_step(trial *self, tt_early_scan *scan, const tt_reader *reader)
{
    uint64_t before = tt_early_scan_backlog(scan, reader);
    uint64_t most = random_below(&self->random, 2 * self->longest_feed);
    tt_control control = {.threads = 2};
    control.progress = random_below(&self->random, 4) ? NULL : cancel_at_once;
    tt_status status = tt_early_scan_advance(scan, reader, most, &control, NULL);
    uint64_t scanned = before - tt_early_scan_backlog(scan, reader);
    if (scanned != (status != TT_OK ? 0 : before < most ? before : most / 64 * 64))
        cr_assert_fail("a step of %d scanned %d", (int)most, (int)scanned);
    self->scanned_early += scanned;
    return status == TT_CANCELLED ? TT_OK : status;
}

static tt_status feed_and_scan(trial *self, tt_early_scan *scan, tt_reader *reader)
{
    tt_status status = tt_reader_begin(reader, TT_SIDE_TARGETS, NULL, NULL);
    for (size_t at = 0, size; status == TT_OK && at < self->file.size; at += size) {
        size = 1 + random_below(&self->random, self->longest_feed);
        size = size < self->file.size - at ? size : self->file.size - at;
        status = tt_reader_feed(reader, self->file.text + at, size, NULL);
        if (status == TT_OK)
            status = take_random_step(self, scan, reader);
    }
    if (status == TT_OK)
        status = tt_reader_end(reader, NULL);
    if (status == TT_OK)
        status = tt_reader_finish(reader, NULL, &self->targets, NULL);
    return status == TT_OK ? tt_early_scan_finish(scan, self->targets, NULL, &self->found, NULL)
                           : status;
}

static tt_status run_trial(trial *self)
{
    tt_read_options options = {.alphabet = tt_reference_describe(self->references[0])->alphabet};
    tt_reader *reader = NULL;
    tt_early_scan *scan = NULL;
    tt_status status = tt_reader_new(&options, &reader, NULL);
    if (status == TT_OK)
        status = tt_early_scan_new(self->references, self->count, &scan, NULL);
    if (status == TT_OK)
        status = feed_and_scan(self, scan, reader);
    tt_early_scan_free(scan);
    tt_reader_free(reader);
    return status;
}

static void clear_trial(trial *self)
{
    tt_occurrences_free(self->found);
    tt_sequences_free(self->targets);
    self->found = NULL;
    self->targets = NULL;
}

/* Returns how much was scanned before the reader finished. */
static uint64_t compare_with_definition(tt_alphabet alphabet, tt_engine kind, uint64_t seed)
{
    rng random = {seed};
    cpu_cap(seed % CPU_LEVEL_COUNT);
    tt_sequences *first = random_sequences(&random, alphabet, NULL, 3, 1500);
    tt_sequences *second = random_sequences(&random, alphabet, first, 2, 300);
    tt_sequences *sent = random_sequences(&random, alphabet, first, 4, 1500);
    tt_reference *built[] = {reference_of(first, kind, TT_STRANDS_DEFAULT),
                             reference_of(second, kind, TT_STRANDS_DEFAULT)};
    trial self = {.references = {built[0], built[1]},
                  .count = seed % 4 ? 1 : 2,
                  .file = fasta_of(sent),
                  .longest_feed = seed % 2 ? 100 : 1500,
                  .random = random};
    cr_assert_eq(run_trial(&self), TT_OK, "seed %d", (int)seed);
    occurrence_list expected =
        occurrences_by_definition((const tt_sequences *[]){first, second}, self.count,
                                  tt_reference_describe(built[0])->strands, self.targets);
    assert_occurrences(self.found, self.targets, expected, seed);

    free(expected.items);
    free(self.file.text);
    clear_trial(&self);
    tt_reference_free(built[0]);
    tt_reference_free(built[1]);
    tt_sequences_free(first);
    tt_sequences_free(second);
    tt_sequences_free(sent);
    return self.scanned_early;
}

Test(early_scan, any_steps_agree_with_the_definition)
{
    static const struct {
        tt_alphabet alphabet;
        tt_engine kind;
    } engines[] = {{TT_ALPHABET_DNA, TT_ENGINE_DAWG},
                   {TT_ALPHABET_DNA, TT_ENGINE_COMPACT},
                   {TT_ALPHABET_PROTEIN, TT_ENGINE_DAWG},
                   {TT_ALPHABET_TEXT, TT_ENGINE_DAWG}};
    for (size_t i = 0; i < sizeof engines / sizeof *engines; i++) {
        uint64_t scanned_early = 0;
        for (uint64_t seed = 0; seed < 60; seed++)
            scanned_early += compare_with_definition(engines[i].alphabet, engines[i].kind, seed);
        cr_expect_gt(scanned_early, 10000);
    }
}

/* Long enough for the result to be moved to a larger block twice, with marks in it. */
Test(early_scan, long_targets_give_what_one_scan_gives)
{
    rng random = {1};
    char *unit = random_text(&random, "ACGT", 3000);
    tt_sequences *set = SEQUENCES(TT_ALPHABET_DNA, unit);
    tt_sequences *sent = diverged_copies(&random, unit, 3, 4000000, 5000);
    tt_reference *reference = reference_of(set, TT_ENGINE_DAWG, TT_STRANDS_BOTH);
    trial self = {{reference}, 1, fasta_of(sent), 300000, random, NULL, NULL, 0};
    tt_occurrences *whole = NULL;
    cr_assert(run_trial(&self) == TT_OK && tt_scan(reference, sent, &whole, NULL) == TT_OK);
    cr_assert_gt(self.scanned_early, 8000000);
    occurrence_list expected = occurrences_listed(whole, sent);
    assert_occurrences(self.found, self.targets, expected, 1);

    free(expected.items);
    tt_occurrences_free(whole);
    free(self.file.text);
    clear_trial(&self);
    tt_reference_free(reference);
    tt_sequences_free(set);
    tt_sequences_free(sent);
    free(unit);
}

static tt_status attempt_trial(void *context)
{
    trial copy = *(trial *)context;
    tt_status status = run_trial(&copy);
    clear_trial(&copy);
    return status;
}

Test(early_scan, survives_allocation_failures)
{
    tt_sequences *set = random_dna("ACGT", 500, 1), *sent = random_dna("ACGT", 5000, 2);
    tt_reference *reference = reference_of(set, TT_ENGINE_DAWG, TT_STRANDS_BOTH);
    trial self = {{reference, reference}, 2, fasta_of(sent), 1500, {3}, NULL, NULL, 0};
    assert_survives_allocation_failures(attempt_trial, &self);
    free(self.file.text);
    tt_reference_free(reference);
    tt_sequences_free(set);
    tt_sequences_free(sent);
}

Test(early_scan, other_targets_than_it_began_with_are_refused)
{
    tt_sequences *set = random_dna("ACGT", 1000, 1), *batch = NULL;
    tt_reference *reference = reference_of(set, TT_ENGINE_DAWG, TT_STRANDS_BOTH);
    const char *letters = tt_sequences_letters(set, 0);
    tt_reader *reader = NULL;
    tt_early_scan *scan = NULL;
    cr_assert(tt_reader_new(&(tt_read_options){.alphabet = TT_ALPHABET_DNA}, &reader, NULL) ==
                  TT_OK &&
              tt_early_scan_new((const tt_reference *[]){reference}, 1, &scan, NULL) == TT_OK &&
              tt_reader_add(reader, TT_SIDE_TARGETS, NULL, NULL, letters, 200, NULL) == TT_OK &&
              tt_early_scan_advance(scan, reader, 200, NULL, NULL) == TT_OK &&
              tt_reader_take(reader, 1, &batch, NULL) == TT_OK &&
              tt_reader_add(reader, TT_SIDE_TARGETS, NULL, NULL, letters, 1000, NULL) == TT_OK);
    tt_occurrences *found = NULL;
    cr_expect_eq(tt_early_scan_advance(scan, reader, 200, NULL, NULL), TT_INVALID_ARGUMENT);
    cr_expect_eq(tt_early_scan_finish(scan, set, NULL, &found, NULL), TT_INVALID_ARGUMENT);

    cr_assert_eq(tt_early_scan_finish(scan, set, NULL, &found, NULL), TT_OK, "it is as new");
    cr_expect_eq(tt_occurrences_count(found), 0);
    tt_occurrences_free(found);
    tt_early_scan_free(scan);
    tt_reader_free(reader);
    tt_reference_free(reference);
    tt_sequences_free(batch);
    tt_sequences_free(set);
}
