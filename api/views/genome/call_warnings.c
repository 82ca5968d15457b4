/* Warnings of samples whose calls say little, or may mislead. */
#include <stdio.h>

#include "api/views/genome/calling.h"

static bool is_unrelated(const tt_sample_calls *sample, uint64_t length)
{
    (void)length;
    return sample->unrelated;
}

static bool covers_little(const tt_sample_calls *sample, uint64_t length)
{
    return !sample->unrelated && share_of(sample->called_letters, length) < 0.7;
}

static bool is_shallow(const tt_sample_calls *sample, uint64_t length)
{
    (void)length;
    return !sample->unrelated && sample->kind == TT_SAMPLE_READS &&
           (sample->depth < 10 || sample->depth < sample->min_depth);
}

/* The rate includes true changes, so short reads, which seldom err, get more room. */
static bool is_noisy(const tt_sample_calls *sample, uint64_t length)
{
    (void)length;
    bool long_reads = sample->letters / 1000 >= sample->targets;
    return !sample->unrelated && sample->kind == TT_SAMPLE_READS &&
           sample->error_rate > (long_reads ? 0.01 : 0.04);
}

static bool joins_ends(const tt_sample_calls *sample, uint64_t length)
{
    (void)length;
    return sample->joins_ends;
}

static const struct {
    const char *code;
    bool (*applies)(const tt_sample_calls *sample, uint64_t reference_length);
    const char *message;
} sample_warnings[] = {
    {"seems_unrelated", is_unrelated,
     "almost nothing could be placed, so no call is made. Check that it is the right reference: "
     "a sample must be within a few per cent of it."},
    {"low_coverage", covers_little,
     "less than 70% of the reference is called. The rest is missing or unknown, so few changes or "
     "a small distance say little."},
    {"low_depth", is_shallow,
     "the median depth is under 10 reads, or under min_depth, so many positions are unknown and "
     "changes will be missed. About 30 are enough."},
    {"noisy_reads", is_noisy,
     "the reads differ from the reference as often as Nanopore reads do. At a depth of 30, expect "
     "good substitutions but unsure insertions and deletions, above all in runs of one letter, "
     "where they are marked homopolymer."},
    {"joins_ends", joins_ends,
     "the sequence runs on from the end of a linear record into its start. If that record is a "
     "plasmid or a circular chromosome, load it with topology=circular."},
};

/* What records=auto could not see in a file's opening, or was not to part: assemblies that were
 * joined in one file or under one name. Accurate long reads in FASTA look the same, and so does a
 * draft with several copies of a short reference. */
static bool warn_of_pooling(const view_work *work)
{
    view_findings *findings = work->findings;
    const called_samples *samples = findings->state;
    for (size_t i = 0;
         work->grouping && findings->query.records == RECORDS_AUTO && i < samples->count; i++) {
        const tt_sample_calls *sample = tt_calls_sample(samples->calls, i);
        double depth = share_of(sample->placed_letters, sample->covered_letters);
        bool could_be_assemblies =
            sample->kind == TT_SAMPLE_ASSEMBLY ||
            (!grouping_size(work->grouping, i).is_reads && !is_noisy(sample, 0));
        if (could_be_assemblies && sample->targets > 1 &&
            sample->letters > LONGEST_SHORT_READ * sample->targets && depth >= 1.5)
            return findings_warn(findings, "records_doubtful",
                                 "The records of \"%.100s\" lie %.1f deep, and were taken as one "
                                 "sample. If they are several assemblies, the calls mix them: give "
                                 "each as a sample, or use records=apart if each is one record. "
                                 "With records=together, this warning goes.",
                                 name_to_show(sample), depth);
    }
    return true;
}

static bool warn_of_each_kind(view_findings *findings)
{
    const called_samples *samples = findings->state;
    uint64_t length = tt_reference_describe(samples->places.reference)->length;
    for (size_t kind = 0; kind < sizeof sample_warnings / sizeof *sample_warnings; kind++) {
        const char *first = NULL;
        size_t count = 0;
        for (size_t i = 0; i < samples->count; i++) {
            const tt_sample_calls *sample = tt_calls_sample(samples->calls, i);
            if (sample_warnings[kind].applies(sample, length) && count++ == 0)
                first = name_to_show(sample);
        }
        char others[48] = "";
        if (count > 1)
            snprintf(others, sizeof others, " and %zu more", count - 1);
        if (first && !findings_warn(findings, sample_warnings[kind].code, "In \"%.100s\"%s, %s",
                                    first, others, sample_warnings[kind].message))
            return false;
    }
    return true;
}

bool warn_of_calls(const view_work *work)
{
    return (warn_of_pooling(work) && warn_of_each_kind(work->findings)) ||
           problem_no_memory(work->refusal);
}
