/* Whether the reads were given as the reference, and the genome as the sample. */
#ifndef API_SAMPLES_SWAPPED_H
#define API_SAMPLES_SWAPPED_H

#include "api/samples/grouping.h"

/* What shows that a reference is reads. */
typedef enum reads_sign { SIGN_NONE, SIGN_FORMAT, SIGN_OVERLAP } reads_sign;

/* `gives_places` is for a view in the reference's coordinates, where records that lie on top of one
 * another make no sense. For words they may as well be many genomes. */
reads_sign reference_sign_of_reads(const tt_reference *reference, bool gives_places);

/* Whether no sample is reads, and one is an assembly such as that reference could be reads of. */
bool samples_seem_swapped(const sample_grouping *grouping, reads_sign sign,
                          uint64_t reference_records, uint64_t reference_length);

#endif
