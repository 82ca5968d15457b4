/* The listening socket, and libmicrohttpd on it with a thread for each connection. */
#ifndef SERVER_HTTP_LISTENER_H
#define SERVER_HTTP_LISTENER_H

#include "server/service.h"

typedef struct listener {
    address bound;
    int socket;
    bool refusing;
    char *certificate, *key; /* in PEM; NULL without TLS */
    struct MHD_Daemon *daemon;
} listener;

/* Takes the address; connections wait until listener_start. Call listener_close whatever the
 * result. */
TT_MUST_CHECK bool listener_open(listener *door, const settings *given, problem *refusal);
TT_MUST_CHECK bool listener_start(listener *door, service *running, problem *refusal);

/* Serves the connections that were made so far, and refuses any more. */
void listener_refuse_newcomers(listener *door);

/* Cuts the open connections, and waits for their threads. */
void listener_close(listener *door);

#endif
