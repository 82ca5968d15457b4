/* Why is this empty, or huge? Each reason follows from totals that the scan has anyway. */
#include <inttypes.h>
#include <string.h>

#include "api/result/work.h"

/* Against an unrelated reference of any size, a specific word starts at over half of the
 * positions. Shorter targets than this say too little. */
enum { LEAST_TELLING_LETTERS = 100, UNRELATED_PERCENT = 50, OTHER_STRAND_PERCENT = 20 };

/* Worded for HTTP, since `scan` prints the same bytes as the route. */
static bool copy_warning(view_findings *findings, const tt_warning *warning)
{
    return findings_warn(findings, warning->code, "%s",
                         warning_advised(warning, OVER_HTTP).message);
}

/* Ids are checked as each batch leaves the reader. That warning goes last, where it is for targets
 * that come whole. The two reads of a pair share their id, so it would say nothing of those;
 * nor in a view of calls, which shows no ids and whose assemblies all have a contig_1. */
static bool copy_warnings(view_findings *findings, const tt_sequences *set)
{
    size_t count = 0;
    const tt_warning *warnings = set ? tt_sequences_warnings(set, &count) : NULL, *of_ids = NULL;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(warnings[i].code, "duplicate_ids") == 0)
            of_ids = &warnings[i];
        else if (!copy_warning(findings, &warnings[i]))
            return false;
    }
    if (set == findings->targets && findings->shows_no_ids)
        return true;
    bool are_mates = set == findings->targets && findings->query.pairs == PAIRS_ON;
    for (size_t i = 0; of_ids && are_mates && i < tt_sequences_sample_count(set); i++)
        if (tt_sequences_sample_is_reads(set, i))
            return true;
    return !of_ids || copy_warning(findings, of_ids);
}

static bool explain_emptiness(view_findings *findings, const target_totals *totals)
{
    if (totals->found == 0 && totals->length > totals->breaks && findings->query.max_word > 0)
        return findings_warn(findings, "no_specific_words",
                             "The target has no specific word of at most %" PRIu64
                             " letters. It may have longer ones, which max_word leaves out.",
                             findings->query.max_word);
    if (totals->found == 0 && totals->length > totals->breaks)
        return findings_warn(findings, "no_specific_words",
                             "The target is wholly in the reference%s, so it has no specific word.",
                             totals->breaks > 0 ? ", breaks aside" : "");
    if (totals->found > 0 && totals->kept == 0)
        return findings_warn(findings, "all_filtered",
                             "The filters removed every word. Without them there %s %" PRIu64
                             " %s.",
                             totals->found == 1 ? "is" : "are", totals->found,
                             totals->found == 1 ? "occurrence" : "occurrences");
    return true;
}

static bool explain_abundance(view_findings *findings, const target_totals *totals)
{
    uint64_t letters = totals->length - totals->breaks;
    if (findings->alphabet == TT_ALPHABET_TEXT || letters < LEAST_TELLING_LETTERS)
        return true;
    if (100 * totals->found > UNRELATED_PERCENT * letters &&
        !findings_warn(
            findings, "seems_unrelated",
            "The target seems unrelated to the reference: a specific word starts at %" PRIu64
            "%% of its letters, as it would by chance. Check that it is the right reference.",
            100 * totals->found / letters))
        return false;
    if (findings->alphabet == TT_ALPHABET_DNA && findings->strands == TT_STRANDS_FORWARD &&
        100 * totals->found > OTHER_STRAND_PERCENT * letters)
        return findings_warn(
            findings, "other_strand",
            "The reference was loaded on its forward strand only, and much of the target "
            "is not there. It may lie on the other strand: use strands=both.");
    return true;
}

bool warn_of_reading(const view_work *work)
{
    return (copy_warnings(work->findings, work->findings->targets) &&
            copy_warnings(work->findings, work->reference_sequences)) ||
           problem_no_memory(work->refusal);
}

bool explain_totals(const view_work *work)
{
    return (explain_emptiness(work->findings, work->totals) &&
            explain_abundance(work->findings, work->totals)) ||
           problem_no_memory(work->refusal);
}
