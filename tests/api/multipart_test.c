/* Bodies that are forms. */
#include <criterion/criterion.h>

#include "tests/api/reading.h"

Test(multipart, each_part_is_a_sample)
{
    bytes form = JOINED(
        TEXT(PART("name=\"targets\"; filename=\"in/a;1.fa\"") ">x\r\nAC\r\n--G\r\n--X" NEXT_PART(
            "filename=\"a;1.fa\"; name=targets")),
        gzipped(TEXT("@y\nGG\n+\nII")),
        TEXT(NEXT_PART("name=\"targets\"") "TT" NEXT_PART("name=\"targets\"; filename=\"\"")
                 NEXT_PART("name=targets; filename=j") "{\"targets\":\"C\"}" LAST));
    assert_reads(GUESSING, form,
                 "dna a;1.fa/x=ACGX a;1.fa (2)/y=GG part 3/3=TT j/4=C !gaps_dropped");
}

Test(multipart, plain_line_feeds_will_do)
{
    assert_reads(AS_DNA, replaced(TEXT("\r\n" PART("name=targets") "AC" LAST), "\r", ""),
                 "dna 1=AC");
}

Test(multipart, a_sequence_that_starts_with_gaps_is_no_form)
{
    assert_reads(AS_DNA, TEXT("--AC\r\nC--T\r\n"), "dna 1=ACCT !gaps_dropped !lines_joined");
    assert_reads(AS_DNA, TEXT("--AC"), "dna 1=AC !gaps_dropped");
}

Test(multipart, warnings_and_refusals_name_the_file)
{
    assert_says(AS_DNA, TEXT(PART("name=targets; filename=a") LAST),
                "File \"a\": there is no target");
    assert_says(
        AS_DNA,
        TEXT(PART("name=targets; filename=a") "AC" NEXT_PART("name=targets; filename=b") LAST),
        "1=AC !empty_file File \"b\"");
    assert_says(GUESSING,
                TEXT(PART("name=targets; filename=a") BASES
                     "?" NEXT_PART("name=targets; filename=b") "AC" LAST),
                "File \"a\", record \"1\", line 1");
}

Test(multipart, a_wrong_or_cut_form_is_refused)
{
    bytes form = TEXT(PART("name=targets") ">a\nACGT\n\r\n--XY--");
    for (size_t size = strlen("--XY\r\nContent-"); size < form.size; size++)
        cr_assert_str_eq(outcome_of(AS_DNA, (bytes){form.data, size}), "400 invalid_multipart");
    assert_says(AS_DNA, TEXT(PART("name=file") "AC" LAST), "form part \"file\"");
    assert_reads(AS_DNA,
                 TEXT(PART("name=targets\r\nContent-Transfer-Encoding: base64") "QUM=" LAST),
                 "400 invalid_multipart");
    assert_reads(AS_DNA, gzipped(form), "415 unsupported_format");
}

#define NO_TARGETS "{\"targets\":[]}"

Test(multipart, an_empty_json_file_is_warned_of)
{
    assert_says(GUESSING,
                TEXT(PART("name=targets; filename=a")
                         NO_TARGETS NEXT_PART("name=targets; filename=b") "AC" LAST),
                "1=AC !empty_file File \"a\"");
    assert_says(AS_DNA,
                TEXT(PART("name=targets; filename=a") "AC" NEXT_PART("name=targets; filename=b")
                         NO_TARGETS LAST),
                "1=AC !empty_file File \"b\"");
    assert_reads(GUESSING, TEXT(PART("name=targets; filename=a") "{\"targets\":\"AC\"}" LAST),
                 "dna 1=AC");
}

Test(multipart, a_wrong_json_file_is_named)
{
    assert_says(AS_DNA,
                TEXT(PART("name=targets; filename=a") "AC" NEXT_PART(
                    "name=targets; filename=b") "{\"targets\":\n[,]}" LAST),
                "400 invalid_json line=2 record= File \"b\": line 2, column 2");
    assert_says(AS_DNA, TEXT(PART("name=targets; filename=a") "{\"targets\":[3]}" LAST),
                "File \"a\": item 1 of");
}
