/* SAM and BAM, spelled out. tests/cli/sam_test.c compares random files with samtools. */
#include <criterion/criterion.h>
#include <endian.h>
#include <string.h>

#include "tests/api/reading.h"

#define HEADER "@HD\tVN:1.6\n@SQ\tSN:c\tLN:9\n"
#define READ(name, flags, bases) name "\t" flags "\t*\t0\t0\t*\t*\t0\t0\t" bases "\t*\n"
#define WITH_QUALITY(name, bases, quality) name "\t4\t*\t0\t0\t*\t*\t0\t0\t" bases "\t" quality

#define BAM_HEADER "BAM\1\4\0\0\0@CO\n\1\0\0\0\2\0\0\0c\0\x09\0\0\0"
#define NOWHERE "\xFF\xFF\xFF\xFF"
/* The read "r", ACG, in 39 bytes before its tags. */
#define RECORD(size, reference, flags, tags)                                                       \
    size "\0\0\0" reference NOWHERE "\2\0\0\0\0\0" flags "\0\3\0\0\0" NOWHERE NOWHERE              \
         "\0\0\0\0r\0\x12\x40\1\1\1" tags
#define PLAIN_RECORD RECORD("\x27", NOWHERE, "\4", "")

static bytes closed_bgzf(bytes plain)
{
    return JOINED(bgzf_block(plain), bgzf_block(TEXT("")));
}

Test(sam, aligned_or_not_a_file_gives_the_reads_of_its_fastq)
{
    static const char *const names[] = {"unmapped.sam", "unmapped.bam", "mapped.bam"};
    const char *expected = outcome_of(GUESSING, sample_file("reads.fq"));
    cr_assert(strncmp(expected, "dna s1=GGAC", 11) == 0);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        assert_reads(GUESSING, sample_file(names[i]), expected);
        assert_reads(AS_DNA, gzipped(sample_file(names[i])), expected);
    }
}

Test(sam, each_read_comes_once_as_it_was_sequenced)
{
    assert_reads(AS_DNA,
                 TEXT(HEADER READ("a", "145", "AACRN") READ("a", "256", "TT")
                          READ("a", "65", "acgu.") READ("b", "2048", "GG") READ("c", "64", "CC")),
                 "dna a/1=ACGTN a/2=NYGTT c=CC");
}

Test(sam, nameless_reads_are_all_kept_and_any_other_loss_is_told)
{
    assert_reads(AS_DNA, TEXT(READ("*", "4", "AC") READ("*", "4", "GT")), "dna 1=AC 2=GT");
    assert_reads(AS_DNA, TEXT(READ("a", "4", "AC") READ("a", "4", "AC")), "dna a=AC");
    assert_reads(AS_DNA, TEXT(READ("a", "4", "AC") WITH_QUALITY("a", "GT", "II")),
                 "dna a=GT !read_repeated");
    assert_reads(AS_DNA, TEXT(READ("a", "4", "*") READ("b", "4", "GT")),
                 "dna b=GT !read_without_bases");
}

Test(sam, it_reads_alike_however_it_was_saved_or_joined)
{
    bytes plain =
        TEXT(HEADER "\n" WITH_QUALITY("a", "AC", "II\tCO:Z:x\u2028y \n") READ("b", "4", "GT"));
    assert_reads(GUESSING, plain, "dna a=AC b=GT");
    assert_reads(GUESSING, encoded(replaced(plain, "\n", "\r\n"), "UTF-16"), "dna a=AC b=GT");
    assert_reads(GUESSING,
                 TEXT(">f\nAA\n" HEADER READ("a", "4", "AC") "@q\nCC\n+\nII\n" HEADER READ(
                     "b", "4", "GT") ">g\nTT\n"),
                 "dna f=AA a=AC q=CC b=GT g=TT");
    bytes bam = closed_bgzf(TEXT(BAM_HEADER RECORD("\x27", NOWHERE, "\x41", "")));
    assert_reads(GUESSING,
                 JOINED(bam, closed_bgzf(TEXT(BAM_HEADER RECORD("\x27", NOWHERE, "\x91", "")))),
                 "dna r/1=ACG r/2=CGT");
}

