/* SAM, a whole line at a time, however long. Its header says nothing that a read needs. */

#include "core/base/ascii.h"
#include "core/base/error.h"
#include "core/read/parse/parser.h"
#include "core/sequence/alphabet.h"

enum { QNAME, FLAG, RNAME, POS, MAPQ, CIGAR, RNEXT, PNEXT, TLEN, SEQ, QUAL, FIELD_COUNT };

/* Returns how many fields there are, up to FIELD_COUNT, and leaves the tags in `line`. */
static size_t split_fields(slice *line, slice fields[FIELD_COUNT])
{
    size_t count = 0;
    while (count < FIELD_COUNT && line->size > 0)
        fields[count++] = slice_split(line, '\t');
    return count;
}

static bool has_numbers(const slice *fields, uint64_t *flags, uint64_t *position)
{
    uint64_t quality;
    return slice_number(fields[FLAG], flags) && slice_number(fields[POS], position) &&
           slice_number(fields[MAPQ], &quality);
}

/* The bases of SEQ that a CIGAR accounts for. False if it is no CIGAR. */
static bool measure_cigar(slice cigar, uint64_t *length)
{
    uint64_t count = 0;
    *length = 0;
    for (const char *at = cigar.at; at < cigar.at + cigar.size; at++) {
        if (is_digit((uint8_t)*at)) {
            count = 10 * count + (uint64_t)(*at - '0');
            continue;
        }
        if (*at == 'M' || *at == 'I' || *at == 'S' || *at == '=' || *at == 'X')
            *length += count;
        else if (!strchr("DNHPB", *at))
            return false;
        count = 0;
    }
    return true;
}

bool starts_sam_header(slice line)
{
    if (line.size < 4 || line.at[3] != '\t')
        return false;
    bool has_tag = line.size > 6 && line.at[6] == ':';
    return slice_starts(line, "@CO") ||
           (has_tag && (slice_starts(line, "@HD") || slice_starts(line, "@SQ") ||
                        slice_starts(line, "@RG") || slice_starts(line, "@PG")));
}

bool may_start_sam_record(slice head)
{
    slice name = slice_split(&head, '\t');
    uint64_t flags;
    return name.size > 0 &&
           ascii_span((const uint8_t *)name.at, name.size, ' ', '!') == name.size &&
           slice_number(slice_split(&head, '\t'), &flags) && head.size > 0;
}

/* A number is none, so a wide table of numbers does not pass for SAM. */
static bool is_cigar(slice field)
{
    uint64_t length;
    return slice_is(field, "*") ||
           (field.size > 1 && is_digit((uint8_t)*field.at) &&
            !is_digit((uint8_t)field.at[field.size - 1]) && measure_cigar(field, &length));
}

/* A FASTA header may quote a whole record, but then has its sequence below it. */
static bool is_fasta_header(slice line, slice below)
{
    slice next = slice_before(slice_trim(below), '\n');
    return slice_starts(line, ">") && looks_like_sequence(next) &&
           !memchr(next.at, '\t', next.size);
}

/* The CIGAR of a long read may fill all of the opening. */
bool starts_sam_record(slice opening)
{
    enum { LONG_CIGAR = 1000 };
    slice below = slice_trim(opening), line = slice_split(&below, '\n'), fields[FIELD_COUNT];
    uint64_t number;
    size_t count = split_fields(&line, fields);
    if (count <= CIGAR || slice_starts(fields[QNAME], "@") ||
        !has_numbers(fields, &number, &number) || is_fasta_header(fields[QNAME], below))
        return false;
    return count > SEQ ? is_cigar(fields[CIGAR])
                       : fields[CIGAR].size > LONG_CIGAR && measure_cigar(fields[CIGAR], &number);
}

/* The four bits of each base in BAM, and a fifth that says it is one. As the specification has it,
 * a letter that is no base means N. */
enum { IS_BASE = 16 };
#define BASE(capital, bits) [capital] = IS_BASE | (bits), [(capital) | 0x20] = IS_BASE | (bits)
static const uint8_t bits_of_base[256] = {
    ['='] = IS_BASE, BASE('A', 1),  BASE('C', 2),        BASE('M', 3),  BASE('G', 4),
    BASE('R', 5),    BASE('S', 6),  BASE('V', 7),        BASE('T', 8),  BASE('U', 8),
    BASE('W', 9),    BASE('Y', 10), BASE('H', 11),       BASE('K', 12), BASE('D', 13),
    BASE('B', 14),   BASE('N', 15), BASE('E', 15),       BASE('F', 15), BASE('I', 15),
    BASE('J', 15),   BASE('L', 15), BASE('O', 15),       BASE('P', 15), BASE('Q', 15),
    BASE('X', 15),   BASE('Z', 15), ['.'] = IS_BASE | 15};

