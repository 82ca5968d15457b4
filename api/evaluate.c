#include "api/evaluate.h"

#include <inttypes.h>

#include "api/view/views.h"
#include "api/write/stream.h"

/* Specific-trie indexes the targets too, at 100 bytes a letter. Past this many, the same trie comes
 * from the occurrences, several times sooner. */
#define MOST_FOR_SPECIFIC_TRIE (UINT64_C(1) << 21)

static bool check_canonical(const query *asked, tt_strands strands, problem *refusal)
{
    return !asked->canonical || strands == TT_STRANDS_BOTH ||
           problem_set(refusal, 422, "canonical_needs_both_strands",
                       "canonical=true needs a DNA reference with strands=both, and this one has "
                       "its forward strand only. Leave out canonical, or load both strands.");
}

bool evaluate_check(const query *asked, const named_reference *references, size_t count,
                    problem *refusal)
{
    const tt_reference_info *first = tt_reference_describe(references[0].reference);
    for (size_t i = 1; i < count; i++) {
        const tt_reference_info *other = tt_reference_describe(references[i].reference);
        if (other->alphabet != first->alphabet || other->strands != first->strands)
            return problem_set(refusal, 422, "union_mismatch",
                               "The members of a union need the same alphabet and strands, but "
                               "\"%s\" has alphabet=%s, strands=%s and \"%s\" has alphabet=%s, "
                               "strands=%s.",
                               references[0].name, tt_alphabet_name(first->alphabet),
                               tt_strands_name(first->strands), references[i].name,
                               tt_alphabet_name(other->alphabet), tt_strands_name(other->strands));
    }
    return check_canonical(asked, first->strands, refusal);
}

static bool check_record(const query *asked, const tt_sequences *targets, problem *refusal)
{
    size_t count = tt_sequences_count(targets);
    return asked->record <= count ||
           problem_set(refusal, 422, "unknown_record",
                       "There is no record %" PRIu64 ": the targets are numbered from 1 to %zu.",
                       asked->record, count);
}

static bool scan(const view_work *work, const named_reference *references, size_t count)
{
    const evaluation *how = work->how;
    findings *seen = work->seen;
    request_scan own = {0};
    bool scanned =
        (how->begun || request_scan_open(&own, references, count, how->memory, work->refusal)) &&
        request_scan_finish(how->begun ? how->begun : &own, seen->targets, how->control,
                            &seen->found, work->refusal);
    request_scan_close(&own);
    return scanned;
}

/* What all views share. Sets work->seen, which owns the targets, if it can. */
static bool find_occurrences(view_work *work, const named_reference *references, size_t count,
                             tt_sequences *targets)
{
    const query *asked = work->how->query;
    findings *seen = work->seen = findings_new(asked, references, count, targets);
    if (!seen) {
        problem_no_memory(work->refusal);
        return false;
    }
    seen->records = asked->record ? (page){asked->record - 1, asked->record}
                                  : (page){0, tt_sequences_count(targets)};
    seen->names_samples = work->series->several_samples || tt_sequences_sample_count(targets) > 1;
    seen->continues = work->series->begun;
    work->series->begun = true;
    return evaluate_check(asked, references, count, work->refusal) &&
           check_record(asked, targets, work->refusal) && scan(work, references, count) &&
           narrow_occurrences(work);
}

/* Hands the findings to the answer, or frees them. */
static bool conclude(const view_work *work, bool prepared, answer **result)
{
    if (prepared)
        return stream_answer(work->how, work->seen, result, work->refusal);
    findings_free(work->seen);
    return false;
}

bool evaluate_batch(const evaluation *how, const named_reference *references, size_t count,
                    batch_series *series, tt_sequences *batch, answer **result, problem *refusal)
{
    view_work work = {.how = how, .series = series, .refusal = refusal};
    bool prepared = find_occurrences(&work, references, count, batch) && prepare_view(&work) &&
                    add_warnings(&work, NULL);
    return conclude(&work, prepared, result);
}

bool evaluate_named(const evaluation *how, const named_reference *references, size_t count,
                    tt_sequences *targets, answer **result, problem *refusal)
{
    return evaluate_batch(how, references, count, &(batch_series){0}, targets, result, refusal);
}

