#include "api/driver/driver.h"

#include <stdlib.h>
#include <string.h>

#include "api/base/threads.h"
#include "api/driver/run.h"

/* Positions for each thread in a batch: enough to keep its lanes full to nearly the end. */
#define BATCH_PER_THREAD ((uint64_t)2 << 20)

/* Two batches are held at once, each with its ids, its occurrences and room to grow. A view that
 * keeps totals may also sort a batch's words, and its totals need the rest. */
enum { MEMORY_PER_POSITION = 32, MEMORY_PER_POSITION_OF_TOTALS = 128 };
enum { SMALLEST_BATCH = 256 << 10, LARGEST_BATCH_OF_TOTALS = 16 << 20 };

/* Totals are had soonest from one batch, which is scanned as it arrives. An input that is known to
 * be no larger than a bacterium is therefore not cut. */
enum { SMALL_INPUT = 8 << 20 };

struct batch_driver {
    driver_options options;
    view_flow flow;
    uint64_t batch_size, later_batch_size; /* in positions */
    memory_account memory;
    body *input;
    uint64_t claimed_by_reader;
    bool scans_early; /* until a batch is cut */

    /* While `thread` runs, these are its alone. */
    view_run run;
    tt_control control;
    tt_sequences *batch;
    bool failed;
    problem failure;

    pthread_t thread;
    bool thread_started;
};

static view_flow choose_flow(const driver_options *options)
{
    const parsed_query *query = options->query;
    view_flow flow = query->view->flow ? query->view->flow(query) : FLOW_HOLDS_TARGETS;
    bool holds = flow == FLOW_WRITES_ROWS ? query_needs_all_targets(query) || !options->write_rows
                                          : query->record > 0 || (query_counts_words(query) &&
                                                                  !query->view->tallies_words);
    return holds ? FLOW_HOLDS_TARGETS : flow;
}

static bool is_small(const driver_options *options)
{
    return options->size_hint > 0 && options->size_hint <= SMALL_INPUT;
}

static uint64_t choose_batch_size(const driver_options *options, view_flow flow, bool is_first)
{
    uint64_t wanted = BATCH_PER_THREAD * options->threads, share = MEMORY_PER_POSITION;
    if (flow == FLOW_KEEPS_TOTALS) {
        share = MEMORY_PER_POSITION_OF_TOTALS;
        wanted = wanted < LARGEST_BATCH_OF_TOTALS ? wanted : LARGEST_BATCH_OF_TOTALS;
        if (is_first && is_small(options))
            wanted = SMALL_INPUT;
    }
    uint64_t most = memory_room(&options->memory) / share;
    uint64_t size = wanted < most ? wanted : most;
    return size > SMALLEST_BATCH ? size : SMALLEST_BATCH;
}

/* After a refusal. Returns false. */
static bool suggest_batches(const batch_driver *driver, problem *refusal)
{
    if (driver->flow == FLOW_HOLDS_TARGETS && strcmp(refusal->code, "memory_limit") == 0)
        problem_advise(refusal, TT_REMEDY_USE_BATCHES);
    return false;
}

static bool claim_for_reader(void *context, uint64_t bytes, problem *refusal)
{
    batch_driver *driver = context;
    driver->claimed_by_reader += bytes;
    return memory_claim(&driver->memory, bytes, refusal) || suggest_batches(driver, refusal);
}

static bool open_input(batch_driver *driver, problem *refusal)
{
    const driver_options *options = &driver->options;
    bool holds = driver->flow == FLOW_HOLDS_TARGETS || (driver->scans_early && is_small(options));
    body_options reading = {
        .role = BODY_TARGETS,
        .alphabet = tt_reference_describe(options->references[0].reference)->alphabet,
        .opening = grouping_opening(options->query->pairs, options->query->records,
                                    options->references->reference),
        .lines = options->query->lines,
        .size_hint = holds ? options->size_hint : 0,
        .content_type = options->content_type,
        .limits = options->limits,
        .memory = {.claim = driver->memory.claim ? claim_for_reader : NULL, .context = driver}};
    return body_new(&reading, &driver->input, refusal) &&
           (!driver->scans_early ||
            request_scan_open(&driver->run.scan, options->references, options->reference_count,
                              driver->memory, refusal));
}

bool driver_new(const driver_options *options, batch_driver **driver, problem *refusal)
{
    if (!run_check(options->query, options->references, options->reference_count, refusal))
        return false;
    batch_driver *opened = calloc(1, sizeof *opened);
    if (!opened)
        return problem_no_memory(refusal);
    opened->options = *options;
    opened->flow = choose_flow(options);
    opened->batch_size = choose_batch_size(options, opened->flow, true);
    opened->later_batch_size = choose_batch_size(options, opened->flow, false);
    opened->scans_early = opened->flow != FLOW_WRITES_ROWS;
    if (opened->flow != FLOW_WRITES_ROWS)
        opened->memory = options->memory;
    opened->run = (view_run){
        .evaluation = {options->query, &opened->control, options->limits, opened->memory},
        .references = options->references,
        .reference_count = options->reference_count,
        .foreseen = options->foreseen};
    if (!open_input(opened, refusal)) {
        driver_free(opened);
        return false;
    }
    *driver = opened;
    return true;
}

