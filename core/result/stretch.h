/* A word as a stretch of the targets, read on either strand. */
#ifndef CORE_RESULT_STRETCH_H
#define CORE_RESULT_STRETCH_H

#include "core/sequence/letters.h"

typedef struct stretch {
    uint64_t position, length; /* in the targets' `letters` */
    bool reversed;             /* the word is the reverse complement of what lies there */
} stretch;

static inline uint32_t stretch_letter(const letters *text, const stretch *word, uint64_t index)
{
    if (text->alphabet == TT_ALPHABET_TEXT)
        return ((const uint32_t *)text->data)[word->position + index];
    const uint8_t *bytes = (const uint8_t *)text->data + word->position;
    return word->reversed ? complement_of(bytes[word->length - 1 - index]) : bytes[index];
}

/* The length of the longest common prefix. */
uint64_t stretch_common(const letters *text, const stretch *one, const stretch *two);

/* By code point, with the sign that strcmp would give. */
int stretch_compare(const letters *text, const stretch *one, const stretch *two);

#endif
