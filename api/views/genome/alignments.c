/* The alignments view: each target, cut into the stretches that lie somewhere in the reference and
 * those that lie nowhere. PAF has only the first kind. */
#include <stdlib.h>

#include "api/views/genome/places.h"
#include "api/views/rows.h"

static const format_spec paf_format = {"paf", "text/x-paf; charset=utf-8", FORMAT_OWN};

#define NOWHERE SIZE_MAX

enum { UNIQUE_QUALITY = 60 };

typedef struct target_stretch {
    size_t target;
    tt_span span;
    size_t alignment;      /* or NOWHERE */
    size_t cigar, cs, end; /* where they lie in the list's text; only on the page */
} target_stretch;

typedef struct stretch_list {
    reference_places places;
    const tt_alignments *alignments;
    tt_alignments *own_alignments; /* the same, unless the memo has them */
    claimed_list stretches, text;
} stretch_list;

/* ---- Finding ---- */

static void add_stretch(claimed_list *stretches, size_t target, tt_span span, size_t alignment)
{
    if (span.start < span.end || alignment != NOWHERE)
        ((target_stretch *)stretches->items)[stretches->count++] =
            (target_stretch){.target = target, .span = span, .alignment = alignment};
}

static bool list_stretches(const view_work *work)
{
    stretch_list *list = work->findings->state;
    const tt_sequences *targets = work->findings->targets;
    bool lists_gaps = work->findings->query.media != &paf_format;
    size_t count = tt_alignments_count(list->alignments), next = 0;
    size_t most = lists_gaps ? 2 * count + tt_sequences_count(targets) : count;
    if (!claimed_reserve(work, &list->stretches, most, sizeof(target_stretch)))
        return false;
    for (size_t target = 0; target < tt_sequences_count(targets); target++) {
        uint64_t done = 0;
        for (; next < count; next++) {
            tt_alignment placed = tt_alignments_get(list->alignments, next);
            if (placed.target != target)
                break;
            if (lists_gaps)
                add_stretch(&list->stretches, target, (tt_span){done, placed.target_span.start},
                            NOWHERE);
            add_stretch(&list->stretches, target, placed.target_span, next);
            done = placed.target_span.end;
        }
        if (lists_gaps)
            add_stretch(&list->stretches, target,
                        (tt_span){done, tt_sequences_get(targets, target).length}, NOWHERE);
    }
    return true;
}

static bool append_notation(const view_work *work, size_t alignment, tt_notation notation)
{
    stretch_list *list = work->findings->state;
    claimed_list *text = &list->text;
    size_t size = STEP_BYTES;
    do {
        if (!claimed_reserve(work, text, size, 1))
            return false;
        size = tt_alignments_spell(list->alignments, alignment, notation,
                                   (char *)text->items + text->count, text->capacity - text->count);
    } while (size > text->capacity - text->count);
    text->count += size;
    return true;
}

static bool spell_page(const view_work *work)
{
    view_findings *findings = work->findings;
    stretch_list *list = findings->state;
    for (size_t i = findings->listed.first; i < findings->listed.end; i++) {
        target_stretch *stretch = (target_stretch *)list->stretches.items + i;
        if (stretch->alignment == NOWHERE)
            continue;
        stretch->cigar = list->text.count;
        if (!append_notation(work, stretch->alignment, TT_NOTATION_CIGAR))
            return false;
        stretch->cs = list->text.count;
        if (!append_notation(work, stretch->alignment, TT_NOTATION_CS) ||
            !still_wanted(work->evaluation->control, i, findings->listed.end, work->refusal))
            return false;
        stretch->end = list->text.count;
        outline_allow(findings, list->places.chroms.longest + stretch->end - stretch->cigar);
    }
    return true;
}

static void free_alignments(void *alignments)
{
    tt_alignments_free(alignments);
}

static bool align(const view_work *work)
{
    stretch_list *list = work->findings->state;
    memo_key key = narrowed_key(work, "alignments");
    if ((list->alignments = memo_recall(work->memo, &key)))
        return true;
    tt_error error;
    if (!succeeded(tt_align(list->places.reference, work->findings->found,
                            work->evaluation->control, &list->own_alignments, &error),
                   &error, work->refusal))
        return false;
    list->alignments = list->own_alignments;
    uint64_t bytes = tt_alignments_bytes(list->alignments);
    if (!memory_claim(&work->evaluation->memory, bytes, work->refusal))
        return false;
    if (memo_keep(work->memo, &key, list->own_alignments, bytes, free_alignments))
        list->own_alignments = NULL;
    return true;
}

static bool take_alignments(const view_work *work)
{
    view_findings *findings = work->findings;
    stretch_list *list = findings->state;
    if (!align(work) || !list_stretches(work))
        return false;
    choose_page(work, findings->count = list->stretches.count);
    return findings->query.format == FORMAT_TSV || spell_page(work);
}

/* ---- Writing ---- */

static void write_part(const stretch_list *list, output *out, const char *before, size_t start,
                       size_t end)
{
    write_text(out, before);
    out->at = mempcpy(out->at, (const char *)list->text.items + start, end - start);
}

