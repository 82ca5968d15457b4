#include <fnmatch.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "tests/http/harness/client.h"

DAEMON_SUITE(protocol);

#define SCAN "/v1/references/lambda/summary"

/* As the daemon tells it, followed by the rest of its log. */
static const char *library_version(void)
{
    const char *name = "libmicrohttpd ";
    return strstr(daemon_await_log(name), name) + strlen(name);
}

/* From 1.0 the library refuses most malformed heads before the daemon sees them. */
static bool library_is_strict(void)
{
    return library_version()[0] != '0';
}

Test(protocol, log_names_the_library_in_use)
{
    SERVE();
    const char *wanted = getenv("TEST_MICROHTTPD"), *found = library_version();
    char *version = text_of("%.*s", (int)strspn(found, "0123456789.") - 1, found);
    cr_expect_not_null(strchr(version, '.'), "%s", found);
    if (wanted)
        cr_expect_str_eq(version, wanted);
}

Test(protocol, wrong_path_or_method_says_what_is_right)
{
    SERVE();
    EXPECT_PROBLEM(GET("/v2/references"), 404, "unknown_route", "GET /v1/references,");
    EXPECT_PROBLEM(POST("/v1/references/paper/tree", "a"), 404, "unknown_view", "trie");
    EXPECT_PROBLEM(GET("/v1/references/k12"), 404, "unknown_reference", "paper, lambda");
    EXPECT_PROBLEM(GET("/v1/references?x=1"), 400, "unknown_option", "takes none");
    http_reply put = PUT(SCAN, "ACGT");
    EXPECT_PROBLEM(put, 405, "method_not_allowed", "--data-binary");
    cr_expect_str_eq(header_of(put, "Allow"), "POST, OPTIONS");
    EXPECT_PROBLEM(POST("/v1/references/paper", "a"), 405, "method_not_allowed", "add a view");
    EXPECT_PROBLEM(POST("/v1/references/paper/automaton", "a"), 405, "method_not_allowed", "GET");
    cr_expect_str_eq(header_of(HTTP("OPTIONS", "/v1/references/x"), "Allow"),
                     "GET, HEAD, PUT, DELETE, OPTIONS");
    EXPECT_STATUS(GET("/v1/references/"), 200);
    EXPECT_STATUS(GET("/healthz?probe=1"), 200);
}

Test(protocol, url_is_never_misread)
{
    SERVE();
    EXPECT_PROBLEM(GET("/v1/references/paper%00x"), 400, "malformed_url", "%25");
    EXPECT_PROBLEM(POST(SCAN "?limit=1%", "ACGT"), 400, "malformed_url", "%25");
    EXPECT_PROBLEM(GET("/v1/references/%FF%0D%0A"), 404, "unknown_reference", "\"?\r\n\"");
    EXPECT_PROBLEM(GET(text_of("/%020000d", 0)), 414, "url_too_long", "body");
    EXPECT_PROBLEM(GET("/web/../../openapi.yaml"), 404, "unknown_route", "");
    EXPECT_STATUS(raw_request("GET http://test/healthz HTTP/1.0\r\n\r\n"), 200);
}

Test(protocol, head_gives_the_headers_of_get)
{
    SERVE();
    http_reply head = HTTP("HEAD", "/openapi.yaml");
    cr_expect_eq(head.size, 0);
    cr_expect_eq(strtoul(header_of(head, "Content-Length"), NULL, 10), GET("/openapi.yaml").size);
}

Test(protocol, built_in_files_are_those_of_the_tree)
{
    SERVE();
    cr_expect(
        strcmp(GET("/openapi.yaml").body, scratch_read(scratch_source("openapi.yaml"), NULL)) == 0);
    glob_t files = {0};
    glob(scratch_source("server/web/*.*"), 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *file = files.gl_pathv[i], *name = strrchr(file, '/');
        http_reply got = GET(strcmp(name, "/index.html") == 0 ? "/" : text_of("/web%s", name));
        cr_expect(strcmp(got.body, scratch_read(file, NULL)) == 0, "%s", file);
        cr_expect_str_neq(header_of(got, "Content-Type"), "application/octet-stream", "%s", file);
        EXPECT_WITHIN(header_of(got, "Content-Security-Policy"), "default-src 'none'");
    }
    globfree(&files);
}

/* A refusal as malformed, and no answer after it. The daemon's own holds `part`. A strict library
 * may get in first, in HTML, and some call an unknown transfer coding "not implemented". */
