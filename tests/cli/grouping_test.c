/* Which files and records make a sample. Each sample has a substitution of its own, so its calls
 * show what went into it. */
#include <stdarg.h>
#include <stdio.h>

#include "tests/cli/shell.h"
#include "tests/support/planting.h"

enum { GENOME = 4000, READ = 100, FRAGMENT = 400, PAIRS = 600 };

static rng random_state = {1};
static char *genome;

static FILE *appending(const char *name)
{
    FILE *file = fopen(name, "a");
    cr_assert(file);
    return file;
}

static void set_up(void)
{
    shell_enter();
    genome = random_text(&random_state, "ACGT", GENOME);
    remove("genome.fa");
    append_record("genome.fa", "chr circular=true", strdup(genome));
}

static void tear_down(void)
{
    free(genome);
    scratch_leave();
}

TestSuite(grouping, .init = set_up, .fini = tear_down);

/* The place counts from 1; 0 is none. */
static char *mutant(size_t place)
{
    return place ? spliced(strdup(genome), place - 1, place, other_base(genome[place - 1]))
                 : strdup(genome);
}

static const char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* It lasts for eight calls. */
static const char *text_of(const char *format, ...)
{
    static char texts[8][1024];
    static size_t next;
    char *text = texts[next++ % 8];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof *texts, format, arguments);
    va_end(arguments);
    return text;
}

typedef enum naming { ILLUMINA, SLASHED, SRA, SRA_DOTTED, COUNTED } naming;

/* Each mutant has an Illumina run of its own, and each file a lane or an accession. */
static const char *read_name(naming style, size_t place, size_t lane, size_t rank, int mate)
{
    return style == ILLUMINA ? text_of("M1:%zu:FC:%zu:1101:7:%zu %d:N:0:1", place, lane, rank, mate)
           : style == SLASHED    ? text_of("read%zu/%d", rank, mate)
           : style == SRA        ? text_of("SRR%zu.%zu", lane, rank)
           : style == SRA_DOTTED ? text_of("SRR%zu.%zu.%d", lane, rank, mate)
                                 : text_of("read%zu", rank);
}

/* Adds pairs of the mutant at `place`, as FASTA unless the files' names have a q. */
static void write_pairs(const char *first, const char *second, size_t place, naming style)
{
    static size_t lanes;
    char *text = mutant(place);
    FILE *files[] = {appending(first), appending(second)};
    lanes++;
    for (size_t rank = 1; rank <= PAIRS; rank++) {
        for (int mate = 0; mate < 2; mate++) {
            size_t start = rank * GENOME / PAIRS + (mate ? FRAGMENT - READ : 0);
            char *read = turned(text, start % GENOME, READ, mate);
            const char *name = read_name(style, place, lanes, rank, mate + 1);
            if (strchr(first, 'q'))
                fprintf(files[mate], "@%s\n%s\n+\n%s\n", name, read, read);
            else
                fprintf(files[mate], ">%s\n%s\n", name, read);
            free(read);
        }
    }
    fclose(files[0]);
    fclose(files[1]);
    free(text);
}

/* Such as "a:1000 b:3000 [code]": each sample with the places that pass, and then the warnings. */
static void expect_samples(const char *words, const char *expected)
{
    const char *got = output_of(text_of(
        "telltale scan -r genome.fa --view variants --format json %s | jq -j '. as $all | "
        "[(.samples[].name | . as $name | [., ($all.variants[] | select(.sample == $name and "
        ".filter == \"PASS\").pos | tostring)] | join(\":\")), \"[\" + .warnings[].code + \"]\"] | "
        "join(\" \")'",
        words));
    cr_expect_str_eq(got, expected, "%s\ngave %s", words, got);
}

/* ---- Pairs ---- */

