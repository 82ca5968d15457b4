/* The lines of a sequence, in any format, up to the line that ends it. */
#include "core/read/parse/foreign.h"
#include "core/read/parse/lookalikes.h"
#include "core/read/parse/parser.h"
#include "core/sequence/alphabet.h"

static bool is_flatfile(const parser *state)
{
    return state->format == INPUT_GENBANK || state->format == INPUT_EMBL;
}

static bool keeps_blanks(const parser *state)
{
    return state->sink->alphabet == TT_ALPHABET_TEXT && !is_flatfile(state);
}

/* Only the user can say that '>' and '@' are letters. A guess never hides damage. */
static bool is_stated_text(const parser *state)
{
    return state->sink->options->alphabet == TT_ALPHABET_TEXT;
}

static bool has_record_a_line(const parser *state)
{
    return state->format == INPUT_BARE &&
           (state->sink->options->lines || state->sink->alphabet == TT_ALPHABET_TEXT);
}

/* Whether a line that starts with a letter needs no attention, so that one run can take many. */
static bool runs_across_lines(const parser *state)
{
    return is_dna_or_protein(state) && (state->format != INPUT_BARE || state->joined);
}

static tt_status append_symbols(collector *sink, slice text)
{
    tt_status status = TT_OK;
    while (text.size > 0 && status == TT_OK) {
        uint32_t code_point;
        slice character = {text.at, slice_character(text, &code_point)};
        slice_skip(&text, character.size);
        if (is_symbol(code_point))
            status = collector_append(sink, &character, false);
    }
    return status;
}

static tt_status end_sequence_line(parser *state)
{
    collector *sink = state->sink;
    tt_status status = TT_OK;
    if (keeps_blanks(state) && is_white_space(set_last_code_point(sink->side->set)))
        status = collector_warn(
            sink, "spaces_kept",
            "the line ends in white space, which counts as letters in the text alphabet.");
    if (status == TT_OK && has_record_a_line(state))
        status = collector_close(sink);
    sink->line++;
    expect_text(state, start_sequence_line);
    return status;
}

static tt_status read_within_line(parser *state, slice *text)
{
    collector *sink = state->sink;
    if (*text->at == '\n') {
        slice_skip(text, 1);
        return end_sequence_line(state);
    }
    slice part = slice_before(*text, '\n');
    if (state->format == INPUT_FASTA && !is_stated_text(state)) {
        if (*part.at == '>')
            return collector_refuse_glued_header(sink);
        part = slice_before(part, '>');
    }
    slice_skip(text, part.size);
    if (sink->alphabet == TT_ALPHABET_TEXT && is_flatfile(state))
        return append_symbols(sink, part);
    return collector_append(sink, &part, false);
}

static tt_status append_and_watch(parser *state, slice *text)
{
    collector *sink = state->sink;
    const tt_sequences *set = sink->side->set;
    const char *start = text->at;
    uint64_t line = sink->line, kept = set->size - set->breaks;
    tt_status status = collector_append(sink, text, true);
    slice taken = {start, (size_t)(text->at - start)};
    bool plain = set->alphabet == TT_ALPHABET_DNA &&
                 taken.size == (set->size - set->breaks - kept) + (sink->line - line);
    strays_watch(&state->strays, sink, taken, line, plain);
    return status;
}

static tt_status read_across_lines(parser *state, slice *text)
{
    tt_status status = state->format == INPUT_FASTA ? append_and_watch(state, text)
                                                    : collector_append(state->sink, text, true);
    if (status == TT_OK && text->at[-1] == '\n')
        expect_text(state, start_sequence_line);
    return status;
}

static tt_status skip_comment(parser *state, slice line)
{
    collector *sink = state->sink;
    if (state->format == INPUT_FASTA && starts_gff(line)) {
        tt_status status = end_record(state);
        return status == TT_OK ? between_records(state, line) : status;
    }
    while (line.size > 0 && (starts_comment(*line.at) || *line.at == ' '))
        slice_skip(&line, 1);
    if (slice_starts(line, ">") && state->format == INPUT_FASTA && is_dna_or_protein(state) &&
        sink->symbols > 0)
        state->hidden_header = sink->line;
    expect_text(state, start_sequence_line);
    return sink->alphabet == TT_ALPHABET_TEXT ? warn_of_skipped_text(state) : TT_OK;
}

static tt_status refuse_hidden_header(parser *state)
{
    state->sink->line = state->hidden_header;
    return REFUSE(state->sink, TT_MALFORMED, "missing_header",
                  "a header is commented out but its sequence is not, which would join two "
                  "records. Restore the header, or remove both.");
}

/* No sequence has these, so the line is refused whatever follows. 0xEF leads a full-width '>'. */
static bool may_start_mangled_header(char first)
{
    return first == '"' || first == '\'' || first == '\\' || first == '&' || first == '\xEF';
}

static tt_status refuse_line(parser *state, slice line)
{
    if (is_mangled_header(line))
        return refuse_mangled_header(state);
    if (state->format == INPUT_FASTA && ends_xmfa_block(line))
        return refuse_foreign(state->sink, &foreign_xmfa);
    tt_status status =
        state->sink->open ? TT_OK : collector_open(state->sink, NULL, (slice){"", 0});
    return status == TT_OK ? collector_append(state->sink, &line, false) : status;
}

