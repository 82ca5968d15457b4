/* JSON, forms, guessing the alphabet, limits and batches. */
#include <criterion/criterion.h>
#include <stdio.h>

#include "tests/api/reading.h"

#define BASES "ACGTTGCAAGCTTAGGCATCGATCGGATTACA"
#define PART(parameters) "--XY\r\nContent-Disposition: form-data; " parameters "\r\n\r\n"
#define NEXT_PART(parameters) "\r\n" PART(parameters)
#define LAST "\r\n--XY--\r\n"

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

#define PAIR(reference, targets)                                                                   \
    TEXT("{\"targets\":\"" targets "\",\"reference\":\"" reference "\"}")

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

#define LIMITED(...) ((body_options){.limits = {__VA_ARGS__}})

Test(body_limits, each_allows_its_value_and_names_its_flag_beyond)
{
    bytes fasta = TEXT(">a\nAC\n>b\nGT\n"), json = TEXT("{\"targets\":[{\"sequence\":\"A[\"}]}");
    assert_reads(LIMITED(.max_body = fasta.size, .max_records = 2), fasta, "dna a=AC b=GT");
    assert_says(LIMITED(.max_body = fasta.size - 1), fasta, "--max-body");
    assert_says(LIMITED(.max_records = 1), fasta, "--max-records");
    assert_reads(LIMITED(.max_json = json.size, .max_json_depth = 3), json, "text 1=A[");
    assert_says(LIMITED(.max_json = json.size - 1), json, "--max-json)");
    assert_says(LIMITED(.max_json_depth = 2), json, "--max-json-depth");
    body_options comparing = {.role = BODY_COMPARE, .limits.max_compare = 4};
    assert_reads(comparing, PAIR("ACGT", "ACGTA"), "dna 1=ACGT | 1=ACGTA");
    assert_says(comparing, PAIR("ACGTA", "A"), "--max-compare");
}

typedef struct budget {
    uint64_t claimed, most, claims;
} budget;

static bool claim(void *context, uint64_t size, problem *refusal)
{
    budget *memory = context;
    memory->claims++;
    memory->claimed += size;
    return memory->claimed <= memory->most || problem_set(refusal, 503, "spent", "Spent.");
}

static const char *outcome_within(budget *memory, body_options options, bytes body)
{
    options.memory = (memory_account){claim, memory};
    return outcome_of(options, body);
}

Test(body_limits, bombs_are_refused_in_little_memory)
{
    bytes member = gzipped(copies_of(TEXT("A"), 1 << 20)), bomb = gzipped(copies_of(member, 2000));
    body_options options = {.alphabet = TT_ALPHABET_DNA, .limits.max_body = 2 << 20};
    cr_assert_str_eq(outcome_within(&(budget){.most = 4 << 20}, options, bomb),
                     "413 body_too_large");
    bytes hollow = gzipped(copies_of(gzipped(TEXT("")), 100000));
    cr_assert_str_eq(outcome_within(&(budget){.most = 4 << 20}, options, hollow),
                     "413 body_too_large");
    cr_assert_str_eq(
        outcome_within(&(budget){.most = 1 << 20}, AS_DNA, copies_of(TEXT("["), 1 << 20)),
        "413 json_too_deep");
}

Test(body_limits, an_archive_of_blanks_still_lets_its_request_be_stopped)
{
    budget memory = {.most = UINT64_MAX};
    bytes blanks = copies_of(gzipped(copies_of(TEXT(" "), 1 << 20)), 12);
    cr_assert_str_eq(outcome_within(&memory, AS_DNA, blanks), "400 no_sequences");
    cr_assert(memory.claims >= 12);
}

Test(body_limits, memory_is_claimed_in_coarse_steps_as_the_body_grows)
{
    bytes fasta = JOINED(TEXT(">a\n"), copies_of(TEXT(BASES), 1 << 18));
    budget large = {.most = UINT64_MAX}, small = large;
    outcome_within(&large, AS_DNA, fasta);
    cr_assert(large.claimed > fasta.size && large.claimed < 5 * fasta.size / 4 &&
              large.claims < 50);
    outcome_within(&small, AS_DNA, (bytes){fasta.data, 1000});
    cr_assert(small.claims == 1 && small.claimed < 16384);
    cr_assert_str_eq(outcome_within(&(budget){.most = 1 << 20}, AS_DNA, fasta), "503 spent");
    bytes costly = JOINED(TEXT("{\"targets\":["), copies_of(TEXT("{},"), 30000), TEXT("{}]}"));
    cr_assert_str_eq(outcome_within(&(budget){.most = 4 << 20}, AS_DNA, costly), "503 spent");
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

#define NO_TARGETS "{\"targets\":[]}"

Test(guessing, an_empty_json_file_is_warned_of)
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
