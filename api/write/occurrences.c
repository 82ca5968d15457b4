/* The occurrences view, which may run to millions of rows. write_any_row is the plain way to write
 * one; write_plain_rows and measure_plain_rows must agree with it. */
#include "api/write/rows.h"

static uint64_t open_occurrences(writer *self, output *out)
{
    uint64_t count = tt_occurrences_rank(self->seen->found, self->records.first, UINT64_MAX);
    if (out->format == FORMAT_JSON) {
        write_number(out, ",\"count\":", count);
        write_text(out, ",\"occurrences\":[");
    }
    return count;
}

/* A cursor at the record's occurrence of this rank. */
static tt_cursor seek_rank(const findings *seen, size_t record, uint64_t rank)
{
    int64_t last = 0;
    if (rank > 0) {
        uint64_t start = 0, past = tt_sequences_get(seen->targets, record).length;
        while (past - start > 1) {
            uint64_t middle = (start + past) / 2;
            *(tt_occurrences_rank(seen->found, record, middle) <= rank ? &start : &past) = middle;
        }
        tt_occurrences_table(seen->found, record, start, 1, &last);
    }
    return tt_occurrences_seek(seen->found, record, (uint64_t)last);
}

/* In JSON, the head that is kept starts with the comma. */
static void seek_occurrences(writer *self, output *out)
{
    self->cursor = seek_rank(self->seen, self->records.first, self->items.first);
    output head = {.at = self->row_head, .format = out->format};
    if (out->format == FORMAT_JSON)
        write_text(&head, ",");
    write_row_head(self->seen, &head, self->records.first);
    self->row_head_size = (size_t)(head.at - self->row_head);
}

static void write_any_row(writer *self, output *out)
{
    tt_span span = self->spans[self->held.first++];
    size_t comma = out->format == FORMAT_JSON && !self->has_item;
    out->at = mempcpy(out->at, self->row_head + comma, self->row_head_size - comma);
    write_row_rest(self->seen, out, self->records.first, (tt_region){span.start, span.end, 0});
    self->has_item = true;
}

/* Every field is copied whole in moves of a fixed size, and the next overwrites the excess, so the
 * only branches are those that go the same way for a whole record. Stops at a long word. */
static inline __attribute__((always_inline)) void write_plain_rows(writer *self, output *out,
                                                                   bool spell)
{
    const row_layout layout = row_layouts[out->format];
    const char *letters = tt_sequences_letters(out->targets, self->records.first);
    const char *head = self->row_head, *end = out->end;
    const size_t head_size = self->row_head_size;
    const tt_span *span = self->spans + self->held.first, *last = self->spans + self->held.end;
    char *at = out->at;
    for (; span < last && at < end; span++) {
        tt_span word = *span;
        if (spell && word.end - word.start > VECTOR)
            break;
        memcpy(at, head, VECTOR);
        for (size_t copied = VECTOR; copied < head_size; copied += VECTOR)
            memcpy(at + copied, head + copied, VECTOR);
        at = put_rising(at + head_size, &self->numbers[0], word.start);
        at = put_rising(put_piece(at, &layout.end), &self->numbers[1], word.end);
        if (spell) {
            at = put_piece(at, &layout.word);
            memcpy(at, letters + word.start, VECTOR);
            at += word.end - word.start;
        }
        at = put_piece(at, spell ? &layout.spelled_close : &layout.close);
    }
    out->at = at;
    self->held.first = (size_t)(span - self->spans);
}

static void measure_plain_rows(writer *self, output *out, bool spell)
{
    const row_layout *layout = &row_layouts[out->format];
    const tt_span *spans = self->spans + self->held.first;
    size_t count = self->held.end - self->held.first, digits = count_digits(spans[0].start);
    uint64_t size = self->row_head_size + layout->end.size +
                    (spell ? layout->word.size + layout->spelled_close.size : layout->close.size);
    size *= count;
    if (count_digits(spans[count - 1].end) == digits)
        size += 2 * digits * count;
    else
        for (size_t i = 0; i < count; i++)
            size += count_digits(spans[i].start) + count_digits(spans[i].end);
    for (size_t i = 0; spell && i < count; i++)
        size += spans[i].end - spans[i].start;
    out->skipped += size;
    self->held.first = self->held.end;
}

static void write_occurrence_rows(writer *self, output *out)
{
    const findings *seen = self->seen;
    if (self->held.first == self->held.end) {
        uint64_t left = self->items.end - self->items.first;
        self->held = (page){0, tt_occurrences_next(seen->found, &self->cursor, self->spans,
                                                   left < WRITER_SPANS ? left : WRITER_SPANS)};
    }
    uint64_t before = self->held.first;
    if (rows_are_plain(seen) && (self->has_item || out->format != FORMAT_JSON)) {
        if (out->measuring)
            measure_plain_rows(self, out, seen->asked.spell);
        else if (seen->asked.spell)
            write_plain_rows(self, out, true);
        else
            write_plain_rows(self, out, false);
    }
    if (self->held.first == before)
        write_any_row(self, out);
    self->items.first += self->held.first - before;
}

void write_occurrences(writer *self, output *out)
{
    static const target_lister lister = {open_occurrences, seek_occurrences, write_occurrence_rows};
    if (out->format == FORMAT_JSON)
        write_number(out, "\"count\":", self->seen->count);
    write_row_header(self->seen, out);
    write_targets(self, out, &lister, self->seen->records, self->seen->listed);
}
