/* Warnings about samples: how files became them, and what they hold. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/result/work.h"

/* ---- How files became samples ---- */

static bool warn_of_pairs(view_findings *findings, const sample_grouping *grouping)
{
    static const struct {
        pairing pairs;
        pair_finding finding;
        const char *code, *message;
    } kinds[] = {
        {PAIRS_UNSTATED, PAIR_JOINED, "seems_paired",
         "look like files of one sample, but were counted as two. With pairs=true they are one; "
         "pairs=false keeps them apart without this warning."},
        {PAIRS_ON, PAIR_REFUSED, "seems_paired",
         "are named like mates, but their reads are not, so they were counted as two samples. If "
         "they are one, give them one name; pairs=false keeps them apart without this warning."},
        {PAIRS_ON, PAIR_DOUBTFUL, "pairs_doubtful",
         "were joined, but the names of their reads do not show that they are one sample. If each "
         "is a sample, use pairs=false; to be sure of a sample, give its files one name."},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        const char *files[2];
        if (kinds[i].pairs == grouping_rules_of(grouping).pairs &&
            mates_find(grouping_mates(grouping), kinds[i].finding, files) &&
            !findings_warn(findings, kinds[i].code, "\"%.150s\" and \"%.150s\" %s", files[0],
                           files[1], kinds[i].message))
            return false;
    }
    return true;
}

static bool warn_of_records(view_findings *findings, const sample_grouping *grouping)
{
    static const struct {
        records_finding finding;
        const char *code, *message;
    } kinds[] = {
        {RECORDS_ARE_GENOMES, "records_apart",
         "each cover most of the reference, or of one record of it, so each was taken as a sample. "
         "If they are the reads of one, use records=together; with records=apart, this warning "
         "goes."},
        {RECORDS_MAY_BE_READS, "records_doubtful",
         "each cover most of the reference, but are noisy, short or named as reads are, so "
         "they were taken as one sample. If each is a clone or a genome, use records=apart; with "
         "records=together, this warning goes."},
        {RECORDS_UNJUDGED, "records_doubtful",
         "were taken as one sample, since records=auto needs places in a reference of DNA. Use "
         "records=apart or records=together."},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        judged_files files = grouping_judged(grouping, kinds[i].finding);
        if (files.count == 0)
            continue;
        char place[256] = "";
        if (*files.first)
            text_append(place, sizeof place, " of \"%.150s\"", files.first);
        if (files.count > 1)
            text_append(place, sizeof place, ", and of %zu more,", files.count - 1);
        if (!findings_warn(findings, kinds[i].code, "The records%s %s", place, kinds[i].message))
            return false;
    }
    return true;
}

static bool warn_of_shared_names(view_findings *findings, const sample_grouping *grouping)
{
    for (size_t i = 0; i < grouping_count(grouping); i++) {
        char buffer[SAMPLE_NAME_SIZE];
        const char *wanted = grouping_name(grouping, i, buffer);
        const char *given = tt_sequences_sample_name(findings->targets, i);
        if (strcmp(wanted, given) != 0)
            return findings_warn(
                findings, "samples_numbered",
                "Several samples would be named \"%.150s\", so the later ones have "
                "their rank added, as in \"%.150s\". A record's id ends at the "
                "first space of its header.",
                wanted, given);
    }
    return true;
}

static bool warn_of_swap(view_findings *findings)
{
    return !findings->seems_swapped ||
           findings_warn(findings, "seems_swapped",
                         "The reference looks like reads, with %" PRIu64
                         " records, and the sample like a genome. If so, swap the two to learn "
                         "how the reads differ from the genome.",
                         findings->references->records);
}

/* ---- Samples that failed ---- */

/* Having no word and no change, they would look the same as the reference. */
static bool warn_of_breaks(view_findings *findings, const sample_grouping *grouping)
{
    enum { MOST_NAMED_BYTES = 120 };
    char names[2 * MOST_NAMED_BYTES] = "";
    size_t unnamed = 0;
    uint64_t breaks = 0, length = 0;
    for (size_t i = 0; i < grouping_count(grouping); i++) {
        sample_size size = grouping_size(grouping, i);
        const char *name = tt_sequences_sample_name(findings->targets, i);
        if (2 * size.breaks <= size.length)
            continue;
        breaks += size.breaks;
        length += size.length;
        if (strlen(names) >= MOST_NAMED_BYTES)
            unnamed++;
        else if (*name)
            text_append(names, sizeof names, "%s\"%.100s\"", *names ? ", " : "In ", name);
    }
    char others[32] = "";
    if (unnamed > 0)
        text_append(others, sizeof others, " and %zu more", unnamed);
    bool is_dna = findings->alphabet == TT_ALPHABET_DNA;
    return length == 0 ||
           findings_warn(findings, "mostly_breaks",
                         "%s%s%s%" PRIu64 " of the %s%" PRIu64
                         " positions are breaks, such as %s, where no word or change can show. "
                         "Check that it is not masked or failed, and that it is %s.",
                         names, others, *names ? ", " : "", breaks, *names ? "" : "target's ",
                         length, is_dna ? "N" : "X", is_dna ? "DNA" : "protein");
}

bool warn_of_grouping(const view_work *work)
{
    view_findings *findings = work->findings;
    const sample_grouping *grouping = work->grouping;
    return !grouping ||
           (warn_of_swap(findings) && warn_of_pairs(findings, grouping) &&
            warn_of_records(findings, grouping) && warn_of_shared_names(findings, grouping) &&
            warn_of_breaks(findings, grouping)) ||
           problem_no_memory(work->refusal);
}

/* ---- Reads with no filter ---- */

static int compare_lengths(const void *one, const void *two)
{
    uint64_t first = *(const uint64_t *)one, second = *(const uint64_t *)two;
    return (first > second) - (first < second);
}

/* A true word is seen about as often as the depth, or half as often in noisy reads. A false one is
 * short enough to arise from errors at several places, and often reaches a fifth of the depth. */
bool warn_of_read_errors(const view_work *work)
{
    enum { DEPTH_OVER_COUNT = 3 };
    view_findings *findings = work->findings;
    size_t samples = grouping_count(work->grouping);
    if (query_counts_words(&findings->query) || findings->count == 0)
        return true;
    uint64_t *lengths =
        claim_array(work->evaluation, NULL, samples, sizeof *lengths, work->refusal);
    if (!lengths)
        return false;
    size_t count = 0;
    for (size_t sample = 0; sample < samples; sample++)
        if (tt_sequences_sample_is_reads(findings->targets, sample))
            lengths[count++] = grouping_size(work->grouping, sample).length;
    qsort(lengths, count, sizeof *lengths, compare_lengths);
    uint64_t genome = 1;
    for (size_t i = 0; i < findings->reference_count; i++)
        genome = findings->references[i].length > genome ? findings->references[i].length : genome;
    uint64_t median = count > 0 ? lengths[(count - 1) / 2] : 0;
    double depth = (double)median / (double)genome;
    double least = depth > 2 * DEPTH_OVER_COUNT ? depth / DEPTH_OVER_COUNT : 2;
    free(lengths);
    return count == 0 ||
           findings_warn(
               findings, "unfiltered_reads",
               "These are reads, so most words may be read errors. %s the reference "
               "about %.*f times: keep the words that recur, with min_sample_count=%.0f%s.",
               count > 1 ? "The median sample covers" : "They cover", depth < 0.1 ? 3 : depth < 10,
               depth, least, findings->strands == TT_STRANDS_BOTH ? " and canonical=true" : "") ||
           problem_no_memory(work->refusal);
}
