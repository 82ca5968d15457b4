#include "api/analysis/totals.h"

#include <stdlib.h>
#include <string.h>

#include "api/driver/run.h"

/* The cheapest first, since they share the room. */
static const struct question {
    const char *text, *view, *accept;
    query_option option;
} questions[] = {
    {"summary?by=sample&format=tsv", "summary", "text/tab-separated-values", {"by", "sample"}},
    {"distances?format=json", "distances", NULL, {0}},
    {"missing?format=json", "missing", NULL, {0}},
    {"variants?format=vcf", "variants", "text/x-vcf", {0}},
    {"variants?format=json", "variants", NULL, {0}},
    {"markers?format=json", "markers", NULL, {0}},
    {"summary?by=sample&format=json", "summary", NULL, {"by", "sample"}},
    {"words?format=json", "words", NULL, {0}},
};

enum { QUESTION_COUNT = sizeof questions / sizeof *questions, LEAST_TEXT = 4 << 10 };

typedef struct kept_answer {
    kept_totals *totals;
    parsed_query query;
    view_run run;
    uint64_t claimed;
    bool given_up;

    answer head; /* owns its warnings */
    char *text;
} kept_answer;

struct kept_totals {
    const view_evaluation *machine;
    uint64_t most_bytes, text_bytes;
    bool begun;
    kept_answer answers[QUESTION_COUNT];
};

/* ---- Adding up ---- */

/* Leaves half of the room to the batches that are still to come. */
static bool claim(void *context, uint64_t bytes, problem *refusal)
{
    kept_answer *kept = context;
    const memory_account *memory = &kept->totals->machine->memory;
    if (bytes > memory_room(memory) / 2)
        return problem_no_memory(refusal);
    if (!memory_claim(memory, bytes, refusal))
        return false;
    kept->claimed += bytes;
    return true;
}

static void release(void *context, uint64_t bytes)
{
    kept_answer *kept = context;
    bytes = bytes < kept->claimed ? bytes : kept->claimed;
    kept->claimed -= bytes;
    memory_release(&kept->totals->machine->memory, bytes);
}

static bool pose(kept_answer *kept, const struct question *question, const held_targets *batch,
                 problem *refusal)
{
    const view_evaluation *machine = kept->totals->machine;
    const view_spec *view;
    if (!view_find(target_views, question->view, &view, refusal) ||
        !query_parse(view, false, &question->option, question->option.name != NULL,
                     question->accept, &kept->query, refusal))
        return false;
    /* The calls themselves outlast the batches, and then answer more than these questions. */
    if (view->needs_only_calls && !batch->calls)
        return problem_no_memory(refusal);
    if (machine->query->pairs != PAIRS_UNSTATED)
        kept->query.pairs = machine->query->pairs;
    if (machine->query->records != RECORDS_UNSTATED)
        kept->query.records = machine->query->records;
    kept->run = (view_run){
        .evaluation = {&kept->query, machine->control, machine->limits,
                       (memory_account){.claim = claim, .release = release, .context = kept}},
        .references = batch->references,
        .reference_count = batch->reference_count,
        .reference_sequences = batch->reference_sequences,
        .known_calls = batch->calls,
        .borrows_targets = true};
    return run_check(&kept->query, batch->references, batch->reference_count, refusal);
}

static bool copy_text(kept_answer *kept, answer *made, problem *refusal)
{
    uint64_t room = kept->totals->most_bytes - kept->totals->text_bytes;
    size_t size = 0, capacity = 0;
    for (size_t got = 1; got > 0; size += got) {
        if (size == capacity) {
            capacity = capacity ? 2 * capacity : LEAST_TEXT;
            char *grown = capacity <= room && claim(kept, capacity - size, refusal)
                              ? realloc(kept->text, capacity)
                              : NULL;
            if (!grown)
                return problem_no_memory(refusal);
            kept->text = grown;
        }
        got = made->read(made, kept->text + size, capacity - size);
    }
    kept->head.size = size;
    kept->totals->text_bytes += capacity;
    return true;
}

static bool write_out(kept_answer *kept, problem *refusal)
{
    answer *made;
    if (!run_answer(&kept->run, &made, refusal))
        return false;
    tt_warning *warnings = calloc(made->warning_count + 1, sizeof *warnings);
    for (size_t i = 0; warnings && i < made->warning_count; i++)
        warnings[i] = made->warnings[i];
    kept->head = *made;
    kept->head.warnings = warnings;
    bool written = warnings ? copy_text(kept, made, refusal) : problem_no_memory(refusal);
    made->free(made);
    return written;
}

