/* Foreseeing the largest bucket of a build, which is sorted whole and so may set its peak. */
#ifndef CORE_COMPACT_REPEATS_H
#define CORE_COMPACT_REPEATS_H

#include "core/sequence/letters.h"

/* About the share of `text` that starts with its commonest MOST_BUCKET_LETTERS bases, from a sample
 * of fixed size. It is 0 for a genome, 1 for a run of one letter. */
double commonest_start_share(const letters *text);

#endif
