/* Forging index files: with its checksums made right, altered content reaches the deeper checks. */
#ifndef TESTS_CORE_INDEX_SEAL_H
#define TESTS_CORE_INDEX_SEAL_H

#include <isa-l/crc64.h>
#include <string.h>

#include "core/store/format.h"

/* Follows docs/index-format.md rather than the library. Sections past `size` are left out. */
static inline void seal_index(uint8_t *file, size_t size)
{
    index_header header;
    memcpy(&header, file, sizeof header);
    header.sections_checksum = 0;
    size_t at = sizeof header;
    for (size_t i = 0; i < SECTION_COUNT && header.section_sizes[i] <= size - at; i++) {
        for (size_t left = header.section_sizes[i], chunk; left > 0; left -= chunk, at += chunk) {
            chunk = left < 2097152 ? left : 2097152;
            uint64_t sum = crc64_ecma_refl(0, file + at, chunk);
            header.sections_checksum =
                crc64_ecma_refl(header.sections_checksum, (const uint8_t *)&sum, sizeof sum);
        }
    }
    header.header_checksum = crc64_ecma_refl(0, (const uint8_t *)&header, 296);
    memcpy(file, &header, sizeof header);
}

#endif
