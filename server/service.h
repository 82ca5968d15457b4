/* Everything that a running daemon's threads share. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "api/catalogue.h"
#include "server/http/peers.h"
#include "server/keys.h"
#include "server/metrics.h"
#include "server/references/data_dir.h"
#include "server/references/sources.h"
#include "server/settings/settings.h"
#include "server/work/job.h"

typedef struct service {
    const settings *given;
    keyring keys;
    machine host;
    peers clients;
    metrics counted;

    catalogue *references;
    source_list start_up;
    data_dir *store;         /* NULL without --data-dir */
    pthread_mutex_t changes; /* keeps `store` and `references` in step */

    uint32_t instance; /* random; with the count of requests, it makes their ids */
    _Atomic uint64_t requests;
    atomic_uint background; /* threads that load or build with no request waiting */
    atomic_bool loaded, load_failed, draining;
} service;

/* Checks all that can be checked before a reference is read. `given` must outlive the service. */
TT_MUST_CHECK bool service_new(const settings *given, service **made, problem *refusal);

/* No thread may be using it. */
void service_free(service *running);

/* Runs `task` on a thread of its own, counted in `background`. */
TT_MUST_CHECK bool service_spawn(service *running, void (*task)(void *context), void *context,
                                 problem *refusal);

#endif
