/* Analyses: what they answer, and how they come and go. */
#include <stdio.h>

#include "tests/http/harness/client.h"
#include "tests/support/planting.h"

DAEMON_SUITE(analyses);

#define FORM "Content-Type: multipart/form-data; boundary=b"
#define LATER "Prefer: respond-async"
#define WRITABLE "--admin-key-file", file_of("admins", "admin")

enum { GENOME = 6000, READ = 100 };

static char *genome(void)
{
    return texts_keep(random_text(&(rng){1}, "ACGT", GENOME));
}

static char *annotated_genome(void)
{
    return text_of("LOCUS  g %d bp DNA linear\nFEATURES\n     CDS  101..1000\nORIGIN\n%s\n//\n",
                   GENOME, genome());
}

/* With small changes, a loss, and a stretch that every such sample has gained. */
static char *changed_genome(uint64_t seed)
{
    char *changed = with_small_changes(&(rng){seed}, genome(), 700);
    changed = spliced(changed, 4000, 4300, "");
    return texts_keep(
        spliced(changed, 2000, 2000, texts_keep(random_text(&(rng){2}, "ACGT", 200))));
}

static char *reads_of(const char *letters, size_t count, uint64_t seed)
{
    rng random = {seed};
    char *text, *quality = text_repeated("I", READ);
    size_t size, length = strlen(letters);
    FILE *out = open_memstream(&text, &size);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "@r%zu\n%.*s\n+\n%s\n", i, READ,
                letters + random_below(&random, length - READ + 1), quality);
    fclose(out);
    return texts_keep(text);
}

static char *part(const char *field, const char *file, const char *text)
{
    return text_of(
        "--b\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s\"\r\n\r\n%s\r\n", field,
        file, text);
}

/* An assembly with a warning, and a pair of files of reads. */
static char *form_of_samples(size_t reads, const char *more)
{
    return text_of("%s%s%s%s--b--\r\n", more,
                   part("targets", "a.fa", text_of(">x\nA-%s\n", changed_genome(3))),
                   part("targets", "b_R1.fq", reads_of(changed_genome(4), reads, 5)),
                   part("targets", "b_R2.fq", reads_of(changed_genome(4), reads, 6)));
}

static char *path_of(http_reply made)
{
    cr_assert(made.status == 201 || made.status == 202, "%s", made.body);
    return text_of("/v1/analyses/%s", member_of(made, "id"));
}

static bool has_status(const char *analysis, const char *status)
{
    return strcmp(member_of(GET(analysis), "status"), status) == 0;
}

/* Returns the status of both. */
static long expect_same(const char *analysis, const char *base, const char *question,
                        const char *form)
{
    const char *mark = strchr(question, '?') ? "&" : "?";
    http_reply direct =
        POST(text_of("%s/%s%spairs=true", base, question, mark), form, .headers = {FORM});
    http_reply kept = GET(text_of("%s/%s", analysis, question));
    cr_expect(kept.status == direct.status && strcmp(kept.body, direct.body) == 0,
              "%s:\n%.600s\n%.600s", question, kept.body, direct.body);
    const char *headers[] = {"Content-Type", "Telltale-Warnings", "Telltale-Truncated"};
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++)
        cr_expect_str_eq(header_of(kept, headers[i]), header_of(direct, headers[i]), "%s of %s",
                         headers[i], question);
    return direct.status;
}

/* The next string of a JSON list, or NULL. */
static char *next_listed(char **list)
{
    return strsep(list, "\"") && *list ? strsep(list, "\"") : NULL;
}

/* The formats of a view are those that the refusal of another one names. */
static void expect_same_in_each_format(const char *analysis, const char *base, const char *view,
                                       const char *form)
{
    char *detail = member_of(GET(text_of("%s/%s?format=none", analysis, view)), "detail");
    char *formats = strrchr(detail, ':') + 1, *rest;
    for (char *format; (format = strtok_r(formats, ", .", &rest)); formats = NULL)
        cr_expect_eq(expect_same(analysis, base, text_of("%s?format=%s", view, format), form), 200,
                     "%s as %s", view, format);
}

