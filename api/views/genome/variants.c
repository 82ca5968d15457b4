/* The variants view. JSON, NDJSON and TSV list each change of each sample. */
#include <stdlib.h>

#include "api/views/genome/changes.h"

static const format_spec vcf_format = {"vcf", "text/x-vcf; charset=utf-8", FORMAT_OWN};
static const format_spec calls_format = {"calls", "text/x-telltale-calls; charset=utf-8",
                                         FORMAT_OWN};

static const char *const kind_names[] = {
    [TT_CHANGE_SUBSTITUTION] = "substitution", [TT_CHANGE_INSERTION] = "insertion",
    [TT_CHANGE_DELETION] = "deletion",         [TT_CHANGE_INVERSION] = "inversion",
    [TT_CHANGE_JUNCTION] = "junction",
};

/* ---- JSON ---- */

static void write_sample(const view_findings *findings, output *out, uint64_t sample)
{
    const variant_list *list = findings->state;
    write_sample_fields(findings, out, sample);
    write_number(out, ",\"proteins_changed\":", list->proteins_changed[sample]);
    write_text(out, "}");
}

static void write_junction(const reference_places *places, output *out, const tt_change *change)
{
    write_flag(out, ",\"after\":", change->after);
    if (!change->has_mate)
        return;
    write_label(out, ",\"mate\":{\"chrom\":\"", &places->chroms, change->mate.record);
    write_number(out, "\",\"pos\":", change->mate.position + 1);
    write_flag(out, ",\"after\":", change->mate.after);
    write_text(out, "}");
}

static void write_object(const view_findings *findings, output *out, uint64_t item)
{
    const variant_list *list = findings->state;
    const reference_places *places = &list->samples.places;
    const listed_change *listed = change_at(list, item);
    const tt_change *change = listed->change;
    write_label(out, "{\"chrom\":\"", &places->chroms, listed->record);
    write_number(out, "\",\"pos\":", listed->pos);
    write_text(out, ",\"ref\":\"");
    write_ref(list, out, listed);
    write_text(out, "\",\"alt\":\"");
    write_alt(list, out, listed);
    write_text(out, "\",\"kind\":\"");
    write_text(out, kind_names[change->kind]);
    write_number(out, "\",\"start\":", change->span.start);
    write_number(out, ",\"end\":", change->span.end);
    write_number(out, ",\"length\":", change->kind == TT_CHANGE_JUNCTION ? 0 : change_size(change));
    if (change->kind == TT_CHANGE_JUNCTION)
        write_junction(places, out, change);
    write_label(out, ",\"sample\":\"", &list->samples.names, listed->sample);
    write_text(out, "\",\"filter\":\"");
    write_text(out, doubt_name(change->doubt));
    write_number(out, "\",\"depth\":", change->depth);
    write_number(out, ",\"support\":", change->support);
    write_fraction(out, ",\"fraction\":", change);
    write_text(out, ",\"effects\":[");
    for (size_t i = 0; i < listed->effect_count; i++) {
        const tt_effect *effect = effect_of(list, listed, i);
        tt_gene gene = tt_reference_gene(places->reference, effect->gene);
        write_text(out, i > 0 ? ",{" : "{");
        write_gene_fields(out, &gene);
        write_name(out, ",\"effect\":\"", effect->term);
        write_name(out, "\",\"protein_change\":\"", effect->protein_change);
        write_text(out, "\"}");
    }
    write_text(out, out->format == FORMAT_NDJSON ? "]}\n" : "]}");
}

/* ---- TSV ---- */

static void write_change_cells(const variant_list *list, output *out, const listed_change *listed)
{
    write_label(out, "", &list->samples.places.chroms, listed->record);
    write_number(out, "\t", listed->pos);
    write_text(out, "\t");
    write_ref(list, out, listed);
    write_text(out, "\t");
    write_alt(list, out, listed);
    write_text(out, "\t");
    write_text(out, kind_names[listed->change->kind]);
    write_label(out, "\t", &list->samples.names, listed->sample);
    write_text(out, "\t");
    write_text(out, doubt_name(listed->change->doubt));
    write_number(out, "\t", listed->change->depth);
    write_number(out, "\t", listed->change->support);
}

static void write_rows(const view_findings *findings, output *out, uint64_t item)
{
    const variant_list *list = findings->state;
    const tt_reference *reference = list->samples.places.reference;
    const listed_change *listed = change_at(list, item);
    if (listed->effect_count == 0) {
        write_change_cells(list, out, listed);
        write_text(out, tt_reference_gene_count(reference) > 0 ? "\t\t\tintergenic_variant\t\t\n"
                                                               : "\t\t\t\t\t\n");
    }
    for (size_t i = 0; i < listed->effect_count; i++) {
        const tt_effect *effect = effect_of(list, listed, i);
        tt_gene gene = tt_reference_gene(reference, effect->gene);
        write_change_cells(list, out, listed);
        write_name(out, "\t", gene.name);
        write_name(out, "\t", gene.locus_tag);
        write_name(out, "\t", effect->term);
        write_name(out, "\t", effect->protein_change);
        write_name(out, "\t", gene.product);
        write_text(out, "\n");
    }
}

