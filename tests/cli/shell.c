#include "tests/cli/shell.h"

#include <libgen.h>
#include <stdio.h>
#include <sys/wait.h>

#include "tests/support/random.h"

enum { GENOME_LENGTH = 3000, READ_LENGTH = 100 };

static char genome[GENOME_LENGTH + 1];

static void write_genome(const char *name, uint64_t seed)
{
    rng random = {seed};
    for (size_t i = 0; i < GENOME_LENGTH; i++)
        genome[i] = "ACGT"[random_below(&random, 4)];
    FILE *file = fopen(name, "w");
    cr_assert(file && fprintf(file, ">chr\n%s\n", genome) > 0 && fclose(file) == 0);
}

void write_reads(const char *name, size_t count, uint64_t seed)
{
    rng random = {seed};
    FILE *file = fopen(name, "w");
    cr_assert(file);
    for (size_t i = 0; i < count; i++) {
        char read[READ_LENGTH];
        memcpy(read, genome + random_below(&random, GENOME_LENGTH - READ_LENGTH), sizeof read);
        if (random_below(&random, 4) == 0)
            read[random_below(&random, READ_LENGTH)] = "ACGTN"[random_below(&random, 5)];
        if (strstr(name, ".fq"))
            fprintf(file, "@r%zu\n%.100s\n+\n%.100s\n", i, read, read);
        else
            fprintf(file, ">s%zu\n%.100s\n", i, read);
    }
    cr_assert(fclose(file) == 0);
}

void append_record(const char *name, const char *header, char *text)
{
    FILE *file = fopen(name, "a");
    cr_assert(file && fprintf(file, ">%s\n%s\n", header, text) > 0 && fclose(file) == 0);
    free(text);
}

void shell_enter(void)
{
    const char *given = getenv("TEST_PROGRAM");
    cr_assert(given, "run this through make, which sets TEST_PROGRAM");
    char program[4096], path[16384];
    snprintf(program, sizeof program, "%s", given);
    snprintf(path, sizeof path, "%s:%s", dirname(program), getenv("PATH"));
    setenv("PATH", path, 1);
    scratch_enter();
    scratch_write_text("paper.txt", "abbab\n");
    scratch_write_text("target.txt", "abaab\n");
    write_genome("other.fa", 2);
    write_genome("genome.fa", 1);
    write_reads("one.fa", 40, 3);
    write_reads("two.fq", 60, 3);
}

outcome shell(const char *command)
{
    scratch_write_text("command", command);
    int status = system("timeout 60 bash -o pipefail command </dev/null >stdout 2>stderr");
    return (outcome){WEXITSTATUS(status), scratch_read("stdout", NULL),
                     scratch_read("stderr", NULL)};
}

const char *output_of(const char *command)
{
    outcome result = shell(command);
    cr_assert(result.code == 0, "%s\nexited with %d: %.2000s %.2000s", command, result.code,
              result.err, result.out);
    return result.out;
}

void assert_refused(const char *command, int code, const char *message)
{
    outcome result = shell(command);
    cr_assert(result.code == code && !*result.out && strstr(result.err, message),
              "%s\nexited with %d: %s", command, result.code, result.err);
}

void assert_holds(const char *text, const char *part)
{
    cr_assert(strstr(text, part), "no \"%s\" in: %.2000s", part, text);
}

void against_daemon(const char *script)
{
    char command[8192];
    snprintf(command, sizeof command, ". '%s'\n%s", scratch_source("tests/cli/against_daemon.sh"),
             script);
    output_of(command);
}
