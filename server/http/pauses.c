/* Time that would be spent waiting for the rest of an upload goes to scanning what has come.
 *
 * This must not slow the upload, since what is left at its end is scanned on all idle threads. So
 * reading comes first, and a step lasts no longer than a fast sender takes to fill the socket. */
#include "server/http/exchange.h"
#include "server/http/wire.h"
#include "server/work/clock.h"

#define STEP_TIME (3 * MILLISECOND)

/* In positions. A short step has many cuts for its length. */
enum { SHORTEST_STEP = 64 << 10, FIRST_STEP = 128 << 10, LONGEST_STEP = 512 << 10 };

static uint64_t next_step(uint64_t step, uint64_t duration)
{
    if (duration > STEP_TIME && step > SHORTEST_STEP)
        return step / 2;
    return duration < STEP_TIME / 2 && step < LONGEST_STEP ? 2 * step : step;
}

bool exchange_use_pause(exchange *self, problem *refusal)
{
    request *asked = &self->asked;
    if (self->scan_step == 0)
        self->scan_step = FIRST_STEP;
    while (self->received != self->declared &&
           request_scan_backlog(&asked->scan, asked->input) >= self->scan_step &&
           !wire_has_input(self->connection)) {
        tt_control control = job_control(&asked->work, 1);
        uint64_t began = clock_now();
        if (!request_scan_step(&asked->scan, asked->input, self->scan_step, &control, refusal))
            return false;
        self->scan_step = next_step(self->scan_step, clock_now() - began);
    }
    return true;
}
