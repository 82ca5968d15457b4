/* telltale scan */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/commands/commands.h"
#include "server/commands/query_flags.h"
#include "server/commands/scan_targets.h"
#include "server/files/input_file.h"
#include "server/work/refused_threads.h"

static const flag own_flags[] = {
    {"reference", "SPEC", "sequences or an index; repeat it for a union", 'r', true},
    {"view", "VIEW", "one of the views below; by default, occurrences", 0, false},
    {0},
};

static exit_code print_help(const flag *query_flags)
{
    puts("Usage: telltale scan --reference SPEC [OPTION]... TARGET...\n\n"
         "Prints what the daemon would answer: the words of the TARGETs that are absent\n"
         "from the reference, or their variants, losses, distances or markers.\n"
         "Each TARGET is one sample: a file, a folder, NAME=FILE,FILE, or - for standard\n"
         "input. Files may be compressed.\n"
         "SPEC is [NAME=]FILE[,FILE...][,OPTION=VALUE...], with the options\n"
         "alphabet, strands, engine, topology, max_word and input.\n\n"
         "Options:");
    flags_print(own_flags);
    flags_print(console_flags);
    query_flags_print(query_flags, target_views);
    puts("\nExamples:\n"
         "  telltale scan -r k12.tti sample.fa.gz > words.bed\n"
         "  telltale scan -r father.tti -r mother.tti --view regions child.fq.gz\n"
         "  telltale scan -r k12.fa --view words --min-samples all --format tsv isolate*.fa\n"
         "  telltale scan -r human.tti --spell false --cram-reference human.fa "
         "reads.cram\n\n" EXIT_CODE_HELP);
    return fflush(stdout) == 0 ? EXIT_DONE : EXIT_FAILED;
}

static bool understand(const flag *query_flags, const command_arguments *arguments,
                       parsed_query *query, scan_references *references, problem *refusal)
{
    const char *name = arguments_value(arguments, "view");
    const view_spec *view = target_views[0];
    if ((name && !view_find(target_views, name, &view, refusal)) ||
        !query_flags_parse(view, query_flags, arguments, query, refusal) ||
        !scan_references_parse(references, arguments, query, refusal))
        return false;
    return arguments->operand_count > 0 ||
           problem_set(refusal, 400, "usage", "Name a file of targets, or - for standard input.");
}

static exit_code run(console *terminal, const flag *query_flags, const command_arguments *arguments,
                     scan_references *references, target_files *files)
{
    problem refusal;
    parsed_query query;
    if (!console_open(terminal, arguments, &refusal) ||
        !understand(query_flags, arguments, &query, references, &refusal))
        return console_misused(terminal, &refusal);
    bool done = target_files_list(arguments->operands, arguments->operand_count, files, &refusal) &&
                input_files_check_stdin(scan_references_count_stdin(references) + files->from_stdin,
                                        &refusal);
    if (!done && strcmp(refusal.code, "usage") == 0)
        return console_misused(terminal, &refusal);
    done = done && target_files_measure(files, &refusal) &&
           scan_references_load(references, terminal, &refusal) &&
           scan_targets(terminal, &query, references, files, &refusal);
    tt_warning slowed;
    if (threads_were_refused(&slowed))
        console_warn(terminal, &slowed);
    return done ? EXIT_DONE : console_fail(terminal, &refusal);
}

exit_code scan_main(int argc, char **argv)
{
    flag *query_flags = query_flags_new(target_views);
    const flag *const groups[] = {own_flags, query_flags, console_flags, NULL};
    console terminal = {.command = "scan"};
    scan_references references = {0};
    target_files files = {0};
    command_arguments arguments;
    problem refusal;
    if (!query_flags) {
        problem_no_memory(&refusal);
        return console_fail(&terminal, &refusal);
    }
    exit_code code = !arguments_parse(argc, argv, groups, &arguments, &refusal)
                         ? console_misused(&terminal, &refusal)
                     : arguments.wants_help
                         ? print_help(query_flags)
                         : run(&terminal, query_flags, &arguments, &references, &files);
    target_files_free(&files);
    scan_references_free(&references);
    arguments_free(&arguments);
    free(query_flags);
    return code;
}
