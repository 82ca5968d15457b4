/* From bytes in any common encoding to whole characters of UTF-8, with a line feed for every line
 * end. Plain ASCII passes through without being copied. */
#ifndef CORE_READ_DECODE_H
#define CORE_READ_DECODE_H

#include <telltale.h>

#include "core/read/encoding.h"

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
