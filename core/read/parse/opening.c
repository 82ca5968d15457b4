/* Deciding what a file is, when its first byte does not say: SAM with no header, text above the
 * first record, or a bare sequence. Its opening is held until there is enough to tell. */
#include "core/read/parse/foreign.h"
#include "core/read/parse/lookalikes.h"
#include "core/read/parse/parser.h"
#include "core/read/parse/tables.h"

enum { OPENING_SIZE = 64 << 10 };

#define FORM_HEADER "Content-Disposition: form-data"

static bool holds_nothing(slice line)
{
    return line.size == 0 || starts_comment(*line.at);
}

/* Each of the next two returns `text` from the line at which records start. */
static slice find_first_header(slice text, bool first_line_only)
{
    while (text.size > 0) {
        slice rest = text, line = slice_trim(slice_split(&rest, '\n'));
        if (format_of_line(line) != INPUT_NONE)
            return text;
        if (first_line_only && !holds_nothing(line))
            break;
        text = rest;
    }
    return (slice){NULL, 0};
}

static slice find_bare_sequence(slice opening)
{
    bool titled = false;
    for (slice text = opening; text.size > 0;) {
        slice rest = text, line = slice_trim(slice_split(&rest, '\n'));
        if (!holds_nothing(line)) {
            if (rest.size == 0 && !titled)
                break;
            if (!looks_like_title(slice_head(line, LINE_CAPACITY)))
                return titled && looks_like_sequence(line) ? text : opening;
            titled = true;
        }
        text = rest;
    }
    return opening;
}

/* Text has no title, but a guess of text must not hide a mangled header above a sequence. */
static slice find_bare_records(const collector *sink, slice opening)
{
    slice rest = slice_trim(opening), first = slice_split(&rest, '\n');
    if (sink->options->alphabet != TT_ALPHABET_TEXT && is_mangled_header(first) &&
        looks_like_sequence(slice_before(slice_trim(rest), '\n')))
        return rest;
    bool as_it_is = sink->options->lines || sink->alphabet == TT_ALPHABET_TEXT;
    return as_it_is ? opening : find_bare_sequence(opening);
}

static tt_status skip_text_above(parser *state, slice text)
{
    tt_status status = TT_OK;
    for (; text.size > 0 && status == TT_OK; state->sink->line++) {
        slice line = slice_trim(slice_split(&text, '\n'));
        if (slice_starts(line, FORM_HEADER))
            status = refuse_foreign(state->sink, &foreign_form);
        else if (is_mangled_header(line) && state->sink->options->alphabet != TT_ALPHABET_TEXT)
            status = refuse_mangled_header(state);
        else if (!holds_nothing(line))
            status = looks_like_sequence(line) ? refuse_missing_header(state)
                                               : warn_of_skipped_text(state);
    }
    return status;
}

static bool is_stated_lines_of_text(const parser *state)
{
    return state->sink->options->alphabet == TT_ALPHABET_TEXT && state->sink->options->lines;
}

static const foreign_format *foreign_opening(const parser *state, slice opening, bool bare)
{
    const tt_read_options *options = state->sink->options;
    slice text = slice_trim(opening), first = slice_split(&text, '\n');
    if (foreign_text(first))
        return foreign_text(first);
    if (bare && memmem(opening.at, opening.size, "\n" FORM_HEADER, sizeof FORM_HEADER))
        return &foreign_form;
    if (!bare || options->alphabet == TT_ALPHABET_TEXT)
        return NULL;
    if (starts_like_gfa(opening))
        return &foreign_gfa;
    if (starts_like_phylip(opening))
        return &foreign_phylip;
    slice second = slice_before(slice_trim(text), '\n');
    if (slice_starts(second, "{\"") || slice_is(second, "{"))
        return &foreign_titled_json;
    if (starts_like_named_sequences(opening))
        return &foreign_named_sequences;
    bool may_be_text = !is_dna_or_protein(state);
    if (may_be_text && options->lines)
        return NULL;
    return starts_like_table(opening, may_be_text) ? &foreign_table : NULL;
}

