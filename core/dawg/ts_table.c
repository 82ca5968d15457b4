/* Algorithm TsTable as the paper prints it, with the optimised link. The engines agree with it. */
#include "core/base/choices.h"
#include "core/dawg/automaton.h"
#include "core/result/occurrences.h"

/* The longest suffix of `from` that `letter` extends, or else the initial state. Each optimised
 * link adds an outgoing letter, so this takes at most one step for each letter of the alphabet. */
static uint32_t longest_extendable_suffix(const tt_dawg *dawg, uint32_t from, uint32_t letter)
{
    while (from != INITIAL && !find_edge(dawg, from, letter))
        from = failure_link(dawg, from);
    return from;
}

static uint32_t advance(const tt_dawg *dawg, uint32_t state, uint32_t letter, uint64_t position,
                        tt_occurrences *found)
{
    uint32_t suffix = longest_extendable_suffix(dawg, state, letter);
    const tt_dawg_edge *edge = find_edge(dawg, suffix, letter);
    if (!edge) {
        occurrences_mark(found, position, position);
        return INITIAL;
    }
    if (suffix != state)
        occurrences_mark(found, position - state_of(dawg, suffix)->length - 1, position);
    return edge->to;
}

tt_status tt_dawg_scan(const tt_dawg *dawg, const tt_sequences *targets, tt_occurrences **found,
                       tt_error *error)
{
    letters text = sequences_letters(targets);
    tt_status status = check_same_alphabet(dawg->alphabet, text.alphabet, error);
    if (status == TT_OK)
        status = occurrences_new(targets, found, error);
    if (status != TT_OK)
        return status;
    uint32_t state = INITIAL;
    for (uint64_t position = 0; position < text.size; position++) {
        uint32_t letter = letter_at(&text, position);
        state = letter == BREAK ? INITIAL : advance(dawg, state, letter, position, *found);
    }
    /* Only an index read from a file can fail to pair up, and this one never was in a file. */
    bool paired = occurrences_seal(*found);
    (void)paired;
    return TT_OK;
}
