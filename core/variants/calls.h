/* What saved.c needs of a tt_calls. */
#ifndef CORE_VARIANTS_CALLS_H
#define CORE_VARIANTS_CALLS_H

#include "core/variants/calling.h"

const tt_reference *calls_reference(const tt_calls *calls);
const sample_calls *calls_result(const tt_calls *calls, size_t sample);

/* Adds a closed sample, and takes over its lists. False for lack of memory, which leaves them. */
TT_MUST_CHECK bool calls_adopt(tt_calls *calls, const char *name, const sample_calls *result);

#endif
