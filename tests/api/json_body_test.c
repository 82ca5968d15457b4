/* Bodies in JSON. */
#include <criterion/criterion.h>

#include "tests/api/reading.h"

Test(json_body, targets_are_strings_or_objects)
{
    assert_reads(AS_DNA, TEXT("{\"targets\":\"ac gt\\n\"}"), "dna 1=ACGT");
    assert_reads(
        AS_DNA,
        TEXT("{\"targets\":[\"A\",{\"id\":\"x "
             "y\",\"sequence\":\"C\"},{\"id\":7,\"sequence\":\"G\",\"sample\":null},\"\"]}"),
        "dna 1=A x y=C 7=G 4= !empty_record");
    assert_reads(AS_TEXT, TEXT("{\"targets\":\" [[\\\"\\n\\\\\"}"), "text 1= [[\"\n\\");
    assert_reads((body_options){.role = BODY_REFERENCE}, TEXT("{\"reference\":[\"AC\"]}"),
                 "dna 1=AC");
}

Test(json_body, targets_that_share_a_sample_belong_together)
{
    assert_reads(AS_DNA,
                 TEXT("{\"targets\":[{\"sample\":\"p\",\"sequence\":\"A\"},{\"sample\":\"q\","
                      "\"sequence\":\"C\"},{\"sample\":\"p\",\"sequence\":\"G\"}]}"),
                 "dna p/1=A q/2=C p/3=G");
}

Test(json_body, a_wrong_document_is_explained)
{
    assert_says(AS_DNA, TEXT("{\n\"targets\":[\"A\",]}"), "400 invalid_json line=2");
    assert_reads(AS_DNA, TEXT("{\"targets\":\"A\",\"targets\":\"C\"}"), "400 invalid_json");
    assert_says(AS_DNA, TEXT("{\"targets\":\"A\\u0000\"}"), "valid: a string holds \\u0000.");
    assert_reads(AS_DNA, TEXT("[\"ACGT\"]"), "400 invalid_json_shape");
    assert_says(GUESSING, TEXT("// mine\n{\"targets\":\"A\"}"), "JSON allows no title, comment");
    assert_reads(AS_DNA, TEXT("{}"), "400 invalid_json_shape");
    assert_reads(AS_DNA, TEXT("{\"targets\":[]}"), "400 no_sequences");
    assert_says(AS_DNA, TEXT("{\"targets\":[\"A\",3]}"), "Item 2 of \"targets\"");
    assert_says(AS_DNA, TEXT("{\"targets\":{\"seq\":\"A\"}}"), "unknown field \"seq\"");
    assert_says(AS_DNA, TEXT("{\"targets\":\"A\",\"reference\":\"C\"}"), "/v1/compare");
    assert_reads(AS_DNA, TEXT("{\"targets\":{\"id\":\"a\\tb\",\"sequence\":\"A\"}}"),
                 "422 invalid_id");
    assert_says(AS_DNA, TEXT("{\"targets\":[\"A\",\"A\\nC!\"]}"),
                "line=0 record=2 Record \"2\": the character '!' at position 2");
    assert_says(AS_DNA, TEXT("{\"targets\":\">a\\nAC\"}"), "not inside JSON");
}
