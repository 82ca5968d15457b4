/* Results marked directly, so that they can be larger and odder than a brute-force scan allows. */
#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/cpu.h"
#include "core/result/bit_vector.h"
#include "core/result/occurrences.h"
#include "core/sequence/letters.h"
#include "tests/support/definition.h"
#include "tests/support/faults.h"
#include "tests/support/random.h"
#include "tests/support/references.h"

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition))                                                                          \
            cr_assert_fail("seed %" PRIu64 ": %s", seed, #condition);                              \
    } while (0)

/* Intervals of which none holds another, at a density and of lengths that the seed picks. */
static occurrence_list mark_at_random(rng *random, const tt_sequences *targets,
                                      tt_occurrences **found)
{
    occurrence_list list = {calloc(tt_sequences_length(targets) + 1, sizeof(located)), 0};
    uint64_t gap = 1 << random_below(random, 10), reach = 1 << random_below(random, 9);
    cr_assert_eq(occurrences_new(targets, found, NULL), TT_OK);
    for (size_t record = 0; record < tt_sequences_count(targets); record++) {
        uint64_t origin = sequences_offset(targets, record), end = 0;
        for (uint64_t start = random_below(random, gap);; start += 1 + random_below(random, gap)) {
            uint64_t wanted = start + 1 + random_below(random, reach);
            end = wanted > end ? wanted : end + 1;
            if (end > tt_sequences_get(targets, record).length)
                break;
            occurrences_mark(*found, origin + start, origin + end - 1);
            list.items[list.count++] = (located){record, start, end};
        }
    }
    return list;
}

static bool pairs_up(const tt_occurrences *found)
{
    letters text = sequences_letters(found->targets);
    int64_t open = 0;
    for (uint64_t at = 0; at < 64 * found->word_count; at++) {
        bool starts = bit_at(found->starts, at), ends = bit_at(found->ends, at);
        if ((at >= text.size || ((const char *)text.data)[at] == 0) && (open || starts || ends))
            return false;
        if ((open += starts - ends) < 0)
            return false;
    }
    return true;
}

Test(result, seal_accepts_exactly_the_marks_that_pair_up)
{
    size_t refused = 0, trials = 1500;
    for (uint64_t seed = 0; seed < trials; seed++) {
        rng random = {seed};
        tt_sequences *targets = random_sequences(&random, TT_ALPHABET_DNA, NULL, 4, 900);
        tt_occurrences *found;
        free(mark_at_random(&random, targets, &found).items);
        uint64_t near = random_below(&random, sequences_letters(targets).size + 1);
        for (uint64_t flips = seed % 4; flips > 0; flips--) {
            uint64_t at = (near + random_below(&random, 40)) % (64 * found->word_count);
            (flips % 2 ? found->starts : found->ends)[at / 64] ^= UINT64_C(1) << at % 64;
        }
        CHECK(occurrences_seal(found) == pairs_up(found));
        refused += !pairs_up(found);
        tt_occurrences_free(found);
        tt_sequences_free(targets);
    }
    cr_assert(refused > trials / 2 && refused < trials * 3 / 4);
}

static void check_position(const tt_occurrences *found, occurrence_list list, size_t record,
                           uint64_t position, uint64_t seed)
{
    const located *item = list.items, *end = list.items + list.count;
    uint64_t before = 0;
    int64_t last = -1, entry = -1;
    for (const located *other = item; other < end; other++) {
        before += other->record == record && other->start < position;
        if (other->record == record && other->start == position)
            last = (int64_t)other->end - 1;
    }
    CHECK(tt_occurrences_rank(found, record, position) == before);
    if (position < tt_sequences_get(found->targets, record).length)
        tt_occurrences_table(found, record, position, 1, &entry);
    CHECK(entry == last);

    while (item < end &&
           (item->record < record || (item->record == record && item->end <= position)))
        item++;
    tt_span spans[600];
    tt_cursor cursor = tt_occurrences_seek(found, record, position);
    for (size_t count; (count = tt_occurrences_next(found, &cursor, spans, 1 + position % 600));)
        for (size_t i = 0; i < count; i++, item++)
            CHECK(item < end && item->start == spans[i].start && item->end == spans[i].end);
    CHECK(item == end || item->record > record);
}

