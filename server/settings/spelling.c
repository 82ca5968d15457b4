#include "server/settings/spelling.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 32, LONGEST_TYPED = 64 };

static size_t least(size_t one, size_t other)
{
    return one < other ? one : other;
}

/* The Levenshtein distance, a row at a time. */
size_t spelling_distance(const char *typed, size_t size, const char *name)
{
    size_t length = strnlen(name, LONGEST_NAME), row[LONGEST_NAME + 1];
    for (size_t j = 0; j <= LONGEST_NAME; j++)
        row[j] = j;
    for (size_t i = 0; i < least(size, LONGEST_TYPED); i++) {
        int letter = typed[i] == '_' ? '-' : tolower((unsigned char)typed[i]);
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (letter != name[j - 1]);
            diagonal = row[j];
            row[j] = least(replaced, least(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

bool spelling_holds(const char *typed, size_t size, const char *word)
{
    for (size_t at = 0, length = strlen(word); at + length <= size; at++)
        if (strncasecmp(typed + at, word, length) == 0)
            return true;
    return false;
}
