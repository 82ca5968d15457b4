/* No occurrence contains another, so two bit-vectors over the targets' `letters` hold a whole
 * result: the k-th start pairs with the k-th end. */
#ifndef CORE_RESULT_OCCURRENCES_H
#define CORE_RESULT_OCCURRENCES_H

#include <telltale.h>

#include "core/base/block.h"

/* How many bits of each vector come before a stretch of TALLY_WORDS words. */
typedef struct bit_tally {
    uint64_t starts, ends;
} bit_tally;

enum { TALLY_WORDS = 16 };

struct tt_occurrences {
    const tt_sequences *targets;
    uint64_t *starts;    /* bit p % 64 of word p / 64: an occurrence's first letter is at p */
    uint64_t *ends;      /* likewise for its last letter */
    uint64_t count;      /* set by occurrences_seal */
    bit_tally *tallies;  /* likewise */
    uint64_t word_count; /* in each vector: a multiple of TALLY_WORDS, past the last position */
    block memory;        /* the two vectors, with the same room for each, then the tallies */
};

/* With no occurrence yet. */
TT_MUST_CHECK tt_status occurrences_new(const tt_sequences *targets, tt_occurrences **found,
                                        tt_error *error);

/* Before the seal: follows its targets, which have grown, and keeps the marks. False for lack of
 * memory, which changes nothing. */
TT_MUST_CHECK bool occurrences_extend(tt_occurrences *found);

static inline void occurrences_mark(tt_occurrences *found, uint64_t first, uint64_t last)
{
    found->starts[first / 64] |= UINT64_C(1) << first % 64;
    found->ends[last / 64] |= UINT64_C(1) << last % 64;
}

/* The reverse. occurrences_tally must follow. */
static inline void occurrences_unmark(tt_occurrences *found, uint64_t first, uint64_t last)
{
    found->starts[first / 64] &= ~(UINT64_C(1) << first % 64);
    found->ends[last / 64] &= ~(UINT64_C(1) << last % 64);
}

/* Ends the marking, and counts. False unless the starts and the ends pair up within records, as
 * they always do unless an index file was forged. */
TT_MUST_CHECK bool occurrences_seal(tt_occurrences *found);

/* The same for marks that are known to be sound. */
void occurrences_tally(tt_occurrences *found);

/* How many occurrences start, and how many have their last letter, before `position`. */
bit_tally occurrences_before(const tt_occurrences *found, uint64_t position);

/* Where the occurrence of this rank, which must exist, has its first or its last letter. */
uint64_t occurrences_locate(const tt_occurrences *found, bool last_letter, uint64_t rank);

/* How many spans to take from a cursor at a time. */
enum { SPAN_BATCH = 256 };

/* Given the sealed occurrences in the same targets against two references, leaves in `found` those
 * against their union. Linear. */
TT_MUST_CHECK tt_status occurrences_unite(tt_occurrences *found, const tt_occurrences *other,
                                          tt_error *error);

#endif
