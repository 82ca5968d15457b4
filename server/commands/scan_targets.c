#include "server/commands/scan_targets.h"

#include <unistd.h>

#include "api/base/text.h"
#include "api/driver/driver.h"
#include "server/commands/answering.h"
#include "server/commands/look_ahead.h"
#include "server/files/input_file.h"

typedef struct target_scan {
    console *terminal;
    target_files *files;
    mate_finder mates;
    batch_driver *driver;
    uint64_t bytes_read;
    _Atomic uint64_t memory_left;
    bool has_printed;
} target_scan;

static bool print_rows(void *context, answer *rows, problem *refusal)
{
    target_scan *scan = context;
    return answer_print(rows, &scan->has_printed, refusal);
}

static bool print_the_rest(target_scan *scan, problem *refusal)
{
    answer *result;
    return driver_finish(scan->driver, &result, refusal) &&
           answer_print_last(scan->terminal, result, &scan->has_printed, refusal);
}

/* Batches run beside the reading, which alone moves the bar. Held targets are a second stage. */
static tt_control control_for(void *context, uint64_t positions)
{
    (void)positions;
    target_scan *scan = context;
    if (driver_flow(scan->driver) != FLOW_HOLDS_TARGETS)
        return (tt_control){.threads = scan->terminal->control.threads};
    progress_bar_begin(&scan->terminal->bar, "Scanning", 0, 1);
    return scan->terminal->control;
}

static bool after_chunk(void *context, size_t size, problem *refusal)
{
    target_scan *scan = context;
    scan->bytes_read += size;
    if (scan->files->size > 0)
        progress_bar_report(&scan->terminal->bar,
                            (double)scan->bytes_read / (double)scan->files->size);
    return driver_advance(scan->driver, refusal);
}

static bool read_targets(target_scan *scan, const parsed_query *query, problem *refusal)
{
    progress_bar *bar = &scan->terminal->bar;
    view_flow flow = driver_flow(scan->driver);
    /* Lines that go to the terminal, or down a pipe that ends there, would mix with the bar. */
    if (flow == FLOW_WRITES_ROWS)
        bar->enabled &= lseek(STDOUT_FILENO, 0, SEEK_CUR) >= 0 && !isatty(STDOUT_FILENO);
    progress_bar_begin(bar, flow == FLOW_HOLDS_TARGETS ? "Reading" : "Scanning", 0, 1);
    /* Sample by sample takes less memory, but an answer that shows the order must be the route's.
     */
    bool in_turn = flow == FLOW_KEEPS_TOTALS && query->sort != SORT_POSITION;
    if (in_turn)
        target_files_gather(scan->files);
    body *input = driver_body(scan->driver);
    for (size_t i = 0; i < scan->files->count; i++) {
        const target_file *file = &scan->files->files[i];
        if (file->sample)
            body_join_sample(input, file->sample, in_turn);
        if (!input_file_feed(input, file->path, file->name, &scan->terminal->cram,
                             (feed_watcher){after_chunk, scan}, refusal))
            return false;
    }
    return true;
}

static bool open_driver(target_scan *scan, const parsed_query *query,
                        const scan_references *references, problem *refusal)
{
    const console *terminal = scan->terminal;
    memory_account memory = memory_beside(references->bytes, terminal, &scan->memory_left);
    bool joins = query->pairs == PAIRS_ON && query->records != RECORDS_APART, foreseen = false;
    scan->mates.memory = memory;
    tt_alphabet alphabet = tt_reference_describe(references->members->reference)->alphabet;
    if (joins &&
        !look_ahead(scan->files, &(body_options){.alphabet = alphabet, .lines = query->lines},
                    &terminal->cram, &scan->mates, &foreseen, refusal))
        return false;
    target_files_rank(scan->files);
    /* No row is printed while a file to come may change the name of its sample. */
    driver_options options = {.query = query,
                              .references = references->members,
                              .reference_count = references->count,
                              .memory = memory,
                              .size_hint = scan->files->size,
                              .several_samples = scan->files->samples > 1,
                              .foreseen = foreseen ? &scan->mates : NULL,
                              .threads = terminal->control.threads,
                              .overlaps = terminal->control.threads > 1,
                              .control = control_for,
                              .write_rows = joins && !foreseen ? NULL : print_rows,
                              .context = scan};
    return driver_new(&options, &scan->driver, refusal);
}

bool scan_targets(console *terminal, const parsed_query *query, const scan_references *references,
                  target_files *files, problem *refusal)
{
    target_scan scan = {.terminal = terminal, .files = files};
    bool printed = open_driver(&scan, query, references, refusal) &&
                   read_targets(&scan, query, refusal) && print_the_rest(&scan, refusal);
    if (!printed && scan.driver)
        driver_abandon(scan.driver, refusal);
    if (!printed && scan.has_printed)
        text_append(refusal->detail, sizeof refusal->detail, " The output is incomplete.");
    driver_free(scan.driver);
    mates_clear(&scan.mates);
    return printed;
}
