/* From files to samples. The reader makes a sample of each file that was not given one; these are
 * the *sources*. Between the reader and the scan, the grouping makes of each source:
 *
 *     a part of a library, with its mate and its other lanes     pairs     mates.h
 *     a sample for each of its records                           records   genomes.h
 *     or a sample by itself
 *
 * Samples are numbered as their first records come, and keep their numbers from batch to batch. */
#ifndef API_SAMPLES_GROUPING_H
#define API_SAMPLES_GROUPING_H

#include "api/query/query.h"
#include "api/samples/genomes.h"
#include "api/samples/mates.h"

typedef struct sample_grouping sample_grouping;

typedef struct grouping_rules {
    pairing pairs; /* unstated, mates are found but not joined */
    record_rule records;
    /* NULL, or the caller's, which has had every file that may join another. */
    mate_finder *foreseen;
} grouping_rules;

/* How much of each file's opening the reader must keep whole. `reference` may be NULL if the
 * targets will come as one batch. */
uint64_t grouping_opening(pairing pairs, record_rule records, const tt_reference *reference);

/* `memory` must outlive it, and may change. NULL for lack of memory. */
sample_grouping *grouping_new(grouping_rules rules, const memory_account *memory);
void grouping_free(sample_grouping *grouping);

/* Finds the samples of the next batch, as the reader gave it. Only records=auto needs `reference`,
 * which of a union is the first. After a refusal of this or the next, the grouping can only be
 * freed. */
TT_MUST_CHECK bool grouping_take(sample_grouping *grouping, const tt_sequences *batch,
                                 const tt_reference *reference, const tt_control *control,
                                 problem *refusal);

/* Gives that batch, or its twin, those samples. Keeps the claim for its bytes in step. */
TT_MUST_CHECK bool grouping_apply(sample_grouping *grouping, tt_sequences *batch, problem *refusal);

/* What is known while more batches follow. */
typedef struct batch_promise {
    bool sources_in_turn; /* each has ended where the next began */
    bool all_foreseen;    /* no file comes that `foreseen` has not been told of */
} batch_promise;

/* Finds which samples are complete after that batch. */
void grouping_settle(sample_grouping *grouping, batch_promise promise);

/* ---- What it has found so far ---- */

typedef struct sample_size {
    uint64_t records, length, breaks;
    bool is_reads; /* a file of it has their format */
} sample_size;

size_t grouping_count(const sample_grouping *grouping);
sample_size grouping_size(const sample_grouping *grouping, size_t number);

/* Whether a sample gets no more records, which is never said of the last; and how many of the first
 * are so. */
bool grouping_is_complete(const sample_grouping *grouping, size_t number);
size_t grouping_complete(const sample_grouping *grouping);

/* Two samples may have one name here, though not in a batch. `buffer` may hold it. */
const char *grouping_name(const sample_grouping *grouping, size_t number,
                          char buffer[SAMPLE_NAME_SIZE]);

uint64_t grouping_bytes(const sample_grouping *grouping);
grouping_rules grouping_rules_of(const sample_grouping *grouping);
const mate_finder *grouping_mates(const sample_grouping *grouping);

/* The files of which records=auto found this. */
typedef struct judged_files {
    size_t count;
    const char *first; /* its name, which may be empty */
} judged_files;

judged_files grouping_judged(const sample_grouping *grouping, records_finding finding);

#endif
