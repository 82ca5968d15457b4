#include "tests/support/definition.h"

#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdlib.h>

#include "core/sequence/letters.h"

static uint32_t strand_letter(const letters *text, bool reverse, uint64_t position)
{
    if (!reverse)
        return letter_at(text, position);
    uint32_t letter = letter_at(text, text->size - 1 - position);
    return letter == BREAK ? BREAK : (uint32_t) "TGCA"[base_of_byte[letter]];
}

/* Raises present[i] to the longest word at target position i that this strand holds, by trying it
 * against every position. */
static void match_everywhere(const letters *target, const letters *reference, bool reverse,
                             uint64_t *present)
{
    uint32_t *strand = calloc(reference->size + 1, sizeof *strand);
    uint64_t *common = calloc(reference->size + 1, sizeof *common);
    for (uint64_t j = 0; j < reference->size; j++)
        strand[j] = strand_letter(reference, reverse, j);
    for (uint64_t i = target->size; i-- > 0;) {
        uint32_t letter = letter_at(target, i);
        for (uint64_t j = 0; j < reference->size; j++) {
            common[j] = letter != BREAK && letter == strand[j] ? common[j + 1] + 1 : 0;
            present[i] = common[j] > present[i] ? common[j] : present[i];
        }
    }
    free(common);
    free(strand);
}

occurrence_list occurrences_by_definition(const tt_sequences *const *references, size_t count,
                                          tt_strands strands, const tt_sequences *targets)
{
    letters target = sequences_letters(targets);
    uint64_t *present = calloc(target.size + 1, sizeof *present);
    for (size_t i = 0; i < count; i++) {
        letters reference = sequences_letters(references[i]);
        match_everywhere(&target, &reference, false, present);
        if (strands == TT_STRANDS_BOTH)
            match_everywhere(&target, &reference, true, present);
    }
    occurrence_list list = {calloc(target.size + 1, sizeof *list.items), 0};
    for (size_t record = 0; record < tt_sequences_count(targets); record++) {
        uint64_t origin = sequences_offset(targets, record);
        for (uint64_t start = 0; start < tt_sequences_get(targets, record).length; start++) {
            /* The shortest absent word here is specific if it is still present less its head. */
            uint64_t at = origin + start, prefix = present[at];
            if (letter_at(&target, at + prefix) != BREAK && present[at + 1] >= prefix)
                list.items[list.count++] = (located){record, start, start + prefix + 1};
        }
    }
    free(present);
    return list;
}

occurrence_list occurrences_listed(const tt_occurrences *found, const tt_sequences *targets)
{
    occurrence_list list = {calloc(tt_occurrences_count(found) + 1, sizeof(located)), 0};
    for (size_t record = 0; record < tt_sequences_count(targets); record++) {
        tt_cursor cursor = tt_occurrences_seek(found, record, 0);
        for (tt_span span; tt_occurrences_next(found, &cursor, &span, 1) == 1;)
            list.items[list.count++] = (located){record, span.start, span.end};
    }
    return list;
}

void assert_occurrences(const tt_occurrences *found, const tt_sequences *targets,
                        occurrence_list expected, uint64_t seed)
{
    size_t seen = 0;
    for (size_t record = 0; record < tt_sequences_count(targets); record++) {
        tt_cursor cursor = tt_occurrences_seek(found, record, 0);
        for (tt_span span; tt_occurrences_next(found, &cursor, &span, 1) == 1; seen++) {
            const located *wanted = &expected.items[seen];
            if (seen == expected.count || wanted->record != record || wanted->start != span.start ||
                wanted->end != span.end)
                cr_assert_fail("seed %" PRIu64 ": occurrence %zu, [%" PRIu64 ", %" PRIu64
                               ") of record %zu, is not the definition's",
                               seed, seen, span.start, span.end, record);
        }
    }
    if (seen != expected.count || tt_occurrences_count(found) != expected.count)
        cr_assert_fail("seed %" PRIu64 ": %zu occurrences listed and %" PRIu64 " counted, of %zu",
                       seed, seen, tt_occurrences_count(found), expected.count);
}
