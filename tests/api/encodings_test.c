/* Character encodings. */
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
