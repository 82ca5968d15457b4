#include "api/samples/noise.h"

#include <stdlib.h>
#include <string.h>

#include "api/samples/opening.h"

enum {
    LONGEST_ERROR = 2,     /* letters of an indel; longer ones are seldom errors */
    INDELS_PER_RECORD = 2, /* at least; a short clone with one is no noisy read */
};

/* Records are reads if they have indels of their own as often as one of these. Between genomes,
 * there are ten substitutions or more for each. */
static const struct {
    uint64_t letters_per_indel, substitutions_per_indel, records;
} platforms[] = {
    {500, 4, 2},             /* Nanopore; as where the caller takes reads to err in gaps */
    {2000, 1, FEWEST_READS}, /* HiFi; a consensus of such reads has a tenth of that, or less */
};

typedef struct difference {
    size_t record;
    uint64_t position;
    char kind; /* as in PAF's cs: '*', '+' or '-' */
} difference;

static int compare_differences(const void *one, const void *two)
{
    const difference *a = one, *b = two;
    if (a->record != b->record)
        return a->record < b->record ? -1 : 1;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return a->kind - b->kind;
}

/* Lists those of an alignment with this cs, but for unknown letters and long indels, and returns
 * their end. */
static difference *list_differences(tt_alignment placed, const char *cs, difference *listed)
{
    for (uint64_t position = placed.span.start; *cs;) {
        char kind = *cs++;
        size_t size = strcspn(cs, ":*+-");
        if (kind != ':' && size <= LONGEST_ERROR && !memchr(cs, 'n', size))
            *listed++ = (difference){placed.record, position, kind};
        if (kind == ':')
            position += strtoull(cs, NULL, 10);
        else
            position += kind == '-' ? size : (size_t)(kind == '*');
        cs += size;
    }
    return listed;
}

static bool are_errors(difference *all, size_t count, size_t records, uint64_t letters)
{
    uint64_t indels = 0, substitutions = 0;
    qsort(all, count, sizeof *all, compare_differences);
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && compare_differences(all + first, all + end) == 0;)
            end++;
        if (2 * (end - first) <= records)
            *(all[first].kind == '*' ? &substitutions : &indels) += end - first;
    }
    for (size_t i = 0; i < sizeof platforms / sizeof *platforms; i++)
        if (records >= platforms[i].records && indels >= INDELS_PER_RECORD * records &&
            indels * platforms[i].letters_per_indel > letters &&
            indels * platforms[i].substitutions_per_indel >= substitutions)
            return true;
    return false;
}

bool alignments_are_noisy(const tt_alignments *alignments, size_t records,
                          const memory_account *memory, bool *are_noisy, problem *refusal)
{
    uint64_t letters = 0, in_indels = 0, most = 1;
    size_t count = tt_alignments_count(alignments), longest = 0;
    for (size_t i = 0; i < count; i++) {
        tt_alignment placed = tt_alignments_get(alignments, i);
        size_t size = tt_alignments_spell(alignments, i, TT_NOTATION_CS, NULL, 0);
        longest = size > longest ? size : longest;
        letters += placed.matches + placed.substituted;
        in_indels += placed.inserted + placed.deleted;
        most += placed.substituted + placed.inserted + placed.deleted;
    }
    *are_noisy = false;
    if (in_indels < INDELS_PER_RECORD * records)
        return true;
    size_t bytes = most * sizeof(difference) + longest + 1;
    if (!memory_claim(memory, bytes, refusal))
        return false;
    difference *all = malloc(bytes), *end = all;
    if (!all)
        return problem_no_memory(refusal);
    char *cs = (char *)(all + most);
    for (size_t i = 0; i < count; i++) {
        cs[tt_alignments_spell(alignments, i, TT_NOTATION_CS, cs, longest)] = '\0';
        end = list_differences(tt_alignments_get(alignments, i), cs, end);
    }
    *are_noisy = are_errors(all, (size_t)(end - all), records, letters);
    free(all);
    memory_release(memory, bytes);
    return true;
}
