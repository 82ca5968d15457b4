/* Files that people may well bring and that Telltale does not read, and what to do with each. */
#ifndef CORE_READ_PARSE_FOREIGN_H
#define CORE_READ_PARSE_FOREIGN_H

#include "core/read/collect/collector.h"

typedef struct foreign_format {
    const char *name, *advice;
} foreign_format;

extern const foreign_format foreign_table, foreign_named_sequences, foreign_form,
    foreign_titled_json, foreign_pir, foreign_colour_space, foreign_phylip, foreign_gfa,
    foreign_xmfa;

/* By a file's first bytes, or by its first line of text. NULL if it is none of them. */
const foreign_format *foreign_binary(slice head);
const foreign_format *foreign_text(slice line);

TT_MUST_CHECK tt_status refuse_foreign(collector *sink, const foreign_format *found);

#endif
