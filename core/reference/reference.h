/* The inside of a tt_reference. */
#ifndef CORE_REFERENCE_REFERENCE_H
#define CORE_REFERENCE_REFERENCE_H

#include "core/engine/engine.h"
#include "core/landmarks/landmarks.h"
#include "core/records/records.h"
#include "core/reference/seams.h"

struct tt_reference {
    tt_reference_info info;
    const engine *engine;
    engine_index index;
    block small_text; /* the set's `letters` if they are at most TT_SMALL_REFERENCE, else empty */
    record_table records;
    seam_list seams;
    block genes;
    block bound;     /* empty, or as bound.h has it */
    block landmarks; /* only for DNA on both strands, and not in every file */
    bool is_reads;
};

/* Every block of a reference, under the tag that it has in an index file. The first nine are those
 * of version 1. */
typedef struct reference_part {
    char tag[9];
    size_t offset;
} reference_part;

extern const reference_part reference_parts[];
enum { REFERENCE_PARTS = INDEX_BLOCKS + 11 };

/* Works on a const reference too. */
static inline block *reference_block(const tt_reference *reference, size_t part)
{
    return (block *)((const char *)reference + reference_parts[part].offset);
}

static inline letters reference_small_text(const tt_reference *reference)
{
    tt_alphabet alphabet = reference->info.alphabet;
    return (letters){alphabet, reference->small_text.data,
                     reference->small_text.size / letter_width(alphabet)};
}

/* The block that holds the records' letters. */
static inline const block *reference_letters(const tt_reference *reference)
{
    const engine *kind = reference->engine;
    return kind->packed_text ? kind->packed_text(&reference->index) : &reference->records.letters;
}

static inline landmark_table reference_landmarks(const tt_reference *reference)
{
    return landmarks_open(&reference->landmarks, reference_letters(reference));
}

/* The memory held by a reference whose blocks are filled in. */
uint64_t reference_bytes(const tt_reference *reference);

/* For a reference from a file: true only if no use of it can leave its blocks or fail to end. */
bool reference_is_sound(const tt_reference *reference);

#endif
