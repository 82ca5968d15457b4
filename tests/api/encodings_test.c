/* Character encodings and compression. */
#include <criterion/criterion.h>

#include "tests/api/reading.h"

#define MARK TEXT("\xEF\xBB\xBF")

static const char *const unicode[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
enum { UNICODE_COUNT = sizeof unicode / sizeof *unicode };

Test(encodings, unicode_is_read_with_or_without_a_mark)
{
    bytes fasta = TEXT(">é😀 x\r\nAC\r\nGT\r\n"), json = TEXT(" {\"targets\":\"é\u2028😀\"}");
    for (size_t i = 0; i < UNICODE_COUNT; i++) {
        assert_reads(AS_DNA, encoded(fasta, unicode[i]), "dna é😀=ACGT");
        assert_reads(GUESSING, encoded(JOINED(MARK, fasta), unicode[i]), "dna é😀=ACGT");
        assert_reads(GUESSING, encoded(json, unicode[i]), "text 1=é\u2028😀");
        assert_reads(AS_TEXT, gzipped(encoded(JOINED(MARK, json), unicode[i])), "text 1=é\u2028😀");
    }
}

Test(encodings, joined_files_may_differ_in_encoding)
{
    for (size_t i = 0; i < UNICODE_COUNT; i++) {
        bytes first = encoded(JOINED(MARK, TEXT(">a\nxy\n")), unicode[i]);
        assert_reads(AS_TEXT, JOINED(first, TEXT(">b\nyz\n")), "text a=xy b=yz");
        for (size_t j = 0; j < UNICODE_COUNT; j++)
            assert_reads(AS_TEXT,
                         JOINED(first, encoded(JOINED(MARK, TEXT(">b\nyz\n")), unicode[j])),
                         "text a=xy b=yz");
    }
    bytes read = JOINED(MARK, TEXT("@\nAC\n+\nII\n"));
    assert_reads(AS_DNA, JOINED(read, read), "dna 1=AC 2=AC");
}

Test(encodings, a_legacy_encoding_is_warned_of_only_where_it_shows)
{
    assert_reads(AS_DNA,
                 TEXT(">a isol\xE9\nA\xA0"
                      "C\n"),
                 "dna a=AC");
    assert_reads(AS_DNA, TEXT(">\xE9\x80\nAC\n"), "dna é€=AC !encoding_guessed");
    assert_reads(AS_TEXT, TEXT("caf\xE9"), "text 1=café !encoding_guessed");
}

Test(encodings, zeros_and_broken_characters_are_refused)
{
    assert_says(AS_DNA, TEXT(">a\nACGT\nAC\0\0\0"), "400 binary_data line=3");
    assert_says(AS_TEXT, TEXT("some\ntext\0"), "400 binary_data line=2");
    assert_says(AS_DNA, TEXT("\xFF\xFE>\0a\0\n\0A"), "400 invalid_encoding line=2");
    assert_reads(AS_TEXT, TEXT("\xFF\xFEx\0\0\xD8y\0"), "400 invalid_encoding");
}

static const char *const archives[] = {"bgzf.fa.gz", "clean.fa.xz", "clean.fa.bz2", "clean.fa.zst"};
enum { ARCHIVE_COUNT = sizeof archives / sizeof *archives };

Test(compression, joined_archives_read_as_their_joined_contents)
{
    bytes clean = sample_file("clean.fa");
    const char *twice = outcome_of(AS_DNA, JOINED(clean, clean));
    for (size_t i = 0; i < ARCHIVE_COUNT; i++) {
        bytes archive = sample_file(archives[i]);
        assert_reads(AS_DNA, JOINED(archive, archive, TEXT("\0\0\0\0")), twice);
        assert_reads(AS_DNA, JOINED(gzipped(clean), archive), twice);
    }
}

Test(compression, a_file_may_be_compressed_twice_but_no_more)
{
    bytes once = gzipped(TEXT(">a\nAC\n"));
    assert_reads(AS_DNA, gzipped(once), "dna a=AC");
    assert_reads(AS_DNA, gzipped(gzipped(once)), "415 unsupported_format");
}

Test(compression, an_archive_cut_anywhere_is_refused)
{
    for (size_t i = 0; i <= ARCHIVE_COUNT; i++) {
        bytes whole =
            i < ARCHIVE_COUNT ? sample_file(archives[i]) : gzipped(sample_file("clean.fa"));
        for (size_t size = 5; size < whole.size; size++)
            cr_assert_str_eq(outcome_of(AS_DNA, (bytes){whole.data, size}), "400 truncated_archive",
                             "archive %zu at %zu", i, size);
    }
    assert_says(AS_DNA, sample_file("truncated.fa.gz"), "gzip");
}

Test(compression, a_changed_byte_never_changes_the_answer)
{
    const char *clean = outcome_of(AS_DNA, sample_file("clean.fa"));
    for (size_t i = 0; i < ARCHIVE_COUNT; i++) {
        for (size_t at = 5; at < sample_file(archives[i]).size; at++) {
            bytes damaged = sample_file(archives[i]);
            ((uint8_t *)damaged.data)[at] ^= 1U << at % 8;
            const char *outcome = outcome_of(AS_DNA, damaged);
            cr_assert(strstr(outcome, "_archive") || strstr(outcome, "compression_window") ||
                          strcmp(outcome, clean) == 0,
                      "%s at %zu: %s", archives[i], at, outcome);
        }
    }
}

Test(compression, damage_is_blamed_on_the_archive_and_not_on_its_text)
{
    bytes archive = gzipped(JOINED(TEXT(">a\n?"), copies_of(TEXT("ACGT\n"), 100000)));
    assert_says(AS_DNA, archive, "422 invalid_character line=2");
    ((char *)archive.data)[archive.size - 6] ^= 1;
    assert_reads(AS_DNA, archive, "400 corrupt_archive");
    assert_reads(AS_DNA, JOINED(gzipped(TEXT(">a\nAC\n")), TEXT(">b\nGT\n")),
                 "400 corrupt_archive");
}

Test(compression, a_vast_window_is_refused)
{
    assert_reads(AS_DNA, TEXT("\x28\xB5\x2F\xFD\x00\xA0\x08\0\0A"), "413 compression_window");
}

Test(compression, a_long_archive_reads_as_the_plain_file)
{
    bytes plain = copies_of(sample_file("reads.fq"), 1000);
    assert_reads(AS_DNA, gzipped(plain), outcome_of(AS_DNA, plain));
}
