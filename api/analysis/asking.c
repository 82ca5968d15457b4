/* What an analysis says of itself, and its answers. */
#include <string.h>

#include "api/analysis/state.h"
#include "api/base/text.h"
#include "api/references/catalogue_json.h"
#include "api/views/table.h"

bool contents_are_comparison(const analysis_contents *contents)
{
    return contents->is_comparison;
}

result_memo *contents_memo(const analysis_contents *contents)
{
    return contents->held.memo;
}

bool view_suits(const analysis_contents *contents, const view_spec *view)
{
    const held_targets *held = &contents->held;
    return !view->check || view->check(held->references, held->reference_count, &(problem){0});
}

held_targets contents_held(const analysis_contents *contents, record_rule records)
{
    held_targets held = contents->held;
    if (records != RECORDS_TOGETHER || contents->reading.records != RECORDS_UNSTATED)
        return held;
    held.grouping = contents->together;
    if (grouping_judged(contents->grouping, RECORDS_ARE_GENOMES).count > 0) {
        held.targets = contents->twin;
        held.calls = NULL;
    }
    return held;
}

const sample_grouping *contents_samples(const analysis_contents *contents)
{
    return contents->is_grouped ? contents->grouping : contents->together;
}

/* ---- Details ---- */

/* Takes over `item`. A list that could not take one becomes NULL, which cannot be packed. */
static void append(json_t **list, json_t *item)
{
    if (json_array_append_new(*list, item) != 0) {
        json_decref(*list);
        *list = NULL;
    }
}

static json_t *describe_sample(const analysis_contents *contents, size_t sample)
{
    char buffer[SAMPLE_NAME_SIZE];
    const sample_grouping *samples = contents_samples(contents);
    const char *name = contents->is_grouped ? tt_sequences_sample_name(contents->targets, sample)
                                            : grouping_name(samples, sample, buffer);
    sample_size size = grouping_size(samples, sample);
    return json_pack("{s:s, s:I, s:I, s:b}", "name", name, "records", (json_int_t)size.records,
                     "length", (json_int_t)size.length, "reads", size.is_reads);
}

json_t *contents_describe(const analysis_contents *contents)
{
    if (contents->description)
        return json_deep_copy(contents->description);
    json_t *references = json_array(), *samples = json_array();
    for (size_t i = 0; i < contents->held.reference_count; i++)
        append(&references, reference_describe(&contents->held.references[i]));
    for (size_t i = 0; i < grouping_count(contents_samples(contents)); i++)
        append(&samples, describe_sample(contents, i));
    return json_pack("{s:b, s:o, s:o}", "comparison", contents->is_comparison, "references",
                     references, "samples", samples);
}

bool describe_views(const analysis_contents *contents, json_t *description)
{
    json_t *views = json_array();
    for (const view_spec *const *view = target_views; *view; view++)
        if (view_suits(contents, *view) &&
            (!contents->totals || (contents->calls && (*view)->needs_only_calls)))
            append(&views, json_string((*view)->name));
    const char *question;
    for (size_t i = 0; contents->totals && (question = totals_question(contents->totals, i)); i++)
        append(&views, json_string(question));
    return json_object_update_new(description, json_pack("{s:b, s:o}", "whole", !contents->totals,
                                                         "views", views)) == 0;
}

/* ---- Answers ---- */

static bool agrees(const parsed_query *reading, const parsed_query *query, const char *option)
{
    const struct {
        const char *name;
        bool same;
    } fixed[] = {
        {"alphabet", query->alphabet == reading->alphabet},
        {"strands", query->strands == reading->strands},
        {"engine", query->engine == reading->engine},
        {"topology", query->topology == reading->topology},
        {"max_word", query->max_word == reading->max_word},
        {"input", query->lines == reading->lines},
        {"pairs", query->pairs == reading->pairs || reading->pairs == PAIRS_UNSTATED},
        {"records", query->records == reading->records ||
                        (reading->records == RECORDS_UNSTATED && query->records != RECORDS_APART)},
    };
    for (size_t i = 0; i < sizeof fixed / sizeof *fixed; i++)
        if (strcmp(option, fixed[i].name) == 0)
            return fixed[i].same;
    return true;
}

static bool adopt_reading(const parsed_query *reading, parsed_query *query,
                          const query_option *options, size_t count, problem *refusal)
{
    for (size_t i = 0; i < count; i++) {
        if (agrees(reading, query, options[i].name))
            continue;
        problem_set(refusal, 400, "invalid_option",
                    "The option %s was settled otherwise when this analysis was made. Leave it "
                    "out, or send the files again with it.",
                    options[i].name);
        refusal->cause = TT_CAUSE_OPTIONS;
        return false;
    }
    query->alphabet = reading->alphabet;
    query->strands = reading->strands;
    query->engine = reading->engine;
    query->topology = reading->topology;
    query->max_word = reading->max_word;
    query->lines = reading->lines;
    if (reading->pairs != PAIRS_UNSTATED)
        query->pairs = reading->pairs;
    if (reading->records != RECORDS_UNSTATED)
        query->records = reading->records;
    return true;
}

static bool refuse_as_not_kept(const analysis_contents *contents, problem *refusal)
{
    char kept[512] = "";
    const json_t *views = json_object_get(contents->description, "views");
    for (size_t i = 0; i < json_array_size(views); i++)
        text_append(kept, sizeof kept, "%s%s", i ? ", " : "",
                    json_string_value(json_array_get(views, i)));
    return problem_set(refusal, 422, "view_not_kept",
                       "The input was too large to keep whole (--analysis-share), so this analysis "
                       "has only totals, at default options: %s. For anything else, post the files "
                       "to that view.",
                       kept);
}

static bool is_of_reference(const view_spec *view)
{
    return view_find(reference_views, view->name, &view, &(problem){0});
}

bool contents_find_view(const char *name, const view_spec **view, problem *refusal)
{
    return view_find(reference_views, name, view, refusal) ||
           view_find(target_views, name, view, refusal);
}

static bool answer_of_reference(const analysis_contents *contents,
                                const view_evaluation *evaluation, answer **result,
                                problem *refusal)
{
    const held_targets *held = &contents->held;
    return held->references->reference ? evaluate_reference(evaluation, held->references,
                                                            held->reference_count, result, refusal)
                                       : refuse_as_not_kept(contents, refusal);
}

bool contents_answer(const analysis_contents *contents, parsed_query *query,
                     const query_option *options, size_t count, const view_evaluation *evaluation,
                     answer **result, problem *refusal)
{
    if (!adopt_reading(&contents->reading, query, options, count, refusal))
        return false;
    const view_spec *view = query->view;
    if (is_of_reference(view))
        return answer_of_reference(contents, evaluation, result, refusal);
    held_targets held = contents_held(contents, query->records);
    if (!contents->totals ||
        (held.calls && view->needs_only_calls && view->needs_only_calls(query)))
        return evaluate_held(evaluation, &held, result, refusal);
    return totals_answer(contents->totals, query, options, count, result, refusal) &&
           (*result || refuse_as_not_kept(contents, refusal));
}
