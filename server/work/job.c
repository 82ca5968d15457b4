#include "server/work/job.h"

#include "server/work/clock.h"

#define TURN (2 * MILLISECOND)
#define ASKING_INTERVAL (50 * MILLISECOND)

job job_new(machine *host, bool (*wanted)(void *context), void *context)
{
    uint64_t now = clock_now();
    return (job){
        .host = host, .wanted = wanted, .context = context, .memory.began = now, .last_asked = now};
}

void job_enter(job *work)
{
    if (work->slots > 0)
        return;
    gate_enter(&work->host->workers, work->brief);
    work->slots = 1;
    work->turn_began = clock_now();
}

void job_leave(job *work)
{
    if (work->slots > 0)
        gate_leave(&work->host->workers, work->slots);
    work->slots = 0;
}

bool job_continues(job *work)
{
    uint64_t now = clock_now();
    if (work->slots > 0 && now - work->turn_began >= TURN) {
        work->brief = false;
        gate_yield(&work->host->workers);
        work->turn_began = now = clock_now();
    }
    if (!work->cancelled && now - work->last_asked >= ASKING_INTERVAL) {
        work->last_asked = now;
        work->cancelled =
            atomic_load(&work->host->stopping) || (work->wanted && !work->wanted(work->context));
    }
    return !work->cancelled;
}

static bool may_keep_waiting(void *context)
{
    return job_continues(context);
}

static bool hear_progress(void *context, double done)
{
    (void)done;
    return job_continues(context);
}

tt_control job_control(job *work, unsigned threads)
{
    if (threads > work->slots)
        work->slots += gate_take_idle(&work->host->workers, threads - work->slots);
    return (tt_control){work->slots, hear_progress, work};
}

/* Those who hold the memory need the slots to finish. The job then takes all of its own back, since
 * the call that it is in was promised that many threads. */
static bool wait_for_memory(job *work, uint64_t bytes, problem *refusal)
{
    unsigned slots = work->slots;
    job_leave(work);
    bool granted =
        budget_wait(&work->host->memory, &work->memory, bytes, may_keep_waiting, work, refusal);
    if (granted && slots > 0) {
        job_enter(work);
        gate_overdraw(&work->host->workers, slots - 1);
        work->slots = slots;
    }
    return granted;
}

static bool claim(void *context, uint64_t bytes, problem *refusal)
{
    job *work = context;
    if (!job_continues(work))
        return problem_cancelled(refusal);
    return bytes == 0 || budget_try(&work->host->memory, &work->memory, bytes) ||
           wait_for_memory(work, bytes, refusal);
}

memory_account job_account(job *work)
{
    return (memory_account){.claim = claim, .context = work};
}

void job_settle(job *work, uint64_t kept)
{
    job_leave(work);
    budget_settle(&work->host->memory, &work->memory, kept);
}
