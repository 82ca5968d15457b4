/* Random requests on random inputs, held to the model byte for byte. */
#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdio.h>

#include "api/base/text.h"
#include "api/driver/run.h"
#include "core/base/cpu.h"
#include "tests/api/view_asking.h"
#include "tests/api/view_model.h"
#include "tests/support/references.h"

enum { MOST_MEMBERS = 3, REQUEST_SIZE = 512 };

typedef struct trial {
    uint64_t seed;
    rng random;
    tt_strands strands;
    size_t members;
    tt_sequences *sets[MOST_MEMBERS], *targets;
    named_reference references[MOST_MEMBERS];
    occurrence_list found;
} trial;

static bool one_in(trial *self, uint64_t times)
{
    return random_below(&self->random, times) == 0;
}

static void add_target(trial *self, const char *text, size_t samples)
{
    char sample[16], id[96];
    sprintf(sample, "s%d", (int)random_below(&self->random, samples));
    sprintf(id, "%0*zu", (int)(one_in(self, 3) ? random_below(&self->random, 80) : 0),
            tt_sequences_count(self->targets));
    if (tt_sequences_add(self->targets, sample, id, text, strlen(text), NULL) != TT_OK)
        cr_assert_fail("seed %" PRIu64 ": a target was refused", self->seed);
}

/* Some records come twice, on either strand, so that words recur; and samples interleave. */
static void draw_targets(trial *self, tt_alphabet alphabet)
{
    tt_sequences *drawn =
        random_sequences(&self->random, alphabet, self->sets[0], 3, one_in(self, 4) ? 400 : 90);
    size_t samples = 1 + random_below(&self->random, 3);
    self->targets = copy_records(drawn, 0, 0);
    for (size_t i = 0, count = tt_sequences_count(drawn); i < 2 * count; i++) {
        size_t record = i < count ? i : i - count;
        uint64_t length = tt_sequences_get(drawn, record).length;
        char *text = spelled(drawn, record, 0, length);
        char *again =
            alphabet == TT_ALPHABET_DNA && i % 2 ? reverse_complement(text) : strdup(text);
        if (i < count || one_in(self, 2))
            add_target(self, again, samples);
        free(again);
        free(text);
    }
    tt_sequences_free(drawn);
}

static trial trial_new(uint64_t seed, tt_alphabet alphabet)
{
    trial self = {.seed = seed, .random = {seed}};
    cpu_cap((cpu_level)(seed % CPU_LEVEL_COUNT));
    self.strands =
        alphabet == TT_ALPHABET_DNA && !one_in(&self, 4) ? TT_STRANDS_BOTH : TT_STRANDS_FORWARD;
    self.members = one_in(&self, 2) ? 1 : 1 + random_below(&self.random, MOST_MEMBERS);
    for (size_t i = 0; i < self.members; i++) {
        self.sets[i] = random_sequences(&self.random, alphabet, self.sets[0], 3, 400);
        self.references[i] =
            (named_reference){"r", reference_of(self.sets[i], TT_ENGINE_AUTO, self.strands)};
    }
    draw_targets(&self, alphabet);
    self.found = occurrences_by_definition((const tt_sequences *const *)self.sets, self.members,
                                           self.strands, self.targets);
    return self;
}

static void trial_free(trial *self)
{
    for (size_t i = 0; i < self->members; i++) {
        tt_reference_free((tt_reference *)self->references[i].reference);
        tt_sequences_free(self->sets[i]);
    }
    tt_sequences_free(self->targets);
    free(self->found.items);
}

#define ADD(...) text_append(request, REQUEST_SIZE, __VA_ARGS__)
#define BELOW(bound) ((int)random_below(&self->random, bound))

