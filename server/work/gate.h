/* The --threads slots in which computing happens, handed out first come, first served.
 *
 * Some steps of a build cannot yield for seconds. While no slot changes hands, brief work may use
 * one slot more than there are, so that a small request never waits for such a step. */
#ifndef SERVER_WORK_GATE_H
#define SERVER_WORK_GATE_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct gate {
    pthread_mutex_t lock;
    unsigned slots, taken, waiting;
    uint64_t last_admission; /* to a proper slot, by clock_now */
    struct gate_waiter *first, **end;
} gate;

void gate_init(gate *workers, unsigned slots);

/* Waits for one slot. */
void gate_enter(gate *workers, bool brief);

/* Takes up to `most` slots that nobody wants, and returns how many. */
unsigned gate_take_idle(gate *workers, unsigned most);

/* Takes `count` slots at once, even if that overdraws the gate until others leave. */
void gate_overdraw(gate *workers, unsigned count);

void gate_leave(gate *workers, unsigned count);

/* Lets everyone who is waiting use one of the caller's slots first. */
void gate_yield(gate *workers);

void gate_measure(gate *workers, unsigned *taken, unsigned *waiting);

#endif
