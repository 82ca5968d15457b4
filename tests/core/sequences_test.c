/* Sequence sets, their alphabets and their digests. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "core/base/ascii.h"
#include "core/base/cpu.h"
#include "core/sequence/alphabet.h"
#include "core/sequence/runs.h"
#include "tests/support/faults.h"
#include "tests/support/random.h"

static tt_status add(tt_sequences *set, const char *sample, const char *id, const char *text)
{
    return tt_sequences_add(set, sample, id, text, strlen(text), NULL);
}

static void assert_digest(tt_sequences *set, const char *expected)
{
    char digest[TT_DIGEST_SIZE];
    tt_sequences_digest(set, digest);
    cr_assert_str_eq(digest, expected);
    tt_sequences_free(set);
}

Test(sequences, the_digest_is_that_of_the_specification)
{
    tt_sequences *set;
    cr_assert(tt_sequences_new(TT_ALPHABET_DNA, &set, NULL) == TT_OK);
    cr_assert(add(set, NULL, "chrX", "TTGGGGAA") == TT_OK &&
              add(set, NULL, "chr1", "gg aa") == TT_OK && add(set, NULL, "chr2", "GCGC") == TT_OK);
    assert_digest(set, "XZlrcEGi6mlopZ2uD8ObHkQB1d0oDwKk");
}

/* The expected values were computed with Python's hashlib and json. */
Test(sequences, the_digest_keeps_uracil_and_the_case_of_text_and_escapes_names)
{
    assert_digest(SEQUENCES(TT_ALPHABET_DNA, "acgu", "TUNT"), "QCzYFffaO79HvAwPS9s0AiUhOomw0DET");
    tt_sequences *set;
    cr_assert(tt_sequences_new(TT_ALPHABET_TEXT, &set, NULL) == TT_OK);
    cr_assert(add(set, NULL, "é\"\\\t\1", "aB ж") == TT_OK);
    assert_digest(set, "2DF2EDdZGH1j5rbHTMONvePRZ4Lhs5Pr");
}

Test(sequences, a_refused_record_changes_nothing)
{
    tt_sequences *set = SEQUENCES(TT_ALPHABET_DNA, "acgu");
    tt_error error;
    cr_assert(tt_sequences_add(set, "other", "bad", "UN-U!", 5, &error) == TT_UNUSABLE);
    cr_assert(strstr(error.detail, "'!' at position 3") && strcmp(error.record, "bad") == 0);
    cr_assert(add(set, NULL, NULL, "A\xFF") == TT_MALFORMED);
    cr_assert(add(set, NULL, "\xFF", "A") == TT_INVALID_ARGUMENT);
    cr_assert(add(set, NULL, NULL, "TUNT") == TT_OK);
    size_t warnings;
    tt_sequences_warnings(set, &warnings);
    cr_assert(warnings == 0 && tt_sequences_sample_count(set) == 1);
    cr_assert(tt_sequences_length(set) == 8 && tt_sequences_breaks(set) == 1);
    cr_assert_str_eq(tt_sequences_letters(set, 1), "TTNT");
    assert_digest(set, "QCzYFffaO79HvAwPS9s0AiUhOomw0DET");
}

Test(sequences, each_added_protein_settles_its_own_dots)
{
    tt_sequences *set = SEQUENCES(TT_ALPHABET_PROTEIN, "M.K-");
    cr_assert(add(set, NULL, NULL, "MKV.!") == TT_UNUSABLE &&
              add(set, NULL, NULL, "M.K?") == TT_OK);
    cr_assert_str_eq(tt_sequences_letters(set, 0), "MK");
    cr_assert_str_eq(tt_sequences_letters(set, 1), "M*KX");
    cr_assert(tt_sequences_breaks(set) == 2);
    tt_sequences_free(set);
}

static tt_status add_to_many_samples(void *context)
{
    enum { SAMPLES = 40 };
    tt_sequences *set = NULL;
    tt_status status = tt_sequences_new(*(tt_alphabet *)context, &set, NULL);
    for (size_t i = 0; i < 2 * SAMPLES && status == TT_OK; i++) {
        char name[8];
        snprintf(name, sizeof name, "s%zu", i % SAMPLES);
        status = add(set, name, NULL, "AC-U");
        bool as_expected = status == TT_OK
                               ? tt_sequences_get(set, i).sample == i % SAMPLES &&
                                     strcmp(tt_sequences_sample_name(set, i % SAMPLES), name) == 0
                               : tt_sequences_count(set) == i;
        status = as_expected ? status : TT_MALFORMED;
    }
    tt_sequences_free(set);
    return status;
}