static void check_regions(const tt_occurrences *found, occurrence_list list, uint64_t seed)
{
    const located *item = list.items, *end = list.items + list.count;
    for (size_t record = 0; record < tt_sequences_count(found->targets); record++) {
        tt_region regions[8];
        tt_cursor cursor = tt_occurrences_seek(found, record, 0);
        for (size_t n; (n = tt_occurrences_next_regions(found, &cursor, regions, 1 + seed % 8));) {
            for (const tt_region *region = regions; region < regions + n; region++) {
                const located *first = item++;
                while (item < end && item->record == record && item->start < item[-1].end)
                    item++;
                CHECK(region->start == first->start && region->end == item[-1].end &&
                      region->occurrences == (uint64_t)(item - first));
            }
        }
    }
    CHECK(item == end);
}

Test(result, cursors_ranks_and_regions_agree_with_the_list)
{
    for (uint64_t seed = 0; seed < 240; seed++) {
        rng random = {seed};
        cpu_cap((cpu_level)(seed % CPU_LEVEL_COUNT));
        tt_sequences *targets = random_sequences(&random, TT_ALPHABET_DNA, NULL, 4, 5000);
        tt_occurrences *found;
        occurrence_list list = mark_at_random(&random, targets, &found);
        CHECK(occurrences_seal(found));
        assert_occurrences(found, targets, list, seed);
        check_regions(found, list, seed);
        for (size_t i = 0, records = tt_sequences_count(targets); i < 10 * records; i++) {
            uint64_t length = tt_sequences_get(targets, i % records).length;
            check_position(found, list, i % records, random_below(&random, length + 3), seed);
        }
        free(list.items);
        tt_occurrences_free(found);
        tt_sequences_free(targets);
    }
}

/* A forged index can yield words that hold breaks, or are prefixes of one another. */
Test(result, any_sealed_marks_give_a_trie_that_holds_together)
{
    for (uint64_t seed = 0; seed < 150; seed++) {
        rng random = {seed};
        tt_alphabet alphabet = (tt_alphabet)(TT_ALPHABET_DNA + seed % 3);
        tt_sequences *targets = random_sequences(&random, alphabet, NULL, 3, 500);
        tt_occurrences *found;
        free(mark_at_random(&random, targets, &found).items);
        tt_words *words;
        tt_trie *trie;
        CHECK(occurrences_seal(found));
        CHECK(tt_words_new(found, seed % 6 == 0, NULL, &words, NULL) == TT_OK);
        CHECK(tt_words_trie(words, 0, tt_words_count(words), NULL, &trie, NULL) == TT_OK);
        uint32_t next = 1;
        for (uint32_t node = 0; node < tt_trie_node_count(trie); node++) {
            CHECK(tt_trie_get(trie, node).first_child == next);
            next += tt_trie_get(trie, node).child_count;
        }
        CHECK(next == tt_trie_node_count(trie));
        CHECK(next == tt_words_trie_size(words, 0, tt_words_count(words)));
        tt_trie_free(trie);
        tt_words_free(words);
        tt_occurrences_free(found);
        tt_sequences_free(targets);
    }
}

typedef struct scanned {
    tt_sequences *targets;
    tt_reference *reference;
    tt_occurrences *found;
} scanned;

/* Takes over both sets. */
static scanned scan_sets(tt_sequences *reference, tt_sequences *targets)
{
    scanned result = {.targets = targets};
    result.reference = reference_of(reference, TT_ENGINE_AUTO, TT_STRANDS_DEFAULT);
    cr_assert_eq(tt_scan(result.reference, targets, &result.found, NULL), TT_OK);
    tt_sequences_free(reference);
    return result;
}

static void scanned_free(scanned result)
{
    tt_occurrences_free(result.found);
    tt_reference_free(result.reference);
    tt_sequences_free(result.targets);
}

