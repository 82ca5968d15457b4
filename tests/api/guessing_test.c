/* Guessing the alphabet, and refusing sides that do not go together. */
#include <criterion/criterion.h>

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
