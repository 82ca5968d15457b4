/* The views alignments, variants, missing and distances, on a genome with planted changes. */
#include <stdio.h>

#include "tests/cli/shell.h"
#include "tests/support/planting.h"

static rng random_state;
static char *chromosome, *plasmid;

static void set_letters(size_t start, const char *letters)
{
    chromosome = spliced(chromosome, start, start + strlen(letters), letters);
}

#define GENE(start, end, strand, name)                                                             \
    "chr\t.\tCDS\t" #start "\t" #end "\t.\t" strand "\t0\tgene=" name ";locus_tag=t" #start        \
    ";product=" name " protein\n"

/* The letters beside each change are fixed, so that it has one place. */
static void write_reference(void)
{
    chromosome = random_text(&random_state, "ACGT", 4000);
    plasmid = random_text(&random_state, "ACGT", 1000);
    set_letters(300, "ATGAAATCGCAGTGGGATTAA");
    set_letters(600, "TTAATCCTGCAT");
    set_letters(900, "GCAAAAAT");
    set_letters(1200, "GATC");
    set_letters(1495, "AAAAACCCCC");
    set_letters(1795, "GGGGGTTTTT");
    set_letters(2195, "AAAAACCCCC");
    set_letters(2595, "CCCCCAAAAA");
    set_letters(2995, "AAAAATTTTT");
    memset(plasmid + 195, 'G', 10);
    remove("genome.fa");
    append_record("genome.fa", "chr", strdup(chromosome));
    append_record("genome.fa", "pX circular=true", strdup(plasmid));
    scratch_write_text("genome.gff",
                       "##gff-version 3\n" GENE(301, 321, "+", "fwd") GENE(601, 612, "-", "rev")
                           GENE(1601, 1690, "+", "lost") GENE(1751, 1900, "+", "cut"));
}

#define NOVEL "CCGTACGGATCCTTAGCGCATAGGCTAACGTTCAGCTGGATCCGATTGCAACGGTCATGC"

static void write_samples(void)
{
    char *inverted = turned(chromosome, 2200, 400, true);
    char *mutant = spliced(spliced(strdup(chromosome), 3000, 3000, NOVEL), 2200, 2600, inverted);
    mutant = spliced(spliced(spliced(mutant, 1500, 1800, ""), 1202, 1202, "CC"), 905, 906, "");
    mutant[608] = 'A';
    mutant[307] = 'T';
    append_record("mutant", "c1", mutant);
    append_record("mutant", "c2", turned(plasmid, 400, 1000, true));
    free(inverted);

    append_record("parent", "c1", turned(chromosome, 0, 4000, true));
    append_record("parent", "c2", turned(plasmid, 700, 1000, false));

    char *half = turned(chromosome, 0, 1000, false);
    half[307] = 'A';
    append_record("half", "c1", half);

    char *piece = turned(plasmid, 200, 500, false);
    append_record("fused", "c1", spliced(turned(chromosome, 1000, 500, false), 500, 500, piece));
    append_record("fused", "c2", spliced(turned(chromosome, 2500, 500, false), 500, 500, NOVEL));
    free(piece);
}

/* Writes reads of the chromosome with `letter` at 308, and of the plasmid. */
static void write_isolate(const char *name, char letter, size_t depth)
{
    tt_sequences *reads = empty_dna();
    char *text = strdup(chromosome);
    text[307] = letter;
    add_reads(&random_state, reads, NULL, plasmid, depth, 100, 3, false);
    for (size_t i = 0; i < 40 * depth; i++) {
        char *read = turned(text, random_below(&random_state, 3901), 100, i % 2);
        add_record(reads, NULL, read);
        free(read);
    }
    FILE *file = fopen(name, "a");
    for (size_t i = 0; file && i < tt_sequences_count(reads); i++) {
        char *read = spelled_record(reads, i);
        fprintf(file, "@r%zu\n%s\n+\n%s\n", i, read, read);
        free(read);
    }
    cr_assert(file && fclose(file) == 0);
    tt_sequences_free(reads);
    free(text);
}

static void set_up(void)
{
    shell_enter();
    write_reference();
    write_samples();
}

static void tear_down(void)
{
    free(chromosome);
    free(plasmid);
    scratch_leave();
}

TestSuite(genome, .init = set_up, .fini = tear_down);

