/* Changing the references while the daemon runs. With --data-dir, a change is on the disk before
 * any request sees it. */
#ifndef SERVER_REFERENCES_LIVE_H
#define SERVER_REFERENCES_LIVE_H

#include "api/catalogue_json.h"
#include "server/service.h"

typedef struct live_order {
    const char *name;
    tt_sequences *sequences; /* taken over, on failure too */
    tt_build_options options;
    bool alphabet_given; /* only then may it differ from that of the reference it replaces */
    bool in_background;  /* return once the build has its memory */
} live_order;

typedef struct live_outcome {
    bool replaced;
    json_t *details; /* the caller's; NULL if there was no memory for them */
} live_outcome;

/* `work` is the request's job, which holds the memory of the sequences. */
TT_MUST_CHECK bool live_put(service *running, job *work, const live_order *order,
                            live_outcome *outcome, problem *refusal);

TT_MUST_CHECK bool live_delete(service *running, const char *name, problem *refusal);

#endif
