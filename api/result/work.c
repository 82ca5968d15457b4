#include "api/result/work.h"

#include <inttypes.h>
#include <stdlib.h>

enum { STEPS_BETWEEN_REPORTS = 1 << 10 };

bool still_wanted(const tt_control *control, uint64_t step, uint64_t steps, problem *refusal)
{
    if ((step + 1) % STEPS_BETWEEN_REPORTS != 0 || !control || !control->progress ||
        control->progress(control->context, step < steps ? (double)step / (double)steps : 1))
        return true;
    return problem_cancelled(refusal);
}

/* Two bits a position, and a little more. */
uint64_t result_bytes(uint64_t positions)
{
    return positions * 9 / 32;
}

uint64_t occurrences_bytes(const tt_sequences *targets)
{
    return result_bytes(tt_sequences_length(targets) + tt_sequences_count(targets));
}

void choose_page(const view_work *work, uint64_t items)
{
    const parsed_query *query = &work->findings->query;
    page wanted = {query->offset, query->limit + (query->limit == QUERY_ALL ? 0 : query->offset)};
    work->findings->listed = page_within(wanted, work->totals->items, items);
    work->totals->items += items;
    work->findings->truncated = work->totals->items > wanted.end;
}

void *claim_array(const view_evaluation *evaluation, void *items, size_t count, size_t item_size,
                  problem *refusal)
{
    size_t size = (count + 1) * item_size;
    if (!memory_claim(&evaluation->memory, size, refusal))
        return NULL;
    void *resized = realloc(items, size);
    if (!resized)
        problem_no_memory(refusal);
    return resized;
}

bool refuse_answer_size(const view_evaluation *evaluation, uint64_t least_size, problem *refusal)
{
    bool spells = evaluation->query->spell && evaluation->query->can_omit_letters;
    return problem_set(
        refusal, 413, "answer_too_large",
        "The answer would take at least %" PRIu64 " bytes, and the limit is %" PRIu64
        " (--max-answer). Ask for less with %slimit or a filter, or for the summary.",
        least_size, evaluation->limits.max_answer, spells ? "spell=false, " : "");
}
