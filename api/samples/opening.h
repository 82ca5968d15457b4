/* The first records of a file, by which it is judged. The reader keeps them in one batch, so no
 * judgement depends on where the batches are cut. */
#ifndef API_SAMPLES_OPENING_H
#define API_SAMPLES_OPENING_H

#include <telltale.h>

enum {
    OPENING_RECORDS = 64,
    OPENING_POSITIONS = 128 << 10, /* enough to know short reads by; genomes need more */
    FEWEST_READS = 10,             /* as the caller has it: fewer records are no run of reads */
    LONGEST_SHORT_READ = 600,      /* two mates of 300 letters, merged */
};

typedef struct file_opening {
    const tt_sequences *batch;
    size_t records[OPENING_RECORDS];
    size_t count;
    bool has_format_of_reads; /* FASTQ, SAM or BAM */
    bool is_short;            /* each could be a short read */
} file_opening;

/* Of the file whose first record is `first`: as many records as it takes to reach `positions`. */
file_opening opening_of(const tt_sequences *batch, size_t first, uint64_t positions);

static inline tt_record opening_record(const file_opening *opening, size_t rank)
{
    return tt_sequences_get(opening->batch, opening->records[rank]);
}

#endif