static bool pack_bases(slice text, uint8_t *packed)
{
    const uint8_t *bases = (const uint8_t *)text.at;
    unsigned all = IS_BASE;
    for (size_t i = 0; i < text.size; i += 2) {
        unsigned high = bits_of_base[bases[i]];
        unsigned low = i + 1 < text.size ? bits_of_base[bases[i + 1]] : IS_BASE;
        all &= high & low;
        packed[i / 2] = (uint8_t)(high << 4 | (low & 15));
    }
    return all;
}

static int32_t integer_of(slice text)
{
    bool negative = slice_starts(text, "-");
    uint64_t number;
    slice_skip(&text, negative || slice_starts(text, "+"));
    return slice_number(text, &number) ? (int32_t)(negative ? -number : number) : 0;
}

static bool read_tags(slice tags, sam_record *record)
{
    enum { VALUE_AT = sizeof "HP:i:" - 1 };
    while (tags.size > 0) {
        slice tag = slice_split(&tags, '\t');
        if (tag.size < VALUE_AT || tag.at[2] != ':' || tag.at[4] != ':')
            return false;
        slice value = {tag.at + VALUE_AT, tag.size - VALUE_AT};
        if (slice_starts(tag, "HP:i:"))
            record->hp = integer_of(value);
        if (slice_starts(tag, "XF:i:"))
            record->xf = integer_of(value);
    }
    return true;
}

static tt_status refuse_record(parser *state, slice name, const char *fault)
{
    name = slice_head(slice_word(&name), 100);
    return REFUSE(state->sink, TT_MALFORMED, "invalid_sam",
                  "the SAM record \"%.*s\" %s. The file is cut short or damaged: get a fresh copy.",
                  (int)name.size, name.at, fault);
}

/* What is wrong with the lengths of a record that has bases, or NULL. */
static const char *fault_of_lengths(const slice *fields, const sam_record *record)
{
    uint64_t aligned;
    if (record->has_quality && fields[QUAL].size != record->length)
        return "has a quality of another length than its sequence";
    if (!slice_is(fields[CIGAR], "*") &&
        (!measure_cigar(fields[CIGAR], &aligned) || aligned != record->length))
        return "has a CIGAR that does not fit its sequence";
    return NULL;
}

static tt_status read_record(parser *state, const slice *fields, slice tags)
{
    uint64_t flags, position;
    if (!has_numbers(fields, &flags, &position) || flags > UINT16_MAX)
        return refuse_record(state, fields[QNAME], "has a FLAG, POS or MAPQ that makes no sense");
    if (position == 0 || slice_is(fields[RNAME], "*") || slice_is(fields[CIGAR], "*"))
        flags |= SAM_UNMAPPED;
    sam_record record = {.name = fields[QNAME],
                         .flags = (uint16_t)flags,
                         .has_quality = !slice_is(fields[QUAL], "*"),
                         .length = slice_is(fields[SEQ], "*") ? 0 : fields[SEQ].size};
    const char *fault = record.length > 0 ? fault_of_lengths(fields, &record) : NULL;
    if (fault)
        return refuse_record(state, record.name, fault);
    if (!read_tags(tags, &record))
        return refuse_record(state, record.name, "has a tag that is not TAG:TYPE:VALUE");
    block *packed = &state->packed_bases;
    if (!block_reserve(packed, record.length / 2 + 1))
        return FAIL_NO_MEMORY(state->sink->error);
    if (!pack_bases((slice){fields[SEQ].at, record.length}, packed->data))
        return refuse_record(state, record.name, "has a character in SEQ that is no letter");
    record.bases = packed->data;
    return sam_reads_add(&state->reads, state->sink, &record);
}

static tt_status read_sam_line(parser *state, slice line)
{
    line = slice_trim(line);
    while (line.size > 0 && (uint8_t)line.at[line.size - 1] <= ' ')
        line.size--;
    if (line.size == 0 || starts_sam_header(line) || slice_is(line, "@CO"))
        return TT_OK;
    slice tags = line, fields[FIELD_COUNT];
    size_t count = split_fields(&tags, fields);
    if (count == FIELD_COUNT && *line.at != '@')
        return read_record(state, fields, tags);
    if (count == 1 && starts_comment(*line.at))
        return TT_OK;
    if (format_of_line(line) == INPUT_NONE)
        return refuse_record(state, fields[QNAME], "has fewer than 11 fields with tabs between");
    tt_status status = sam_reads_flush(&state->reads, state->sink);
    expect_line(state, between_records);
    return status == TT_OK ? between_records(state, slice_head(line, LINE_CAPACITY)) : status;
}

tt_status begin_sam(parser *state)
{
    state->format = INPUT_SAM;
    expect_line(state, read_sam_line);
    state->line_capacity = SIZE_MAX;
    return TT_OK;
}
