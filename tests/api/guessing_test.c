/* Guessing the alphabet, and refusing sides that do not go together. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

#include "tests/api/reading.h"

Test(guessing, the_letters_decide)
{
    assert_reads(GUESSING, TEXT("nnun"), "dna 1=NNTN");
    assert_reads(GUESSING, TEXT("ACGR"), "dna 1=ACGR");
    assert_reads(GUESSING, TEXT("AACR"), "protein 1=AACR");
    assert_reads(GUESSING, TEXT("MKVLXX*"), "protein 1=MKVLXX*");
    assert_reads(GUESSING, TEXT("mkvleef"), "text 1=mkvleef");
    assert_reads(GUESSING, TEXT(">a\nmkvleef"), "protein a=MKVLEEF");
    assert_reads(GUESSING, TEXT(">a\nabbab"), "text a=abbab !read_as_text");
    assert_reads(GUESSING, TEXT("0110"), "text 1=0110");
}

Test(guessing, a_long_input_is_judged_by_its_start_and_read_whole)
{
    bytes line = TEXT(BASES BASES "\n"),
          fasta = JOINED(TEXT(">a\n"), copies_of(line, 17000), TEXT(">b\nu\n"));
    assert_reads(GUESSING, fasta, outcome_of(AS_DNA, fasta));
    bytes late = JOINED(copies_of(TEXT("; no letters yet\n"), 70000), TEXT(">a\nAC\n"));
    assert_reads(GUESSING, late, "dna a=AC");
}

Test(guessing, a_comparison_judges_both_sides_together)
{
    assert_reads(COMPARING, PAIR("abbab", "aa"), "text 1=abbab | 1=aa");
    assert_reads(COMPARING, PAIR(BASES, "RY"), "dna 1=" BASES " | 1=RY");
    assert_reads(COMPARING, PAIR("MKLE", "GATTACAGATTACAGAT"),
                 "protein 1=MKLE | 1=GATTACAGATTACAGAT");
    assert_reads(COMPARING,
                 TEXT(PART("name=targets") "aa" NEXT_PART("name=reference") ">r\nabbab" LAST),
                 "text r=abbab !read_as_text | 1=aa");
    assert_reads(COMPARING, TEXT(">a\nAC\n"), "400 reference_missing");
    assert_says(COMPARING, TEXT(PART("name=targets") "AC" LAST), "no reference sequence");
}

Test(guessing, dna_against_protein_is_refused)
{
    assert_reads(COMPARING, PAIR("ACGT", "MKVLEEFIPQLLESW"), "422 alphabet_mismatch");
    assert_reads(COMPARING, PAIR("MKVLEEFIPQLLESW", BASES), "422 alphabet_mismatch");
    assert_reads(AS_PROTEIN, TEXT(">a\n" BASES "NR\n"), "422 alphabet_mismatch");
    assert_reads(AS_PROTEIN, TEXT("GATTACA"), "protein 1=GATTACA");
    assert_reads(AS_PROTEIN, TEXT(">a\n" BASES "\n>b\nMKL"), "protein a=" BASES " b=MKL");
    assert_reads((body_options){.role = BODY_COMPARE, .alphabet = TT_ALPHABET_PROTEIN},
                 PAIR("MK", BASES), "protein 1=MK | 1=" BASES);
}

#define RESIDUES "MKVLEEFIPQLLESWFDEHPILQGATRNCYMKV"
#define PROSE "The gel was run on Monday, and nothing could be seen in the second lane.\n"

static bytes part(const char *field, const char *file, bytes content)
{
    char head[128];
    int size = snprintf(head, sizeof head, PART("name=%s; filename=%s"), field, file);
    return JOINED(((bytes){head, (size_t)size}), content, TEXT("\r\n"));
}

static void assert_blames(bytes first, bytes second, tt_cause cause)
{
    bytes form = JOINED(first, second, TEXT("--XY--\r\n"));
    body *input;
    problem refusal;
    tt_sequences *reference, *targets;
    cr_assert(body_new(&COMPARING, &input, &refusal));
    cr_assert_not(body_begin_file(input, NULL, &refusal) &&
                      body_feed(input, form.data, form.size, &refusal) &&
                      body_end_file(input, &refusal) &&
                      body_finish(input, &reference, &targets, &refusal),
                  "%.300s\nand\n%.300s\nwere compared", first.data, second.data);
    cr_assert(refusal.cause == cause && strstr(refusal.detail, "File \"wrong\""),
              "%.300s\nand\n%.300s\ngave %s", first.data, second.data, refusal.detail);
    body_free(input);
}

/* The long ones fill all that the guess is based on. */
Test(guessing, what_is_no_sequence_is_blamed_on_either_side_and_in_either_order)
{
    const bytes right[] = {TEXT(">a\n" BASES "\n"), TEXT(BASES), TEXT(">p\n" RESIDUES "\n"),
                           TEXT("LOCUS       a 32 bp DNA\nORIGIN\n 1 " BASES "\n//\n"),
                           JOINED(TEXT(">a\n"), copies_of(TEXT(BASES "\n"), 40000))};
    const bytes wrong[] = {TEXT("SAMPLE,HOST\nALPHA,SHEEP\nDELTA,PIG\n"),
                           TEXT("well\tod\nA1\t0.5\n"),
                           TEXT(PROSE),
                           TEXT("Notes on the run\nWe saw no band in the second lane.\n"),
                           copies_of(TEXT("12:00:01 INFO WORKER STARTED AFTER A SHORT WAIT\n"), 9),
                           copies_of(TEXT(PROSE), 20000)};
    for (size_t i = 0; i < sizeof right / sizeof *right; i++)
        for (size_t j = 0; j < sizeof wrong / sizeof *wrong; j++)
            for (int swapped = 0; swapped < 2; swapped++) {
                bytes good = part(swapped ? "targets" : "reference", "right", right[i]);
                bytes bad = part(swapped ? "reference" : "targets", "wrong", wrong[j]);
                tt_cause cause = swapped ? TT_CAUSE_REFERENCE : TT_CAUSE_TARGETS;
                assert_blames(good, bad, cause);
                assert_blames(bad, good, cause);
            }
}

