/* From one file's text to records. The text comes in whole characters of UTF-8, with a line feed
 * for every line end. The parser is always in one step, which takes either whole lines or, where a
 * line may be as long as a chromosome, whatever text is at hand. */
#ifndef CORE_READ_PARSER_H
#define CORE_READ_PARSER_H

#include "core/read/collector.h"
#include "core/read/makeup.h"
#include "core/read/strays.h"

typedef struct parser parser;

/* Takes some of the text, which is not empty, or else moves to another step. */
typedef tt_status text_step(parser *state, slice *text);

/* Takes a line without its end, cut to LINE_CAPACITY. */
typedef tt_status line_step(parser *state, slice line);

enum { LINE_CAPACITY = LONGEST_ID + 96 };

typedef enum input_format {
    INPUT_NONE,
    INPUT_BARE,
    INPUT_FASTA,
    INPUT_FASTQ,
    INPUT_GENBANK,
    INPUT_EMBL
} input_format;

typedef struct quality_state {
    uint64_t before;   /* characters in earlier lines */
    uint64_t previous; /* in the last of those */
    uint64_t current;
    bool like_header; /* the current line starts with '@' */
} quality_state;

typedef struct entry_state {
    char id[NAME_CAPACITY];
    uint64_t length; /* as the first line states it, or 0 */
    size_t indent;   /* of that line */
} entry_state;

struct parser {
    collector *sink;
    text_step *on_text;
    line_step *on_line;          /* if it is not NULL, `on_text` is unused */
    input_format format;         /* of the current record, or else the last */
    string_pool held;            /* text that waits for what follows it */
    bool in_line;                /* the text so far does not end a line */
    bool joined;                 /* bare lines have been joined */
    bool rare_ends;              /* one has ended a line */
    uint64_t sequence_in_header; /* the line of the record's header, if it seems to end in one */
    uint64_t hidden_header;      /* the line of a header that is commented out within the record */
    stray_watch strays;
    quality_state quality;
    entry_state entry;
};

void parser_begin(parser *state, collector *sink);
TT_MUST_CHECK tt_status parser_feed(parser *state, slice text);
TT_MUST_CHECK tt_status parser_end(parser *state);

/* Takes a character with which word processors end a line. It ends none in text; nor in a header or
 * a comment, in a file whose lines end in LF or CR, as `among_common` says of the file's start. */
TT_MUST_CHECK tt_status parser_feed_rare_end(parser *state, slice character, bool among_common);

/* The line on which the text so far ends. */
uint64_t parser_last_line(const parser *state);

/* ---- For the formats ---- */

static inline tt_status expect_text(parser *state, text_step *step)
{
    state->on_text = step;
    state->on_line = NULL;
    return TT_OK;
}

static inline tt_status expect_line(parser *state, line_step *step)
{
    state->on_line = step;
    return TT_OK;
}

TT_MUST_CHECK tt_status parser_hold(parser *state, slice text);

/* What is held, which stays valid until more is. */
slice parser_release(parser *state);

/* The format whose records start with such a line, which has been trimmed. */
input_format format_of_line(slice line);
tt_status between_records(parser *state, slice line);
tt_status warn_of_skipped_text(parser *state);
tt_status refuse_missing_header(parser *state);
tt_status refuse_single_line(parser *state);
tt_status refuse_mangled_header(parser *state);
tt_status refuse_file_name(parser *state);

/* Closes the record of FASTA or bare sequence, if one is open. */
tt_status end_record(parser *state);

#define SEND_THE_FILE                                                                              \
    "To send the file itself with curl, put @ before its name: --data-binary @FILE, or -F "        \
    "targets=@FILE."

/* opening.c */
tt_status read_opening(parser *state, slice *text);
tt_status end_opening(parser *state);

/* sequence.c */
tt_status start_sequence_line(parser *state, slice *text);

/* fastq.c */
tt_status read_plus_line(parser *state, slice line);
tt_status refuse_unfinished_read(parser *state);

/* flatfile.c */
input_format flatfile_format_of_line(slice line);
tt_status begin_entry(parser *state, slice line);
tt_status end_entry(parser *state, slice line);
tt_status end_flatfile(parser *state);
tt_status read_between_entries(parser *state, slice line);

#endif
