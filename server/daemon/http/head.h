/* A request's header lines: whether libmicrohttpd read them as a proxy would, and their values. */
#ifndef SERVER_DAEMON_HTTP_HEAD_H
#define SERVER_DAEMON_HTTP_HEAD_H

#include <microhttpd.h>

#include "api/base/problem.h"

/* Whether the library is 1.0 or later, and so must be started strict. It is asked as the program
 * runs: 0.9.75 and 1.0 share a soname, so a program built with either may meet the other. */
bool head_library_can_be_strict(void);

/* Refuses a head in which a line could be missed or misread. `method` and `version` must be the
 * library's own pointers, as it gives them to the request's first callback. */
TT_MUST_CHECK bool head_check_lines(struct MHD_Connection *connection, const char *method,
                                    const char *version, problem *refusal);

unsigned head_count(struct MHD_Connection *connection, const char *name);

/* The values of every line of that name as one list, which the caller frees; NULL if there is no
 * such line. */
TT_MUST_CHECK bool head_join(struct MHD_Connection *connection, const char *name, char **list,
                             problem *refusal);

#endif
