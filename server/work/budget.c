#include "server/work/budget.h"

#include "server/settings/quantity.h"
#include "server/work/clock.h"

#define MOST_SMALL ((uint64_t)16 << 20)
#define CHECK_INTERVAL (100 * MILLISECOND)

void budget_init(budget *memory, uint64_t total, uint64_t max_queue, uint64_t patience)
{
    *memory = (budget){.lock = PTHREAD_MUTEX_INITIALIZER,
                       .changed = PTHREAD_COND_INITIALIZER,
                       .total = total,
                       .max_queue = max_queue,
                       .patience = patience};
}

static uint64_t less(uint64_t bytes, uint64_t taken)
{
    return bytes > taken ? bytes - taken : 0;
}

static uint64_t reserve(const budget *memory)
{
    return memory->total / 16;
}

static bool is_small(const budget *memory, uint64_t bytes)
{
    return bytes <= MOST_SMALL && bytes <= reserve(memory) / 2;
}

static bool stays_small(const budget *memory, const share *holder)
{
    return holder->wanted <= MOST_SMALL && is_small(memory, holder->held + holder->wanted);
}

/* Whether the share's wish would fit if requests held `taken` bytes in all. */
static bool fits_beside(const budget *memory, const share *holder, uint64_t taken)
{
    uint64_t limit = memory->total - (stays_small(memory, holder) ? 0 : reserve(memory));
    return holder->wanted <= less(limit, memory->use.references + taken);
}

/* A share that is large already may pass older ones, since only its end frees what it holds. */
static bool has_turn(const budget *memory, const share *holder)
{
    return !memory->waiters || memory->waiters->began >= holder->began ||
           stays_small(memory, holder) || !is_small(memory, holder->held);
}

static bool grant(budget *memory, share *holder)
{
    if (!has_turn(memory, holder) || !fits_beside(memory, holder, memory->use.requests))
        return false;
    memory->use.requests += holder->wanted;
    holder->held += holder->wanted;
    return true;
}

/* The waiter that must give up because none could go on even if all running requests ended. */
static const share *deadlock_victim(const budget *memory)
{
    uint64_t stuck = 0;
    for (const share *waiter = memory->waiters; waiter; waiter = waiter->next_waiter)
        stuck += waiter->held;
    const share *victim = NULL;
    for (const share *waiter = memory->waiters; waiter; waiter = waiter->next_waiter) {
        if (has_turn(memory, waiter) && fits_beside(memory, waiter, stuck))
            return NULL;
        if (waiter != memory->waiters && !waiter->patient &&
            waiter->held > (victim ? victim->held : 0))
            victim = waiter;
    }
    return victim;
}

static void join_queue(budget *memory, share *holder)
{
    share **place = &memory->waiters;
    while (*place && (*place)->began <= holder->began)
        place = &(*place)->next_waiter;
    holder->next_waiter = *place;
    *place = holder;
    memory->use.waiting++;
    pthread_cond_broadcast(&memory->changed);
}

static void leave_queue(budget *memory, const share *holder)
{
    share **place = &memory->waiters;
    while (*place != holder)
        place = &(*place)->next_waiter;
    *place = holder->next_waiter;
    memory->use.waiting--;
    pthread_cond_broadcast(&memory->changed);
}

static bool wait_in_queue(budget *memory, share *holder, bool (*wanted)(void *), void *context)
{
    uint64_t deadline = holder->patient ? UINT64_MAX : clock_now() + memory->patience;
    join_queue(memory, holder);
    bool granted = false;
    for (bool hopeful = true; hopeful && !(granted = grant(memory, holder));) {
        uint64_t now = clock_now(), check = now + CHECK_INTERVAL;
        if (now >= deadline || deadlock_victim(memory) == holder)
            break;
        struct timespec until = clock_timespec(check < deadline ? check : deadline);
        pthread_cond_clockwait(&memory->changed, &memory->lock, CLOCK_MONOTONIC, &until);
        hopeful = wanted(context) && fits_beside(memory, holder, holder->held);
    }
    leave_queue(memory, holder);
    return granted;
}

static bool refuse(const budget *memory, const share *holder, problem *refusal)
{
    if (fits_beside(memory, holder, holder->held))
        return problem_set(refusal, 503, "busy",
                           "Other requests hold the memory budget of %s (--max-memory). Try again "
                           "shortly.",
                           size_text(memory->total).text);
    uint64_t needed = holder->wanted + holder->held;
    return problem_set(
        refusal, 413, "memory_limit",
        "This needs at least %s of memory, but beside the references only %s of the budget of %s "
        "can go to it. Raise --max-memory, or use less input at a time.",
        size_text(needed < holder->wanted ? UINT64_MAX : needed).text,
        size_text(less(memory->total - reserve(memory), memory->use.references)).text,
        size_text(memory->total).text);
}

bool budget_try(budget *memory, share *holder, uint64_t bytes)
{
    pthread_mutex_lock(&memory->lock);
    holder->wanted = bytes;
    bool granted = grant(memory, holder);
    pthread_mutex_unlock(&memory->lock);
    return granted;
}

bool budget_wait(budget *memory, share *holder, uint64_t bytes, bool (*wanted)(void *context),
                 void *context, problem *refusal)
{
    pthread_mutex_lock(&memory->lock);
    holder->wanted = bytes;
    bool may_wait = (holder->patient || memory->use.waiting < memory->max_queue) &&
                    fits_beside(memory, holder, holder->held);
    bool granted = grant(memory, holder) ||
                   (may_wait && wait_in_queue(memory, holder, wanted, context)) ||
                   refuse(memory, holder, refusal);
    pthread_mutex_unlock(&memory->lock);
    return granted;
}

uint64_t budget_room(budget *memory, const share *holder)
{
    uint64_t taken = budget_measure(memory).references + holder->held;
    uint64_t room = less(memory->total - reserve(memory), taken);
    return room > 0 ? room : 1;
}

void budget_settle(budget *memory, share *holder, uint64_t kept)
{
    if (holder->held == 0 && kept == 0)
        return;
    pthread_mutex_lock(&memory->lock);
    memory->use.requests -= holder->held;
    memory->use.references += kept;
    holder->held = 0;
    pthread_cond_broadcast(&memory->changed);
    pthread_mutex_unlock(&memory->lock);
}

void budget_forget(budget *memory, uint64_t bytes)
{
    pthread_mutex_lock(&memory->lock);
    memory->use.references -= bytes;
    pthread_cond_broadcast(&memory->changed);
    pthread_mutex_unlock(&memory->lock);
}

budget_use budget_measure(budget *memory)
{
    pthread_mutex_lock(&memory->lock);
    budget_use use = memory->use;
    pthread_mutex_unlock(&memory->lock);
    return use;
}
