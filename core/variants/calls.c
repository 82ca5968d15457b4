/* The samples of a tt_calls, from their batches to their closing. */
#include "core/variants/calls.h"

#include "core/align/batch.h"
#include "core/base/error.h"
#include "core/base/work.h"
#include "core/reference/coordinates.h"
#include "core/result/occurrences.h"
#include "core/variants/copies.h"

typedef struct sample_state {
    char *name;
    bool closed;
    pileup pile;
    sample_calls result;
} sample_state;

struct tt_calls {
    const tt_reference *reference;
    tt_call_options options;
    list bases;
    list samples;                /* pointers, so that a closed sample stays where it is */
    const tt_sequences *targets; /* of the batch in hand */
};

static sample_state *sample_at(const tt_calls *self, size_t number)
{
    return LIST_ITEMS(&self->samples, sample_state *)[number];
}

tt_status tt_calls_new(const tt_reference *reference, const tt_call_options *options,
                       tt_calls **calls, tt_error *error)
{
    tt_call_options wanted = options ? *options : (tt_call_options){0};
    if ((unsigned)wanted.kind > TT_SAMPLE_READS ||
        !(wanted.min_fraction >= 0 && wanted.min_fraction <= 1))
        return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                    "The kind of sample is unknown, or the least fraction is not from 0 to 1.");
    tt_status status = reference_check_coordinates(reference, error);
    if (status != TT_OK)
        return status;
    tt_calls *made = calloc(1, sizeof *made);
    if (!made || !list_bases(reference, &made->bases)) {
        tt_calls_free(made);
        return FAIL_NO_MEMORY(error);
    }
    made->reference = reference;
    made->options = wanted;
    *calls = made;
    return TT_OK;
}

void tt_calls_free(tt_calls *calls)
{
    if (!calls)
        return;
    for (size_t number = 0; number < calls->samples.count; number++) {
        sample_state *each = sample_at(calls, number);
        pileup_free(&each->pile);
        sample_calls_free(&each->result);
        free(each->name);
        free(each);
    }
    list_free(&calls->samples);
    list_free(&calls->bases);
    free(calls);
}

const tt_reference *calls_reference(const tt_calls *calls)
{
    return calls->reference;
}

/* NULL for lack of memory, which changes nothing. */
static sample_state *add_sample(tt_calls *self, const char *name)
{
    sample_state *added = calloc(1, sizeof *added);
    char *own_name = strdup(name);
    if (!added || !own_name || !list_extend(&self->samples, &added, 1, sizeof(sample_state *))) {
        free(added);
        free(own_name);
        return NULL;
    }
    added->result.summary.name = added->name = own_name;
    return added;
}

bool calls_adopt(tt_calls *calls, const char *name, const sample_calls *result)
{
    sample_state *added = add_sample(calls, name);
    if (!added)
        return false;
    added->closed = true;
    added->result = *result;
    added->result.summary.name = added->name;
    return true;
}

static bool open_new_samples(tt_calls *self)
{
    while (self->samples.count < tt_sequences_sample_count(self->targets)) {
        sample_state *opened =
            add_sample(self, tt_sequences_sample_name(self->targets, self->samples.count));
        if (!opened)
            return false;
        pileup_start(&opened->pile, self->reference);
    }
    return true;
}

static bool adopt_names(const tt_calls *self)
{
    for (size_t number = 0; number < tt_sequences_sample_count(self->targets); number++) {
        sample_state *each = sample_at(self, number);
        const char *name = tt_sequences_sample_name(self->targets, number);
        if (strcmp(each->name, name) == 0)
            continue;
        char *own_name = strdup(name);
        if (!own_name)
            return false;
        free(each->name);
        each->result.summary.name = each->name = own_name;
    }
    return true;
}

static tt_status count_targets(const tt_calls *self, tt_error *error)
{
    for (size_t target = 0; target < tt_sequences_count(self->targets); target++) {
        tt_record record = tt_sequences_get(self->targets, target);
        sample_state *owner = sample_at(self, record.sample);
        if (owner->closed)
            return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                        "A sample that has been closed can take no more targets.");
        pileup *pile = &owner->pile;
        pile->targets++;
        pile->letters_read += record.length;
        pile->longest_target = greater(pile->longest_target, record.length);
        pile->from_reads |= tt_sequences_sample_is_reads(self->targets, record.sample);
    }
    return TT_OK;
}