Test(guessing, one_wrong_file_among_right_ones_is_blamed)
{
    bytes reference = part("reference", "r", TEXT(">r\n" BASES)),
          good = part("targets", "t", TEXT(">t\n" BASES));
    for (size_t lines = 1; lines <= 20000; lines *= 20000) {
        bytes bad = part("targets", "wrong", copies_of(TEXT(PROSE), lines));
        assert_blames(JOINED(reference, good), bad, TT_CAUSE_TARGETS);
        assert_blames(JOINED(good, bad), reference, TT_CAUSE_TARGETS);
    }
}

Test(guessing, text_that_resembles_a_sequence_is_still_compared_with_text)
{
    assert_reads(COMPARING, PAIR("gattaca", "one cat, one hen"),
                 "text 1=gattaca | 1=one cat, one hen");
    assert_says(COMPARING,
                PAIR("acaacacaacaacacaacacaacaacacaacaac", "people of the hill, lie low"),
                "text 1=acaaca");
    assert_says(COMPARING,
                PAIR("NOBODY WOULD GO OUT ON SUCH A COLD MORNING",
                     "nobody would go out on such a "
                     "cold morning, or so it was said by those who know"),
                "text 1=NOBODY");
    assert_says((body_options){.role = BODY_COMPARE, .alphabet = TT_ALPHABET_TEXT},
                PAIR(BASES, "one, two"), "text 1=" BASES);
}

Test(guessing, prose_is_no_protein_but_a_printed_sequence_in_lower_case_is)
{
    assert_says(AS_PROTEIN, TEXT("we saw no band in the second lane"), "This is prose");
    assert_says(COMPARING, PAIR(RESIDUES, "we saw no band in the second lane"), "this is prose");
    assert_reads(AS_PROTEIN, TEXT("1 mkvle efipq llesw fd"), "protein 1=MKVLEEFIPQLLESWFD");
    assert_reads(AS_PROTEIN, TEXT("A long title for what is a short protein\n" RESIDUES),
                 "protein 1=" RESIDUES " !text_skipped");
}

#define PROTEIN_THEN_DNA(field)                                                                    \
    TEXT(PART("name=" field "; filename=p") ">p\nMKVLEEFIPQLLESWFDEHPILQ" NEXT_PART(               \
        "name=" field "; filename=d") ">d\n" BASES LAST)

Test(guessing, each_sample_is_judged_for_being_dna)
{
    assert_says(AS_PROTEIN, PROTEIN_THEN_DNA("targets"), "\"d\" looks like DNA");
    assert_says((body_options){.role = BODY_REFERENCE}, PROTEIN_THEN_DNA("reference"),
                "\"d\" looks like DNA, but the rest of the reference");
    assert_reads(AS_PROTEIN,
                 TEXT("{\"targets\":[\"MKL\",{\"sample\":\"d\",\"sequence\":\"" BASES "\"}]}"),
                 "422 alphabet_mismatch");
    assert_reads(AS_PROTEIN, TEXT(">a\nXXXXXXXXXXXXXXX" BASES), "422 alphabet_mismatch");
}

Test(guessing, x_masks_dna)
{
    assert_reads(GUESSING, TEXT(">a\nACGTXXXXXXXXRA"), "dna a=ACGTXXXXXXXXRA");
    assert_reads(GUESSING, TEXT("acgtxxxx"), "dna 1=ACGTXXXX");
    assert_reads(GUESSING, TEXT(">a\nXXXXAA"), "dna a=XXXXAA");
    assert_reads(GUESSING, TEXT(">a\nACGTXXXXXXE"), "protein a=ACGTXXXXXXE");
    assert_reads(GUESSING, TEXT("tax"), "text 1=tax");
}

Test(guessing, a_reference_needs_a_letter)
{
    assert_reads((body_options){.role = BODY_REFERENCE}, TEXT(">a\n>b\n"), "422 empty_reference");
    assert_reads(COMPARING, PAIR("NNN", "ACGT"), "422 empty_reference");
}
