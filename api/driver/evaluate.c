#include "api/driver/evaluate.h"

#include "api/driver/run.h"
#include "api/references/build.h"
#include "api/references/gathering.h"

bool evaluate_held(const view_evaluation *evaluation, const held_targets *held, answer **result,
                   problem *refusal)
{
    view_run run = {.evaluation = *evaluation,
                    .references = held->references,
                    .reference_count = held->reference_count,
                    .reference_sequences = held->reference_sequences,
                    .borrows_targets = true,
                    .known = held->found,
                    .known_calls = held->calls,
                    .memo = held->memo,
                    .grouping = held->grouping};
    bool answered =
        run_check(evaluation->query, held->references, held->reference_count, refusal) &&
        run_scan(&run, (tt_sequences *)held->targets, refusal) && run_take(&run, refusal) &&
        run_answer(&run, result, refusal);
    run_close(&run);
    return answered;
}

bool evaluate_build(const view_evaluation *evaluation, const tt_sequences *sequences,
                    tt_reference **built, uint64_t *claimed, problem *refusal)
{
    const parsed_query *query = evaluation->query;
    gathering gathered = gathering_for(query, evaluation->memory);
    bool is_whole = query->max_word == 0;
    bool made = is_whole || gathering_finish(&gathered, sequences, evaluation->control, refusal);
    build_order order = {.sequences = is_whole ? sequences : gathered.kept,
                         .collection = gathered.collection,
                         .options = {.strands = query->strands, .engine = query->engine},
                         .memory = evaluation->memory,
                         .is_one_off = true};
    made = made && build_prepare(&order, refusal) &&
           run_check_strands(query, order.plan.strands, refusal) &&
           build_run(&order, evaluation->control, built, refusal);
    gathering_clear(&gathered);
    *claimed = order.claimed;
    /* On this route, reference_too_large stands for --max-compare. */
    if (!made && order.over_budget)
        refusal->code = "memory_limit";
    return made || (is_whole && suggest_max_word(refusal));
}

/* The reference is freed as soon as it has been scanned, unless the view reads it. */
static bool scan_against_own(view_run *run, tt_sequences *targets, problem *refusal)
{
    const view_evaluation *evaluation = &run->evaluation;
    const parsed_query *query = evaluation->query;
    tt_reference *built = NULL;
    uint64_t claimed;
    bool scanned = evaluate_build(evaluation, run->reference_sequences, &built, &claimed, refusal);
    named_reference own = {OWN_REFERENCE_NAME, built};
    run->references = &own;
    if (scanned && run_check(query, &own, 1, refusal)) {
        scanned = run_scan(run, targets, refusal);
    } else {
        scanned = false;
        tt_sequences_free(targets);
    }
    run->references = NULL;
    if (run->findings && query->view->reads_references) {
        run->findings->own_reference = built;
    } else {
        tt_reference_free(built);
        memory_release(&evaluation->memory, claimed);
    }
    return scanned;
}

bool evaluate_compare(const view_evaluation *evaluation, tt_sequences *reference,
                      tt_sequences *targets, answer **result, problem *refusal)
{
    tt_sequences_set_topology(reference, evaluation->query->topology);
    view_run run = {
        .evaluation = *evaluation, .reference_count = 1, .reference_sequences = reference};
    bool answered = scan_against_own(&run, targets, refusal) && run_take(&run, refusal) &&
                    run_answer(&run, result, refusal);
    run_close(&run);
    uint64_t freed = tt_sequences_bytes(reference);
    tt_sequences_free(reference);
    memory_release(&evaluation->memory, freed);
    return answered;
}

bool evaluate_reference(const view_evaluation *evaluation, const named_reference *reference,
                        size_t count, answer **result, problem *refusal)
{
    if (count > 1)
        return problem_set(refusal, 400, "invalid_name",
                           "A union has no %s of its own. Name one reference.",
                           evaluation->query->view->name);
    view_run run = {.evaluation = *evaluation, .references = reference, .reference_count = 1};
    bool answered =
        run_check(evaluation->query, reference, 1, refusal) && run_answer(&run, result, refusal);
    run_close(&run);
    return answered;
}