/* Reads come in no order, so each would wait for the memory of its two ends. */
static ALWAYS_INLINE void prefetch_depth(const pileup *pile, const alignment *coming)
{
    int64_t start = (int64_t)records_place(&pile->reference->records, coming->record).start;
    coverage_prefetch(&pile->sure, start + coming->span.start);
    coverage_prefetch(&pile->sure, start + coming->span.end);
}

static bool pile_up(void *context, const placements *placed)
{
    const tt_calls *self = context;
    const alignment *alignments = LIST_ITEMS(&placed->alignments, alignment);
    for (size_t first = 0, end; first < placed->alignments.count; first = end) {
        size_t target = alignments[first].target;
        for (end = first + 1; end < placed->alignments.count && alignments[end].target == target;)
            end++;
        tt_record record = tt_sequences_get(self->targets, target);
        pileup *pile = &sample_at(self, record.sample)->pile;
        prefetch_depth(pile, &alignments[lesser(first + 8, placed->alignments.count - 1)]);
        if (!pileup_add_target(pile, tt_sequences_letters(self->targets, target),
                               (int64_t)record.length, alignments + first, end - first,
                               LIST_ITEMS(&placed->edits, edit)))
            return false;
    }
    for (size_t i = 0; i < placed->repeats.count; i++) {
        repeat_match match = LIST_ITEMS(&placed->repeats, repeat_match)[i];
        pileup *pile = &sample_at(self, tt_sequences_get(self->targets, match.target).sample)->pile;
        if (!copies_note_target(&pile->repeats, tt_sequences_letters(self->targets, match.target),
                                match.span))
            return false;
    }
    return true;
}

tt_status tt_calls_add(tt_calls *calls, const tt_occurrences *found, const tt_control *control,
                       tt_error *error)
{
    calls->targets = found->targets;
    tt_status status = open_new_samples(calls) && adopt_names(calls) ? count_targets(calls, error)
                                                                     : FAIL_NO_MEMORY(error);
    return status == TT_OK
               ? place_batch(calls->reference, found, false, pile_up, calls, control, error)
               : status;
}

static bool close_sample(const tt_calls *self, sample_state *open)
{
    if (!open->closed && call_sample(&open->pile, &self->options, &self->bases, &open->result)) {
        open->closed = true;
        pileup_free(&open->pile);
    }
    return open->closed;
}

tt_status tt_calls_close(tt_calls *calls, size_t sample, tt_error *error)
{
    return sample >= calls->samples.count || close_sample(calls, sample_at(calls, sample))
               ? TT_OK
               : FAIL_NO_MEMORY(error);
}

static void close_task(void *context, size_t number, unsigned worker)
{
    (void)worker;
    close_sample(context, sample_at(context, number));
}

tt_status tt_calls_finish(tt_calls *calls, const tt_control *control, tt_error *error)
{
    if (!work_each(control, calls->samples.count, close_task, calls))
        return FAIL_CANCELLED(error);
    for (size_t number = 0; number < calls->samples.count; number++)
        if (!sample_at(calls, number)->closed)
            return FAIL_NO_MEMORY(error);
    return TT_OK;
}

uint64_t tt_calls_bytes(const tt_calls *calls)
{
    uint64_t bytes = sizeof *calls + calls->bases.memory.size;
    for (size_t number = 0; number < calls->samples.count; number++) {
        const sample_state *each = sample_at(calls, number);
        const sample_calls *result = &each->result;
        bytes += sizeof *each + pileup_bytes(&each->pile) + result->changes.memory.size +
                 result->letters.memory.size + result->called.memory.size +
                 result->clear.memory.size + result->missing.memory.size;
    }
    return bytes;
}

size_t tt_calls_sample_count(const tt_calls *calls)
{
    return calls->samples.count;
}

const sample_calls *calls_result(const tt_calls *calls, size_t sample)
{
    return &sample_at(calls, sample)->result;
}

const tt_sample_calls *tt_calls_sample(const tt_calls *calls, size_t sample)
{
    return &sample_at(calls, sample)->result.summary;
}