Test(sequences, samples_are_found_by_name_and_survive_allocation_failures)
{
    for (tt_alphabet alphabet = TT_ALPHABET_DNA; alphabet <= TT_ALPHABET_TEXT; alphabet++)
        assert_survives_allocation_failures(add_to_many_samples, &alphabet);
}

static const char *name_alike(void *context, size_t sample, bool *is_reads)
{
    (void)context;
    *is_reads = sample == 1;
    return "x";
}

static size_t in_reverse(void *context, size_t record)
{
    return tt_sequences_count(context) - 1 - record;
}

static tt_status regroup_twin(void *context)
{
    const tt_sequences *set = context;
    tt_sequences *twin = NULL;
    tt_status status = tt_sequences_twin(set, &twin, NULL);
    if (status == TT_OK)
        status =
            tt_sequences_regroup(twin, &(tt_regrouping){3, name_alike, in_reverse, twin}, NULL);
    if (status == TT_OK) {
        cr_assert_str_eq(tt_sequences_sample_name(twin, tt_sequences_get(twin, 0).sample), "x (3)");
        cr_assert(tt_sequences_sample_is_reads(twin, 1) && !tt_sequences_sample_file(twin, 1));
        cr_assert(tt_sequences_letters(twin, 2) == tt_sequences_letters(set, 2));
        cr_assert(tt_sequences_sample_count(set) == 1 && tt_sequences_get(set, 0).sample == 0);
    }
    tt_sequences_free(twin);
    return status;
}

Test(sequences, a_twin_is_regrouped_apart_and_shares_its_letters)
{
    tt_sequences *set = SEQUENCES(TT_ALPHABET_DNA, "AC", "GT", "NN");
    assert_survives_allocation_failures(regroup_twin, set);
    cr_assert_eq(tt_sequences_regroup(set, &(tt_regrouping){2, name_alike, in_reverse, set}, NULL),
                 TT_INVALID_ARGUMENT);
    tt_sequences_free(set);
}

static letter_run run_by_definition(tt_alphabet alphabet, const uint8_t *text, size_t size,
                                    uint8_t *out)
{
    letter_run run = {0};
    for (; run.read < size; run.read++) {
        uint32_t stored, byte = text[run.read];
        character_role role = alphabet_classify(alphabet, byte, &stored);
        if (byte == '\n')
            continue;
        if (!is_ascii_letter(byte) || (role != CHARACTER_LETTER && role != CHARACTER_BREAK))
            break;
        out[run.written++] = byte & 0xDF;
        run.breaks += role == CHARACTER_BREAK;
        run.has_uracil |= stored != (byte & 0xDF);
    }
    return run;
}

/* Mostly letters, in lines of any width, with any byte now and then. */
static uint8_t *random_lines(rng *random, size_t size)
{
    static const char *const kinds[] = {"ACGT", "ACGTacgtNn", "ACGURYKMswbdhvx",
                                        "ACDEFGHIKLMNOPQRSTUVWYbjxz"};
    const char *kind = kinds[random_below(random, 4)];
    uint64_t width = 1 + random_below(random, 90);
    uint8_t *text = malloc(size + !size);
    for (size_t i = 0; i < size; i++) {
        text[i] = random_below(random, width + 1) ? kind[random_below(random, strlen(kind))] : '\n';
        if (random_below(random, 200) == 0)
            text[i] = random_below(random, 256);
    }
    return text;
}

Test(sequences, the_vector_loops_agree_with_the_definition)
{
    for (uint64_t seed = 0; seed < 60000; seed++) {
        rng random = {seed};
        cpu_cap(seed % CPU_LEVEL_COUNT);
        tt_alphabet alphabet = seed % 2 ? TT_ALPHABET_DNA : TT_ALPHABET_PROTEIN;
        size_t size = random_below(&random, 400), span = 0;
        uint8_t *text = random_lines(&random, size), *out = malloc(size + RUN_OVERSHOOT),
                plain[400];
        letter_run run = copy_letters(alphabet, text, size, out),
                   expected = run_by_definition(alphabet, text, size, plain);
        while (span < size && ((text[span] > 0x1F && text[span] < 0x80) || text[span] == '\n'))
            span++;
        if (run.read != expected.read || run.written != expected.written ||
            run.breaks != expected.breaks || run.has_uracil != expected.has_uracil ||
            memcmp(out, plain, run.written) != 0 || ascii_span(text, size, 0x1F, '\n') != span)
            cr_assert_fail("seed %lu", seed);
        free(text);
        free(out);
    }
}
