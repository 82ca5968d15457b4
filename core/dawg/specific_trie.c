/* Algorithm Specific-trie, on the marked DAWG of R and T. */
#include "core/base/error.h"
#include "core/dawg/automaton.h"
#include "core/result/trie.h"

#define SINK TT_NO_STATE

typedef struct search_node {
    uint32_t state; /* or SINK, at the end of a specific word */
    uint32_t parent, letter;
    uint32_t kept_children;
} search_node;

typedef struct search {
    const tt_dawg *dawg;
    block nodes;   /* in breadth-first order */
    block reached; /* a bool a state */
    uint32_t count;
} search;

static bool append(search *walk, uint32_t state, uint32_t parent, uint32_t letter)
{
    if (!block_reserve(&walk->nodes, ((size_t)walk->count + 1) * sizeof(search_node)))
        return false;
    ((search_node *)walk->nodes.data)[walk->count++] = (search_node){state, parent, letter, 0};
    return true;
}

static bool in_reference(const tt_dawg *dawg, uint32_t state)
{
    return state_of(dawg, state)->marks & TT_MARK_REFERENCE;
}

/* The search reaches a state by its shortest word, which less its first letter is the longest word
 * of the state's link. */
static bool suffix_extends_in_reference(const tt_dawg *dawg, uint32_t state, uint32_t letter)
{
    return state == INITIAL ||
           in_reference(dawg, find_edge(dawg, state_of(dawg, state)->link, letter)->to);
}

static bool expand(search *walk, uint32_t node, uint32_t state)
{
    const tt_dawg *dawg = walk->dawg;
    bool *reached = walk->reached.data;
    for (uint32_t i = 0; i < state_of(dawg, state)->degree; i++) {
        tt_dawg_edge edge = edges_of(dawg, state)[i];
        unsigned marks = state_of(dawg, edge.to)->marks;
        if (marks == TT_MARK_TARGET && suffix_extends_in_reference(dawg, state, edge.letter)) {
            if (!append(walk, SINK, node, edge.letter))
                return false;
        } else if (marks == (TT_MARK_REFERENCE | TT_MARK_TARGET) && !reached[edge.to]) {
            reached[edge.to] = true;
            if (!append(walk, edge.to, node, edge.letter))
                return false;
        }
    }
    return true;
}

static bool search_all(search *walk)
{
    if (!block_allocate(&walk->reached, walk->dawg->state_count * sizeof(bool)) ||
        !append(walk, INITIAL, 0, 0))
        return false;
    for (uint32_t node = 0; node < walk->count; node++) {
        uint32_t state = ((search_node *)walk->nodes.data)[node].state;
        if (state != SINK && !expand(walk, node, state))
            return false;
    }
    return true;
}

static bool leads_to_word(const search_node *node)
{
    return node->state == SINK || node->kept_children > 0;
}

/* The search also enters branches that lead to no word, as in the paper's Figure 2. Dropping them
 * leaves the others in breadth-first order. */
static tt_status prune(search *walk, tt_trie **trie, tt_error *error)
{
    search_node *nodes = walk->nodes.data;
    uint32_t kept = 1;
    for (uint32_t node = walk->count - 1; node > 0; node--) {
        if (leads_to_word(&nodes[node])) {
            nodes[nodes[node].parent].kept_children++;
            kept++;
        }
    }
    tt_status status = trie_new(kept, trie, error);
    if (status != TT_OK)
        return status;
    tt_trie *made = *trie;
    made->word_count = 0;
    made->first_child[0] = 1;
    for (uint32_t node = 0, id = 0; node < walk->count; node++) {
        if (node > 0 && !leads_to_word(&nodes[node]))
            continue;
        made->word_count += nodes[node].state == SINK;
        made->letter[id] = nodes[node].letter;
        made->first_child[id + 1] = made->first_child[id] + nodes[node].kept_children;
        id++;
    }
    return TT_OK;
}

tt_status tt_dawg_specific_trie(const tt_dawg *dawg, tt_trie **trie, tt_error *error)
{
    if (!dawg->has_targets)
        return FAIL(error, TT_INVALID_ARGUMENT, "no_targets",
                    "Specific-trie needs an automaton that was built with targets.");
    search walk = {.dawg = dawg};
    tt_status status = search_all(&walk) ? prune(&walk, trie, error) : FAIL_NO_MEMORY(error);
    block_free(&walk.nodes);
    block_free(&walk.reached);
    return status;
}