Test(grouping, replicates_keep_their_own_mates_in_any_order)
{
    static const char *const spellings[][2] = {
        {"s_%1$d_%2$d.fq", "s_1:1000 s_2:3000"},
        {"s_R%1$d_R%2$d.fq", "s_R1:1000 s_R2:3000"},
        {"s_R%1$d_%2$d.fq", "s_R1:1000 s_R2:3000"},
        {"s_R%1$d_%2$d_val_%2$d.fq", "s_R1:1000 s_R2:3000"},
        {"s_%2$d_R%1$d.fq", "s_R1:1000 s_R2:3000"},
        {"s_R%2$d_%1$d.fa", "s_1:1000 s_2:3000"},
    };
    static const char *const orders[] = {"%1$s %2$s %3$s %4$s", "%1$s %3$s %2$s %4$s",
                                         "%2$s %4$s %3$s %1$s", "%1$s %4$s %2$s %3$s"};
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        char files[4][64];
        for (int file = 0; file < 4; file++)
            snprintf(files[file], sizeof *files, spellings[i][0], 1 + file / 2, 1 + file % 2);
        output_of("rm -f s_*");
        naming style = (naming[]){ILLUMINA, SRA, SRA_DOTTED}[i % 3];
        write_pairs(files[0], files[1], 1000, style);
        write_pairs(files[2], files[3], 3000, style);
        for (size_t order = 0; order < sizeof orders / sizeof *orders; order++)
            expect_samples(text_of(orders[order], files[0], files[1], files[2], files[3]),
                           spellings[i][1]);
    }
}

Test(grouping, reads_that_are_not_mates_stay_apart_whatever_their_files_are_called)
{
    write_pairs("a_R1.fq", "/dev/null", 1000, ILLUMINA);
    write_pairs("a_R2.fq", "/dev/null", 3000, ILLUMINA);
    expect_samples("a_R?.fq", "a_R1.fq:1000 a_R2.fq:3000 [seems_paired]");
    expect_samples("--pairs false a_R?.fq", "a_R1.fq:1000 a_R2.fq:3000");
    expect_samples("a_R1.fq", "a:1000");
    write_pairs("b_1.fq", "/dev/null", 1000, SLASHED);
    write_pairs("b_2.fq", "/dev/null", 3000, SLASHED);
    expect_samples("b_?.fq", "b_1.fq:1000 b_2.fq:3000");
}

Test(grouping, mates_that_were_filtered_apart_are_still_mates)
{
    write_pairs("whole.fq", "s_2.fq", 1000, ILLUMINA);
    output_of("awk 'int((NR - 1) / 4) % 3' whole.fq >s_1.fq");
    expect_samples("s_?.fq", "s:1000");
}

Test(grouping, names_of_reads_that_only_count_leave_it_to_the_files_and_say_so)
{
    write_pairs("iso_1_R1.fq", "iso_1_R2.fq", 1000, COUNTED);
    write_pairs("iso_2_R1.fq", "iso_2_R2.fq", 3000, COUNTED);
    expect_samples("iso_?_R1.fq iso_?_R2.fq", "iso_1:1000 iso_2:3000");
    write_pairs("a_1.fq", "a_2.fq", 1000, COUNTED);
    expect_samples("a_?.fq", "a:1000 [pairs_doubtful]");
    write_pairs("b_1.fq", "b_2.fq", 1000, SLASHED);
    expect_samples("b_?.fq", "b:1000");
    write_pairs("c_R1_1.fq", "c_R1_2.fq", 1000, COUNTED);
    write_pairs("c_R2_1.fq", "c_R2_2.fq", 3000, COUNTED);
    expect_samples("c_*.fq", "c_R1:1000 c_R2:3000 [pairs_doubtful]");
    output_of("cp a_1.fq wt_R1.fq; head -n 2000 a_2.fq >wt_R2.fq");
    expect_samples("wt_R?.fq", "wt:1000 [pairs_doubtful]");
}

