/* Strings that hold users' words: their UTF-8, and their way into messages. */
#ifndef API_BASE_TEXT_H
#define API_BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

/* With the terminator: what a file or a user may call a sample. */
enum { SAMPLE_NAME_SIZE = 256 };

/* The most bytes that a character takes. */
enum { MOST_UTF8 = 4 };

/* Writes one character, unterminated, and returns its size. Inline, as a graph has one an edge. */
static inline size_t text_encode(uint32_t code_point, char text[MOST_UTF8])
{
    static const uint8_t leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t size = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code_point >>= 6)
        text[i] = (char)(0x80 | (code_point & 0x3F));
    text[0] = (char)(leads[size] | code_point);
    return size;
}

/* Makes a string valid UTF-8 in place: each byte that belongs to no character becomes '?'. */
void text_repair(char *text);

/* The same, and so does each byte of a control character, which could forge a line of a log or
 * steer a terminal. */
void text_make_printable(char *text);

/* Appends to the string in `text`, as much as fits in `capacity`. */
__attribute__((format(printf, 3, 4))) void text_append(char *text, size_t capacity,
                                                       const char *format, ...);

#endif
