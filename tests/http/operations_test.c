#include <signal.h>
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