static bool is_only_a_refusal(http_reply reply, const char *part)
{
    bool by_library = library_is_strict() && strncmp(reply.body, "<html>", 6) == 0;
    return (by_library ? reply.status == 400 ||
                             (reply.status == 501 && strstr(reply.body, "Transfer-Encoding"))
                       : is_problem(reply, 400, "malformed_http", part)) &&
           strcmp(header_of(reply, "Connection"), "close") == 0 &&
           fnmatch("*HTTP/1.1 [1-5]*", reply.body, 0) == FNM_NOMATCH;
}

Test(protocol, doubtful_framing_is_refused)
{
    SERVE();
    const char *const framings[] = {"Transfer-Encoding: gzip",
                                    "Transfer-Encoding: chunked\r\nContent-Length: 4",
                                    "Content-Length: 4\r\nContent-Length: 5"};
    for (size_t i = 0; i < sizeof framings / sizeof *framings; i++) {
        http_reply reply = raw_request(
            text_of("POST " SCAN " HTTP/1.1\r\nHost: t\r\n%s\r\n\r\nACGT", framings[i]));
        cr_expect(is_only_a_refusal(reply, "Content-Length"), "%s%s", reply.head, reply.body);
    }
    EXPECT_PROBLEM(POST(SCAN, "ACGT", .headers = {"Content-Encoding: br"}), 415,
                   "unsupported_encoding", "gzip");
    EXPECT_STATUS(raw_request("nonsense\r\n\r\n"), 0);
    EXPECT_STATUS(GET("/healthz"), 200);
}

#define INNER "GET /v1/references HTTP/1.0\r\n\r\n"
#define CHUNKED "Host: t\r\nTransfer-Encoding: chunked\r\n\r\n"

/* Sends INNER after `lines`, in which @ stands for NUL. */
static http_reply send_before_inner(const char *version, const char *lines)
{
    char *text = text_of("POST " SCAN " HTTP/%s\r\n%s" INNER, version, lines);
    size_t size = strlen(text);
    char *nul = strchr(text, '@');
    if (nul)
        *nul = '\0';
    return raw_request_bytes(text, size);
}

static void expect_only_a_refusal(const char *version, const char *lines)
{
    http_reply reply = send_before_inner(version, lines);
    cr_expect(is_only_a_refusal(reply, ""), "%s: %s%s", lines, reply.head, reply.body);
}

static void expect_that_inner_never_ran(void)
{
    daemon_stop();
    cr_expect_null(strstr(daemon_log(), "GET /v1/references "), "%s", daemon_log());
}

Test(protocol, body_never_runs_as_a_request)
{
    SERVE();
    const char *const heads[] = {
        "Content-Length : 31\r\n\r\n",
        "Content-Length\t: 31\r\n\r\n",
        "Content-Length\v: 31\r\n\r\n",
        " Content-Length: 31\r\n\r\n",
        "Content-Length:\r\n 31\r\n\r\n",
        "Content-Length: 3\r\n\t1\r\n\r\n",
        "Content-: 0\r\n Length\r\n\r\n",
        "X-Note: a\r\n Content-Length: 31\r\n\r\n",
        "X-Note: a\rContent-Length: 31\r\n\r\n",
        "X-Note: a@Content-Length: 31\r\n\r\n",
        "Content-Length: 0@31\r\nX-Note: a\r\n\r\n",
        "Content-Length: 0\r\nContent-Length: 31\r\n\r\n",
        "Content-Length: 0\r\nContent-Length : 31\r\n\r\n",
        "Transfer-Encoding : chunked\r\n\r\n",
        "Transfer-Encoding:\r\n chunked\r\n\r\n",
        "Transfer-Encoding: chunked\r\nTransfer-Encoding: identity\r\n\r\n0\r\n\r\n",
        "X-Note: a\r\n: x\r\n",
        "X-Note: a\r\n:\r\n",
        "X-Note: a\r\n@\r\n",
        "Host: u\r\n\r\n",
        "X-Note: a\r\n\tContent-Length: 31\r\n\r\n",
        "X-Note: a\n Content-Length: 31\r\n\r\n",
        "X-Note:\r\n Transfer-Encoding: chunked\r\n\r\n",
        "X-Note: a\r\n \r\nContent-Length: 31\r\n\r\n",
        "\vContent-Length: 31\r\n\r\n",
        "Content-Length\xA0: 31\r\n\r\n",
    };
    /* Each is sound but for its one fault: HTTP/1.1 with no Host could be refused for that. */
    for (size_t i = 0; i < sizeof heads / sizeof *heads; i++) {
        expect_only_a_refusal("1.1", text_of("Host: t\r\n%s", heads[i]));
        expect_only_a_refusal("1.0", text_of("Connection: keep-alive\r\nHost: t\r\n%s", heads[i]));
    }
    expect_only_a_refusal("1.1", " Content-Length: 31\r\nHost: t\r\n\r\n");
    expect_only_a_refusal("1.0", "Connection: keep-alive\r\n" CHUNKED "0\r\n\r\n");
    expect_that_inner_never_ran();
}

