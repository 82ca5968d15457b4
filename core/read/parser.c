/* Running the steps, and what all formats share: lines, headers and the space between records. */
#include "core/read/parser.h"

#include "core/base/error.h"
#include "core/read/foreign.h"

void parser_begin(parser *state, collector *sink)
{
    *state = (parser){.sink = sink, .on_text = read_opening, .held.memory = state->held.memory};
}

tt_status parser_hold(parser *state, slice text)
{
    return pool_extend(&state->held, text.at, text.size) ? TT_OK
                                                         : FAIL_NO_MEMORY(state->sink->error);
}

slice parser_release(parser *state)
{
    slice held = {state->held.size ? state->held.memory.data : "", state->held.size};
    state->held.size = 0;
    return held;
}

/* A line is copied only if it spans two pieces of text. */
static tt_status read_line(parser *state, slice *text)
{
    size_t available = text->size, room = LINE_CAPACITY - state->held.size;
    slice line = slice_split(text, '\n');
    bool complete = line.size < available;
    line.size = line.size < room ? line.size : room;
    if (!complete || state->held.size > 0) {
        tt_status status = parser_hold(state, line);
        if (!complete || status != TT_OK)
            return status;
        line = parser_release(state);
    }
    tt_status status = state->on_line(state, line);
    state->sink->line++;
    return status;
}

tt_status parser_feed(parser *state, slice text)
{
    if (text.size == 0)
        return TT_OK;
    bool in_line = text.at[text.size - 1] != '\n';
    tt_status status = TT_OK;
    while (text.size > 0 && status == TT_OK)
        status = state->on_line ? read_line(state, &text) : state->on_text(state, &text);
    state->in_line = in_line;
    return status;
}

uint64_t parser_last_line(const parser *state)
{
    uint64_t line = state->sink->line;
    for (size_t i = 0; i < state->held.size; i++)
        line += ((const char *)state->held.memory.data)[i] == '\n';
    return line;
}

format format_of_line(slice line)
{
    if (slice_starts(line, ">"))
        return FORMAT_FASTA;
    return slice_starts(line, "@") ? FORMAT_FASTQ : flatfile_format_of_line(line);
}

tt_status warn_of_skipped_text(parser *state)
{
    return collector_warn(state->sink, "text_skipped",
                          "text that is no part of a sequence was skipped.");
}

tt_status refuse_missing_header(parser *state)
{
    return REFUSE(state->sink, TT_MALFORMED, "missing_header",
                  "a sequence has no header, though others in the file have. The file may have "
                  "lost a part. Restore it, or add a header line such as \">name\".");
}

bool ends_in_bases(slice line)
{
    size_t run = 0;
    while (run < line.size &&
           base_of_byte[(uint8_t)line.at[line.size - 1 - run] & 0xDF] != NOT_A_BASE)
        run++;
    return run >= LONGER_THAN_A_PEPTIDE;
}

static tt_status read_header(parser *state, slice line)
{
    collector *sink = state->sink;
    if (sink->file_records == 0 && state->format == FORMAT_FASTQ && foreign_text(line))
        return refuse_foreign(sink, foreign_text(line));
    if (sink->records == 0 && state->format == FORMAT_FASTQ && sink->alphabet != TT_ALPHABET_AUTO)
        sink->expected_bytes /= 2; /* the rest is quality */
    state->header_has_bases = sink->file_records == 0 && ends_in_bases(line);
    slice_skip(&line, 1);
    sink->loose = false;
    expect_text(state, start_sequence_line);
    return collector_open(sink, NULL, slice_word(&line));
}

static tt_status read_stray_line(parser *state, slice line)
{
    if (state->format == FORMAT_FASTQ)
        return REFUSE(
            state->sink, TT_MALFORMED, "missing_header",
            "a header that starts with '@' should come here. The quality before it may be too "
            "short or too long, or a line may be lost. Get a fresh copy of the file.");
    return read_between_entries(state, line);
}

tt_status between_records(parser *state, slice line)
{
    slice trimmed = slice_trim(line);
    if (trimmed.size == 0 || starts_comment(*trimmed.at))
        return TT_OK;
    format found = format_of_line(trimmed);
    if (found == FORMAT_NONE)
        return read_stray_line(state, trimmed);
    state->format = found;
    return found == FORMAT_FASTA || found == FORMAT_FASTQ ? read_header(state, trimmed)
                                                          : begin_entry(state, line);
}

tt_status refuse_single_line(parser *state)
{
    return REFUSE(state->sink, TT_MALFORMED, "line_ends_missing",
                  "the whole input is one line, so its line ends seem to have been removed. "
                  "curl -d does that: use --data-binary @FILE instead.");
}

static tt_status end_last_record(parser *state)
{
    collector *sink = state->sink;
    if (state->on_line == between_records)
        return TT_OK;
    if (state->header_has_bases && sink->symbols == 0)
        return refuse_single_line(state);
    if (state->format == FORMAT_FASTQ)
        return refuse_unfinished_read(state);
    if (state->format == FORMAT_GENBANK || state->format == FORMAT_EMBL)
        return end_flatfile(state);
    return sink->open ? collector_close(sink) : TT_OK;
}

tt_status parser_end(parser *state)
{
    collector *sink = state->sink;
    tt_status status = TT_OK;
    if (!state->on_line && state->on_text == read_opening)
        status = end_opening(state);
    if (status == TT_OK && state->in_line) {
        if (sink->line == 1 && state->on_line == between_records && sink->file_records == 0)
            return refuse_single_line(state);
        status = parser_feed(state, (slice){"\n", 1});
    }
    if (status != TT_OK)
        return status;
    sink->line--;
    status = end_last_record(state);
    sink->line = 0;
    if (status == TT_OK && sink->file_records == 0 && sink->name[0])
        status = collector_warn(sink, "empty_file",
                                "the file holds no sequence, and counts as no sample.");
    return status;
}
