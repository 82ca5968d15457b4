/* The one memory budget, shared by references, builds and requests.
 *
 * A sixteenth of it is kept for small requests, which never queue behind large ones. Large ones
 * start in order of age. When all that is left is held by requests that wait for more, the oldest
 * goes on and another is refused. */
#ifndef SERVER_WORK_BUDGET_H
#define SERVER_WORK_BUDGET_H

#include <pthread.h>

#include "api/problem.h"

/* What one request or build holds. Starts as {0} but for `began`. */
typedef struct share {
    uint64_t began; /* by clock_now */
    bool patient;   /* outwaits any request, since its refusal would end the process */
    uint64_t held;
    uint64_t wanted; /* while it waits */
    struct share *next_waiter;
} share;

typedef struct budget_use {
    uint64_t references, requests; /* bytes */
    uint64_t waiting;              /* shares */
} budget_use;

typedef struct budget {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t total, max_queue, patience;
    budget_use use;
    share *waiters; /* oldest first */
} budget;

/* At most `max_queue` shares wait, each for at most `patience` microseconds. */
void budget_init(budget *memory, uint64_t total, uint64_t max_queue, uint64_t patience);

/* Adds `bytes` to the share if that takes no waiting. */
TT_MUST_CHECK bool budget_try(budget *memory, share *holder, uint64_t bytes);

/* Adds them, waiting for as long as `wanted` says so: 413 if they can never fit, else 503. */
TT_MUST_CHECK bool budget_wait(budget *memory, share *holder, uint64_t bytes,
                               bool (*wanted)(void *context), void *context, problem *refusal);

/* The most that the share could still be given if every other request ended; at least 1. */
uint64_t budget_room(budget *memory, const share *holder);

/* Gives the share back, less `kept` bytes that now belong to a reference. */
void budget_settle(budget *memory, share *holder, uint64_t kept);

/* A reference of `bytes` has been freed. */
void budget_forget(budget *memory, uint64_t bytes);

budget_use budget_measure(budget *memory);

#endif
