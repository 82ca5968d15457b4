/* From an upload to the contents of an analysis. */
#include <stdlib.h>
#include <string.h>

#include "api/analysis/state.h"
#include "api/driver/run.h"
#include "api/references/build.h"
#include "api/views/genome/calling.h"
#include "api/views/table.h"

/* In positions. */
enum { SMALLEST_BATCH = 256 << 10, LARGEST_BATCH = 4 << 20 };

static uint64_t least(uint64_t one, uint64_t two)
{
    return one < two ? one : two;
}

/* ---- Reading ---- */

static bool claim_for_reader(void *context, uint64_t bytes, problem *refusal)
{
    analysis_contents *contents = context;
    contents->claimed_by_reader += bytes;
    return memory_claim(&contents->machine.memory, bytes, refusal);
}

static bool open_input(analysis_contents *contents, const contents_order *order, problem *refusal)
{
    const parsed_query *query = order->query;
    grouping_rules rules = {.pairs = query->pairs == PAIRS_OFF ? PAIRS_OFF : PAIRS_ON,
                            .records =
                                query->records == RECORDS_UNSTATED ? RECORDS_AUTO : query->records};
    contents->grouping = grouping_new(rules, &contents->machine.memory);
    contents->together =
        grouping_new((grouping_rules){.pairs = rules.pairs, .records = RECORDS_TOGETHER},
                     &contents->machine.memory);
    if (!contents->grouping || !contents->together)
        return problem_no_memory(refusal);
    body_options reading = {
        .role = order->references ? BODY_TARGETS : BODY_COMPARE,
        .alphabet = order->references
                        ? tt_reference_describe(order->references[0].reference)->alphabet
                        : order->query->alphabet,
        .opening = grouping_opening(rules.pairs, rules.records,
                                    order->references ? order->references->reference : NULL),
        .lines = order->query->lines,
        .size_hint = order->size_hint < contents->most_read / 2 ? order->size_hint : 0,
        .content_type = order->content_type,
        .limits = order->limits,
        .memory = {.claim = claim_for_reader, .context = contents}};
    return body_new(&reading, &contents->input, refusal);
}

bool contents_new(const contents_order *order, analysis_contents **made, problem *refusal)
{
    if (order->references &&
        !run_check(order->query, order->references, order->reference_count, refusal))
        return false;
    analysis_contents *contents = calloc(1, sizeof *contents);
    if (!contents)
        return problem_no_memory(refusal);
    contents->reading = *order->query;
    contents->is_comparison = !order->references;
    contents->held.references = order->references;
    contents->held.reference_count = order->reference_count;
    contents->machine =
        (view_evaluation){&contents->reading, &contents->control, order->limits, order->memory};
    contents->most_bytes = order->most_bytes;
    /* The occurrences come on top, and a first batch is held beside the reader's claim. */
    contents->most_read = least(order->most_bytes / 4 * 3, memory_room(&order->memory) / 3);
    if (!open_input(contents, order, refusal)) {
        contents_free(contents);
        return false;
    }
    *made = contents;
    return true;
}

static uint64_t targets_bytes(const analysis_contents *contents)
{
    return tt_sequences_bytes(contents->targets) + occurrences_bytes(contents->targets) +
           (contents->twin ? tt_sequences_bytes(contents->twin) : 0);
}

static void drop_targets(analysis_contents *contents)
{
    tt_occurrences_free(contents->found);
    tt_sequences_free(contents->twin);
    tt_sequences_free(contents->targets);
    contents->held.found = contents->found = NULL;
    contents->held.targets = contents->targets = contents->twin = NULL;
}

static void drop_own_reference(analysis_contents *contents)
{
    tt_reference_free(contents->own_reference);
    tt_sequences_free(contents->reference_sequences);
    contents->own.reference = contents->own_reference = NULL;
    contents->held.reference_sequences = contents->reference_sequences = NULL;
}

void contents_free(analysis_contents *contents)
{
    if (!contents)
        return;
    body_free(contents->input);
    memo_free(contents->held.memo);
    totals_free(contents->totals);
    tt_calls_free(contents->calls);
    drop_targets(contents);
    drop_own_reference(contents);
    json_decref(contents->description);
    grouping_free(contents->grouping);
    grouping_free(contents->together);
    free(contents);
}

body *contents_body(analysis_contents *contents)
{
    return contents->input;
}

/* Takes over the batch. */
static bool receive(analysis_contents *contents, tt_sequences *batch, problem *refusal)
{
    contents->held.targets = contents->targets = batch;
    return grouping_take(contents->together, batch, NULL, NULL, refusal);
}

/* ---- The work on a batch, which may be all ---- */

static bool make_twin(analysis_contents *contents, problem *refusal)
{
    tt_error error;
    return succeeded(tt_sequences_twin(contents->targets, &contents->twin, &error), &error,
                     refusal) &&
           memory_claim(&contents->machine.memory, tt_sequences_bytes(contents->twin), refusal) &&
           grouping_apply(contents->together, contents->twin, refusal);
}