/* ---- Saved calls ---- */

static void write_saved(const view_findings *findings, output *out, uint64_t sample)
{
    const called_samples *samples = findings->state;
    out->at += tt_calls_save(samples->calls, sample, out->at);
}

static bool outline_saved(view_findings *findings)
{
    const called_samples *samples = findings->state;
    for (size_t i = 0; i < samples->count; i++)
        outline_allow(findings, tt_calls_save_size(samples->calls, i));
    outline_add(findings, "", write_saved, (page){0, findings->count = samples->count});
    return true;
}

/* ---- The view ---- */

static uint64_t item_bytes(const variant_list *list, const listed_change *listed, bool is_tsv)
{
    enum { OTHER_FIELDS = 256 };
    uint64_t own = allele_bytes(list, listed) + list->samples.names.longest +
                   2 * list->samples.places.chroms.longest;
    uint64_t each = OTHER_FIELDS + list->gene_bytes + sizeof(tt_effect) + (is_tsv ? own : 0);
    return own + listed->effect_count * each;
}

static bool outline_changes(const view_work *work)
{
    view_findings *findings = work->findings;
    const variant_list *list = findings->state;
    answer_format format = findings->query.format;
    if (!list_changes(work, false))
        return false;
    choose_page(work, findings->count = list->changes.count);
    if (!list_effects(work, findings->listed) ||
        (format == FORMAT_JSON && !count_changed_proteins(work)))
        return false;
    for (size_t i = findings->listed.first; i < findings->listed.end; i++)
        outline_allow(findings, item_bytes(list, change_at(list, i), format == FORMAT_TSV));

    if (format == FORMAT_JSON) {
        outline_add(findings, "\"samples\":[", write_sample, (page){0, list->samples.count});
        outline_add_counted(findings, ",\"variants\":[", write_object, findings->listed);
    } else if (format == FORMAT_NDJSON) {
        outline_add(findings, "", write_object, findings->listed);
    } else {
        outline_add(findings,
                    "chrom\tpos\tref\talt\tkind\tsample\tfilter\tdepth\tsupport\tgene\tlocus_tag\t"
                    "effect\tprotein_change\tproduct\n",
                    write_rows, findings->listed);
    }
    return true;
}

static const char *variants_conflict(const parsed_query *query)
{
    const call_query *asked = (const void *)query->own;
    if (query->media == &calls_format &&
        (asked->place.chrom[0] || asked->sample || query->offset > 0 || query->limit != QUERY_ALL))
        return "The format calls holds whole samples, so it takes no chrom, sample, offset or "
               "limit. Give those when the calls are gathered.";
    return place_conflict(query);
}

static bool begin_variants(const view_work *work)
{
    const parsed_query *query = &work->findings->query;
    const call_query *asked = (const void *)query->own;
    bool is_vcf = query->media == &vcf_format;
    if (asked->sample && (is_vcf || query->media == &fasta_format)) {
        problem_set(work->refusal, 400, "invalid_option",
                    "The option sample is for JSON, NDJSON and TSV. VCF has a column for every "
                    "sample, and in FASTA offset and limit choose them.");
        work->refusal->cause = TT_CAUSE_OPTIONS;
        return false;
    }
    return calling_begin(work, is_vcf ? LABEL_VCF_CONTIG : LABEL_NAME);
}

static bool finish_variants(const view_work *work)
{
    const format_spec *media = work->findings->query.media;
    if (media == &vcf_format)
        return calling_finish(work, LABEL_VCF_SAMPLE) && outline_vcf(work);
    if (media == &calls_format)
        return calling_finish(work, LABEL_NAME) && outline_saved(work->findings);
    if (media == &fasta_format)
        return calling_finish(work, LABEL_ID) && outline_consensus(work);
    return calling_finish(work, LABEL_NAME) && outline_changes(work);
}

static void clear_variants(void *state)
{
    variant_list *list = state;
    calling_clear(&list->samples);
    free(list->changes.items);
    free(list->effects.items);
    free(list->rows);
    free(list->proteins_changed);
}

const view_spec variants_view = {
    .name = "variants",
    .formats = FORMATS(&json_format, &ndjson_format, &tsv_format, &vcf_format, &fasta_format,
                       &calls_format),
    .command_format = &vcf_format,
    .options = OPTIONS(call_options, sample_options, place_options, page_options, build_options,
                       input_options),
    .conflict = variants_conflict,
    .pairs = true,
    .is_of_variants = true,
    .check = check_can_align,
    .flow = always_keeps_totals,
    .reads_references = true,
    .needs_only_calls = calls_by_default,
    .state_size = sizeof(variant_list),
    .begin = begin_variants,
    .take = calling_take,
    .finish = finish_variants,
    .clear = clear_variants,
    .write = write_sections,
    .writer_size = sizeof(outline_place),
};
