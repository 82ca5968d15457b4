/* Whether the reads were given as the reference, and the genome as the sample. */
#ifndef API_SAMPLES_SWAPPED_H
#define API_SAMPLES_SWAPPED_H

#include "api/samples/grouping.h"

/* `gives_places` is for a view in the reference's coordinates, where records that lie on top of one
 * another make no sense. For words they may as well be many genomes. */
bool inputs_seem_swapped(const tt_reference *reference, const sample_grouping *grouping,
                         bool gives_places);

#endif