Test(protocol, trailer_never_runs_as_a_request)
{
    SERVE();
    EXPECT_STATUS(send_before_inner("1.1", CHUNKED "4\r\nACGT\r\n0\r\nA: b\r\n\r\n"), 200);
    EXPECT_STATUS(send_before_inner("1.1", CHUNKED "4\r\nACGT\r\n0\r\nA: b\r\n: x\r\n"),
                  library_is_strict() ? 400 : 200);
    /* 1.0.1 leaves the LF after a chunk's extension unread, where it could end the trailer. */
    EXPECT_STATUS(send_before_inner("1.1", CHUNKED "4\r\nACGT\r\n0;x\r\n"), 400);
    expect_that_inner_never_ran();
}

static http_reply ask_for_health(const char *rest_of_head)
{
    return raw_request(text_of("\r\nGET /health%%7A?a=b HTTP/1.0%s", rest_of_head));
}

Test(protocol, unusual_but_sound_heads_are_read)
{
    SERVE();
    const char *const heads[] = {"\r\n\r\n", "\r\nA:\r\nB:b\r\nC: \t c \t\r\nD: \r\n\r\n",
                                 "\r\nX_y.z~!: caf\xC3\xA9: \"a\"\r\nCookie: a=b; c=d\r\n\r\n",
                                 "\r\nCookie: a = b;;c=\"d e\";\tf\r\n\r\n",
                                 text_of("\r\nA: %s\r\nB: c\r\n\r\n", text_repeated("a", 150000))};
    for (size_t i = 0; i < sizeof heads / sizeof *heads; i++)
        EXPECT_STATUS(ask_for_health(heads[i]), 200);
}

Test(protocol, bare_line_feed_ends_a_line_unless_the_library_is_strict)
{
    SERVE();
    long status = library_is_strict() ? 400 : 200;
    EXPECT_STATUS(ask_for_health("\n\n"), status);
    EXPECT_STATUS(ask_for_health("\nHost: t\nA: b\n\n"), status);
    EXPECT_STATUS(ask_for_health("\r\nHost: t\nA: b\r\n\r\n"), status);
}

Test(protocol, url_with_thousands_of_options_is_answered_and_logged)
{
    SERVE();
    EXPECT_PROBLEM(
        raw_request(text_of("GET /healthz?%s HTTP/1.0\r\n\r\n", text_repeated("a&", 60000))), 414,
        "url_too_long", "");
    EXPECT_PROBLEM(
        raw_request(text_of("GET /healthz?%s HTTP/1.0\r\n\r\n", text_repeated("a&", 8000))), 400,
        "malformed_url", "options");
    daemon_await_log("GET /healthz 414 code=url_too_long");
}

Test(protocol, request_that_the_library_abandons_is_still_ended)
{
    SERVE();
    raw_request(text_of("GET /healthz HTTP/1.0\r\nCookie: %s\r\nContent-Length: x\r\n\r\n",
                        text_repeated("a", 200000)));
    daemon_await_log(library_is_strict() ? " 431 code=headers_too_large"
                                         : " 499 code=malformed_http");
}

Test(protocol, refusals_of_the_library_are_logged_as_sent)
{
    SERVE();
    const struct {
        const char *lines, *code;
        long status;
    } cases[] = {{"No colon\r\n\r\n", "malformed_http", 400},
                 {"Content-Length: x\r\n\r\n", "malformed_http", 400},
                 {"Transfer-Encoding: chunked\r\n\r\nx\r\n", "malformed_http", 400},
                 {"Transfer-Encoding: chunked\r\n\r\nFFFFFFFFFFFFFFFFF\r\n", "body_too_large", 413},
                 {text_repeated("a:b\r\n", 5000), "headers_too_large", 431}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        EXPECT_STATUS(
            raw_request(text_of("POST " SCAN " HTTP/1.1\r\nHost: t\r\n%s", cases[i].lines)),
            cases[i].status);
        daemon_await_log(text_of(" %ld code=%s", cases[i].status, cases[i].code));
    }
    daemon_stop();
    cr_expect_null(strstr(daemon_log(), " 499 "), "%s", daemon_log());
}

