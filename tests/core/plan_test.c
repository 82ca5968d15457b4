/* The choice of engine, and the memory that it goes by. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/reference/memory.h"
#include "tests/support/random.h"
#include "tests/support/scratch.h"

static tt_sequences *dna_of_length(size_t length)
{
    rng random = {1};
    char *text = calloc(length + 1, 1);
    for (size_t i = 0; i < length; i++)
        text[i] = "ACGT"[random_below(&random, 4)];
    tt_sequences *set = SEQUENCES(TT_ALPHABET_DNA, text);
    free(text);
    return set;
}

static tt_build_plan planned(const tt_sequences *set, tt_build_options options)
{
    tt_build_plan plan;
    cr_assert_eq(tt_reference_plan(set, &options, &plan, NULL), TT_OK);
    return plan;
}

static tt_error refusal(const tt_sequences *set, tt_build_options options)
{
    tt_build_plan plan;
    tt_error error;
    cr_assert_neq(tt_reference_plan(set, &options, &plan, &error), TT_OK);
    return error;
}

Test(plan, one_dominant_repeat_is_foreseen)
{
    enum { LENGTH = 1 << 22 };
    const tt_build_options compact = {.engine = TT_ENGINE_COMPACT};
    tt_sequences *mixed = dna_of_length(LENGTH), *run = run_of_a(LENGTH);
    cr_expect_lt(planned(mixed, compact).peak_bytes, 12 * LENGTH);
    /* Each strand is one bucket, of 32 bytes a position. */
    cr_expect_gt(planned(run, compact).peak_bytes, 64 * LENGTH);
    tt_sequences_free(mixed);
    tt_sequences_free(run);
}

Test(plan, only_dna_has_two_strands_and_two_engines)
{
    tt_sequences *dna = dna_of_length(9), *protein = SEQUENCES(TT_ALPHABET_PROTEIN, "MKV");
    cr_expect_eq(planned(dna, (tt_build_options){0}).strands, TT_STRANDS_BOTH);
    cr_expect_eq(planned(dna, (tt_build_options){0}).engine, TT_ENGINE_DAWG);
    cr_expect_eq(planned(protein, (tt_build_options){0}).strands, TT_STRANDS_FORWARD);
    cr_expect_eq(planned(protein, (tt_build_options){0}).engine, TT_ENGINE_DAWG);
    cr_expect_eq(refusal(protein, (tt_build_options){.strands = TT_STRANDS_BOTH}).status,
                 TT_UNUSABLE);
    cr_expect_eq(refusal(protein, (tt_build_options){.engine = TT_ENGINE_COMPACT}).status,
                 TT_UNUSABLE);
    cr_expect_eq(refusal(dna, (tt_build_options){.engine = 7}).status, TT_INVALID_ARGUMENT);
    tt_sequences_free(dna);
    tt_sequences_free(protein);
}

Test(plan, auto_turns_to_compact_past_fifty_million_positions)
{
    tt_sequences *set = dna_of_length(25000001);
    tt_build_options options = {.max_memory = UINT64_C(1) << 40};
    cr_expect_eq(planned(set, options).engine, TT_ENGINE_COMPACT);
    options.strands = TT_STRANDS_FORWARD;
    cr_expect_eq(planned(set, options).engine, TT_ENGINE_DAWG);
    tt_sequences_free(set);
}

Test(plan, scarce_memory_turns_auto_to_compact_and_then_refuses)
{
    tt_sequences *set = dna_of_length(1000000);
    uint64_t dawg = planned(set, (tt_build_options){.engine = TT_ENGINE_DAWG}).peak_bytes;
    uint64_t compact = planned(set, (tt_build_options){.engine = TT_ENGINE_COMPACT}).peak_bytes;
    cr_expect_eq(planned(set, (tt_build_options){.max_memory = 2 * dawg}).engine, TT_ENGINE_DAWG);
    cr_expect_eq(planned(set, (tt_build_options){.max_memory = dawg}).engine, TT_ENGINE_COMPACT);
    cr_expect_eq(planned(set, (tt_build_options){.max_memory = compact}).engine, TT_ENGINE_COMPACT);

    tt_error error =
        refusal(set, (tt_build_options){.engine = TT_ENGINE_DAWG, .max_memory = dawg - 1});
    cr_expect_eq(error.status, TT_TOO_LARGE);
    cr_expect_not_null(strstr(error.detail, "Use engine=compact"));
    error = refusal(set, (tt_build_options){.max_memory = 1 << 20});
    cr_expect_str_eq(error.code, "reference_too_large");
    cr_expect_not_null(strstr(error.detail, "compact engine needs about"));
    cr_expect_not_null(strstr(error.detail, "only 1.0 MiB"));
    tt_sequences_free(set);
}

TestSuite(memory, .init = scratch_enter, .fini = scratch_leave);

static void write_below(const char *path, const char *text)
{
    char *folder = strdup(path);
    for (char *slash = folder; (slash = strchr(slash, '/')); *slash++ = '/') {
        *slash = '\0';
        mkdir(folder, 0700);
    }
    free(folder);
    scratch_write_text(path, text);
}

Test(memory, tightest_of_the_machine_and_every_ancestor_cgroup_binds)
{
    write_below("proc/meminfo", "MemTotal: 900 kB\nMemFree: 1 kB\nMemAvailable:   800 kB\n");
    cr_expect_eq(memory_available_under("."), 800 * 1024);
    write_below("proc/self/cgroup", "0::/lab/job\n");
    write_below("sys/fs/cgroup/lab/job/memory.max", "max\n");
    cr_expect_eq(memory_available_under("."), 800 * 1024);
    write_below("sys/fs/cgroup/lab/memory.max", "5000\n");
    write_below("sys/fs/cgroup/lab/memory.current", "6000\n");
    cr_expect_eq(memory_available_under("."), 0);
    write_below("sys/fs/cgroup/lab/memory.stat",
                "anon 3000\ninactive_file 2000\nactive_file 1000\n");
    cr_expect_eq(memory_available_under("."), 2000);
}

Test(memory, container_under_cgroup_v1_finds_its_limit_at_the_mount)
{
    write_below("proc/meminfo", "MemAvailable: 800 kB\n");
    write_below("proc/self/cgroup", "5:cpu,cpuacct:/docker/abc\n4:memory:/docker/abc\n0::/\n");
    write_below("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n");
    write_below("sys/fs/cgroup/memory/memory.usage_in_bytes", "4000\n");
    write_below("sys/fs/cgroup/memory/memory.stat", "inactive_file 9\ntotal_inactive_file 500\n");
    cr_expect_eq(memory_available_under("."), 1500);
}

Test(memory, machine_without_proc_still_has_some)
{
    cr_expect_gt(memory_available_under("."), 1 << 20);
    cr_expect_lt(memory_available_under("."), UINT64_MAX);
}
