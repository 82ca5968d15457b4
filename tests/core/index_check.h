/* Whether a reference that came from a file still stands for its sequences. */
#ifndef TESTS_CORE_INDEX_CHECK_H
#define TESTS_CORE_INDEX_CHECK_H

#include <criterion/criterion.h>

#include "tests/support/definition.h"
#include "tests/support/random.h"

static inline void assert_scans_by_definition(const tt_reference *reference,
                                              const tt_sequences *source, uint64_t seed)
{
    const tt_reference_info *info = tt_reference_describe(reference);
    tt_sequences *targets = random_sequences(&(rng){seed}, info->alphabet, source, 3, 200);
    tt_occurrences *found;
    cr_assert(tt_scan(reference, targets, &found, NULL) == TT_OK);
    occurrence_list expected = occurrences_by_definition(&source, 1, info->strands, targets);
    assert_occurrences(found, targets, expected, seed);
    free(expected.items);
    tt_occurrences_free(found);
    tt_sequences_free(targets);
}

#endif