#define SCAN "telltale scan -r genome.fa,genome.gff --view "
#define ROWS " | grep -v '^##'"
#define SPACED " | tr '\\t' ' '"

static void expect_output(const char *command, const char *expected)
{
    const char *found = output_of(command);
    cr_expect(strcmp(found, expected) == 0, "%s\ngave\n%s", command, found);
}

Test(genome, variants_in_tsv_have_a_row_for_each_change_sample_and_gene)
{
    expect_output(
        SCAN "variants --format tsv parent mutant half | tr '\\t' '|'",
        "chrom|pos|ref|alt|kind|sample|filter|depth|support|gene|locus_tag|effect|protein_change|"
        "product\n"
        "chr|308|C|A|substitution|half|PASS|1|1|fwd|t301|stop_gained|S3*|fwd protein\n"
        "chr|308|C|T|substitution|mutant|PASS|1|1|fwd|t301|missense_variant|S3L|fwd protein\n"
        "chr|609|G|A|substitution|mutant|PASS|1|1|rev|t601|stop_gained|Q2*|rev protein\n"
        "chr|902|CA|C|deletion|mutant|PASS|1|1|||intergenic_variant||\n"
        "chr|1202|A|ACC|insertion|mutant|PASS|1|1|||intergenic_variant||\n"
        "chr|1500|A|<DEL>|deletion|mutant|PASS|1|1|lost|t1601|transcript_ablation||lost protein\n"
        "chr|1500|A|<DEL>|deletion|mutant|PASS|1|1|cut|t1751|feature_truncation||cut protein\n"
        "chr|2200|A|<INV>|inversion|mutant|PASS|1|1|||intergenic_variant||\n"
        "chr|3000|A|A" NOVEL "|insertion|mutant|PASS|1|1|||intergenic_variant||\n");
}

Test(genome, variants_in_vcf_have_a_column_for_each_sample)
{
    expect_output(
        SCAN "variants parent mutant half" ROWS " | sed 's/\\tGT:[^\\t]*//; s/:[^\\t]*//g'" SPACED,
        "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT parent mutant half\n"
        "chr 308 . C A,T . PASS CSQ=1|fwd|t301|stop_gained|S3*,2|fwd|t301|missense_variant|S3L "
        "0 2 1\n"
        "chr 609 . G A . PASS CSQ=1|rev|t601|stop_gained|Q2* 0 1 0\n"
        "chr 902 . CA C . PASS . 0 1 0\n"
        "chr 1202 . A ACC . PASS . 0 1 .\n"
        "chr 1500 . A <DEL> . PASS SVTYPE=DEL;END=1800;SVLEN=-300;"
        "CSQ=1|lost|t1601|transcript_ablation|,1|cut|t1751|feature_truncation| 0 1 .\n"
        "chr 2200 . A <INV> . PASS SVTYPE=INV;END=2600;SVLEN=400 0 1 .\n"
        "chr 3000 . A A" NOVEL " . PASS SVTYPE=INS;END=3000;SVLEN=60 0 1 .\n");
    expect_output(SCAN "variants parent | grep -E '^##(fileformat|contig)|^[^#]'",
                  "##fileformat=VCFv4.3\n##contig=<ID=chr,length=4000>\n"
                  "##contig=<ID=pX,length=1000>\n");
}

Test(genome, junction_has_a_row_in_vcf_for_each_side_that_has_a_place)
{
    expect_output(SCAN "variants fused | grep -v '^#' | cut -f 1-5,8" SPACED,
                  "chr 1500 bnd_1_1500R_2_201L A A[pX:201[ SVTYPE=BND;MATEID=bnd_2_201L_1_1500R\n"
                  "chr 3000 . A <BND:AFTER> SVTYPE=BND\n"
                  "pX 201 bnd_2_201L_1_1500R G ]chr:1500]G SVTYPE=BND;MATEID=bnd_1_1500R_2_201L\n");
    assert_holds(output_of(SCAN "variants --format ndjson --chrom pX fused"),
                 "\"after\":true,\"mate\":{\"chrom\":\"pX\",\"pos\":201,\"after\":false}");
}

