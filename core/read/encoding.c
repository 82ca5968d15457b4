#include "core/read/encoding.h"

#include "core/sequence/alphabet.h"
#include "core/sequence/runs.h"

static const encoding wide_forms[] = {{4, false}, {4, true}, {2, false}, {2, true}};

const encoding *marked_encoding(slice bytes)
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

bool starts_in_utf8(slice bytes, char first)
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

/* A title in square brackets is not JSON. */
bool starts_like_json(slice head, encoding form)
{
    bool in_array = false;
    if (slice_starts(head, "\xEF\xBB\xBF"))
        slice_skip(&head, 3);
    for (; head.size >= form.unit; slice_skip(&head, form.unit)) {
        uint32_t unit = unit_at(head.at, form);
        if (unit == BYTE_ORDER_MARK || (unit < 0x80 && is_white_space(unit)))
            continue;
        if (in_array || unit != '[')
            return unit == '{' || (in_array && (unit == '"' || unit == '[' || unit == ']'));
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
