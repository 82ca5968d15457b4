#include "server/cli/scan_targets.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/text.h"
#include "server/cli/input_file.h"
#include "server/cli/retry.h"

/* Positions for each thread in a batch: enough to keep its lanes full to nearly the end. */
#define BATCH_PER_THREAD ((uint64_t)2 << 20)

enum { OUTPUT_CHUNK = 256 << 10 };

typedef struct scan_run {
    console *terminal;
    const scan_references *references;
    target_files files;
    evaluation how;
    bool streams, printed;
    batch_series series;
    body *input;
    uint64_t bytes_read, memory_left;
    char output[OUTPUT_CHUNK];
} scan_run;

static bool claim_memory(void *context, uint64_t bytes, problem *refusal)
{
    scan_run *run = context;
    if (bytes > run->memory_left)
        return problem_set(refusal, 413, "memory_exceeded",
                           "This query holds all the targets at once, and they do not fit in "
                           "memory. Raise --max-memory, split the input, or ask for occurrences or "
                           "regions in a line format, with no count filter or sort: those stream.");
    run->memory_left -= bytes;
    return true;
}

static bool refuse_output(problem *refusal)
{
    return problem_set(refusal, 500, "io_error", "Standard output cannot be written: %s.",
                       strerror(errno));
}

static bool print_answer(scan_run *run, answer *result, problem *refusal)
{
    for (size_t size; (size = result->read(result, run->output, sizeof run->output)) > 0;) {
        run->printed = true;
        for (size_t done = 0; done < size;) {
            ssize_t put = write(STDOUT_FILENO, run->output + done, size - done);
            if (put >= 0)
                done += (size_t)put;
            else if (!worth_retrying(STDOUT_FILENO, POLLOUT))
                return refuse_output(refusal);
        }
    }
    return true;
}

static void print_remarks(scan_run *run, const answer *result)
{
    for (size_t i = 0; i < result->warning_count; i++)
        console_warn(run->terminal, &result->warnings[i]);
    if (result->truncated)
        console_warn(run->terminal,
                     &(tt_warning){"truncated",
                                   "More items follow those listed. Raise --limit to see them."});
}

/* Takes over `targets`. */
static bool answer_targets(scan_run *run, tt_sequences *targets, bool last, problem *refusal)
{
    const scan_references *against = run->references;
    answer *result;
    if (run->streams ? !evaluate_batch(&run->how, against->members, against->count, &run->series,
                                       targets, &result, refusal)
                     : !evaluate_named(&run->how, against->members, against->count, targets,
                                       &result, refusal))
        return false;
    if (last)
        progress_bar_clear(&run->terminal->bar);
    bool printed = print_answer(run, result, refusal);
    if (printed && last)
        print_remarks(run, result);
    result->free(result);
    return printed;
}

static bool after_chunk(void *context, size_t size, problem *refusal)
{
    scan_run *run = context;
    run->bytes_read += size;
    if (run->files.size > 0)
        progress_bar_report(&run->terminal->bar, (double)run->bytes_read / (double)run->files.size);
    if (!run->streams)
        return true;
    tt_sequences *batch;
    if (!body_take(run->input, BATCH_PER_THREAD * run->how.control->threads, &batch, refusal))
        return false;
    if (!batch)
        return true;
    /* Files that are still to come will be samples too. */
    run->series.several_samples = run->files.count > 1;
    return answer_targets(run, batch, false, refusal);
}

static bool read_and_answer(scan_run *run, problem *refusal)
{
    const target_files *files = &run->files;
    body_options options = {
        .role = BODY_TARGETS,
        .alphabet = tt_reference_describe(run->references->members[0].reference)->alphabet,
        .lines = run->how.query->lines,
        .size_hint = run->streams ? 0 : files->size,
        .memory = run->how.memory};
    if (!body_new(&options, &run->input, refusal))
        return false;
    progress_bar_begin(&run->terminal->bar, run->streams ? "Scanning" : "Reading", 0, 1);
    for (size_t i = 0; i < files->count; i++)
        if (!input_file_feed(run->input, files->paths[i],
                             input_file_sample_name(files->paths, files->count, i),
                             (feed_watcher){after_chunk, run}, refusal))
            return false;
    tt_sequences *no_reference, *targets;
    if (!body_finish(run->input, &no_reference, &targets, refusal))
        return false;
    if (!run->streams)
        progress_bar_begin(&run->terminal->bar, "Scanning", 0, 1);
    /* Some file systems report a full disk only on closing. */
    return answer_targets(run, targets, true, refusal) &&
           (close(STDOUT_FILENO) == 0 || refuse_output(refusal));
}

static uint64_t memory_left(const console *terminal, const scan_references *references)
{
    if (!terminal->max_memory)
        return tt_memory_available();
    return terminal->max_memory > references->bytes ? terminal->max_memory - references->bytes : 0;
}

bool scan_targets(console *terminal, const query *asked, const scan_references *references,
                  target_files files, problem *refusal)
{
    scan_run *run = malloc(sizeof *run);
    if (!run)
        return problem_no_memory(refusal);
    *run = (scan_run){.terminal = terminal,
                      .references = references,
                      .files = files,
                      .how = {.query = asked, .control = &terminal->control},
                      .streams = query_streams(asked)};
    tt_control without_progress = {.threads = terminal->control.threads};
    if (run->streams) {
        run->how.control = &without_progress;
        /* Lines that go to the terminal, or down a pipe that ends there, would mix with the bar. */
        terminal->bar.enabled &= lseek(STDOUT_FILENO, 0, SEEK_CUR) >= 0 && !isatty(STDOUT_FILENO);
    } else {
        run->memory_left = memory_left(terminal, references);
        run->how.memory = (memory_account){claim_memory, run};
    }
    bool done = read_and_answer(run, refusal);
    if (!done && run->printed)
        text_append(refusal->detail, sizeof refusal->detail, " The output is incomplete.");
    body_free(run->input);
    free(run);
    return done;
}
