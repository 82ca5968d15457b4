/* Loading the references that the daemon starts with. */
#ifndef SERVER_REFERENCES_START_UP_H
#define SERVER_REFERENCES_START_UP_H

#include "server/service.h"

/* Lists them as loading, and loads them in turn in the background. That ends by setting `loaded`;
 * or by logging the cause and setting `load_failed`; or when the machine is stopping. */
TT_MUST_CHECK bool start_up_begin(service *running, problem *refusal);

#endif
