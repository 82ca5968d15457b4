#include "api/views/genome/calling.h"

#include <inttypes.h>
#include <stdlib.h>

/* ---- Options ---- */

static const char *const kind_names[] = {
    [TT_SAMPLE_AUTO] = "auto", [TT_SAMPLE_ASSEMBLY] = "assembly", [TT_SAMPLE_READS] = "reads"};

static bool parse_kind(const option_spec *spec, const char *value, parsed_query *parsed,
                       problem *refusal)
{
    call_query *asked = (void *)parsed->own;
    asked->kind = TT_SAMPLE_AUTO;
    while (asked->kind <= TT_SAMPLE_READS && strcmp(value, kind_names[asked->kind]) != 0)
        asked->kind++;
    if (asked->kind == TT_SAMPLE_READS && parsed->records == RECORDS_UNSTATED)
        parsed->records = RECORDS_TOGETHER;
    return asked->kind <= TT_SAMPLE_READS ||
           refuse_value(spec, value, "auto, assembly or reads", refusal);
}

static bool parse_fraction(const option_spec *spec, const char *value, parsed_query *parsed,
                           problem *refusal)
{
    call_query *asked = (void *)parsed->own;
    char *end;
    asked->min_fraction = strtod(value, &end);
    return (strspn(value, "0123456789.eE-") == strlen(value) && *end == '\0' &&
            asked->min_fraction > 0 && asked->min_fraction <= 1) ||
           refuse_value(spec, value, "a number above 0 and at most 1, such as 0.8", refusal);
}

const option_spec call_options[] = {
    {"sample_kind", "KIND", "auto, assembly or reads", parse_kind, 0},
    {"min_depth", "N", "a position under fewer than N reads is unknown", parse_positive,
     OWN_FIELD(call_query, min_depth)},
    {"min_fraction", "SHARE", "of the reads, that a change needs in order to pass", parse_fraction,
     0},
    {0},
};

const option_spec sample_options[] = {
    {"sample", "N", "list only what the Nth sample has, from 1", parse_positive,
     OWN_FIELD(call_query, sample)},
    {0},
};

/* ---- Piling up ---- */

/* Brings the claim into line with what the calls hold now. */
static bool settle_claim(const view_work *work)
{
    called_samples *samples = work->findings->state;
    uint64_t before = samples->claimed;
    samples->claimed = samples->own_calls ? tt_calls_bytes(samples->own_calls) : 0;
    if (samples->claimed > before)
        return memory_claim(&work->evaluation->memory, samples->claimed - before, work->refusal);
    memory_release(&work->evaluation->memory, before - samples->claimed);
    return true;
}

bool calls_by_default(const parsed_query *query)
{
    const call_query *asked = (const void *)query->own;
    return asked->kind == TT_SAMPLE_AUTO && asked->min_depth == 0 && asked->min_fraction == 0;
}

bool calling_begin(const view_work *work, label_style chrom_style)
{
    called_samples *samples = work->findings->state;
    const call_query *asked = (const void *)work->findings->query.own;
    tt_call_options options = {
        .kind = asked->kind,
        .min_depth = asked->min_depth < UINT32_MAX ? (uint32_t)asked->min_depth : UINT32_MAX,
        .min_fraction = asked->min_fraction};
    if (!places_begin(work, chrom_style))
        return false;
    if ((samples->calls = work->findings->known_calls))
        return true;
    tt_error error;
    tt_status status =
        tt_calls_new(samples->places.reference, &options, &samples->own_calls, &error);
    samples->calls = samples->own_calls;
    return succeeded(status, &error, work->refusal);
}

tt_status close_complete_samples(tt_calls *calls, const sample_grouping *grouping, tt_error *error)
{
    tt_status status = TT_OK;
    for (size_t i = 0; status == TT_OK && i < grouping_count(grouping); i++)
        if (grouping_is_complete(grouping, i))
            status = tt_calls_close(calls, i, error);
    return status;
}

/* If every sample is complete, they are left to calling_finish, which uses all the threads. */
bool calling_take(const view_work *work)
{
    const view_findings *findings = work->findings;
    called_samples *samples = findings->state;
    if (!samples->own_calls)
        return true;
    tt_error error;
    if (!succeeded(
            tt_calls_add(samples->own_calls, findings->found, work->evaluation->control, &error),
            &error, work->refusal) ||
        !settle_claim(work))
        return false;
    if (findings->complete_samples == tt_calls_sample_count(samples->calls))
        return true;
    return succeeded(close_complete_samples(samples->own_calls, work->grouping, &error), &error,
                     work->refusal) &&
           settle_claim(work);
}

void calling_clear(called_samples *samples)
{
    places_clear(&samples->places);
    tt_calls_free(samples->own_calls);
    labels_free(&samples->names);
}

/* ---- The samples ---- */

/* NOLINTNEXTLINE(readability-non-const-parameter): it is a name_source. */
static const char *sample_name(const void *calls, size_t sample, char buffer[TT_NAME_SIZE])
{
    (void)buffer;
    return name_to_show(tt_calls_sample(calls, sample));
}

