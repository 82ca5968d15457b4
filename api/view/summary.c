/* The totals, the lengths and the coverage of a summary. Densities are read as they are written. */
#include <string.h>

#include "api/view/views.h"

enum { MOST_WINDOWS = 2500, USUAL_LENGTHS = 64 };

/* 1, 2 or 5 times a power of ten, so that it can label an axis. */
static uint64_t window_for(uint64_t length)
{
    for (uint64_t power = 1;; power *= 10)
        for (uint64_t factor = 1; factor <= 5; factor += factor == 1 ? 1 : 3)
            if (factor * power * MOST_WINDOWS >= length)
                return factor * power;
}

static coverage cover(const findings *seen, size_t record, tt_span window)
{
    coverage sum = {0, 0};
    tt_region regions[LIST_BATCH];
    tt_cursor cursor = tt_occurrences_seek(seen->found, record, 0);
    for (size_t count;
         (count = tt_occurrences_next_regions(seen->found, &cursor, regions, LIST_BATCH)) > 0;) {
        sum.regions += count;
        for (size_t i = 0; i < count; i++)
            sum.covered += (regions[i].end < window.end ? regions[i].end : window.end) -
                           (regions[i].start > window.start ? regions[i].start : window.start);
    }
    return sum;
}

/* Until they are packed, `lengths` has an entry for every length up to the longest. */
static bool reach_length(const view_work *work, uint64_t length)
{
    summary *sum = &work->seen->summary;
    size_t count = length < USUAL_LENGTHS ? USUAL_LENGTHS : length + length / 2;
    length_count *grown = claim_array(work->how, sum->lengths, count, sizeof *grown, work->refusal);
    if (!grown)
        return false;
    memset(grown + sum->length_count, 0, (count - sum->length_count) * sizeof *grown);
    sum->lengths = grown;
    sum->length_count = count;
    return true;
}

static bool count_lengths(const view_work *work, size_t record)
{
    findings *seen = work->seen;
    tt_span spans[LIST_BATCH];
    tt_cursor cursor = tt_occurrences_seek(seen->found, record, 0);
    for (size_t count;
         (count = tt_occurrences_next(seen->found, &cursor, spans, LIST_BATCH)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            uint64_t length = spans[i].end - spans[i].start;
            if (length >= seen->summary.length_count && !reach_length(work, length))
                return false;
            seen->summary.lengths[length].count++;
        }
    }
    return true;
}

static void pack_lengths(summary *sum)
{
    size_t kept = 0;
    for (size_t length = 0; length < sum->length_count; length++)
        if (sum->lengths[length].count > 0)
            sum->lengths[kept++] = (length_count){length, sum->lengths[length].count};
    sum->length_count = kept;
}

static bool add_up_targets(const view_work *work)
{
    findings *seen = work->seen;
    summary *sum = &seen->summary;
    uint64_t listed_length = 0;
    for (size_t record = seen->records.first; record < seen->records.end; record++) {
        tt_span window = findings_window(seen, record);
        coverage target = cover(seen, record, window);
        sum->length += window.end - window.start;
        sum->whole.regions += target.regions;
        sum->whole.covered += target.covered;
        size_t item = record - seen->records.first;
        if (item >= seen->listed.first && item < seen->listed.end) {
            sum->targets[item - seen->listed.first] = target;
            listed_length += window.end - window.start;
        }
        if (!count_lengths(work, record) ||
            !still_wanted(work->how->control, record, seen->records.end, work->refusal))
            return false;
    }
    pack_lengths(sum);
    sum->window = window_for(listed_length);
    return true;
}

bool prepare_summary(const view_work *work)
{
    findings *seen = work->seen;
    seen->count = tt_occurrences_count(seen->found);
    findings_page(seen, work->series, seen->records.end - seen->records.first);
    seen->summary.targets = claim_array(work->how, NULL, seen->listed.end - seen->listed.first,
                                        sizeof(coverage), work->refusal);
    if (!seen->summary.targets || !add_up_targets(work))
        return false;
    if (seen->asked.format != FORMAT_JSON)
        return true;
    if (!list_words(work))
        return false;
    seen->summary.words = tt_words_count(seen->words);
    tt_words_free(seen->words);
    seen->words = NULL;
    return true;
}
