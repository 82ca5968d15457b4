/* Input that could pass for sequence and is not, beside the ordinary files that are most like it.
 */
#include <criterion/criterion.h>

#include "tests/api/reading.h"

#define RESIDUES "MKVLEEFIPQLLESWFDEHPILQ"

Test(lookalikes, a_sequence_on_its_headers_line_is_refused)
{
    assert_says(GUESSING, TEXT(">a\t" BASES "\n>b\t" BASES "\n"),
                "400 sequence_in_header line=1 record=a");
    assert_says(AS_DNA, TEXT(">a\nAC\n>b," BASES ",,\r\n"), "400 sequence_in_header line=3");
    assert_reads(AS_PROTEIN, TEXT(">a " RESIDUES "*\n>b\nMK\n"), "400 sequence_in_header");
    assert_reads(AS_DNA, TEXT(">a " BASES "\nAC\n>b\n"), "dna a=AC b= !empty_record");
    assert_reads(AS_DNA, TEXT(">a 1:N:0:ACGTACGTACGT\n>b methylenetetrahydrofolate\n"),
                 "dna a= b= !empty_record");
}

Test(lookalikes, words_among_the_lines_of_a_sequence_are_warned_of)
{
    assert_says(GUESSING, TEXT(">a\n" BASES "\nchr2\n" BASES), "!stray_line Record \"a\", line 3");
    assert_says(AS_DNA, TEXT(">a\nAC\n>b x\nmRNA\n\n" BASES), "!stray_line Record \"b\", line 4");
    assert_says(AS_DNA, TEXT(">a\n" BASES "\n\nA2\n" BASES BASES "-\n"), "!stray_line");
    assert_says(AS_PROTEIN, TEXT(">a protein\nkinase\n" RESIDUES), "!stray_line");
    assert_reads(AS_DNA, TEXT(">a\nAC\nNN\n" BASES "\nry\n>b\n" BASES),
                 "dna a=ACNN" BASES "RY b=" BASES);
    assert_reads(AS_DNA, TEXT(">a\n1 acgt\n5 acgt\n9 acgt\n13 acgt\n"), "dna a=ACGTACGTACGTACGT");
    assert_reads(AS_PROTEIN, TEXT(">a\nmkvl\nEEFI\nPQ"), "protein a=MKVLEEFIPQ");
}

Test(lookalikes, a_header_that_is_commented_out_joins_no_records)
{
    assert_says(GUESSING, TEXT(">a\nACGT\n#>b\nGG\n"), "400 missing_header line=3");
    assert_reads(AS_DNA, TEXT(">a\nACGT\n; >b\n\nGG\n"), "400 missing_header");
    assert_reads(AS_DNA, TEXT(">a\n#>old\nAC\n#>b\n#GG\n>c\nTT"), "dna a=AC c=TT");
}

Test(lookalikes, pir_and_colour_space_are_named)
{
    assert_says(GUESSING, TEXT(">P1;X\nalpha crystallin chain\nMKVLSIINFEKL*\n"), "PIR");
    assert_says(AS_DNA, TEXT(">DL;a\r\ncds\r\n" BASES "*\r\n"), "PIR");
    assert_says(GUESSING, TEXT("# run\n>a\nT01201230.2301230\n"), "colour-space");
    assert_reads(GUESSING, TEXT(">P1;size=2\n" RESIDUES "\nMK\n"),
                 "protein P1;size=2=" RESIDUES "MK");
}

Test(lookalikes, rare_line_ends_end_no_line_of_text_and_no_header_among_common_ones)
{
    assert_reads(GUESSING, TEXT("ab\fab\u2028b\n"), "text 1=ab\fab\u2028b");
    assert_reads(GUESSING, TEXT(">a 2.0 \xC3\x83\xC2\x85 structure\n" RESIDUES),
                 "protein a=" RESIDUES);
    assert_reads(AS_DNA, TEXT("; x\vy\r>a\fcat\rAC\vGT\r"), "dna a=ACGT");
    assert_reads(AS_DNA, JOINED(TEXT(">a "), copies_of(TEXT("x "), 300), TEXT("\nAC\n>b\vcat\nGG")),
                 "dna a=AC b=GG");
    assert_reads(GUESSING, TEXT(">a\u2028AC\u2028>b\u2028GT\n"), "dna a=AC b=GT");
    assert_reads(GUESSING, TEXT(">a\vAC\vGT\r>b\vTT\r"), "dna a=ACGT b=TT");
}

