/* An occurrence or a region as a row of any format. */
#ifndef API_WRITE_ROWS_H
#define API_WRITE_ROWS_H

#include "api/write/writer.h"

/* What comes before each field after the row's head, and what ends the row. */
typedef struct row_layout {
    piece end, occurrences, word, sequence;
    piece spelled_close, close;
} row_layout;

extern const row_layout row_layouts[FORMAT_COUNT];

/* The header row, where the format has one and the answer has none yet. */
void write_row_header(const findings *seen, output *out);

/* All that comes before the row's start. In JSON, that is its brace and key alone. */
void write_row_head(const findings *seen, output *out, size_t record);

/* The row from its start on. An occurrence is a region of 0 occurrences. */
void write_row_rest(const findings *seen, output *out, size_t record, tt_region region);

/* Whether the rest of a row holds nothing but the layout's pieces, numbers and one byte a letter.
 */
bool rows_are_plain(const findings *seen);

#endif
