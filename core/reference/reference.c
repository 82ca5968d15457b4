/* Building and describing a reference, whatever its engine. */
#include "core/reference/reference.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/pages.h"
#include "core/dawg/automaton.h"

/* An index cannot always give its text back, so a small one keeps it for tt_reference_dawg. */
static bool keep_if_small(const letters *text, block *kept)
{
    if (text->size > TT_SMALL_REFERENCE || text->size == 0)
        return true;
    if (!block_allocate(kept, text->size * letter_width(text->alphabet)))
        return false;
    memcpy(kept->data, text->data, kept->size);
    return true;
}

tt_status tt_reference_build(const tt_sequences *sequences, const tt_build_options *options,
                             const tt_control *control, tt_reference **reference, tt_error *error)
{
    tt_build_plan plan;
    tt_status status = tt_reference_plan(sequences, options, &plan, error);
    if (status != TT_OK)
        return status;
    tt_reference *built = calloc(1, sizeof *built);
    if (!built)
        return FAIL_NO_MEMORY(error);

    letters text = sequences_letters(sequences);
    built->engine = engine_for(plan.engine, text.alphabet);
    status = keep_if_small(&text, &built->small_text)
                 ? built->engine->build(&text, plan.strands, control, &built->index, error)
                 : FAIL_NO_MEMORY(error);
    if (status != TT_OK) {
        tt_reference_free(built);
        return status;
    }
    built->info = (tt_reference_info){.alphabet = text.alphabet,
                                      .strands = plan.strands,
                                      .engine = plan.engine,
                                      .records = tt_sequences_count(sequences),
                                      .length = tt_sequences_length(sequences),
                                      .bytes = reference_bytes(built)};
    tt_sequences_digest(sequences, built->info.digest);
    /* What a large build used and freed would sit idle beside the reference. */
    if (built->info.bytes > 4 * HUGE_PAGE)
        pages_release_spares();
    *reference = built;
    return TT_OK;
}

uint64_t reference_bytes(const tt_reference *reference)
{
    uint64_t bytes = sizeof *reference + reference->small_text.size;
    for (size_t i = 0; i < INDEX_BLOCKS; i++)
        bytes += reference->index.blocks[i].size;
    return bytes;
}

void tt_reference_free(tt_reference *reference)
{
    if (!reference)
        return;
    for (size_t i = 0; i < INDEX_BLOCKS; i++)
        block_free(&reference->index.blocks[i]);
    block_free(&reference->small_text);
    free(reference);
}

const tt_reference_info *tt_reference_describe(const tt_reference *reference)
{
    return &reference->info;
}

tt_status tt_reference_dawg(const tt_reference *reference, tt_dawg **dawg, tt_error *error)
{
    const tt_reference_info *info = &reference->info;
    if (info->length + info->records > TT_SMALL_REFERENCE)
        return FAIL(error, TT_TOO_LARGE, "automaton_too_large",
                    "The automaton is shown only for references of under %d letters, and this one "
                    "has %" PRIu64 ". Load a shorter stretch of it to see one.",
                    TT_SMALL_REFERENCE, info->length);
    letters text = reference_small_text(reference);
    return automaton_build(&text, info->strands, NULL, NULL, dawg, error);
}
