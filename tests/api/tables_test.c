/* Tables that are given as sequences, beside the sequences and the text that are most like them. */
#include <criterion/criterion.h>

#include "tests/api/reading.h"

#define SHEET "sample,fastq_1,fastq_2\niso1,a_R1.fq.gz,a_R2.fq.gz\niso2,b_R1.fq.gz,b_R2.fq.gz\n"
#define REFUSAL "415 unsupported_format line=0 record= This is a table"

Test(tables, names_beside_sequences_are_a_table)
{
    const bytes tables[] = {TEXT("pep1\tSIINFEKL\npep2\tGILGFVFTL\n"),
                            TEXT("pep1 SIINFEKL"),
                            TEXT("name\tpeptide\nova\tSIINFEKL\nflu\tGILGFVFTL"),
                            TEXT("SIINFEKL\tpep1\n"),
                            TEXT("A1 " BASES "\nC2 " BASES),
                            TEXT("# plate\n# one\n16S " BASES)};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        assert_says(GUESSING, tables[i], "a table");
    assert_reads(AS_DNA, TEXT("1\t" BASES), "dna 1=" BASES);
    assert_reads(AS_DNA, TEXT("1acgtacgtac gtacgtacgt 20"), "dna 1=ACGTACGTACGTACGTACGT");
    assert_reads(GUESSING, TEXT("1 MKVLEEFIPQ\tLLESWFDEHP"), "protein 1=MKVLEEFIPQLLESWFDEHP");
    assert_reads(AS_DNA, TEXT("Sample1 RESULTS\n" BASES), "dna 1=" BASES " !text_skipped");
}

Test(tables, are_refused_however_they_were_saved)
{
    const bytes tables[] = {
        TEXT(SHEET),
        TEXT("A1,12,345\nA2,56,789\nB1,10,111"),
        TEXT("1,0.25,-3\n2,0.5,4e-2\n3,0.75,5\n"),
        TEXT("strain,host\nalpha,cow\nbeta,\ngamma,pig\ndelta,hen\n"),
        TEXT("\"id\",\"note\"\n\"a\",\"one\ntwo\"\n\"b\",\"a \"\"c\"\", d\"\n\"c\",\"\"\n"),
        TEXT("A,1,2,3,4,5,6,7,8,9,10,11,12\nC,1,2,3,4,5,6,7,8,9,10,11,12\n"
             "G,1,2,3,4,5,6,7,8,9,10,11,12\n")};
    const bytes above[] = {TEXT(""),
                           TEXT("\uFEFF"),
                           TEXT("sep=,\n"),
                           TEXT("# by hand\n\n"),
                           TEXT("Run 7 of the week, second plate\n\n"),
                           TEXT("[Data],,\n,,\n")};
    static const char *const delimiters[] = {",", ";", "\t", "|"};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        for (size_t j = 0; j < sizeof above / sizeof *above; j++)
            for (size_t k = 0; k < sizeof delimiters / sizeof *delimiters; k++) {
                bytes file = replaced(JOINED(above[j], tables[i]), ",", delimiters[k]);
                assert_says(AS_DNA, file, REFUSAL);
                assert_says(AS_PROTEIN, replaced(file, "\n", "\r\n"), REFUSAL);
                assert_says(GUESSING, file, REFUSAL);
            }
    assert_says(AS_DNA, encoded(TEXT(SHEET), "UTF-16"), REFUSAL);
    assert_says(AS_DNA, gzipped(copies_of(TEXT(SHEET), 2000)), REFUSAL);
}

Test(tables, less_is_needed_where_the_input_cannot_be_text)
{
    const bytes tables[] = {TEXT("sample,fastq_1,fastq_2\n"), TEXT("id, od\na, 0.5\n"),
                            TEXT("A1  12  345\nA2  56  789\n"), TEXT("0.25\n0.5\n"),
                            TEXT("1\t" BASES "\t55.5\n2\t" BASES "\t60.1\n")};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        assert_says(AS_DNA, tables[i], REFUSAL);
    assert_says((body_options){.alphabet = TT_ALPHABET_DNA, .lines = true}, TEXT(SHEET), REFUSAL);
}

Test(tables, a_printed_sequence_is_none)
{
    assert_reads(AS_DNA, TEXT("1\tACGT\n5\tACGT\n9\tAC\n"), "dna 1=ACGTACGTAC !lines_joined");
    assert_reads(AS_DNA, TEXT("ATG\tGCC\tAAA\nGGT\tCCA\tTAA\n"),
                 "dna 1=ATGGCCAAAGGTCCATAA !lines_joined");
    assert_reads(GUESSING, TEXT("1000001\tacgtacgtac\t1000010\n1000011\tg\t1000011\n"),
                 "dna 1=ACGTACGTACG !lines_joined");
    assert_reads(AS_PROTEIN, TEXT("10\t20\nMKVLEEFIPQ\tLLESWFDEHP\n30\t40\nMKV\n"),
                 "protein 1=MKVLEEFIPQLLESWFDEHPMKV !lines_joined");
    assert_reads(AS_DNA, TEXT("Name:\tpUC\nOwner:\tlee\nShelf:\ttop\n" BASES),
                 "dna 1=" BASES " !text_skipped");
    assert_reads(AS_DNA, TEXT(SHEET ">a\nAC\n"), "dna a=AC !text_skipped");
}

Test(tables, prose_is_none_and_stated_text_may_be_one)
{
    assert_reads(GUESSING, TEXT("one, two\nthree, four\nfive, six\n"),
                 "text 1=one, two 2=three, four 3=five, six");
    assert_reads(GUESSING, TEXT("up we go,\ndown we go,\nround we go,\n"),
                 "text 1=up we go, 2=down we go, 3=round we go,");
    assert_reads(GUESSING, TEXT("0 1 1\n1 0 1\n1 1 0\n"), "text 1=0 1 1 2=1 0 1 3=1 1 0");
    assert_reads(AS_TEXT, TEXT("a,b\nb,b\nb,a\n"), "text 1=a,b 2=b,b 3=b,a");
    assert_reads((body_options){.lines = true}, TEXT("a,b\nb,b\nb,a\n"), "text 1=a,b 2=b,b 3=b,a");
    assert_reads(AS_DNA,
                 TEXT("It was late, and the gel had not yet run.\nWe left, as it was late.\n"),
                 "422 invalid_character");
}
