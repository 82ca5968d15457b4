#include "server/cli/scan_targets.h"

#include <unistd.h>

#include "server/cli/input_file.h"
#include "server/cli/printer.h"

/* Positions for each thread in a batch: enough to keep its lanes full to nearly the end. */
#define BATCH_PER_THREAD ((uint64_t)2 << 20)

typedef struct target_feed {
    target_files files;
    bool streams;
    body *input;
    uint64_t bytes_read;
    printer output;
} target_feed;

static bool after_chunk(void *context, size_t size, problem *refusal)
{
    target_feed *feed = context;
    console *terminal = feed->output.terminal;
    feed->bytes_read += size;
    if (feed->files.size > 0)
        progress_bar_report(&terminal->bar, (double)feed->bytes_read / (double)feed->files.size);
    if (!feed->streams)
        return true;
    tt_sequences *batch;
    /* Files that are still to come will be samples too. */
    return body_take(feed->input, BATCH_PER_THREAD * terminal->control.threads, &batch, refusal) &&
           (!batch || printer_add(&feed->output, batch, feed->files.count > 1, refusal));
}

/* Stores the targets that no batch has taken. */
static bool read_targets(target_feed *feed, tt_sequences **rest, problem *refusal)
{
    const target_files *files = &feed->files;
    const printer *output = &feed->output;
    body_options options = {
        .role = BODY_TARGETS,
        .alphabet = tt_reference_describe(output->references->members[0].reference)->alphabet,
        .lines = output->how.query->lines,
        .size_hint = feed->streams ? 0 : files->size,
        .memory = output->how.memory};
    if (!body_new(&options, &feed->input, refusal))
        return false;
    bool read = true;
    for (size_t i = 0; read && i < files->count; i++)
        read = input_file_feed(feed->input, files->paths[i],
                               input_file_sample_name(files->paths, files->count, i),
                               (feed_watcher){after_chunk, feed}, refusal);
    tt_sequences *no_reference;
    read = read && body_finish(feed->input, &no_reference, rest, refusal);
    body_free(feed->input);
    return read;
}

static bool scan_in_batches(target_feed *feed, problem *refusal)
{
    console *terminal = feed->output.terminal;
    /* Lines that go to the terminal, or down a pipe that ends there, would mix with the bar. */
    terminal->bar.enabled &= lseek(STDOUT_FILENO, 0, SEEK_CUR) >= 0 && !isatty(STDOUT_FILENO);
    progress_bar_begin(&terminal->bar, "Scanning", 0, 1);
    tt_sequences *rest;
    return read_targets(feed, &rest, refusal) && printer_finish(&feed->output, rest, refusal);
}

static bool scan_at_once(target_feed *feed, problem *refusal)
{
    progress_bar *bar = &feed->output.terminal->bar;
    progress_bar_begin(bar, "Reading", 0, 1);
    tt_sequences *targets;
    if (!read_targets(feed, &targets, refusal))
        return false;
    progress_bar_begin(bar, "Scanning", 0, 1);
    return printer_finish(&feed->output, targets, refusal);
}

static bool claim_memory(void *context, uint64_t bytes, problem *refusal)
{
    uint64_t *left = context;
    if (bytes > *left)
        return problem_set(refusal, 413, "memory_limit",
                           "This query holds all the targets at once, and they do not fit in "
                           "memory. Raise --max-memory, split the input, or ask for occurrences or "
                           "regions in a line format, with no count filter or sort: those stream.");
    *left -= bytes;
    return true;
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
    /* Batches run beside the reading, which alone moves the bar. */
    tt_control silent = {.threads = terminal->control.threads};
    uint64_t left = memory_left(terminal, references);
    evaluation in_batches = {.query = asked, .control = &silent};
    evaluation at_once = {
        .query = asked, .control = &terminal->control, .memory = {claim_memory, &left}};
    bool streams = query_streams(asked);
    target_feed feed = {.files = files,
                        .streams = streams,
                        .output = {.terminal = terminal,
                                   .references = references,
                                   .how = streams ? in_batches : at_once}};
    bool done = streams ? scan_in_batches(&feed, refusal) : scan_at_once(&feed, refusal);
    if (!done)
        printer_abandon(&feed.output, refusal);
    return done;
}
