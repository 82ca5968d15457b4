/* What a line is made of, and so whether it is a sequence or words. */
#ifndef CORE_READ_MAKEUP_H
#define CORE_READ_MAKEUP_H

#include "core/read/slice.h"

enum { LONGER_THAN_A_WORD = 20, GROUP_SIZE = 10 };

/* A group is a run of letters. */
typedef struct line_makeup {
    size_t letters, bases, protein_letters, lower_case, digits;
    size_t strangers; /* characters that no sequence has */
    size_t groups, longest_group;
} line_makeup;

static inline bool starts_comment(char first)
{
    return first == ';' || first == '#';
}

line_makeup makeup_of(slice line);
bool looks_like_sequence(slice line);
bool looks_like_title(slice line);

#endif
