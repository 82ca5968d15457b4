/* The summary view: totals, lengths and coverage, by record or by sample. Densities are read as
 * they are written, so only a summary by sample can let its batches go. */
#include <stdlib.h>
#include <string.h>

#include "api/base/rows.h"
#include "api/result/distinct.h"
#include "api/views/view.h"

enum { MOST_WINDOWS = 2500, USUAL_LENGTHS = 64, USUAL_TARGETS = 1000 };

typedef struct coverage {
    uint64_t regions, covered;
} coverage;

typedef struct length_count {
    uint64_t length, count;
} length_count;

typedef struct sample_summary {
    uint64_t records, length, count;
    coverage words;
} sample_summary;

typedef struct target_summary {
    uint64_t records, words, length;
    distinct_words distinct;
    row_table samples; /* sample_summary */
    coverage whole;
    coverage *targets; /* of those that are listed */
    length_count *lengths;
    size_t length_count;
    uint64_t window;
} target_summary;

typedef struct summary_options {
    bool by_sample;
} summary_options;

static bool is_by_sample(const parsed_query *query)
{
    return ((const summary_options *)(const void *)query->own)->by_sample;
}

static bool parse_by(const option_spec *spec, const char *value, parsed_query *parsed,
                     problem *refusal)
{
    ((summary_options *)(void *)parsed->own)->by_sample = strcmp(value, "sample") == 0;
    return is_by_sample(parsed) || strcmp(value, "record") == 0 ||
           refuse_value(spec, value, "record or sample", refusal);
}

static const option_spec own_options[] = {
    {"by", "record|sample", "in a summary: what each row is about", parse_by, 0},
    {0},
};

static const char *summary_conflict(const parsed_query *query)
{
    return is_by_sample(query) && query->record > 0
               ? "A summary by sample is about all the targets. Leave out one of the two options."
               : NULL;
}

static view_flow summary_flow(const parsed_query *query)
{
    return is_by_sample(query) ? FLOW_KEEPS_TOTALS : FLOW_HOLDS_TARGETS;
}

/* ---- Adding up ---- */

/* 1, 2 or 5 times a power of ten, so that it can label an axis. */
static uint64_t window_for(uint64_t length)
{
    for (uint64_t power = 1;; power *= 10)
        for (uint64_t factor = 1; factor <= 5; factor += factor == 1 ? 1 : 3)
            if (factor * power * MOST_WINDOWS >= length)
                return factor * power;
}

