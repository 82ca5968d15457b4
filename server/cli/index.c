/* telltale index */
#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/cli/console.h"
#include "server/cli/input_file.h"
#include "server/cli/query_flags.h"
#include "server/commands.h"
#include "server/settings/quantity.h"

static const flag own_flags[] = {
    {"output", "FILE", "the index to write; it appears whole, or not at all", 'o', false},
    {0},
};

static exit_code print_help(const flag *build_flags)
{
    puts("Usage: telltale index [OPTION]... -o OUT.tti FILE...\n\n"
         "Indexes the sequences of all the FILEs as one reference. 'serve' and 'scan' take\n"
         "the index in place of the sequences, and start with no rebuild.\n"
         "A FILE may be compressed, and - is standard input.\n\n"
         "Options:");
    flags_print(own_flags);
    flags_print(build_flags);
    flags_print(console_flags);
    puts("\nExamples:\n"
         "  telltale index -o k12.tti k12.fa.gz\n"
         "  telltale index --engine compact -o father.tti father_1.fq.gz father_2.fq.gz\n"
         "  telltale serve --reference k12=k12.tti\n\n" EXIT_CODE_HELP);
    return fflush(stdout) == 0 ? EXIT_DONE : EXIT_FAILED;
}

static bool check_usage(const arguments *given, problem *refusal)
{
    const char *output = arguments_value(given, "output");
    if (!output || !*output || strcmp(output, "-") == 0)
        return problem_set(refusal, 400, "usage", "Name the file to write, as in -o genome.tti.");
    if (given->operand_count == 0)
        return problem_set(refusal, 400, "usage",
                           "Name a file of sequences, or - for standard input.");
    return input_files_check_stdin(input_files_count_stdin(given->operands, given->operand_count),
                                   refusal);
}

/* Fails now rather than after an hour's build. `index -o *.fa` must not cost the first file. */
static bool check_output(const char *path, problem *refusal)
{
    struct stat old;
    if (stat(path, &old) == 0 &&
        (!S_ISREG(old.st_mode) || (old.st_size > 0 && !spec_file_is_meant_as_index(path))))
        return problem_set(refusal, 409, "output_exists",
                           "%s: this exists and is not an index, so it is left alone. Give another "
                           "name after -o.",
                           path);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s.", path); /* so that "absent/" is judged as a folder */
    return eaccess(dirname(folder), W_OK | X_OK) == 0 ||
           problem_set(refusal, 400, "io_error", "%s: cannot be written: %s.", path,
                       strerror(errno));
}

static bool save(console *terminal, const tt_reference *reference, const char *path,
                 problem *refusal)
{
    tt_error error;
    progress_bar_begin(&terminal->bar, "Writing", 0, 1);
    if (tt_index_save(reference, path, &terminal->control, &error) != TT_OK)
        return problem_from_error(refusal, &error);
    const tt_reference_info *info = tt_reference_describe(reference);
    if (!terminal->quiet)
        console_say(terminal,
                    "wrote %s (%s in memory): alphabet=%s strands=%s engine=%s records=%" PRIu64
                    " length=%" PRIu64 " digest=%s",
                    path, size_text(info->bytes).text, tt_alphabet_name(info->alphabet),
                    tt_strands_name(info->strands), tt_engine_name(info->engine), info->records,
                    info->length, info->digest);
    return true;
}

static exit_code run(console *terminal, const arguments *given)
{
    problem refusal;
    query asked;
    if (!console_open(terminal, given, &refusal) ||
        !query_flags_parse(VIEW_BUILD, given, &asked, &refusal) || !check_usage(given, &refusal))
        return console_misused(terminal, &refusal);
    const char *output = arguments_value(given, "output");
    spec source = {.files = given->operands,
                   .file_count = given->operand_count,
                   .alphabet = asked.alphabet,
                   .strands = asked.strands,
                   .engine = asked.engine,
                   .lines = asked.lines};
    tt_reference *reference = NULL;
    bool done = check_output(output, &refusal) &&
                console_load(terminal, &source, 0, &reference, &refusal) &&
                save(terminal, reference, output, &refusal);
    tt_reference_free(reference);
    return done ? EXIT_DONE : console_fail(terminal, &refusal);
}

exit_code index_main(int argc, char **argv)
{
    flag build_flags[MOST_OPTIONS + 1];
    query_flags_list(VIEW_BIT(VIEW_BUILD), build_flags);
    const flag *const groups[] = {own_flags, build_flags, console_flags, NULL};
    console terminal = {.command = "index"};
    arguments given;
    problem refusal;
    exit_code code = !arguments_parse(argc, argv, groups, &given, &refusal)
                         ? console_misused(&terminal, &refusal)
                     : given.wants_help ? print_help(build_flags)
                                        : run(&terminal, &given);
    arguments_free(&given);
    return code;
}
