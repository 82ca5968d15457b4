/* Warnings, limits, memory and cancelling. */
#include <criterion/criterion.h>
#include <jansson.h>
#include <stdio.h>

#include "tests/api/view_asking.h"
#include "tests/support/faults.h"
#include "tests/support/references.h"

#define DNA(...) SEQUENCES(TT_ALPHABET_DNA, __VA_ARGS__)

static tt_sequences *run_of(tt_alphabet alphabet, const char *unit, size_t times)
{
    char *text = repeated(unit, times);
    tt_sequences *set = SEQUENCES(alphabet, text);
    free(text);
    return set;
}

/* The same seed gives the same bases. */
static tt_sequences *genome(uint64_t seed, size_t length)
{
    return random_dna("ACGT", length, seed);
}

static tt_sequences *other_strand_of_genome(uint64_t seed, size_t length)
{
    char *bases = random_text(&(rng){seed}, "ACGT", length), *reverse = reverse_complement(bases);
    tt_sequences *set = DNA(reverse);
    free(reverse);
    free(bases);
    return set;
}

static void expect_warnings(const char *request, tt_sequences *targets, const char *codes)
{
    view_reply reply = ask_compare(request, ROOMY, genome(1, 5000), targets);
    cr_expect_str_eq(reply.warnings, codes, "%s warned of \"%s\"", request, reply.warnings);
    free(reply.text);
}

Test(view_bounds, warnings_say_why_an_answer_is_empty_or_huge)
{
    expect_warnings("trie", other_strand_of_genome(1, 2000), "no_specific_words ");
    expect_warnings("words", genome(1, 5100), "");
    expect_warnings("words?record=1&end=9", genome(1, 5100), "");
    expect_warnings("words?min_count=9", genome(1, 5100), "all_filtered ");
    expect_warnings("regions?contains=N", genome(1, 5100), "all_filtered ");
    expect_warnings("words", DNA("NNNN"), "mostly_breaks ");
    expect_warnings("words", DNA("A-NN"), "gaps_dropped mostly_breaks no_specific_words ");
    expect_warnings("trie", genome(2, 2000), "seems_unrelated ");
    expect_warnings("words?strands=forward", other_strand_of_genome(1, 2000),
                    "seems_unrelated other_strand ");
    expect_warnings("words?strands=forward", genome(1, 5100), "");
}

static void expect_refused(view_reply reply, unsigned status, const char *words)
{
    cr_assert_null(reply.text);
    cr_expect(reply.refusal.status == status && strstr(reply.refusal.detail, words), "%u: %s",
              reply.refusal.status, reply.refusal.detail);
}

Test(view_bounds, options_that_the_inputs_rule_out_are_refused)
{
    expect_refused(ask_compare("words?canonical&strands=forward", ROOMY, DNA("A"), DNA("C")), 422,
                   "strands=both");
    expect_refused(ask_compare("words?record=3", ROOMY, DNA("A"), DNA("C", "G")), 422, "1 to 2");
    tt_sequences *set = DNA("ACGT");
    tt_reference *both = reference_of(set, TT_ENGINE_AUTO, TT_STRANDS_BOTH),
                 *forward = reference_of(set, TT_ENGINE_AUTO, TT_STRANDS_FORWARD);
    named_reference members[] = {{"father", both}, {"mother", forward}};
    expect_refused(ask_named("words", ROOMY, members, 2, set, NULL), 422,
                   "\"mother\" has alphabet=dna, strands=forward");
    tt_reference_free(both);
    tt_reference_free(forward);
}

static view_reply ask_runs(const char *request, uint64_t max_answer, tt_alphabet alphabet,
                           const char *unit, size_t length)
{
    return ask_compare(request, (request_limits){.max_answer = max_answer},
                       run_of(alphabet, unit, length), run_of(alphabet, unit, 2 * length));
}

