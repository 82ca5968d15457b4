/* The paper's automaton against its figures and its definitions. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "core/sequence/letters.h"
#include "tests/support/definition.h"
#include "tests/support/faults.h"
#include "tests/support/random.h"

static tt_dawg *built(const tt_sequences *reference, tt_strands strands,
                      const tt_sequences *targets)
{
    tt_dawg *dawg = NULL;
    cr_assert_eq(tt_dawg_build(reference, strands, targets, NULL, &dawg, NULL), TT_OK);
    return dawg;
}

static uint32_t follow(const tt_dawg *dawg, uint32_t from, uint32_t letter)
{
    tt_dawg_state state = tt_dawg_get(dawg, from);
    for (uint32_t i = 0; i < state.degree; i++)
        if (state.edges[i].letter == letter)
            return state.edges[i].to;
    return TT_NO_STATE;
}

Test(automaton, figure_one_has_its_eleven_states_links_and_marks)
{
    enum { R = TT_MARK_REFERENCE, T = TT_MARK_TARGET };
    const uint32_t none = TT_NO_STATE;
    const uint32_t figure[11][5] = {
        /* a, b, link, length, marks */
        {1, 4, none, 0, R | T}, {9, 2, 0, 1, R | T}, {7, 3, 4, 2, R | T},   {5, none, 4, 3, R},
        {8, 3, 0, 1, R | T},    {none, 6, 8, 4, R},  {none, none, 2, 5, R}, {9, none, 8, 3, T},
        {9, 6, 1, 2, R | T},    {none, 10, 1, 4, T}, {none, none, 2, 5, T},
    };
    tt_sequences *reference = SEQUENCES(TT_ALPHABET_TEXT, "abbab");
    tt_sequences *targets = SEQUENCES(TT_ALPHABET_TEXT, "abaab");
    tt_dawg *dawg = built(reference, TT_STRANDS_DEFAULT, targets);
    cr_assert_eq(tt_dawg_state_count(dawg), 11);
    for (uint32_t id = 0; id < 11; id++) {
        tt_dawg_state state = tt_dawg_get(dawg, id);
        const uint32_t seen[] = {follow(dawg, id, 'a'), follow(dawg, id, 'b'), state.link,
                                 state.length, state.marks};
        cr_expect(memcmp(seen, figure[id], sizeof seen) == 0, "state %u", id);
    }
    tt_dawg_free(dawg);
    tt_sequences_free(reference);
    tt_sequences_free(targets);
}

Test(automaton, table_of_the_papers_example)
{
    tt_sequences *reference = SEQUENCES(TT_ALPHABET_TEXT, "abbab");
    tt_sequences *targets = SEQUENCES(TT_ALPHABET_TEXT, "abaab");
    tt_dawg *dawg = built(reference, TT_STRANDS_DEFAULT, NULL);
    tt_occurrences *found = NULL;
    cr_assert_eq(tt_dawg_scan(dawg, targets, &found, NULL), TT_OK);
    int64_t table[5];
    const int64_t expected[] = {2, -1, 3, -1, -1};
    tt_occurrences_table(found, 0, 0, 5, table);
    cr_expect(memcmp(table, expected, sizeof table) == 0);
    tt_trie *trie = NULL;
    cr_expect_eq(tt_dawg_specific_trie(dawg, &trie, NULL), TT_INVALID_ARGUMENT);
    tt_occurrences_free(found);
    tt_dawg_free(dawg);
    tt_sequences_free(reference);
    tt_sequences_free(targets);
}

Test(automaton, optimised_link_can_be_nil_beyond_the_initial_state)
{
    tt_sequences *reference = SEQUENCES(TT_ALPHABET_TEXT, "aa");
    tt_dawg *dawg = built(reference, TT_STRANDS_DEFAULT, NULL);
    cr_expect_eq(tt_dawg_get(dawg, 1).optimised_link, TT_NO_STATE);
    cr_expect_eq(tt_dawg_get(dawg, 2).optimised_link, 1);
    tt_dawg_free(dawg);
    tt_sequences_free(reference);
}

/* The positions, as bits, at which text[start, end) ends in a text of at most 64. */
static uint64_t end_positions(const letters *text, uint64_t start, uint64_t end)
{
    uint64_t ends = 0;
    for (uint64_t at = 0; at + end - start <= text->size; at++) {
        uint64_t same = 0;
        while (start + same < end && letter_at(text, at + same) == letter_at(text, start + same))
            same++;
        ends |= (uint64_t)(start + same == end) << (at + end - start - 1);
    }
    return ends;
}

static uint32_t state_of_word(const tt_dawg *dawg, const letters *text, uint64_t start,
                              uint64_t end)
{
    uint32_t state = 0;
    for (; start < end; start++)
        state = follow(dawg, state, letter_at(text, start));
    return state;
}

