/* telltale scan */
#include <stdio.h>

#include "server/cli/input_file.h"
#include "server/cli/query_flags.h"
#include "server/cli/scan_targets.h"
#include "server/commands.h"

static const flag own_flags[] = {
    {"reference", "SPEC", "sequences or an index; repeat it for a union", 'r', true},
    {"view", "VIEW", "one of the views below; by default, occurrences", 0, false},
    {0},
};

static void print_views(void)
{
    for (view which = VIEW_OCCURRENCES; VIEW_BIT(which) & TARGET_VIEWS; which++) {
        answer_format usual = format_accepted(which, format_specs[FORMAT_BED].content_type);
        printf("  %-24s%s", view_name(which), format_specs[usual].name);
        for (answer_format format = FORMAT_JSON; format < FORMAT_COUNT; format++)
            if (format != usual && format_specs[format].views & VIEW_BIT(which))
                printf(", %s", format_specs[format].name);
        putchar('\n');
    }
}

static exit_code print_help(const flag *query_flags)
{
    puts("Usage: telltale scan --reference SPEC [OPTION]... TARGET...\n\n"
         "Prints what the daemon would answer: the words of the TARGETs that are absent\n"
         "from the reference. Each TARGET is one sample. It may be compressed, and - is\n"
         "standard input. SPEC is [NAME=]FILE[,FILE...][,alphabet=A][,strands=S][,engine=E].\n\n"
         "Options:");
    flags_print(own_flags);
    flags_print(console_flags);
    puts("\nOptions of the query:");
    flags_print(query_flags);
    puts("\nViews and their formats, the default first:");
    print_views();
    puts("\nExamples:\n"
         "  telltale scan -r k12.tti sample.fa.gz > words.bed\n"
         "  telltale scan -r father.tti -r mother.tti --view regions child.fq.gz\n"
         "  telltale scan -r k12.fa --view words --min-samples all --format tsv isolate*.fa\n"
         "  samtools fastq reads.bam | telltale scan -r human.tti --spell false "
         "-\n\n" EXIT_CODE_HELP);
    return fflush(stdout) == 0 ? EXIT_DONE : EXIT_FAILED;
}

static bool understand(const arguments *given, query *asked, scan_references *references,
                       problem *refusal)
{
    const char *name = arguments_value(given, "view");
    view which = VIEW_OCCURRENCES;
    if ((name && !view_parse(name, &which, refusal)) ||
        !query_flags_parse(which, given, asked, refusal) ||
        !scan_references_parse(references, given, asked, refusal))
        return false;
    if (given->operand_count == 0)
        return problem_set(refusal, 400, "usage",
                           "Name a file of targets, or - for standard input.");
    return input_files_check_stdin(
        scan_references_count_stdin(references) +
            input_files_count_stdin(given->operands, given->operand_count),
        refusal);
}

static exit_code run(console *terminal, const arguments *given, scan_references *references)
{
    problem refusal;
    query asked;
    if (!console_open(terminal, given, &refusal) ||
        !understand(given, &asked, references, &refusal))
        return console_misused(terminal, &refusal);
    target_files files = {given->operands, given->operand_count, 0};
    bool done = input_files_measure(files.paths, files.count, &files.size, &refusal) &&
                scan_references_load(references, terminal, &refusal) &&
                evaluate_check(&asked, references->members, references->count, &refusal) &&
                scan_targets(terminal, &asked, references, files, &refusal);
    return done ? EXIT_DONE : console_fail(terminal, &refusal);
}

exit_code scan_main(int argc, char **argv)
{
    flag query_flags[MOST_OPTIONS + 1];
    query_flags_list(TARGET_VIEWS, query_flags);
    const flag *const groups[] = {own_flags, query_flags, console_flags, NULL};
    console terminal = {.command = "scan"};
    scan_references references = {0};
    arguments given;
    problem refusal;
    exit_code code = !arguments_parse(argc, argv, groups, &given, &refusal)
                         ? console_misused(&terminal, &refusal)
                     : given.wants_help ? print_help(query_flags)
                                        : run(&terminal, &given, &references);
    scan_references_free(&references);
    arguments_free(&given);
    return code;
}
