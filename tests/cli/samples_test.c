/* Files as samples, and the views that take them in batches. */
#include "tests/cli/shell.h"

TestSuite(samples, .init = shell_enter, .fini = scratch_leave);

#define BY_SAMPLE "telltale scan -r genome.fa --view summary --by sample --format tsv "
#define NAMES_AND_RECORDS " | tail -n +2 | cut -f 1,2 | paste -sd ' ' | tr '\\t' :"
#define MAKE_READS(files) "for f in " files "; do head -n 4 two.fq >$f; done;"

Test(samples, are_named_groups_folders_or_files)
{
    output_of("mkdir -p barcode01 run2/barcode02 run3/barcode02 'x=y';" MAKE_READS(
        "a b 'a=b,a' c,d barcode01/{10,9}.fq barcode01/.hidden run?/barcode02/0.fq "
        "run{2,3}/barcode02/1.fq x=y/z") "rm -f run?/barcode02/0.fq; echo 12 >barcode01/9.fq.md5");
    cr_expect_str_eq(output_of(BY_SAMPLE "s=a,b a barcode01/ s=barcode01 t=c,d" NAMES_AND_RECORDS),
                     "s:4 a:1 barcode01:2 t:1\n");
    cr_expect_str_eq(output_of(BY_SAMPLE "a=b,a x=y run?/barcode02" NAMES_AND_RECORDS),
                     "a=b,a:1 x=y:1 run2/barcode02:1 run3/barcode02:1\n");
    cr_expect_str_eq(
        output_of("telltale scan -r genome.fa --format tsv s=one.fa,two.fq | head -n 1"),
        "id\tstart\tend\tword\n");
}

Test(samples, that_cannot_be_read_as_meant_are_refused)
{
    output_of("mkdir -p empty pass/barcode01");
    assert_refused(BY_SAMPLE "empty", 1, "empty: the folder holds no sequence file");
    assert_refused(BY_SAMPLE "pass", 1, "give pass/*/");
    assert_refused(BY_SAMPLE "s=one.fa,absent.fa", 1, "absent.fa: cannot be read");
    assert_refused(BY_SAMPLE "s=one.fa,", 2, "a file's name is missing");
    assert_refused(BY_SAMPLE "=one.fa", 2, "NAME=FILE,FILE");
    assert_refused(BY_SAMPLE "s=-,-", 2, "only once");
    assert_refused(BY_SAMPLE "--record 1 one.fa", 2, "about all the targets");
}

Test(samples, pairs_are_joined_when_asked_and_otherwise_warned_of)
{
    output_of("mkdir again;" MAKE_READS(
        "{,again/}a_R{1,2}.fq b_{1,2,3}.fq") "head -n 2 one.fa | tee c_1.fa >c_2.fa");
    cr_expect_str_eq(output_of(BY_SAMPLE "--pairs true a_R1.fq b_1.fq again/a_R1.fq c_?.fa b_2.fq "
                                         "a_R2.fq again/a_R2.fq" NAMES_AND_RECORDS),
                     "a:2 b:2 a (2):2 c_1.fa:1 c_2.fa:1\n");
    assert_holds(shell(BY_SAMPLE "a_R1.fq one.fa a_R2.fq").err, "[seems_paired]");
    assert_holds(shell("telltale scan -r genome.fa a_R?.fq").err, "[seems_paired]");
    assert_holds(shell(BY_SAMPLE "--pairs true b_?.fq").err, "[pairs_doubtful]");
    cr_expect_null(strstr(shell(BY_SAMPLE "--pairs false a_R?.fq").err, "pair"));
    cr_expect_null(strstr(shell(BY_SAMPLE "c_?.fa a_R1.fq b_1.fq").err, "pair"));
    cr_expect_null(strstr(shell(BY_SAMPLE "--pairs true a_R?.fq").err, "duplicate_ids"));
}

Test(samples, of_a_form_are_those_of_the_command)
{
    against_daemon(MAKE_READS(
        "a_R1.fq b_R1.fq") "cp two.fq a_R2.fq; targets='a_R1.fq b_R1.fq a_R2.fq'\n"
                           "same genome summary json by=sample pairs=true; same genome summary "
                           "json by=sample\n"
                           "same genome words json pairs=true min_samples=all\n"
                           "for route in references/genome compare; do\n"
                           "  own=(); [ $route = compare ] && own=(-F reference=@genome.fa)\n"
                           "  curl --noproxy '*' -fsS -F 'targets[s é]=@one.fa' -F "
                           "'targets[]=@a_R1.fq' \"${own[@]}\" \\\n"
                           "    -F 'targets[s é]=<two.fq' "
                           "\"$url/v1/$route/summary?by=sample&format=tsv&pairs\" >served\n"
                           "  " BY_SAMPLE
                           "--pairs true 's é=one.fa,two.fq' a_R1.fq | cmp - served\n"
                           "done\n");
}