static tt_status expect_header(parser *state)
{
    expect_line(state, between_records);
    return end_record(state);
}

static tt_status begin_bare_line(parser *state)
{
    collector *sink = state->sink;
    if (!sink->open)
        return collector_open(sink, NULL, (slice){"", 0});
    if (state->joined)
        return TT_OK;
    state->joined = true;
    return collector_warn(sink, "lines_joined",
                          "the lines have no header, and were joined into one sequence.");
}

static tt_status begin_letters(parser *state, slice indent)
{
    if (state->hidden_header)
        return refuse_hidden_header(state);
    tt_status status = state->format == INPUT_BARE ? begin_bare_line(state) : TT_OK;
    if (status == TT_OK && indent.size > 0)
        status = collector_append(state->sink, &indent, false);
    expect_text(state, runs_across_lines(state) ? read_across_lines : read_within_line);
    return status;
}

/* After FASTA, a line that starts like a GenBank or EMBL entry is held until it shows whether it is
 * one. The line step then goes on from what is held. */
static tt_status match_keyword(parser *state, slice *text)
{
    size_t matched = state->held.size;
    const char *first = matched ? state->held.memory.data : text->at;
    const char *keyword = *first == 'L' ? "LOCUS " : "ID   ";
    if (!keyword[matched])
        return expect_header(state);
    if (*text->at != keyword[matched])
        return begin_letters(state, parser_release(state));
    slice_skip(text, 1);
    return parser_hold(state, (slice){keyword + matched, 1});
}

static bool may_start_entry(const parser *state, char first)
{
    tt_alphabet alphabet = state->sink->alphabet;
    return (first == 'L' || first == 'I') && state->format == INPUT_FASTA &&
           (alphabet == TT_ALPHABET_DNA || alphabet == TT_ALPHABET_AUTO);
}

static tt_status skip_placeholder(parser *state, slice rest_of_line)
{
    (void)rest_of_line;
    state->sequence_in_header = 0;
    return expect_text(state, start_sequence_line);
}

/* Takes the first line of a record for as long as it could be a placeholder. */
static tt_status match_placeholder(parser *state, slice *text)
{
    slice matched = state->placeholder;
    const char *phrase = placeholder_after(matched, *text->at);
    if (!phrase) {
        tt_status status = begin_letters(state, (slice){"", 0});
        return status == TT_OK ? parser_feed(state, matched) : status;
    }
    slice_skip(text, 1);
    state->placeholder = (slice){phrase, matched.size + 1};
    return phrase[matched.size + 1] ? TT_OK : expect_line(state, skip_placeholder);
}

static bool may_start_placeholder(const parser *state, char first)
{
    return state->format == INPUT_FASTA && state->sink->symbols == 0 && !is_stated_text(state) &&
           placeholder_after((slice){"", 0}, first);
}

/* Acts on the first character of a line that is not blank. */
static tt_status choose_line_step(parser *state, char first)
{
    slice indent = parser_release(state);
    bool bare = state->format == INPUT_BARE;
    if (bare && state->sink->alphabet == TT_ALPHABET_TEXT)
        return begin_letters(state, indent);
    if (starts_comment(first))
        return expect_line(state, skip_comment);
    if (state->format == INPUT_FASTQ && first == '+')
        return expect_line(state, read_plus_line);
    if (state->format == INPUT_FASTQ && first == '@')
        return refuse_unfinished_read(state);
    if (state->format == INPUT_FASTA && (first == '>' || (first == '@' && !is_stated_text(state))))
        return expect_header(state);
    if (may_start_entry(state, first))
        return expect_text(state, match_keyword);
    if (indent.size == 0 && may_start_placeholder(state, first)) {
        state->placeholder = (slice){"", 0};
        return expect_text(state, match_placeholder);
    }
    if (first == '/' && (is_flatfile(state) || (bare && state->sink->alphabet != TT_ALPHABET_AUTO)))
        return expect_line(state, end_entry);
    if (bare && first == '>' && state->sink->file_records == 0)
        return expect_header(state);
    if (bare && first == '>' && state->sink->alphabet != TT_ALPHABET_AUTO)
        return refuse_missing_header(state);
    if ((may_start_mangled_header(first) || first == '=') && is_dna_or_protein(state))
        return expect_line(state, refuse_line);
    return begin_letters(state, indent);
}

/* Text keeps its indentation, which is held until it is known that no header follows. */
tt_status start_sequence_line(parser *state, slice *text)
{
    if ((int8_t)*text->at > ' ' || state->held.size >= LINE_CAPACITY)
        return choose_line_step(state, *text->at);
    uint32_t code_point;
    slice character = {text->at, slice_character(*text, &code_point)};
    if (!is_blank(code_point))
        return choose_line_step(state, *text->at);
    slice_skip(text, character.size);
    if (code_point == '\n') {
        parser_release(state);
        state->sink->line++;
        return TT_OK;
    }
    bool kept =
        keeps_blanks(state) && code_point != BYTE_ORDER_MARK && code_point != DOS_END_OF_FILE;
    return kept ? parser_hold(state, character) : TT_OK;
}