Test(genome, bcftools_norm_changes_nothing)
{
    for (size_t i = 0; i < 12; i++) {
        char name[] = {'s', (char)('a' + i), 0};
        append_record(name, "c1", with_small_changes(&random_state, chromosome, 100));
        size_t lost = i * i, size = strlen(plasmid) - lost;
        char *clone = turned(plasmid, i % 2 ? lost : lost / 2, size, false);
        clone = spliced(clone, 0, 0, i % 4 ? "" : &NOVEL[i * 7]);
        append_record(name, "c2", turned(clone, 500, strlen(clone), i % 3));
        free(clone);
    }
    append_record("sz", "c1", spliced(turned(chromosome, 3000, 500, false), 0, 0, NOVEL));
    const char *count = output_of(
        SCAN "variants s? mutant half fused >calls.vcf && grep -v '^#' calls.vcf >rows &&"
             "grep -q BND:BEFORE rows && bcftools norm --check-ref e -f genome.fa calls.vcf 2>log |"
             "grep -v '^#' | cmp - rows && ! grep '^\\[' log && wc -l <rows");
    cr_expect_gt(strtol(count, NULL, 10), 400);
}

Test(genome, variants_in_json_give_each_change_and_a_verdict_on_each_sample)
{
    const char *answer = output_of(SCAN "variants --format json parent mutant half");
    assert_holds(answer, "{\"name\":\"parent\",\"kind\":\"assembly\",\"identical\":true,");
    assert_holds(answer, "{\"name\":\"mutant\",\"kind\":\"assembly\",\"identical\":false,"
                         "\"unrelated\":false,\"substitutions\":2,\"insertions\":2,\"deletions\":2,"
                         "\"inversions\":1,\"junctions\":0,\"doubtful\":0,\"records\":2,");
    assert_holds(answer, "\"called_letters\":1000,\"missing_letters\":4000,\"unknown_letters\":0,"
                         "\"sample_placed\":1,\"reference_placed\":0.2,");
    assert_holds(answer, "\"count\":8,\"variants\":[");
    const char *line = output_of(SCAN "variants --format ndjson --limit 1 mutant");
    cr_expect_str_eq(
        line, "{\"chrom\":\"chr\",\"pos\":308,\"ref\":\"C\",\"alt\":\"T\",\"kind\":"
              "\"substitution\",\"start\":307,\"end\":308,\"length\":1,\"sample\":\"mutant\","
              "\"filter\":\"PASS\",\"depth\":1,\"support\":1,\"fraction\":1,\"effects\":[{"
              "\"gene\":\"fwd\",\"locus_tag\":\"t301\",\"product\":\"fwd protein\","
              "\"effect\":\"missense_variant\",\"protein_change\":\"S3L\"}]}\n");
    cr_expect(memmem(answer, strlen(answer), line, strlen(line) - 1));
}

Test(genome, variants_in_fasta_keep_the_references_coordinates)
{
    char expected[16384], *end = expected + sprintf(expected, ">mutant");
    char *mutant = end;
    end += sprintf(end, "%s%s>half", chromosome, plasmid);
    mutant[307] = 'T';
    mutant[608] = 'A';
    mutant[902] = '-';
    memset(mutant + 1500, '-', 300);
    memset(mempcpy(end, chromosome, 1000), 'N', 4000);
    end[307] = 'A';
    end[5000] = 0;
    expect_output(SCAN "variants --format fasta mutant half | tr -d '\\n'", expected);
    expect_output(SCAN "variants --format fasta --chrom chr --start 900 --end 908 mutant half",
                  ">mutant\nGC-AAAAT\n>half\nGCAAAAAT\n");
}

Test(genome, window_and_page_choose_among_the_changes)
{
#define POSITIONS " mutant half | grep -v '^#' | cut -f 2 | paste -sd ' '"
    expect_output(SCAN "variants --chrom chr --start 307 --end 609" POSITIONS, "308 609\n");
    expect_output(SCAN "variants --chrom chr --start 308 --end 608 mutant" ROWS " | wc -l", "1\n");
    expect_output(SCAN "variants --chrom chr --start 1799 --end 2201" POSITIONS, "1500 2200\n");
    expect_output(SCAN "variants --offset 1 --limit 2" POSITIONS, "609 902\n");
    expect_output(SCAN "variants --format tsv --offset 1 --limit 2" POSITIONS, "pos 308 609\n");
    expect_output(SCAN "missing --chrom pX mutant half" SPACED, "pX 0 1000 half\n");
    expect_output(SCAN "missing --offset 1 --limit 1 mutant half" SPACED, "chr 1500 1800 mutant\n");
}

