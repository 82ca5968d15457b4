/* BAM, once it is decompressed. Numbers are little-endian, with these sizes:
 *
 *     header   "BAM\1" | 4: size | text | 4: references | for each, 4: size | name | 4: length
 *     record   4: size | 32: see the offsets below | name | 4 for each CIGAR operation |
 *              half a byte a base | a byte a quality | tags
 *
 * Each step names how many bytes the next one takes, and how many to skip before them. They are
 * copied only if they span two chunks. */
#include <endian.h>
#include <inttypes.h>

#include "core/read/parse/parser.h"

enum { REFERENCE_AT = 0, NAME_SIZE_AT = 8, OPERATIONS_AT = 12, FLAGS_AT = 14, LENGTH_AT = 16 };
enum { MATE_REFERENCE_AT = 20, NUMBER_SIZE = 4, FIXED_SIZE = 32, NO_QUALITY = 0xFF };

#define MAGIC "BAM\1"

static uint16_t load_16(const char *at)
{
    uint16_t number;
    memcpy(&number, at, sizeof number);
    return le16toh(number);
}

static uint32_t load_32(const char *at)
{
    uint32_t number;
    memcpy(&number, at, sizeof number);
    return le32toh(number);
}

static tt_status expect_bytes(parser *state, uint64_t skipped, size_t wanted, line_step *step)
{
    state->bam.skipped = skipped;
    state->bam.wanted = wanted;
    state->bam.step = step;
    return TT_OK;
}

/* ---- Tags ---- */

/* 0 for a type whose values have no fixed size. */
static size_t size_of_type(char type)
{
    static const uint8_t sizes[256] = {['A'] = 1, ['c'] = 1, ['C'] = 1, ['s'] = 2, ['S'] = 2,
                                       ['i'] = 4, ['I'] = 4, ['f'] = 4, ['d'] = 8};
    return sizes[(uint8_t)type];
}

/* Of the value that starts `rest`. It is 0, or more than there is, if the tag is damaged. */
static uint64_t size_of_value(char type, slice rest)
{
    enum { ARRAY_HEAD = 1 + NUMBER_SIZE };
    if (type == 'Z' || type == 'H')
        return slice_before(rest, '\0').size + 1;
    if (type == 'B' && rest.size >= ARRAY_HEAD && size_of_type(*rest.at))
        return ARRAY_HEAD + (uint64_t)size_of_type(*rest.at) * load_32(rest.at + 1);
    return size_of_type(type);
}

static int32_t integer_of(char type, const char *value)
{
    switch (type) {
    case 'c':
        return (int8_t)*value;
    case 'C':
        return (uint8_t)*value;
    case 's':
        return (int16_t)load_16(value);
    case 'S':
        return load_16(value);
    case 'i':
    case 'I':
        return (int32_t)load_32(value);
    default:
        return 0;
    }
}

static bool read_tags(slice tags, sam_record *record)
{
    enum { TYPE_AT = 2, VALUE_AT = 3 };
    while (tags.size > VALUE_AT) {
        slice tag = tags;
        slice_skip(&tags, VALUE_AT);
        uint64_t size = size_of_value(tag.at[TYPE_AT], tags);
        if (size == 0 || size > tags.size)
            return false;
        if (slice_starts(tag, "HP"))
            record->hp = integer_of(tag.at[TYPE_AT], tags.at);
        if (slice_starts(tag, "XF"))
            record->xf = integer_of(tag.at[TYPE_AT], tags.at);
        slice_skip(&tags, size);
    }
    return tags.size == 0;
}

/* ---- Records ---- */

static line_step read_record_size, read_text_size;

static tt_status refuse_record(parser *state, const char *fault)
{
    return REFUSE(state->sink, TT_MALFORMED, "invalid_bam",
                  "BAM record %" PRIu64 " %s, so the file is damaged. Get a fresh copy.",
                  state->bam.records, fault);
}

/* Where a record's parts lie, by its fixed fields. */
typedef struct record_layout {
    uint64_t name_size, length;
    uint64_t bases_at, quality_at, tags_at;
} record_layout;

static record_layout layout_of(const char *at)
{
    record_layout has = {.name_size = (uint8_t)at[NAME_SIZE_AT], .length = load_32(at + LENGTH_AT)};
    has.bases_at = FIXED_SIZE + has.name_size + 4 * (uint64_t)load_16(at + OPERATIONS_AT);
    has.quality_at = has.bases_at + (has.length + 1) / 2;
    has.tags_at = has.quality_at + has.length;
    return has;
}

static bool fits(record_layout has, uint64_t size)
{
    return has.name_size > 0 && has.tags_at <= size;
}

static bool is_reference_or_none(const parser *state, const char *at)
{
    return load_32(at) == UINT32_MAX || load_32(at) < state->bam.references;
}