Test(lookalikes, stated_lines_of_text_have_no_headers)
{
    body_options lines = {.alphabet = TT_ALPHABET_TEXT, .lines = true};
    assert_reads(lines, TEXT(">ab\nabb\n"), "text 1=>ab 2=abb");
    assert_reads(lines, TEXT("\n@ab"), "text 1=@ab");
}

Test(lookalikes, a_files_name_points_to_the_at_sign)
{
    assert_says(AS_DNA, TEXT("cat.gb"), "put @ before");
    assert_says(AS_PROTEIN, TEXT("/data/my sample.fa.gz\n"), "put @ before");
    assert_says(AS_DNA, TEXT("@s.fa"), "put @ before");
    assert_reads(GUESSING, TEXT("s.fa"), "text 1=s.fa !file_name_as_text");
    assert_reads(AS_PROTEIN, TEXT("MKV.FA"), "protein 1=MKV*FA !dots_as_stops");
}

Test(lookalikes, a_mangled_header_is_called_one)
{
    assert_says(GUESSING, TEXT(">a\n" BASES "\n\">b, two\"\n" BASES), "400 mangled_header line=3");
    assert_says(GUESSING, TEXT("&gt;a one\n" BASES), "400 mangled_header line=1");
    assert_says(AS_PROTEIN, TEXT(">a\nMK\n\uFF1Eb\nMK"), "400 mangled_header line=3");
    assert_says(AS_DNA, TEXT("\"ACGT\""), "422 invalid_character line=1 record=1");
}

Test(lookalikes, an_archive_after_plain_text_is_named)
{
    assert_says(GUESSING, JOINED(TEXT(">a\nAC\n"), gzipped(TEXT(">b\nGG\n"))), "ine 3: gzip data");
    assert_says(AS_DNA, JOINED(TEXT(">a\nAC\n"), sample_file("clean.fa.xz")), "ine 3: xz data");
}

Test(lookalikes, a_placeholder_for_a_sequence_is_an_empty_record)
{
    assert_reads(GUESSING, TEXT(">a\nSequence unavailable\n>b\nAC\n"), "dna a= b=AC !empty_record");
    assert_reads(
        AS_PROTEIN,
        TEXT(">a\nMK\n>b\r\nSequenceunavailable \r\n>c\nNo UTR is annotated for this transcript"),
        "protein a=MK b= c= !empty_record");
    assert_reads(AS_PROTEIN, TEXT(">a\nSequence\n>b\nS\nN\n>c\nNo"),
                 "protein a=SEQUENCE b=SN c=NO");
    assert_reads(AS_TEXT, TEXT(">a\nSequence unavailable\n"), "text a=Sequence unavailable");
}

Test(lookalikes, alignments_and_graphs_are_named)
{
    static const struct {
        const char *text, *name;
    } cases[] = {{"#MEGA\n#a\nACGT\n#b\nACGT\n", "MEGA"},
                 {"2 4 I\nA ACGT\nC ACGA\n", "PHYLIP"},
                 {"# made here\n 3 8\n\na\nACGTACGT\n", "PHYLIP"},
                 {"#FormatVersion Mauve1\n> 1:1-4 + a.fa\nACGT\n=\n", "XMFA"},
                 {">1:1-32 + a\n" BASES "\n= score=3\n", "XMFA"},
                 {"# graph\nS\t1\tACGT\n", "GFA"},
                 {"S\t1\t4\tACGT\n", "GFA"},
                 {"S\tutg1\t*\tLN:i:4\n", "GFA"},
                 {"L\t1\t+\t2\t-\t0M\n", "GFA"},
                 {"H\tTS:i:100\n", "GFA"},
                 {"##maf version=1\n", "MAF"},
                 {"!!AA_MULTIPLE_ALIGNMENT 1.0\n", "MSF"},
                 {"!!NA_SEQUENCE 1.0\n", "GCG"},
                 {"MUSCLE (3.8) multiple sequence alignment\n", "Clustal"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        bytes text = {cases[i].text, strlen(cases[i].text)};
        assert_reads(GUESSING, text, "415 unsupported_format");
        assert_says(AS_PROTEIN, text, cases[i].name);
    }
    assert_reads(AS_DNA, TEXT("#megahit contigs\n>a\nAC\n"), "dna a=AC");
    assert_reads(AS_PROTEIN, TEXT("  10  20\nMKVLEEFIPQ LLESWFDEHP\n"),
                 "protein 1=MKVLEEFIPQLLESWFDEHP !lines_joined");
    assert_reads(AS_TEXT, TEXT("2 2\nab\n"), "text 1=2 2 2=ab");
}