/* Enough occurrences for every level of the radix sort, from a target with skewed letters. */
Test(result, many_words_are_sorted_distinct_and_fully_counted)
{
    scanned result = scan_sets(random_dna("AAACGT", 30000, 1), random_dna("AAACGT", 250000, 2));
    tt_words *words;
    cr_assert_eq(tt_words_new(result.found, false, NULL, &words, NULL), TT_OK);
    char previous[64] = "";
    uint64_t total = 0, seed = 0;
    for (size_t i = 0; i < tt_words_count(words); i++) {
        tt_word word;
        char text[64] = "", tail[64] = "";
        tt_words_get(words, i, 1, &word);
        tt_words_spell(words, i, 0, word.length, text);
        tt_words_spell(words, i, 2, word.length, tail);
        CHECK(strcmp(previous, text) < 0 && strcmp(text + 2, tail) == 0);
        CHECK(!memcmp(tt_sequences_letters(result.targets, 0) + word.start, text, word.length));
        memcpy(previous, text, sizeof text);
        total += word.count;
    }
    cr_assert(total == tt_occurrences_count(result.found) && total > 100000);
    tt_words_free(words);
    scanned_free(result);
}

/* Reading each of these occurrences would take 90 billion steps. */
Test(result, long_words_are_counted_without_being_read)
{
    enum { N = 300000 };
    scanned result = scan_sets(random_dna("T", N, 0), random_dna("T", 2 * N, 0));
    tt_words *words;
    tt_word word;
    char first;
    cr_assert_eq(tt_words_new(result.found, true, NULL, &words, NULL), TT_OK);
    tt_words_get(words, 0, 1, &word);
    tt_words_spell(words, 0, 0, 1, &first);
    cr_assert(tt_words_count(words) == 1 && word.count == N && word.length == N + 1);
    cr_assert_eq(first, 'A');
    cr_assert_eq(tt_words_trie_size(words, 0, 1), N + 2);
    tt_words_free(words);
    scanned_free(result);
}

Test(result, cancelled_filter_changes_nothing)
{
    scanned result = scan_sets(random_dna("ACGT", 1000, 1), random_dna("ACGT", 200000, 2));
    uint64_t count = tt_occurrences_count(result.found);
    tt_control control = {.progress = cancel_at_once};
    tt_word_filter filter = {.min_count = 1000};
    cr_assert_eq(tt_occurrences_filter(result.found, &filter, &control, NULL), TT_CANCELLED);
    cr_assert_eq(tt_occurrences_rank(result.found, 0, UINT64_MAX), count);
    scanned_free(result);
}

static tt_status unite_filter_and_build(void *context)
{
    const scanned *inputs = context;
    const tt_reference *members[] = {inputs->reference, inputs->reference};
    tt_occurrences *found = NULL;
    tt_words *words = NULL;
    tt_trie *trie = NULL;
    tt_status status = tt_scan_union(members, 2, inputs->targets, NULL, &found, NULL);
    if (status == TT_OK)
        status = tt_occurrences_filter(found, &(tt_word_filter){.min_samples = 2}, NULL, NULL);
    if (status == TT_OK)
        status = tt_occurrences_keep_text(found, TT_UNIT_REGION, "a", TT_STRANDS_FORWARD, NULL);
    if (status == TT_OK)
        status = tt_words_new(found, true, NULL, &words, NULL);
    if (status == TT_OK)
        status = tt_words_trie(words, 0, tt_words_count(words), NULL, &trie, NULL);
    tt_trie_free(trie);
    tt_words_free(words);
    tt_occurrences_free(found);
    return status;
}

Test(result, survives_allocation_failures)
{
    tt_sequences *targets = random_dna("ACGT", 300, 3), *run = random_dna("A", 90, 0);
    for (int i = 0; i < 2; i++)
        cr_assert_eq(tt_sequences_add(targets, i ? "one" : "two", NULL,
                                      tt_sequences_letters(run, 0), 90, NULL),
                     TT_OK);
    scanned inputs = scan_sets(random_dna("A", 50, 0), targets);
    assert_survives_allocation_failures(unite_filter_and_build, &inputs);
    scanned_free(inputs);
    tt_sequences_free(run);
}
