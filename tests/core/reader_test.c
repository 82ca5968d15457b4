/* The reader as a library's user meets it. Formats are tested through the API's bodies. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "core/read/reader.h"
#include "tests/support/faults.h"
#include "tests/support/random.h"

#define INPUTS "tests/api/inputs/"

static tt_status read_file(tt_reader *reader, const char *name, const char *text)
{
    tt_status status = tt_reader_begin(reader, TT_SIDE_TARGETS, name, NULL);
    if (status == TT_OK)
        status = tt_reader_feed(reader, text, strlen(text), NULL);
    return status == TT_OK ? tt_reader_end(reader, NULL) : status;
}

static bool has_warning(const tt_sequences *set, const char *code)
{
    size_t count;
    const tt_warning *warnings = tt_sequences_warnings(set, &count);
    while (count > 0 && strcmp(warnings[count - 1].code, code) != 0)
        count--;
    return count > 0;
}

Test(reader, files_of_one_name_are_different_samples)
{
    static const char *const paths[] = {"a/x.fa", "b/x.fa", "b/x.fa"};
    static const char *const samples[] = {"x.fa", "b/x.fa", "b/x.fa (3)"};
    tt_reader *reader;
    tt_sequences *set;
    cr_assert(tt_reader_new(NULL, &reader, NULL) == TT_OK);
    for (size_t i = 0; i < 3; i++)
        cr_assert(read_file(reader, paths[i], "ACGT") == TT_OK);
    cr_assert(tt_reader_finish(reader, NULL, &set, NULL) == TT_OK);
    for (size_t i = 0; i < 3; i++)
        cr_assert_str_eq(tt_sequences_sample_name(set, tt_sequences_get(set, i).sample),
                         samples[i]);
    tt_sequences_free(set);
    tt_reader_free(reader);
}

Test(reader, samples_of_reads_are_known_as_such_in_later_batches)
{
    tt_reader *reader;
    tt_sequences *batch, *rest;
    cr_assert(tt_reader_new(&(tt_read_options){.alphabet = TT_ALPHABET_DNA}, &reader, NULL) ==
              TT_OK);
    cr_assert(read_file(reader, "reads", "@r\nACGT\n+\nIIII\n") == TT_OK);
    cr_assert(tt_reader_take(reader, 1, &batch, NULL) == TT_OK);
    cr_assert(read_file(reader, "assembly", ">c\nACGT\n") == TT_OK);
    cr_assert(tt_reader_finish(reader, NULL, &rest, NULL) == TT_OK);
    cr_assert(tt_sequences_sample_is_reads(batch, 0) && tt_sequences_sample_is_reads(rest, 0));
    cr_assert_not(tt_sequences_sample_is_reads(rest, 1));
    tt_sequences_free(batch);
    tt_sequences_free(rest);
    tt_reader_free(reader);
}

Test(reader, a_failure_is_repeated_and_misuse_is_refused)
{
    tt_reader *reader;
    tt_sequences *set;
    tt_error error;
    cr_assert(tt_reader_new(NULL, &reader, NULL) == TT_OK);
    cr_assert(tt_reader_feed(reader, "A", 1, NULL) == TT_INVALID_ARGUMENT);
    tt_reader_free(reader);
    cr_assert(tt_reader_new(NULL, &reader, NULL) == TT_OK);
    cr_assert(read_file(reader, NULL, "{\"targets\":\"ACGT\"}") == TT_UNSUPPORTED);
    cr_assert(tt_reader_finish(reader, NULL, &set, &error) == TT_UNSUPPORTED &&
              strstr(error.detail, "JSON"));
    tt_reader_free(reader);
    cr_assert(tt_sequences_read(INPUTS "absent.fa", TT_ALPHABET_AUTO, &set, &error) == TT_IO &&
              strstr(error.detail, "absent.fa"));
}

enum { RECORDS = 60, LONGEST = 90 };

typedef struct stream {
    char records[RECORDS][LONGEST + 1];
    size_t checked;
    size_t opening; /* records of each file that no batch may end among */
} stream;

