#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/http/harness/client.h"

DAEMON_SUITE(operations);

#define BED_OF_PAPER "/v1/references/paper/occurrences?format=bed"

static bool refuses_connections(void)
{
    int socket = raw_connect();
    return socket < 0 || close(socket) != 0;
}

Test(operations, sigterm_lets_a_request_finish)
{
    SERVE();
    int idle = raw_connect(), socket = raw_begin("POST", BED_OF_PAPER, 5, "");
    raw_send(socket, "aba", 3);
    AWAIT(metric("requests_in_flight") == 2);
    kill(under_test.process, SIGTERM);
    AWAIT(refuses_connections());
    raw_send(socket, "ab", 2);
    cr_expect_str_eq(raw_finish(socket).body, "1\t0\t3\taba\n1\t2\t4\taa\n");
    cr_expect_eq(daemon_end(0), 0, "%s", daemon_log());
    close(idle);
}

Test(operations, drain_delay_fails_readiness_but_still_serves)
{
    SERVE("--drain-delay", "60");
    kill(under_test.process, SIGTERM);
    AWAIT(GET("/readyz").status != 200);
    EXPECT_PROBLEM(GET("/readyz"), 503, "draining", "");
    EXPECT_STATUS(GET("/healthz"), 200);
    http_reply served = POST(BED_OF_PAPER, "abaab");
    EXPECT_STATUS(served, 200);
    cr_expect_str_eq(header_of(served, "Connection"), "close");
    daemon_stop(); /* by a second signal */
}

Test(operations, drain_timeout_ends_what_does_not_finish)
{
    SERVE("--drain-timeout", "0.1");
    int socket = raw_begin("POST", BED_OF_PAPER, 5, "");
    AWAIT(metric("requests_in_flight") == 2);
    daemon_stop();
    EXPECT_STATUS(raw_finish(socket), 0);
    EXPECT_WITHIN(daemon_log(), "--drain-timeout");
}

Test(operations, each_request_logs_one_line_with_its_id)
{
    SERVE();
    const char *id = header_of(POST(BED_OF_PAPER, "abaab"), "X-Request-Id");
    http_reply adopted = GET("/a%0Ab%1B", .headers = {"X-Request-Id: proxy-7"});
    cr_expect_str_eq(header_of(adopted, "X-Request-Id"), "proxy-7");
    const char *other =
        header_of(GET("/healthz", .headers = {"X-Request-Id: a b"}), "X-Request-Id");
    cr_expect(*other && strcmp(other, "a b") != 0 && strcmp(other, id) != 0);
    daemon_stop();
    const char *log = daemon_log();
    EXPECT_WITHIN(log, text_of(" info POST /v1/references/paper/occurrences 200 request_id=%s "
                               "client=127.0.0.1 received=5 sent=19 seconds=",
                               id));
    EXPECT_WITHIN(log, " GET /a%0Ab%1B 404 code=unknown_route request_id=proxy-7 ");
    cr_expect_null(strstr(strstr(log, "proxy-7") + 1, "proxy-7"));
}

Test(operations, json_log_has_one_object_a_line)
{
    SERVE("--log-format", "json");
    const char *id = header_of(GET("/%FF\""), "X-Request-Id");
    daemon_stop();
    size_t found = 0;
    for (char *rest = daemon_log(), *line; *(line = strsep(&rest, "\n"));) {
        http_reply entry = {.body = line};
        cr_expect(*member_of(entry, "time") && *member_of(entry, "level"), "%s", line);
        found += strcmp(member_of(entry, "request_id"), id) == 0 &&
                 strcmp(member_of(entry, "status"), "404") == 0;
    }
    cr_expect_eq(found, 1);
}

enum { FLOOD = 3000 };

/* Returns the end of the pipe from which the log can be read. */
static int serve_with_piped_log(void)
{
    int ends[2];
    cr_assert_eq(pipe2(ends, O_CLOEXEC), 0);
    fcntl(ends[0], F_SETPIPE_SZ, 4096);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    under_test.log_pipe = ends[1];
    SERVE();
    return ends[0];
}

