/* Specific words straight from their definition, by brute force, with no index. */
#ifndef TESTS_SUPPORT_DEFINITION_H
#define TESTS_SUPPORT_DEFINITION_H

#include <telltale.h>

typedef struct located {
    size_t record;
    uint64_t start, end;
} located;

typedef struct occurrence_list {
    located *items; /* in order; the caller frees it */
    size_t count;
} occurrence_list;

/* Against the union of `count` references. Takes the product of the lengths, or more. */
occurrence_list occurrences_by_definition(const tt_sequences *const *references, size_t count,
                                          tt_strands strands, const tt_sequences *targets);

/* The other way to a list, for sets too large for brute force: from a scan that is trusted. */
occurrence_list occurrences_listed(const tt_occurrences *found, const tt_sequences *targets);

/* Fails the test, naming `seed`, unless `found` holds exactly `expected`. */
void assert_occurrences(const tt_occurrences *found, const tt_sequences *targets,
                        occurrence_list expected, uint64_t seed);

#endif