Test(genome, missing_lists_the_losses_with_their_genes)
{
    expect_output(SCAN "missing parent mutant half" SPACED,
                  "chr 1000 4000 half\nchr 1500 1800 mutant\npX 0 1000 half\n");
    expect_output(SCAN "missing --format tsv --min-span 300 mutant half | tr '\\t' '|'",
                  "chrom|start|end|sample|genes|partial_genes\nchr|1000|4000|half|lost,cut|\n"
                  "chr|1500|1800|mutant|lost|cut\npX|0|1000|half||\n");
    expect_output(SCAN "missing --min-span 301 mutant", "");
    assert_holds(output_of(SCAN "missing --format json mutant"),
                 "\"genes_lost\":1}],\"count\":1,\"missing\":[{\"chrom\":\"chr\",\"start\":1500,"
                 "\"end\":1800,\"sample\":\"mutant\",\"genes\":[{\"gene\":\"lost\",\"locus_tag\":"
                 "\"t1601\",\"product\":\"lost protein\",\"whole\":true},{\"gene\":\"cut\",");
}

Test(genome, loss_across_an_origin_is_as_long_as_both_its_parts)
{
    append_record("clone", "c", turned(plasmid, 30, 940, false));
    expect_output(SCAN "missing --chrom pX clone" SPACED, "pX 0 30 clone\npX 970 1000 clone\n");
}

Test(genome, distances_are_a_square_matrix)
{
    expect_output(SCAN "distances parent mutant half" SPACED,
                  "sample parent mutant half\nparent 0 2 1\nmutant 2 0 2\nhalf 1 2 0\n");
    expect_output(SCAN "distances --format phylip parent mutant",
                  "2\nparent     0 2\nmutant     2 0\n");
    assert_holds(output_of(SCAN "distances --format json parent mutant half"),
                 "\"distances\":[[0,2,1],[2,0,2],[1,2,0]],"
                 "\"compared\":[[5000,4699,1000],[4699,4699,999],[1000,999,1000]]");
    append_record("late", "c", turned(chromosome, 500, 500, false));
    assert_holds(output_of(SCAN "distances --format json --core true parent mutant late"),
                 "\"distances\":[[0,1,0],[1,0,1],[0,1,0]],\"compared\":[[499,499,499],");
}

Test(genome, alignments_place_each_stretch_or_say_that_it_lies_nowhere)
{
    expect_output(SCAN "alignments half" SPACED,
                  "c1 1000 0 1000 + chr 4000 0 1000 999 1000 60 NM:i:1 nn:i:0 tp:A:P cg:Z:1000M "
                  "cs:Z::307*ca:692 s1:i:995 s2:i:0\n");
    expect_output(SCAN "alignments parent | cut -f 1,3-6,8,9" SPACED,
                  "c1 0 4000 - chr 0 4000\nc2 0 300 + pX 700 1000\nc2 300 1000 + pX 0 700\n");
    expect_output(SCAN "alignments --format tsv fused | tr '\\t' '|'",
                  "id|length|start|end|chrom|chrom_start|chrom_end|reverse|unique|matches|"
                  "substituted|inserted|deleted|unknown\n"
                  "c1|1000|0|500|chr|1000|1500|false|true|500|0|0|0|0\n"
                  "c1|1000|500|1000|pX|200|700|false|true|500|0|0|0|0\n"
                  "c2|560|0|500|chr|2500|3000|false|true|500|0|0|0|0\n"
                  "c2|560|500|560||||||||||\n");
    const char *answer = output_of(SCAN "alignments --format json mutant");
    assert_holds(answer,
                 "\"cigar\":\"902M1D299M2I298M\",\"cs\":\":307*ct:300*ga:293-a:299+cc:298\"");
    assert_holds(answer, "\"start\":2701,\"end\":2761,\"place\":null}");
}

Test(genome, row_that_passes_lists_no_allele_or_genotype_that_is_in_doubt)
{
    write_isolate("pure.fq", 'T', 30);
    write_isolate("both.fq", 'T', 20);
    write_isolate("both.fq", 'C', 20);
    write_isolate("other.fq", 'G', 20);
    write_isolate("other.fq", 'C', 20);
    expect_output(SCAN "variants pure.fq both.fq other.fq parent | grep -v '^#' |"
                       "cut -f 2,5,7,10- | sed 's/:[^\\t]*:/:/g'" SPACED,
                  "308 T PASS 1:PASS .:mixed .:. 0:PASS\n308 G mixed .:. .:. 1:mixed 0:PASS\n");
    expect_output(SCAN "distances pure.fq both.fq parent | tail -n 1" SPACED, "parent 1 0 0\n");
}