static bool choose_samples(const view_work *work)
{
    called_samples *samples = work->findings->state;
    const call_query *asked = (const void *)work->findings->query.own;
    samples->listed =
        asked->sample ? (page){asked->sample - 1, asked->sample} : (page){0, samples->count};
    return asked->sample <= samples->count ||
           problem_set(work->refusal, 422, "unknown_sample",
                       "There is no sample %" PRIu64 ": the samples are numbered from 1 to %zu.",
                       asked->sample, samples->count);
}

bool calling_finish(const view_work *work, label_style sample_style)
{
    called_samples *samples = work->findings->state;
    tt_error error;
    if (samples->own_calls &&
        !succeeded(tt_calls_finish(samples->own_calls, work->evaluation->control, &error), &error,
                   work->refusal))
        return false;
    samples->count = tt_calls_sample_count(samples->calls);
    if (!settle_claim(work) || !choose_samples(work) ||
        !labels_make(work, sample_name, samples->calls, samples->count, sample_style,
                     &samples->names))
        return false;
    outline_allow(work->findings, samples->names.longest + samples->places.chroms.longest);
    return warn_of_one_strand(work) && warn_of_calls(work);
}

static void write_change_counts(output *out, const tt_sample_calls *sample)
{
    uint64_t passed[TT_CHANGE_JUNCTION + 1] = {0}, doubtful = 0;
    for (size_t i = 0; i < sample->change_count; i++) {
        if (sample->changes[i].doubt == TT_DOUBT_NONE)
            passed[sample->changes[i].kind]++;
        else
            doubtful++;
    }
    write_number(out, ",\"substitutions\":", passed[TT_CHANGE_SUBSTITUTION]);
    write_number(out, ",\"insertions\":", passed[TT_CHANGE_INSERTION]);
    write_number(out, ",\"deletions\":", passed[TT_CHANGE_DELETION]);
    write_number(out, ",\"inversions\":", passed[TT_CHANGE_INVERSION]);
    write_number(out, ",\"junctions\":", passed[TT_CHANGE_JUNCTION]);
    write_number(out, ",\"doubtful\":", doubtful);
}

/* The letters of long, sure deletions that are not also missing: those of a repeat, and those by
 * which a deletion is shifted to the left. They are not among the called. */
static uint64_t letters_only_deleted(const tt_sample_calls *sample)
{
    uint64_t total = 0;
    tt_stretch counted = {0};
    const tt_stretch *lost = sample->missing, *last = lost + sample->missing_count;
    for (size_t i = 0; i < sample->change_count; i++) {
        const tt_change *change = &sample->changes[i];
        tt_span span = change->span;
        if (change->kind != TT_CHANGE_DELETION || change->doubt != TT_DOUBT_NONE ||
            span.end - span.start < TT_LARGE_CHANGE)
            continue;
        if (change->record == counted.record && span.start < counted.span.end)
            span.start = counted.span.end;
        if (span.start >= span.end)
            continue;
        counted = (tt_stretch){change->record, span};
        while (lost < last && (lost->record != change->record ? lost->record < change->record
                                                              : lost->span.end <= span.start))
            lost++;
        total += span.end - span.start;
        for (const tt_stretch *in = lost;
             in < last && in->record == change->record && in->span.start < span.end; in++)
            total -= (in->span.end < span.end ? in->span.end : span.end) -
                     (in->span.start > span.start ? in->span.start : span.start);
    }
    return total;
}

void write_sample_fields(const view_findings *findings, output *out, uint64_t item)
{
    const called_samples *samples = findings->state;
    const tt_sample_calls *sample = tt_calls_sample(samples->calls, item);
    uint64_t length = tt_reference_describe(samples->places.reference)->length;
    write_label(out, "{\"name\":\"", &samples->names, item);
    write_name(out, "\",\"kind\":\"", kind_names[sample->kind]);
    write_flag(out, "\",\"identical\":", sample->identical);
    write_flag(out, ",\"unrelated\":", sample->unrelated);
    write_change_counts(out, sample);
    write_number(out, ",\"records\":", sample->targets);
    write_number(out, ",\"letters\":", sample->letters);
    write_number(out, ",\"unplaced_letters\":", sample->letters - sample->placed_letters);
    write_number(out, ",\"called_letters\":", sample->called_letters);
    write_number(out, ",\"missing_letters\":", sample->missing_letters);
    uint64_t known =
        sample->called_letters + sample->missing_letters + letters_only_deleted(sample);
    write_number(out, ",\"unknown_letters\":", known < length ? length - known : 0);
    write_share(out, ",\"sample_placed\":", share_of(sample->placed_letters, sample->letters));
    write_share(out, ",\"reference_placed\":", share_of(sample->covered_letters, length));
    write_share(out, ",\"reference_called\":", share_of(sample->called_letters, length));
    write_number(out, ",\"depth\":", sample->depth);
    write_number(out, ",\"min_depth\":", sample->min_depth);
    write_share(out, ",\"min_fraction\":", sample->min_fraction);
    write_share(out, ",\"edit_rate\":", sample->error_rate);
}

void write_column_name(const view_findings *findings, output *out, uint64_t sample)
{
    const called_samples *samples = findings->state;
    write_label(out, "\t", &samples->names, sample);
}