Test(grouping, lanes_join_in_any_order_and_a_second_run_is_a_second_sample)
{
    output_of("mkdir one two");
    for (size_t run = 0; run < 2; run++)
        for (int lane = 1; lane <= 2; lane++)
            write_pairs(text_of("%s/s_L00%d_R1_001.fq", run ? "two" : "one", lane),
                        text_of("%s/s_L00%d_R2_001.fq", run ? "two" : "one", lane),
                        run ? 3000 : 1000, ILLUMINA);
    expect_samples("one/* two/*", "s:1000 s (2):3000");
    expect_samples("one/*1_R1* one/*2_R2* one/*1_R2* one/*2_R1*", "s:1000");
    expect_samples("{one,two}/*R1* {one,two}/*R2*", "s:1000 s (2):3000");
    expect_samples("one/*L001* two/*L002*", "s [pairs_doubtful]");
    output_of("cp -r one same_run");
    expect_samples("one/* same_run/*", "s:1000 s (2):1000");
    expect_samples("{one,same_run}/*L001* {same_run,one}/*L002*",
                   "s:1000 s (2):1000 [pairs_doubtful]");
}

Test(grouping, assemblies_are_never_mates)
{
    for (int rank = 1; rank <= 2; rank++) {
        char *text = mutant(rank == 1 ? 1000 : 3000);
        append_record(text_of("s_R%d.fasta", rank), "contig_1", turned(text, 0, 2500, false));
        append_record(text_of("s_R%d.fasta", rank), "contig_2", turned(text, 2500, 1500, false));
        FILE *file = appending(text_of("t_R%d.fq", rank));
        fprintf(file, "@consensus\n%s\n+\n%s\n", text, text);
        fclose(file);
        free(text);
    }
    expect_samples("s_R?.fasta", "s_R1.fasta:1000 s_R2.fasta:3000");
    expect_samples("t_R?.fq", "t_R1.fq:1000 t_R2.fq:3000");
}

/* The mate comes megabytes after the first file, whose rows and pile-up have begun by then. */
Test(grouping, name_that_shows_late_is_the_same_in_scan_from_pipes_and_over_http)
{
    write_pairs("first", "second", 1000, ILLUMINA);
    write_pairs("s_2_R1.fa", "s_2_R2.fa", 3000, ILLUMINA);
    against_daemon(
        "for i in $(seq 200); do cat first >&3; cat second >&4; done 3>s_F_1.fa 4>s_R_1.fa\n"
        "targets='s_F_1.fa s_2_R1.fa s_R_1.fa s_2_R2.fa'\n"
        "same genome variants json; grep -q '\"name\":\"s_1\".*\"name\":\"s_2\"' served\n"
        "same genome summary json by=sample; grep -q seems_paired served\n"
        "same genome alignments paf; [ \"$(grep -c 'sm:Z:s_1' served)\" -ge 240000 ]\n"
        "mkdir pipes; for f in $targets; do mkfifo pipes/$f; cat $f >pipes/$f & done\n"
        "(cd pipes; telltale scan -r ../genome.fa --view alignments $targets) | cmp - served\n");
}

/* The pile-ups of all would take 50 MB, and the first sample may yet get a mate. */
Test(grouping, sample_that_waits_for_a_mate_holds_up_no_other)
{
    free(genome);
    genome = random_text(&random_state, "ACGT", 200000);
    remove("genome.fa");
    append_record("genome.fa", "chr", strdup(genome));
    FILE *form = appending("form");
    for (size_t sample = 1; sample <= 30; sample++) {
        fprintf(form, "--B\nContent-Disposition: form-data; name=targets; filename=s-%zu.fq\n\n",
                sample);
        for (size_t start = 0; start < 200000; start += 50)
            fprintf(form, "@SRR%zu.%zu\n%.100s\n+\n%.100s\n", sample, start, genome + start,
                    genome + start);
    }
    fputs("\n--B--\n", form);
    fclose(form);
    cr_expect_str_eq(
        output_of("telltale index --engine compact -o genome.tti genome.fa;"
                  "telltale scan -r genome.tti --max-memory 20M --view distances form | wc -l"),
        "31\n");
}

