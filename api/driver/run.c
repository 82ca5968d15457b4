#include "api/driver/run.h"

#include <inttypes.h>
#include <stdlib.h>

#include "api/references/bounds.h"
#include "api/samples/swapped.h"
#include "api/write/stream.h"

bool run_check_strands(const parsed_query *query, tt_strands strands, problem *refusal)
{
    return !query->canonical || strands == TT_STRANDS_BOTH ||
           problem_set(refusal, 422, "canonical_needs_both_strands",
                       "canonical=true needs a DNA reference with strands=both, and this one has "
                       "its forward strand only. Leave out canonical, or load both strands.");
}

static bool check_lengths(const parsed_query *query, const named_reference *references,
                          size_t count, problem *refusal)
{
    return check_within_max_word(references, count, "min_length", query->min_length, refusal) &&
           (query->max_length == QUERY_ALL ||
            check_within_max_word(references, count, "max_length", query->max_length, refusal));
}

bool run_check(const parsed_query *query, const named_reference *references, size_t count,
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
    return run_check_strands(query, first->strands, refusal) &&
           check_lengths(query, references, count, refusal) &&
           (!query->view->check || query->view->check(references, count, refusal));
}

static bool check_record(const parsed_query *query, const tt_sequences *targets, problem *refusal)
{
    size_t count = tt_sequences_count(targets);
    return query->record <= count ||
           problem_set(refusal, 422, "unknown_record",
                       "There is no record %" PRIu64 ": the targets are numbered from 1 to %zu.",
                       query->record, count);
}

static view_work work_of(view_run *run, problem *refusal)
{
    return (view_work){&run->evaluation,         run->findings, &run->totals, run->grouping,
                       run->reference_sequences, run->memo,     refusal};
}

static bool begin_view(view_run *run, problem *refusal)
{
    if (run->findings)
        return true;
    const view_spec *view = run->evaluation.query->view;
    run->findings = findings_new(run->evaluation.query, run->references, run->reference_count,
                                 view->state_size);
    if (!run->findings) {
        problem_no_memory(refusal);
        return false;
    }
    run->findings->clear_state = view->clear;
    if (view->needs_only_calls && view->needs_only_calls(run->evaluation.query))
        run->findings->known_calls = run->known_calls;
    run->findings->shows_no_ids = view->needs_only_calls != NULL;
    run->findings->continues = run->has_answered;
    for (size_t i = 0; view->reads_references && i < run->reference_count; i++)
        run->findings->references[i].reference = run->references[i].reference;
    view_work work = work_of(run, refusal);
    return !view->begin || view->begin(&work);
}

static bool find_occurrences(view_run *run, problem *refusal)
{
    const view_evaluation *evaluation = &run->evaluation;
    view_findings *findings = run->findings;
    tt_error error;
    if (run->known)
        return memory_claim(&evaluation->memory, occurrences_bytes(findings->targets), refusal) &&
               succeeded(
                   tt_occurrences_copy_for(run->known, findings->targets, &findings->found, &error),
                   &error, refusal);
    bool scanned =
        (run->scan.early || request_scan_open(&run->scan, run->references, run->reference_count,
                                              evaluation->memory, refusal)) &&
        request_scan_finish(&run->scan, findings->targets, evaluation->control, &findings->found,
                            refusal);
    if (scanned)
        memory_release(&evaluation->memory,
                       run->scan.claimed - occurrences_bytes(findings->targets));
    request_scan_close(&run->scan);
    return scanned;
}

static bool find_samples(view_run *run, tt_sequences *batch, problem *refusal)
{
    const view_evaluation *evaluation = &run->evaluation;
    grouping_rules rules = {evaluation->query->pairs, evaluation->query->records, run->foreseen};
    if (!run->own_grouping)
        run->grouping = run->own_grouping = grouping_new(rules, &evaluation->memory);
    if (!run->own_grouping)
        return problem_no_memory(refusal);
    if (!grouping_take(run->own_grouping, batch, run->references->reference, evaluation->control,
                       refusal) ||
        !grouping_apply(run->own_grouping, batch, refusal))
        return false;
    grouping_settle(run->own_grouping, run->promise);
    return true;
}

bool run_scan(view_run *run, tt_sequences *batch, problem *refusal)
{
    const parsed_query *query = run->evaluation.query;
    tt_sequences *owned = run->borrows_targets ? NULL : batch;
    if (!begin_view(run, refusal) || (owned && !find_samples(run, owned, refusal))) {
        tt_sequences_free(owned);
        return false;
    }
    view_findings *findings = run->findings;
    findings->targets = batch;
    findings->own_targets = owned;
    findings->records = query->record ? (page){query->record - 1, query->record}
                                      : (page){0, tt_sequences_count(batch)};
    findings->names_samples = run->several_samples || query->records == RECORDS_APART ||
                              tt_sequences_sample_count(batch) > 1;
    findings->seems_swapped =
        !run->more_follow && run->reference_count == 1 &&
        inputs_seem_swapped(run->references->reference, run->grouping, query->view->is_of_variants);
    findings->in_batches = run->in_batches;
    findings->complete_samples =
        run->more_follow ? grouping_complete(run->grouping) : tt_sequences_sample_count(batch);
    if (findings->known_calls)
        return true;
    view_work work = work_of(run, refusal);
    if (!check_record(query, batch, refusal))
        return false;
    if (query->view->skips_scan && query->view->skips_scan(findings)) {
        measure_batch(&work);
        return true;
    }
    return find_occurrences(run, refusal) && narrow_occurrences(&work, query->view->unit);
}

bool run_take(view_run *run, problem *refusal)
{
    const view_spec *view = run->evaluation.query->view;
    view_work work = work_of(run, refusal);
    return !view->take || view->take(&work);
}

void run_drop_batch(view_run *run)
{
    const tt_sequences *batch = run->findings->targets;
    uint64_t bytes = (run->borrows_targets ? 0 : tt_sequences_bytes(batch)) +
                     (run->findings->found ? occurrences_bytes(batch) : 0);
    findings_drop_batch(run->findings);
    memory_release(&run->evaluation.memory, bytes);
}

bool run_answer(view_run *run, answer **result, problem *refusal)
{
    const view_spec *view = run->evaluation.query->view;
    if (!begin_view(run, refusal))
        return false;
    view_work work = work_of(run, refusal);
    if (!warn_of_reading(&work) || (!run->more_follow && !warn_of_grouping(&work)) ||
        (view->finish && !view->finish(&work)))
        return false;
    run->findings = NULL;
    run->has_answered = true;
    return stream_answer(&run->evaluation, work.findings, view->write, view->writer_size, result,
                         refusal);
}

void run_close(view_run *run)
{
    request_scan_close(&run->scan);
    grouping_free(run->own_grouping);
    run->grouping = run->own_grouping = NULL;
    findings_free(run->findings);
    run->findings = NULL;
}
