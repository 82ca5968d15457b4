#include "api/samples/file_names.h"

#include <criterion/criterion.h>

Test(file_names, one_with_no_mate_loses_its_read_and_lane_and_nothing_else)
{
    static const char *const cases[][2] = {
        {"iso7_S3_L001_R1_001.fastq.gz", "iso7_S3"},
        {"run/iso7_S3_L004_R2_001.FASTQ.GZ", "iso7_S3"},
        {"SRR123_1.fq", "SRR123"},
        {"SRR123_2.trimmed.fastq.zst", "SRR123.trimmed"},
        {"iso_1_R2.fq", "iso_1"},
        {"iso_2_1.fq", "iso_2"},
        {"iso_1_L002.bam", "iso_1"},
        {"iso_L002_2.fq", "iso"},
        {"iso.R1.fa", "iso"},
        {"iso-R2_paired.fq.gz", "iso_paired"},
        {"iso_R2_val_2.fq.gz", "iso"},
        {"iso_1_val_1.fq.gz", "iso"},
        {"R1_iso.fq", "iso"},
        {"R2.fq", "reads"},
        {"strain_1.fasta", NULL},
        {"iso_12.fq", NULL},
        {"iso_01.fq", NULL},
        {"iso_1_final.fq", NULL},
        {"iso_R12.fq", NULL},
        {"iso_F.fq", NULL},
        {"isoR1.fq", NULL},
        {"PR1.fq", NULL},
        {"phage_L413.fa", NULL},
        {"run_R1/iso.fq", NULL},
        {"", NULL},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char stem[SAMPLE_NAME_SIZE] = "(as it is)";
        file_name name;
        if (file_name_read(cases[i][0], &name) && (name.usual || name.piece))
            file_name_stem(cases[i][0], name.usual, stem);
        cr_expect_str_eq(stem, cases[i][1] ? cases[i][1] : "(as it is)", "%s: %s", cases[i][0],
                         stem);
    }
}

Test(file_names, mates_differ_in_one_mark_and_are_named_without_it)
{
    static const char *const cases[][3] = {
        {"s_1P.fq", "s_2P.fq.gz", "s"},
        {"s_1_trimmed.fq", "s_2_trimmed.fq", "s_trimmed"},
        {"s_val_1.fq", "s_val_2.fq", "s"},
        {"s_R1_1_val_1.fq", "s_R1_2_val_2.fq", "s_R1"},
        {"s_1_R2.fq", "s_2_R2.fq", "s_R2"},
        {"s_Forward_paired.fq", "s_Reverse_paired.fq", "s_paired"},
        {"my isolate F.fq", "my isolate R.fq", "my isolate"},
        {"s.read1.fastq", "s.read2.fastq", "s"},
        {"sampleR1.fq", "sampleR2.fq", "sample"},
        {"left.fq", "right.fq", "reads"},
        {"s__1..fq", "s__2..fq", "s_."},
        {"iso1.fq", "iso2.fq", NULL},
        {"s_1_R1.fq", "s_2_R2.fq", NULL},
        {"s_R1.fq", "t_R2.fq", NULL},
        {"s_1P.fq", "s_2U.fq", NULL},
        {"PCR1.fq", "PCR2.fq", NULL},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char stem[SAMPLE_NAME_SIZE] = "(no mates)";
        file_name first, second;
        if (file_name_read(cases[i][0], &first) && file_name_read(cases[i][1], &second) &&
            strcmp(first.family, second.family) == 0 &&
            __builtin_popcount(first.seconds ^ second.seconds) == 1)
            file_name_stem(cases[i][0], first.seconds ^ second.seconds, stem);
        cr_expect_str_eq(stem, cases[i][2] ? cases[i][2] : "(no mates)", "%s: %s", cases[i][0],
                         stem);
    }
}

Test(file_names, any_length_and_any_number_of_marks_is_safe)
{
    char file[2 * SAMPLE_NAME_SIZE] = "", stem[SAMPLE_NAME_SIZE];
    for (size_t size = 0; size + 2 < sizeof file; size += 2) {
        memcpy(file + size, "_1", 3);
        file_name name;
        bool is_read = file_name_read(file, &name);
        cr_assert_eq(is_read, size + 2 <= SAMPLE_NAME_SIZE - 24);
        if (!is_read)
            continue;
        file_name_stem(file, name.last, stem);
        cr_assert_eq(strlen(stem), size > 0 ? size : strlen("reads"));
    }
}
