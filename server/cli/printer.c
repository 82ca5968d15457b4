#include "server/cli/printer.h"

#include <string.h>
#include <unistd.h>

#include "api/text.h"
#include "server/cli/retry.h"

enum { OUTPUT_CHUNK = 256 << 10 };

static bool refuse_output(problem *refusal)
{
    return problem_set(refusal, 500, "io_error", "Standard output cannot be written: %s.",
                       strerror(errno));
}

static bool print_answer(printer *self, answer *result, problem *refusal)
{
    static char chunk[OUTPUT_CHUNK]; /* one standard output, one answer at a time */
    for (size_t size; (size = result->read(result, chunk, sizeof chunk)) > 0;) {
        for (size_t done = 0; done < size;) {
            ssize_t put = write(STDOUT_FILENO, chunk + done, size - done);
            if (put >= 0)
                done += (size_t)put;
            else if (!worth_retrying(STDOUT_FILENO, POLLOUT))
                return refuse_output(refusal);
            self->has_printed |= put > 0;
        }
    }
    return true;
}

static bool evaluate(printer *self, tt_sequences *targets, answer **result, problem *refusal)
{
    const named_reference *members = self->references->members;
    size_t count = self->references->count;
    if (query_streams(self->how.query))
        return evaluate_batch(&self->how, members, count, &self->series, targets, result, refusal);
    return evaluate_named(&self->how, members, count, targets, result, refusal);
}

static void *print_batch(void *context)
{
    printer *self = context;
    answer *result;
    self->failed = !evaluate(self, self->batch, &result, &self->failure);
    if (!self->failed) {
        self->failed = !print_answer(self, result, &self->failure);
        result->free(result);
    }
    return NULL;
}

/* Frees `next` on failure. */
static bool await_batch(printer *self, tt_sequences *next, problem *refusal)
{
    if (self->running)
        pthread_join(self->thread, NULL);
    self->running = false;
    if (!self->failed)
        return true;
    tt_sequences_free(next);
    *refusal = self->failure;
    return false;
}

bool printer_add(printer *self, tt_sequences *batch, bool several_samples, problem *refusal)
{
    if (!await_batch(self, batch, refusal))
        return false;
    self->batch = batch;
    self->series.several_samples = several_samples;
    self->running = self->how.control->threads > 1 &&
                    pthread_create(&self->thread, NULL, print_batch, self) == 0;
    if (self->running)
        return true;
    print_batch(self);
    return await_batch(self, NULL, refusal);
}

static void print_warnings(console *terminal, const answer *result)
{
    static const tt_warning truncated = {
        "truncated", "More items follow those listed. Raise --limit to see them."};
    for (size_t i = 0; i < result->warning_count; i++)
        console_warn(terminal, &result->warnings[i]);
    if (result->truncated)
        console_warn(terminal, &truncated);
}

bool printer_finish(printer *self, tt_sequences *targets, problem *refusal)
{
    answer *result;
    if (!await_batch(self, targets, refusal) || !evaluate(self, targets, &result, refusal))
        return false;
    progress_bar_clear(&self->terminal->bar);
    /* Some file systems report a full disk only on closing. */
    bool printed = print_answer(self, result, refusal) &&
                   (close(STDOUT_FILENO) == 0 || refuse_output(refusal));
    if (printed)
        print_warnings(self->terminal, result);
    result->free(result);
    return printed;
}

void printer_abandon(printer *self, problem *refusal)
{
    await_batch(self, NULL, refusal);
    if (self->has_printed)
        text_append(refusal->detail, sizeof refusal->detail, " The output is incomplete.");
}
