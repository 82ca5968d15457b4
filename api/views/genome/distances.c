/* The distances view: a square matrix of the substitutions between each two samples. */
#include <stdlib.h>

#include "api/views/genome/calling.h"

static const format_spec phylip_format = {"phylip", "text/x-phylip; charset=utf-8", FORMAT_OWN};

/* A strict reader of PHYLIP takes the first ten columns for the name. */
enum { PHYLIP_NAME = 10, CELL_BYTES = 21 };

typedef struct distance_matrix {
    called_samples samples;
    tt_distance *cells;
} distance_matrix;

static void write_sample(const view_findings *findings, output *out, uint64_t sample)
{
    write_sample_fields(findings, out, sample);
    write_text(out, "}");
}

static void write_cells(const distance_matrix *matrix, output *out, size_t row, char separator,
                        bool compared)
{
    const tt_distance *cells = matrix->cells + row * matrix->samples.count;
    for (size_t i = 0; i < matrix->samples.count; i++) {
        *out->at++ = (char)(i == 0 && separator == ',' ? '[' : separator);
        out->at = put_number(out->at, compared ? cells[i].compared : cells[i].substitutions);
    }
    write_text(out, separator == ',' ? "]" : "\n");
}

static void write_distance_array(const view_findings *findings, output *out, uint64_t row)
{
    write_cells(findings->state, out, row, ',', false);
}

static void write_compared_array(const view_findings *findings, output *out, uint64_t row)
{
    write_cells(findings->state, out, row, ',', true);
}

static void write_size(const view_findings *findings, output *out, uint64_t item)
{
    (void)item;
    write_number(out, "", findings->count);
}

static void write_row(const view_findings *findings, output *out, uint64_t row)
{
    const distance_matrix *matrix = findings->state;
    const char *start = out->at;
    write_label(out, "", &matrix->samples.names, row);
    while (out->format != FORMAT_TSV && out->at < start + PHYLIP_NAME)
        write_text(out, " ");
    write_cells(matrix, out, row, out->format == FORMAT_TSV ? '\t' : ' ', false);
}

static bool measure_distances(const view_work *work)
{
    distance_matrix *matrix = work->findings->state;
    const call_query *asked = (const void *)work->findings->query.own;
    const tt_calls *calls = matrix->samples.calls;
    size_t count = matrix->samples.count;
    uint64_t bytes = tt_calls_distances_estimate(matrix->samples.places.reference, calls);
    matrix->cells =
        claim_array(work->evaluation, NULL, count * count, sizeof(tt_distance), work->refusal);
    if (!matrix->cells || !memory_claim(&work->evaluation->memory, bytes, work->refusal))
        return false;
    tt_error error;
    tt_status status = tt_calls_distances(matrix->samples.places.reference, calls, asked->core,
                                          work->evaluation->control, matrix->cells, &error);
    memory_release(&work->evaluation->memory, bytes);
    return succeeded(status, &error, work->refusal);
}

static bool warn_of_matrix(view_findings *findings)
{
    const distance_matrix *matrix = findings->state;
    const tt_calls *calls = matrix->samples.calls;
    size_t count = matrix->samples.count;
    if (count == 1)
        return findings_warn(findings, "one_sample",
                             "There is only one sample, and a distance takes two. Give each "
                             "isolate as a file of its own, use records=apart if each is a record, "
                             "or ask for variants.");
    for (size_t row = 0; row < count; row++)
        for (size_t column = row + 1; column < count; column++)
            if (matrix->cells[row * count + column].compared == 0)
                return findings_warn(findings, "nothing_compared",
                                     "No position could be compared for \"%.100s\" and \"%.100s\", "
                                     "so their distance of 0 means nothing. Leave out the samples "
                                     "that cover little of the reference.",
                                     tt_calls_sample(calls, row)->name,
                                     tt_calls_sample(calls, column)->name);
    return true;
}

static bool begin_distances(const view_work *work)
{
    return calling_begin(work, LABEL_NAME);
}

static bool finish_distances(const view_work *work)
{
    view_findings *findings = work->findings;
    const called_samples *samples = findings->state;
    const call_query *asked = (const void *)findings->query.own;
    bool is_phylip = findings->query.media == &phylip_format;
    if (!calling_finish(work, is_phylip ? LABEL_PHYLIP : LABEL_NAME) || !measure_distances(work))
        return false;
    page all = {0, findings->count = samples->count};
    outline_allow(findings, samples->names.longest + samples->count * CELL_BYTES);
    if (findings->query.format == FORMAT_JSON) {
        outline_add(findings,
                    asked->core ? "\"core\":true,\"samples\":[" : "\"core\":false,\"samples\":[",
                    write_sample, all);
        outline_add(findings, "],\"distances\":[", write_distance_array, all);
        outline_add(findings, "],\"compared\":[", write_compared_array, all);
    } else {
        if (is_phylip)
            outline_add(findings, "", write_size, (page){0, 1});
        else
            outline_add(findings, "sample", write_column_name, all);
        outline_add(findings, "\n", write_row, all);
    }
    return warn_of_matrix(findings) || problem_no_memory(work->refusal);
}

static void clear_distances(void *state)
{
    distance_matrix *matrix = state;
    calling_clear(&matrix->samples);
    free(matrix->cells);
}

static const option_spec core_options[] = {
    {"core", "true|false", "count only the positions that are called in every sample", parse_flag,
     OWN_FIELD(call_query, core)},
    {0},
};

const view_spec distances_view = {
    .name = "distances",
    .formats = FORMATS(&json_format, &tsv_format, &phylip_format),
    .command_format = &tsv_format,
    .options = OPTIONS(core_options, call_options, build_options, input_options),
    .pairs = true,
    .is_of_variants = true,
    .check = check_can_align,
    .flow = always_keeps_totals,
    .reads_references = true,
    .needs_only_calls = calls_by_default,
    .state_size = sizeof(distance_matrix),
    .begin = begin_distances,
    .take = calling_take,
    .finish = finish_distances,
    .clear = clear_distances,
    .write = write_sections,
    .writer_size = sizeof(outline_place),
};
