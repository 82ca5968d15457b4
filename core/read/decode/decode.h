/* From bytes in any common encoding to whole characters of UTF-8, with a line feed for every line
 * end. Plain ASCII passes through without being copied.
 *
 *     bytes -+-> a run of ASCII ------------------------------------------------+-> write
 *            +-> one character of UTF-8, -16 or -32, or else of Windows-1252 -+-+
 *            +-> `pending`, if the chunk may have cut it                      +-> write_rare_end
 *
 * The file's first bytes choose the encoding. Joined files may change it further on. */
#ifndef CORE_READ_DECODE_DECODE_H
#define CORE_READ_DECODE_DECODE_H

#include <telltale.h>

#include "core/base/slice.h"

/* ---- What a text's first bytes say of it ---- */

typedef struct encoding {
    uint8_t unit; /* bytes: 1, 2 or 4 */
    bool big_endian;
} encoding;

#define ENCODING_UTF8 ((encoding){1, false})

/* By a byte-order mark, or else by where the zero bytes are. */
encoding encoding_of(slice head);

/* Its code units as bytes, with '?' for any beyond ASCII and no byte-order mark. `room` is as large
 * as `head`. */
slice ascii_of(slice head, encoding form, char *room);

/* `head` is from ascii_of. */
bool starts_like_json(slice head);

/* Whether LF or CR comes before a line that is no FASTA header, and so is what ends headers. */
bool has_common_line_ends(slice head, encoding form);

/* ---- Decoding ---- */

typedef enum decoding_fault {
    DECODING_OK,
    DECODING_ZERO,
    DECODING_BROKEN,
    DECODING_GZIP,
    DECODING_XZ
} decoding_fault;

typedef struct decoder {
    /* Set by the caller; the rest starts as zeros. */
    tt_status (*write)(void *context, slice text);
    void *context;
    encoding encoding;
    /* If it is not NULL, takes each character with which word processors end a line. */
    tt_status (*write_rare_end)(void *context, slice character);

    uint32_t first, last; /* characters; 0 before there is one */
    uint8_t pending[8];
    size_t pending_size;
    bool guessed;         /* a byte was not UTF-8, and was read as Windows-1252 */
    decoding_fault fault; /* why the decoder itself returned TT_MALFORMED, with no error set */
} decoder;

TT_MUST_CHECK tt_status decoder_feed(decoder *state, slice bytes);
TT_MUST_CHECK tt_status decoder_end(decoder *state);

#endif
