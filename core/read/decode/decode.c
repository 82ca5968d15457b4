#include "core/read/decode/decode.h"

#include "core/base/ascii.h"
#include "core/base/utf8.h"
#include "core/sequence/alphabet.h"

/* The bytes that it takes to tell a character, or a change of encoding. */
enum { LOOK_AHEAD = 4 };

static uint32_t unit_at(const char *bytes, encoding form)
{
    uint32_t unit = 0;
    for (int i = 0; i < form.unit; i++)
        unit = unit << 8 | (uint8_t)bytes[form.big_endian ? i : form.unit - 1 - i];
    return unit;
}

static const encoding wide_forms[] = {{4, false}, {4, true}, {2, false}, {2, true}};

/* The form of UTF-16 or UTF-32 whose byte-order mark starts `bytes`, or NULL. */
static const encoding *marked_encoding(slice bytes)
{
    for (size_t i = 0; i < sizeof wide_forms / sizeof *wide_forms; i++)
        if (bytes.size >= wide_forms[i].unit && unit_at(bytes.at, wide_forms[i]) == BYTE_ORDER_MARK)
            return &wide_forms[i];
    return NULL;
}

static bool is_mostly_ascii(slice head, encoding form)
{
    size_t units = head.size / form.unit, ascii = 0;
    for (size_t i = 0; i < units; i++)
        ascii += unit_at(head.at + i * form.unit, form) - 1 < 0x7F;
    return 2 * ascii > units;
}

/* By its mark, or by a header in plain bytes, in a file that starts with `first`. */
static bool starts_in_utf8(slice bytes, char first)
{
    return slice_starts(bytes, "\xEF\xBB\xBF") ||
           ((first == '>' || first == '@') && bytes.size >= LOOK_AHEAD && *bytes.at == first &&
            ascii_span((const uint8_t *)bytes.at, LOOK_AHEAD, 0, '\n') == LOOK_AHEAD);
}

encoding encoding_of(slice head)
{
    if (marked_encoding(head))
        return *marked_encoding(head);
    if (memchr(head.at, 0, head.size) && !starts_in_utf8(head, *head.at))
        for (size_t i = 0; i < sizeof wide_forms / sizeof *wide_forms; i++)
            if (is_mostly_ascii(head, wide_forms[i]))
                return wide_forms[i];
    return ENCODING_UTF8;
}

slice ascii_of(slice head, encoding form, char *room)
{
    size_t size = 0;
    if (slice_starts(head, "\xEF\xBB\xBF"))
        slice_skip(&head, 3);
    for (; head.size >= form.unit; slice_skip(&head, form.unit)) {
        uint32_t unit = unit_at(head.at, form);
        if (unit != BYTE_ORDER_MARK)
            room[size++] = (char)(unit < 0x80 ? unit : '?');
    }
    return (slice){room, size};
}

/* A title in square brackets is not JSON. */
bool starts_like_json(slice head)
{
    bool in_array = false;
    for (; head.size > 0; slice_skip(&head, 1)) {
        char next = *head.at;
        if (is_white_space((uint8_t)next))
            continue;
        if (in_array || next != '[')
            return next == '{' || (in_array && (next == '"' || next == '[' || next == ']'));
        in_array = true;
    }
    return false;
}

bool has_common_line_ends(slice head, encoding form)
{
    for (bool line_start = false; head.size >= form.unit; slice_skip(&head, form.unit)) {
        uint32_t unit = unit_at(head.at, form);
        if (line_start && unit > ' ' && unit != '>')
            return true;
        line_start = unit == '\n' || unit == '\r' || (line_start && unit <= ' ');
    }
    return false;
}

/* Runs of ASCII shorter than WORTH_A_CALL are gathered in a buffer. */
enum { BUFFER_SIZE = 8192, WORTH_A_CALL = 1024, NEED_MORE = 0, BROKEN = -1 };

enum { GZIP_FIRST_BYTE = 0x1F };

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/* Joined files may differ in encoding. */
static void follow_encoding(decoder *state, slice bytes)
{
    if (marked_encoding(bytes))
        state->encoding = *marked_encoding(bytes);
    else if (state->last == '\n' && state->first < 0x80 &&
             starts_in_utf8(bytes, (char)state->first))
        state->encoding = ENCODING_UTF8;
}

static int decode_wide(encoding form, slice bytes, uint32_t *code_point)
{
    if (bytes.size < form.unit)
        return BROKEN;
    uint32_t unit = *code_point = unit_at(bytes.at, form);
    if (unit < 0xD800 || (unit > 0xDFFF && unit <= 0x10FFFF))
        return form.unit;
    uint32_t low = form.unit == 2 && bytes.size >= 4 ? unit_at(bytes.at + 2, form) : 0;
    if (unit > 0xDBFF || low < 0xDC00 || low > 0xDFFF)
        return BROKEN;
    *code_point = 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
    return 4;
}

/* The size of the next character, NEED_MORE or BROKEN. */
static int decode_character(decoder *state, slice bytes, bool at_end, uint32_t *code_point)
{
    *code_point = (uint8_t)*bytes.at;
    if (state->encoding.unit == 1 && *code_point > 0 && *code_point < 0x80 &&
        *code_point != GZIP_FIRST_BYTE)
        return 1;
    if (bytes.size < LOOK_AHEAD && !at_end)
        return NEED_MORE;
    if (*code_point >= 0xFE || state->last == '\n')
        follow_encoding(state, bytes);
    if (state->encoding.unit > 1)
        return decode_wide(state->encoding, bytes, code_point);
    int size = utf8_decode((const uint8_t *)bytes.at, bytes.size, code_point);
    if (size > 0)
        return size;
    state->guessed = true;
    *code_point = from_windows_1252((uint8_t)*bytes.at);
    return 1;
}