/* ---- Records ---- */

static void write_clones(const char *name, size_t count)
{
    for (size_t i = 1; i <= count; i++) {
        char *text = mutant(i == 2 ? 1000 : 0);
        append_record(name, text_of("c%zu", i),
                      turned(text, random_below(&random_state, 900), GENOME, i % 2));
        free(text);
    }
}

Test(grouping, clones_in_one_file_are_a_sample_each)
{
    write_clones("two.fa", 2);
    write_clones("many.fa", 12);
    expect_samples("two.fa", "c1 c2:1000 [records_apart]");
    expect_samples("many.fa", "c1 c2:1000 c3 c4 c5 c6 c7 c8 c9 c10 c11 c12 [records_apart]");
    expect_samples("two.fa genome.fa two.fa",
                   "c1 c2:1000 genome.fa c1 (4) c2 (5):1000 [records_apart] [samples_numbered]");
    expect_samples("--records apart two.fa genome.fa", "c1 c2:1000 chr");
    expect_samples("--records together two.fa", "two.fa");
    expect_samples("x=two.fa", "x [records_doubtful]");
    expect_samples("--records apart x=two.fa", "c1 c2:1000");
    assert_holds(output_of("telltale scan -r genome.fa --view missing --format json --sample-kind "
                           "reads many.fa"),
                 "\"name\":\"many.fa\"");
    assert_refused("telltale scan -r genome.fa --records all two.fa", 2, "auto, together or apart");
}

Test(grouping, failed_and_partial_genomes_hide_no_others)
{
    append_record("run.fa", "failed", memset(strdup(genome), 'N', GENOME));
    append_record("run.fa", "partial", strndup(genome, 1500));
    char *gappy = mutant(3000);
    memset(gappy + 200, 'N', 1500);
    append_record("run.fa", "gappy", gappy);
    append_record("run.fa", "whole", mutant(1000));
    expect_samples("run.fa", "failed partial gappy:3000 whole:1000 [records_apart] [mostly_breaks] "
                             "[seems_unrelated] [low_coverage]");
}

Test(grouping, genomes_that_have_drifted_are_not_taken_for_noisy_reads)
{
    char *ancestor = with_small_changes(&random_state, genome, 150);
    for (size_t i = 0; i < 12; i++) {
        char *text = strdup(ancestor);
        for (size_t changes = 0; changes < 80; changes++) {
            size_t place = random_below(&random_state, strlen(text) - 3);
            text = changes % 20 ? spliced(text, place, place + 1, other_base(text[place]))
                                : spliced(text, place, place + 3, "");
        }
        append_record("drifted.fa", text_of("g%zu", i), text);
    }
    free(ancestor);
    cr_expect_str_eq(output_of("telltale scan -r genome.fa --view distances drifted.fa | wc -l"),
                     "13\n");
}

Test(grouping, contigs_and_replicons_stay_one_sample)
{
    char *text = mutant(1000), *plasmid = random_text(&random_state, "ACGT", 900);
    append_record("draft.fa", "left", turned(text, 0, 2300, false));
    append_record("draft.fa", "right", turned(text, 2100, 1900, true));
    expect_samples("draft.fa", "draft.fa:1000");

    append_record("genome.fa", "plasmid circular=true", strdup(plasmid));
    append_record("closed.fa", "chromosome", text);
    append_record("closed.fa", "plasmid", strdup(plasmid));
    expect_samples("closed.fa", "closed.fa:1000");
    append_record("closed.fa", "plasmid_again", plasmid);
    expect_samples("closed.fa", "closed.fa:1000");
}

