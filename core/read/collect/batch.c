/* The checks that need many records at once, made as a batch of them leaves the collector. */
#include "core/base/error.h"
#include "core/read/collect/collector.h"

/* How many ids are remembered from batch to batch; later ones are compared with those only. */
enum { MOST_STREAMED_IDS = 1 << 19 };

tt_status collector_refuse_mixed_alphabets(collector *sink, tt_side dna)
{
    return FAIL(sink->error, TT_UNUSABLE, "alphabet_mismatch",
                "The %s DNA, but the %s protein. Translate the DNA first, or use a reference of "
                "the targets' kind.",
                dna == TT_SIDE_TARGETS ? "targets look like" : "reference looks like",
                dna == TT_SIDE_TARGETS ? "reference is" : "targets are");
}

static bool tally_samples(side *checked, size_t count)
{
    const tt_sequences *set = checked->set;
    size_t known = checked->tallies.size;
    if (!block_reserve(&checked->tallies, (set->samples.count + 1) * sizeof(base_tally)))
        return false;
    memset((char *)checked->tallies.data + known, 0, checked->tallies.size - known);
    for (size_t i = 0; i < count; i++) {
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
    return FAIL_WITH(
        sink->error, which == TT_SIDE_TARGETS ? TT_CAUSE_TARGETS : TT_CAUSE_REFERENCE,
        TT_REMEDY_NONE, TT_UNUSABLE, "alphabet_mismatch",
        "\"%.200s\" looks like DNA, but %s protein. Translate it first, or leave it out.",
        tt_sequences_sample_name(sink->sides[which].set, sample),
        which == TT_SIDE_TARGETS ? "the reference is" : "the rest of the reference is");
}

/* Every base is also an amino acid, so DNA that is read as protein shows only in the counts. Each
 * sample is judged by itself. A side that is read `alone` need only agree with itself. */
static tt_status check_is_protein(collector *sink, tt_side which, size_t count, bool alone)
{
    side *checked = &sink->sides[which];
    const tt_sequences *set = checked->set;
    if (set->alphabet != TT_ALPHABET_PROTEIN)
        return TT_OK;
    if (!tally_samples(checked, count))
        return FAIL_NO_MEMORY(sink->error);
    for (size_t i = 0; i < count; i++) {
        size_t sample = set_entry(set, i)->sample;
        if (!tally_is_dna((base_tally *)checked->tallies.data + sample))
            continue;
        if (has_protein_sample(checked))
            return refuse_dna_sample(sink, which, sample);
        return alone ? TT_OK : collector_refuse_mixed_alphabets(sink, which);
    }
    return TT_OK;
}

static tt_status check_ids(collector *sink, side *checked, size_t count, size_t most)
{
    tt_sequences *set = checked->set;
    size_t repeated;
    if (checked->repeats_ids)
        return TT_OK;
    if (!id_table_add(&checked->ids, set, count, most, &repeated))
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

/* Short records with long ids fill memory with few positions. */
static bool fills_batch(const tt_sequences *set, size_t count, uint64_t least)
{
    enum { BYTES_PER_POSITION = 4, LEAST_BYTES = 1 << 20 };
    uint64_t bytes = set->ids.size + count * sizeof(record_entry);
    return count > 0 && (sequences_offset(set, count) >= least ||
                         (bytes >= LEAST_BYTES && bytes / BYTES_PER_POSITION >= least));
}

/* With `is_all`, no record of the reference is in another batch. */
static tt_status settle_genes(collector *sink, bool is_all)
{
    tt_sequences *set = sink->sides[TT_SIDE_REFERENCE].set;
    if (!set_settle_genes(set))
        return FAIL_NO_MEMORY(sink->error);
    if (is_all || !set->has_unplaced_circle)
        return TT_OK;
    return FAIL_WITH(sink->error, TT_CAUSE_REFERENCE, TT_REMEDY_NONE, TT_UNUSABLE,
                     "annotation_apart",
                     "A GFF3 calls a record circular that was not read with it, and a collection "
                     "cannot go back to a record. Give each GFF3 just before its FASTA, under the "
                     "same name.");
}

/* Of the first `count` records. */
static tt_status cut_batch(collector *sink, side *source, size_t count, tt_sequences **batch)
{
    tt_sequences *set = source->set;
    tt_status status = check_ids(sink, source, count, MOST_STREAMED_IDS);
    if (status != TT_OK)
        return status;
    if (!set_split(set, count, sink->open && sink->side == source, &source->set))
        return FAIL_NO_MEMORY(sink->error);
    *batch = set;
    return TT_OK;
}

tt_status collector_take_batch(collector *sink, uint64_t least, tt_sequences **batch)
{
    side *targets = &sink->sides[TT_SIDE_TARGETS];
    *batch = NULL;
    if (!targets->set)
        return TT_OK;
    size_t count =
        targets->set->count - (collector_awaits_opening(sink) ? sink->opening.records : 0);
    if (!fills_batch(targets->set, count, least))
        return TT_OK;
    tt_status status = check_is_protein(sink, TT_SIDE_TARGETS, count, false);
    return status == TT_OK ? cut_batch(sink, targets, count, batch) : status;
}

/* Features may be about any record of the file being read, so they hold it together. */
tt_status collector_take_reference(collector *sink, uint64_t least, bool in_file,
                                   tt_sequences **batch)
{
    side *reference = &sink->sides[TT_SIDE_REFERENCE];
    sink->streams_reference = true;
    *batch = NULL;
    size_t count = reference->set ? reference->set->count : 0;
    if (count == 0 || !fills_batch(reference->set, count, least))
        return TT_OK;
    bool has_features = reference->set->drafts.sources.size > 0;
    if (has_features && in_file)
        return TT_OK;
    tt_status status = has_features ? settle_genes(sink, false) : TT_OK;
    if (status == TT_OK && sink->options->alphabet == TT_ALPHABET_AUTO)
        status = check_is_protein(sink, TT_SIDE_REFERENCE, count, true);
    return status == TT_OK ? cut_batch(sink, reference, count, batch) : status;
}

static tt_status check_last(collector *sink, tt_side which, bool may_be_dna, bool alone)
{
    side *checked = &sink->sides[which];
    const tt_sequences *set = checked->set;
    if (!set || set->earlier_records + set->count == 0) {
        if (sink->side != checked)
            sink->name[0] = '\0';
        sink->side = checked;
        if (checked->annotated)
            return collector_refuse_lone_annotation(sink);
        return REFUSE_WITH(sink, TT_REMEDY_SEND_UNALTERED, TT_MALFORMED, "no_sequences",
                           "there is no %s sequence. Check that the file is not empty.",
                           which == TT_SIDE_TARGETS ? "target" : "reference");
    }
    tt_status status = may_be_dna ? TT_OK : check_is_protein(sink, which, set->count, alone);
    if (status != TT_OK || set->earlier_records + set->count == 1)
        return status;
    return check_ids(sink, checked, set->count,
                     set->earlier_records ? MOST_STREAMED_IDS : SIZE_MAX);
}

static void release_set(side *owner, tt_sequences **set)
{
    if (set) {
        *set = owner->set;
        owner->set = NULL;
    }
}

tt_status collector_take_rest(collector *sink, tt_sequences **reference, tt_sequences **targets)
{
    bool stated = sink->options->alphabet != TT_ALPHABET_AUTO;
    tt_status status = TT_OK;
    if (reference)
        status = check_last(sink, TT_SIDE_REFERENCE, stated, !targets);
    if (status == TT_OK && targets)
        status = check_last(sink, TT_SIDE_TARGETS, stated && reference, false);
    if (status == TT_OK && reference)
        status = settle_genes(sink, sink->sides[TT_SIDE_REFERENCE].set->earlier_records == 0);
    if (status == TT_OK) {
        release_set(&sink->sides[TT_SIDE_REFERENCE], reference);
        release_set(&sink->sides[TT_SIDE_TARGETS], targets);
    }
    return status;
}