static void draw_filters(trial *self, char *request)
{
    static const char *const thresholds[] = {"1", "2", "3", "all"};
    if (one_in(self, 6))
        ADD("&min_length=%d", BELOW(7));
    if (one_in(self, 6))
        ADD("&max_length=%d", 6 + BELOW(40));
    if (one_in(self, 6))
        ADD("&min_count=%d", BELOW(4));
    if (one_in(self, 8))
        ADD("&min_records=%s", thresholds[BELOW(4)]);
    if (one_in(self, 8))
        ADD("&min_samples=%s", thresholds[BELOW(4)]);
    if (self->strands == TT_STRANDS_BOTH && one_in(self, 2))
        ADD("&canonical=true");
    if (self->found.count > 0 && one_in(self, 5)) {
        located word = self->found.items[BELOW(self->found.count)];
        uint64_t length = 1 + BELOW(word.end - word.start < 9 ? word.end - word.start : 9);
        char *text = spelled(self->targets, word.record, word.end - length, word.end);
        ADD("&contains=%s", text);
        free(text);
    }
}

static void draw_request(trial *self, char *request)
{
    enum { MODELLED_VIEWS = 6 };
    static const char *const keys[] = {"word", "position", "length", "count"};
    const view_spec *view = target_views[BELOW(MODELLED_VIEWS)];
    size_t formats = 0;
    while (view->formats[formats] && view->formats[formats]->kind < FORMAT_DOT)
        formats++;
    const format_spec *media = view->formats[BELOW(formats)];
    answer_format format = media->kind;
    sprintf(request, "%s?format=%s", view->name, media->name);
    draw_filters(self, request);
    bool lists = option_find(view, false, "sort");
    if (option_find(view, false, "spell") && format != FORMAT_FASTA && one_in(self, 3))
        ADD("&spell=false");
    if (lists && one_in(self, 2))
        ADD("&sort=%s%s", one_in(self, 2) ? "-" : "", keys[BELOW(4)]);
    if (one_in(self, 4))
        ADD("&offset=%d", BELOW(one_in(self, 2) ? 4 : 100));
    if (one_in(self, 4))
        ADD("&limit=%d", BELOW(one_in(self, 2) ? 4 : 100));
    if (tt_sequences_count(self->targets) == 0 || !one_in(self, 3))
        return;
    int start = BELOW(70);
    ADD("&record=%d", 1 + BELOW(tt_sequences_count(self->targets)));
    if (!one_in(self, 4))
        ADD("&start=%d&end=%d", start, start + 1 + BELOW(one_in(self, 2) ? 5 : 400));
    if (format == FORMAT_JSON && option_find(view, false, "letters") && one_in(self, 2) &&
        !strstr(request, "sort="))
        ADD("&letters=true");
}

/* The answer's own opening, followed by what the model says. */
static char *expected_json(const char *answer_text, json_t *body)
{
    json_t *answered = json_loads(answer_text, 0, NULL), *whole = json_object();
    for (const char *const *key =
             (const char *[]){"references", "alphabet", "strands", "warnings", 0};
         *key; key++)
        json_object_set(whole, *key, json_object_get(answered, *key));
    json_object_update(whole, body);
    char *dumped = json_dumps(whole, JSON_COMPACT), *text;
    if (asprintf(&text, "%s\n", dumped) < 0)
        cr_assert_fail("no memory");
    free(dumped);
    json_decref(whole);
    json_decref(answered);
    return text;
}

typedef struct batch_of {
    const tt_sequences *whole;
    size_t first;
} batch_of;

static const char *describe_sample(void *context, size_t sample, bool *is_reads)
{
    *is_reads = false;
    return tt_sequences_sample_name(((batch_of *)context)->whole, sample);
}

static size_t sample_of(void *context, size_t record)
{
    const batch_of *batch = context;
    return tt_sequences_get(batch->whole, batch->first + record).sample;
}

/* With the samples numbered alike in every batch, as a reader has them. */
static tt_sequences *cut_batch(const tt_sequences *whole, size_t first, size_t end)
{
    tt_sequences *batch = copy_records(whole, first, end);
    tt_regrouping as_whole = {tt_sequences_sample_count(whole), describe_sample, sample_of,
                              &(batch_of){whole, first}};
    if (tt_sequences_regroup(batch, &as_whole, NULL) != TT_OK)
        cr_assert_fail("the batch was not regrouped");
    return batch;
}