Test(samples, summary_in_tsv_lists_every_record_and_adds_up_by_sample)
{
    write_reads("many.fa", 1500, 1);
    output_of(
        "telltale scan -r genome.fa --view summary --format tsv many.fa one.fa two.fq >rows\n"
        "awk 'NR > 1 { if (!n[$2]++) order[++k] = $2; for (i = 3; i < 7; i++) s[$2, i] += $i }"
        "  END { for (j = 1; j <= k; j++) { x = order[j];"
        "    print x, n[x], s[x, 3], s[x, 4], s[x, 5], s[x, 6] } }' OFS='\\t' rows >sums\n"
        "grep -q '^many.fa.1500' sums && " BY_SAMPLE
        "many.fa one.fa two.fq | tail -n +2 | cmp - sums");
    assert_holds(output_of("telltale scan -r genome.fa --view summary many.fa"),
                 "\"truncated\":true");
}

Test(samples, words_of_reads_with_no_filter_get_a_count_from_the_depth)
{
    output_of(
        "printf '>g\\nGATTACAGGC\\n' >g.fa;"
        "for i in $(seq 40); do printf '@%s\\nGATTCCAGGC\\n+\\nIIIIIIIIII\\n' $i; done >r.fq");
    assert_holds(shell("telltale scan -r g.fa --view words one.fa r.fq").err,
                 "about 40 times: keep the words that recur, with min_sample_count=13 and canon");
    assert_holds(shell("telltale scan -r g.fa --view trie r.fq").err, "[unfiltered_reads]");
    cr_expect_null(
        strstr(shell("telltale scan -r g.fa --view words --min-sample-count 8 r.fq;"
                     "telltale scan -r g.fa --view words one.fa; telltale scan -r g.fa r.fq")
                   .err,
               "unfiltered_reads"));
}

/* /v1/compare holds its targets, so it gives the answer of one batch. The command has 8M for 13 MB
 * of reads, with warnings that arise in different batches and a sample that comes back. */
Test(samples, batches_give_the_bytes_of_one_shot_in_a_budget_that_could_not_hold_them)
{
    write_reads("a_R1.fa", 40000, 1);
    write_reads("b.fa", 40000, 2);
    write_reads("a_R2.fa", 40000, 3);
    against_daemon(
        "printf '>gapped\\nACGT-ACGT\\n' >>a_R2.fa; files=(a_R1.fa b.fa a_R2.fa)\n"
        "parts=(\"${files[@]/#/-Ftargets=@}\"); telltale index -o reference.tti genome.fa\n"
        "for file in \"${files[@]}\"; do\n"
        "  printf -- '--B\\nContent-Disposition: form-data; name=targets; filename=%s\\n\\n' "
        "$file\n"
        "  cat $file; echo\n"
        "done >form; echo --B-- >>form\n"
        "for ask in words 'words?sort=-position&pairs=true&min_sample_count=3&canonical=true' \\\n"
        "    'words?min_records=all' 'words?format=fasta&min_samples=all&min_count=9&contains=AC' "
        "\\\n"
        "    'trie?min_sample_count=2&offset=7&limit=900' 'summary?by=sample&pairs=true'; do\n"
        "  curl --noproxy '*' -fsS -F reference=@genome.fa \"${parts[@]}\" "
        "\"$url/v1/compare/$ask\" >whole\n"
        "  curl --noproxy '*' -fsS \"${parts[@]}\" \"$url/v1/references/genome/$ask\" |\n"
        "    sed 's/\"genome\"/\"reference\"/' | cmp - whole\n"
        "  flags=$(sed 's/[?&]/ --/g; s/_/-/g' <<<\"$ask\")\n"
        "  telltale scan -r reference.tti --max-memory 8M -t 2 --view $flags \"${files[@]}\" | cmp "
        "- whole\n"
        "  telltale scan -r reference.tti --max-memory 8M -t 1 --view $flags form | cmp - whole\n"
        "done\n");
    assert_refused(BY_SAMPLE "--max-memory 8M --min-count 2 a_R1.fa b.fa a_R2.fa", 1,
                   "The views variants, missing, distances, markers, words and trie");
    assert_refused(
        "echo '{\"targets\":{\"sample\":\"a_R1.fa\",\"sequence\":\"A\"}}' >late.json;" BY_SAMPLE
        "--max-memory 8M a_R1.fa b.fa late.json",
        1, "[sample_name_taken]");
}
