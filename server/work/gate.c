#include "server/work/gate.h"

typedef struct gate_waiter {
    struct gate_waiter *next;
    pthread_cond_t woken;
    bool admitted;
} gate_waiter;

void gate_init(gate *workers, unsigned slots)
{
    *workers = (gate){.lock = PTHREAD_MUTEX_INITIALIZER, .slots = slots};
}

/* A slot passes straight to the first waiter, so that no newcomer can slip in between. */
static void admit_waiters(gate *workers)
{
    while (workers->first && workers->taken < workers->slots) {
        gate_waiter *admitted = workers->first;
        workers->first = admitted->next;
        workers->waiting--;
        workers->taken++;
        admitted->admitted = true;
        pthread_cond_signal(&admitted->woken);
    }
}

static void wait_in_line(gate *workers)
{
    gate_waiter self = {.woken = PTHREAD_COND_INITIALIZER};
    *(workers->first ? &workers->last->next : &workers->first) = &self;
    workers->last = &self;
    workers->waiting++;
    admit_waiters(workers);
    while (!self.admitted)
        pthread_cond_wait(&self.woken, &workers->lock);
    if (workers->last == &self)
        workers->last = NULL;
    pthread_cond_destroy(&self.woken);
}

void gate_enter(gate *workers)
{
    pthread_mutex_lock(&workers->lock);
    wait_in_line(workers);
    pthread_mutex_unlock(&workers->lock);
}

unsigned gate_take_idle(gate *workers, unsigned most)
{
    pthread_mutex_lock(&workers->lock);
    unsigned idle = workers->taken < workers->slots ? workers->slots - workers->taken : 0;
    unsigned count = idle < most ? idle : most;
    workers->taken += count;
    pthread_mutex_unlock(&workers->lock);
    return count;
}

void gate_overdraw(gate *workers, unsigned count)
{
    pthread_mutex_lock(&workers->lock);
    workers->taken += count;
    pthread_mutex_unlock(&workers->lock);
}

void gate_leave(gate *workers, unsigned count)
{
    pthread_mutex_lock(&workers->lock);
    workers->taken -= count;
    admit_waiters(workers);
    pthread_mutex_unlock(&workers->lock);
}

void gate_yield(gate *workers)
{
    pthread_mutex_lock(&workers->lock);
    workers->taken--;
    wait_in_line(workers);
    pthread_mutex_unlock(&workers->lock);
}

void gate_measure(gate *workers, unsigned *taken, unsigned *waiting)
{
    pthread_mutex_lock(&workers->lock);
    *taken = workers->taken;
    *waiting = workers->waiting;
    pthread_mutex_unlock(&workers->lock);
}