Test(protocol, head_never_gets_a_body)
{
    SERVE("--max-answer", "0", "--reference",
          text_of("small=%s", file_of("small.fa", random_fasta(1, 900))));
    const char *graph = "/v1/references/small/automaton";
    cr_assert_str_eq(header_of(GET(graph), "Transfer-Encoding"), "chunked");
    const http_reply replies[] = {
        raw_finish(raw_begin("HEAD", graph, 0, "")),
        raw_finish(raw_begin("HEAD", "/absent", 1 << 30, "")),
        raw_finish(raw_begin("HEAD", "/healthz", 0, "Content-Length: 0\r\n"))};
    const long statuses[] = {200, 404, 400};
    for (size_t i = 0; i < sizeof replies / sizeof *replies; i++) {
        EXPECT_STATUS(replies[i], statuses[i]);
        cr_expect_eq(replies[i].size, 0, "%s%s", replies[i].head, replies[i].body);
    }
}

Test(protocol, every_line_of_a_list_header_is_read)
{
    SERVE("--admin-key-file", file_of("admins", "key\n"));
    http_reply bed = POST("/v1/references/paper/occurrences", "abaab",
                          .headers = {"Accept: application/json;q=0.1", "accept: text/x-bed"});
    cr_expect_str_eq(bed.body, "1\t0\t3\taba\n1\t2\t4\taa\n");
    EXPECT_STATUS(PUT("/v1/references/x", "ACGT", .key = "key",
                      .headers = {"Prefer: wait=1", "Prefer: respond-async"}),
                  202);
    EXPECT_PROBLEM(
        POST(SCAN, "ACGT", .headers = {"Content-Encoding: gzip", "Content-Encoding: br"}), 415,
        "unsupported_encoding", "br is not");
}

Test(protocol, connection_outlives_a_refusal)
{
    SERVE();
    http_reply first = raw_request(
        "POST /v1/references/none/words HTTP/1.1\r\nHost: t\r\nContent-Length: 5\r\n\r\nabaab"
        "POST /v1/references/lambda/words HTTP/1.1\r\nHost: t\r\nContent-Length: 5\r\n\r\nAC!GT"
        "POST /v1/references/paper/words HTTP/1.1\r\nHost: t\r\nContent-Length: 5\r\n"
        "Connection: close\r\n\r\nabaab");
    cr_expect_eq(first.status, 404);
    EXPECT_WITHIN(first.body, "HTTP/1.1 422");
    EXPECT_WITHIN(first.body, "\"word\":\"aba\"");
}

Test(protocol, refusal_comes_before_a_long_upload_ends)
{
    SERVE();
    EXPECT_PROBLEM(raw_finish(raw_begin("POST", "/v1/references/none/words", 1 << 30, "")), 404,
                   "unknown_reference", "");
    int socket = raw_begin("POST", SCAN, 1 << 30, "");
    const char *start = text_of(">s\nAC!T\n%s", random_fasta(1, 200000));
    raw_send(socket, start, strlen(start));
    EXPECT_STATUS(raw_finish(socket), 422);
}

Test(protocol, client_that_sends_everything_first_still_gets_its_refusal)
{
    SERVE();
    const char *body = random_fasta(1, 20 << 20);
    int socket = raw_begin("POST", "/v1/references/none/words", strlen(body), "");
    cr_expect(raw_send(socket, body, strlen(body)));
    EXPECT_PROBLEM(raw_finish(socket), 404, "unknown_reference", "");
}

Test(protocol, cut_upload_gets_no_answer)
{
    SERVE();
    int socket = raw_begin("POST", SCAN, 100, "");
    raw_send(socket, "ACGT", 4);
    shutdown(socket, SHUT_WR);
    EXPECT_STATUS(raw_finish(socket), 0);
    daemon_await_log("499 code=client_left");
}

Test(protocol, every_route_works_under_a_prefix)
{
    SERVE("--path-prefix", "/lab/telltale/");
    EXPECT_STATUS(POST("/lab/telltale/v1/references/paper/words", "abaab"), 200);
    EXPECT_STATUS(GET("/lab/telltale/openapi.yaml"), 200);
    EXPECT_STATUS(GET("/healthz"), 200);
    EXPECT_STATUS(GET("/lab/telltalehealthz"), 404);
    http_reply moved = GET("/lab/telltale");
    cr_expect_eq(moved.status, 308);
    cr_expect_str_eq(header_of(moved, "Location"), "telltale/");
}
