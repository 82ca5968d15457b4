/* Whether the records of a file are genomes or clones, and so each a sample. Contigs lie side by
 * side on the reference; genomes lie on top of one another, and so do reads that are as long as it.
 *
 *     reference   ==========================
 *     contigs     -------- ---------- ------     one sample
 *     genomes     ----------x---------------
 *                 --------------------------     a sample each
 *     reads       --x-- ---x-- ----x- --x---     one, if their errors or their names show it
 *
 * A *map* is the whole reference, or else one record of it. A record that covers most of a map is a
 * *copy* of it, and two copies of one map are *twins*. */
#ifndef API_SAMPLES_GENOMES_H
#define API_SAMPLES_GENOMES_H

#include "api/base/limits.h"
#include "api/samples/opening.h"

typedef enum records_finding {
    RECORDS_ARE_PARTS, /* of one sample: its contigs or its reads */
    RECORDS_ARE_GENOMES,
    RECORDS_MAY_BE_READS, /* most are twins, but noisy, short or named as reads are */
    RECORDS_UNJUDGED,     /* the reference has no places to hold them against */
} records_finding;

/* How much of a file's opening shows a few genomes. */
uint64_t genomes_opening(const tt_reference *reference);

/* Starts as zeros, but for the first two. */
typedef struct genome_judge {
    const tt_reference *reference;
    memory_account memory;
    uint64_t shortest_map; /* 0 until it is needed */
} genome_judge;

/* Takes a scan and an alignment of the opening, unless its lengths rule out twins. */
TT_MUST_CHECK bool genomes_judge(genome_judge *judge, const file_opening *opening,
                                 const tt_control *control, records_finding *finding,
                                 problem *refusal);

#endif
