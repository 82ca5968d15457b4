/* From a SPEC to its reference. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/cli/input_file.h"
#include "server/cli/spec.h"

bool spec_file_is_index(const char *path)
{
    struct stat status;
    if (input_file_is_stdin(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    char start[TT_INDEX_MAGIC_SIZE];
    ssize_t got = read(file, start, sizeof start);
    close(file);
    return got > 0 && tt_index_recognise(start, (size_t)got);
}

bool spec_file_is_meant_as_index(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return (suffix && strcmp(suffix, ".tti") == 0) || spec_file_is_index(path);
}

static bool agrees(const char *path, const char *option, const char *asked, const char *stored,
                   problem *refusal)
{
    if (strcmp(asked, "auto") == 0 || strcmp(asked, stored) == 0)
        return true;
    return problem_set(refusal, 422, "index_mismatch",
                       "%s: this index was built with %s=%s, not %s. Leave the option out, or "
                       "index the sequences again.",
                       path, option, stored, asked);
}

static bool open_index(const spec *source, const spec_loading *how, tt_reference **reference,
                       problem *refusal)
{
    const char *path = source->files[0];
    tt_reference_info info;
    tt_error error;
    if (tt_index_describe(path, &info, &error) != TT_OK)
        return problem_from_error(refusal, &error);
    if (!agrees(path, "alphabet", tt_alphabet_name(source->alphabet),
                tt_alphabet_name(info.alphabet), refusal) ||
        !agrees(path, "strands", tt_strands_name(source->strands), tt_strands_name(info.strands),
                refusal) ||
        !agrees(path, "engine", tt_engine_name(source->engine), tt_engine_name(info.engine),
                refusal) ||
        !memory_claim(&how->memory, info.bytes, refusal))
        return false;
    tt_open_options options = {.max_memory = how->max_memory};
    return succeeded(tt_index_open(path, &options, how->control, reference, &error), &error,
                     refusal);
}

typedef struct load_progress {
    const tt_control *control;
    uint64_t read, total;
} load_progress;

static bool report(const tt_control *control, double done)
{
    return !control || !control->progress || control->progress(control->context, done);
}

static bool report_reading(void *context, size_t size, problem *refusal)
{
    load_progress *progress = context;
    progress->read += size;
    double done =
        progress->read <= progress->total ? (double)progress->read / (double)progress->total : 0;
    return report(progress->control, done * SPEC_READING_SHARE) || problem_cancelled(refusal);
}

static bool report_building(void *context, double done)
{
    const load_progress *progress = context;
    return report(progress->control, SPEC_READING_SHARE + done * (1 - SPEC_READING_SHARE));
}

static bool read_sequences(const spec *source, const spec_loading *how, load_progress *progress,
                           tt_sequences **sequences, problem *refusal)
{
    body_options options = {.role = BODY_REFERENCE,
                            .alphabet = source->alphabet,
                            .lines = source->lines,
                            .size_hint = progress->total,
                            .memory = how->memory};
    body *input;
    if (!body_new(&options, &input, refusal))
        return false;
    bool fed = true;
    for (size_t i = 0; fed && i < source->file_count; i++)
        fed = input_file_feed(input, source->files[i],
                              input_file_is_stdin(source->files[i]) ? "stdin" : source->files[i],
                              (feed_watcher){report_reading, progress}, refusal);
    tt_sequences *no_targets;
    fed = fed && body_finish(input, sequences, &no_targets, refusal);
    body_free(input);
    return fed;
}

static bool refuse_build(const spec *source, const tt_error *error, problem *refusal)
{
    problem cause;
    problem_from_error(&cause, error);
    return problem_set(refusal, cause.status, cause.code, "%s%s: %s", source->files[0],
                       source->file_count > 1 ? " and the other files" : "", cause.detail);
}

static bool build(const spec *source, const spec_loading *how, load_progress *progress,
                  const tt_sequences *sequences, tt_reference **reference, problem *refusal)
{
    tt_build_options options = {source->strands, source->engine, how->max_memory};
    tt_build_plan plan;
    tt_error error;
    if (tt_reference_plan(sequences, &options, &plan, &error) != TT_OK)
        return refuse_build(source, &error, refusal);
    if (!memory_claim(&how->memory, plan.peak_bytes, refusal))
        return false;
    if (how->planned)
        how->planned(how->context, sequences, &plan);
    options.engine = plan.engine;
    tt_control control = {how->control ? how->control->threads : 1, report_building, progress};
    return tt_reference_build(sequences, &options, &control, reference, &error) == TT_OK ||
           refuse_build(source, &error, refusal);
}

bool spec_load(const spec *source, const spec_loading *how, tt_reference **reference,
               problem *refusal)
{
    load_progress progress = {.control = how->control};
    if (!input_files_measure(source->files, source->file_count, &progress.total, refusal))
        return false;
    if (source->file_count == 1 && spec_file_is_meant_as_index(source->files[0]))
        return open_index(source, how, reference, refusal);

    tt_sequences *sequences;
    if (!read_sequences(source, how, &progress, &sequences, refusal))
        return false;
    size_t count;
    const tt_warning *warnings = tt_sequences_warnings(sequences, &count);
    for (size_t i = 0; how->warn && i < count; i++)
        how->warn(how->context, &warnings[i]);
    bool built = build(source, how, &progress, sequences, reference, refusal);
    tt_sequences_free(sequences);
    return built;
}