Test(genome, paired_files_are_one_sample_and_options_change_how_it_is_called)
{
    write_isolate("a_R1.fq", 'T', 15);
    write_isolate("a_R2.fq", 'C', 15);
#define CALL " --format tsv --chrom chr --end 400 a_R?.fq | awk '$2 == 308 { print $6, $7 }'"
    expect_output(SCAN "variants" CALL, "a mixed\n");
    expect_output(SCAN "variants --min-fraction 0.2" CALL, "a PASS\n");
    expect_output(SCAN "variants --pairs false" CALL, "a_R1.fq PASS\n");
    expect_output(SCAN "variants --pairs false --min-depth 99" CALL, "a_R1.fq low_depth\n");
    assert_holds(output_of(SCAN "missing --format json a_R?.fq"), "\"kind\":\"reads\"");
    assert_holds(output_of(SCAN "missing --format json --sample-kind assembly a_R?.fq"),
                 "\"kind\":\"assembly\"");
}

Test(genome, samples_that_say_little_are_warned_of)
{
    write_isolate("thin.fq", 'T', 4);
    cr_expect_str_empty(shell(SCAN "distances -q parent mutant").err);
    assert_holds(shell(SCAN "variants parent half").err, "In \"half\", less than 70%");
    assert_holds(shell(SCAN "variants other.fa").err, "[seems_unrelated]");
    assert_holds(shell(SCAN "variants thin.fq").err, "[low_depth]");
    assert_holds(shell(SCAN "distances parent").err, "[one_sample]");
    assert_holds(shell(SCAN "distances half fused").err, "[nothing_compared]");
    assert_holds(shell("telltale scan -r genome.fa,topology=linear --view variants parent").err,
                 "[joins_ends]");
    assert_holds(shell("telltale scan -r genome.fa,strands=forward --view alignments parent").err,
                 "[other_strand]");
}

Test(genome, names_stay_text)
{
    output_of("sed 's/^>chr/>a,b<c>/; s/^>pX/>=x/' genome.fa >odd.fa;"
              "sed 's/^chr/a%2Cb%3Cc%3E/; s/gene=fwd/gene=%3Df%3B%7C%2C d/' genome.gff >odd.gff;"
              "mkdir in; for name in '=1+1' 'a b,c' $'t\\tn\\nx'; do cp half \"in/$name\"; done");
#define ODD "LC_ALL=C; telltale scan -r odd.fa,odd.gff in/* --view "
    expect_output(ODD "variants | grep -E '^##contig|^#CHROM|^[^#]' | cut -f 1,8,10-",
                  "##contig=<ID=a%2Cb%3Cc%3E,length=4000>\n##contig=<ID=%3Dx,length=1000>\n"
                  "#CHROM\tINFO\t%3D1+1\ta b,c\tt%09n%0Ax\n"
                  "a%2Cb%3Cc%3E\tCSQ=1|%3Df%3B%7C%2C%20d|t301|stop_gained|S3*\t1:1:1:1:PASS\t"
                  "1:1:1:1:PASS\t1:1:1:1:PASS\n");
    expect_output(ODD "variants | bcftools view -H | wc -l", "1\n");
    expect_output(ODD "variants --format tsv | cut -f 6,10",
                  "sample\tgene\n'=1+1\t'=f;|, d\na b,c\t'=f;|, d\nt\\tn\\nx\t'=f;|, d\n");
    expect_output(ODD "variants --format fasta | grep '>'", ">=1+1\n>a\\x20b,c\n>t\\tn\\nx\n");
    expect_output(ODD "missing --format tsv --chrom =x | tail -n 3 | cut -f 1,4",
                  "'=x\t'=1+1\n'=x\ta b,c\n'=x\tt\\tn\\nx\n");
    expect_output(ODD "distances | head -n 1", "sample\t'=1+1\ta b,c\tt\\tn\\nx\n");
    expect_output(ODD "distances --format phylip",
                  "3\n%3D1+1     0 0 0\na%20b%2Cc  0 0 0\nt%09n%0Ax  0 0 0\n");
    expect_output(ODD "alignments | cut -f 6,16",
                  "a,b<c>\tsm:Z:%3D1+1\na,b<c>\tsm:Z:a%20b,c\na,b<c>\tsm:Z:t%09n%0Ax\n");
    assert_holds(output_of(ODD "distances --format json"), "{\"name\":\"t\\tn\\nx\",");
}

