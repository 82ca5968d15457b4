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

Test(start_up, key_given_as_its_file_stays_out_of_the_log)
{
    const char *const cases[][2] = {{"--api-key-file", "0123sekret"},
                                    {"--admin-key-file", "c2Vr/sekret+A=="},
                                    {"--tls-key", "BEGIN KEY\nc2Vr/sekret\nEND KEY"}};
    const char *other = file_of("other", "text");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        outcome refused = TELLTALE("serve", "--listen", "127.0.0.1:0", "--tls-cert", other,
                                   "--tls-key", other, cases[i][0], cases[i][1]);
        cr_expect_eq(refused.code, 1);
        EXPECT_WITHIN(refused.messages, "not the key itself");
        cr_expect_null(strstr(refused.messages, "sekret"));
    }
    EXPECT_REFUSAL(1, "./absent cannot be read", "--api-key-file", "./absent");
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
    const char *const companions[] = {
        "k12.fa.nhr", "k12.00.nsq", "k12.pin",     "k12.fa.0123",           "k12.fa.bwt.2bit.64",
        "k12.1.ht2",  "Thumbs.db",  "desktop.ini", "k12.fa:Zone.Identifier"};
    for (size_t i = 0; i < sizeof companions / sizeof *companions; i++)
        scratch_write(text_of("genomes/%s", companions[i]), "\0\1\2", 3);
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

Test(start_up, index_that_wins_is_logged_and_warned_of_when_stale)
{
    mkdir("genomes", 0700);
    cr_assert_eq(TELLTALE("index", "-o", "genomes/r.tti", file_of("genomes/r.fa", "ACGT")).code, 0);
    SERVE("--references", "genomes");
    EXPECT_WITHIN(daemon_log(), "genomes/r.tti takes the place of genomes/r.fa");
    cr_expect_null(strstr(daemon_log(), "is newer"));
    daemon_stop();
    cr_assert_eq(utimensat(AT_FDCWD, "genomes/r.tti", (struct timespec[]){{1, 0}, {1, 0}}, 0), 0);
    SERVE("--references", "genomes");
    EXPECT_WITHIN(daemon_log(), "warning r: genomes/r.fa is newer");
}

Test(start_up, index_wins_over_several_files_of_sequences_whatever_their_order)
{
    mkdir("genomes", 0700);
    file_of("genomes/r.fa", ">a\nAC\n");
    file_of("genomes/r.fq", "@a\nACG\n+\nIII\n");
    const char *last = file_of("genomes/r.txt", "ACGT");
    cr_assert_eq(TELLTALE("index", "-o", "genomes/r.tti", last).code, 0);
    SERVE("--references", "genomes");
    cr_expect_str_eq(member_of(GET("/v1/references/r"), "length"), "4");
    EXPECT_WITHIN(daemon_log(), "genomes/r.tti takes the place of genomes/r.fq");
    file_of("genomes/r.tti", "");
    EXPECT_REFUSAL(1, "r.tti: this index is cut short", "--references", "genomes");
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
    AWAIT(metric("references{status=\"loading\"}") == 1);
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