static tt_status read_record(parser *state, slice bytes)
{
    const char *at = bytes.at;
    record_layout has = layout_of(at);
    if (!fits(has, bytes.size))
        return refuse_record(state, "is not of the size that it states");
    if (!is_reference_or_none(state, at + REFERENCE_AT))
        return refuse_record(state, "names a reference that the header lacks");
    sam_record record = {.name = slice_before((slice){at + FIXED_SIZE, has.name_size}, '\0'),
                         .flags = load_16(at + FLAGS_AT),
                         .has_quality = has.length > 0 && (uint8_t)at[has.quality_at] != NO_QUALITY,
                         .length = has.length,
                         .bases = (const uint8_t *)at + has.bases_at};
    if (!read_tags((slice){at + has.tags_at, bytes.size - has.tags_at}, &record))
        return refuse_record(state, "has a tag that cannot be read");
    expect_bytes(state, 0, NUMBER_SIZE, read_record_size);
    return sam_reads_add(&state->reads, state->sink, &record);
}

/* The size reserves nothing: a record is held only as far as its bytes have come. */
static tt_status expect_record(parser *state, uint32_t size)
{
    state->bam.records++;
    if (size < FIXED_SIZE || size > INT32_MAX)
        return refuse_record(state, "states an impossible size");
    return expect_bytes(state, 0, size, read_record);
}

/* Where files have been joined, a header stands in place of a record. But its magic is also the
 * size of a record of 21,840,194 bytes, so what follows decides: a record's fixed fields and name
 * make sense, and a header's bytes in their place do not. */
enum { TELLING_SIZE = FIXED_SIZE + UINT8_MAX };

static bool starts_record(const parser *state, slice bytes)
{
    if (bytes.size < TELLING_SIZE)
        return false;
    record_layout has = layout_of(bytes.at);
    slice name = {bytes.at + FIXED_SIZE, has.name_size};
    return fits(has, load_32(MAGIC)) && slice_before(name, '\0').size == name.size - 1 &&
           is_reference_or_none(state, bytes.at + REFERENCE_AT) &&
           is_reference_or_none(state, bytes.at + MATE_REFERENCE_AT);
}

/* The bytes are then read again, from a copy, since they may lie where the next step holds its. */
static tt_status read_after_magic(parser *state, slice bytes)
{
    char copy[TELLING_SIZE];
    memcpy(copy, bytes.at, bytes.size);
    tt_status status = starts_record(state, bytes)
                           ? expect_record(state, load_32(MAGIC))
                           : expect_bytes(state, 0, NUMBER_SIZE, read_text_size);
    return status == TT_OK ? parser_feed(state, (slice){copy, bytes.size}) : status;
}

static tt_status read_record_size(parser *state, slice bytes)
{
    return starts_bam(bytes) ? expect_bytes(state, 0, TELLING_SIZE, read_after_magic)
                             : expect_record(state, load_32(bytes.at));
}

/* ---- The header ---- */

static line_step read_name_size;

static tt_status expect_reference(parser *state, uint64_t skipped)
{
    bool is_last = state->bam.references_read++ == state->bam.references;
    return expect_bytes(state, skipped, NUMBER_SIZE, is_last ? read_record_size : read_name_size);
}

static tt_status read_name_size(parser *state, slice bytes)
{
    return expect_reference(state, (uint64_t)load_32(bytes.at) + NUMBER_SIZE);
}

static tt_status read_reference_count(parser *state, slice bytes)
{
    state->bam.references = load_32(bytes.at);
    state->bam.references_read = 0;
    return expect_reference(state, 0);
}

static tt_status read_text_size(parser *state, slice bytes)
{
    return expect_bytes(state, load_32(bytes.at), NUMBER_SIZE, read_reference_count);
}

/* ---- Running the steps ---- */

static tt_status read_bytes(parser *state, slice *bytes)
{
    bam_state *bam = &state->bam;
    size_t skipped = bam->skipped < bytes->size ? bam->skipped : bytes->size;
    bam->skipped -= skipped;
    slice_skip(bytes, skipped);
    size_t missing = bam->wanted - state->held.size;
    slice taken = {bytes->at, missing < bytes->size ? missing : bytes->size};
    slice_skip(bytes, taken.size);
    if (taken.size == bam->wanted)
        return bam->step(state, taken);
    tt_status status = taken.size > 0 ? parser_hold(state, taken) : TT_OK;
    return status == TT_OK && taken.size == missing ? bam->step(state, parser_release(state))
                                                    : status;
}

bool starts_bam(slice head)
{
    return slice_starts(head, MAGIC);
}

tt_status parser_expect_bam(parser *state)
{
    state->format = INPUT_BAM;
    state->sink->line = 0;
    expect_text(state, read_bytes);
    return expect_bytes(state, strlen(MAGIC), NUMBER_SIZE, read_text_size);
}

tt_status end_bam(parser *state)
{
    const bam_state *bam = &state->bam;
    tt_status status = TT_OK;
    while (status == TT_OK && bam->step == read_after_magic)
        status = read_after_magic(state, parser_release(state));
    if (status != TT_OK)
        return status;
    if (bam->step == read_record_size && bam->skipped == 0 && state->held.size == 0) {
        status = sam_reads_flush(&state->reads, state->sink);
        return status == TT_OK ? collector_end_file(state->sink) : status;
    }
    return REFUSE_WITH(
        state->sink, TT_REMEDY_SEND_UNALTERED, TT_MALFORMED, "invalid_bam",
        "the BAM data stops within %s, so the file is cut short or damaged. Get a fresh "
        "copy.",
        bam->records > 0 ? "a record" : "its header");
}
