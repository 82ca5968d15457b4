/* The trie and the automaton, in JSON and in DOT. A node of text may have thousands of edges, so
 * each edge is a step. */
#include "api/write/writer.h"

#define LITERAL_SIZE(literal) (sizeof(literal) - 1)

static writer_step open_node;

static void write_edge(writer *self, output *out)
{
    const findings *seen = self->seen;
    if (self->items.first == self->items.end) {
        if (out->format == FORMAT_JSON)
            write_text(out, "}}");
        self->node++;
        self->step = open_node;
        return;
    }
    uint32_t item = (uint32_t)self->items.first++;
    tt_dawg_edge edge = seen->dawg ? tt_dawg_get(seen->dawg, self->node).edges[item]
                                   : (tt_dawg_edge){tt_trie_get(seen->trie, item).letter, item};
    if (out->format == FORMAT_JSON) {
        write_comma(out, &self->has_item);
        out->at = put_code_point(PUT_LITERAL(out->at, "\""), edge.letter, out->format);
        write_number(out, "\":", edge.to);
    } else {
        write_number(out, "  ", self->node);
        write_number(out, " -> ", edge.to);
        out->at = put_code_point(PUT_LITERAL(out->at, " [label=\""), edge.letter, out->format);
        write_text(out, "\"];\n");
    }
}

static void write_link(output *out, const char *key, uint32_t state)
{
    write_text(out, key);
    out->at = state == TT_NO_STATE ? PUT_LITERAL(out->at, "null") : put_number(out->at, state);
}

/* This and the next write a node's own part, and return its edges. */
static page open_state(const tt_dawg *dawg, uint32_t number, output *out)
{
    tt_dawg_state state = tt_dawg_get(dawg, number);
    if (out->format == FORMAT_JSON) {
        write_number(out, ",\"length\":", state.length);
        write_link(out, ",\"link\":", state.link);
        write_link(out, ",\"optimised_link\":", state.optimised_link);
    } else if (state.link != TT_NO_STATE) {
        write_number(out, "  ", number);
        write_number(out, " -> ", state.link);
        write_text(out, " [style=dashed, color=gray, constraint=false];\n");
    }
    return (page){0, state.degree};
}

static page open_trie_node(const tt_trie *trie, uint32_t number, output *out)
{
    tt_trie_node node = tt_trie_get(trie, number);
    if (out->format == FORMAT_JSON) {
        write_text(out, node.final ? ",\"final\":true" : ",\"final\":false");
    } else if (node.final) {
        write_number(out, "  ", number);
        write_text(out, " [shape=doublecircle];\n");
    }
    return (page){node.first_child, (uint64_t)node.first_child + node.child_count};
}

/* Below the root of a trie of DNA or protein in JSON, letters need no escape and nodes are small.
 * Every edge is followed by a comma, which the last gives back. */
static void write_plain_nodes(writer *self, output *out)
{
    static const piece finality[] = {PIECE(",\"final\":false"), PIECE(",\"final\":true")};
    enum { MOST_PLAIN_EDGES = 32 };
    const tt_trie *trie = self->seen->trie;
    char *at = out->at;
    uint32_t number = self->node;
    for (uint32_t count = tt_trie_node_count(trie); number < count && at < out->end; number++) {
        tt_trie_node node = tt_trie_get(trie, number);
        if (node.child_count > MOST_PLAIN_EDGES)
            break;
        at = put_rising(PUT_LITERAL(at, ",{\"id\":"), &self->numbers[0], number);
        at = PUT_LITERAL(put_piece(at, &finality[node.final]), ",\"edges\":{");
        for (uint32_t i = 0, child = node.first_child; i < node.child_count; i++, child++) {
            char *key = at;
            at = put_rising(PUT_LITERAL(at, "\"?\":"), &self->numbers[1], child);
            key[1] = (char)tt_trie_get(trie, child).letter;
            *at++ = ',';
        }
        at = PUT_LITERAL(at - (node.child_count > 0), "}}");
    }
    out->at = at;
    self->node = number;
}

/* What write_plain_nodes would write for all the nodes below the root. */
static void measure_plain_nodes(writer *self, output *out)
{
    const tt_trie *trie = self->seen->trie;
    uint64_t nodes = tt_trie_node_count(trie), leaves = tt_trie_word_count(trie);
    uint64_t past_roots_children = 1 + (uint64_t)tt_trie_get(trie, 0).child_count;
    uint64_t edges = nodes - past_roots_children, parents = nodes - 1 - leaves;
    out->skipped += (nodes - 1) * LITERAL_SIZE(",{\"id\":,\"final\":false,\"edges\":{}}") - leaves +
                    digits_below(nodes) - digits_below(1) + edges * LITERAL_SIZE("\"?\":,") -
                    parents + digits_below(nodes) - digits_below(past_roots_children);
    self->node = (uint32_t)nodes;
}

static void open_node(writer *self, output *out)
{
    const findings *seen = self->seen;
    uint32_t number = self->node;
    if (number == (seen->dawg ? tt_dawg_state_count(seen->dawg) : tt_trie_node_count(seen->trie))) {
        write_text(out, out->format == FORMAT_DOT ? "}\n" : "");
        write_ending(self, out);
        return;
    }
    if (seen->trie && out->format == FORMAT_JSON && !out->is_text && number > 0) {
        (out->measuring ? measure_plain_nodes : write_plain_nodes)(self, out);
        if (self->node > number)
            return;
    }
    if (out->format == FORMAT_JSON)
        write_number(out, number ? ",{\"id\":" : "{\"id\":", number);
    self->items =
        seen->dawg ? open_state(seen->dawg, number, out) : open_trie_node(seen->trie, number, out);
    if (out->format == FORMAT_JSON)
        write_text(out, ",\"edges\":{");
    self->has_item = false;
    self->step = write_edge;
}

static void open_graph(writer *self, output *out, const char *key)
{
    if (out->format == FORMAT_JSON) {
        write_number(out, "\"count\":", self->seen->count);
        write_name(out, ",\"root\":0,\"", key);
        write_text(out, "\":[");
    } else {
        write_name(out, "digraph ", view_name(self->seen->asked.view));
        write_text(out, " {\n  rankdir=LR;\n  node [shape=circle];\n  0;\n");
    }
    self->step = open_node;
}

void write_trie(writer *self, output *out)
{
    open_graph(self, out, "nodes");
}

void write_automaton(writer *self, output *out)
{
    open_graph(self, out, "states");
}
