/* The alignments as a caller sees them: in the targets' order, and cut at the origins of circles.
 */
#include "core/align/batch.h"
#include "core/base/error.h"
#include "core/result/occurrences.h"

struct tt_alignments {
    const tt_reference *reference;
    const tt_sequences *targets;
    list alignments, edits;
};

static stretch given_span(const alignment *placed)
{
    return placed->target_span.start < 0 ? stretch_mirrored(placed->target_span)
                                         : placed->target_span;
}

static int in_target_order(const void *one, const void *other)
{
    const alignment *a = one, *b = other;
    return a->target != b->target ? ORDER(a->target, b->target)
                                  : ORDER(given_span(a).start, given_span(b).start);
}

/* Moves the part of `rest` that lies before position `end` of the reference to the list. */
static bool keep_part(tt_alignments *self, alignment *rest, const edit *edits, int64_t end,
                      int64_t shift)
{
    alignment part = *rest;
    part.first_edit = self->edits.count;
    for (; rest->edit_count > 0; rest->first_edit++, rest->edit_count--) {
        edit next = edits[rest->first_edit];
        if (next.reference >= end + (next.kind == EDIT_INSERTION && end == rest->span.end))
            break;
        bool goes_on = edit_reference_end(&next) > end;
        int64_t passed =
            next.kind == EDIT_INSERTION ? 0 : most(0, rest->span.start - next.reference);
        int64_t length = goes_on ? end - next.reference : next.length;
        edit piece = {next.target + (next.kind == EDIT_DELETION ? 0 : passed),
                      next.reference + passed - shift, (uint32_t)(length - passed), next.kind};
        if (!LIST_ADD(&self->edits, piece))
            return false;
        rest->target_span.start = edit_target_end(&piece);
        rest->span.start = edit_reference_end(&piece) + shift;
        if (goes_on)
            break;
    }
    rest->target_span.start += end - rest->span.start;
    rest->span.start = end;
    part.edit_count = self->edits.count - part.first_edit;
    part.target_span.end = rest->target_span.start;
    part.span = (stretch){part.span.start - shift, end - shift};
    return stretch_length(part.target_span) == 0 || LIST_ADD(&self->alignments, part);
}

static bool keep_placements(void *context, const placements *placed)
{
    tt_alignments *self = context;
    for (size_t i = 0; i < placed->alignments.count; i++) {
        alignment rest = LIST_ITEMS(&placed->alignments, alignment)[i];
        alignment_rescore(&rest, LIST_ITEMS(&placed->edits, edit));
        int64_t length = (int64_t)tt_reference_record(self->reference, rest.record).length;
        for (int64_t shift = 0; shift < rest.span.end; shift += length)
            if (!keep_part(self, &rest, LIST_ITEMS(&placed->edits, edit),
                           least(shift + length, rest.span.end), shift))
                return false;
    }
    return true;
}

tt_status tt_align(const tt_reference *reference, const tt_occurrences *found,
                   const tt_control *control, tt_alignments **alignments, tt_error *error)
{
    tt_alignments *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(error);
    *made = (tt_alignments){.reference = reference, .targets = found->targets};
    tt_status status = place_batch(reference, found, true, keep_placements, made, control, error);
    if (status != TT_OK) {
        tt_alignments_free(made);
        return status;
    }
    list_sort(&made->alignments, sizeof(alignment), in_target_order);
    *alignments = made;
    return TT_OK;
}

void tt_alignments_free(tt_alignments *alignments)
{
    if (!alignments)
        return;
    list_free(&alignments->alignments);
    list_free(&alignments->edits);
    free(alignments);
}

size_t tt_alignments_count(const tt_alignments *alignments)
{
    return alignments->alignments.count;
}

uint64_t tt_alignments_bytes(const tt_alignments *alignments)
{
    return alignments->alignments.memory.size + alignments->edits.memory.size;
}

static tt_span span_of(stretch span)
{
    return (tt_span){(uint64_t)span.start, (uint64_t)span.end};
}

