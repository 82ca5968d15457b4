/* Deciding what a file is, when it does not start with a header: text above the first record, or a
 * bare sequence. Its opening is held until there is enough to tell. */
#include "core/read/foreign.h"
#include "core/read/parser.h"
#include "core/sequence/alphabet.h"

enum { OPENING_SIZE = 64 << 10, SHORTEST_SEQUENCE_LINE = 20, SHORTEST_GROUP = 10 };

typedef struct line_makeup {
    size_t letters, bases, lower_case, strangers, longest_group;
} line_makeup;

static line_makeup makeup_of(slice line)
{
    line_makeup has = {0};
    size_t group = 0;
    while (line.size > 0) {
        uint32_t code_point, stored;
        slice_skip(&line, slice_character(line, &code_point));
        bool is_letter = code_point < 0x80 && is_ascii_letter((uint8_t)code_point);
        has.letters += is_letter;
        has.bases += is_letter && strchr("acgtun", (int)code_point | 0x20);
        has.lower_case += is_letter && code_point >= 'a';
        has.strangers +=
            alphabet_classify(TT_ALPHABET_PROTEIN, code_point, &stored) == CHARACTER_REFUSED;
        group = is_letter ? group + 1 : 0;
        has.longest_group = group > has.longest_group ? group : has.longest_group;
    }
    return has;
}

/* Nearly all bases; or capitals in long groups, as protein is written. */
bool looks_like_sequence(slice line)
{
    line_makeup has = makeup_of(line);
    if (has.strangers > 0 || has.letters == 0)
        return false;
    if (10 * has.bases >= 9 * has.letters)
        return has.letters >= SHORTEST_GROUP;
    return has.lower_case == 0 &&
           has.longest_group >=
               (has.letters % SHORTEST_GROUP ? SHORTEST_SEQUENCE_LINE : SHORTEST_GROUP) &&
           has.letters >= SHORTEST_SEQUENCE_LINE;
}

static bool looks_like_title(slice line)
{
    line_makeup has = makeup_of(slice_head(line, LINE_CAPACITY));
    return has.lower_case > 0 && 4 * has.bases < 3 * has.letters &&
           has.longest_group < SHORTEST_SEQUENCE_LINE &&
           (has.lower_case < has.letters || has.letters < SHORTEST_SEQUENCE_LINE ||
            has.longest_group != SHORTEST_GROUP);
}

static bool holds_nothing(slice line)
{
    return line.size == 0 || starts_comment(*line.at);
}

/* Each of the next two returns `text` from the line at which records start. */
static slice find_first_header(slice text, bool first_line_only)
{
    while (text.size > 0) {
        slice rest = text, line = slice_trim(slice_split(&rest, '\n'));
        if (format_of_line(line) != FORMAT_NONE)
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
            if (!looks_like_title(line))
                return titled && looks_like_sequence(line) ? text : opening;
            titled = true;
        }
        text = rest;
    }
    return opening;
}

static tt_status skip_text_above(parser *state, slice text)
{
    tt_status status = TT_OK;
    for (; text.size > 0 && status == TT_OK; state->sink->line++) {
        slice line = slice_trim(slice_split(&text, '\n'));
        if (slice_starts(line, "Content-Disposition: form-data"))
            status = refuse_foreign(state->sink, &foreign_form);
        else if (!holds_nothing(line))
            status = looks_like_sequence(line) ? refuse_missing_header(state)
                                               : warn_of_skipped_text(state);
    }
    return status;
}

/* A name and a sequence, as in a spreadsheet. The name could pass for bases or amino acids. */
static bool is_table_row(slice line)
{
    size_t at = 0;
    while (at < line.size && at < NAME_CAPACITY && line.at[at] != '\t' && line.at[at] != ',' &&
           line.at[at] != ';')
        at++;
    if (at == line.size || at == NAME_CAPACITY)
        return false;
    slice name = {line.at, at}, cell = {line.at + at + 1, line.size - at - 1};
    line_makeup has = makeup_of(name);
    return has.letters > 0 && (has.bases < has.letters || has.letters < SHORTEST_GROUP) &&
           !looks_like_sequence(name) && looks_like_sequence(slice_word(&cell));
}

static const foreign_format *foreign_opening(const parser *state, slice opening, bool bare)
{
    const tt_read_options *options = state->sink->options;
    if (options->alphabet == TT_ALPHABET_TEXT && options->lines)
        return NULL;
    slice text = slice_trim(opening), first = slice_split(&text, '\n');
    if (foreign_text(first))
        return foreign_text(first);
    if (!bare || options->alphabet == TT_ALPHABET_TEXT)
        return NULL;
    slice second = slice_before(slice_trim(text), '\n');
    if (slice_starts(second, "{\"") || slice_is(second, "{"))
        return &foreign_titled_json;
    return is_table_row(first) || is_table_row(second) ? &foreign_table : NULL;
}

static tt_status choose_format(parser *state, slice opening)
{
    collector *sink = state->sink;
    slice records = find_first_header(opening, sink->options->lines);
    const foreign_format *foreign = foreign_opening(state, opening, !records.at);
    if (foreign)
        return refuse_foreign(sink, foreign);
    if (!records.at && sink->options->alphabet != TT_ALPHABET_TEXT && ends_in_bases(opening) &&
        memchr(opening.at, '>', opening.size) && !memchr(opening.at, '\n', opening.size))
        return refuse_single_line(state);
    if (records.at) {
        expect_line(state, between_records);
    } else {
        bool as_it_is = sink->options->lines || sink->alphabet == TT_ALPHABET_TEXT;
        records = as_it_is ? opening : find_bare_sequence(opening);
        state->format = FORMAT_BARE;
        sink->loose = true;
        expect_text(state, start_sequence_line);
    }
    tt_status status = skip_text_above(state, (slice){opening.at, opening.size - records.size});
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

tt_status read_opening(parser *state, slice *text)
{
    if (state->held.size == 0 && (*text->at == '>' || *text->at == '@'))
        return expect_line(state, between_records);
    slice taken = slice_head(*text, OPENING_SIZE - state->held.size);
    slice_skip(text, taken.size);
    tt_status status = parser_hold(state, taken);
    return status == TT_OK && state->held.size >= OPENING_SIZE ? end_opening(state) : status;
}
