/* Deciding what a file is, when it does not start with a header: text above the first record, or a
 * bare sequence. Its opening is held until there is enough to tell. */
#include "core/read/foreign.h"
#include "core/read/parser.h"
#include "core/sequence/alphabet.h"

enum { OPENING_SIZE = 64 << 10, LONGER_THAN_A_WORD = 20, GROUP_SIZE = 10 };

/* A group is a run of letters. */
typedef struct line_makeup {
    size_t letters, bases, protein_letters, lower_case;
    size_t strangers; /* characters that no sequence has */
    size_t groups, longest_group;
} line_makeup;

static line_makeup makeup_of(slice line)
{
    line_makeup has = {0};
    for (size_t group = 0; line.size > 0;) {
        uint32_t code_point, stored;
        slice_skip(&line, slice_character(line, &code_point));
        bool refused = alphabet_classify(TT_ALPHABET_DNA, code_point, &stored) == CHARACTER_REFUSED;
        if (code_point >= 0x80 || !is_ascii_letter((uint8_t)code_point)) {
            has.strangers += refused;
            group = 0;
            continue;
        }
        has.letters++;
        has.bases += base_of_byte[stored] != NOT_A_BASE || stored == 'N';
        has.protein_letters += refused;
        has.lower_case += code_point >= 'a';
        has.groups += ++group == 1;
        has.longest_group = group > has.longest_group ? group : has.longest_group;
    }
    return has;
}

/* In one long run or in tens, as sequences are printed and words are not. */
static bool is_laid_out_as_sequence(const line_makeup *has)
{
    bool in_tens = has->groups > 1 && has->longest_group == GROUP_SIZE &&
                   has->letters == has->groups * GROUP_SIZE;
    return in_tens || has->longest_group >= LONGER_THAN_A_WORD;
}

/* Nearly all bases, or else capitals, as protein is written. */
bool looks_like_sequence(slice line)
{
    line_makeup has = makeup_of(line);
    if (has.strangers > 0)
        return false;
    if (10 * has.bases >= 9 * has.letters)
        return has.letters >= GROUP_SIZE;
    return has.lower_case == 0 && is_laid_out_as_sequence(&has);
}

static bool looks_like_title(slice line)
{
    line_makeup has = makeup_of(slice_head(line, LINE_CAPACITY));
    bool may_be_primer =
        has.protein_letters + has.strangers == 0 && has.longest_group >= GROUP_SIZE;
    return has.lower_case > 0 && 4 * has.bases < 3 * has.letters && !may_be_primer &&
           !is_laid_out_as_sequence(&has);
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
    if (at == line.size || at == NAME_CAPACITY || holds_nothing(line))
        return false;
    slice name = {line.at, at}, cell = {line.at + at + 1, line.size - at - 1};
    line_makeup has = makeup_of(name);
    return has.letters > 0 && (has.bases < has.letters || has.letters < GROUP_SIZE) &&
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
