/* The limits on a body, and the memory that it claims. */
#include <criterion/criterion.h>

#include "tests/api/reading.h"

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
    options.memory = (memory_account){.claim = claim, .context = memory};
    return outcome_of(options, body);
}

Test(body_limits, a_bam_record_claims_memory_as_its_bytes_come_and_not_by_its_stated_size)
{
    bytes start = TEXT("BAM\1\0\0\0\0\0\0\0\0\xFF\xFF\xFF\x7F");
    cr_assert_str_eq(outcome_within(&(budget){.most = 1 << 20}, AS_DNA, JOINED(start, TEXT(BASES))),
                     "400 invalid_bam");
    cr_assert_str_eq(outcome_within(&(budget){.most = 1 << 20}, AS_DNA,
                                    JOINED(start, copies_of(TEXT(BASES), 1 << 15))),
                     "503 spent");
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