static tt_status begin_bare(parser *state)
{
    state->format = INPUT_BARE;
    state->sink->loose = true;
    return expect_text(state, start_sequence_line);
}

/* Such a name may pass for a sequence, since a dot is a gap. */
static tt_status check_file_name(parser *state, slice opening)
{
    collector *sink = state->sink;
    if (sink->alphabet == TT_ALPHABET_AUTO || !is_file_name(opening))
        return TT_OK;
    if (sink->alphabet != TT_ALPHABET_TEXT)
        return refuse_file_name(state);
    return collector_warn(sink, "file_name_as_text",
                          "this looks like the name of a file, and was read as text.");
}

tt_status check_prose(collector *sink, slice text)
{
    if (sink->alphabet != TT_ALPHABET_PROTEIN || !starts_like_prose(slice_head(text, OPENING_SIZE)))
        return TT_OK;
    sink->line = 0;
    return REFUSE(sink, TT_UNUSABLE, "alphabet_mismatch",
                  "this is prose, where protein is expected. Check that it is the right input. If "
                  "it is a sequence, write it in capitals.");
}

static bool ends_in_bases(slice line)
{
    size_t run = 0;
    while (run < line.size &&
           base_of_byte[(uint8_t)line.at[line.size - 1 - run] & 0xDF] != NOT_A_BASE)
        run++;
    return run >= LONGER_THAN_A_PEPTIDE;
}

static tt_status read_as_fasta(parser *state, slice opening)
{
    expect_line(state, between_records);
    return parser_feed(state, opening);
}

static tt_status choose_format(parser *state, slice opening)
{
    collector *sink = state->sink;
    if (starts_sam_record(opening)) {
        begin_sam(state);
        return parser_feed(state, opening);
    }
    if (slice_starts(opening, ">"))
        return read_as_fasta(state, opening);
    slice records = find_first_header(opening, sink->options->lines);
    const foreign_format *foreign = foreign_opening(state, opening, !records.at);
    if (foreign)
        return refuse_foreign(sink, foreign);
    if (!records.at && sink->options->alphabet != TT_ALPHABET_TEXT && ends_in_bases(opening) &&
        memchr(opening.at, '>', opening.size) && !memchr(opening.at, '\n', opening.size))
        return refuse_single_line(state);
    tt_status status;
    if (records.at) {
        status = expect_line(state, between_records);
    } else {
        records = find_bare_records(sink, opening);
        status = check_file_name(state, opening);
        if (status == TT_OK)
            status = check_prose(sink, records);
        begin_bare(state);
    }
    if (status == TT_OK)
        status = skip_text_above(state, (slice){opening.at, opening.size - records.size});
    return status == TT_OK ? parser_feed(state, records) : status;
}

tt_status end_opening(parser *state)
{
    slice opening = parser_release(state);
    block memory = state->held.memory;
    state->held.memory = (block){0};
    tt_status status = choose_format(state, opening);
    block_free(&memory);
    return status;
}

/* Whether all that is held is one whole line that starts with '>' and is no record of SAM. */
static bool holds_fasta_header(const parser *state)
{
    slice held = {state->held.memory.data, state->held.size};
    return slice_starts(held, ">") && slice_before(held, '\n').size + 1 == held.size &&
           !starts_sam_record(held);
}

/* A read's name may start with '>' too, so such a first line is taken, and judged, by itself. */
tt_status read_opening(parser *state, slice *text)
{
    if (is_stated_lines_of_text(state))
        return begin_bare(state);
    if (state->held.size == 0 && *text->at == '@')
        return expect_line(state, between_records);
    slice taken = slice_head(*text, OPENING_SIZE - state->held.size);
    const char *first = state->held.size ? state->held.memory.data : taken.at;
    const char *line_end = *first == '>' ? memchr(taken.at, '\n', taken.size) : NULL;
    if (line_end)
        taken.size = (size_t)(line_end + 1 - taken.at);
    slice_skip(text, taken.size);
    tt_status status = parser_hold(state, taken);
    if (status != TT_OK)
        return status;
    bool can_tell = state->held.size >= OPENING_SIZE || (line_end && holds_fasta_header(state));
    return can_tell ? end_opening(state) : TT_OK;
}
