#include "core/align/batch.h"

#include <pthread.h>

#include "core/base/choices.h"
#include "core/base/error.h"
#include "core/base/work.h"
#include "core/reference/coordinates.h"
#include "core/result/occurrences.h"

/* A task has the targets that start in this many positions. */
enum { TASK_POSITIONS = 1 << 17 };

typedef struct batch {
    const tt_sequences *targets;
    placer *placers;
    placement_handler *handle;
    void *context;
    pthread_mutex_t lock;
    atomic_bool failed;
} batch;

static size_t first_target_from(const tt_sequences *targets, uint64_t position)
{
    size_t low = 0;
    for (size_t high = tt_sequences_count(targets); low < high;) {
        size_t middle = (low + high) / 2;
        if (sequences_offset(targets, middle) < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void run_task(void *context, size_t task, unsigned worker)
{
    batch *self = context;
    placer *own = &self->placers[worker];
    own->result.alignments.count = own->result.edits.count = own->result.repeats.count = 0;
    size_t end = first_target_from(self->targets, (task + 1) * TASK_POSITIONS);
    bool done = !atomic_load(&self->failed);
    size_t first = first_target_from(self->targets, task * TASK_POSITIONS);
    for (size_t target = first; done && target < end; target++)
        done = place_target(own, target);
    pthread_mutex_lock(&self->lock);
    if (!done || !self->handle(self->context, &own->result))
        atomic_store(&self->failed, true);
    pthread_mutex_unlock(&self->lock);
}

tt_status place_batch(const tt_reference *reference, const tt_occurrences *found,
                      bool scores_rivals, placement_handler *handle, void *context,
                      const tt_control *control, tt_error *error)
{
    tt_status status = reference_check_coordinates(reference, error);
    if (status == TT_OK)
        status = check_same_alphabet(TT_ALPHABET_DNA, tt_sequences_alphabet(found->targets), error);
    if (status != TT_OK)
        return status;
    size_t tasks = sequences_letters(found->targets).size / TASK_POSITIONS + 1;
    size_t threads = lesser(work_threads(control), tasks);
    batch self = {found->targets, calloc(threads, sizeof(placer)), handle,
                  context,        PTHREAD_MUTEX_INITIALIZER,       false};
    if (!self.placers)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < threads; i++) {
        self.placers[i].reference = reference;
        self.placers[i].found = found;
        self.placers[i].scores_rivals = scores_rivals;
    }
    bool finished = work_each(control, tasks, run_task, &self);
    for (size_t i = 0; i < threads; i++)
        placer_free(&self.placers[i]);
    free(self.placers);
    return !finished ? FAIL_CANCELLED(error) : self.failed ? FAIL_NO_MEMORY(error) : TT_OK;
}
