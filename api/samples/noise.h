/* Tells the errors of long reads from the differences between genomes. Both may be one record's
 * own, but errors are often insertions and deletions, and evolution makes few of those. */
#ifndef API_SAMPLES_NOISE_H
#define API_SAMPLES_NOISE_H

#include "api/base/limits.h"

/* Of `records` targets that lie on top of one another. What most of them have is no error. */
TT_MUST_CHECK bool alignments_are_noisy(const tt_alignments *alignments, size_t records,
                                        const memory_account *memory, bool *are_noisy,
                                        problem *refusal);

#endif
