/* The filters and the window. They act on the occurrences, so that the views agree, with one
 * exception: in `regions`, `contains` and the window keep or drop whole regions, so that view may
 * count occurrences that the others drop. */
#include <inttypes.h>

#include "api/result/work.h"

static uint64_t threshold(uint64_t asked, uint64_t all)
{
    return asked == QUERY_ALL ? all : asked;
}

tt_word_filter word_filter_of(const view_work *work)
{
    const view_findings *findings = work->findings;
    const parsed_query *query = &findings->query;
    return (tt_word_filter){
        .min_length = query->min_length,
        .max_length = query->max_length == QUERY_ALL ? 0 : query->max_length,
        .min_count = query->min_count,
        .min_records = threshold(query->min_records, work->totals->records),
        .min_samples = threshold(query->min_samples, tt_sequences_sample_count(findings->targets)),
        .canonical = query->canonical};
}

static memo_key key_of_filter(const parsed_query *query)
{
    return memo_key_of(
        "%" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %d %d",
        query->min_length, query->max_length, query->min_count, query->min_records,
        query->min_samples, query->min_sample_count, query->canonical, query->records);
}

memo_key narrowed_key(const view_work *work, const char *kind)
{
    const parsed_query *query = &work->findings->query;
    return memo_key_of("%s %s %" PRIu64 " %" PRIu64 " %" PRIu64 " %s", kind,
                       key_of_filter(query).text, query->record, query->start, query->end,
                       query->contains);
}

static void free_occurrences(void *found)
{
    tt_occurrences_free(found);
}

static void keep_filtered(const view_work *work, const memo_key *key)
{
    const view_findings *findings = work->findings;
    tt_occurrences *copy;
    if (work->memo && tt_occurrences_copy(findings->found, &copy, &(tt_error){0}) == TT_OK &&
        !memo_keep(work->memo, key, copy, occurrences_bytes(findings->targets), free_occurrences))
        tt_occurrences_free(copy);
}

static bool adopt_filtered(const view_work *work, const tt_occurrences *known)
{
    tt_error error;
    tt_occurrences_free(work->findings->found);
    work->findings->found = NULL;
    return succeeded(tt_occurrences_copy(known, &work->findings->found, &error), &error,
                     work->refusal);
}

/* A batch cannot say how often a word is seen, so that is left to the view's tally. */
static bool filter_words(const view_work *work)
{
    const view_findings *findings = work->findings;
    tt_word_filter filter = word_filter_of(work);
    uint64_t min_sample_count = findings->query.min_sample_count;
    if (findings->in_batches)
        filter.min_count = filter.min_records = filter.min_samples = min_sample_count = 0;
    bool counts = filter.min_count > 1 || filter.min_records > 1 || filter.min_samples > 1 ||
                  min_sample_count > 1;
    if (!counts && filter.min_length <= 1 && filter.max_length == 0)
        return true;
    memo_key key = key_of_filter(&findings->query);
    const tt_occurrences *known = memo_recall(work->memo, &key);
    if (known)
        return adopt_filtered(work, known);
    uint64_t bytes = counts ? tt_words_estimate(findings->found) : 0;
    if (counts && !memory_claim(&work->evaluation->memory, bytes, work->refusal))
        return false;
    tt_error error;
    tt_status status = tt_occurrences_filter_by_sample(findings->found, &filter, min_sample_count,
                                                       work->evaluation->control, &error);
    if (status == TT_OK && counts)
        keep_filtered(work, &key);
    memory_release(&work->evaluation->memory, bytes);
    return succeeded(status, &error, work->refusal);
}

void measure_batch(const view_work *work)
{
    const tt_sequences *targets = work->findings->targets;
    work->totals->records += tt_sequences_count(targets);
    work->totals->length += tt_sequences_length(targets);
    work->totals->breaks += tt_sequences_breaks(targets);
}

bool narrow_occurrences(const view_work *work, tt_unit unit)
{
    view_findings *findings = work->findings;
    const parsed_query *query = &findings->query;
    target_totals *totals = work->totals;
    totals->found += tt_occurrences_count(findings->found);

    tt_strands strands = query->canonical ? TT_STRANDS_BOTH : TT_STRANDS_FORWARD;
    tt_error error;
    measure_batch(work);
    if (!filter_words(work) ||
        !succeeded(
            tt_occurrences_keep_text(findings->found, unit, query->contains, strands, &error),
            &error, work->refusal))
        return false;
    totals->kept += tt_occurrences_count(findings->found);

    if (query->record > 0)
        tt_occurrences_keep_window(findings->found, unit, query->record - 1,
                                   (tt_span){query->start, query->end});
    return true;
}
