/* Kinds of character that matter outside sequences too: in headers and between records. */
#ifndef CORE_SEQUENCE_ALPHABET_H
#define CORE_SEQUENCE_ALPHABET_H

#include "core/sequence/letters.h"

enum { BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A };

static inline bool is_ascii_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static inline bool is_digit(uint32_t code_point)
{
    return code_point >= '0' && code_point <= '9';
}

bool is_white_space(uint32_t code_point);

/* What editors and web pages leave behind: soft hyphens, joiners, marks of direction and so on. */
bool is_invisible_mark(uint32_t code_point);

/* Whether a character counts toward a length that a file states: it is no space, digit or mark. */
bool is_symbol(uint32_t code_point);

/* A character as a message shows it: 'E', or U+0007. */
typedef struct character_name {
    char text[24];
} character_name;

character_name name_character(uint32_t code_point);

#endif
