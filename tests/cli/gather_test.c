/* telltale gather, against one scan of all the samples. */
#include "tests/cli/shell.h"

#define SAVE "telltale scan -r genome.fa --view variants --format calls "
#define GATHER "telltale gather -r genome.fa "

static void save_calls(void)
{
    shell_enter();
    write_reads("reads.fq", 1500, 1);
    output_of(SAVE "one.fa reads.fq >a.calls;" SAVE "two.fq other.fa 'x y=genome.fa' >b.calls");
}

TestSuite(gather, .init = save_calls, .fini = scratch_leave);

Test(gather, prints_the_bytes_of_one_scan)
{
    output_of("set -e; for asked in 'variants --format '{vcf,json,tsv,fasta,calls} "
              "    'variants --offset 1 --limit 2' 'missing --format '{json,bed} "
              "    'distances --format '{json,phylip} 'distances --core'; do "
              "  telltale scan -r genome.fa --view $asked "
              "    one.fa reads.fq two.fq other.fa 'x y=genome.fa' >single;" GATHER
              "  --view $asked a.calls - <b.calls | cmp - single; test -s single; "
              "done");
}

Test(gather, takes_the_calls_of_a_daemon)
{
    against_daemon("targets='one.fa reads.fq'; same genome variants calls; cmp served a.calls");
}

Test(gather, names_the_file_and_the_line_that_it_cannot_trust)
{
    output_of("head -n 2 b.calls >cut; sed 2d b.calls >holed; head -c -9 a.calls >torn; : >empty");
    assert_refused(GATHER "cut", 1, "cut, line 3: A sample is missing");
    assert_refused(GATHER "holed", 1, "holed, line 2: A sample is missing");
    assert_refused(GATHER "a.calls empty", 1, "empty, line 1: A sample is missing");
    assert_refused(GATHER "torn", 1, "torn, line 2: These calls are cut short");
    assert_refused(GATHER "one.fa", 1, "one.fa, line 1: These are not saved calls");
    assert_refused(GATHER "a.calls a.calls", 1, "already a sample \"one.fa\"");
    assert_refused(GATHER "absent", 1, "absent: cannot be read");
    assert_refused(GATHER ".", 1, "cannot be read");
    assert_refused("telltale gather -r other.fa a.calls", 1, "[other_reference]");
}

Test(gather, refuses_what_belongs_to_scan_and_the_reverse)
{
    assert_refused(GATHER "--min-depth 3 a.calls", 2, "no option --min-depth");
    assert_refused(GATHER "--view words a.calls", 2, "distances");
    assert_refused(SAVE "--limit 1 one.fa", 2, "whole samples");
    assert_refused(SAVE "--sample 1 one.fa", 2, "whole samples");
    assert_refused("telltale scan -r genome.fa a.calls", 1, "gather reads it");
}

/* The files of calls_v1/ were saved by release 1.1.0. They fix format 1, and are never made again.
 */
static void copy_format_1(void)
{
    scratch_write_text("v1.fa",
                       scratch_read(scratch_source("tests/core/calls_v1/reference.fa"), NULL));
    scratch_write_text("v1.calls",
                       scratch_read(scratch_source("tests/core/calls_v1/samples.calls"), NULL));
}

#define GATHER_V1 "telltale gather --quiet -r v1.fa v1.calls "
#define ROWS " | tail -n +2 | tr '\\t' ' '"

Test(gather, format_1_still_gives_its_changes_and_losses)
{
    copy_format_1();
    cr_expect_str_eq(output_of(GATHER_V1 "--format tsv | cut -f 1-9" ROWS),
                     "ring 101 G T substitution assembly.fa PASS 1 1\n"
                     "ring 101 G T substitution reads.fq PASS 27 27\n"
                     "ring 201 G ]line:900]G junction 100% caf\u00E9 PASS 1 1\n"
                     "ring 300 T TGATC insertion assembly.fa PASS 1 1\n"
                     "ring 500 AAGACGGG A deletion assembly.fa PASS 1 1\n"
                     "ring 700 CATG C deletion reads.fq PASS 20 20\n"
                     "ring 904 A C substitution reads.fq mixed 32 12\n"
                     "line 1 C ]line:2400]C junction 100% caf\u00E9 PASS 1 1\n"
                     "line 400 G <DEL> deletion assembly.fa PASS 1 1\n"
                     "line 1000 G <INV> inversion assembly.fa PASS 1 1\n"
                     "line 1899 C CGGCGAGAGAATTATTACGGAAGTTCACTTAGGATGGAAGTAATGAGCGCGAGTGG"
                     "TGGATGGCGTAGCCACATTCTGGATTAAGACCGTT insertion assembly.fa PASS 1 1\n");
    cr_expect_str_eq(output_of(GATHER_V1 "--view missing --format tsv | cut -f 1-4" ROWS),
                     "ring 0 200 100% caf\u00E9\nring 900 1200 100% caf\u00E9\n"
                     "line 0 2400 reads.fq\nline 400 650 assembly.fa\n"
                     "line 900 1800 100% caf\u00E9\n");
}

Test(gather, format_1_still_gives_its_distances_and_summaries)
{
    copy_format_1();
    const char *json = output_of(GATHER_V1 "--view distances --format json");
    assert_holds(json, "\"distances\":[[0,0,0],[0,0,0],[0,0,0]],"
                       "\"compared\":[[3223,1811,929],[1811,2148,569],[929,569,976]]");
    assert_holds(json, "\"code\":\"joins_ends\"");
    assert_holds(json, "\"name\":\"reads.fq\",\"kind\":\"reads\",\"identical\":false");
    assert_holds(
        json,
        "\"records\":420,\"letters\":42000,\"unplaced_letters\":15,"
        "\"called_letters\":1199,\"missing_letters\":2400,\"unknown_letters\":1,"
        "\"sample_placed\":0.999642,\"reference_placed\":0.333333,\"reference_called\":0.333055,"
        "\"depth\":35,\"min_depth\":5,\"min_fraction\":0.8,"
        "\"edit_rate\":0.001929");
    output_of(GATHER_V1 "--format calls | cmp - v1.calls");
}

Test(gather, refuses_calls_that_were_made_with_another_record_as_the_circle)
{
    copy_format_1();
    output_of("sed 's/ circular=true//; s/>line/& circular=true/' v1.fa >swapped.fa;"
              "telltale scan -r v1.fa --view variants --format calls v1.fa >new.calls;"
              "telltale gather -r v1.fa new.calls v1.calls");
    assert_refused("telltale gather -r swapped.fa new.calls", 1,
                   "new.calls, line 1: These calls were made with another topology");
    /* These only count their circles, but the second sample runs round the record "line". */
    assert_refused("telltale gather -r swapped.fa v1.calls", 1,
                   "v1.calls, line 2: These calls were made with another topology");
}
