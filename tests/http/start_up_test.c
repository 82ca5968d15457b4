#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/http/harness/client.h"

DAEMON_SUITE(start_up);

#define EXPECT_REFUSAL(exit_code, part, ...)                                                       \
    do {                                                                                           \
        outcome ended = TELLTALE("serve", "--listen", "127.0.0.1:0", __VA_ARGS__);                 \
        cr_expect_eq(ended.code, exit_code, "%s", ended.messages);                                 \
        EXPECT_WITHIN(ended.messages, part);                                                       \
    } while (0)

Test(start_up, reference_that_cannot_be_loaded_names_its_file_and_cause)
{
    EXPECT_REFUSAL(1, "absent.fa: cannot be read: No such file", "--reference", "r=absent.fa");
    const char *cut = text_of("r=%s", file_of("cut.fq", "@s\nACGT\n+\nII\n"));
    EXPECT_REFUSAL(1, "cut.fq", "--reference", cut);
    EXPECT_REFUSAL(1, "quality", "--reference", cut);
    EXPECT_REFUSAL(1, "would be the reference \"r\"", "--reference", cut, "--reference", cut);
    EXPECT_REFUSAL(1, "--max-memory", "--max-memory", "2M", "--reference",
                   text_of("r=%s", file_of("large.fa", random_fasta(1, 1 << 20))));
    EXPECT_REFUSAL(2, "cannot name a reference", "--reference", "a b=x.fa");
    EXPECT_REFUSAL(2, "The nearest is --threads", "--thraeds", "2");
}

Test(start_up, address_in_use_is_named)
{
    SERVE();
    const char *taken = text_of("127.0.0.1:%u", under_test.port);
    EXPECT_REFUSAL(1, text_of("Cannot listen on %s", taken), "--listen", taken);
}

Test(start_up, folder_loads_each_file_under_its_stem)
{
    mkdir("genomes", 0700);
    const char *sequences = file_of("genomes/k12.fa", random_fasta(1, 300));
    file_of("genomes/strain.v2.fasta", random_fasta(2, 200));
    file_of("genomes/k12.fa.fai", "r\t300\t3\t300\t301\n");
    file_of("genomes/README.md", "Genomes.\n");
    file_of("genomes/.hidden", "!");
    const char *folder = "genomes";
    cr_assert_eq(TELLTALE("index", "--strands", "forward", "-o", "genomes/k12.tti", sequences).code,
                 0);
    SERVE("--references", folder);
    cr_expect_str_eq(member_of(GET("/v1/references/k12"), "strands"), "forward");
    EXPECT_PROBLEM(GET("/v1/references/paper"), 404, "unknown_reference", "are: k12, strain.v2.");
    file_of("genomes/strain.v2.fq", "@s\nACGT\n+\nIIII\n");
    EXPECT_REFUSAL(1, "strain.v2.fq would be the reference \"strain.v2\"", "--references", folder);
}

/* Returns the writing end of a pipe that the second reference is read from. */
static int launch_with_slow_reference(void)
{
    const char *pipe = "slow.fa";
    cr_assert_eq(mkfifo(pipe, 0600), 0);
    LAUNCH("--threads", "2", "--reference", text_of("fast=%s", file_of("fast.fa", ">f\nACGT\n")),
           "--reference", text_of("slow=%s", pipe), "--admin-key-file", file_of("key", "admin"));
    return open(pipe, O_WRONLY | O_CLOEXEC);
}

Test(start_up, daemon_is_alive_but_not_ready_while_loading)
{
    int slow = launch_with_slow_reference();
    const char *address = text_of("127.0.0.1:%u", under_test.port);
    EXPECT_STATUS(GET("/healthz"), 200);
    EXPECT_PROBLEM(GET("/readyz"), 503, "loading", "");
    cr_expect_eq(TELLTALE("health", "--listen", address).code, 1);
    EXPECT_WITHIN(
        GET("/v1/references").body,
        "{\"name\":\"slow\",\"status\":\"loading\",\"available\":false,\"progress\":0.0}");
    EXPECT_PROBLEM(POST("/v1/references/slow/words", "ACGT"), 503, "loading", "slow");
    EXPECT_PROBLEM(DELETE("/v1/references/slow", .key = "admin"), 503, "loading", "");
    cr_assert_eq(write(slow, ">s\nGGGG\n", 8), 8);
    close(slow);
    daemon_await_ready();
    EXPECT_STATUS(POST("/v1/references/slow,fast/words", "ACGT"), 200);
    cr_expect_eq(TELLTALE("health", "--listen", address).code, 0);
}

Test(start_up, late_failure_ends_the_daemon)
{
    int slow = launch_with_slow_reference();
    cr_assert_eq(write(slow, "@s\nACGT\n+\nI\n", 12), 12);
    close(slow);
    cr_expect_eq(daemon_end(0), 1);
    EXPECT_WITHIN(daemon_log(), "slow.fa");
}

Test(start_up, signal_cancels_a_build)
{
    LAUNCH("--reference", text_of("r=%s", file_of("r.fa", random_fasta(1, 8 << 20))));
    cr_expect_eq(daemon_end(SIGINT), 0);
    cr_expect_null(strstr(daemon_log(), "ready after"));
}
