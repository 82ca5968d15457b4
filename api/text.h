/* Strings that hold users' words, on their way into messages. */
#ifndef API_TEXT_H
#define API_TEXT_H

#include <stddef.h>

/* Makes a string valid UTF-8 in place: each byte that belongs to no character becomes '?'. */
void text_repair(char *text);

/* Appends to the string in `text`, as much as fits in `capacity`. */
__attribute__((format(printf, 3, 4))) void text_append(char *text, size_t capacity,
                                                       const char *format, ...);

#endif
