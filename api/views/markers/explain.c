/* The warnings of the markers view: why there is none, or why those found may not be what was
 * meant.
 */
#include <inttypes.h>

#include "api/base/text.h"
#include "api/views/markers/state.h"

typedef struct sentence {
    char text[sizeof((tt_warning *)0)->message];
} sentence;

#define SAY(words, ...) text_append((words)->text, sizeof(words)->text, __VA_ARGS__)
#define NAME "\"%.80s\""

static const char *name_of(const view_findings *findings, size_t sample)
{
    return tt_sequences_sample_name(findings->targets, sample);
}

/* ---- With no marker, the first step that left nothing is to blame ---- */

/* Of two that lack as many, the one that alone lacks more. */
static size_t worst_sample(const tt_marker_report *report)
{
    const tt_marker_sample *worst = report->samples;
    for (const tt_marker_sample *one = worst; one < report->samples + report->sample_count; one++)
        if (one->lacks > worst->lacks ||
            (one->lacks == worst->lacks && one->lacks_alone > worst->lacks_alone))
            worst = one;
    return (size_t)(worst - report->samples);
}

/* If the first sample is the stranger, the others all lack nearly everything. */
static bool others_agree(const tt_marker_report *report)
{
    for (size_t sample = 1; sample < report->sample_count; sample++)
        if (10 * report->samples[sample].lacks < 9 * report->candidates)
            return false;
    return report->sample_count > 2;
}

static void blame_samples(const view_findings *findings, const tt_marker_report *report,
                          sentence *words)
{
    SAY(words, "The other samples removed them: of %" PRIu64 " windows that the reference lacks, ",
        report->candidates);
    if (report->shared == 0)
        SAY(words, "none is in %" PRIu64 " samples.", report->min_samples);
    else
        SAY(words,
            "%" PRIu64 " are in %" PRIu64 " samples, in stretches of at most %" PRIu64
            " letters, and min_span is %" PRIu64 ".",
            report->shared, report->min_samples, report->longest_shared, report->min_span);
    size_t worst = worst_sample(report);
    SAY(words, " " NAME " removed the most, %" PRIu64, name_of(findings, worst),
        report->samples[worst].lacks);
    if (others_agree(report))
        SAY(words, ", but each removed nearly all. Check the label of the first sample, " NAME,
            name_of(findings, 0));
    else if (report->sample_count > 2)
        SAY(words, ", of which no other sample lacks %" PRIu64 ". Check its label",
            report->samples[worst].lacks_alone);
    else
        SAY(words, ". Check the labels of both");
    SAY(words, ", or lower %s.",
        marker_options_of(findings)->min_sample_count > 1 ? "min_sample_count or min_samples"
                                                          : "min_samples");
}

static sentence explain_loss(const view_findings *findings, const tt_marker_report *report)
{
    sentence words = {"There is no marker. "};
    const char *first = name_of(findings, 0);
    if (report->windows == 0)
        SAY(&words,
            "The first sample, " NAME ", has no %" PRIu64
            " letters in a row without a break. Lower window, or put an assembly first.",
            first, report->window);
    else if (report->absent == 0)
        SAY(&words,
            "The reference removed them: it has every window of %" PRIu64
            " letters of the first sample, " NAME ". Check that the sample, or one like it, is "
            "not among the genomes to exclude, or raise window.",
            report->window, first);
    else if (report->candidates == 0)
        SAY(&words,
            "min_span removed them: the reference lacks %" PRIu64
            " windows of the first sample, " NAME ", but in stretches of at most %" PRIu64
            " letters, and min_span is %" PRIu64
            ". Lower it, raise window, or exclude fewer genomes.",
            report->absent, first, report->longest_absent, report->min_span);
    else if (report->min_samples > report->sample_count)
        SAY(&words,
            "min_samples removed them: it is %" PRIu64 ", and the samples number %zu. Lower it.",
            report->min_samples, report->sample_count);
    else
        blame_samples(findings, report, &words);
    text_repair(words.text);
    return words;
}

/* ---- With markers ---- */

/* A window that any part of a sample has counts for all of it, be that part another genome or a
 * read with an error. A count of a tenth of the depth is rare for an error, and rarely missed by a
 * true window. */
static bool doubt_sample(const view_work *work, size_t sample)
{
    enum { DEPTH_OVER_COUNT = 10 };
    static const double SEVERAL_GENOMES = 1.8;
    view_findings *findings = work->findings;
    double depth = (double)grouping_size(work->grouping, sample).length /
                   (double)grouping_size(work->grouping, 0).length;
    if (depth < SEVERAL_GENOMES || marker_options_of(findings)->min_sample_count > 0)
        return true;
    if (tt_sequences_sample_is_reads(findings->targets, sample))
        return findings_warn(findings, "unfiltered_reads",
                             NAME " is reads, and one read with an error can supply a window that "
                                  "the genome lacks. They have %.0f times the letters of the first "
                                  "sample: if that is their depth, use min_sample_count=%.0f.",
                             name_of(findings, sample), depth,
                             depth > 2 * DEPTH_OVER_COUNT ? depth / DEPTH_OVER_COUNT : 2);
    return findings_warn(findings, "seems_pooled",
                         NAME " is one sample, with %.1f times the letters of the first. If it "
                              "holds several genomes, a marker may be in only one of them: give "
                              "each as a file of its own, and not their folder; or use "
                              "records=apart if each is one record.",
                         name_of(findings, sample), depth);
}

static bool doubt_markers(const view_work *work, const tt_marker_report *report)
{
    view_findings *findings = work->findings;
    for (size_t sample = 1; sample < report->sample_count; sample++)
        if (!doubt_sample(work, sample))
            return false;
    if (report->sample_count == 1 && work->totals->records > 1 &&
        !findings_warn(findings, "one_sample",
                       "All %" PRIu64 " records are one sample. If they are several genomes, a "
                       "marker may be in only one of them: give each as a file of its own, and not "
                       "their folder.",
                       work->totals->records))
        return false;
    return findings->alphabet != TT_ALPHABET_DNA || findings->strands == TT_STRANDS_BOTH ||
           findings_warn(findings, "other_strand",
                         "The reference was loaded on its forward strand only, so its other strand "
                         "may hold these markers. Use strands=both.");
}

bool explain_markers(const view_work *work)
{
    view_findings *findings = work->findings;
    const tt_marker_report *report = ((const marker_list *)findings->state)->report;
    bool warned = report->marker_count > 0 ? doubt_markers(work, report)
                                           : findings_warn(findings, "no_markers", "%s",
                                                           explain_loss(findings, report).text);
    return warned || problem_no_memory(work->refusal);
}