static bool find_samples(analysis_contents *contents, problem *refusal)
{
    sample_grouping *grouping = contents->grouping;
    contents->held.grouping = grouping;
    if (!grouping_take(grouping, contents->targets, contents->held.references->reference,
                       &contents->control, refusal))
        return false;
    bool differ = contents->reading.records == RECORDS_UNSTATED &&
                  grouping_judged(grouping, RECORDS_ARE_GENOMES).count > 0;
    return (!differ || make_twin(contents, refusal)) &&
           grouping_apply(grouping, contents->targets, refusal);
}

static bool scan(analysis_contents *contents, problem *refusal)
{
    request_scan under_way;
    held_targets *held = &contents->held;
    bool scanned = request_scan_open(&under_way, held->references, held->reference_count,
                                     contents->machine.memory, refusal) &&
                   request_scan_finish(&under_way, held->targets, &contents->control,
                                       &contents->found, refusal);
    if (scanned)
        memory_release(&contents->machine.memory,
                       under_way.claimed - occurrences_bytes(held->targets));
    request_scan_close(&under_way);
    held->found = contents->found;
    return scanned;
}

static void drop_calls(analysis_contents *contents)
{
    tt_calls_free(contents->calls);
    memory_release(&contents->machine.memory, contents->claimed_for_calls);
    contents->held.calls = contents->calls = NULL;
    contents->claimed_for_calls = 0;
}

/* Without them an analysis is only slower, or has fewer views. */
static void begin_calls(analysis_contents *contents)
{
    for (const view_spec *const *view = target_views; *view && !contents->calls; view++)
        if ((*view)->needs_only_calls && view_suits(contents, *view) &&
            tt_calls_new(contents->held.references[0].reference, &(tt_call_options){0},
                         &contents->calls, &(tt_error){0}) != TT_OK)
            return;
}

static bool pile_up(analysis_contents *contents, bool is_last, problem *refusal)
{
    tt_error error;
    tt_status status = tt_calls_add(contents->calls, contents->found, &contents->control, &error);
    if (status == TT_OK)
        status = is_last ? tt_calls_finish(contents->calls, &contents->control, &error)
                         : close_complete_samples(contents->calls, contents->grouping, &error);
    if (!succeeded(status, &error, refusal))
        return false;
    uint64_t bytes = tt_calls_bytes(contents->calls), claimed = contents->claimed_for_calls;
    if (bytes > claimed && !memory_claim(&contents->machine.memory, bytes - claimed, refusal))
        return false;
    contents->claimed_for_calls = bytes > claimed ? bytes : claimed;
    return true;
}

static bool call(analysis_contents *contents, bool is_last, problem *refusal)
{
    if (!contents->calls || pile_up(contents, is_last, refusal))
        return true;
    drop_calls(contents);
    return !problem_is_cancellation(refusal);
}

static bool begin_totals(analysis_contents *contents, problem *refusal)
{
    contents->totals = totals_new(&contents->machine, contents->most_bytes / 2);
    return contents->totals || problem_no_memory(refusal);
}

static bool add_to_totals(analysis_contents *contents, bool is_last, problem *refusal)
{
    held_targets together = contents_held(contents, RECORDS_TOGETHER);
    return totals_add(contents->totals, &contents->held, &together, is_last, refusal);
}

static bool pass_batch(analysis_contents *contents, uint64_t least_size, problem *refusal)
{
    tt_sequences *batch;
    if (!body_take(contents->input, least_size, &batch, refusal))
        return false;
    if (!batch)
        return true;
    if (!receive(contents, batch, refusal))
        return false;
    if (!contents->totals) {
        /* A later file may yet be paired, and the questions are posed now. */
        if (contents->reading.pairs == PAIRS_UNSTATED && body_is_form(contents->input))
            contents->reading.pairs = PAIRS_ON;
        begin_calls(contents);
        if (!begin_totals(contents, refusal))
            return false;
    }
    if (!memory_claim(&contents->machine.memory, tt_sequences_bytes(batch), refusal) ||
        !find_samples(contents, refusal))
        return false;
    batch_promise promise = {.sources_in_turn = body_has_samples_in_turn(contents->input)};
    grouping_settle(contents->grouping, promise);
    grouping_settle(contents->together, promise);
    if (!scan(contents, refusal) || !call(contents, false, refusal) ||
        !add_to_totals(contents, false, refusal))
        return false;
    uint64_t bytes = targets_bytes(contents);
    drop_targets(contents);
    memory_release(&contents->machine.memory, bytes);
    return true;
}

bool contents_advance(analysis_contents *contents, const tt_control *control, problem *refusal)
{
    if (contents->is_comparison || contents->claimed_by_reader <= contents->most_read)
        return true;
    contents->control = *control;
    uint64_t size = least(contents->most_read / 8, LARGEST_BATCH);
    return pass_batch(contents, size > SMALLEST_BATCH ? size : SMALLEST_BATCH, refusal);
}

