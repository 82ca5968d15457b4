/* GenBank and EMBL entries. Of the annotation, only the id and the length matter. */
#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

#include "core/read/parser.h"

/* A keyword may stand this much further in than the entry's first; continued lines stand further.
 */
enum { STRAY_INDENT = 1 };

static bool is_unit(slice word)
{
    word = slice_before(slice_before(word, '.'), ';');
    return word.size == 2 &&
           (strncasecmp(word.at, "bp", 2) == 0 || strncasecmp(word.at, "aa", 2) == 0);
}

/* Whether the line has a unit such as "bp". The number before it, if any, goes to *length. */
static bool find_length(slice line, uint64_t *length)
{
    slice previous = {"", 0};
    for (slice word; (word = slice_word(&line)).size > 0; previous = word)
        if (is_unit(word)) {
            slice_number(previous, length);
            return true;
        }
    return false;
}

/* A sequence that was copied along with the keyword above it counts as an entry too. */
input_format flatfile_format_of_line(slice line)
{
    if (line.size == 0 || !strchr("LIOS", *line.at))
        return INPUT_NONE;
    uint64_t length;
    line = slice_head(line, LINE_CAPACITY);
    slice keyword = slice_word(&line);
    if (slice_is(keyword, "LOCUS") && (slice_starts(line, "  ") || find_length(line, &length)))
        return INPUT_GENBANK;
    if (slice_is(keyword, "ORIGIN") && slice_trim(line).size == 0)
        return INPUT_GENBANK;
    if (slice_is(keyword, "ID") && memchr(line.at, ';', line.size) &&
        (slice_starts(line, "   ") || find_length(line, &length)))
        return INPUT_EMBL;
    return slice_is(keyword, "SQ") && find_length(line, &length) ? INPUT_EMBL : INPUT_NONE;
}

static void name_entry(entry_state *entry, slice name, slice version)
{
    name = slice_head(name, sizeof entry->id - 32);
    snprintf(entry->id, sizeof entry->id, "%.*s%s%.*s", (int)name.size, name.at,
             version.size ? "." : "", (int)version.size, version.at);
}

/* Editors write a lone dot, or a version with no accession, where they have none. */
static void read_accession(entry_state *entry, slice word)
{
    uint64_t number;
    slice accession = slice_split(&word, '.');
    if (accession.size > 0 && slice_number(word, &number))
        name_entry(entry, accession, word);
}

static tt_status open_entry(parser *state)
{
    state->sink->loose = false;
    expect_text(state, start_sequence_line);
    return collector_open(state->sink, NULL, (slice){state->entry.id, strlen(state->entry.id)});
}

static tt_status refuse_cut_entry(parser *state)
{
    return REFUSE(
        state->sink, TT_MALFORMED, "entry_cut_short",
        "the entry stops before its closing \"//\". The file may be cut short: get a fresh copy.");
}

static tt_status read_annotation(parser *state, slice line)
{
    bool genbank = state->format == INPUT_GENBANK;
    slice rest = line, keyword = slice_word(&rest);
    if ((size_t)(keyword.at - line.at) > state->entry.indent + STRAY_INDENT)
        return TT_OK;
    if (slice_is(keyword, genbank ? "ORIGIN" : "SQ"))
        return open_entry(state);
    if (slice_starts(keyword, "//")) {
        tt_status status = open_entry(state);
        return status == TT_OK ? end_entry(state, slice_trim(line)) : status;
    }
    if (slice_is(keyword, genbank ? "VERSION" : "SV"))
        read_accession(&state->entry, slice_word(&rest));
    return slice_is(keyword, genbank ? "LOCUS" : "ID") ? refuse_cut_entry(state) : TT_OK;
}

tt_status begin_entry(parser *state, slice line)
{
    entry_state *entry = &state->entry;
    slice rest = line, keyword = slice_word(&rest), version = {"", 0};
    *entry = (entry_state){.indent = (size_t)(keyword.at - line.at)};
    find_length(rest, &entry->length);
    if (slice_is(keyword, "ORIGIN") || slice_is(keyword, "SQ"))
        return open_entry(state);
    slice name = slice_word(&rest), next = slice_word(&rest);
    uint64_t number;
    if (state->format == INPUT_EMBL) {
        name = slice_before(name, ';');
        slice field = slice_before(slice_word(&rest), ';');
        if (slice_is(next, "SV") && slice_number(field, &number))
            version = field;
    }
    name_entry(entry, name, version);
    return expect_line(state, read_annotation);
}

static tt_status check_length(parser *state)
{
    collector *sink = state->sink;
    if (state->entry.length == 0 || state->entry.length == sink->symbols)
        return TT_OK;
    if (sink->symbols == 0)
        return REFUSE(sink, TT_UNUSABLE, "entry_without_sequence",
                      "the entry describes a sequence but does not hold it. Download it with its "
                      "sequence: as FASTA, or as \"GenBank (full)\".");
    return REFUSE(sink, TT_MALFORMED, "entry_length",
                  "the entry's first line gives a length of %" PRIu64
                  " but the sequence is %" PRIu64
                  " long. Get a fresh copy; if the sequence was edited, correct the length.",
                  state->entry.length, sink->symbols);
}

tt_status end_entry(parser *state, slice line)
{
    if (!slice_starts(line, "//"))
        return REFUSE(
            state->sink, TT_UNUSABLE, "invalid_character",
            "the character '/' at the start of the line is no part of a sequence. Remove it.");
    tt_status status = check_length(state);
    if (status == TT_OK && state->sink->open)
        status = collector_close(state->sink);
    expect_line(state, between_records);
    slice_skip(&line, 2);
    return status == TT_OK ? between_records(state, line) : status;
}

/* The closing "//" may be missing if the stated length is met, or if only a sequence was copied. */
tt_status end_flatfile(parser *state)
{
    collector *sink = state->sink;
    bool whole = state->entry.length ? state->entry.length == sink->symbols : !state->entry.id[0];
    return sink->open && whole ? collector_close(sink) : refuse_cut_entry(state);
}

/* Text is harmless here, unless it is what is left of an entry. */
tt_status read_between_entries(parser *state, slice line)
{
    const char *keyword = *line.at == 'L' ? "LOCUS " : "ID ";
    if (strncmp(line.at, keyword, line.size < strlen(keyword) ? line.size : strlen(keyword)) == 0)
        return refuse_cut_entry(state);
    return looks_like_sequence(line) ? refuse_missing_header(state) : warn_of_skipped_text(state);
}
