/* Telling a sequence from words, and from input that would pass for FASTA or a bare sequence. */
#ifndef CORE_READ_PARSE_LOOKALIKES_H
#define CORE_READ_PARSE_LOOKALIKES_H

#include "core/base/slice.h"

/* ---- What a line is made of ---- */

enum { LONGER_THAN_A_WORD = 20, GROUP_SIZE = 10, LONGEST_NAME = 255, SHORTEST_PEPTIDE = 4 };

/* A group is a run of letters. */
typedef struct line_makeup {
    size_t letters, bases, protein_letters, lower_case, digits;
    size_t strangers; /* characters that no sequence has */
    size_t groups, longest_group;
} line_makeup;

static inline bool starts_comment(char first)
{
    return first == ';' || first == '#';
}

line_makeup makeup_of(slice line);
bool looks_like_sequence(slice line);
bool looks_like_title(slice line);

/* What comes before the first of `delimiters`. `text` moves past it and any blanks. */
slice take_until(slice *text, const char *delimiters);

/* The next line that is no comment, of a text that has been trimmed. */
slice take_row(slice *text);

/* ---- What it may be instead of a sequence ---- */

/* Whether most of its letters are in sentences, and no line is a sequence. */
bool starts_like_prose(slice opening);

/* Each by its first lines, below any comments. */
bool starts_like_phylip(slice opening);
bool starts_like_gfa(slice opening);

/* A line of '=', perhaps with a score. */
bool ends_xmfa_block(slice line);

/* The phrase that goes on from `start` with `next`, among those that BioMart writes where it has no
 * sequence; or NULL. */
const char *placeholder_after(slice start, char next);

/* `head` is a file's first bytes, with its own line ends. */
bool starts_like_pir(slice head);

/* One line that ends in the extension of a sequence file. */
bool is_file_name(slice text);

/* A line whose '>' was quoted, escaped or replaced on its way. */
bool is_mangled_header(slice line);

/* A header that ends in a run of letters too long to be a word or a barcode. */
bool ends_in_sequence(slice header);

#endif