view_flow driver_flow(const batch_driver *driver)
{
    return driver->flow;
}

body *driver_body(batch_driver *driver)
{
    return driver->input;
}

static bool write_batch(batch_driver *driver, problem *refusal)
{
    answer *rows;
    if (!run_answer(&driver->run, &rows, refusal))
        return false;
    bool written = driver->options.write_rows(driver->options.context, rows, refusal);
    rows->free(rows);
    return written;
}

static void *work_on_batch(void *context)
{
    batch_driver *driver = context;
    problem *failure = &driver->failure;
    if (!run_scan(&driver->run, driver->batch, failure) || !run_take(&driver->run, failure))
        driver->failed = true;
    else if (driver->flow == FLOW_WRITES_ROWS)
        driver->failed = !write_batch(driver, failure);
    else
        run_drop_batch(&driver->run);
    return NULL;
}

/* False if that batch, or an earlier one, failed. */
static bool await_batch(batch_driver *driver, problem *refusal)
{
    if (driver->thread_started)
        pthread_join(driver->thread, NULL);
    driver->thread_started = false;
    if (driver->failed)
        *refusal = driver->failure;
    return !driver->failed;
}

static void take_control(batch_driver *driver, const tt_sequences *batch)
{
    driver->control = driver->options.control(driver->options.context, tt_sequences_length(batch));
}

static void prepare_batch(batch_driver *driver, tt_sequences *batch)
{
    view_run *run = &driver->run;
    if (driver->scans_early) {
        memory_release(&driver->memory, run->scan.claimed);
        request_scan_close(&run->scan);
        driver->scans_early = false;
    }
    run->in_batches = run->more_follow = true;
    run->several_samples = driver->options.several_samples;
    run->promise = (batch_promise){body_has_samples_in_turn(driver->input),
                                   run->foreseen && !body_has_had_form(driver->input)};
    driver->batch = batch;
    driver->batch_size = driver->later_batch_size;
    take_control(driver, batch);
}

bool driver_advance(batch_driver *driver, problem *refusal)
{
    /* Rows name their sample only if there are several, which a form shows only at its end. */
    if (driver->flow == FLOW_HOLDS_TARGETS ||
        (driver->flow == FLOW_WRITES_ROWS && body_is_form(driver->input)))
        return true;
    tt_sequences *batch;
    if (!body_take(driver->input, driver->batch_size, &batch, refusal))
        return false;
    if (!batch)
        return true;
    /* The reader keeps its claim, for the next batch. */
    if (!await_batch(driver, refusal) ||
        !memory_claim(&driver->memory, tt_sequences_bytes(batch), refusal)) {
        tt_sequences_free(batch);
        return false;
    }
    prepare_batch(driver, batch);
    driver->thread_started =
        driver->options.overlaps && thread_start(&driver->thread, work_on_batch, driver);
    if (driver->thread_started)
        return true;
    work_on_batch(driver);
    return await_batch(driver, refusal);
}

uint64_t driver_backlog(const batch_driver *driver)
{
    return driver->scans_early ? request_scan_backlog(&driver->run.scan, driver->input) : 0;
}

bool driver_scan_early(batch_driver *driver, uint64_t size, const tt_control *control,
                       problem *refusal)
{
    return request_scan_step(&driver->run.scan, driver->input, size, control, refusal) ||
           suggest_batches(driver, refusal);
}

bool driver_finish(batch_driver *driver, answer **result, problem *refusal)
{
    tt_sequences *no_reference, *rest;
    bool read = body_finish(driver->input, &no_reference, &rest, refusal);
    body_free(driver->input);
    driver->input = NULL;
    if (!await_batch(driver, refusal) || !read) {
        tt_sequences_free(rest);
        return false;
    }
    if (driver->claimed_by_reader > tt_sequences_bytes(rest))
        memory_release(&driver->memory, driver->claimed_by_reader - tt_sequences_bytes(rest));
    take_control(driver, rest);
    driver->run.more_follow = false;
    return (run_scan(&driver->run, rest, refusal) && run_take(&driver->run, refusal) &&
            run_answer(&driver->run, result, refusal)) ||
           suggest_batches(driver, refusal);
}

void driver_abandon(batch_driver *driver, problem *refusal)
{
    await_batch(driver, refusal);
}

void driver_free(batch_driver *driver)
{
    if (!driver)
        return;
    await_batch(driver, &(problem){0});
    run_close(&driver->run);
    body_free(driver->input);
    free(driver);
}