static void assert_states_are_classes(const tt_dawg *dawg, const letters *text)
{
    uint64_t ends_of[128] = {0};
    uint32_t longest[128] = {0};
    for (uint64_t start = 0; start < text->size; start++) {
        for (uint64_t end = start + 1; letter_at(text, end - 1) != BREAK; end++) {
            uint32_t state = state_of_word(dawg, text, start, end);
            uint32_t suffix = state_of_word(dawg, text, start + 1, end);
            uint64_t ends = end_positions(text, start, end);
            if ((ends_of[state] && ends_of[state] != ends) ||
                (suffix != state && suffix != tt_dawg_get(dawg, state).link))
                cr_assert_fail("state %u mixes classes or has the wrong link", state);
            ends_of[state] = ends;
            longest[state] = end - start > longest[state] ? end - start : longest[state];
        }
    }
    for (uint32_t state = 1; state < tt_dawg_state_count(dawg); state++) {
        tt_dawg_state own = tt_dawg_get(dawg, state);
        uint32_t richer = own.link;
        while (richer != TT_NO_STATE && tt_dawg_get(dawg, richer).degree == own.degree)
            richer = tt_dawg_get(dawg, richer).link;
        bool right = own.length == longest[state] && own.optimised_link == richer;
        for (uint32_t other = 0; other < state; other++)
            right &= ends_of[other] != ends_of[state];
        if (!right)
            cr_assert_fail("state %u repeats a class, or has the wrong length or G", state);
    }
}

Test(automaton, states_are_the_classes_of_end_positions)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        rng random = {seed};
        tt_sequences *set = random_sequences(&random, TT_ALPHABET_DNA + seed % 3, NULL, 4, 14);
        tt_dawg *dawg = built(set, TT_STRANDS_FORWARD, NULL);
        letters text = sequences_letters(set);
        assert_states_are_classes(dawg, &text);
        tt_dawg_free(dawg);
        tt_sequences_free(set);
    }
}

/* Every specific word ends at a leaf, and these words pass through every node. */
static void assert_trie_holds_exactly(const tt_trie *trie, const tt_sequences *targets,
                                      occurrence_list words)
{
    letters text = sequences_letters(targets);
    bool *seen = calloc(tt_trie_node_count(trie), sizeof *seen);
    uint32_t nodes = 1, leaves = 0;
    for (const located *word = words.items; word < words.items + words.count; word++) {
        tt_trie_node node = tt_trie_get(trie, 0);
        for (uint64_t at = word->start; at < word->end; at++) {
            uint32_t letter = letter_at(&text, sequences_offset(targets, word->record) + at);
            uint32_t child = node.first_child, past = child + node.child_count;
            while (child < past && tt_trie_get(trie, child).letter < letter)
                child++;
            if (child == past || tt_trie_get(trie, child).letter != letter)
                cr_assert_fail("a specific word is missing");
            node = tt_trie_get(trie, child);
            nodes += !seen[child];
            leaves += !seen[child] && at + 1 == word->end && node.final;
            seen[child] = true;
        }
    }
    free(seen);
    cr_assert(nodes == tt_trie_node_count(trie) && leaves == tt_trie_word_count(trie));
}

Test(automaton, specific_trie_and_ts_table_agree_with_the_definition)
{
    for (uint64_t seed = 0; seed < 900; seed++) {
        rng random = {seed};
        tt_alphabet alphabet = TT_ALPHABET_DNA + seed % 3;
        tt_strands strands = seed % 6 == 0 ? TT_STRANDS_BOTH : TT_STRANDS_FORWARD;
        tt_sequences *reference = random_sequences(&random, alphabet, NULL, 4, 80);
        tt_sequences *targets = random_sequences(&random, alphabet, reference, 4, 80);
        const tt_sequences *members[] = {reference};
        occurrence_list expected = occurrences_by_definition(members, 1, strands, targets);

        tt_dawg *alone = built(reference, strands, NULL),
                *both = built(reference, strands, targets);
        tt_occurrences *found = NULL;
        tt_trie *trie = NULL;
        cr_assert(tt_dawg_scan(alone, targets, &found, NULL) == TT_OK &&
                  tt_dawg_specific_trie(both, &trie, NULL) == TT_OK);
        assert_occurrences(found, targets, expected, seed);
        assert_trie_holds_exactly(trie, targets, expected);

        tt_trie_free(trie);
        tt_occurrences_free(found);
        tt_dawg_free(alone);
        tt_dawg_free(both);
        free(expected.items);
        tt_sequences_free(reference);
        tt_sequences_free(targets);
    }
}

static tt_status run_both_algorithms(void *context)
{
    tt_sequences **sets = context;
    tt_dawg *dawg = NULL;
    tt_trie *trie = NULL;
    tt_occurrences *found = NULL;
    tt_status status = tt_dawg_build(sets[0], TT_STRANDS_BOTH, sets[1], NULL, &dawg, NULL);
    if (status == TT_OK)
        status = tt_dawg_specific_trie(dawg, &trie, NULL);
    if (status == TT_OK)
        status = tt_dawg_scan(dawg, sets[1], &found, NULL);
    tt_occurrences_free(found);
    tt_trie_free(trie);
    tt_dawg_free(dawg);
    return status;
}

Test(automaton, failed_allocation_leaks_nothing)
{
    tt_sequences *sets[] = {SEQUENCES(TT_ALPHABET_DNA, "ACGGATTACAGGAT", "GGATTC"),
                            SEQUENCES(TT_ALPHABET_DNA, "ACGGATCACAGGTT")};
    assert_survives_allocation_failures(run_both_algorithms, sets);
    tt_sequences_free(sets[0]);
    tt_sequences_free(sets[1]);
}
