/* The table view: the paper's Ts. */
#include "api/write/writer.h"

enum { ENTRIES_AT_ONCE = 128 };

static uint64_t open_table(writer *self, output *out)
{
    size_t record = self->records.first;
    write_number(out, ",\"count\":", tt_occurrences_rank(self->seen->found, record, UINT64_MAX));
    write_text(out, ",\"table\":[");
    tt_span window = findings_window(self->seen, record);
    return window.end - window.start;
}

static void write_entries(writer *self, output *out)
{
    int64_t table[ENTRIES_AT_ONCE];
    size_t record = self->records.first;
    uint64_t left = self->items.end - self->items.first;
    size_t count = left < ENTRIES_AT_ONCE ? left : ENTRIES_AT_ONCE;
    tt_occurrences_table(self->seen->found, record,
                         findings_window(self->seen, record).start + self->items.first, count,
                         table);
    self->items.first += count;
    write_comma(out, &self->has_item);
    char *at = out->at;
    for (size_t i = 0; i < count; i++) {
        at = table[i] < 0 ? PUT_LITERAL(at, "-1")
                          : put_rising(at, self->numbers, (uint64_t)table[i]);
        *at++ = ',';
    }
    out->at = at - 1;
}

void write_table(writer *self, output *out)
{
    static const target_lister lister = {open_table, NULL, write_entries};
    write_number(out, "\"count\":", self->seen->count);
    write_targets(self, out, &lister, self->seen->records, self->seen->listed);
}