/* Makes FLOOD long lines, which is more than the pipe and the daemon hold. */
static void flood_log(void)
{
    enum { BATCH = 100 };
    const char *one = text_of("GET /flood%0190d HTTP/1.1\r\nHost: t\r\n\r\n", 0);
    const char *batch = text_of("%sGET /healthz HTTP/1.0\r\n\r\n", text_repeated(one, BATCH));
    for (size_t sent = 0; sent < FLOOD; sent += BATCH)
        cr_assert_not_null(strstr(raw_request(batch).body, "\"ok\""));
}

Test(operations, unread_log_stops_neither_service_nor_sigterm)
{
    int log = serve_with_piped_log();
    flood_log();
    EXPECT_STATUS(POST(BED_OF_PAPER, "abaab"), 200);
    cr_expect_gt(metric("log_lines_dropped_total"), 0);
    daemon_stop();
    close(log);
}

/* Adds what the pipe holds to `text`. */
static char *read_on(int log, char *text, size_t capacity)
{
    size_t size = strlen(text);
    for (ssize_t got; (got = read(log, text + size, capacity - 1 - size)) > 0;)
        size += (size_t)got;
    return text;
}

Test(operations, log_that_is_read_again_says_what_it_lost)
{
    enum { CAPACITY = 2 << 20 };
    int log = serve_with_piped_log();
    flood_log();
    char *text = texts_keep(calloc(CAPACITY, 1));
    const char *notice = "did not take them: ";
    AWAIT(strstr(read_on(log, text, CAPACITY), notice));
    double dropped = strtod(strstr(text, notice) + strlen(notice), NULL), kept = 0;
    cr_expect_eq(metric("log_lines_dropped_total"), dropped);
    for (char *line; *(line = strsep(&text, "\n"));) {
        cr_assert(strchr(line, 'Z') == line + 23, "Not a whole line: %s", line);
        kept += strstr(line, " /flood") != NULL;
    }
    cr_expect(kept < FLOOD && kept + dropped >= FLOOD, "%g kept, %g dropped", kept, dropped);
    close(log);
}

Test(operations, full_standard_output_does_not_hide_sigterm)
{
    cr_assert_eq(mkfifo("full", 0600), 0);
    int full = open("full", O_RDWR | O_NONBLOCK | O_CLOEXEC);
    while (write(full, (char[4096]){0}, 4096) > 0)
        continue;
    outcome ended = run_program(
        WORDS("sh", "-c",
              "\"$TEST_PROGRAM\" serve --listen 127.0.0.1:0 >full 2>log & "
              "while kill -0 $! && ! grep -qs 'is at' log; do sleep 0.01; done; kill $!; wait $!"),
        NULL);
    cr_expect_eq(ended.code, 0, "%s", daemon_log());
    close(full);
}

Test(operations, lines_of_a_closed_log_are_counted)
{
    close(serve_with_piped_log());
    AWAIT(metric("log_lines_dropped_total") > 0);
}

#define SCANS "{method=\"POST\",route=\"/v1/references/{names}/{view}\""

Test(operations, metrics_count_requests_by_route)
{
    SERVE("--threads", "3", "--max-memory", "1G");
    POST(BED_OF_PAPER, "abaab");
    POST(BED_OF_PAPER, "abaab");
    POST("/v1/references/absent/words", "abaab");
    AWAIT(metric("request_duration_seconds_count" SCANS "}") == 3);
    cr_expect_eq(metric("requests_total" SCANS ",status=\"200\"}"), 2);
    cr_expect_eq(metric("requests_total" SCANS ",status=\"404\"}"), 1);
    cr_expect_eq(metric("references{status=\"ready\"}"), 2);
    cr_expect_eq(metric("workers"), 3);
    cr_expect_eq(metric("memory_budget_bytes"), 1 << 30);
}

Test(operations, promtool_accepts_the_metrics)
{
    SERVE();
    GET("/absent");
    outcome checked = run_program(WORDS("promtool", "check", "metrics"), GET("/metrics").body);
    if (checked.code == 127)
        cr_skip_test("promtool, of Debian's package prometheus, is not installed.");
    cr_expect_eq(checked.code, 0, "%s", checked.messages);
}
