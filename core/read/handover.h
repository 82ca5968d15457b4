/* The checks that need many records at once, made as a set leaves the collector. */
#ifndef CORE_READ_HANDOVER_H
#define CORE_READ_HANDOVER_H

#include "core/read/collector.h"

/* The alphabet of what has been counted. Refuses DNA on one side against protein on the other. */
TT_MUST_CHECK tt_status handover_judge(collector *sink, tt_alphabet *alphabet);

/* As tt_reader_take and tt_reader_finish. */
TT_MUST_CHECK tt_status handover_batch(collector *sink, uint64_t least, tt_sequences **batch);
TT_MUST_CHECK tt_status handover_rest(collector *sink, tt_sequences **reference,
                                      tt_sequences **targets);

#endif
