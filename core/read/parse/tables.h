/* Telling a table, such as a sample sheet or a plate's readings, from bare sequence and from prose.
 * Each function takes the opening of a file in which no header was found. */
#ifndef CORE_READ_PARSE_TABLES_H
#define CORE_READ_PARSE_TABLES_H

#include "core/base/slice.h"

/* Names and sequences in columns, perhaps under a row of headings. */
bool starts_like_named_sequences(slice opening);

/* Rows of cells that are no lines of a sequence, perhaps under a title. Where the input
 * `may_be_text`, only rows as regular as a program writes them count. */
bool starts_like_table(slice opening, bool may_be_text);

#endif
