/* The DAWG of a set as the paper has it: every state spelled out, with sorted, sparse edges. */
#ifndef CORE_DAWG_AUTOMATON_H
#define CORE_DAWG_AUTOMATON_H

#include <telltale.h>

#include "core/base/block.h"
#include "core/sequence/letters.h"

#define INITIAL 0U

/* Keeps the numbers of states and of edges, spare ones included, within 32 bits. */
#define AUTOMATON_MAX_POSITIONS UINT64_C(200000000)

typedef struct dawg_state {
    uint32_t length, link, optimised_link;
    uint32_t first_edge; /* of a list whose capacity is `degree` rounded up to a power of two */
    uint32_t degree : 30, marks : 2;
} dawg_state;

struct tt_dawg {
    tt_alphabet alphabet;
    bool has_targets;
    uint32_t state_count, edge_count;
    block states, edges;
    uint32_t spare_lists[32]; /* outgrown edge lists by log2 of capacity, chained through `to` */
};

static inline dawg_state *state_of(const tt_dawg *dawg, uint32_t state)
{
    return (dawg_state *)dawg->states.data + state;
}

static inline tt_dawg_edge *edges_of(const tt_dawg *dawg, uint32_t state)
{
    return (tt_dawg_edge *)dawg->edges.data + state_of(dawg, state)->first_edge;
}

/* How many of the state's edges have a smaller letter. */
static inline uint32_t edge_rank(const tt_dawg *dawg, uint32_t state, uint32_t letter)
{
    const tt_dawg_edge *edges = edges_of(dawg, state);
    uint32_t low = 0, high = state_of(dawg, state)->degree;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (edges[middle].letter < letter)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* NULL if the transition is undefined. */
static inline tt_dawg_edge *find_edge(const tt_dawg *dawg, uint32_t state, uint32_t letter)
{
    uint32_t rank = edge_rank(dawg, state, letter);
    tt_dawg_edge *edge = edges_of(dawg, state) + rank;
    return rank < state_of(dawg, state)->degree && edge->letter == letter ? edge : NULL;
}

/* G is nil where no suffix has another letter; the initial state then stands in for them all. */
static inline uint32_t failure_link(const tt_dawg *dawg, uint32_t state)
{
    uint32_t link = state_of(dawg, state)->optimised_link;
    return link == TT_NO_STATE ? INITIAL : link;
}

/* An automaton of the empty word alone; NULL without memory. */
tt_dawg *automaton_new(tt_alphabet alphabet);

/* Appends a state with this length, and with the link and the edges of `model` unless that is
 * TT_NO_STATE. Returns TT_NO_STATE without memory. Moves the states and the edges. */
uint32_t automaton_add_state(tt_dawg *dawg, uint32_t length, uint32_t model);

/* Moves the edges. */
TT_MUST_CHECK bool automaton_add_edge(tt_dawg *dawg, uint32_t state, tt_dawg_edge edge);

/* tt_dawg_build on strings. `targets` may be NULL. */
TT_MUST_CHECK tt_status automaton_build(const letters *reference, tt_strands strands,
                                        const letters *targets, const tt_control *control,
                                        tt_dawg **dawg, tt_error *error);

#endif
