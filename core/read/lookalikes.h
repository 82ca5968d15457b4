/* Input that would pass for FASTA or a bare sequence, and is something else. */
#ifndef CORE_READ_LOOKALIKES_H
#define CORE_READ_LOOKALIKES_H

#include "core/read/slice.h"

/* Names and sequences in columns, perhaps under a row of headings. */
bool starts_like_table(slice opening);

/* `head` is a file's first bytes, with its own line ends. */
bool starts_like_pir(slice head);

/* One line that ends in the extension of a sequence file. */
bool is_file_name(slice text);

/* A line whose '>' was quoted, escaped or replaced on its way. */
bool is_mangled_header(slice line);

/* A header that ends in a run of letters too long to be a word or a barcode. */
bool ends_in_sequence(slice header);

#endif