Test(grouping, records_that_only_hold_the_reference_are_genomes_if_they_are_of_one_length)
{
    append_record("genomes.fa", "a", mutant(0));
    append_record("genomes.fa", "b", mutant(1000));
    append_record("draft.fa", "long", mutant(0));
    append_record("draft.fa", "short", strndup(genome, 3000));
    remove("genome.fa");
    append_record("genome.fa", "gene", strndup(genome + 800, 300));
    expect_samples("genomes.fa", "a b:200 [records_apart]");
    expect_samples("draft.fa", "draft.fa [records_doubtful]");
}

Test(grouping, clones_that_a_contaminant_outweighs_are_warned_of)
{
    write_clones("plate.fa", 3);
    append_record("plate.fa", "host", random_text(&random_state, "ACGT", 5 * GENOME));
    expect_samples("plate.fa", "plate.fa [records_doubtful]");
}

Test(grouping, clones_of_several_maps_are_a_sample_each)
{
    char *other = random_text(&random_state, "ACGT", GENOME);
    append_record("genome.fa", "other circular=true", strdup(other));
    write_clones("plate.fa", 2);
    append_record("plate.fa", "d1", other);
    expect_samples("plate.fa", "c1 c2:1000 d1 [records_apart] [low_coverage]");
}

Test(grouping, what_may_be_reads_stays_together_with_a_warning_that_names_the_option)
{
    char *text = mutant(1000);
    tt_sequences *reads = empty_dna();
    add_reads(&random_state, reads, NULL, text, 40, GENOME, 20, true);
    for (size_t i = 0; i < tt_sequences_count(reads); i++) {
        append_record("noisy.fa", text_of("r%zu", i), spelled_record(reads, i));
        append_record("hifi.fa", text_of("m64011_190830_220126/%zu/ccs", i), strdup(text));
        append_record("sra.fa", text_of("SRR123.%zu", i), strdup(text));
        char *read = strdup(text);
        for (size_t errors = 0; errors < 4; errors++) {
            size_t place = random_below(&random_state, GENOME - 10);
            read = spliced(read, place, place + errors % 2, errors % 2 ? "" : "A");
        }
        append_record("renamed.fa", text_of("r%zu", i), read);
    }
    expect_samples("noisy.fa", "noisy.fa:1000 [records_doubtful] [noisy_reads]");
    expect_samples("--records together noisy.fa", "noisy.fa:1000 [noisy_reads]");
    expect_samples("hifi.fa", "hifi.fa:1000 [records_doubtful]");
    expect_samples("sra.fa", "sra.fa:1000 [records_doubtful]");
    expect_samples("renamed.fa", "renamed.fa:1000 [records_doubtful]");
    assert_holds(shell("telltale scan -r genome.fa --view alignments noisy.fa").err,
                 "records=apart");

    remove("genome.fa");
    append_record("genome.fa", "amplicon", strndup(genome + 800, 400));
    for (size_t i = 0; i < 100; i++)
        append_record("merged.fa", text_of("r%zu", i), strndup(text + 800, 400));
    expect_samples("merged.fa", "merged.fa:200 [records_doubtful]");
    tt_sequences_free(reads);
    free(text);
}

Test(grouping, drafts_in_one_file_are_warned_of)
{
    for (size_t draft = 0; draft < 5; draft++)
        for (size_t contig = 0; contig < 4; contig++)
            append_record("drafts.fa", text_of("d%zu_%zu", draft, contig),
                          turned(genome, 100 * draft + 1000 * contig, 1000, false));
    assert_holds(shell("telltale scan -r genome.fa --view variants drafts.fa").err,
                 "[records_doubtful]");
}

