/* Building a reference, whatever its engine:
 *
 *     set -> records laid out as one string -> the engine's index -> the seams of its circles */
#include <stdlib.h>

#include "core/base/error.h"
#include "core/base/pages.h"
#include "core/base/work.h"
#include "core/reference/plan.h"
#include "core/reference/scan.h"
#include "core/sequence/annotation.h"
#include "core/sequence/set.h"

typedef struct build {
    const tt_sequences *sequences;
    memory_meter meter;
    tt_control control;
    tt_reference *reference;
} build;

/* The automaton of a small reference is made from its records as they were written. */
static bool keep_if_small(const letters *text, block *kept)
{
    if (text->size > TT_SMALL_REFERENCE || text->size == 0)
        return true;
    if (!block_allocate(kept, text->size * letter_width(text->alphabet)))
        return false;
    memcpy(kept->data, text->data, kept->size);
    return true;
}

/* A seam leaves the string of some circle by one letter, so it lies within that string and a letter
 * on each side. With no twin to carry it further, it is the overlap and those two letters. */
static bool add_probe(build *self, const circle *cut, tt_sequences *probes)
{
    uint64_t length = tt_sequences_get(self->sequences, cut->record).length;
    uint64_t count = cut->overlap + 2 + (cut->has_twin ? length : 0);
    size_t width = letter_width(probes->alphabet);
    if (!meter_take(&self->meter, count * width) || !set_open_record(probes, 0, "", 0) ||
        !block_reserve(&probes->positions, (probes->size + count) * width))
        return false;
    circle_copy(self->sequences, cut->record, length - 1, count,
                (char *)probes->positions.data + probes->size * width);
    probes->size += count;
    return set_close_record(probes);
}

static tt_status find_seams(build *self, const tt_control *control, tt_error *error)
{
    tt_reference *reference = self->reference;
    const circle *circles = reference->records.circles.data;
    tt_sequences *probes = NULL;
    tt_status status = tt_sequences_new(reference->info.alphabet, &probes, error);
    for (size_t i = 0; status == TT_OK && i < records_circle_count(&reference->records); i++)
        if (circles[i].overlap > 0 && !add_probe(self, &circles[i], probes))
            status = FAIL_NO_MEMORY(error);
    tt_occurrences *found = NULL;
    if (status == TT_OK)
        status = reference_scan(reference, probes, 0, control, &found, error);
    if (status == TT_OK &&
        !seams_collect(found, reference->info.strands, &self->meter, &reference->seams))
        status = FAIL_NO_MEMORY(error);
    tt_occurrences_free(found);
    tt_sequences_free(probes);
    return status;
}

static tt_status index_string(build *self, const letters *string, tt_error *error)
{
    tt_reference *reference = self->reference;
    const engine *kind = reference->engine;
    tt_status status = plan_check_capacity(&reference->info, string, error);
    if (status == TT_OK)
        status = kind->build(string, reference->info.strands, &self->meter, &self->control,
                             &reference->index, error);
    if (status == TT_OK && !kind->packed_text)
        status = records_keep_letters(string, &self->meter, NULL, &reference->records, error);
    work_stage stage;
    if (status == TT_OK && reference->info.strands == TT_STRANDS_BOTH)
        status = landmarks_build(reference_letters(reference), &self->meter,
                                 work_stage_begin(&stage, &self->control, 1, 1),
                                 &reference->landmarks, error);
    return status;
}

static tt_status fill_parts(build *self, tt_error *error)
{
    tt_reference *reference = self->reference;
    letters string = sequences_letters(self->sequences);
    if (!keep_if_small(&string, &reference->small_text) ||
        !meter_take(&self->meter, sequences_gene_table_size(self->sequences)) ||
        !sequences_gene_table(self->sequences, &reference->genes))
        return FAIL_NO_MEMORY(error);
    block copy = {0};
    tt_status status = records_lay_out(self->sequences, reference->info.strands, &self->meter,
                                       &self->control, &reference->records, &copy, &string, error);
    if (status == TT_OK)
        status = index_string(self, &string, error);
    meter_free(&self->meter, &copy);
    work_stage stage;
    if (status == TT_OK && records_circle_count(&reference->records) > 0)
        status = find_seams(self, work_stage_begin(&stage, &self->control, 1, 1), error);
    return status;
}

tt_status tt_reference_build(const tt_sequences *sequences, const tt_build_options *options,
                             const tt_control *control, tt_reference **reference, tt_error *error)
{
    build_plan plan;
    tt_status status = plan_build(sequences, options, &plan, error);
    if (status != TT_OK)
        return status;
    tt_reference *built = calloc(1, sizeof *built);
    if (!built)
        return FAIL_NO_MEMORY(error);
    built->info = (tt_reference_info){.alphabet = tt_sequences_alphabet(sequences),
                                      .strands = plan.chosen.strands,
                                      .engine = plan.chosen.engine,
                                      .records = tt_sequences_count(sequences),
                                      .length = tt_sequences_length(sequences)};
    built->engine = engine_for(built->info.engine, built->info.alphabet);
    built->is_reads = tt_sequences_sample_count(sequences) > 0;
    for (size_t sample = 0; sample < tt_sequences_sample_count(sequences); sample++)
        built->is_reads &= tt_sequences_sample_is_reads(sequences, sample);

    build self = {sequences, {.limit = plan.allowed}, control ? *control : (tt_control){0}, built};
    self.control.threads = plan_threads(&plan, sequences, control);
    status = fill_parts(&self, error);
    if (status != TT_OK) {
        tt_reference_free(built);
        return status == TT_NO_MEMORY && self.meter.refused
                   ? plan_refuse_overrun(&plan, sequences, error)
                   : status;
    }
    built->info.bytes = reference_bytes(built);
    tt_sequences_digest(sequences, built->info.digest);
    /* What a large build used and freed would sit idle beside the reference. */
    if (built->info.bytes > 4 * HUGE_PAGE)
        pages_keep_spares_within(0);
    *reference = built;
    return TT_OK;
}
