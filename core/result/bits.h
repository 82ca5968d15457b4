/* Reading a vector of bits, in which position p is bit p % 64 of word p / 64. */
#ifndef CORE_RESULT_BITS_H
#define CORE_RESULT_BITS_H

#include <stdbool.h>
#include <stdint.h>

#define EVERY_BYTE UINT64_C(0x0101010101010101)

/* The bits of a word that come before `position`. */
static inline uint64_t bits_below(uint64_t position)
{
    return (UINT64_C(1) << position % 64) - 1;
}

static inline bool bit_at(const uint64_t *bits, uint64_t position)
{
    return bits[position / 64] >> position % 64 & 1;
}

/* Clears positions [from, to). Word to / 64 must exist. */
static inline void clear_bits(uint64_t *bits, uint64_t from, uint64_t to)
{
    uint64_t mask = ~bits_below(from);
    for (uint64_t i = from / 64; i < to / 64; i++, mask = UINT64_MAX)
        bits[i] &= ~mask;
    bits[to / 64] &= ~(mask & bits_below(to));
}

/* The bits needed to write `number`. */
static inline unsigned bit_width(uint64_t number)
{
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

/* In byte i, the number of bits in bytes 0 to i of `word`. */
static inline uint64_t running_byte_counts(uint64_t word)
{
    word -= word >> 1 & 0x55 * EVERY_BYTE;
    word = (word & 0x33 * EVERY_BYTE) + (word >> 2 & 0x33 * EVERY_BYTE);
    return ((word + (word >> 4)) & 0x0F * EVERY_BYTE) * EVERY_BYTE;
}

/* Compilers turn this into one instruction where they may, and inline it elsewhere. */
static inline uint64_t count_bits(uint64_t word)
{
    return running_byte_counts(word) >> 56;
}

/* Goes through the set bits in order. */
typedef struct bit_walk {
    const uint64_t *bits;
    uint64_t index, word;
} bit_walk;

static inline bit_walk bit_walk_from(const uint64_t *bits, uint64_t position)
{
    return (bit_walk){bits, position / 64, bits[position / 64] & ~bits_below(position)};
}

/* There must be a next one. */
static inline uint64_t bit_walk_next(bit_walk *walk)
{
    while (walk->word == 0)
        walk->word = walk->bits[++walk->index];
    uint64_t position = walk->index * 64 + (uint64_t)__builtin_ctzll(walk->word);
    walk->word &= walk->word - 1;
    return position;
}

#endif