Test(grouping, every_view_takes_records_and_those_of_words_keep_them_together)
{
    write_clones("two.fa", 2);
    against_daemon("targets='two.fa two.fq'\n"
                   "for view in occurrences regions words trie table summary variants missing "
                   "distances alignments; do\n"
                   "  for rule in '' records=auto records=apart records=together; do same genome "
                   "$view json $rule; done\n"
                   "done\n"
                   "same genome markers json records=apart; same genome alignments paf; grep -q "
                   "sm:Z:c2 served\n"
                   "same genome summary tsv by=sample; [ \"$(cut -f 1 served | xargs)\" = 'sample "
                   "two.fa two.fq' ]\n"
                   "same genome summary tsv by=sample records=auto\n"
                   "[ \"$(cut -f 1 served | xargs)\" = 'sample c1 c2 two.fq' ]\n"
                   "curl --noproxy '*' -fsS -F targets=@two.fa -F reference=@genome.fa "
                   "$url/v1/compare/distances?format=tsv |\n"
                   "  cmp - <(printf 'sample\\tc1\\tc2\\nc1\\t0\\t1\\nc2\\t1\\t0\\n')\n");
    assert_holds(shell("telltale scan -r paper.txt --records auto - <<<$'ab\\nba'").err,
                 "[records_doubtful]");
}

/* Their letters are 16 MB. */
Test(grouping, genomes_pass_in_a_budget_that_could_not_hold_them)
{
    remove("genome.fa");
    free(genome);
    genome = random_text(&random_state, "ACGT", 40000);
    append_record("genome.fa", "virus", strdup(genome));
    for (size_t i = 0; i < 400; i++)
        append_record("all.fa", text_of("v%zu", i), mutant(i % 2 ? 50 * i : 0));
    against_daemon(
        "telltale index -o genome.tti genome.fa; targets=all.fa; same genome distances tsv\n"
        "telltale scan -r genome.tti --max-memory 12M --view distances all.fa | cmp - served\n"
        "awk 'NR > 1 { for (i = 2; i <= NF; i++) if ($i != (i == NR ? 0 : NR % 2 + i % 2)) exit 1 }"
        "  END { if (NR != 401 || NF != 401) exit 1 }' served\n");
}

/* ---- What a sample holds ---- */

Test(grouping, sample_that_is_all_n_is_named_in_every_view)
{
    append_record("barcode07.fa", "failed", memset(strdup(genome), 'N', GENOME));
    append_record("good.fa", "good", mutant(1000));
    output_of(
        "for view in occurrences regions words trie table summary variants missing "
        "distances alignments markers; do"
        "  telltale scan -r genome.fa --view $view good.fa genome.fa barcode07.fa 2>&1 >/dev/null |"
        "    grep 'In \"barcode07.fa\", 4000 of the 4000.*mostly_breaks' || exit 1; done");
}

Test(grouping, reads_as_the_reference_of_a_genome_are_warned_of)
{
    write_pairs("short.fa", "/dev/null", 1000, ILLUMINA);
    write_pairs("short.fq", "/dev/null", 1000, ILLUMINA);
    for (size_t i = 0; i < 120; i++)
        append_record("long.fa", text_of("r%zu", i), turned(genome, 33 * i, 1500, i % 2));
    output_of(
        "telltale index -o short.tti short.fq;"
        "for asked in short.{fa,fq,tti}' --view '{regions,variants} 'long.fa --view variants'; do"
        "  telltale scan -r $asked genome.fa 2>&1 >/dev/null | grep seems_swapped || exit 1; done");
    char *large = random_text(&random_state, "ACGT", 300 * 500);
    for (size_t i = 0; i < 300; i++) {
        append_record("draft.fa", text_of("c%zu", i), strndup(large + 500 * i, 500));
        for (size_t repeat = 0; repeat < 3; repeat++)
            append_record("draft.fa", text_of("r%zu_%zu", i, repeat), strndup(large, 50));
        append_record("panel.fa", text_of("g%zu", i), mutant(i));
    }
    append_record("closed.fa", "chr", large);
    cr_expect_null(strstr(shell("telltale scan -r short.fq --view words short.fa;"
                                "telltale scan -r long.fa --view words genome.fa;"
                                "telltale scan -r panel.fa --view variants genome.fa;"
                                "telltale scan -r draft.fa --view variants closed.fa")
                              .err,
                          "seems_swapped"));
}
