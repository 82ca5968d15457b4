/* Choosing one alphabet for both sides. They are judged together, since neither of two short texts
 * may show what it is. But a side that is plainly DNA or protein is not outvoted by one that is no
 * sequence: its alphabet is taken, and the file at fault is then refused where it goes wrong. */
#include "core/base/bits.h"
#include "core/read/collect/collector.h"

static bool is_plainly_protein(const census *counts)
{
    return census_judge(counts) == TT_ALPHABET_PROTEIN && census_has_protein_letters(counts);
}

/* That of `plain`, if `other` is no sequence; else AUTO. */
static tt_alphabet imposed_alphabet(const census *plain, const census *other)
{
    bool is_at_fault =
        census_is_no_sequence(other) && census_plain_alphabet(other) == TT_ALPHABET_AUTO;
    return is_at_fault ? census_plain_alphabet(plain) : TT_ALPHABET_AUTO;
}

tt_status collector_guess_alphabet(collector *sink, tt_alphabet *alphabet)
{
    const census *reference = &sink->sides[TT_SIDE_REFERENCE].counts;
    const census *targets = &sink->sides[TT_SIDE_TARGETS].counts;
    *alphabet = imposed_alphabet(reference, targets);
    if (*alphabet == TT_ALPHABET_AUTO)
        *alphabet = imposed_alphabet(targets, reference);
    if (*alphabet != TT_ALPHABET_AUTO)
        return TT_OK;
    if (census_judge(reference) == TT_ALPHABET_DNA && is_plainly_protein(targets))
        return collector_refuse_mixed_alphabets(sink, TT_SIDE_REFERENCE);
    if (is_plainly_protein(reference) && census_judge(targets) == TT_ALPHABET_DNA) {
        *alphabet = TT_ALPHABET_PROTEIN;
        bool peptides = targets->longest_record < LONGER_THAN_A_PEPTIDE;
        return peptides ? TT_OK : collector_refuse_mixed_alphabets(sink, TT_SIDE_TARGETS);
    }
    census both = census_join(reference, targets);
    *alphabet = census_judge(&both);
    return TT_OK;
}

/* ---- A guess of text that was made before the other side came ---- */

enum { POSITIONS_JUDGED = 1024, RECORDS_JUDGED = 64 };

/* Adds the start of a record of text. */
static void count_record(const tt_sequences *set, size_t record, census *counts)
{
    char text[POSITIONS_JUDGED * sizeof(uint32_t)];
    uint64_t end = lesser(tt_sequences_get(set, record).length, POSITIONS_JUDGED);
    bool has_headers = set_has_warning(set, "read_as_text");
    census_add(counts, (slice){text, tt_sequences_spell(set, record, 0, end, text)}, !has_headers);
}

static tt_alphabet plain_alphabet_of(const tt_sequences *set)
{
    census counts = {0};
    for (size_t record = 0; record < lesser(set->count, RECORDS_JUDGED); record++)
        count_record(set, record, &counts);
    return census_plain_alphabet(&counts);
}

static tt_status refuse_text(collector *sink, tt_side which, const char *sample, tt_alphabet other)
{
    collector_begin_file(sink, which, sample);
    sink->line = 0;
    bool is_targets = which == TT_SIDE_TARGETS;
    return REFUSE(sink, TT_UNUSABLE, "alphabet_mismatch",
                  "the %s neither DNA nor protein, but the %s %s. Check that this is the right "
                  "file, or state the text alphabet to compare both as text.",
                  is_targets ? "targets are" : "reference is",
                  is_targets ? "reference is" : "targets are",
                  other == TT_ALPHABET_DNA ? "DNA" : "protein");
}

static tt_status check_side(collector *sink, tt_side which, const tt_sequences *other)
{
    const tt_sequences *set = sink->sides[which].set;
    tt_alphabet plain = plain_alphabet_of(other);
    for (size_t record = 0; plain != TT_ALPHABET_AUTO && record < set->count; record++) {
        census counts = {0};
        count_record(set, record, &counts);
        if (census_is_no_sequence(&counts))
            return refuse_text(sink, which,
                               tt_sequences_sample_name(set, tt_sequences_get(set, record).sample),
                               plain);
    }
    return TT_OK;
}

tt_status collector_check_guess(collector *sink)
{
    const tt_sequences *reference = sink->sides[TT_SIDE_REFERENCE].set;
    const tt_sequences *targets = sink->sides[TT_SIDE_TARGETS].set;
    if (sink->options->alphabet != TT_ALPHABET_AUTO || sink->alphabet != TT_ALPHABET_TEXT ||
        !reference || !targets)
        return TT_OK;
    tt_status status = check_side(sink, TT_SIDE_TARGETS, reference);
    return status == TT_OK ? check_side(sink, TT_SIDE_REFERENCE, targets) : status;
}