static bool add_batch(kept_answer *kept, const held_targets *batch, bool is_last, problem *refusal)
{
    view_run *run = &kept->run;
    run->in_batches |= !is_last;
    run->more_follow = !is_last;
    run->grouping = batch->grouping;
    run->known = batch->found;
    if (!run_scan(run, (tt_sequences *)batch->targets, refusal) || !run_take(run, refusal))
        return false;
    if (is_last)
        return write_out(kept, refusal);
    run_drop_batch(run);
    return true;
}

static void give_up(kept_answer *kept)
{
    run_close(&kept->run);
    free(kept->text);
    free((void *)kept->head.warnings);
    *kept = (kept_answer){.totals = kept->totals, .claimed = kept->claimed, .given_up = true};
}

kept_totals *totals_new(const view_evaluation *machine, uint64_t most_bytes)
{
    kept_totals *totals = calloc(1, sizeof *totals);
    if (!totals)
        return NULL;
    totals->machine = machine;
    totals->most_bytes = most_bytes;
    for (size_t i = 0; i < QUESTION_COUNT; i++)
        totals->answers[i].totals = totals;
    return totals;
}

void totals_free(kept_totals *totals)
{
    for (size_t i = 0; totals && i < QUESTION_COUNT; i++)
        give_up(&totals->answers[i]);
    free(totals);
}

bool totals_add(kept_totals *totals, const held_targets *batch, const held_targets *together,
                bool is_last, problem *refusal)
{
    for (size_t i = 0; i < QUESTION_COUNT; i++) {
        kept_answer *kept = &totals->answers[i];
        if (kept->given_up)
            continue;
        if ((totals->begun || pose(kept, &questions[i], batch, refusal)) &&
            add_batch(kept, kept->query.records == RECORDS_TOGETHER ? together : batch, is_last,
                      refusal)) {
            if (is_last) {
                run_close(&kept->run);
                release(kept, kept->claimed - kept->head.size);
            }
            continue;
        }
        give_up(kept);
        release(kept, kept->claimed);
        if (problem_is_cancellation(refusal))
            return false;
    }
    totals->begun = true;
    return true;
}

/* ---- Answering ---- */

uint64_t totals_bytes(const kept_totals *totals)
{
    return totals ? sizeof *totals + totals->text_bytes : 0;
}

const char *totals_question(const kept_totals *totals, size_t rank)
{
    for (size_t i = 0; i < QUESTION_COUNT; i++)
        if (totals->answers[i].text && rank-- == 0)
            return questions[i].text;
    return NULL;
}

typedef struct replay {
    answer head;
    const char *next, *end;
} replay;

static size_t read_replay(answer *result, char *buffer, size_t capacity)
{
    replay *text = (replay *)result;
    size_t left = (size_t)(text->end - text->next), size = left < capacity ? left : capacity;
    memcpy(buffer, text->next, size);
    text->next += size;
    return size;
}

static void free_replay(answer *result)
{
    free(result);
}

/* The format is judged apart, since Accept may choose it. */
static bool has_options_of(const struct question *question, const query_option *options,
                           size_t count)
{
    const query_option *wanted = &question->option;
    size_t same = 0;
    for (size_t i = 0; i < count; i++) {
        const char *name = options[i].name;
        if (wanted->name && strcmp(name, wanted->name) == 0 &&
            strcmp(options[i].value, wanted->value) == 0)
            same++;
        else if (strcmp(name, "format") != 0 && !option_find(&analysis_input, true, name))
            return false;
    }
    return same == (wanted->name != NULL);
}

bool totals_answer(const kept_totals *totals, const parsed_query *query,
                   const query_option *options, size_t count, answer **result, problem *refusal)
{
    *result = NULL;
    for (size_t i = 0; i < QUESTION_COUNT; i++) {
        const kept_answer *kept = &totals->answers[i];
        if (!kept->text || kept->query.view != query->view || kept->query.media != query->media ||
            kept->query.pairs != query->pairs || kept->query.records != query->records ||
            !has_options_of(&questions[i], options, count))
            continue;
        replay *text = malloc(sizeof *text);
        if (!text)
            return problem_no_memory(refusal);
        *text = (replay){kept->head, kept->text, kept->text + kept->head.size};
        text->head.read = read_replay;
        text->head.free = free_replay;
        *result = &text->head;
        break;
    }
    return true;
}