Test(analyses, every_view_has_the_bytes_of_the_direct_request)
{
    const char *questions[] = {"occurrences?min_count=3&canonical=true&offset=2&limit=5",
                               "occurrences?record=1&start=1900&end=2300&letters=true",
                               "regions?sort=-length&limit=3",
                               "regions?contains=ACG",
                               "words?min_samples=all&sort=-count&limit=7",
                               "words?min_sample_count=5&max_length=9",
                               "words?sort=-count&limit=10",
                               "words?sort=-count&offset=10&limit=10",
                               "words?sort=length&offset=10&limit=10",
                               "words?canonical=true&sort=-count&limit=10",
                               "words?contains=AC&sort=-count&limit=10",
                               "words?record=1&end=2100",
                               "words?min_length=900",
                               "summary?by=sample",
                               "summary?limit=2",
                               "summary?min_count=2&offset=2&limit=2",
                               "trie?limit=4",
                               "table?record=2",
                               "alignments?offset=1&limit=2",
                               "variants?chrom=g&start=1000&end=4100",
                               "variants?min_depth=1000",
                               "variants?sample_kind=assembly&limit=9",
                               "variants?min_fraction=0.3&format=vcf",
                               "missing?min_span=400",
                               "distances?core=true"};
    SERVE("--reference", text_of("g=%s", file_of("g.gb", annotated_genome())));
    for (int compares = 0; compares < 2; compares++) {
        const char *base = compares ? "/v1/compare" : "/v1/references/g";
        char *form =
            form_of_samples(600, compares ? part("reference", "g.gb", annotated_genome()) : "");
        http_reply made = POST(text_of("%s/analyses", base), form, .headers = {FORM});
        char *analysis = path_of(made), *views = member_of(made, "views");
        cr_expect_str_eq(member_of(made, "whole"), "true");
        EXPECT_WITHIN(member_of(made, "samples"), "\"name\":\"b\"");
        EXPECT_WITHIN(views, "\"variants\"");
        for (char *view; (view = next_listed(&views));)
            expect_same_in_each_format(analysis, base, view, form);
        for (size_t i = 0; i < sizeof questions / sizeof *questions; i++)
            cr_expect_eq(expect_same(analysis, base, questions[i], form), 200, "%s", questions[i]);
        /* By now the memo is full, and answers some of them. */
        for (size_t i = sizeof questions / sizeof *questions; i-- > 0;)
            expect_same(analysis, base, questions[i], form);
        cr_expect_eq(expect_same(analysis, base, "words?record=9999", form), 422);
        cr_expect_eq(expect_same(analysis, base, "variants?chrom=h", form), 422);
        EXPECT_WITHIN(GET(text_of("%s/genes", analysis)).body, "\"start\":100,\"end\":1000");
        cr_expect_str_eq(member_of(GET(text_of("%s/letters?chrom=g", analysis)), "letters"),
                         genome());
    }
}

Test(analyses, a_union_or_a_text_has_the_views_that_suit_it)
{
    SERVE("--reference", text_of("g=%s", file_of("g.gb", annotated_genome())), "--reference",
          text_of("h=%s", file_of("h.fa", random_fasta(9, 500))));
    char *form = form_of_samples(20, "");
    http_reply made = POST("/v1/references/g,h/analyses", form, .headers = {FORM});
    cr_expect_null(strstr(member_of(made, "views"), "variants"));
    cr_expect_eq(expect_same(path_of(made), "/v1/references/g,h", "words", form), 200);
    cr_expect_eq(expect_same(path_of(made), "/v1/references/g,h", "variants", form), 422);
    EXPECT_PROBLEM(GET(text_of("%s/records", path_of(made))), 400, "invalid_name", "union");

    const char *text = "{\"reference\":\"abbab\",\"targets\":\"abaab\"}";
    char *analysis = path_of(POST("/v1/compare/analyses", text));
    const char *views[] = {"occurrences", "trie", "trie?format=dot", "table", "summary"};
    for (size_t i = 0; i < sizeof views / sizeof *views; i++)
        cr_expect_str_eq(GET(text_of("%s/%s", analysis, views[i])).body,
                         POST(text_of("/v1/compare/%s", views[i]), text).body);
}

Test(analyses, an_input_too_large_to_keep_has_its_totals_and_says_which)
{
    SERVE("--reference", text_of("g=%s", file_of("g.gb", annotated_genome())), "--max-memory",
          "100M", "--analysis-share", "1");
    for (int compares = 0; compares < 2; compares++) {
        const char *base = compares ? "/v1/compare" : "/v1/references/g";
        char *form =
            form_of_samples(9000, compares ? part("reference", "g.gb", annotated_genome()) : "");
        http_reply made = POST(text_of("%s/analyses", base), form, .headers = {FORM});
        char *analysis = path_of(made), *views = member_of(made, "views");
        cr_expect_str_eq(member_of(made, "whole"), "false");
        EXPECT_WITHIN(member_of(made, "samples"), "\"records\":18000");
        EXPECT_WITHIN(views, compares ? "\"variants?format=vcf\"" : "\"variants\",\"missing\"");
        EXPECT_WITHIN(views, "\"words?format=json\"");
        for (char *view; (view = next_listed(&views));)
            cr_expect_eq(expect_same(analysis, base, view, form), 200, "%s", view);
        if (!compares)
            cr_expect_eq(expect_same(analysis, base, "variants?format=vcf&limit=5", form), 200);
        const char *others[] = {"occurrences", "variants?min_depth=3", "words?min_count=2"};
        for (size_t i = 0; i < sizeof others / sizeof *others; i++)
            EXPECT_PROBLEM(GET(text_of("%s/%s", analysis, others[i])), 422, "view_not_kept",
                           "summary?by=sample");
        cr_expect_leq(metric("memory_analyses_bytes"), 1 << 20);
    }
}