/* Cuts the targets into batches anywhere, as the command line does. */
static void check_batches(trial *self, const parsed_query *query, const view_reply *whole)
{
    view_run run = {.evaluation.query = query,
                    .references = self->references,
                    .reference_count = self->members,
                    .several_samples = tt_sequences_sample_count(self->targets) > 1};
    size_t count = tt_sequences_count(self->targets), first = 0, size = 0;
    view_reply part;
    do {
        size_t end = first + random_below(&self->random, count - first + 1);
        answer *result;
        run.more_follow = end < count;
        if (!run_scan(&run, cut_batch(self->targets, first, end), &part.refusal) ||
            !run_take(&run, &part.refusal) || !run_answer(&run, &result, &part.refusal))
            cr_assert_fail("seed %" PRIu64 ": %s", self->seed, part.refusal.detail);
        part = read_answer(result, NULL);
        if (strncmp(whole->text + size, part.text, part.size) != 0)
            cr_assert_fail("seed %" PRIu64 ": the batch at byte %zu differs", self->seed, size);
        size += part.size;
        first = end;
        free(part.text);
    } while (first < count);
    run_close(&run);
    if (size != whole->size || part.truncated != whole->truncated ||
        strcmp(part.warnings, whole->warnings) != 0)
        cr_assert_fail("seed %" PRIu64 ": the last batch does not sum up the whole", self->seed);
}

static void check_request(trial *self, const char *request)
{
    parsed_query query = valid_request(request, false);
    view_reply reply = ask_named(request, ROOMY, self->references, self->members,
                                 copy_of(self->targets), &self->random);
    if (!reply.text)
        cr_assert_fail("seed %" PRIu64 ", %s: %s", self->seed, request, reply.refusal.detail);
    json_t *body = model_json(&query, self->targets, self->found);
    char *expected = query.format == FORMAT_JSON
                         ? expected_json(reply.text, body)
                         : model_lines(&query, body, tt_sequences_sample_count(self->targets) > 1);
    size_t same = 0;
    while (expected[same] && expected[same] == reply.text[same])
        same++;
    if (expected[same] || same != reply.size ||
        reply.truncated != (json_object_get(body, "truncated") != NULL))
        cr_assert_fail("seed %" PRIu64 ", %s: at byte %zu, \"%.60s\" in place of \"%.60s\"",
                       self->seed, request, same, reply.text + same, expected + same);
    if (query.view->flow && query.view->flow(&query) == FLOW_WRITES_ROWS &&
        !query_needs_all_targets(&query))
        check_batches(self, &query, &reply);
    json_decref(body);
    free(expected);
    free(reply.text);
}

static void check_alphabet(tt_alphabet alphabet, uint64_t seeds)
{
    for (uint64_t seed = 0; seed < seeds; seed++) {
        trial self = trial_new(seed, alphabet);
        for (int i = 0; i < 12; i++) {
            char request[REQUEST_SIZE];
            draw_request(&self, request);
            check_request(&self, request);
        }
        trial_free(&self);
    }
}

Test(views, dna_agrees_with_the_definition_under_every_option)
{
    check_alphabet(TT_ALPHABET_DNA, 500);
}

Test(views, protein_agrees_with_the_definition_under_every_option)
{
    check_alphabet(TT_ALPHABET_PROTEIN, 150);
}

Test(views, text_agrees_with_the_definition_under_every_option)
{
    check_alphabet(TT_ALPHABET_TEXT, 150);
}

/* Any option at all, even a limit that is never reached, takes the trie from the occurrences. */
Test(views, specific_trie_agrees_with_the_trie_of_the_occurrences)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        trial self = trial_new(seed, (tt_alphabet)(TT_ALPHABET_DNA + seed % 3));
        view_reply replies[2];
        for (int i = 0; i < 2; i++) {
            char request[REQUEST_SIZE];
            sprintf(request, "trie?engine=dawg&strands=%s&format=%s%s",
                    tt_strands_name(self.strands), seed % 4 ? "json" : "dot",
                    i ? "&limit=1000000" : "");
            replies[i] = ask_compare(request, ROOMY, copy_of(self.sets[0]), copy_of(self.targets));
        }
        cr_assert_str_eq(replies[0].text, replies[1].text, "seed %" PRIu64, seed);
        free(replies[0].text);
        free(replies[1].text);
        trial_free(&self);
    }
}
