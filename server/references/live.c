#include "server/references/live.h"

#include <stdlib.h>

#include "server/references/building.h"

typedef struct live_build {
    service *running;
    building site;
    tt_sequences *sequences;
    tt_build_options options;
    job own_work; /* in the background */
} live_build;

static bool refuse_called_off(const live_build *self, problem *refusal)
{
    return problem_set(refusal, 409, "deleted_meanwhile",
                       "The reference \"%s\" was deleted while it was being built.",
                       arrival_name(self->site.coming));
}

/* A build may last an hour, so it leaves half of the workers to requests. */
static bool build(live_build *self, tt_reference **reference, problem *refusal)
{
    unsigned threads = (self->running->host.workers.slots + 1) / 2;
    tt_control control = building_control(&self->site, threads);
    tt_error error;
    tt_status status =
        tt_reference_build(self->sequences, &self->options, &control, reference, &error);
    tt_sequences_free(self->sequences);
    job_leave(self->site.work);
    return succeeded(status, &error, refusal);
}

/* The slow writing happens outside the lock; only the renaming is inside. */
static bool commit(live_build *self, tt_reference *reference, live_outcome *outcome,
                   problem *refusal)
{
    service *running = self->running;
    char name[REFERENCE_NAME_SIZE];
    snprintf(name, sizeof name, "%s", arrival_name(self->site.coming));
    staged_index staged;
    if (running->store && !data_dir_stage(running->store, reference, &staged, refusal))
        return false;
    pthread_mutex_lock(&running->changes);
    bool committed = arrival_wanted(self->site.coming) &&
                     (!running->store || data_dir_keep(running->store, &staged, name, refusal));
    if (committed) {
        outcome->replaced = building_publish(&self->site, reference);
        outcome->details = catalogue_describe(running->references, name, refusal);
        log_message("info", "%s: %s.", name, outcome->replaced ? "replaced" : "added");
    }
    pthread_mutex_unlock(&running->changes);
    if (!committed && running->store)
        data_dir_discard(&staged);
    return committed;
}

/* On failure, the arrival is still to be abandoned. */
static bool build_and_commit(live_build *self, live_outcome *outcome, problem *refusal)
{
    tt_reference *reference = NULL;
    if (build(self, &reference, refusal) && commit(self, reference, outcome, refusal))
        return true;
    tt_reference_free(reference);
    job_settle(self->site.work, 0);
    return arrival_wanted(self->site.coming) ? false : refuse_called_off(self, refusal);
}

static void build_in_background(void *context)
{
    live_build *self = context;
    live_outcome outcome = {0};
    problem refusal = {0};
    if (!build_and_commit(self, &outcome, &refusal)) {
        log_message("error", "%s: not built: %s", arrival_name(self->site.coming), refusal.code);
        arrival_abandon(self->site.coming, &refusal);
    }
    json_decref(outcome.details);
    free(self);
}

/* With the upload's digest, by which a client can tell that a restart lost the build. */
static json_t *describe_accepted(const live_build *planned, problem *refusal)
{
    char digest[TT_DIGEST_SIZE];
    job_enter(planned->site.work);
    tt_sequences_digest(planned->sequences, digest);
    job_leave(planned->site.work);
    json_t *details = catalogue_describe(planned->running->references,
                                         arrival_name(planned->site.coming), refusal);
    if (!details || json_object_set_new(details, "upload_digest", json_string(digest)) == 0)
        return details;
    json_decref(details);
    problem_no_memory(refusal);
    return NULL;
}

/* The thread's job takes over the memory that the request's job holds. */
static bool hand_to_background(const live_build *planned, live_outcome *outcome, problem *refusal)
{
    service *running = planned->running;
    share *claimed = &planned->site.work->memory;
    live_build *self = malloc(sizeof *self);
    if (!self)
        return problem_no_memory(refusal);
    *self = *planned;
    self->own_work = job_new(&running->host, NULL, NULL);
    self->own_work.memory.held = claimed->held;
    self->site.work = &self->own_work;
    *outcome = (live_outcome){.details = describe_accepted(planned, refusal)};
    if (outcome->details && service_spawn(running, build_in_background, self, refusal)) {
        claimed->held = 0;
        return true;
    }
    json_decref(outcome->details);
    free(self);
    return false;
}

static void note_alphabet(void *context, const reference_state *state)
{
    tt_alphabet *alphabet = context;
    if (state->info)
        *alphabet = state->info->alphabet;
}

/* A guess that differs from the old alphabet is most often a file's name sent in place of the file.
 * The caller holds the name's arrival, so no other PUT can come between. */
static bool check_alphabet(catalogue *references, const live_order *order, problem *refusal)
{
    tt_alphabet guessed = tt_sequences_alphabet(order->sequences), old = guessed;
    problem absent;
    if (order->alphabet_given ||
        !catalogue_visit(references, order->name, note_alphabet, &old, &absent) || old == guessed)
        return true;
    return problem_set(
        refusal, 422, "alphabet_changed",
        "The reference \"%s\" is %s, but the body looks like %s, so nothing was changed. "
        "With curl, send a file with -T FILE or --data-binary @FILE: mind the @. "
        "If the change is meant, add alphabet=%s.",
        order->name, tt_alphabet_name(old), tt_alphabet_name(guessed), tt_alphabet_name(guessed));
}

bool live_put(service *running, job *work, const live_order *order, live_outcome *outcome,
              problem *refusal)
{
    live_build self = {.running = running,
                       .site.work = work,
                       .sequences = order->sequences,
                       .options = order->options};
    if (!building_plan(work, self.sequences, &self.options, refusal) ||
        !catalogue_expect(running->references, order->name, &self.site.coming, refusal)) {
        tt_sequences_free(self.sequences);
        return false;
    }
    bool allowed = check_alphabet(running->references, order, refusal);
    if (allowed && (order->in_background ? hand_to_background(&self, outcome, refusal)
                                         : build_and_commit(&self, outcome, refusal)))
        return true;
    if (!allowed || order->in_background)
        tt_sequences_free(self.sequences);
    arrival_abandon(self.site.coming, NULL);
    return false;
}

bool live_delete(service *running, const char *name, problem *refusal)
{
    pthread_mutex_lock(&running->changes);
    json_t *details = catalogue_describe(running->references, name, refusal);
    bool configured = sources_configure(&running->start_up, name);
    bool removed =
        details && (!running->store || data_dir_remove(running->store, name, configured, refusal));
    if (removed) {
        catalogue_remove(running->references, name);
        log_message("info", "%s: removed.", name);
    }
    pthread_mutex_unlock(&running->changes);
    json_decref(details);
    return removed;
}