typedef struct output {
    char bytes[BUFFER_SIZE + WORTH_A_CALL];
    size_t size;
} output;

static tt_status flush(const decoder *state, output *out)
{
    slice text = {out->bytes, out->size};
    out->size = 0;
    return text.size > 0 ? state->write(state->context, text) : TT_OK;
}

static bool is_rare_line_end(uint32_t code_point)
{
    return code_point == '\v' || code_point == '\f' || code_point == 0x85 || code_point == 0x2028 ||
           code_point == 0x2029;
}

static tt_status pass_rare_end(const decoder *state, uint32_t code_point, output *out)
{
    char bytes[UTF8_MAX_SIZE];
    slice character = {bytes, utf8_encode(code_point, bytes)};
    tt_status status = flush(state, out);
    return status == TT_OK ? state->write_rare_end(state->context, character) : status;
}

static tt_status put_character(decoder *state, uint32_t code_point, output *out)
{
    bool is_leading_mark = code_point == BYTE_ORDER_MARK && !state->first;
    bool dropped = is_leading_mark || (code_point == '\n' && state->last == '\r');
    if (!state->first && !is_leading_mark)
        state->first = code_point;
    state->last = code_point;
    if (is_rare_line_end(code_point) && state->write_rare_end)
        return pass_rare_end(state, code_point, out);
    if (!dropped)
        out->size += utf8_encode(code_point == '\r' ? '\n' : code_point, out->bytes + out->size);
    return out->size >= BUFFER_SIZE ? flush(state, out) : TT_OK;
}

/* Of the character at the start of `bytes`, as decode_character gave it. */
static decoding_fault fault_of(const decoder *state, slice bytes, int size, uint32_t code_point)
{
    if (size == BROKEN)
        return DECODING_BROKEN;
    if (state->encoding.unit == 1 && slice_starts(bytes, "\x1F\x8B\x08"))
        return DECODING_GZIP;
    if (state->encoding.unit == 1 && slice_starts(bytes, "\3757zX"))
        return DECODING_XZ;
    return code_point == 0 ? DECODING_ZERO : DECODING_OK;
}

static tt_status pass_ascii(decoder *state, slice *bytes, output *out)
{
    if (state->last == '\r' && *bytes->at == '\n') {
        state->last = '\n';
        slice_skip(bytes, 1);
    }
    slice run = {bytes->at, ascii_span((const uint8_t *)bytes->at, bytes->size, 0x1F, '\n')};
    if (run.size == 0)
        return TT_OK;
    slice_skip(bytes, run.size);
    state->first = state->first ? state->first : (uint8_t)*run.at;
    state->last = (uint8_t)run.at[run.size - 1];
    if (run.size < WORTH_A_CALL - UTF8_MAX_SIZE && (out->size > 0 || bytes->size > 0)) {
        memcpy(out->bytes + out->size, run.at, run.size);
        out->size += run.size;
        return TT_OK;
    }
    tt_status status = flush(state, out);
    return status == TT_OK ? state->write(state->context, run) : status;
}

/* Leaves in `bytes` the start of a character that needs more of them. */
static tt_status decode(decoder *state, slice *bytes, bool at_end)
{
    output out;
    out.size = 0;
    decoding_fault fault = DECODING_OK;
    tt_status status = TT_OK;
    while (bytes->size > 0 && status == TT_OK) {
        if (state->encoding.unit == 1 &&
            ((status = pass_ascii(state, bytes, &out)) != TT_OK || bytes->size == 0))
            break;
        uint32_t code_point;
        int size = decode_character(state, *bytes, at_end, &code_point);
        if (size == NEED_MORE || (fault = fault_of(state, *bytes, size, code_point)) != DECODING_OK)
            break;
        slice_skip(bytes, (size_t)size);
        status = put_character(state, code_point, &out);
    }
    if (status != TT_OK || (status = flush(state, &out)) != TT_OK)
        return status;
    state->fault = fault;
    return fault == DECODING_OK ? TT_OK : TT_MALFORMED;
}

static tt_status decode_and_keep_rest(decoder *state, slice bytes)
{
    tt_status status = decode(state, &bytes, false);
    if (status == TT_OK) {
        memmove(state->pending, bytes.at, bytes.size);
        state->pending_size = bytes.size;
    }
    return status;
}

tt_status decoder_feed(decoder *state, slice bytes)
{
    /* Lends bytes to what is pending, until all that is left of it are bytes that were lent. */
    for (size_t lent = 0; state->pending_size > 0 && bytes.size > 0;) {
        state->pending[state->pending_size++] = (uint8_t)*bytes.at;
        slice_skip(&bytes, 1);
        tt_status status =
            decode_and_keep_rest(state, (slice){(const char *)state->pending, state->pending_size});
        if (status != TT_OK)
            return status;
        if (state->pending_size <= ++lent) {
            bytes = (slice){bytes.at - state->pending_size, bytes.size + state->pending_size};
            state->pending_size = 0;
        }
    }
    return bytes.size > 0 ? decode_and_keep_rest(state, bytes) : TT_OK;
}

tt_status decoder_end(decoder *state)
{
    return decode(state, &(slice){(const char *)state->pending, state->pending_size}, true);
}