Test(view_bounds, max_answer_is_exact_to_the_byte)
{
    const char *requests[] = {
        "occurrences", "occurrences?format=bed", "words", "trie?limit=5", "regions", "summary",
        "table"};
    for (size_t i = 0; i < 2 * sizeof requests / sizeof *requests; i++) {
        tt_alphabet alphabet = i % 2 ? TT_ALPHABET_DNA : TT_ALPHABET_TEXT;
        const char *request = requests[i / 2], *unit = i % 2 ? "A" : "é\"";
        view_reply whole = ask_runs(request, 0, alphabet, unit, 300);
        view_reply fitting = ask_runs(request, whole.size, alphabet, unit, 300);
        cr_assert(fitting.text && strcmp(fitting.text, whole.text) == 0, "%s", request);
        expect_refused(ask_runs(request, whole.size - 1, alphabet, unit, 300), 413, "--max-answer");
        free(fitting.text);
        free(whole.text);
    }
}

/* Spelled, these occurrences take 40 GB. */
Test(view_bounds, quadratic_answer_is_refused_and_its_linear_views_are_given)
{
    enum { N = 200000 };
    const uint64_t limit = UINT64_C(30) << 30;
    expect_refused(ask_runs("occurrences", limit, TT_ALPHABET_DNA, "A", N), 413, "spell=false");
    expect_refused(ask_runs("occurrences", limit, TT_ALPHABET_TEXT, "a", N), 413, "spell=false");
    view_reply words = ask_runs("words?contains=AA&min_count=2", limit, TT_ALPHABET_DNA, "A", N);
    cr_expect(strstr(words.text, "AAA\",\"count\":200000,"));
    free(words.text);
}

/* A large answer takes the writers through every band of digits and every batch. */
Test(view_bounds, large_answers_agree_with_one_another)
{
    const char *requests[] = {"summary", "words", "trie?limit=999999", "occurrences"};
    json_t *answers[4];
    for (size_t i = 0; i < 4; i++) {
        view_reply reply = ask_compare(requests[i], ROOMY, genome(1, 20000), genome(2, 30001));
        answers[i] = json_loads(reply.text, 0, NULL);
        free(reply.text);
    }
    json_int_t occurrences, words, window, counted = 0, finals = 0, edges = 0, starts[1501] = {0};
    json_t *density, *rows, *item;
    size_t i;
    cr_assert_eq(json_unpack(answers[0], "{sI,sI,s[{sI,so}]}", "occurrences", &occurrences, "words",
                             &words, "targets", "window", &window, "density", &density),
                 0);
    cr_assert(window == 20 && json_array_size(density) == 1501);
    json_array_foreach (json_object_get(answers[1], "words"), i, item)
        counted += json_integer_value(json_object_get(item, "count"));
    json_array_foreach (json_object_get(answers[2], "nodes"), i, item) {
        finals += json_is_true(json_object_get(item, "final"));
        for (const char *base = "A\0C\0G\0T\0"; *base; base += 2)
            edges += json_integer_value(json_object_get(json_object_get(item, "edges"), base)) ==
                     edges + 1;
    }
    cr_expect(counted == occurrences && finals == words && edges + 1 == (json_int_t)i);
    cr_assert_eq(json_unpack(answers[3], "{s[{so}]}", "targets", "occurrences", &rows), 0);
    json_array_foreach (rows, i, item)
        starts[json_integer_value(json_object_get(item, "start")) / window]++;
    json_array_foreach (density, i, item)
        if (json_integer_value(item) != starts[i])
            cr_assert_fail("window %zu", i);
    for (i = 0; i < 4; i++)
        json_decref(answers[i]);
}

Test(view_bounds, summary_lists_a_thousand_targets_and_totals_all)
{
    tt_sequences *targets = DNA("C");
    for (int i = 1; i < 1200; i++)
        if (tt_sequences_add(targets, NULL, NULL, "C", 1, NULL) != TT_OK)
            cr_assert_fail("no memory");
    view_reply reply = ask_compare("summary", ROOMY, DNA("A"), targets);
    cr_expect(reply.truncated && strstr(reply.text, "\"truncated\":true,\"occurrences\":1200,"));
    cr_expect(strstr(reply.text, "\"id\":\"1000\"") && !strstr(reply.text, "\"id\":\"1001\""));
    free(reply.text);
}

static const char *const hungry_requests[] = {
    "trie", "trie?min_count=2", "summary", "regions?sort=word&contains=A", "words?sort=-position"};

