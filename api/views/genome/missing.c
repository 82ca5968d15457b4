/* The missing view: the stretches of the reference that each sample lacks, with their genes. */
#include <stdlib.h>

#include "api/views/genome/calling.h"

enum { DEFAULT_MIN_SPAN = 50 };

typedef struct lost_stretch {
    tt_stretch stretch;
    size_t sample;
    page genes; /* among those of the list; only on the page */
} lost_stretch;

typedef struct loss_list {
    called_samples samples;
    claimed_list stretches; /* of lost_stretch, by place and then by sample */
    claimed_list genes;     /* of size_t */
} loss_list;

/* ---- Finding ---- */

/* The first of a sample's missing stretches that ends after a position. */
static size_t first_after(const tt_sample_calls *sample, size_t record, uint64_t position)
{
    size_t low = 0;
    for (size_t high = sample->missing_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const tt_stretch *stretch = &sample->missing[middle];
        if (stretch->record != record ? stretch->record < record : stretch->span.end <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The missing stretch that holds a position, or an empty span. */
static tt_span missing_at(const tt_sample_calls *sample, size_t record, uint64_t position)
{
    size_t i = first_after(sample, record, position);
    bool holds = i < sample->missing_count && sample->missing[i].record == record &&
                 sample->missing[i].span.start <= position;
    return holds ? sample->missing[i].span : (tt_span){0, 0};
}

/* A loss across a circle's origin is two stretches, each as long as both. */
static uint64_t span_of(const tt_reference *reference, const tt_sample_calls *sample,
                        tt_stretch stretch)
{
    tt_record_info record = tt_reference_record(reference, stretch.record);
    bool at_start = stretch.span.start == 0, at_end = stretch.span.end == record.length;
    tt_span rest = record.circular && at_start != at_end
                       ? missing_at(sample, stretch.record, at_start ? record.length - 1 : 0)
                       : (tt_span){0, 0};
    return stretch.span.end - stretch.span.start + rest.end - rest.start;
}

static bool is_wholly_lost(const tt_sample_calls *sample, const tt_gene *gene)
{
    for (size_t i = 0; i < gene->piece_count; i++)
        if (missing_at(sample, gene->record, gene->pieces[i].start).end < gene->pieces[i].end)
            return false;
    return true;
}

static int by_place(const void *one, const void *other)
{
    const lost_stretch *a = one, *b = other;
    if (a->stretch.record != b->stretch.record)
        return a->stretch.record < b->stretch.record ? -1 : 1;
    if (a->stretch.span.start != b->stretch.span.start)
        return a->stretch.span.start < b->stretch.span.start ? -1 : 1;
    return (a->sample > b->sample) - (a->sample < b->sample);
}

static bool add_stretch(const view_work *work, size_t sample, tt_stretch stretch, uint64_t span)
{
    loss_list *list = work->findings->state;
    const call_query *asked = (const void *)work->findings->query.own;
    claimed_list *stretches = &list->stretches;
    if (span < asked->min_span ||
        !places_overlap(&list->samples.places, stretch.record, stretch.span))
        return true;
    if (!claimed_reserve(work, stretches, 1, sizeof(lost_stretch)))
        return false;
    ((lost_stretch *)stretches->items)[stretches->count++] =
        (lost_stretch){.stretch = stretch, .sample = sample};
    return true;
}

static bool add_missing(const view_work *work, size_t number)
{
    const called_samples *samples = work->findings->state;
    const tt_sample_calls *sample = tt_calls_sample(samples->calls, number);
    for (size_t i = 0; i < sample->missing_count; i++)
        if (!add_stretch(work, number, sample->missing[i],
                         span_of(samples->places.reference, sample, sample->missing[i])))
            return false;
    return true;
}

/* What lies before, between and after the called stretches of each record. */
static bool add_uncalled(const view_work *work, size_t number)
{
    const called_samples *samples = work->findings->state;
    const tt_sample_calls *sample = tt_calls_sample(samples->calls, number);
    size_t next = 0;
    for (size_t record = 0; record < samples->places.records.end; record++) {
        uint64_t length = tt_reference_record(samples->places.reference, record).length;
        for (uint64_t start = 0; start < length;) {
            tt_span called = next < sample->called_count && sample->called[next].record == record
                                 ? sample->called[next++].span
                                 : (tt_span){length, length};
            if (start < called.start &&
                !add_stretch(work, number, (tt_stretch){record, {start, called.start}},
                             called.start - start))
                return false;
            start = called.end;
        }
    }
    return true;
}

static bool list_stretches(const view_work *work)
{
    loss_list *list = work->findings->state;
    const call_query *asked = (const void *)work->findings->query.own;
    claimed_list *stretches = &list->stretches;
    for (size_t number = list->samples.listed.first; number < list->samples.listed.end; number++)
        if (!(asked->uncalled ? add_uncalled : add_missing)(work, number))
            return false;
    if (stretches->count > 1)
        qsort(stretches->items, stretches->count, sizeof(lost_stretch), by_place);
    return true;
}

static bool list_genes(const view_work *work)
{
    view_findings *findings = work->findings;
    loss_list *list = findings->state;
    const reference_places *places = &list->samples.places;
    size_t gene_bytes = most_gene_bytes(places->reference);
    for (size_t i = findings->listed.first; i < findings->listed.end; i++) {
        lost_stretch *lost = (lost_stretch *)list->stretches.items + i;
        lost->genes.first = list->genes.count;
        if (!append_genes(work, lost->stretch.record, lost->stretch.span, &list->genes))
            return false;
        lost->genes.end = list->genes.count;
        outline_allow(findings, places->chroms.longest + list->samples.names.longest +
                                    (lost->genes.end - lost->genes.first) * gene_bytes);
    }
    return true;
}

/* ---- Writing ---- */

static void write_sample(const view_findings *findings, output *out, uint64_t number)
{
    const called_samples *samples = findings->state;
    const tt_sample_calls *sample = tt_calls_sample(samples->calls, number);
    uint64_t lost = 0;
    for (size_t i = 0; i < tt_reference_gene_count(samples->places.reference); i++) {
        tt_gene gene = tt_reference_gene(samples->places.reference, i);
        lost += is_wholly_lost(sample, &gene);
    }
    write_sample_fields(findings, out, number);
    write_number(out, ",\"genes_lost\":", lost);
    write_text(out, "}");
}

static tt_gene gene_at(const loss_list *list, size_t number)
{
    return tt_reference_gene(list->samples.places.reference,
                             ((const size_t *)list->genes.items)[number]);
}

static void write_object(const view_findings *findings, output *out, uint64_t item)
{
    const loss_list *list = findings->state;
    const lost_stretch *lost = (const lost_stretch *)list->stretches.items + item;
    const tt_sample_calls *sample = tt_calls_sample(list->samples.calls, lost->sample);
    write_label(out, "{\"chrom\":\"", &list->samples.places.chroms, lost->stretch.record);
    write_number(out, "\",\"start\":", lost->stretch.span.start);
    write_number(out, ",\"end\":", lost->stretch.span.end);
    write_label(out, ",\"sample\":\"", &list->samples.names, lost->sample);
    write_text(out, "\",\"genes\":[");
    for (size_t i = lost->genes.first; i < lost->genes.end; i++) {
        tt_gene gene = gene_at(list, i);
        write_text(out, i > lost->genes.first ? ",{" : "{");
        write_gene_fields(out, &gene);
        write_flag(out, ",\"whole\":", is_wholly_lost(sample, &gene));
        write_text(out, "}");
    }
    write_text(out, "]}");
}

static void write_gene_cell(const loss_list *list, output *out, const lost_stretch *lost,
                            bool whole)
{
    const tt_sample_calls *sample = tt_calls_sample(list->samples.calls, lost->sample);
    bool has_one = false;
    write_text(out, "\t");
    for (size_t i = lost->genes.first; i < lost->genes.end; i++) {
        tt_gene gene = gene_at(list, i);
        if (is_wholly_lost(sample, &gene) != whole)
            continue;
        const char *name = *gene.name ? gene.name : *gene.locus_tag ? gene.locus_tag : gene.product;
        write_comma(out, &has_one);
        write_styled(out, *name ? name : "unnamed", LABEL_LISTED);
    }
}

static void write_line(const view_findings *findings, output *out, uint64_t item)
{
    const loss_list *list = findings->state;
    const lost_stretch *lost = (const lost_stretch *)list->stretches.items + item;
    write_label(out, "", &list->samples.places.chroms, lost->stretch.record);
    write_number(out, "\t", lost->stretch.span.start);
    write_number(out, "\t", lost->stretch.span.end);
    write_label(out, "\t", &list->samples.names, lost->sample);
    if (out->format == FORMAT_TSV) {
        write_gene_cell(list, out, lost, true);
        write_gene_cell(list, out, lost, false);
    }
    write_text(out, "\n");
}

/* ---- The view ---- */

static void preset_missing(parsed_query *query)
{
    call_query *asked = (void *)query->own;
    asked->min_span = DEFAULT_MIN_SPAN;
}

static bool begin_missing(const view_work *work)
{
    return calling_begin(work, work->findings->query.format == FORMAT_BED ? LABEL_ID : LABEL_NAME);
}

static bool finish_missing(const view_work *work)
{
    view_findings *findings = work->findings;
    const loss_list *list = findings->state;
    if (!calling_finish(work, LABEL_NAME) || !list_stretches(work))
        return false;
    choose_page(work, findings->count = list->stretches.count);
    if (findings->query.format == FORMAT_BED) {
        outline_add(findings, "", write_line, findings->listed);
        return true;
    }
    if (findings->query.format == FORMAT_TSV) {
        outline_add(findings, "chrom\tstart\tend\tsample\tgenes\tpartial_genes\n", write_line,
                    findings->listed);
    } else {
        outline_add(findings, "\"samples\":[", write_sample, (page){0, list->samples.count});
        outline_add_counted(findings, ",\"missing\":[", write_object, findings->listed);
    }
    return list_genes(work);
}

static void clear_missing(void *state)
{
    loss_list *list = state;
    calling_clear(&list->samples);
    free(list->stretches.items);
    free(list->genes.items);
}

static const option_spec missing_options[] = {
    {"min_span", "N", "leave out the stretches of fewer than N letters", parse_number,
     OWN_FIELD(call_query, min_span)},
    {"uncalled", "true|false", "list all that is not called: missing, deleted or unknown",
     parse_flag, OWN_FIELD(call_query, uncalled)},
    {0},
};

const view_spec missing_view = {
    .name = "missing",
    .formats = FORMATS(&json_format, &tsv_format, &bed_format),
    .command_format = &bed_format,
    .options = OPTIONS(missing_options, call_options, sample_options, place_options, page_options,
                       build_options, input_options),
    .preset = preset_missing,
    .conflict = place_conflict,
    .pairs = true,
    .is_of_variants = true,
    .check = check_can_align,
    .flow = always_keeps_totals,
    .reads_references = true,
    .needs_only_calls = calls_by_default,
    .state_size = sizeof(loss_list),
    .begin = begin_missing,
    .take = calling_take,
    .finish = finish_missing,
    .clear = clear_missing,
    .write = write_sections,
    .writer_size = sizeof(outline_place),
};
