/* What the names of a file's first reads say of its mate and its run. */
#ifndef API_SAMPLES_READ_NAMES_H
#define API_SAMPLES_READ_NAMES_H

#include "api/samples/opening.h"

typedef struct read_names {
    uint32_t hashes[OPENING_RECORDS]; /* in rising order, of the names without `ending` */
    size_t count;                     /* 0 unless the records could be reads of pairs */
    uint32_t run;                     /* a hash; the same for all names that tell of none */
    char ending[3];                   /* that they all have, such as "/1" or ".2"; or empty */
    bool only_count; /* they are like "read1" and "read2", as those of any other sample may be */
} read_names;

read_names read_names_of(const file_opening *opening);

/* Whether a sequencer or an archive of reads made it. */
bool read_name_is_of_sequencer(const char *id);

typedef enum mate_evidence {
    NO_MATES,
    MAY_BE_MATES, /* the names agree, but they only count */
    ARE_MATES,
} mate_evidence;

mate_evidence read_names_compare(const read_names *one, const read_names *other);

#endif
