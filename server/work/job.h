/* One request's or build's use of the machine: its worker slots and its share of memory. A job
 * computes on its own thread between job_enter and job_leave, and takes turns with the others. */
#ifndef SERVER_WORK_JOB_H
#define SERVER_WORK_JOB_H

#include <stdatomic.h>

#include "api/limits.h"
#include "server/work/budget.h"
#include "server/work/gate.h"

typedef struct machine {
    gate workers;
    budget memory;
    atomic_bool stopping; /* cancels every job */
} machine;

typedef struct job {
    machine *host;
    /* Asked now and then whether anyone still wants the work. May be NULL. */
    bool (*wanted)(void *context);
    void *context;
    share memory;
    unsigned slots;
    uint64_t turn_began, last_asked;
    bool brief; /* expected to end within one turn */
    bool cancelled;
} job;

/* The job holds nothing yet. */
job job_new(machine *host, bool (*wanted)(void *context), void *context);

/* Both do nothing where the job is in that state already. */
void job_enter(job *work);
void job_leave(job *work);

/* Lets others have their turn if this one has been long. False once the job is cancelled. */
TT_MUST_CHECK bool job_continues(job *work);

/* For a call into the library, after job_enter: adds idle slots, up to `threads` in all. */
tt_control job_control(job *work, unsigned threads);

memory_account job_account(job *work);

/* Gives back everything but `kept` bytes, which now belong to a reference. */
void job_settle(job *work, uint64_t kept);

#endif