Test(analyses, how_the_input_is_read_is_settled_once)
{
    SERVE();
    char *form = form_of_samples(3, "");
    char *paired = path_of(POST("/v1/references/lambda/analyses", form, .headers = {FORM}));
    EXPECT_STATUS(GET(text_of("%s/words?pairs=true", paired)), 200);
    EXPECT_PROBLEM(GET(text_of("%s/words?pairs=false", paired)), 400, "invalid_option", "settled");
    char *apart =
        path_of(POST("/v1/references/lambda/analyses?pairs=false", form, .headers = {FORM}));
    cr_expect_str_eq(
        GET(text_of("%s/distances", apart)).body,
        POST("/v1/references/lambda/distances?pairs=false", form, .headers = {FORM}).body);
    EXPECT_PROBLEM(POST("/v1/references/lambda/analyses?min_count=2", "ACGT"), 400,
                   "unknown_option", "when you fetch a view");
    EXPECT_PROBLEM(GET(text_of("%s/wrods", apart)), 404, "unknown_view", "words");
}

static char *form_of_genomes(size_t count, const char *more)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    for (size_t i = 0; i < count; i++)
        fprintf(out, ">g%zu\n%s\n", i, i < 4 ? changed_genome(i / 2) : genome());
    fclose(out);
    return text_of("%s%s--b--\r\n", more, part("targets", "all.fa", texts_keep(text)));
}

Test(analyses, each_view_has_its_own_default_for_records_unless_the_upload_states_one)
{
    SERVE("--reference", text_of("g=%s", file_of("g.gb", annotated_genome())));
    const char *questions[] = {"distances",
                               "distances?records=together",
                               "variants?sample_kind=reads",
                               "variants?min_depth=2",
                               "alignments",
                               "alignments?records=together",
                               "words?min_samples=2",
                               "words?min_samples=2&records=auto",
                               "summary?by=sample",
                               "occurrences?format=tsv"};
    const char *bases[] = {"/v1/references/g", "/v1/compare"};
    for (size_t own = 0; own < 2; own++) {
        char *form = form_of_genomes(4, own ? part("reference", "g.gb", annotated_genome()) : "");
        http_reply made = POST(text_of("%s/analyses", bases[own]), form, .headers = {FORM});
        EXPECT_WITHIN(member_of(made, "samples"), "\"g3\"");
        for (size_t i = 0; i < sizeof questions / sizeof *questions; i++)
            cr_expect_eq(expect_same(path_of(made), bases[own], questions[i], form), 200);
        EXPECT_PROBLEM(GET(text_of("%s/words?records=apart", path_of(made))), 400, "invalid_option",
                       "settled");
        char *apart = path_of(
            POST(text_of("%s/analyses?records=apart", bases[own]), form, .headers = {FORM}));
        cr_expect_eq(expect_same(apart, bases[own], "summary?by=sample&records=apart", form), 200);
        EXPECT_WITHIN(GET(text_of("%s/summary?by=sample", apart)).body, "\"g3\"");
    }
}

Test(analyses, genomes_too_many_to_keep_are_still_a_sample_each)
{
    SERVE("--reference", text_of("g=%s", file_of("g.gb", annotated_genome())), "--max-memory",
          "24M", "--analysis-share", "20");
    char *form = form_of_genomes(900, "");
    http_reply made = POST("/v1/references/g/analyses", form, .headers = {FORM});
    cr_expect_str_eq(member_of(made, "whole"), "false");
    EXPECT_WITHIN(member_of(made, "samples"), "\"g899\"");
    cr_expect_eq(expect_same(path_of(made), "/v1/references/g", "missing", form), 200);
    cr_expect_eq(expect_same(path_of(made), "/v1/references/g", "summary?by=sample", form), 200);
    EXPECT_PROBLEM(GET(text_of("%s/missing?records=together", path_of(made))), 422, "view_not_kept",
                   "");
}

