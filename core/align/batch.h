/* Placing all the targets of a scan, on all threads. */
#ifndef CORE_ALIGN_BATCH_H
#define CORE_ALIGN_BATCH_H

#include "core/align/placing.h"

/* Receives what some consecutive targets gave, in their order. The calls come on any thread and in
 * any order, but one at a time. False for lack of memory. */
typedef bool placement_handler(void *context, const placements *placed);

/* TT_UNUSABLE unless the reference has coordinates. */
TT_MUST_CHECK tt_status place_batch(const tt_reference *reference, const tt_occurrences *found,
                                    bool scores_rivals, placement_handler *handle, void *context,
                                    const tt_control *control, tt_error *error);

#endif
