/* Decompresses a file of any number of members, each in any of the formats of codec.h. */
#ifndef CORE_READ_UNPACK_H
#define CORE_READ_UNPACK_H

#include "core/read/collector.h"

typedef struct unpacker unpacker;

typedef tt_status unpacked_handler(void *context, slice bytes);

bool is_compressed(slice head);

/* `sink` words the refusals. NULL for lack of memory. */
unpacker *unpacker_new(collector *sink, unpacked_handler *write, void *context);

/* Takes less than 4 GiB at a time. */
TT_MUST_CHECK tt_status unpacker_feed(unpacker *state, slice bytes);
TT_MUST_CHECK tt_status unpacker_end(unpacker *state);

/* Both accept NULL. */
uint64_t unpacker_memory(const unpacker *state);
void unpacker_free(unpacker *state);

#endif