Test(analyses, a_comparison_keeps_how_its_reference_was_built)
{
    SERVE();
    char *form = form_of_samples(3, part("reference", "g.gb", annotated_genome()));
    const char *options[][2] = {{"max_word=9", "max_word=8"},
                                {"strands=forward", "strands=both"},
                                {"topology=circular", "topology=linear"},
                                {"alphabet=dna", "alphabet=text"},
                                {"engine=compact", "engine=dawg"}};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        const char *given = options[i][0];
        char *analysis =
            path_of(POST(text_of("/v1/compare/analyses?%s", given), form, .headers = {FORM}));
        char *question = text_of("trie?%s", given);
        cr_expect_eq(expect_same(analysis, "/v1/compare", question, form), 200);
        cr_expect_str_eq(GET(text_of("%s/trie", analysis)).body,
                         GET(text_of("%s/%s", analysis, question)).body);
        EXPECT_PROBLEM(GET(text_of("%s/trie?%s", analysis, options[i][1])), 400, "invalid_option",
                       "settled");
    }
}

Test(analyses, one_in_the_background_is_polled_cancelled_or_fails)
{
    SERVE("--max-compare", "9M");
    http_reply made = POST("/v1/references/paper/analyses", "abaab", .headers = {LATER});
    EXPECT_STATUS(made, 202);
    char *analysis = path_of(made);
    cr_expect_str_eq(header_of(made, "Location"), text_of("../../..%s", analysis));
    AWAIT(has_status(analysis, "ready"));
    cr_expect_str_eq(member_of(GET(text_of("%s/words", analysis)), "count"), "2");
    EXPECT_STATUS(DELETE(analysis), 204);

    analysis =
        path_of(POST("/v1/compare/analyses", random_comparison(8 << 20), .headers = {LATER}));
    EXPECT_PROBLEM(GET(text_of("%s/words", analysis)), 409, "analysis_running", "ready");
    EXPECT_STATUS(DELETE(analysis), 204);
    EXPECT_PROBLEM(GET(analysis), 404, "unknown_analysis", "Send the files again");
    AWAIT(metric("workers_busy") == 0 && metric("memory_requests_bytes") == 0 &&
          metric("memory_analyses_bytes") == 0);

    const char *unusable = "{\"reference\":\"abbab\",\"targets\":\"abaab\"}";
    analysis = path_of(POST("/v1/compare/analyses?engine=compact", unusable, .headers = {LATER}));
    AWAIT(has_status(analysis, "failed"));
    EXPECT_WITHIN(member_of(GET(analysis), "error"), "engine_needs_dna");
    EXPECT_PROBLEM(GET(text_of("%s/words", analysis)), 422, "engine_needs_dna", "");
    EXPECT_PROBLEM(POST("/v1/compare/analyses?engine=compact", unusable), 422, "engine_needs_dna",
                   "");
    cr_expect_eq(metric("analyses"), 1);
}

Test(analyses, one_keeps_a_reference_that_is_replaced_until_it_goes)
{
    SERVE(WRITABLE);
    double without = metric("memory_references_bytes");
    EXPECT_STATUS(PUT("/v1/references/g", annotated_genome(), .key = "admin"), 201);
    char *before = POST("/v1/references/g/variants", changed_genome(3)).body;
    char *analysis = path_of(POST("/v1/references/g/analyses", changed_genome(3)));
    EXPECT_STATUS(PUT("/v1/references/g", random_fasta(7, 900), .key = "admin"), 200);
    EXPECT_STATUS(DELETE("/v1/references/g", .key = "admin"), 204);
    cr_expect_str_eq(GET(text_of("%s/variants", analysis)).body, before);
    cr_expect_gt(metric("memory_references_bytes"), without);
    EXPECT_STATUS(DELETE(analysis), 204);
    AWAIT(metric("memory_references_bytes") == without);
}

Test(analyses, use_puts_off_expiry)
{
    SERVE("--analysis-expiry", "1");
    char *used = path_of(POST("/v1/references/paper/analyses", "abaab"));
    char *unused = path_of(POST("/v1/references/paper/analyses", "abaab"));
    AWAIT(GET(used).status != 200 || metric("analyses") == 1);
    EXPECT_STATUS(GET(used), 200);
    EXPECT_PROBLEM(GET(text_of("%s/words", unused)), 404, "unknown_analysis", "expired");
    AWAIT(metric("analyses") == 0 && metric("memory_analyses_bytes") == 0);
}

