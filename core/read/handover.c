#include "core/read/handover.h"

#include "core/base/error.h"

/* How many ids are remembered from batch to batch; later ones are compared with those only. */
enum { MOST_STREAMED_IDS = 1 << 19 };

static tt_status refuse_mixed_alphabets(collector *sink, tt_side dna)
{
    return FAIL(sink->error, TT_UNUSABLE, "alphabet_mismatch",
                "The %s DNA, but the %s protein. Translate the DNA first, or use a reference of "
                "the targets' kind.",
                dna == TT_SIDE_TARGETS ? "targets look like" : "reference looks like",
                dna == TT_SIDE_TARGETS ? "reference is" : "targets are");
}

static bool is_plainly_protein(const census *counts)
{
    return census_judge(counts) == TT_ALPHABET_PROTEIN && census_has_protein_letters(counts);
}

tt_status handover_judge(collector *sink, tt_alphabet *alphabet)
{
    const census *reference = &sink->sides[TT_SIDE_REFERENCE].counts;
    const census *targets = &sink->sides[TT_SIDE_TARGETS].counts;
    if (census_judge(reference) == TT_ALPHABET_DNA && is_plainly_protein(targets))
        return refuse_mixed_alphabets(sink, TT_SIDE_REFERENCE);
    if (is_plainly_protein(reference) && census_judge(targets) == TT_ALPHABET_DNA) {
        *alphabet = TT_ALPHABET_PROTEIN;
        bool peptides = targets->longest_record < LONGER_THAN_A_PEPTIDE;
        return peptides ? TT_OK : refuse_mixed_alphabets(sink, TT_SIDE_TARGETS);
    }
    census both = census_join(reference, targets);
    *alphabet = census_judge(&both);
    return TT_OK;
}

static bool tally_samples(side *checked)
{
    const tt_sequences *set = checked->set;
    size_t known = checked->tallies.size;
    if (!block_reserve(&checked->tallies, (set->samples.count + 1) * sizeof(base_tally)))
        return false;
    memset((char *)checked->tallies.data + known, 0, checked->tallies.size - known);
    for (size_t i = 0; i < set->count; i++) {
        tt_record record = tt_sequences_get(set, i);
        tally_add((base_tally *)checked->tallies.data + record.sample,
                  (slice){tt_sequences_letters(set, i), record.length});
    }
    return true;
}

static bool has_protein_sample(const side *checked)
{
    const base_tally *tallies = checked->tallies.data;
    for (size_t sample = 0; sample < checked->set->samples.count; sample++)
        if (tallies[sample].has_protein_letters)
            return true;
    return false;
}

static tt_status refuse_dna_sample(collector *sink, tt_side which, size_t sample)
{
    return FAIL(sink->error, TT_UNUSABLE, "alphabet_mismatch",
                "\"%.200s\" looks like DNA, but %s protein. Translate it first, or leave it out.",
                tt_sequences_sample_name(sink->sides[which].set, sample),
                which == TT_SIDE_TARGETS ? "the reference is" : "the rest of the reference is");
}

/* Every base is also an amino acid, so DNA that is read as protein shows only in the counts. Each
 * sample is judged by itself. A side that is read `alone` need only agree with itself. */
static tt_status check_is_protein(collector *sink, tt_side which, bool alone)
{
    side *checked = &sink->sides[which];
    const tt_sequences *set = checked->set;
    if (set->alphabet != TT_ALPHABET_PROTEIN)
        return TT_OK;
    if (!tally_samples(checked))
        return FAIL_NO_MEMORY(sink->error);
    for (size_t i = 0; i < set->count; i++) {
        size_t sample = set_entry(set, i)->sample;
        if (!tally_is_dna((base_tally *)checked->tallies.data + sample))
            continue;
        if (has_protein_sample(checked))
            return refuse_dna_sample(sink, which, sample);
        return alone ? TT_OK : refuse_mixed_alphabets(sink, which);
    }
    return TT_OK;
}

static tt_status check_ids(collector *sink, side *checked, size_t most)
{
    tt_sequences *set = checked->set;
    size_t repeated;
    if (checked->repeats_ids)
        return TT_OK;
    if (!id_table_add(&checked->ids, set, most, &repeated))
        return FAIL_NO_MEMORY(sink->error);
    checked->repeats_ids = repeated != SIZE_MAX;
    if (checked->repeats_ids &&
        !set_warn(
            set, "duplicate_ids",
            "Several records have the same id, such as \"%.100s\". All were kept, in their order.",
            tt_sequences_get(set, repeated).id))
        return FAIL_NO_MEMORY(sink->error);
    return TT_OK;
}

tt_status handover_batch(collector *sink, uint64_t least, tt_sequences **batch)
{
    side *targets = &sink->sides[TT_SIDE_TARGETS];
    tt_sequences *set = targets->set;
    *batch = NULL;
    if (!set || set->count == 0 || sequences_offset(set, set->count) < least)
        return TT_OK;
    tt_status status = check_is_protein(sink, TT_SIDE_TARGETS, false);
    if (status == TT_OK)
        status = check_ids(sink, targets, MOST_STREAMED_IDS);
    if (status != TT_OK)
        return status;
    if (!set_split(set, sink->open && sink->side == targets, &targets->set))
        return FAIL_NO_MEMORY(sink->error);
    *batch = set;
    return TT_OK;
}

static tt_status check_last(collector *sink, tt_side which, bool may_be_dna, bool alone)
{
    side *checked = &sink->sides[which];
    const tt_sequences *set = checked->set;
    if (!set || set->earlier_records + set->count == 0) {
        if (sink->side != checked)
            sink->name[0] = '\0';
        return REFUSE(sink, TT_MALFORMED, "no_sequences",
                      "there is no %s sequence. Check that the file is not empty; with curl, send "
                      "it as --data-binary @FILE.",
                      which == TT_SIDE_TARGETS ? "target" : "reference");
    }
    tt_status status = may_be_dna ? TT_OK : check_is_protein(sink, which, alone);
    if (status != TT_OK || set->earlier_records + set->count == 1)
        return status;
    return check_ids(sink, checked, set->earlier_records ? MOST_STREAMED_IDS : SIZE_MAX);
}

static void hand_over(side *given, tt_sequences **set)
{
    if (set) {
        *set = given->set;
        given->set = NULL;
    }
}

tt_status handover_rest(collector *sink, tt_sequences **reference, tt_sequences **targets)
{
    bool stated = sink->options->alphabet != TT_ALPHABET_AUTO;
    tt_status status = TT_OK;
    if (reference)
        status = check_last(sink, TT_SIDE_REFERENCE, stated, !targets);
    if (status == TT_OK && targets)
        status = check_last(sink, TT_SIDE_TARGETS, stated && reference, false);
    if (status == TT_OK) {
        hand_over(&sink->sides[TT_SIDE_REFERENCE], reference);
        hand_over(&sink->sides[TT_SIDE_TARGETS], targets);
    }
    return status;
}
