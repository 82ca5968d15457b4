#include "api/samples/swapped.h"

enum {
    MANY_RECORDS = 100,
    PROBES = 32,
    PROBE_LETTERS = 24, /* too many to recur by chance, and few enough for noisy reads */
};

static size_t record_at(const tt_reference *reference, uint64_t position)
{
    size_t low = 0;
    for (size_t high = tt_reference_describe(reference)->records - 1; low < high;) {
        size_t middle = (low + high + 1) / 2;
        if (tt_reference_record(reference, middle).offset <= position)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* Most contigs of a draft may be repeats, but few of its letters are. A read has others on top. */
static bool records_overlap(const tt_reference *reference)
{
    size_t repeated = 0;
    for (uint64_t i = 0; i < PROBES; i++) {
        size_t record =
            record_at(reference, i * (tt_reference_describe(reference)->length / PROBES));
        uint64_t length = tt_reference_record(reference, record).length;
        if (length < PROBE_LETTERS)
            continue;
        char word[PROBE_LETTERS];
        uint64_t start = (length - PROBE_LETTERS) / 2;
        tt_reference_spell(reference, record, start, start + PROBE_LETTERS, word);
        tt_location found;
        repeated += tt_reference_locate(reference, word, PROBE_LETTERS, &found, NULL) == TT_OK &&
                    found.copies > TT_COPIES_ONE;
    }
    return 2 * repeated > PROBES;
}

/* Whether no sample is reads, and one is an assembly of at least `least` positions that the
 * reference could be reads of. */
static bool has_genome(const sample_grouping *grouping, const tt_reference_info *reference,
                       uint64_t least)
{
    bool found = false;
    for (size_t i = 0; i < grouping_count(grouping); i++) {
        sample_size size = grouping_size(grouping, i);
        if (size.is_reads)
            return false;
        found |= size.records * FEWEST_READS <= reference->records &&
                 size.length > size.records * LONGEST_SHORT_READ &&
                 size.length <= reference->length && size.length >= least;
    }
    return found;
}

/* Records that overlap, and are as long as the sample, are more likely genomes like it. */
bool inputs_seem_swapped(const tt_reference *reference, const sample_grouping *grouping,
                         bool gives_places)
{
    const tt_reference_info *info = tt_reference_describe(reference);
    if (info->alphabet != TT_ALPHABET_DNA || !tt_reference_has_records(reference))
        return false;
    if (tt_reference_is_reads(reference))
        return has_genome(grouping, info, 0);
    return info->records >= MANY_RECORDS &&
           (gives_places || info->length <= LONGEST_SHORT_READ * info->records) &&
           has_genome(grouping, info, 2 * (info->length / info->records)) &&
           records_overlap(reference);
}
