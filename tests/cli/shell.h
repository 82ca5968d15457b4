/* Command lines, typed into bash in the test's scratch folder, with the program under test on PATH
 * as `telltale`. A pipeline fails if any part of it does. */
#ifndef TESTS_CLI_SHELL_H
#define TESTS_CLI_SHELL_H

#include <criterion/criterion.h>
#include <stdint.h>

#include "tests/support/scratch.h"

/* A suite's .init. Provides paper.txt (abbab), target.txt (abaab), and DNA: genome.fa, other.fa,
 * and one.fa and two.fq, which differ from genome.fa here and there. */
void shell_enter(void);

/* Writes `count` reads of genome.fa, of 100 bases, with an error in about one in five. */
void write_reads(const char *name, size_t count, uint64_t seed);

/* Adds a record to a FASTA file, and frees `text`. */
void append_record(const char *name, const char *header, char *text);

typedef struct outcome {
    int code;
    const char *out, *err;
} outcome;

outcome shell(const char *command);

/* Fails the test unless the command succeeds. Returns its standard output. */
const char *output_of(const char *command);

/* Fails the test unless the command exits with `code`, prints nothing, and says `message`. */
void assert_refused(const char *command, int code, const char *message);

/* Runs a script after against_daemon.sh, and fails the test unless it succeeds. */
void against_daemon(const char *script);

void assert_holds(const char *text, const char *part);

#endif
