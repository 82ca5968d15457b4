/* The parts of a reference, whatever its engine. */
#include "core/reference/reference.h"

#include <inttypes.h>
#include <stdlib.h>

#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/dawg/automaton.h"
#include "core/genes/table.h"
#include "core/reference/bound.h"

#define PART(tag, member)                                                                          \
    {                                                                                              \
        tag, offsetof(tt_reference, member)                                                        \
    }

const reference_part reference_parts[REFERENCE_PARTS] = {
    PART("block0", index.blocks[0]),
    PART("block1", index.blocks[1]),
    PART("block2", index.blocks[2]),
    PART("block3", index.blocks[3]),
    PART("block4", index.blocks[4]),
    PART("block5", index.blocks[5]),
    PART("block6", index.blocks[6]),
    PART("block7", index.blocks[7]),
    PART("small", small_text),
    PART("starts", records.starts),
    PART("circles", records.circles),
    PART("names", records.names.text),
    PART("groups", records.names.groups),
    PART("letters", records.letters),
    PART("seamends", seams.ends),
    PART("seams", seams.letters),
    PART("genes", genes),
    PART("bound", bound),
    PART("landmark", landmarks),
};

uint64_t reference_bytes(const tt_reference *reference)
{
    uint64_t bytes = sizeof *reference;
    for (size_t part = 0; part < REFERENCE_PARTS; part++)
        bytes += reference_block(reference, part)->size;
    return bytes;
}

void tt_reference_free(tt_reference *reference)
{
    if (!reference)
        return;
    for (size_t part = 0; part < REFERENCE_PARTS; part++)
        block_free(reference_block(reference, part));
    free(reference);
}

static bool small_text_is_sound(const tt_reference *reference)
{
    letters text = reference_small_text(reference);
    for (uint64_t position = 0; position < text.size; position++) {
        uint32_t letter = letter_at(&text, position);
        if (letter != BREAK && (!is_scalar_value(letter) || position + 1 == text.size))
            return false;
    }
    return true;
}

static uint64_t length_of_record(const void *records, size_t record)
{
    return records_place(records, record).length;
}

static bool landmarks_are_sound(const tt_reference *reference)
{
    return reference->landmarks.size == 0 || (reference->info.alphabet == TT_ALPHABET_DNA &&
                                              reference->info.strands == TT_STRANDS_BOTH &&
                                              reference_landmarks(reference).bucket_count > 0);
}

bool reference_is_sound(const tt_reference *reference)
{
    const tt_reference_info *info = &reference->info;
    return small_text_is_sound(reference) && landmarks_are_sound(reference) &&
           reference->engine->is_sound(&reference->index, info->alphabet) &&
           records_are_sound(&reference->records, reference_letters(reference), info) &&
           bound_is_sound(reference) && seams_are_sound(&reference->seams, info->alphabet) &&
           gene_table_is_sound(&reference->genes, records_count(&reference->records),
                               length_of_record, &reference->records);
}

bool tt_reference_is_reads(const tt_reference *reference)
{
    return reference->is_reads;
}

const tt_reference_info *tt_reference_describe(const tt_reference *reference)
{
    return &reference->info;
}

tt_status tt_reference_dawg(const tt_reference *reference, tt_dawg **dawg, tt_error *error)
{
    const tt_reference_info *info = &reference->info;
    if (reference_bound(reference))
        return bound_check_whole(reference, error);
    if (info->length + info->records > TT_SMALL_REFERENCE)
        return FAIL(error, TT_TOO_LARGE, "automaton_too_large",
                    "The automaton is shown only for references of under %d letters, and this one "
                    "has %" PRIu64 ". Load a shorter stretch of it to see one.",
                    TT_SMALL_REFERENCE, info->length);
    letters text = reference_small_text(reference);
    return automaton_build(&text, info->strands, NULL, NULL, dawg, error);
}
