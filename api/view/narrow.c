/* The filters and the window. They act on the occurrences, so that the views agree, with one
 * exception: in `regions`, `contains` and the window keep or drop whole regions, so that view may
 * count occurrences that the others drop. */
#include "api/view/views.h"

static uint64_t threshold(uint64_t asked, size_t all)
{
    return asked == QUERY_ALL ? all : asked;
}

static bool filter_words(const view_work *work)
{
    const findings *seen = work->seen;
    const query *asked = &seen->asked;
    tt_word_filter filter = {
        .min_length = asked->min_length,
        .max_length = asked->max_length == QUERY_ALL ? 0 : asked->max_length,
        .min_count = asked->min_count,
        .min_records = threshold(asked->min_records, tt_sequences_count(seen->targets)),
        .min_samples = threshold(asked->min_samples, tt_sequences_sample_count(seen->targets)),
        .canonical = asked->canonical};
    bool counts = filter.min_count > 1 || filter.min_records > 1 || filter.min_samples > 1;
    if (!counts && filter.min_length <= 1 && filter.max_length == 0)
        return true;
    if (counts && !memory_claim(&work->how->memory, tt_words_estimate(seen->found), work->refusal))
        return false;
    tt_error error;
    return succeeded(tt_occurrences_filter(seen->found, &filter, work->how->control, &error),
                     &error, work->refusal);
}

bool narrow_occurrences(const view_work *work)
{
    findings *seen = work->seen;
    const query *asked = &seen->asked;
    target_totals *totals = &work->series->totals;
    totals->length += tt_sequences_length(seen->targets);
    totals->breaks += tt_sequences_breaks(seen->targets);
    totals->found += tt_occurrences_count(seen->found);

    tt_unit unit = asked->view == VIEW_REGIONS ? TT_UNIT_REGION : TT_UNIT_OCCURRENCE;
    tt_strands strands = asked->canonical ? TT_STRANDS_BOTH : TT_STRANDS_FORWARD;
    tt_error error;
    if (!filter_words(work) ||
        !succeeded(tt_occurrences_keep_text(seen->found, unit, asked->contains, strands, &error),
                   &error, work->refusal))
        return false;
    totals->kept += tt_occurrences_count(seen->found);

    if (asked->record > 0)
        tt_occurrences_keep_window(seen->found, unit, asked->record - 1,
                                   (tt_span){asked->start, asked->end});
    return true;
}