static void write_paf(const view_findings *findings, output *out, uint64_t item)
{
    const stretch_list *list = findings->state;
    const target_stretch *stretch = (const target_stretch *)list->stretches.items + item;
    tt_alignment placed = tt_alignments_get(list->alignments, stretch->alignment);
    tt_record target = tt_sequences_get(findings->targets, stretch->target);
    uint64_t edits = placed.substituted + placed.inserted + placed.deleted + placed.unknown;
    write_styled(out, target.id, LABEL_PAF);
    write_number(out, "\t", target.length);
    write_number(out, "\t", stretch->span.start);
    write_number(out, "\t", stretch->span.end);
    write_label(out, placed.reverse ? "\t-\t" : "\t+\t", &list->places.chroms, placed.record);
    write_number(out, "\t", tt_reference_record(list->places.reference, placed.record).length);
    write_number(out, "\t", placed.span.start);
    write_number(out, "\t", placed.span.end);
    write_number(out, "\t", placed.matches);
    write_number(out, "\t", placed.matches + edits);
    write_number(out, "\t", placed.unique ? UNIQUE_QUALITY : 0);
    write_number(out, "\tNM:i:", edits);
    write_number(out, "\tnn:i:", placed.unknown);
    write_text(out, findings->names_samples ? "\ttp:A:P\tsm:Z:" : "\ttp:A:P");
    if (findings->names_samples)
        write_styled(out, tt_sequences_sample_name(findings->targets, target.sample), LABEL_PAF);
    write_part(list, out, "\tcg:Z:", stretch->cigar, stretch->cs);
    write_part(list, out, "\tcs:Z:", stretch->cs, stretch->end);
    write_number(out, "\ts1:i:", tt_alignments_score(list->alignments, stretch->alignment));
    write_number(out, "\ts2:i:", tt_alignments_rival_score(list->alignments, stretch->alignment));
    write_text(out, "\n");
}

#define KEY(name) (out->format == FORMAT_TSV ? "\t" : ",\"" name "\":")

static void write_place(const stretch_list *list, output *out, const target_stretch *stretch)
{
    bool is_tsv = out->format == FORMAT_TSV;
    tt_alignment placed = tt_alignments_get(list->alignments, stretch->alignment);
    write_label(out, is_tsv ? "\t" : ",\"place\":{\"chrom\":\"", &list->places.chroms,
                placed.record);
    write_number(out, is_tsv ? "\t" : "\",\"start\":", placed.span.start);
    write_number(out, KEY("end"), placed.span.end);
    write_flag(out, KEY("reverse"), placed.reverse);
    write_flag(out, KEY("unique"), placed.unique);
    write_number(out, KEY("matches"), placed.matches);
    write_number(out, KEY("substituted"), placed.substituted);
    write_number(out, KEY("inserted"), placed.inserted);
    write_number(out, KEY("deleted"), placed.deleted);
    write_number(out, KEY("unknown"), placed.unknown);
    if (is_tsv)
        return;
    write_part(list, out, ",\"cigar\":\"", stretch->cigar, stretch->cs);
    write_part(list, out, "\",\"cs\":\"", stretch->cs, stretch->end);
    write_text(out, "\"}");
}

static void write_stretch(const view_findings *findings, output *out, uint64_t item)
{
    const stretch_list *list = findings->state;
    const target_stretch *stretch = (const target_stretch *)list->stretches.items + item;
    bool is_tsv = out->format == FORMAT_TSV;
    write_text(out, is_tsv ? "" : "{");
    write_identity(findings, out, stretch->target);
    if (!is_tsv)
        write_number(out, ",\"record\":", stretch->target + 1);
    write_number(out, KEY("length"), tt_sequences_get(findings->targets, stretch->target).length);
    write_number(out, KEY("start"), stretch->span.start);
    write_number(out, KEY("end"), stretch->span.end);
    if (stretch->alignment != NOWHERE)
        write_place(list, out, stretch);
    else
        write_text(out, is_tsv ? "\t\t\t\t\t\t\t\t\t\t" : ",\"place\":null");
    write_text(out, is_tsv ? "\n" : "}");
}

/* ---- The view ---- */

#define COLUMNS                                                                                    \
    "length\tstart\tend\tchrom\tchrom_start\tchrom_end\treverse\tunique\tmatches\tsubstituted\t"   \
    "inserted\tdeleted\tunknown\n"

static bool begin_alignments(const view_work *work)
{
    return places_begin(work, work->findings->query.media == &paf_format ? LABEL_PAF : LABEL_NAME);
}

static bool finish_alignments(const view_work *work)
{
    view_findings *findings = work->findings;
    const stretch_list *list = findings->state;
    const char *header = findings->names_samples ? "id\tsample\t" COLUMNS : "id\t" COLUMNS;
    outline_allow(findings, list->places.chroms.longest);
    if (findings->query.format == FORMAT_JSON)
        outline_add_counted(findings, ",\"alignments\":[", write_stretch, findings->listed);
    else if (findings->query.format == FORMAT_TSV)
        outline_add(findings, findings->continues ? "" : header, write_stretch, findings->listed);
    else
        outline_add(findings, "", write_paf, findings->listed);
    /* That a target has no specific word is no surprise here. */
    return warn_of_one_strand(work) && (work->totals->found == 0 || explain_totals(work));
}

static void clear_alignments(void *state)
{
    stretch_list *list = state;
    places_clear(&list->places);
    tt_alignments_free(list->own_alignments);
    free(list->stretches.items);
    free(list->text.items);
}

const view_spec alignments_view = {
    .name = "alignments",
    .formats = FORMATS(&json_format, &tsv_format, &paf_format),
    .command_format = &paf_format,
    .options = OPTIONS(page_options, build_options, input_options),
    .pairs = true,
    .is_of_variants = true,
    .check = check_can_align,
    .flow = flow_of_rows,
    .reads_references = true,
    .state_size = sizeof(stretch_list),
    .begin = begin_alignments,
    .take = take_alignments,
    .finish = finish_alignments,
    .clear = clear_alignments,
    .write = write_sections,
    .writer_size = sizeof(outline_place),
};
