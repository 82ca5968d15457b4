/* What the first bytes of a text say of it, before it is decoded. */
#ifndef CORE_READ_ENCODING_H
#define CORE_READ_ENCODING_H

#include "core/read/slice.h"

typedef struct encoding {
    uint8_t unit; /* bytes: 1, 2 or 4 */
    bool big_endian;
} encoding;

#define ENCODING_UTF8 ((encoding){1, false})

/* The bytes that it takes to tell a character, or a change of encoding. */
enum { LOOK_AHEAD = 4 };

static inline uint32_t unit_at(const char *bytes, encoding form)
{
    uint32_t unit = 0;
    for (int i = 0; i < form.unit; i++)
        unit = unit << 8 | (uint8_t)bytes[form.big_endian ? i : form.unit - 1 - i];
    return unit;
}

/* The form of UTF-16 or UTF-32 whose byte-order mark starts `bytes`, or NULL. */
const encoding *marked_encoding(slice bytes);

/* By its mark, or by a header in plain bytes, in a file that starts with `first`. */
bool starts_in_utf8(slice bytes, char first);

/* By a byte-order mark, or else by where the zero bytes are. */
encoding encoding_of(slice head);

bool starts_like_json(slice head, encoding form);

/* Whether LF or CR comes before a line that is no FASTA header, and so is what ends headers. */
bool has_common_line_ends(slice head, encoding form);

#endif
