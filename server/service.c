#include "server/service.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "server/settings/quantity.h"
#include "server/work/cpus.h"

/* Its buffers for reading and for streaming, and the stack that its thread touches. */
#define CONNECTION_BYTES ((uint64_t)640 << 10)

static uint64_t choose_budget(const settings *given)
{
    uint64_t available = tt_memory_available();
    if (given->max_memory > available)
        log_message("warning", "--max-memory is %s, but only %s is available.",
                    size_text(given->max_memory).text, size_text(available).text);
    if (given->max_memory > 0)
        return given->max_memory;
    uint64_t connections = given->max_connections * CONNECTION_BYTES;
    return available / 10 * 9 - (connections < available / 4 ? connections : available / 4);
}

static void forget_reference(void *memory, uint64_t bytes)
{
    budget_forget(memory, bytes);
}

bool service_new(const settings *given, service **made, problem *refusal)
{
    service *running = calloc(1, sizeof *running);
    if (!running)
        return problem_no_memory(refusal);
    running->given = given;
    pthread_mutex_init(&running->changes, NULL);
    if (getrandom(&running->instance, sizeof running->instance, GRND_NONBLOCK) < 0)
        running->instance = (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
    gate_init(&running->host.workers, given->threads ? (unsigned)given->threads : usable_cpus());
    budget_init(&running->host.memory, choose_budget(given), given->max_queue,
                given->queue_timeout);
    peers_init(&running->clients, given);
    running->references = catalogue_new(forget_reference, &running->host.memory);
    if ((running->references || problem_no_memory(refusal)) &&
        keyring_load(&running->keys, given, refusal) &&
        (!given->data_dir || data_dir_open(given->data_dir, &running->store, refusal)) &&
        sources_gather(given, running->store, &running->start_up, refusal)) {
        *made = running;
        return true;
    }
    service_free(running);
    return false;
}

void service_free(service *running)
{
    catalogue_free(running->references);
    sources_free(&running->start_up);
    data_dir_close(running->store);
    keyring_free(&running->keys);
    free(running);
}

typedef struct errand {
    service *running;
    void (*task)(void *context);
    void *context;
} errand;

static void *run_errand(void *argument)
{
    errand self = *(errand *)argument;
    free(argument);
    self.task(self.context);
    self.running->background--;
    return NULL;
}

bool service_spawn(service *running, void (*task)(void *context), void *context, problem *refusal)
{
    errand *made = malloc(sizeof *made);
    if (!made)
        return problem_no_memory(refusal);
    *made = (errand){running, task, context};
    running->background++;
    pthread_t thread;
    int failure = pthread_create(&thread, NULL, run_errand, made);
    if (!failure) {
        pthread_detach(thread);
        return true;
    }
    running->background--;
    free(made);
    return problem_set(refusal, 503, "busy", "A thread cannot be started: %s.", strerror(failure));
}
