#include <string.h>

#include "server/work/gate.h"
#include "tests/http/harness/daemon.h"

static gate workers;
static char order[8];

static void *sign_in_turn(void *mark)
{
    gate_enter(&workers, false);
    order[strlen(order)] = *(char *)mark;
    gate_leave(&workers, 1);
    return NULL;
}

Test(gate, yielding_lets_the_waiters_through_in_order)
{
    gate_init(&workers, 1);
    gate_enter(&workers, false);
    pthread_t threads[3];
    for (unsigned i = 0, taken, waiting; i < 3; i++) {
        pthread_create(&threads[i], NULL, sign_in_turn, &"abc"[i]);
        AWAIT((gate_measure(&workers, &taken, &waiting), waiting > i));
    }
    cr_expect_eq(gate_take_idle(&workers, 4), 0);
    gate_yield(&workers);
    cr_expect_str_eq(order, "abc");
    gate_leave(&workers, 1);
    for (unsigned i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    cr_expect_eq(gate_take_idle(&workers, 4), 1);
}

Test(gate, brief_work_passes_a_holder_that_does_not_yield)
{
    gate_init(&workers, 1);
    gate_enter(&workers, false);
    pthread_t thread;
    unsigned taken, waiting;
    pthread_create(&thread, NULL, sign_in_turn, "a");
    AWAIT((gate_measure(&workers, &taken, &waiting), waiting == 1));
    gate_enter(&workers, true);
    gate_leave(&workers, 1);
    cr_expect_str_empty(order);
    gate_leave(&workers, 1);
    pthread_join(thread, NULL);
    cr_expect_str_eq(order, "a");
}