Test(genome, records_of_one_name_are_told_apart)
{
    output_of("sed 's/^>pX/>chr/' genome.fa >twins.fa");
    outcome result = shell("telltale scan -r twins.fa --view missing --chrom 'chr#2' half");
    cr_expect_str_eq(result.out, "chr#2\t0\t1000\thalf\n");
    assert_holds(result.err, "[chrom_renamed]");
}

Test(genome, reference_without_coordinates_is_refused_with_advice)
{
    static const char *const views[] = {"alignments", "variants", "missing", "distances"};
    static const char *const cases[][2] = {
        {"-r genome.fa -r other.fa", "build one reference from the files of all"},
        {"-r old.tti", "[no_coordinates]"},
        {"-r paper.txt", "Ask for regions"}};
    char command[4200];
    snprintf(command, sizeof command, "cp '%s' old.tti",
             scratch_source("tests/core/index_v1/dna-compact.tti"));
    output_of(command);
    for (size_t i = 0; i < 4 * 3; i++) {
        snprintf(command, sizeof command, "telltale scan %s --view %s half", cases[i / 4][0],
                 views[i % 4]);
        assert_refused(command, 1, cases[i / 4][1]);
    }
}

Test(genome, option_that_cannot_be_met_is_refused)
{
    assert_refused(SCAN "variants --chrom plasmid half", 1, "Its first is \"chr\"");
    assert_refused(SCAN "variants --start 5 half", 2, "Name it with chrom");
    assert_refused(SCAN "missing --chrom chr --start 5 --end 5 half", 2, "window is empty");
    assert_refused(SCAN "variants --min-fraction 80 half", 2, "at most 1");
    assert_refused(SCAN "variants --sample-kind contigs half", 2, "auto, assembly or reads");
    assert_refused(SCAN "distances --limit 1 half", 2, "limit");
    assert_refused(": >empty.fa;" SCAN "variants empty.fa", 1, "[no_sequences]");
}

#define EACH_FORMAT                                                                                \
    "for asked in alignments/{json,tsv,paf} variants/{json,ndjson,tsv,vcf,fasta} "                 \
    "missing/{json,tsv,bed} distances/{json,tsv,phylip}; do view=${asked%/*} format=${asked#*/}\n"

Test(genome, routes_engines_and_threads_give_the_same_bytes)
{
    write_isolate("a_R1.fq", 'T', 8);
    write_isolate("a_R2.fq", 'T', 8);
    against_daemon("targets='mutant a_R1.fq fused a_R2.fq half'\n" EACH_FORMAT
                   "  same genome $view $format\n"
                   "  for engine in dawg compact; do\n"
                   "    telltale scan -r genome.fa,engine=$engine --threads 2 --view $view \\\n"
                   "      --format $format $targets | cmp - served\n"
                   "  done\n"
                   "done\n"
                   "same genome variants vcf chrom=chr start=600 end=2000 offset=1 limit=2\n"
                   "same genome distances json core=true min_depth=4\n"
                   "curl --noproxy '*' -s --data-binary @half -w '%{http_code}' \\\n"
                   "  \"$url/v1/references/genome,other/variants\" | tail -n 1 | grep -x 422\n");
}

/* A comparison holds its targets, and `scan` is given too little memory for that. */
Test(genome, batches_give_the_bytes_of_one_comparison)
{
#define CRAMPED " -t 2 --max-memory 6M mutant a.fq b.fq half"
    write_isolate("a.fq", 'T', 400);
    write_isolate("b.fq", 'A', 400);
    assert_refused(SCAN "alignments --format json" CRAMPED, 1, "[memory_limit]");
    against_daemon("for asked in variants/vcf missing/tsv distances/tsv alignments/paf; do\n"
                   "  curl --noproxy '*' -fsS -F reference=@genome.fa -F reference=@genome.gff \\\n"
                   "    -F targets=@mutant -F targets=@a.fq -F targets=@b.fq -F targets=@half \\\n"
                   "    \"$url/v1/compare/${asked%/*}?format=${asked#*/}\" >served\n"
                   "  " SCAN "${asked%/*} --format ${asked#*/}" CRAMPED " | cmp - served\n"
                   "done\n");
}
