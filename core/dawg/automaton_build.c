/* The on-line construction of the DAWG of a set, its marks and its optimised links. */
#include <inttypes.h>

#include "core/base/choices.h"
#include "core/base/error.h"
#include "core/base/work.h"
#include "core/dawg/automaton.h"

enum { PROGRESS_INTERVAL = 1 << 15 };

/* The state whose longest word is that of `from` followed by `letter`, a transition that exists.
 * If its target also holds longer words, the shorter ones split off. */
static uint32_t solid_target(tt_dawg *dawg, uint32_t from, uint32_t letter)
{
    uint32_t whole = find_edge(dawg, from, letter)->to;
    uint32_t length = state_of(dawg, from)->length + 1;
    if (state_of(dawg, whole)->length == length)
        return whole;
    uint32_t shorter = automaton_add_state(dawg, length, whole);
    if (shorter == TT_NO_STATE)
        return TT_NO_STATE;
    state_of(dawg, whole)->link = shorter;
    for (; from != TT_NO_STATE; from = state_of(dawg, from)->link) {
        tt_dawg_edge *edge = find_edge(dawg, from, letter);
        if (edge->to != whole)
            break;
        edge->to = shorter;
    }
    return shorter;
}

/* Adds a letter to the prefix whose state is `last`. TT_NO_STATE without memory. */
static uint32_t extend(tt_dawg *dawg, uint32_t last, uint32_t letter)
{
    /* In a set, the new prefix may be a factor of an earlier word, and then needs no new state. */
    if (find_edge(dawg, last, letter))
        return solid_target(dawg, last, letter);

    uint32_t added = automaton_add_state(dawg, state_of(dawg, last)->length + 1, TT_NO_STATE);
    if (added == TT_NO_STATE)
        return TT_NO_STATE;
    uint32_t suffix = last;
    for (; suffix != TT_NO_STATE && !find_edge(dawg, suffix, letter);
         suffix = state_of(dawg, suffix)->link)
        if (!automaton_add_edge(dawg, suffix, (tt_dawg_edge){letter, added}))
            return TT_NO_STATE;
    uint32_t link = suffix == TT_NO_STATE ? INITIAL : solid_target(dawg, suffix, letter);
    state_of(dawg, added)->link = link;
    return link == TT_NO_STATE ? TT_NO_STATE : added;
}

/* A set holds every suffix of what it holds. A state that is marked has its links marked already,
 * since a split copies the marks, so all the calls together take linear time. */
static void mark_suffixes(tt_dawg *dawg, uint32_t state, unsigned mark)
{
    for (; state != TT_NO_STATE && !(state_of(dawg, state)->marks & mark);
         state = state_of(dawg, state)->link)
        state_of(dawg, state)->marks |= mark & 3U;
}

typedef struct construction {
    tt_dawg *dawg;
    const tt_control *control;
    uint64_t done, total;
} construction;

static tt_status add_strand(construction *work, const letters *text, bool reverse, unsigned mark,
                            tt_error *error)
{
    uint32_t last = INITIAL;
    mark_suffixes(work->dawg, INITIAL, mark);
    for (uint64_t i = 0; i < text->size; i++) {
        if (++work->done % PROGRESS_INTERVAL == 0 &&
            !work_continues(work->control, (double)work->done / (double)work->total))
            return FAIL_CANCELLED(error);
        uint32_t letter = letter_at(text, reverse ? text->size - 1 - i : i);
        if (letter != BREAK && reverse)
            letter = complement_of(letter);
        last = letter == BREAK ? INITIAL : extend(work->dawg, last, letter);
        if (last == TT_NO_STATE)
            return FAIL_NO_MEMORY(error);
        mark_suffixes(work->dawg, last, mark);
    }
    return TT_OK;
}

/* G[q] is the nearest state along the suffix links with more edges than q. The states on the way
 * there share it, and are given it at once, so none is climbed through more than twice. */
static void optimise_links(tt_dawg *dawg)
{
    const uint32_t unknown = TT_NO_STATE - 1;
    for (uint32_t state = 0; state < dawg->state_count; state++)
        state_of(dawg, state)->optimised_link = state == INITIAL ? TT_NO_STATE : unknown;
    for (uint32_t state = 0; state < dawg->state_count; state++) {
        dawg_state *top = state_of(dawg, state);
        while (top->optimised_link == unknown && state_of(dawg, top->link)->degree == top->degree)
            top = state_of(dawg, top->link);
        if (top->optimised_link == unknown)
            top->optimised_link = top->link;
        for (dawg_state *on = state_of(dawg, state); on != top; on = state_of(dawg, on->link))
            on->optimised_link = top->optimised_link;
    }
}

tt_status automaton_build(const letters *reference, tt_strands strands, const letters *targets,
                          const tt_control *control, tt_dawg **dawg, tt_error *error)
{
    bool both = strands == TT_STRANDS_BOTH;
    construction work = {.control = control};
    work.total = reference->size * (both ? 2 : 1) + (targets ? targets->size : 0);
    if (work.total > AUTOMATON_MAX_POSITIONS)
        return FAIL(error, TT_TOO_LARGE, "automaton_too_large",
                    "The full automaton takes at most %" PRIu64 " letters, and these sequences "
                    "have %" PRIu64 ". For DNA, use the compact engine.",
                    AUTOMATON_MAX_POSITIONS, work.total);
    work.dawg = automaton_new(reference->alphabet);
    if (!work.dawg)
        return FAIL_NO_MEMORY(error);

    tt_status status = add_strand(&work, reference, false, TT_MARK_REFERENCE, error);
    if (status == TT_OK && both)
        status = add_strand(&work, reference, true, TT_MARK_REFERENCE, error);
    if (status == TT_OK && targets)
        status = add_strand(&work, targets, false, TT_MARK_TARGET, error);
    if (status != TT_OK) {
        tt_dawg_free(work.dawg);
        return status;
    }
    optimise_links(work.dawg);
    work.dawg->has_targets = targets != NULL;
    *dawg = work.dawg;
    return TT_OK;
}

tt_status tt_dawg_build(const tt_sequences *reference, tt_strands strands,
                        const tt_sequences *targets, const tt_control *control, tt_dawg **dawg,
                        tt_error *error)
{
    letters reference_text = sequences_letters(reference);
    letters target_text = targets ? sequences_letters(targets) : reference_text;
    tt_status status = check_same_alphabet(reference_text.alphabet, target_text.alphabet, error);
    if (status == TT_OK)
        status = settle_strands(reference_text.alphabet, &strands, error);
    if (status != TT_OK)
        return status;
    return automaton_build(&reference_text, strands, targets ? &target_text : NULL, control, dawg,
                           error);
}
