/* What the views share: how a JSON answer starts and ends, and its list of targets. */
#include "api/write/writer.h"

static writer_step *const first_steps[] = {
    [VIEW_OCCURRENCES] = write_occurrences,
    [VIEW_TABLE] = write_table,
    [VIEW_WORDS] = write_words,
    [VIEW_TRIE] = write_trie,
    [VIEW_REGIONS] = write_regions,
    [VIEW_SUMMARY] = write_summary,
    [VIEW_AUTOMATON] = write_automaton,
};

static void write_warning(writer *self, output *out)
{
    const findings *seen = self->seen;
    if (self->items.first == self->items.end) {
        write_text(out, seen->truncated ? "],\"truncated\":true," : "],");
        self->step = first_steps[seen->asked.view];
        return;
    }
    const tt_warning *warning = &seen->warnings[self->items.first];
    write_name(out, self->items.first++ ? ",{\"code\":\"" : "{\"code\":\"", warning->code);
    write_name(out, "\",\"message\":\"", warning->message);
    write_text(out, "\"}");
}

static void write_reference(writer *self, output *out)
{
    const findings *seen = self->seen;
    const cited_reference *cited = &seen->references[self->items.first];
    write_name(out, self->items.first++ ? ",{\"name\":\"" : "{\"name\":\"", cited->name);
    write_name(out, "\",\"digest\":\"", cited->digest);
    write_text(out, "\"}");
    if (self->items.first < seen->reference_count)
        return;
    write_name(out, "],\"alphabet\":\"", tt_alphabet_name(seen->alphabet));
    write_name(out, "\",\"strands\":\"", tt_strands_name(seen->strands));
    write_text(out, "\",\"warnings\":[");
    self->items = (page){0, seen->warning_count};
    self->step = write_warning;
}

void write_opening(writer *self, output *out)
{
    self->step = first_steps[self->seen->asked.view];
    if (out->format == FORMAT_JSON) {
        write_text(out, "{\"references\":[");
        self->step = write_reference;
    }
}

void write_ending(writer *self, output *out)
{
    if (out->format == FORMAT_JSON)
        write_text(out, "]}\n");
    self->step = NULL;
}

void write_identity(const findings *seen, output *out, size_t record)
{
    tt_record target = tt_sequences_get(seen->targets, record);
    bool cells = out->format == FORMAT_TSV;
    write_name(out, cells ? "" : "\"id\":\"", target.id);
    if (seen->names_samples)
        write_name(out, cells ? "\t" : "\",\"sample\":\"",
                   tt_sequences_sample_name(seen->targets, target.sample));
    if (!cells)
        write_text(out, "\"");
}

static void write_target_fields(const findings *seen, output *out, size_t record)
{
    write_identity(seen, out, record);
    write_number(out, ",\"length\":", tt_sequences_get(seen->targets, record).length);
    if (seen->asked.record == 0)
        return;
    tt_span window = findings_window(seen, record);
    write_number(out, ",\"record\":", record + 1);
    write_number(out, ",\"start\":", window.start);
    write_number(out, ",\"end\":", window.end);
    if (seen->asked.letters) {
        write_text(out, ",\"letters\":\"");
        write_spelling(out, (spelling){NULL, record, window.start, window.end});
        write_text(out, "\"");
    }
}

static writer_step open_target;

static void continue_target(writer *self, output *out)
{
    if (self->items.first < self->items.end) {
        self->lister->write(self, out);
        return;
    }
    if (out->format == FORMAT_JSON)
        write_text(out, "]}");
    self->records.first++;
    self->step = open_target;
}

/* JSON gives the count of every target; other formats are done once the page is. */
static void open_target(writer *self, output *out)
{
    bool json = out->format == FORMAT_JSON;
    if (self->records.first == self->records.end || (!json && self->passed >= self->listed.end)) {
        write_ending(self, out);
        return;
    }
    if (json) {
        write_comma(out, &self->has_target);
        write_text(out, "{");
        write_target_fields(self->seen, out, self->records.first);
    }
    uint64_t count = self->lister->open(self, out);
    self->items = page_within(self->listed, self->passed, count);
    self->has_item = false;
    if (self->items.first < self->items.end && self->lister->seek)
        self->lister->seek(self, out);
    self->passed += count;
    self->step = continue_target;
}

void write_targets(writer *self, output *out, const target_lister *lister, page records,
                   page listed)
{
    if (out->format == FORMAT_JSON)
        write_text(out, ",\"targets\":[");
    self->lister = lister;
    self->records = records;
    self->listed = listed;
    self->step = open_target;
}
