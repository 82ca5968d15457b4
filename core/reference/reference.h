/* The inside of a tt_reference. */
#ifndef CORE_REFERENCE_REFERENCE_H
#define CORE_REFERENCE_REFERENCE_H

#include "core/reference/engine.h"

struct tt_reference {
    tt_reference_info info;
    const engine *engine;
    engine_index index;
    block small_text; /* its `letters` if they are at most TT_SMALL_REFERENCE, else empty */
};

static inline letters reference_small_text(const tt_reference *reference)
{
    tt_alphabet alphabet = reference->info.alphabet;
    return (letters){alphabet, reference->small_text.data,
                     reference->small_text.size / letter_width(alphabet)};
}

/* The memory held by a reference whose blocks are filled in. */
uint64_t reference_bytes(const tt_reference *reference);

#endif
