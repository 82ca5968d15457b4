/* Whether the reads were given as the reference, and the genome as the sample. */
#ifndef API_SAMPLES_SWAPPED_H
#define API_SAMPLES_SWAPPED_H

#include "api/samples/grouping.h"

/* `gives_places` is for a view in the reference's coordinates, where records that lie on top of one
 * another make no sense. For words they may as well be many genomes. */
bool reference_seems_reads(const tt_reference *reference, bool gives_places);

/* Whether no sample is reads, and one is an assembly such as that reference could be reads of. */
bool samples_seem_genomes(const sample_grouping *grouping, uint64_t reference_records,
                          uint64_t reference_length);

#endif