Test(sam, a_first_record_may_be_longer_than_the_opening)
{
    enum { LENGTH = 40001 };
    bytes bases = copies_of(TEXT("A"), LENGTH);
    assert_reads(GUESSING,
                 JOINED(TEXT("r\t16\tc\t1\t0\t"), copies_of(TEXT("1M"), LENGTH),
                        TEXT("\t*\t0\t0\tG"), (bytes){bases.data, LENGTH - 1}, TEXT("\t*")),
                 JOINED(TEXT("dna r="), copies_of(TEXT("T"), LENGTH - 1), TEXT("C")).data);
}

static void assert_first_name_is_read(const char *name)
{
    bytes file =
        JOINED(((bytes){name, strlen(name)}), TEXT(READ("", "4", "AC") READ("b", "4", "GT")));
    const char *expected =
        JOINED(TEXT("dna "), ((bytes){name, strlen(name)}), TEXT("=AC b=GT")).data;
    assert_reads(GUESSING, file, expected);
    assert_reads(AS_DNA, encoded(file, "UTF-16"), expected);
}

Test(sam, with_no_header_the_first_name_may_start_like_any_other_format)
{
    static const char *const names[] = {"{\"a\":1}", "[\"a\"]", "[]",    "%PDF-1",
                                        "{\\rtf",    "BZh9",    ">P1;a", "#NEXUS",
                                        "NCBI.sra",  "LOCUS",   "&gt;a", "sep=;"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        assert_first_name_is_read(names[i]);
    for (char name[] = "!a"; *name <= '~'; (*name)++)
        if (*name != '@')
            assert_first_name_is_read(name);
    bytes bases = copies_of(TEXT("A"), 70000);
    assert_reads(AS_DNA, JOINED(TEXT(">r\t4\t*\t0\t0\t*\t*\t0\t0\t"), bases, TEXT("\t*")),
                 JOINED(TEXT("dna >r="), bases).data);
}

Test(sam, a_fasta_header_with_many_columns_is_still_one)
{
    assert_reads(GUESSING, TEXT(">a\t1\tchr\t5\t9\t+\tx\ty\tz\tgene\t7\nAC\n"), "dna a=AC");
    assert_reads(GUESSING, TEXT(READ(">a", "4", "AC") BASES "\n"), "dna a=" BASES);
}

Test(sam, a_letter_that_is_no_base_means_n)
{
    assert_reads(AS_DNA, TEXT(READ("a", "4", "AEFIJLOPQXZCefijlopqxz")),
                 "dna a=ANNNNNNNNNNCNNNNNNNNNN");
}

Test(sam, damaged_sam_is_refused_with_its_line)
{
    assert_says(GUESSING, TEXT(HEADER "a\t4\t*\t0\t0\t*\t*\t0\t0\tAC"),
                "400 invalid_sam line=3 record= Line 3: the SAM record \"a\" has fewer than 11");
    assert_says(AS_DNA, TEXT(WITH_QUALITY("a", "ACG", "II")), "quality of another length");
    assert_says(AS_DNA, TEXT(WITH_QUALITY("a", "AC", "II\tHP:")), "has a tag that is not");
    assert_says(AS_DNA, TEXT(WITH_QUALITY("a", "AC", "II") READ("b", "4", "AC")), "invalid_sam");
    assert_says(AS_DNA, TEXT(HEADER READ("a", "65536", "AC")), "FLAG");
    assert_says(AS_DNA, TEXT(READ("a", "4", "AC-T")), "no letter");
    assert_says(AS_DNA, TEXT("a\t0\tc\t1\t0\t3M\t*\t0\t0\tAC\t*\n"), "CIGAR");
    assert_says(GUESSING, TEXT(READ("a", "4", "A=") READ("b", "4", "AC")),
                "422 invalid_character line=1 record=a");
}

Test(sam, bam_that_is_cut_anywhere_is_refused)
{
    bytes plain = TEXT(BAM_HEADER PLAIN_RECORD), packed = closed_bgzf(plain);
    assert_reads(GUESSING, plain, "dna r=ACG");
    for (size_t size = strlen("BAM\1"); size < plain.size; size++)
        assert_says(AS_DNA, (bytes){plain.data, size},
                    size == sizeof BAM_HEADER - 1 ? "400 no_sequences" : "is cut short");
    for (size_t size = 2; size < packed.size; size++)
        assert_says(GUESSING, (bytes){packed.data, size}, "400 truncated_archive");
    assert_says(AS_DNA, gzipped(bgzf_block(plain)), "BAM data lacks its closing block");
    assert_says(AS_DNA, sample_file("cut.bam"), "cut short");
}

Test(sam, damaged_bam_is_refused_with_its_record)
{
    assert_reads(AS_DNA, TEXT(BAM_HEADER RECORD("\x36", "\0\0\0\0", "\0", "XAZa\0XBBs\1\0\0\0ab")),
                 "dna r=ACG");
    assert_says(AS_DNA, TEXT(BAM_HEADER PLAIN_RECORD RECORD("\x1F", NOWHERE, "\4", "")),
                "400 invalid_bam line=0 record= BAM record 2 states an impossible size");
    assert_says(AS_DNA, TEXT(BAM_HEADER RECORD("\x26", NOWHERE, "\4", "")), "not of the size");
    assert_says(AS_DNA, TEXT(BAM_HEADER RECORD("\x27", "\1\0\0\0", "\0", "")), "header lacks");
    assert_says(AS_DNA, TEXT(BAM_HEADER RECORD("\x2B", NOWHERE, "\4", "XAZa")), "a tag");
    assert_says(AS_DNA, TEXT(BAM_HEADER RECORD("\x2F", NOWHERE, "\4", "XBBi" NOWHERE)), "a tag");
}

/* The read "r", ACG, with an array of bytes that brings it to `size`. */
static bytes record_of_size(uint32_t size, bytes after_size)
{
    uint32_t count = size - (uint32_t)after_size.size - (uint32_t)strlen("mvBcNNNN");
    uint32_t stated[] = {htole32(size), htole32(count)};
    return JOINED(((bytes){(char *)stated, 4}), after_size, TEXT("mvBc"),
                  ((bytes){(char *)(stated + 1), 4}), copies_of(TEXT("\1"), count));
}

Test(sam, a_record_whose_size_spells_the_magic_is_no_header)
{
    enum { MAGIC_AS_SIZE = 0x014D4142 };
    const bytes records[] = {TEXT(PLAIN_RECORD), TEXT(RECORD("\x27", "\0\0\0\0", "\0", ""))};
    for (size_t i = 0; i < 2; i++) {
        bytes after_size = {records[i].data + 4, records[i].size - 4};
        bytes file = JOINED(TEXT(BAM_HEADER), record_of_size(MAGIC_AS_SIZE, after_size));
        assert_reads(AS_DNA, file, "dna r=ACG");
        cr_assert_str_eq(outcome_of(AS_DNA, (bytes){file.data, file.size - 1}), "400 invalid_bam");
    }
}

Test(sam, a_joined_header_is_no_record_however_little_it_holds)
{
    const bytes headers[] = {TEXT("BAM\1\0\0\0\0\0\0\0\0"), TEXT(BAM_HEADER),
                             TEXT("BAM\1\0\0\0\0\1\0\0\0\2\0\0\0c\0\x09\0\0\0")};
    bytes first = TEXT(BAM_HEADER RECORD("\x27", NOWHERE, "\x41", "")),
          second = TEXT(RECORD("\x27", NOWHERE, "\x81", ""));
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        assert_reads(AS_DNA, JOINED(first, headers[i]), "dna r/1=ACG");
        assert_reads(AS_DNA, JOINED(first, headers[i], copies_of(second, 9)),
                     "dna r/1=ACG r/2=ACG");
        assert_reads(AS_DNA, JOINED(first, copies_of(headers[i], 30), second),
                     "dna r/1=ACG r/2=ACG");
    }
}

Test(sam, bam_may_be_a_part_of_a_form_and_a_reference)
{
    assert_reads(COMPARING,
                 JOINED(TEXT(PART("name=reference")), closed_bgzf(TEXT(BAM_HEADER PLAIN_RECORD)),
                        TEXT(NEXT_PART("name=targets") ">t\nAC" LAST)),
                 "dna r=ACG | t=AC");
}