bool contents_end_input(analysis_contents *contents, problem *refusal)
{
    /* The last batch stays, since it knows the samples and the warnings, so it is made empty. */
    tt_sequences *rest;
    if ((contents->totals && !pass_batch(contents, 1, refusal)) ||
        !body_finish(contents->input, &contents->reference_sequences, &rest, refusal))
        return false;
    body_free(contents->input);
    contents->input = NULL;
    contents->held.reference_sequences = contents->reference_sequences;
    uint64_t read = tt_sequences_bytes(rest);
    if (contents->is_comparison)
        read += tt_sequences_bytes(contents->reference_sequences);
    if (contents->claimed_by_reader > read)
        memory_release(&contents->machine.memory, contents->claimed_by_reader - read);
    if (!receive(contents, rest, refusal))
        return false;
    if (contents->reading.pairs == PAIRS_UNSTATED &&
        grouping_mates(contents->together)->libraries > 0)
        contents->reading.pairs = PAIRS_ON;
    return true;
}

/* ---- After the upload ---- */

/* One stage of the work, which is reported as the part of the whole from `start` to `end`. */
typedef struct stage {
    const tt_control *whole;
    double start, end;
} stage;

static bool report(void *context, double done)
{
    const stage *part = context;
    return !part->whole->progress ||
           part->whole->progress(part->whole->context,
                                 part->start + done * (part->end - part->start));
}

static bool build(analysis_contents *contents, problem *refusal)
{
    tt_sequences_set_topology(contents->reference_sequences, contents->reading.topology);
    uint64_t claimed;
    if (!evaluate_build(&contents->machine, contents->reference_sequences, &contents->own_reference,
                        &claimed, refusal))
        return false;
    contents->own = (named_reference){OWN_REFERENCE_NAME, contents->own_reference};
    contents->held.references = &contents->own;
    contents->held.reference_count = 1;
    return true;
}

/* Gives up the calls, and if that is not enough the targets, until the rest may be kept. */
static bool shrink(analysis_contents *contents, problem *refusal)
{
    contents->held.calls = contents->calls;
    uint64_t bytes = contents_bytes(contents);
    if (bytes <= contents->most_bytes)
        return true;
    bytes -= contents->calls ? tt_calls_bytes(contents->calls) : 0;
    bool shrunk = contents->totals || bytes <= contents->most_bytes ||
                  (begin_totals(contents, refusal) && add_to_totals(contents, true, refusal));
    drop_calls(contents);
    return shrunk;
}

static bool conclude(analysis_contents *contents, problem *refusal)
{
    json_t *description = contents_describe(contents);
    contents->description = description;
    if (!description || !describe_views(contents, description))
        return problem_no_memory(refusal);
    /* Without a memo it is only slower. */
    if (!contents->totals)
        contents->held.memo = memo_new(contents->most_bytes - contents_bytes(contents));
    if (contents->totals && !contents->calls) {
        drop_targets(contents);
        drop_own_reference(contents);
    }
    return json_array_size(json_object_get(description, "views")) > 0 ||
           problem_set(refusal, 413, "memory_limit",
                       "Nothing of this input fits the memory that analyses may keep. Raise "
                       "--analysis-share or --max-memory, or post it to a view directly.");
}

bool contents_compute(analysis_contents *contents, memory_account memory, const tt_control *control,
                      problem *refusal)
{
    /* Rough shares of the time. */
    stage part = {control, 0, contents->is_comparison ? 0.6 : 0};
    contents->machine.memory = memory;
    contents->control = (tt_control){control->threads, report, &part};
    if (contents->is_comparison && !build(contents, refusal))
        return false;
    part = (stage){control, part.end, part.end};
    if (!find_samples(contents, refusal))
        return false;
    contents->is_grouped = true;
    part = (stage){control, part.end, (1 + part.end) / 2};
    if (!scan(contents, refusal))
        return false;
    part = (stage){control, part.end, 1};
    if (!contents->totals)
        begin_calls(contents);
    return call(contents, true, refusal) &&
           (!contents->totals || add_to_totals(contents, true, refusal)) &&
           shrink(contents, refusal) && conclude(contents, refusal);
}

uint64_t contents_bytes(const analysis_contents *contents)
{
    enum { DESCRIBED_SAMPLE_BYTES = 1024 };
    uint64_t bytes = sizeof *contents + totals_bytes(contents->totals) +
                     memo_bytes(contents->held.memo) + grouping_bytes(contents->grouping) +
                     grouping_bytes(contents->together) +
                     grouping_count(contents_samples(contents)) * DESCRIBED_SAMPLE_BYTES;
    if (contents->targets)
        bytes += targets_bytes(contents);
    if (contents->reference_sequences)
        bytes += tt_sequences_bytes(contents->reference_sequences);
    if (contents->own_reference)
        bytes += tt_reference_describe(contents->own_reference)->bytes;
    return bytes + (contents->calls ? tt_calls_bytes(contents->calls) : 0);
}

uint64_t contents_positions(const analysis_contents *contents)
{
    uint64_t positions =
        contents->reference_sequences ? tt_sequences_length(contents->reference_sequences) : 0;
    for (size_t i = 0; i < grouping_count(contents->together); i++)
        positions += grouping_size(contents->together, i).length;
    return positions;
}
