/* An index file is this header and then its sections, end to end: see docs/index-format.md. */
#ifndef CORE_STORE_FORMAT_H
#define CORE_STORE_FORMAT_H

#include "core/reference/reference.h"

#define INDEX_MAGIC "\x89TTI\r\n\x1a\n"

enum {
    INDEX_VERSION = 1,
    SMALL_TEXT_SECTION = INDEX_BLOCKS, /* the engine's blocks come first */
    SECTION_COUNT,
};

typedef struct index_header {
    /* Every version starts with these three, so a newer file can be told from a damaged one. */
    char magic[TT_INDEX_MAGIC_SIZE];
    uint32_t version, inverted_version;

    uint64_t alphabet, strands, engine;
    uint64_t records, length;
    char digest[TT_DIGEST_SIZE - 1];
    uint64_t numbers[INDEX_NUMBERS];
    uint64_t section_sizes[SECTION_COUNT];
    uint64_t sections_checksum;
    uint64_t header_checksum; /* of all the bytes above */
} index_header;

_Static_assert(sizeof(index_header) == 304, "the header is stored as it lies in memory");
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "index files are little-endian");

/* CRC-64/XZ. */
uint64_t index_checksum(const void *bytes, size_t size);

/* What `header->header_checksum` should be. */
uint64_t index_header_checksum(const index_header *header);

index_header index_header_of(const tt_reference *reference, uint64_t sections_checksum);

/* Checks a header of which the file held `size` bytes. On success, fills in a zeroed `outline`
 * with all but the contents of its blocks, which have a size and no data. */
TT_MUST_CHECK tt_status index_header_parse(const index_header *header, size_t size,
                                           const char *path, tt_reference *outline,
                                           tt_error *error);

/* The size of the whole file, for a header that has been checked. */
uint64_t index_file_size(const index_header *header);

/* Works on a const reference too. */
#define SECTION(reference, number)                                                                 \
    ((number) == SMALL_TEXT_SECTION ? &(reference)->small_text : &(reference)->index.blocks[number])

#define INDEX_REMEDY "Copy it again, or rebuild it with \"telltale index\"."

#define FAIL_DAMAGED(error, path, how)                                                             \
    FAIL(error, TT_MALFORMED, "damaged_index", "%s: this index is damaged: %s. " INDEX_REMEDY,     \
         path, how)

#define FAIL_CUT(error, path)                                                                      \
    FAIL(error, TT_MALFORMED, "truncated_index", "%s: this index is cut short. " INDEX_REMEDY, path)

#endif