/* A batch must be the very set that adding its records gives. */
static void check_batch(stream *expected, tt_sequences *batch)
{
    tt_sequences *same;
    cr_assert(tt_sequences_new(tt_sequences_alphabet(batch), &same, NULL) == TT_OK);
    for (size_t i = 0; i < tt_sequences_count(batch); i++, expected->checked++) {
        char rank[24];
        const char *text = expected->records[expected->checked];
        snprintf(rank, sizeof rank, "%zu", expected->checked + 1);
        cr_assert(tt_sequences_add(same, NULL, rank, text, strlen(text), NULL) == TT_OK);
        cr_assert_str_eq(tt_sequences_sample_name(batch, tt_sequences_get(batch, i).sample),
                         expected->checked < RECORDS / 2 ? "first" : "second");
        size_t breaks = 0;
        for (const char *at = text; tt_sequences_alphabet(batch) == TT_ALPHABET_DNA && *at; at++)
            breaks += *at == 'N';
        cr_assert_eq(tt_sequences_record_breaks(batch, i), breaks);
    }
    size_t in_file = expected->checked % (RECORDS / 2);
    cr_assert(in_file == 0 || in_file >= expected->opening);
    char digest[TT_DIGEST_SIZE], same_digest[TT_DIGEST_SIZE];
    tt_sequences_digest(batch, digest);
    tt_sequences_digest(same, same_digest);
    cr_assert_str_eq(digest, same_digest);
    cr_assert(tt_sequences_breaks(batch) == tt_sequences_breaks(same) &&
              tt_sequences_length(batch) == tt_sequences_length(same));
    tt_sequences_free(same);
    tt_sequences_free(batch);
}

static size_t stream_file(tt_reader *reader, stream *expected, size_t first, rng *random)
{
    char text[RECORDS * (LONGEST + 4)], *end = text;
    size_t batches = 0;
    for (size_t i = first; i < first + RECORDS / 2; i++) {
        for (size_t at = random_below(random, LONGEST + 1); at-- > 0;)
            expected->records[i][at] = "ACGTUN"[random_below(random, 6)];
        end += sprintf(end, ">\n%s\n", expected->records[i]);
    }
    cr_assert(tt_reader_begin(reader, TT_SIDE_TARGETS, first ? "second" : "first", NULL) == TT_OK);
    for (char *at = text; at < end; at++) {
        tt_sequences *batch;
        if (tt_reader_feed(reader, at, 1, NULL) != TT_OK ||
            tt_reader_take(reader, random_below(random, 20000), &batch, NULL) != TT_OK)
            cr_assert_fail();
        batches += batch != NULL;
        if (batch)
            check_batch(expected, batch);
    }
    cr_assert(tt_reader_end(reader, NULL) == TT_OK);
    return batches;
}

Test(reader, batches_hold_every_record_once_with_its_rank_and_sample)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        rng random = {seed};
        stream expected = {0};
        tt_reader *reader;
        tt_sequences *last;
        tt_read_options options = {.alphabet = seed % 2 ? TT_ALPHABET_DNA : TT_ALPHABET_TEXT};
        cr_assert(tt_reader_new(&options, &reader, NULL) == TT_OK);
        expected.opening = seed % 3 ? random_below(&random, RECORDS / 3) : 0;
        tt_reader_keep_openings(reader, expected.opening, UINT64_MAX);
        size_t batches = stream_file(reader, &expected, 0, &random);
        batches += stream_file(reader, &expected, RECORDS / 2, &random);
        cr_assert(tt_reader_finish(reader, NULL, &last, NULL) == TT_OK);
        check_batch(&expected, last);
        cr_assert(expected.checked == RECORDS && batches > 4);
        tt_reader_free(reader);
    }
}

