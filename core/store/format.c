#include "core/store/format.h"

#include <isa-l/crc64.h>
#include <string.h>

#include "core/base/error.h"

/* Far above any real index, and low enough that no sum of the header's sizes overflows. */
#define LARGEST_SIZE ((uint64_t)1 << 56)

bool tt_index_recognise(const void *bytes, size_t size)
{
    return size >= TT_INDEX_MAGIC_SIZE && memcmp(bytes, INDEX_MAGIC, TT_INDEX_MAGIC_SIZE) == 0;
}

uint64_t index_checksum(const void *bytes, size_t size)
{
    return crc64_ecma_refl(0, bytes, size);
}

uint64_t index_header_checksum(const index_header *header)
{
    return index_checksum(header, offsetof(index_header, header_checksum));
}

index_header index_header_of(const tt_reference *reference, uint64_t sections_checksum)
{
    const tt_reference_info *info = &reference->info;
    index_header header = {.version = INDEX_VERSION,
                           .inverted_version = ~(uint32_t)INDEX_VERSION,
                           .alphabet = info->alphabet,
                           .strands = info->strands,
                           .engine = info->engine,
                           .records = info->records,
                           .length = info->length,
                           .sections_checksum = sections_checksum};
    memcpy(header.magic, INDEX_MAGIC, sizeof header.magic);
    memcpy(header.digest, info->digest, sizeof header.digest);
    memcpy(header.numbers, reference->index.numbers, sizeof header.numbers);
    for (size_t i = 0; i < SECTION_COUNT; i++)
        header.section_sizes[i] = SECTION(reference, i)->size;
    header.header_checksum = index_header_checksum(&header);
    return header;
}

uint64_t index_file_size(const index_header *header)
{
    uint64_t size = sizeof *header;
    for (size_t i = 0; i < SECTION_COUNT; i++)
        size += header->section_sizes[i];
    return size;
}

static tt_status check_envelope(const index_header *header, size_t size, const char *path,
                                tt_error *error)
{
    if (memcmp(header, INDEX_MAGIC, size < TT_INDEX_MAGIC_SIZE ? size : TT_INDEX_MAGIC_SIZE) != 0)
        return FAIL(error, TT_MALFORMED, "not_an_index",
                    "%s: this is not a Telltale index, or its first bytes are damaged, as by a "
                    "transfer in text mode. " INDEX_REMEDY,
                    path);
    if (size < offsetof(index_header, alphabet))
        return FAIL_CUT(error, path);
    if (header->inverted_version != ~header->version || header->version == 0)
        return FAIL_DAMAGED(error, path, "its format version is garbled");
    if (header->version > INDEX_VERSION)
        return FAIL(error, TT_UNSUPPORTED, "newer_index",
                    "%s: this index is in format version %u, but Telltale " TT_VERSION
                    " reads only up to version %d. Upgrade Telltale, or rebuild the index with "
                    "this release.",
                    path, header->version, INDEX_VERSION);
    if (size < sizeof *header)
        return FAIL_CUT(error, path);
    if (header->header_checksum != index_header_checksum(header))
        return FAIL_DAMAGED(error, path, "its header does not match its checksum");
    return TT_OK;
}

static bool has_known_kind(const index_header *header)
{
    return header->alphabet >= TT_ALPHABET_DNA && header->alphabet <= TT_ALPHABET_TEXT &&
           header->engine >= TT_ENGINE_DAWG && header->engine <= TT_ENGINE_COMPACT &&
           (header->strands == TT_STRANDS_FORWARD ||
            (header->strands == TT_STRANDS_BOTH && header->alphabet == TT_ALPHABET_DNA));
}

static bool has_possible_sizes(const index_header *header)
{
    for (size_t i = 0; i < SECTION_COUNT; i++)
        if (header->section_sizes[i] > LARGEST_SIZE)
            return false;
    if (header->records > LARGEST_SIZE || header->length > LARGEST_SIZE)
        return false;
    uint64_t positions = header->records + header->length;
    uint64_t kept = positions <= TT_SMALL_REFERENCE ? positions : 0;
    return header->section_sizes[SMALL_TEXT_SECTION] ==
           kept * letter_width((tt_alphabet)header->alphabet);
}

static bool is_digest(const char *text)
{
    static const char base64url[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    return strspn(text, base64url) == TT_DIGEST_SIZE - 1;
}

static void fill_outline(const index_header *header, tt_reference *outline)
{
    tt_reference_info *info = &outline->info;
    *info = (tt_reference_info){.alphabet = (tt_alphabet)header->alphabet,
                                .strands = (tt_strands)header->strands,
                                .engine = (tt_engine)header->engine,
                                .records = header->records,
                                .length = header->length};
    memcpy(info->digest, header->digest, sizeof header->digest);
    outline->engine = engine_for(info->engine, info->alphabet);
    memcpy(outline->index.numbers, header->numbers, sizeof header->numbers);
    for (size_t i = 0; i < SECTION_COUNT; i++)
        SECTION(outline, i)->size = header->section_sizes[i];
    info->bytes = reference_bytes(outline);
}

tt_status index_header_parse(const index_header *header, size_t size, const char *path,
                             tt_reference *outline, tt_error *error)
{
    tt_status status = check_envelope(header, size, path, error);
    if (status != TT_OK)
        return status;
    if (has_known_kind(header) && has_possible_sizes(header)) {
        fill_outline(header, outline);
        if (outline->engine && is_digest(outline->info.digest))
            return TT_OK;
    }
    return FAIL_DAMAGED(error, path, "its header describes no possible reference");
}
