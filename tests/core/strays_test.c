/* Words that pass for protein, beside the ordinary layouts that are most like them. */
#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <telltale.h>

#include "core/base/bits.h"

#define TEN "MKVLEEFIPQ"
#define SIXTY TEN TEN TEN TEN TEN TEN
#define SMALL_TEN "mkvleefipq"
#define SMALL_TENS SMALL_TEN " " SMALL_TEN " " SMALL_TEN " "
#define LONG_TITLE "Hemoglobin subunit beta from the red blood cells of the domestic horse"

/* The line that is warned of, or 0. */
static long stray_line_of(const char *text, size_t chunk)
{
    tt_reader *reader;
    tt_sequences *set = NULL;
    tt_status status =
        tt_reader_new(&(tt_read_options){.alphabet = TT_ALPHABET_PROTEIN}, &reader, NULL);
    status = status ? status : tt_reader_begin(reader, TT_SIDE_REFERENCE, NULL, NULL);
    for (size_t at = 0, size = strlen(text); at < size && status == TT_OK; at += chunk)
        status = tt_reader_feed(reader, text + at, lesser(chunk, size - at), NULL);
    status = status ? status : tt_reader_end(reader, NULL);
    status = status ? status : tt_reader_finish(reader, &set, NULL, NULL);
    if (status != TT_OK)
        cr_assert_fail("refused: %s", text);
    size_t count;
    long line = 0;
    for (const tt_warning *each = tt_sequences_warnings(set, &count); count > 0; count--, each++)
        if (strcmp(each->code, "stray_line") == 0)
            line = strtol(strstr(each->message, "line ") + strlen("line "), NULL, 10);
    tt_sequences_free(set);
    tt_reader_free(reader);
    return line;
}

/* The reader holds back a file's first bytes, so a long header goes before the record's lines. */
static void assert_stray_line(const char *lines, long expected)
{
    char *text;
    cr_assert(asprintf(&text, ">a%600s\n%s", "", lines) > 0);
    for (size_t chunk = 1; chunk <= strlen(text); chunk++)
        if (stray_line_of(text, chunk) != expected)
            cr_assert_fail("in chunks of %zu, line %ld: %s", chunk, stray_line_of(text, chunk),
                           lines);
    free(text);
}

Test(strays, words_longer_than_the_next_line_are_warned_of)
{
    assert_stray_line(SIXTY "\nMK\n" LONG_TITLE "\n" SIXTY "\n", 4);
    assert_stray_line(LONG_TITLE "\n\n" SIXTY SIXTY, 2);
    assert_stray_line("SIINFEKL\nflu core peptide\nGILGFVFTL\n", 3);
    assert_stray_line(
        SIXTY "\n1HBB CHAIN B HEMOGLOBIN BETA CHAIN FROM HORSE AT 2 ANGSTROM RESOLUTION\n" SIXTY,
        3);
}

Test(strays, a_note_under_a_record_is_warned_of)
{
    assert_stray_line(SIXTY "\nMK\n\nSent from my phone", 5);
    assert_stray_line(SIXTY "\n" LONG_TITLE "\n>b\n" SIXTY, 3);
}

Test(strays, sequence_in_groups_or_with_numbers_is_not)
{
    assert_stray_line(SMALL_TENS SMALL_TENS "\n" SMALL_TENS SMALL_TENS "\nMKVLEEFIPQ\n", 0);
    assert_stray_line(SMALL_TENS SMALL_TENS "\n" SMALL_TEN " mkv\n", 0);
    assert_stray_line("1 " SMALL_TENS SMALL_TENS "\n61 mkvl\n", 0);
    assert_stray_line(SIXTY " 60\nmkvl 64\n", 0);
    assert_stray_line("HHHHHH SSGLVPRGSH\n" SIXTY "\nMKV LEE\n", 0);
    assert_stray_line(SIXTY "\n>b\nmkv lee fip\n", 0);
}
