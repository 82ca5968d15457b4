/* The daemon's log: whole lines on standard error. Nothing here is given a key or a body. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include "server/settings/settings.h"

/* Before any thread starts. */
void log_choose(log_format format);

/* `level` is "info", "warning" or "error". */
__attribute__((format(printf, 2, 3))) void log_message(const char *level, const char *format, ...);

/* One request, once it is over. */
typedef struct request_record {
    const char *id, *client, *method, *path;
    unsigned status;
    const char *code; /* of the problem, or NULL */
    uint64_t received, sent, duration;
} request_record;

void log_request(const request_record *done);

#endif
