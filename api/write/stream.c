#include "api/write/stream.h"

#include <stdlib.h>

#include "api/view/views.h"
#include "api/write/writer.h"

/* Bytes that are written and not yet read. */
typedef struct backlog {
    const char *at, *end;
} backlog;

/* Steps write straight into the reader's buffer until it has too little room left, and then into
 * `spill`. What they leave is read in the order: `spilled`, out.rest, `after_rest`. */
typedef struct stream {
    answer base;
    findings *seen;
    writer writer;
    output out;
    size_t step_room; /* how far a step may run past the end */
    char *spill;      /* room for two steps */
    backlog spilled, after_rest;
    char buffers[];
} stream;

static size_t longer(size_t longest, const char *name)
{
    size_t size = strlen(name);
    return size > longest ? size : longest;
}

static size_t step_room_for(const findings *seen)
{
    size_t name = 0, sample = 0;
    for (size_t i = 0; i < seen->reference_count; i++)
        name = longer(name, seen->references[i].name);
    for (size_t record = seen->records.first; record < seen->records.end; record++)
        name = longer(name, tt_sequences_get(seen->targets, record).id);
    for (size_t i = 0; seen->names_samples && i < tt_sequences_sample_count(seen->targets); i++)
        sample = longer(sample, tt_sequences_sample_name(seen->targets, i));
    return STEP_BYTES + MOST_ESCAPED * (name + sample);
}

static void rewind_stream(stream *self, bool measuring)
{
    const findings *seen = self->seen;
    self->spill = self->buffers + 2 * self->step_room;
    self->writer = (writer){.seen = seen, .step = write_opening, .row_head = self->buffers};
    self->out = (output){.targets = seen->targets,
                         .format = seen->asked.format,
                         .is_text = seen->alphabet == TT_ALPHABET_TEXT,
                         .tail = self->buffers + self->step_room,
                         .measuring = measuring};
    self->spilled = self->after_rest = (backlog){NULL, NULL};
}

static bool has_rest(const stream *self)
{
    return self->out.rest.start < self->out.rest.end;
}

/* Takes steps from `at` until one passes `end` or leaves a rest, and returns where they stopped. */
static char *take_steps(stream *self, char *at, char *end)
{
    output *out = &self->out;
    out->at = at;
    out->end = end;
    while (self->writer.step && out->at < out->end)
        self->writer.step(&self->writer, out);
    if (!has_rest(self))
        return out->at;
    self->after_rest = (backlog){out->tail, out->at};
    return out->paused;
}

static char *drain(backlog *waiting, char *at, size_t room)
{
    size_t size = (size_t)(waiting->end - waiting->at);
    size = size < room ? size : room;
    at = mempcpy(at, waiting->at, size);
    waiting->at += size;
    return at;
}

static size_t read_stream(answer *base, char *buffer, size_t capacity)
{
    stream *self = (stream *)base;
    char *at = buffer;
    for (size_t room; (room = capacity - (size_t)(at - buffer)) > 0;) {
        bool direct = room > self->step_room;
        if (self->spilled.at != self->spilled.end)
            at = drain(&self->spilled, at, room);
        else if (has_rest(self) && direct)
            at = put_rest(at, room, &self->out);
        else if (has_rest(self))
            self->spilled = (backlog){self->spill, put_rest(self->spill, STEP_BYTES, &self->out)};
        else if (self->after_rest.at != self->after_rest.end)
            at = drain(&self->after_rest, at, room);
        else if (!self->writer.step)
            break;
        else if (direct)
            at = take_steps(self, at, at + room - self->step_room);
        else
            self->spilled =
                (backlog){self->spill, take_steps(self, self->spill, self->spill + room)};
    }
    return (size_t)(at - buffer);
}

static void free_stream(answer *base)
{
    stream *self = (stream *)base;
    findings_free(self->seen);
    free(self);
}

/* The size of an answer, with `unread` letters of text counted as one byte each. */
typedef struct measure {
    uint64_t size, unread;
} measure;

/* Goes through the answer without sending it, and refuses as soon as it is past the limit. */
static bool measure_stream(stream *self, const evaluation *how, bool reads_all, measure *sum,
                           problem *refusal)
{
    uint64_t most = how->limits.max_answer;
    output *out = &self->out;
    *sum = (measure){0, 0};
    rewind_stream(self, true);
    for (uint64_t round = 0; self->writer.step; round++) {
        char *spill = self->spill;
        sum->size += (uint64_t)(take_steps(self, spill, spill + STEP_BYTES) - spill) + out->skipped;
        out->skipped = 0;
        if (has_rest(self)) {
            while (reads_all && has_rest(self))
                sum->size += (uint64_t)(put_rest(spill, STEP_BYTES, out) - spill);
            sum->size += out->rest.end - out->rest.start + (uint64_t)(out->at - out->tail);
            sum->unread += out->rest.end - out->rest.start;
            out->rest.start = out->rest.end;
        }
        if (sum->size > most)
            return refuse_answer_size(how, sum->size, refusal);
        if (!still_wanted(how->control, round, round, refusal))
            return false;
    }
    return true;
}

/* Long words of text are read only if their escapes could take the answer past the limit. */
static bool settle_size(stream *self, const evaluation *how, problem *refusal)
{
    measure sum;
    if (!measure_stream(self, how, false, &sum, refusal))
        return false;
    if (sum.size + (MOST_ESCAPED - 1) * sum.unread > how->limits.max_answer &&
        !measure_stream(self, how, true, &sum, refusal))
        return false;
    if (sum.unread == 0)
        self->base.size = sum.size;
    return true;
}

bool stream_answer(const evaluation *how, findings *seen, answer **result, problem *refusal)
{
    size_t step_room = step_room_for(seen), size = sizeof(stream) + 4 * step_room;
    stream *self = claim_array(how, NULL, size, 1, refusal);
    if (!self) {
        findings_free(seen);
        return false;
    }
    self->base = (answer){.status = 200,
                          .content_type = format_specs[seen->asked.format].content_type,
                          .size = ANSWER_SIZE_UNKNOWN,
                          .truncated = seen->truncated,
                          .warnings = seen->warnings,
                          .warning_count = seen->warning_count,
                          .read = read_stream,
                          .free = free_stream};
    self->seen = seen;
    self->step_room = step_room;
    if (how->limits.max_answer && !settle_size(self, how, refusal)) {
        free_stream(&self->base);
        return false;
    }
    rewind_stream(self, false);
    *result = &self->base;
    return true;
}
