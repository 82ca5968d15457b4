/* What the name of a file says of its reads.
 *
 *     iso_1_S3_L002_R2_001.fastq.gz
 *         ^    ^^^^ ^^ ^^^
 *      a mark  lane |  part
 *                 a mark
 *
 * A mark is a word that could tell the first reads of pairs from the second. It may as well number
 * a replicate or an isolate, which only the reads can tell. */
#ifndef API_SAMPLES_FILE_NAMES_H
#define API_SAMPLES_FILE_NAMES_H

#include <telltale.h>

#include "api/base/text.h"

/* A bit for each mark of a name, the first one lowest. */
typedef uint32_t mark_set;

typedef struct file_name {
    char family[SAMPLE_NAME_SIZE]; /* the same for names that differ only in marks, lane and part */
    unsigned piece;                /* its lane and its part as one number; 0 if it has neither */
    mark_set seconds;              /* those that say "second", such as R2, 2P or reverse */
    mark_set digits;               /* those that are a bare 1 or 2 */
    mark_set last;
    mark_set illumina; /* an R1 or R2 between a lane and a part, or beside one of them */
    mark_set usual;    /* the one that a file with no mate is named without, if there is one */
} file_name;

/* False if it has no mark and no lane. Folders and the suffixes of formats play no part. */
TT_MUST_CHECK bool file_name_read(const char *file, file_name *name);

/* Of a name that can be read: what is left without folders, suffixes, lane, part and `marks`. */
void file_name_stem(const char *file, mark_set marks, char stem[SAMPLE_NAME_SIZE]);

#endif