static coverage cover(const view_findings *findings, size_t record, tt_span window)
{
    coverage sum = {0, 0};
    tt_region regions[LIST_BATCH];
    tt_cursor cursor = tt_occurrences_seek(findings->found, record, 0);
    for (size_t count; (count = tt_occurrences_next_regions(findings->found, &cursor, regions,
                                                            LIST_BATCH)) > 0;) {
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
    target_summary *summary = work->findings->state;
    size_t count = length < USUAL_LENGTHS ? USUAL_LENGTHS : length + length / 2;
    length_count *grown =
        claim_array(work->evaluation, summary->lengths, count, sizeof *grown, work->refusal);
    if (!grown)
        return false;
    memset(grown + summary->length_count, 0, (count - summary->length_count) * sizeof *grown);
    summary->lengths = grown;
    summary->length_count = count;
    return true;
}

static bool count_lengths(const view_work *work, size_t record)
{
    target_summary *summary = work->findings->state;
    view_findings *findings = work->findings;
    tt_span spans[LIST_BATCH];
    tt_cursor cursor = tt_occurrences_seek(findings->found, record, 0);
    for (size_t count;
         (count = tt_occurrences_next(findings->found, &cursor, spans, LIST_BATCH)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            uint64_t length = spans[i].end - spans[i].start;
            if (length >= summary->length_count && !reach_length(work, length))
                return false;
            summary->lengths[length].count++;
        }
    }
    return true;
}

static void pack_lengths(target_summary *summary)
{
    size_t kept = 0;
    for (size_t length = 0; length < summary->length_count; length++)
        if (summary->lengths[length].count > 0)
            summary->lengths[kept++] = (length_count){length, summary->lengths[length].count};
    summary->length_count = kept;
}

static void add_to_sample(const view_findings *findings, size_t record, coverage words)
{
    const target_summary *summary = findings->state;
    tt_record target = tt_sequences_get(findings->targets, record);
    sample_summary *sample = (sample_summary *)summary->samples.rows + target.sample;
    sample->records++;
    sample->length += target.length;
    sample->count += tt_occurrences_rank(findings->found, record, UINT64_MAX);
    sample->words.regions += words.regions;
    sample->words.covered += words.covered;
}

static bool add_up_targets(const view_work *work)
{
    view_findings *findings = work->findings;
    target_summary *summary = findings->state;
    uint64_t listed_length = 0;
    for (size_t record = findings->records.first; record < findings->records.end; record++) {
        tt_span window = findings_window(findings, record);
        coverage target = cover(findings, record, window);
        summary->records++;
        summary->length += window.end - window.start;
        summary->whole.regions += target.regions;
        summary->whole.covered += target.covered;
        size_t item = record - findings->records.first;
        if (is_by_sample(&findings->query)) {
            add_to_sample(findings, record, target);
        } else if (item >= findings->listed.first && item < findings->listed.end) {
            summary->targets[item - findings->listed.first] = target;
            listed_length += window.end - window.start;
        }
        if (!count_lengths(work, record) ||
            !still_wanted(work->evaluation->control, record, findings->records.end, work->refusal))
            return false;
    }
    summary->window = window_for(listed_length);
    return true;
}

/* Only JSON stops unasked: it can say so itself, and each of its targets has a density. */
static bool list_records(const view_work *work)
{
    view_findings *findings = work->findings;
    target_summary *summary = findings->state;
    if (findings->query.limit == QUERY_ALL && findings->query.format == FORMAT_JSON)
        findings->query.limit = USUAL_TARGETS;
    choose_page(work, findings->records.end - findings->records.first);
    summary->targets =
        claim_array(work->evaluation, NULL, findings->listed.end - findings->listed.first,
                    sizeof(coverage), work->refusal);
    return summary->targets != NULL;
}

static bool take_summary(const view_work *work)
{
    view_findings *findings = work->findings;
    target_summary *summary = findings->state;
    findings->count += tt_occurrences_count(findings->found);
    bool has_rows =
        is_by_sample(&findings->query)
            ? rows_extend(&summary->samples, tt_sequences_sample_count(work->findings->targets),
                          sizeof(sample_summary), &work->evaluation->memory, work->refusal)
            : list_records(work);
    return has_rows && add_up_targets(work) &&
           (findings->query.format != FORMAT_JSON || distinct_take(work, &summary->distinct));
}

static bool finish_summary(const view_work *work)
{
    target_summary *summary = work->findings->state;
    pack_lengths(summary);
    if (is_by_sample(&work->findings->query))
        choose_page(work, summary->samples.count);
    if (!distinct_finish(work, &summary->distinct))
        return false;
    summary->words = summary->distinct.words ? tt_words_count(summary->distinct.words) : 0;
    distinct_release(work, &summary->distinct);
    return explain_totals(work);
}

static void clear_summary(void *state)
{
    target_summary *summary = state;
    distinct_clear(&summary->distinct);
    free(summary->samples.rows);
    free(summary->lengths);
    free(summary->targets);
}

/* ---- Writing ---- */

static page listed_records(const view_findings *findings)
{
    return (page){findings->records.first + findings->listed.first,
                  findings->records.first + findings->listed.end};
}

static void write_totals_of(const view_findings *findings, output *out, size_t record)
{
    const target_summary *summary = findings->state;
    const coverage *target = &summary->targets[record - listed_records(findings).first];
    bool cells = out->format == FORMAT_TSV;
    write_number(out, cells ? "\t" : ",\"count\":",
                 tt_occurrences_rank(findings->found, record, UINT64_MAX));
    write_number(out, cells ? "\t" : ",\"regions\":", target->regions);
    write_number(out, cells ? "\t" : ",\"covered\":", target->covered);
}

static uint64_t open_density(answer_writer *writer, output *out)
{
    const target_summary *summary = writer->findings->state;
    uint64_t step = summary->window;
    write_totals_of(writer->findings, out, writer->records.first);
    write_number(out, ",\"window\":", step);
    write_text(out, ",\"density\":[");
    tt_span window = findings_window(writer->findings, writer->records.first);
    return (window.end - window.start + step - 1) / step;
}

static void write_density(answer_writer *writer, output *out)
{
    const target_summary *summary = writer->findings->state;
    const view_findings *findings = writer->findings;
    size_t record = writer->records.first;
    uint64_t start = findings->query.start + writer->items.first++ * summary->window;
    write_comma(out, &writer->has_item);
    write_number(out, "",
                 tt_occurrences_rank(findings->found, record, start + summary->window) -
                     tt_occurrences_rank(findings->found, record, start));
}

static void write_sample(answer_writer *writer, output *out)
{
    if (writer->items.first == writer->items.end) {
        write_ending(writer, out);
        return;
    }
    const target_summary *summary = writer->findings->state;
    size_t number = writer->items.first++;
    const sample_summary *sample = (const sample_summary *)summary->samples.rows + number;
    bool cells = out->format == FORMAT_TSV;
    if (!cells)
        write_comma(out, &writer->has_target);
    write_name(out, cells ? "" : "{\"name\":\"",
               tt_sequences_sample_name(writer->findings->targets, number));
    write_number(out, cells ? "\t" : "\",\"records\":", sample->records);
    write_number(out, cells ? "\t" : ",\"length\":", sample->length);
    write_number(out, cells ? "\t" : ",\"count\":", sample->count);
    write_number(out, cells ? "\t" : ",\"regions\":", sample->words.regions);
    write_number(out, cells ? "\t" : ",\"covered\":", sample->words.covered);
    write_text(out, cells ? "\n" : "}");
}

static void write_samples(answer_writer *writer, output *out)
{
    write_text(out, out->format == FORMAT_TSV ? "sample\trecords\tlength\tcount\tregions\tcovered\n"
                                              : ",\"samples\":[");
    writer->items = writer->findings->listed;
    writer->step = write_sample;
}

static void write_length(answer_writer *writer, output *out)
{
    const target_summary *summary = writer->findings->state;
    static const target_lister lister = {open_density, NULL, write_density};
    if (writer->items.first == writer->items.end) {
        write_text(out, "]");
        if (is_by_sample(&writer->findings->query))
            write_samples(writer, out);
        else
            write_targets(writer, out, &lister, listed_records(writer->findings),
                          (page){0, UINT64_MAX});
        return;
    }
    const length_count *entry = &summary->lengths[writer->items.first++];
    write_comma(out, &writer->has_item);
    write_number(out, "{\"length\":", entry->length);
    write_number(out, ",\"count\":", entry->count);
    write_text(out, "}");
}

static void write_target_row(answer_writer *writer, output *out)
{
    if (writer->items.first == writer->items.end) {
        write_ending(writer, out);
        return;
    }
    size_t record = writer->items.first++;
    write_identity(writer->findings, out, record);
    write_number(out, "\t", tt_sequences_get(writer->findings->targets, record).length);
    write_totals_of(writer->findings, out, record);
    write_text(out, "\n");
}

static void write_summary(answer_writer *writer, output *out)
{
    const target_summary *summary = writer->findings->state;
    const view_findings *findings = writer->findings;
    if (out->format == FORMAT_TSV && is_by_sample(&findings->query)) {
        write_samples(writer, out);
        return;
    }
    if (out->format == FORMAT_TSV) {
        write_text(out, findings->names_samples ? "id\tsample" : "id");
        write_text(out, "\tlength\tcount\tregions\tcovered\n");
        writer->items = listed_records(findings);
        writer->step = write_target_row;
        return;
    }
    write_number(out, "\"occurrences\":", findings->count);
    write_number(out, ",\"words\":", summary->words);
    write_number(out, ",\"regions\":", summary->whole.regions);
    write_number(out, ",\"records\":", summary->records);
    write_number(out, ",\"length\":", summary->length);
    write_number(out, ",\"covered\":", summary->whole.covered);
    write_text(out, ",\"lengths\":[");
    writer->items = (page){0, summary->length_count};
    writer->step = write_length;
}

const view_spec summary_view = {
    .name = "summary",
    .formats = FORMATS(&json_format, &tsv_format),
    .options = OPTIONS(own_options, filter_options, window_options, letters_options, page_options,
                       build_options, input_options),
    .conflict = summary_conflict,
    .flow = summary_flow,
    .state_size = sizeof(target_summary),
    .take = take_summary,
    .finish = finish_summary,
    .clear = clear_summary,
    .write = write_summary,
};
