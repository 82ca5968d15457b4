/* From one file's text to records. The text comes in whole characters of UTF-8, with a line feed
 * for every line end. The parser is always in one step, which takes either whole lines or, where a
 * line may be as long as a chromosome, whatever text is at hand.
 *
 *     opening -+-> no header: bare ----------------------> sequence lines
 *              +-> between records -+-> '>' -------------> sequence lines
 *                                   +-> '@' -------------> sequence lines -> '+' -> quality
 *                                   +-> LOCUS, ID -> annotation -> sequence lines -> "//"
 *                                   +-> GFF3 features
 *                                   +-> SAM lines
 *
 * Each branch but the first leads back to between_records, so joined files may differ in format.
 * BAM is no text, and has a file and a step to itself.
 * The steps are in the files named at the end. Four more judge what only passes for a sequence:
 * foreign.h by a file's signature, lookalikes.h by a line or two, tables.h by its rows, and
 * strays.h within a record. */
#ifndef CORE_READ_PARSE_PARSER_H
#define CORE_READ_PARSE_PARSER_H

#include "core/genes/gff3.h"
#include "core/genes/insdc.h"
#include "core/read/collect/collector.h"
#include "core/read/parse/lookalikes.h"
#include "core/read/parse/sam_reads.h"
#include "core/read/parse/strays.h"

typedef struct parser parser;

/* Takes some of the text, which is not empty, or else moves to another step. */
typedef tt_status text_step(parser *state, slice *text);

/* Takes a line without its end, cut to the parser's `line_capacity`. */
typedef tt_status line_step(parser *state, slice line);

/* A line of features may hold a whole protein, or a long note before what matters. */
enum { LINE_CAPACITY = LONGEST_ID + 96, FEATURE_LINE_CAPACITY = 1 << 20 };

typedef enum input_format {
    INPUT_NONE,
    INPUT_BARE,
    INPUT_FASTA,
    INPUT_FASTQ,
    INPUT_GENBANK,
    INPUT_EMBL,
    INPUT_GFF,
    INPUT_SAM,
    INPUT_BAM
} input_format;

typedef struct quality_state {
    uint64_t before;   /* characters in earlier lines */
    uint64_t previous; /* in the last of those */
    uint64_t current;
    bool like_header; /* the current line starts with '@' */
} quality_state;

typedef struct entry_state {
    char id[LINE_CAPACITY];
    uint64_t length; /* as the first line states it, or 0 */
    size_t indent;   /* of that line */
    /* If the length touches the name there: the size of the two, and the digits that end them. */
    size_t glued_size;
    char glued_digits[20];
    bool has_accession; /* the id is that, and not the name */
    bool is_circular;
    bool is_master; /* it stands for the entries of a project */
} entry_state;

/* Features are kept only for a reference of DNA. */
typedef struct feature_state {
    gene_drafts *drafts; /* NULL until the file has features to keep */
    bool in_entry;       /* `insdc` has begun the current entry */
    insdc_parser insdc;
    gff3_parser gff3;
} feature_state;

typedef struct bam_state {
    uint64_t skipped; /* bytes still to pass over */
    size_t wanted;    /* and how many after them `step` takes */
    line_step *step;
    uint32_t references, references_read;
    uint64_t records;
} bam_state;

struct parser {
    collector *sink;
    text_step *on_text;
    line_step *on_line; /* if it is not NULL, `on_text` is unused */
    size_t line_capacity;
    input_format format;         /* of the current record, or else the last */
    string_pool held;            /* text that waits for what follows it */
    bool in_line;                /* the text so far does not end a line */
    bool joined;                 /* bare lines have been joined */
    bool rare_ends;              /* one has ended a line */
    uint64_t sequence_in_header; /* the line of the record's header, if it seems to end in one */
    uint64_t hidden_header;      /* the line of a header that is commented out within the record */
    slice placeholder;           /* the start of one, as far as the line has matched it */
    stray_watch strays;
    quality_state quality;
    entry_state entry;
    feature_state features;
    bam_state bam;
    block packed_bases; /* of a line of SAM */
    sam_reads reads;
};

void parser_begin(parser *state, collector *sink);
void parser_free(parser *state);
TT_MUST_CHECK tt_status parser_feed(parser *state, slice text);
TT_MUST_CHECK tt_status parser_end(parser *state);

/* In place of text, a file may be fed as the bytes of BAM, once this has been called. */
bool starts_bam(slice head);
TT_MUST_CHECK tt_status parser_expect_bam(parser *state);

/* What is held back, and what it will take in the collector. */
uint64_t parser_memory(const parser *state);

/* Takes a character with which word processors end a line. It ends none in text; nor in a header or
 * a comment, in a file whose lines end in LF or CR, as `among_common` says of the file's start. */
TT_MUST_CHECK tt_status parser_feed_rare_end(parser *state, slice character, bool among_common);

/* The line on which the text so far ends. */
uint64_t parser_last_line(const parser *state);

/* ---- For the formats ---- */

static inline bool is_dna_or_protein(const parser *state)
{
    tt_alphabet alphabet = state->sink->alphabet;
    return alphabet == TT_ALPHABET_DNA || alphabet == TT_ALPHABET_PROTEIN;
}

static inline tt_status expect_text(parser *state, text_step *step)
{
    state->on_text = step;
    state->on_line = NULL;
    return TT_OK;
}

static inline tt_status expect_line(parser *state, line_step *step)
{
    state->on_line = step;
    state->line_capacity = LINE_CAPACITY;
    return TT_OK;
}

static inline tt_status expect_feature_line(parser *state, line_step *step)
{
    state->on_line = step;
    state->line_capacity = FEATURE_LINE_CAPACITY;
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

/* opening.c */
tt_status read_opening(parser *state, slice *text);
tt_status end_opening(parser *state);

/* Refuses words that have no header above them, and would pass for protein. */
tt_status check_prose(collector *sink, slice text);

/* sequence.c */
tt_status start_sequence_line(parser *state, slice *text);

/* fastq.c */
tt_status read_plus_line(parser *state, slice line);
tt_status refuse_unfinished_read(parser *state);

/* sam.c */
bool starts_sam_header(slice line);
bool starts_sam_record(slice opening);

/* By a read's name and its FLAG alone. A name may start as any other format does. */
bool may_start_sam_record(slice head);
tt_status begin_sam(parser *state);

/* bam.c */
tt_status end_bam(parser *state);

/* gff.c */
bool starts_gff(slice line);
tt_status read_gff_line(parser *state, slice line);
tt_status end_gff(parser *state);

/* features.c: each does nothing where features are not kept. */
bool keeps_features(const parser *state);
tt_status begin_entry_features(parser *state, slice first_line);
tt_status read_entry_features(parser *state, slice line);
tt_status end_entry_features(parser *state);
tt_status read_gff_features(parser *state, slice line);
void end_file_features(parser *state);

/* flatfile.c */
input_format flatfile_format_of_line(slice line);
tt_status begin_entry(parser *state, slice line);
tt_status end_entry(parser *state, slice line);
tt_status end_flatfile(parser *state);
tt_status read_between_entries(parser *state, slice line);

#endif
