/* The summary view. */
#include "api/write/writer.h"

static page listed_records(const findings *seen)
{
    return (page){seen->records.first + seen->listed.first, seen->records.first + seen->listed.end};
}

static void write_totals_of(const findings *seen, output *out, size_t record)
{
    const coverage *target = &seen->summary.targets[record - listed_records(seen).first];
    bool cells = out->format == FORMAT_TSV;
    write_number(
        out, cells ? "\t" : ",\"count\":", tt_occurrences_rank(seen->found, record, UINT64_MAX));
    write_number(out, cells ? "\t" : ",\"regions\":", target->regions);
    write_number(out, cells ? "\t" : ",\"covered\":", target->covered);
}

static uint64_t open_density(writer *self, output *out)
{
    uint64_t step = self->seen->summary.window;
    write_totals_of(self->seen, out, self->records.first);
    write_number(out, ",\"window\":", step);
    write_text(out, ",\"density\":[");
    tt_span window = findings_window(self->seen, self->records.first);
    return (window.end - window.start + step - 1) / step;
}

static void write_density(writer *self, output *out)
{
    const findings *seen = self->seen;
    size_t record = self->records.first;
    uint64_t start = seen->asked.start + self->items.first++ * seen->summary.window;
    write_comma(out, &self->has_item);
    write_number(out, "",
                 tt_occurrences_rank(seen->found, record, start + seen->summary.window) -
                     tt_occurrences_rank(seen->found, record, start));
}

static void write_length(writer *self, output *out)
{
    static const target_lister lister = {open_density, NULL, write_density};
    if (self->items.first == self->items.end) {
        write_text(out, "]");
        write_targets(self, out, &lister, listed_records(self->seen), (page){0, UINT64_MAX});
        return;
    }
    const length_count *entry = &self->seen->summary.lengths[self->items.first++];
    write_comma(out, &self->has_item);
    write_number(out, "{\"length\":", entry->length);
    write_number(out, ",\"count\":", entry->count);
    write_text(out, "}");
}

static void write_target_row(writer *self, output *out)
{
    if (self->items.first == self->items.end) {
        write_ending(self, out);
        return;
    }
    size_t record = self->items.first++;
    write_identity(self->seen, out, record);
    write_number(out, "\t", tt_sequences_get(self->seen->targets, record).length);
    write_totals_of(self->seen, out, record);
    write_text(out, "\n");
}

void write_summary(writer *self, output *out)
{
    const findings *seen = self->seen;
    if (out->format == FORMAT_TSV) {
        write_text(out, seen->names_samples ? "id\tsample" : "id");
        write_text(out, "\tlength\tcount\tregions\tcovered\n");
        self->items = listed_records(seen);
        self->step = write_target_row;
        return;
    }
    write_number(out, "\"occurrences\":", seen->count);
    write_number(out, ",\"words\":", seen->summary.words);
    write_number(out, ",\"regions\":", seen->summary.whole.regions);
    write_number(out, ",\"records\":", seen->records.end - seen->records.first);
    write_number(out, ",\"length\":", seen->summary.length);
    write_number(out, ",\"covered\":", seen->summary.whole.covered);
    write_text(out, ",\"lengths\":[");
    self->items = (page){0, seen->summary.length_count};
    self->step = write_length;
}
