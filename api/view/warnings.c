/* Why is this empty, or huge? Each reason follows from totals that the scan has anyway. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/view/views.h"

/* Against an unrelated reference of any size, a specific word starts at over half of the
 * positions. Shorter targets than this say too little. */
enum { LEAST_TELLING_LETTERS = 100, UNRELATED_PERCENT = 50, OTHER_STRAND_PERCENT = 20 };

/* Adds a warning, unless there is one of its kind. False for lack of memory. */
__attribute__((format(printf, 3, 4))) static bool warn(findings *seen, const char *code,
                                                       const char *format, ...)
{
    for (size_t i = 0; i < seen->warning_count; i++)
        if (strcmp(seen->warnings[i].code, code) == 0)
            return true;
    tt_warning *grown = realloc(seen->warnings, (seen->warning_count + 1) * sizeof *grown);
    if (!grown)
        return false;
    seen->warnings = grown;
    tt_warning *added = &grown[seen->warning_count++];
    added->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added->message, sizeof added->message, format, arguments);
    va_end(arguments);
    return true;
}

static bool copy_warnings(findings *seen, const tt_sequences *set)
{
    size_t count = 0;
    const tt_warning *warnings = set ? tt_sequences_warnings(set, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        if (!warn(seen, warnings[i].code, "%s", warnings[i].message))
            return false;
    return true;
}

static bool explain_emptiness(findings *seen, const target_totals *totals)
{
    if (2 * totals->breaks > totals->length &&
        !warn(seen, "mostly_breaks",
              "%" PRIu64 " of the target's %" PRIu64 " positions are breaks, such as %s, and no "
              "word spans a break. Check that it is not masked, and that it is %s.",
              totals->breaks, totals->length, seen->alphabet == TT_ALPHABET_DNA ? "N" : "X",
              seen->alphabet == TT_ALPHABET_DNA ? "DNA" : "protein"))
        return false;
    if (totals->found == 0 && totals->length > totals->breaks)
        return warn(seen, "no_specific_words",
                    "The target is wholly in the reference%s, so it has no specific word.",
                    totals->breaks > 0 ? ", breaks aside" : "");
    if (totals->found > 0 && totals->kept == 0)
        return warn(seen, "all_filtered",
                    "The filters removed every word. Without them there %s %" PRIu64 " %s.",
                    totals->found == 1 ? "is" : "are", totals->found,
                    totals->found == 1 ? "occurrence" : "occurrences");
    return true;
}

static bool explain_abundance(findings *seen, const target_totals *totals)
{
    uint64_t letters = totals->length - totals->breaks;
    if (seen->alphabet == TT_ALPHABET_TEXT || letters < LEAST_TELLING_LETTERS)
        return true;
    if (100 * totals->found > UNRELATED_PERCENT * letters &&
        !warn(seen, "seems_unrelated",
              "The target seems unrelated to the reference: a specific word starts at %" PRIu64
              "%% of its letters, as it would by chance. Check that it is the right reference.",
              100 * totals->found / letters))
        return false;
    if (seen->alphabet == TT_ALPHABET_DNA && seen->strands == TT_STRANDS_FORWARD &&
        100 * totals->found > OTHER_STRAND_PERCENT * letters)
        return warn(seen, "other_strand",
                    "The reference was loaded on its forward strand only, and much of the target "
                    "is not there. It may lie on the other strand: use strands=both.");
    return true;
}

bool add_warnings(const view_work *work, const tt_sequences *reference)
{
    findings *seen = work->seen;
    const target_totals *totals = &work->series->totals;
    return (copy_warnings(seen, seen->targets) && copy_warnings(seen, reference) &&
            explain_emptiness(seen, totals) && explain_abundance(seen, totals)) ||
           problem_no_memory(work->refusal);
}