Test(analyses, the_least_recently_used_goes_first_and_none_starves_a_request)
{
    SERVE("--reference", text_of("r=%s", file_of("r.txt", "abbab")), "--max-memory", "20M");
    char *body = text_repeated("abbab", 120000), *made[5];
    for (size_t i = 0; i < 5; i++) {
        made[i] = path_of(POST("/v1/references/r/analyses", body));
        EXPECT_STATUS(GET(made[0]), 200);
        cr_expect_leq(metric("memory_analyses_bytes"), 10 << 20);
    }
    EXPECT_STATUS(GET(made[1]), 404);
    cr_expect_str_eq(member_of(GET(made[4]), "whole"), "true");
    double held = metric("memory_analyses_bytes");
    EXPECT_STATUS(POST("/v1/references/r/occurrences?limit=1", text_repeated(body, 5)), 200);
    cr_expect_lt(metric("memory_analyses_bytes"), held);
    EXPECT_STATUS(GET(made[4]), 200);
}

Test(analyses, what_a_view_computed_is_kept_once_and_is_the_first_to_go)
{
    SERVE("--max-memory", "100M", "--analysis-share", "4");
    char *path = "/v1/references/lambda/analyses",
         *first = path_of(POST(path, random_fasta(1, 60000)));
    double bare = metric("memory_analyses_bytes");
    EXPECT_STATUS(GET(text_of("%s/words?limit=1", first)), 200);
    double with_words = metric("memory_analyses_bytes");
    cr_expect_gt(with_words, 2 * bare);
    EXPECT_STATUS(GET(text_of("%s/words?sort=-count&offset=1&limit=1", first)), 200);
    cr_expect_eq(metric("memory_analyses_bytes"), with_words);
    for (int i = 0; i < 8; i++)
        EXPECT_STATUS(GET(text_of("%s/words?limit=1", path_of(POST(path, random_fasta(1, 60000))))),
                      200);
    AWAIT(metric("memory_analyses_bytes") <= 4 << 20);
    cr_expect_gt(9 * with_words, 4 << 20);
    cr_expect_eq(metric("analyses"), 9);
}

Test(analyses, an_id_is_no_key_and_leaves_no_trace)
{
    SERVE("--api-key-file", file_of("readers", "reader"), "--data-dir", "data", WRITABLE);
    char *listing = run_program(WORDS("find", "."), NULL).output;
    http_reply made = POST("/v1/references/lambda/analyses", changed_genome(3), .key = "reader");
    char *analysis = path_of(made), *id = member_of(made, "id");
    EXPECT_STATUS(GET(analysis), 401);
    EXPECT_STATUS(DELETE(analysis), 401);
    EXPECT_STATUS(GET(text_of("%s/words", analysis), .key = id), 401);
    EXPECT_STATUS(GET(text_of("%s/words", analysis), .key = "reader"), 200);
    EXPECT_STATUS(GET(text_of("%s0", analysis), .key = "reader"), 404);
    EXPECT_STATUS(GET(text_of("/v1/references/lambda/analyses/%s", id), .key = "reader"), 404);
    EXPECT_STATUS(GET("/v1/analyses", .key = "reader"), 404);
    cr_expect_str_eq(run_program(WORDS("find", "."), NULL).output, listing);
    cr_expect_null(strstr(GET("/metrics", .key = "reader").body, id));
    EXPECT_STATUS(DELETE(analysis, .key = "reader"), 204);
    char *log = daemon_await_log(" 204");
    EXPECT_WITHIN(log, text_of("/v1/analyses/%.6s.../words", id));
    cr_expect_null(strstr(log, id + 6));
}

Test(analyses, they_can_be_switched_off)
{
    SERVE("--analysis-share", "0");
    EXPECT_PROBLEM(POST("/v1/references/paper/analyses", "abaab"), 404, "analyses_off", "directly");
    EXPECT_STATUS(POST("/v1/references/paper/words", "abaab"), 200);
}

Test(analyses, a_share_over_the_whole_is_a_mistake_of_usage)
{
    outcome refused = TELLTALE("serve", "--analysis-share", "101");
    cr_expect_eq(refused.code, 2);
    EXPECT_WITHIN(refused.messages, "0 to 100");
}

Test(analyses, a_reference_under_max_word_is_described_as_one)
{
    SERVE();
    char *form = form_of_samples(1, part("reference", "g.gb", annotated_genome()));
    EXPECT_WITHIN(POST("/v1/compare/analyses?max_word=9", form, .headers = {FORM}).body,
                  "\"max_word\":9");
}