Test(reader, opening_that_is_kept_back_ends_at_its_positions_and_keeps_its_sam_fields)
{
    tt_reader *reader;
    tt_sequences *first, *none, *second;
    cr_assert(tt_reader_new(&(tt_read_options){.alphabet = TT_ALPHABET_DNA}, &reader, NULL) ==
              TT_OK);
    tt_reader_keep_openings(reader, 1000, 4000);
    cr_assert(read_file(reader, "a", ">x\nACGT\n") == TT_OK);
    cr_assert(tt_reader_begin(reader, TT_SIDE_TARGETS, "run/b", NULL) == TT_OK);
    cr_assert(tt_reader_feed(reader, "@HD\tVN:1.6\n", 11, NULL) == TT_OK);
    for (int i = 0; i < 500; i++) {
        char line[64];
        int size = sprintf(line, "r%d\t65\t*\t0\t0\t*\t*\t0\t0\tACGTACGTAC\t*\n", i);
        cr_assert(tt_reader_feed(reader, line, (size_t)size, NULL) == TT_OK);
        if (i == 200)
            cr_assert(tt_reader_take(reader, 1, &first, NULL) == TT_OK &&
                      tt_sequences_count(first) == 1);
        if (i == 390)
            cr_assert(tt_reader_take(reader, 1, &none, NULL) == TT_OK && !none);
    }
    cr_assert(tt_reader_take(reader, 1, &second, NULL) == TT_OK &&
              tt_sequences_count(second) >= 400);
    cr_assert_str_eq(tt_sequences_get(second, 0).id, "r0/1");
    cr_assert(tt_sequences_sam_fields(second, 0).mate == 1 &&
              !tt_sequences_sam_fields(first, 0).is_known);
    cr_assert_str_eq(tt_sequences_sample_file(second, 1), "run/b");
    cr_assert_not(has_warning(second, "duplicate_ids"));
    tt_sequences_free(first);
    tt_sequences_free(second);
    tt_reader_free(reader);
}

static bool count_claim(void *context, uint64_t bytes)
{
    *(uint64_t *)context += bytes;
    return true;
}

Test(reader, streaming_takes_bounded_memory_and_still_sees_an_early_id_again)
{
    uint64_t claimed = 0;
    tt_reader *reader;
    tt_sequences *batch;
    tt_read_options options = {
        .alphabet = TT_ALPHABET_DNA, .claim = count_claim, .context = &claimed};
    cr_assert(tt_reader_new(&options, &reader, NULL) == TT_OK);
    for (size_t i = 0; i < 1200000; i++) {
        if (tt_reader_add(reader, TT_SIDE_TARGETS, NULL, NULL, "A", 1, NULL) != TT_OK ||
            tt_reader_take(reader, 20000, &batch, NULL) != TT_OK ||
            (batch && has_warning(batch, "duplicate_ids")))
            cr_assert_fail("record %zu", i);
        tt_sequences_free(batch);
    }
    cr_assert(claimed < 24 << 20);
    cr_assert(read_file(reader, NULL, ">7\nA\n") == TT_OK);
    cr_assert(tt_reader_finish(reader, NULL, &batch, NULL) == TT_OK &&
              has_warning(batch, "duplicate_ids"));
    tt_sequences_free(batch);
    tt_reader_free(reader);
}

static tt_status read_path(void *path)
{
    tt_sequences *set = NULL;
    tt_status status = tt_sequences_read(path, TT_ALPHABET_AUTO, &set, NULL);
    tt_sequences_free(set);
    return status;
}

