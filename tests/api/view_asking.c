#include "tests/api/view_asking.h"

#include <criterion/criterion.h>
#include <stdio.h>

#include "api/base/text.h"

bool parse_request(const char *request, bool builds, const char *accept, parsed_query *parsed,
                   problem *refusal)
{
    char *copy = strdup(request), *rest = copy, *name = strsep(&rest, "?");
    query_option options[32];
    size_t count = 0;
    for (char *value; (value = strsep(&rest, "&"));) {
        options[count].name = strsep(&value, "=");
        options[count++].value = value;
    }
    const view_spec *view = &reference_build;
    bool valid = (!*name || view_find(reference_views, name, &view, refusal) ||
                  view_find(target_views, name, &view, refusal)) &&
                 query_parse(view, builds, options, count, accept, parsed, refusal);
    free(copy);
    return valid;
}

parsed_query valid_request(const char *request, bool builds)
{
    parsed_query parsed;
    problem refusal;
    if (!parse_request(request, builds, NULL, &parsed, &refusal))
        cr_assert_fail("%s: %s", request, refusal.detail);
    return parsed;
}

view_reply read_answer(answer *result, rng *random)
{
    static const size_t scales[] = {3, 100, 6000, 20000};
    view_reply reply = {.truncated = result->truncated};
    FILE *whole = open_memstream(&reply.text, &reply.size);
    size_t scale = random ? scales[random_below(random, 4)] : 0;
    for (size_t size = 1; size > 0;) {
        /* Each chunk is an allocation of its own, so that a sanitizer sees an overrun. */
        size_t capacity = random ? 1 + random_below(random, scale) : 1 << 17;
        char *chunk = malloc(capacity);
        size = result->read(result, chunk, capacity);
        fwrite(chunk, 1, size, whole);
        free(chunk);
    }
    fclose(whole);
    if (result->size != ANSWER_SIZE_UNKNOWN && result->size != reply.size)
        cr_assert_fail("%zu bytes after %zu were promised", reply.size, (size_t)result->size);
    for (size_t i = 0; i < result->warning_count; i++)
        text_append(reply.warnings, sizeof reply.warnings, "%s ", result->warnings[i].code);
    result->free(result);
    return reply;
}

sample_grouping *grouping_of(const tt_sequences *targets)
{
    static const memory_account no_budget;
    sample_grouping *grouping =
        grouping_new((grouping_rules){.records = RECORDS_TOGETHER}, &no_budget);
    if (!grouping || !grouping_take(grouping, targets, NULL, NULL, &(problem){0}))
        cr_assert_fail("the targets were not grouped");
    return grouping;
}

view_reply ask_named(const char *request, request_limits limits, const named_reference *references,
                     size_t count, tt_sequences *targets, rng *random)
{
    parsed_query query = valid_request(request, false);
    view_evaluation setup = {.query = &query, .limits = limits};
    view_reply refused = {0};
    answer *result;
    sample_grouping *grouping = grouping_of(targets);
    held_targets held = {.references = references,
                         .reference_count = count,
                         .targets = targets,
                         .grouping = grouping};
    view_reply reply = evaluate_held(&setup, &held, &result, &refused.refusal)
                           ? read_answer(result, random)
                           : refused;
    grouping_free(grouping);
    tt_sequences_free(targets);
    return reply;
}

view_reply ask_compare(const char *request, request_limits limits, tt_sequences *reference,
                       tt_sequences *targets)
{
    parsed_query query = valid_request(request, true);
    view_evaluation setup = {.query = &query, .limits = limits};
    view_reply refused = {0};
    answer *result;
    return evaluate_compare(&setup, reference, targets, &result, &refused.refusal)
               ? read_answer(result, NULL)
               : refused;
}

char *spelled(const tt_sequences *set, size_t record, uint64_t start, uint64_t end)
{
    char *text = calloc(4 * (end - start) + 1, 1);
    tt_sequences_spell(set, record, start, end, text);
    return text;
}

char *repeated(const char *unit, size_t times)
{
    char *text = calloc(strlen(unit) * times + 1, 1);
    for (char *at = text; times > 0; times--)
        at = stpcpy(at, unit);
    return text;
}

char *reverse_complement(const char *bases)
{
    char *reverse = strdup(bases);
    for (size_t i = 0, size = strlen(bases); i < size; i++)
        reverse[size - 1 - i] = "TGCAN"[strcspn("ACGT", (char[]){bases[i], 0})];
    return reverse;
}

tt_sequences *copy_records(const tt_sequences *set, size_t first, size_t end)
{
    tt_sequences *copy = NULL;
    tt_status status = tt_sequences_new(tt_sequences_alphabet(set), &copy, NULL);
    for (size_t i = first; i < end && status == TT_OK; i++) {
        tt_record record = tt_sequences_get(set, i);
        char *text = spelled(set, i, 0, record.length);
        status = tt_sequences_add(copy, tt_sequences_sample_name(set, record.sample), record.id,
                                  text, strlen(text), NULL);
        free(text);
    }
    if (status != TT_OK)
        cr_assert_fail("the set was not copied");
    return copy;
}

tt_sequences *copy_of(const tt_sequences *set)
{
    return copy_records(set, 0, tt_sequences_count(set));
}
