#include "api/samples/swapped.h"

enum {
    MANY_RECORDS = 100,
    PROBES = 32,
    PROBE_LETTERS = 24, /* too many to recur by chance, and few enough for noisy reads */
};

/* A draft's contigs are repeats here and there, but a read has others on top of it. */
static bool records_overlap(const tt_reference *reference)
{
    size_t records = tt_reference_describe(reference)->records, repeated = 0;
    for (size_t i = 0; i < PROBES; i++) {
        size_t record = i * (records / PROBES);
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

bool reference_seems_reads(const tt_reference *reference, bool gives_places)
{
    const tt_reference_info *info = tt_reference_describe(reference);
    if (info->alphabet != TT_ALPHABET_DNA || !tt_reference_has_records(reference))
        return false;
    if (tt_reference_is_reads(reference))
        return info->records >= FEWEST_READS;
    return info->records >= MANY_RECORDS &&
           (gives_places || info->length <= LONGEST_SHORT_READ * info->records) &&
           records_overlap(reference);
}

bool samples_seem_genomes(const sample_grouping *grouping, uint64_t reference_records,
                          uint64_t reference_length)
{
    bool has_genome = false;
    for (size_t i = 0; i < grouping_count(grouping); i++) {
        sample_size size = grouping_size(grouping, i);
        if (size.is_reads)
            return false;
        has_genome |= size.records * FEWEST_READS <= reference_records &&
                      size.length > size.records * LONGEST_SHORT_READ &&
                      size.length <= reference_length;
    }
    return has_genome;
}
