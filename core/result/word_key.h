/* A word in 64 bits. A short one is its own key: from the top, its letters, padded with zeros; then
 * its length. No specific word is a prefix of another, so the padding
 * never decides, and keys sort as their words do. A long word has a length of 0, and its number
 * among the long words in place of letters. */
#ifndef CORE_RESULT_WORD_KEY_H
#define CORE_RESULT_WORD_KEY_H

#include <endian.h>
#include <string.h>

#include "core/base/bits.h"
#include "core/result/stretch.h"

enum { KEY_LENGTH_BITS = 5, KEY_LETTER_BITS = 64 - KEY_LENGTH_BITS };

typedef struct key_shape {
    tt_alphabet alphabet;
    unsigned bits;     /* a letter */
    unsigned capacity; /* the length of the longest short word */
} key_shape;

static inline unsigned key_length(uint64_t key)
{
    return (unsigned)(key & bits_below(KEY_LENGTH_BITS));
}

static inline uint32_t key_letter(const key_shape *shape, uint64_t key, uint64_t index)
{
    uint32_t code = (uint32_t)(key << index * shape->bits >> (64 - shape->bits));
    if (shape->alphabet == TT_ALPHABET_DNA)
        return (uint32_t) "ACGT"[code];
    return shape->alphabet == TT_ALPHABET_PROTEIN ? '@' + code : code;
}

/* The letters of a key, for as much of any word as fits. */
static inline uint64_t key_of_stretch(const key_shape *shape, const letters *text,
                                      const stretch *word)
{
    uint64_t key = 0;
    for (unsigned i = 0; i < word->length && i < shape->capacity; i++) {
        uint32_t letter = stretch_letter(text, word, i);
        uint64_t code = shape->alphabet == TT_ALPHABET_DNA ? base_of_byte[letter] : letter;
        key |= code << (64 - shape->bits) >> i * shape->bits;
    }
    return key;
}

/* Bits 1 to 3 of A, C, G and T yield 0 to 3, and a product gathers them. */
static ALWAYS_INLINE uint64_t pack_eight_bases(const uint8_t *bases)
{
    uint64_t codes;
    memcpy(&codes, bases, sizeof codes);
    codes = be64toh(codes);
    codes = (codes >> 1 ^ codes >> 2) & 3 * EVERY_BYTE;
    return ((codes | codes >> 6) & 0x000F000F000F000FU) * 0x0001001001001000U >> 48;
}

/* key_of_stretch for a short word of DNA as it lies, eight letters at a time. */
static ALWAYS_INLINE uint64_t pack_bases(const uint8_t *bases, uint64_t length)
{
    uint64_t key = pack_eight_bases(bases) << 48 | pack_eight_bases(bases + 8) << 32;
    if (UNLIKELY(length > 16))
        key |= pack_eight_bases(bases + 16) << 16 | pack_eight_bases(bases + 24);
    return key & ~(UINT64_MAX >> 2 * length);
}

static inline uint64_t packed_reverse_complement(uint64_t key, uint64_t length)
{
    return reverse_pairs(~key) << (64 - 2 * length);
}

#endif
