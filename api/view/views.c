/* The views that need little more than the library gives. */
#include "api/view/views.h"

#include <inttypes.h>

enum { STEPS_BETWEEN_REPORTS = 1 << 10, LEAST_NODE_TEXT = 16 };

/* The most that tt_words_trie takes while it builds. */
enum { TRIE_NODE_BYTES = 16 };

bool still_wanted(const tt_control *control, uint64_t step, uint64_t steps, problem *refusal)
{
    if ((step + 1) % STEPS_BETWEEN_REPORTS != 0 || !control || !control->progress ||
        control->progress(control->context, step < steps ? (double)step / (double)steps : 1))
        return true;
    return problem_cancelled(refusal);
}

bool refuse_answer_size(const evaluation *how, uint64_t least_size, problem *refusal)
{
    bool spells =
        how->query->spell && (how->query->view == VIEW_OCCURRENCES ||
                              how->query->view == VIEW_REGIONS || how->query->view == VIEW_WORDS);
    return problem_set(
        refusal, 413, "answer_too_large",
        "The answer would take at least %" PRIu64 " bytes, and the limit is %" PRIu64
        " (--max-answer). Ask for less with %slimit or a filter, or for the summary.",
        least_size, how->limits.max_answer, spells ? "spell=false, " : "");
}

bool list_words(const view_work *work)
{
    findings *seen = work->seen;
    tt_error error;
    return memory_claim(&work->how->memory, tt_words_estimate(seen->found), work->refusal) &&
           succeeded(tt_words_new(seen->found, seen->asked.canonical, work->how->control,
                                  &seen->words, &error),
                     &error, work->refusal);
}

static bool prepare_occurrences(const view_work *work)
{
    work->seen->count = tt_occurrences_count(work->seen->found);
    findings_page(work->seen, work->series, work->seen->count);
    return true;
}

static bool prepare_table(const view_work *work)
{
    findings *seen = work->seen;
    tt_span window = seen->asked.record ? findings_window(seen, seen->records.first)
                                        : (tt_span){0, tt_sequences_length(seen->targets)};
    seen->count = tt_occurrences_count(seen->found);
    findings_page(seen, work->series, window.end - window.start);
    return true;
}

static bool prepare_words(const view_work *work)
{
    if (!list_words(work))
        return false;
    work->seen->count = tt_words_count(work->seen->words);
    findings_page(work->seen, work->series, work->seen->count);
    return order_words(work);
}

static bool prepare_trie(const view_work *work)
{
    findings *seen = work->seen;
    const evaluation *how = work->how;
    if (!prepare_words(work))
        return false;
    size_t first = seen->listed.first, count = seen->listed.end - first;
    uint64_t nodes = tt_words_trie_size(seen->words, first, count);
    if (how->limits.max_answer && (nodes - 1) * LEAST_NODE_TEXT > how->limits.max_answer)
        return refuse_answer_size(how, (nodes - 1) * LEAST_NODE_TEXT, work->refusal);
    tt_error error;
    bool built =
        memory_claim(&how->memory, nodes * TRIE_NODE_BYTES, work->refusal) &&
        succeeded(tt_words_trie(seen->words, first, count, how->control, &seen->trie, &error),
                  &error, work->refusal);
    tt_words_free(seen->words);
    seen->words = NULL;
    return built;
}

bool prepare_view(const view_work *work)
{
    static bool (*const preparers[])(const view_work *) = {
        [VIEW_OCCURRENCES] = prepare_occurrences,
        [VIEW_TABLE] = prepare_table,
        [VIEW_WORDS] = prepare_words,
        [VIEW_TRIE] = prepare_trie,
        [VIEW_REGIONS] = prepare_regions,
        [VIEW_SUMMARY] = prepare_summary,
    };
    return preparers[work->seen->asked.view](work);
}