/* Evaluates with sets that are made here, so that their allocations may fail too. */
static tt_status evaluate_small(void *context)
{
    tt_sequences *sets[2] = {NULL, NULL};
    const char *texts[] = {"ACGTTGCA", "ACCTAGACCTAGNNNNNNNNNNNNNNNN"};
    tt_status status = TT_OK;
    for (int i = 0; i < 2 && status == TT_OK; i++)
        if ((status = tt_sequences_new(TT_ALPHABET_DNA, &sets[i], NULL)) == TT_OK)
            status = tt_sequences_add(sets[i], NULL, NULL, texts[i], strlen(texts[i]), NULL);
    if (status != TT_OK) {
        tt_sequences_free(sets[0]);
        tt_sequences_free(sets[1]);
        return status;
    }
    answer *result;
    problem refusal;
    if (!evaluate_compare(context, sets[0], sets[1], &result, &refusal))
        return refusal.status == 503 ? TT_NO_MEMORY : TT_MALFORMED;
    result->free(result);
    return TT_OK;
}

static bool claim_until_spent(void *context, uint64_t bytes, problem *refusal)
{
    (void)bytes;
    return (*(int *)context)-- > 0 || problem_set(refusal, 503, "busy", "No memory is left.");
}

Test(view_bounds, lack_of_memory_or_of_budget_is_a_refusal_at_every_point)
{
    for (size_t i = 0; i < sizeof hungry_requests / sizeof *hungry_requests; i++) {
        parsed_query query = valid_request(hungry_requests[i], true);
        view_evaluation setup = {.query = &query, .limits = ROOMY};
        assert_survives_allocation_failures(evaluate_small, &setup);
        int allowed = 0, left;
        setup.memory = (memory_account){.claim = claim_until_spent, .context = &left};
        while (left = allowed++, evaluate_small(&setup) == TT_NO_MEMORY)
            cr_assert_eq(left, -1);
        cr_assert(left == 0 && allowed > 4);
    }
}

static bool add_up_claims(void *context, uint64_t bytes, problem *refusal)
{
    (void)refusal;
    *(uint64_t *)context += bytes;
    return true;
}

static uint64_t claimed_for_one_word_of_five(const char *request)
{
    uint64_t claimed = 0;
    parsed_query query = valid_request(request, true);
    view_evaluation setup = {
        .query = &query, .limits = ROOMY, .memory = {.claim = add_up_claims, .context = &claimed}};
    answer *result;
    problem refusal;
    cr_assert(evaluate_compare(&setup, DNA("AAAA"), DNA("AAAAA"), &result, &refusal));
    free(read_answer(result, NULL).text);
    return claimed - query.view->writer_size;
}

Test(view_bounds, trie_claims_what_its_build_may_take)
{
    cr_expect_eq(claimed_for_one_word_of_five("trie?limit=1") -
                     claimed_for_one_word_of_five("words?limit=1"),
                 6 * 16);
}

static bool go_on_until_spent(void *context, double done)
{
    (void)done;
    return (*(int *)context)-- > 0;
}

Test(view_bounds, work_stops_wherever_it_is_cancelled)
{
    tt_sequences *set = genome(1, 1000);
    tt_reference *reference = reference_of(set, TT_ENGINE_AUTO, TT_STRANDS_BOTH);
    parsed_query query = valid_request("words", false);
    int left, allowed = 0;
    tt_sequences *targets = genome(2, 150000);
    view_evaluation setup = {
        .query = &query, .control = &(tt_control){1, go_on_until_spent, &left}, .limits = ROOMY};
    answer *result;
    problem refusal;
    sample_grouping *grouping = grouping_of(targets);
    held_targets held = {.references = &(named_reference){"r", reference},
                         .reference_count = 1,
                         .targets = targets,
                         .grouping = grouping};
    while (left = allowed, !evaluate_held(&setup, &held, &result, &refusal)) {
        cr_assert(left == -1 && strcmp(refusal.code, "cancelled") == 0);
        allowed += 1 + allowed / 2;
    }
    cr_assert(allowed > 10);
    result->free(result);
    grouping_free(grouping);
    tt_sequences_free(targets);
    tt_reference_free(reference);
    tt_sequences_free(set);
}