tt_alignment tt_alignments_get(const tt_alignments *alignments, size_t number)
{
    const alignment *placed = &LIST_ITEMS(&alignments->alignments, alignment)[number];
    uint64_t letters_in[EDIT_UNKNOWN + 1] = {0};
    for (size_t i = 0; i < placed->edit_count; i++) {
        const edit *each = &LIST_ITEMS(&alignments->edits, edit)[placed->first_edit + i];
        letters_in[each->kind] += each->length;
    }
    return (tt_alignment){.target = placed->target,
                          .target_span = span_of(given_span(placed)),
                          .record = placed->record,
                          .span = span_of(placed->span),
                          .reverse = placed->target_span.start < 0,
                          .unique = alignment_is_unique(placed),
                          .matches = (uint64_t)stretch_length(placed->span) -
                                     letters_in[EDIT_SUBSTITUTION] - letters_in[EDIT_DELETION] -
                                     letters_in[EDIT_UNKNOWN],
                          .substituted = letters_in[EDIT_SUBSTITUTION],
                          .inserted = letters_in[EDIT_INSERTION],
                          .deleted = letters_in[EDIT_DELETION],
                          .unknown = letters_in[EDIT_UNKNOWN]};
}

uint64_t tt_alignments_score(const tt_alignments *alignments, size_t number)
{
    return (uint64_t)most(0, LIST_ITEMS(&alignments->alignments, alignment)[number].score);
}

uint64_t tt_alignments_rival_score(const tt_alignments *alignments, size_t number)
{
    return (uint64_t)LIST_ITEMS(&alignments->alignments, alignment)[number].rival_score;
}

typedef struct speller {
    const char *target;
    strand reference;
    char *text;
    size_t capacity, size;
} speller;

static void put(speller *self, char letter)
{
    if (self->size < self->capacity)
        self->text[self->size] = letter;
    self->size++;
}

/* With its mark before or after it; nothing for a count of 0. */
static void put_count(speller *self, char before, int64_t count, char after)
{
    char digits[20];
    size_t size = 0;
    for (; count > 0; count /= 10)
        digits[size++] = (char)('0' + count % 10);
    if (size == 0)
        return;
    if (before)
        put(self, before);
    while (size > 0)
        put(self, digits[--size]);
    if (after)
        put(self, after);
}

static void put_difference(speller *self, const edit *change)
{
    bool paired = change->kind == EDIT_SUBSTITUTION || change->kind == EDIT_UNKNOWN;
    for (int64_t i = 0; i < change->length; i++) {
        if (paired || i == 0)
            put(self, "*+-*"[change->kind]);
        if (change->kind != EDIT_INSERTION)
            put(self, "acgtn"[strand_base(&self->reference, change->reference + i)]);
        if (change->kind != EDIT_DELETION)
            put(self, "acgtn"[base_in(self->target, change->target + i)]);
    }
}

size_t tt_alignments_spell(const tt_alignments *alignments, size_t number, tt_notation notation,
                           char *text, size_t capacity)
{
    const alignment *placed = &LIST_ITEMS(&alignments->alignments, alignment)[number];
    speller self = {tt_sequences_letters(alignments->targets, placed->target),
                    strand_of_record(alignments->reference, placed->record), text, capacity, 0};
    bool cigar = notation == TT_NOTATION_CIGAR;
    int64_t at = placed->span.start;
    for (size_t i = 0; i < placed->edit_count; i++) {
        const edit *change = &LIST_ITEMS(&alignments->edits, edit)[placed->first_edit + i];
        if (cigar && change->kind != EDIT_INSERTION && change->kind != EDIT_DELETION)
            continue;
        put_count(&self, cigar ? 0 : ':', change->reference - at, cigar ? 'M' : 0);
        if (cigar)
            put_count(&self, 0, change->length, change->kind == EDIT_INSERTION ? 'I' : 'D');
        else
            put_difference(&self, change);
        at = edit_reference_end(change);
    }
    put_count(&self, cigar ? 0 : ':', placed->span.end - at, cigar ? 'M' : 0);
    return self.size;
}