static tt_status read_in_batches(void *context)
{
    static const char start[] = ">a\nAC-UG\n>a\n>b\nUN";
    char long_header[600];
    memset(long_header, ';', sizeof long_header);
    long_header[0] = '>';
    long_header[sizeof long_header - 1] = '\n';
    tt_reader *reader = NULL;
    tt_sequences *batch = NULL, *last = NULL;
    tt_status status = tt_reader_new(context, &reader, NULL);
    status = status ? status : read_file(reader, "one", "title\n>x\nAC");
    status = status ? status : tt_reader_begin(reader, TT_SIDE_TARGETS, "two", NULL);
    status = status ? status : tt_reader_feed(reader, long_header, sizeof long_header, NULL);
    status = status ? status : tt_reader_feed(reader, start, sizeof start - 1, NULL);
    status = status ? status : tt_reader_take(reader, 1, &batch, NULL);
    status = status ? status : tt_reader_end(reader, NULL);
    status = status ? status : tt_reader_finish(reader, NULL, &last, NULL);
    tt_sequences_free(batch);
    tt_sequences_free(last);
    tt_reader_free(reader);
    return status;
}

Test(reader, survives_allocation_failures)
{
    static char *const paths[] = {INPUTS "rna.fa",       INPUTS "wrapped.fq",
                                  INPUTS "record.gb",    INPUTS "numbered-paste.txt",
                                  INPUTS "bgzf.fa.gz",   INPUTS "clean.fa.xz",
                                  INPUTS "clean.fa.zst", INPUTS "clean.fa.bz2"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++)
        assert_survives_allocation_failures(read_path, paths[i]);
    for (tt_alphabet alphabet = TT_ALPHABET_AUTO; alphabet <= TT_ALPHABET_TEXT; alphabet++)
        assert_survives_allocation_failures(read_in_batches,
                                            &(tt_read_options){.alphabet = alphabet});
}

/* An early scan takes the letters of an open record for final. */
Test(reader, dots_of_protein_stay_out_of_sight_and_carry_over_until_their_record_ends)
{
    char start[700];
    int size = snprintf(start, sizeof start, ">a%600s\nMK\n>b\nLE.F", "");
    tt_reader *reader;
    tt_sequences *batch, *rest;
    cr_assert(tt_reader_new(&(tt_read_options){.alphabet = TT_ALPHABET_PROTEIN}, &reader, NULL) ==
              TT_OK);
    cr_assert(tt_reader_begin(reader, TT_SIDE_TARGETS, NULL, NULL) == TT_OK &&
              tt_reader_feed(reader, start, size, NULL) == TT_OK);
    cr_assert(sequences_letters(reader_targets(reader)).size == strlen("MK LE"));
    cr_assert(tt_reader_take(reader, 1, &batch, NULL) == TT_OK && tt_sequences_length(batch) == 2);
    cr_assert(sequences_letters(batch).size == strlen("MK "));
    cr_assert(tt_reader_feed(reader, "-I", 2, NULL) == TT_OK &&
              tt_reader_end(reader, NULL) == TT_OK &&
              tt_reader_finish(reader, NULL, &rest, NULL) == TT_OK);
    cr_assert_str_eq(tt_sequences_letters(rest, 0), "LEFI");
    tt_sequences_free(batch);
    tt_sequences_free(rest);
    tt_reader_free(reader);
}

Test(reader, long_ids_fill_a_batch_as_letters_do)
{
    enum { LEAST = 1 << 19, RECORD_COUNT = 3000 };
    tt_reader *reader;
    cr_assert(tt_reader_new(&(tt_read_options){.alphabet = TT_ALPHABET_DNA}, &reader, NULL) ==
              TT_OK);
    char id[3991];
    size_t taken = 0;
    for (size_t i = 0; i < RECORD_COUNT; i++) {
        tt_sequences *batch = NULL;
        snprintf(id, sizeof id, "%03990zu", i);
        if (tt_reader_add(reader, TT_SIDE_TARGETS, "s", id, "AC", 2, NULL) != TT_OK ||
            tt_reader_take(reader, LEAST, &batch, NULL) != TT_OK)
            cr_assert_fail("at record %zu", i);
        if (batch) {
            cr_assert(tt_sequences_bytes(batch) < 5 * LEAST);
            taken += tt_sequences_count(batch);
        }
        tt_sequences_free(batch);
    }
    cr_assert(taken > RECORD_COUNT / 2);
    tt_reader_free(reader);
}
