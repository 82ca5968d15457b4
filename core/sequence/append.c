/* From what a user typed to positions. */
#include <inttypes.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/sequence/alphabet.h"
#include "core/sequence/set.h"

static bool mark_uracil(tt_sequences *set)
{
    size_t byte = set->size / 8, known = set->uracils.size;
    if (!block_reserve(&set->uracils, byte + 1))
        return false;
    uint8_t *bits = set->uracils.data;
    memset(bits + known, 0, set->uracils.size - known);
    bits[byte] |= (uint8_t)(1U << set->size % 8);
    return true;
}

static tt_status append_character(tt_sequences *set, uint32_t code_point, tt_error *error)
{
    uint32_t stored;
    character_role role = alphabet_classify(set->alphabet, code_point, &stored);
    if (role == CHARACTER_REFUSED) {
        error_set(error, TT_UNUSABLE, "invalid_character",
                  "Record \"%.100s\": %s at position %" PRIu64 " is not in the %s alphabet.",
                  set_open_id(set), name_character(code_point).text, set_open_length(set),
                  tt_alphabet_name(set->alphabet));
        error_locate(error, 0, set_open_id(set));
        return TT_UNUSABLE;
    }
    if (role == CHARACTER_GAP &&
        !set_warn(set, "gaps_dropped", "Gaps (- and .) were dropped, and take no position."))
        return FAIL_NO_MEMORY(error);
    if (role == CHARACTER_GAP || role == CHARACTER_IGNORED)
        return TT_OK;
    if (stored == 'T' && (code_point | 0x20) == 'u' && !mark_uracil(set))
        return FAIL_NO_MEMORY(error);
    set->breaks += role == CHARACTER_BREAK;
    if (set->alphabet == TT_ALPHABET_TEXT)
        ((uint32_t *)set->positions.data)[set->size++] = stored;
    else
        ((uint8_t *)set->positions.data)[set->size++] = (uint8_t)stored;
    return TT_OK;
}

tt_status set_append(tt_sequences *set, const char *text, size_t size, tt_error *error)
{
    if (!block_reserve(&set->positions, (set->size + size + 1) * letter_width(set->alphabet)))
        return FAIL_NO_MEMORY(error);
    for (size_t at = 0; at < size;) {
        uint32_t code_point;
        int step = utf8_decode((const uint8_t *)text + at, size - at, &code_point);
        if (step <= 0)
            return FAIL(error, TT_MALFORMED, "invalid_encoding", "The sequence is not UTF-8.");
        tt_status status = append_character(set, code_point, error);
        if (status != TT_OK)
            return status;
        at += (size_t)step;
    }
    return TT_OK;
}
