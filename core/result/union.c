/* A word is absent from a union when it holds an occurrence against each member. The union's
 * occurrences are the minimal such intervals that cross no break. */
#include "core/result/bit_vector.h"
#include "core/result/occurrences.h"
#include "core/sequence/letters.h"

#define NONE UINT64_MAX

/* One member's occurrences, taken in the order of their ends. */
typedef struct member {
    bit_walk starts, ends;
    uint64_t left;
    uint64_t next_last;   /* NONE once all are taken */
    uint64_t first, last; /* the one taken most recently; NONE before any */
} member;

static inline void look_ahead(member *side)
{
    side->next_last = side->left-- > 0 ? bit_walk_next(&side->ends) : NONE;
}

static member member_of(const tt_occurrences *found)
{
    member side = {.starts = bit_walk_from(found->starts, 0),
                   .ends = bit_walk_from(found->ends, 0),
                   .left = found->count,
                   .first = NONE};
    look_ahead(&side);
    return side;
}

static inline void take_if_ends_at(member *side, uint64_t last)
{
    if (side->next_last != last)
        return;
    side->first = bit_walk_next(&side->starts);
    side->last = last;
    look_ahead(side);
}

/* Only the gap between two occurrences can hold a break, and no gap is looked at twice. */
static bool gap_has_break(const letters *text, const member *earlier, const member *later)
{
    for (uint64_t position = earlier->last + 1; position < later->first; position++)
        if (letter_at(text, position) == BREAK)
            return true;
    return false;
}

static void merge(member one, member two, tt_occurrences *united)
{
    letters text = sequences_letters(united->targets);
    uint64_t previous_first = NONE;
    while (one.next_last != NONE || two.next_last != NONE) {
        uint64_t last = one.next_last < two.next_last ? one.next_last : two.next_last;
        take_if_ends_at(&one, last);
        take_if_ends_at(&two, last);
        if (one.first == NONE || two.first == NONE)
            continue;
        const member *earlier = one.first < two.first ? &one : &two;
        if (earlier->first == previous_first)
            continue;
        previous_first = earlier->first;
        if (!gap_has_break(&text, earlier, earlier == &one ? &two : &one))
            occurrences_mark(united, earlier->first, last);
    }
}

tt_status occurrences_unite(tt_occurrences *found, const tt_occurrences *other, tt_error *error)
{
    tt_occurrences *united;
    tt_status status = occurrences_new(found->targets, &united, error);
    if (status != TT_OK)
        return status;
    merge(member_of(found), member_of(other), united);
    occurrences_tally(united);
    tt_occurrences replaced = *found;
    *found = *united;
    *united = replaced;
    tt_occurrences_free(united);
    return TT_OK;
}
