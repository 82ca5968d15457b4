/* Storage of the paper's automaton. */
#include "core/dawg/automaton.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/bits.h"

#define NO_LIST UINT32_MAX

/* The log2 of the room that a list of `degree` > 0 edges has. */
static unsigned capacity_class(uint32_t degree)
{
    return bit_width(degree - 1);
}

static uint32_t take_list(tt_dawg *dawg, uint32_t degree)
{
    unsigned class = capacity_class(degree);
    uint32_t list = dawg->spare_lists[class];
    if (list != NO_LIST) {
        dawg->spare_lists[class] = ((tt_dawg_edge *)dawg->edges.data)[list].to;
        return list;
    }
    uint64_t count = dawg->edge_count + (UINT64_C(1) << class);
    if (count >= NO_LIST || !block_reserve(&dawg->edges, count * sizeof(tt_dawg_edge)))
        return NO_LIST;
    list = dawg->edge_count;
    dawg->edge_count = (uint32_t)count;
    return list;
}

/* Gives `state` a list of its own, with room for `degree` edges, that starts as its present one. */
static bool copy_list(tt_dawg *dawg, uint32_t state, uint32_t degree)
{
    uint32_t list = take_list(dawg, degree);
    if (list == NO_LIST)
        return false;
    memcpy((tt_dawg_edge *)dawg->edges.data + list, edges_of(dawg, state),
           state_of(dawg, state)->degree * sizeof(tt_dawg_edge));
    state_of(dawg, state)->first_edge = list;
    return true;
}

static bool grow_full_list(tt_dawg *dawg, uint32_t state)
{
    dawg_state before = *state_of(dawg, state);
    if (!copy_list(dawg, state, before.degree + 1U))
        return false;
    if (before.degree > 0) {
        uint32_t *spare = &dawg->spare_lists[capacity_class(before.degree)];
        ((tt_dawg_edge *)dawg->edges.data)[before.first_edge].to = *spare;
        *spare = before.first_edge;
    }
    return true;
}

bool automaton_add_edge(tt_dawg *dawg, uint32_t state, tt_dawg_edge edge)
{
    uint32_t degree = state_of(dawg, state)->degree;
    if ((degree & (degree - 1)) == 0 && !grow_full_list(dawg, state))
        return false;
    uint32_t rank = edge_rank(dawg, state, edge.letter);
    tt_dawg_edge *place = edges_of(dawg, state) + rank;
    memmove(place + 1, place, (degree - rank) * sizeof edge);
    *place = edge;
    state_of(dawg, state)->degree++;
    return true;
}

uint32_t automaton_add_state(tt_dawg *dawg, uint32_t length, uint32_t model)
{
    uint32_t state = dawg->state_count;
    if (!block_reserve(&dawg->states, ((size_t)state + 1) * sizeof(dawg_state)))
        return TT_NO_STATE;
    dawg_state *added = state_of(dawg, state);
    *added = model == TT_NO_STATE ? (dawg_state){.link = TT_NO_STATE} : *state_of(dawg, model);
    added->length = length;
    if (added->degree > 0 && !copy_list(dawg, state, added->degree))
        return TT_NO_STATE;
    return dawg->state_count++;
}

tt_dawg *automaton_new(tt_alphabet alphabet)
{
    tt_dawg *dawg = calloc(1, sizeof *dawg);
    if (!dawg)
        return NULL;
    dawg->alphabet = alphabet;
    memset(dawg->spare_lists, 0xFF, sizeof dawg->spare_lists);
    if (block_allocate(&dawg->edges, 0) && automaton_add_state(dawg, 0, TT_NO_STATE) == INITIAL)
        return dawg;
    tt_dawg_free(dawg);
    return NULL;
}

void tt_dawg_free(tt_dawg *dawg)
{
    if (!dawg)
        return;
    block_free(&dawg->states);
    block_free(&dawg->edges);
    free(dawg);
}

uint64_t tt_dawg_estimate(uint64_t positions)
{
    /* Up to two states of 20 bytes and three edges of 8 a letter, spare edges, and the trie. */
    return 100 * positions + 4096;
}

uint32_t tt_dawg_state_count(const tt_dawg *dawg)
{
    return dawg->state_count;
}

tt_dawg_state tt_dawg_get(const tt_dawg *dawg, uint32_t state)
{
    const dawg_state *held = state_of(dawg, state);
    return (tt_dawg_state){held->length, held->link,   held->optimised_link,
                           held->marks,  held->degree, edges_of(dawg, state)};
}