static bool build_reference(const evaluation *how, const tt_sequences *sequences,
                            tt_build_plan *plan, tt_reference **built, problem *refusal)
{
    tt_build_options options = {.strands = how->query->strands, .engine = how->query->engine};
    tt_error error;
    if (!succeeded(tt_reference_plan(sequences, &options, plan, &error), &error, refusal))
        return false;
    options.engine = plan->engine;
    return check_canonical(how->query, plan->strands, refusal) &&
           memory_claim(&how->memory, plan->peak_bytes, refusal) &&
           succeeded(tt_reference_build(sequences, &options, how->control, built, &error), &error,
                     refusal);
}

static uint64_t joint_positions(const findings *seen, const tt_sequences *reference)
{
    uint64_t strand = tt_sequences_length(reference) + tt_sequences_count(reference);
    return strand * (seen->strands == TT_STRANDS_BOTH ? 2 : 1) +
           tt_sequences_length(seen->targets) + tt_sequences_count(seen->targets);
}

static bool suits_specific_trie(const findings *seen, const tt_sequences *reference,
                                tt_engine engine)
{
    const query *asked = &seen->asked;
    return asked->view == VIEW_TRIE && engine == TT_ENGINE_DAWG && !query_filters(asked) &&
           !asked->canonical && asked->record == 0 && asked->offset == 0 &&
           asked->limit == QUERY_ALL && joint_positions(seen, reference) <= MOST_FOR_SPECIFIC_TRIE;
}

/* The paper's way. The scan that came before serves the warnings. */
static bool prepare_specific_trie(const view_work *work, const tt_sequences *reference)
{
    findings *seen = work->seen;
    uint64_t bytes = tt_dawg_estimate(joint_positions(seen, reference));
    if (!memory_claim(&work->how->memory, bytes, work->refusal))
        return false;
    tt_dawg *dawg = NULL;
    tt_error error;
    tt_status status =
        tt_dawg_build(reference, seen->strands, seen->targets, work->how->control, &dawg, &error);
    if (status == TT_OK)
        status = tt_dawg_specific_trie(dawg, &seen->trie, &error);
    tt_dawg_free(dawg);
    if (status == TT_OK)
        seen->count = tt_trie_word_count(seen->trie);
    return succeeded(status, &error, work->refusal);
}

bool evaluate_compare(const evaluation *how, tt_sequences *reference, tt_sequences *targets,
                      answer **result, problem *refusal)
{
    view_work work = {.how = how, .series = &(batch_series){0}, .refusal = refusal};
    tt_build_plan plan = {0};
    tt_reference *built = NULL;
    bool prepared = build_reference(how, reference, &plan, &built, refusal);
    if (prepared)
        prepared = find_occurrences(&work, &(named_reference){"reference", built}, 1, targets);
    else
        tt_sequences_free(targets);
    tt_reference_free(built);
    if (prepared)
        prepared = suits_specific_trie(work.seen, reference, plan.engine)
                       ? prepare_specific_trie(&work, reference)
                       : prepare_view(&work);
    prepared = prepared && add_warnings(&work, reference);
    tt_sequences_free(reference);
    return conclude(&work, prepared, result);
}

bool evaluate_automaton(const evaluation *how, const named_reference *reference, answer **result,
                        problem *refusal)
{
    findings *seen = findings_new(how->query, reference, 1, NULL);
    if (!seen)
        return problem_no_memory(refusal);
    uint64_t length = tt_reference_describe(reference->reference)->length;
    uint64_t bytes = length < TT_SMALL_REFERENCE ? tt_dawg_estimate(2 * length) : 0;
    tt_error error;
    bool prepared =
        memory_claim(&how->memory, bytes, refusal) &&
        succeeded(tt_reference_dawg(reference->reference, &seen->dawg, &error), &error, refusal);
    if (prepared)
        seen->count = tt_dawg_state_count(seen->dawg);
    return conclude(&(view_work){.how = how, .seen = seen, .refusal = refusal}, prepared, result);
}
