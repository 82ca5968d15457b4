/* Arithmetic on one word of 64 bits. */
#ifndef CORE_BASE_BITS_H
#define CORE_BASE_BITS_H

#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "core/base/cpu.h"

#define EVERY_BYTE UINT64_C(0x0101010101010101)
#define TOP_BITS (EVERY_BYTE << 7)

/* The first byte is the lowest, on every machine. */
static ALWAYS_INLINE uint64_t eight_bytes(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

/* The lowest `position` % 64 bits: those of its word that come before `position`. */
static ALWAYS_INLINE uint64_t bits_below(uint64_t position)
{
    return (UINT64_C(1) << position % 64) - 1;
}

/* For these two, `word` is not 0. */
static ALWAYS_INLINE uint64_t first_bit(uint64_t word)
{
    return (uint64_t)__builtin_ctzll(word);
}

static ALWAYS_INLINE uint64_t last_bit(uint64_t word)
{
    return (uint64_t)(63 ^ __builtin_clzll(word));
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

/* The 32 pairs of bits in the opposite order, each pair as it was. */
static ALWAYS_INLINE uint64_t reverse_pairs(uint64_t word)
{
    word = (word >> 2 & 0x33 * EVERY_BYTE) | (word & 0x33 * EVERY_BYTE) << 2;
    word = (word >> 4 & 0x0F * EVERY_BYTE) | (word & 0x0F * EVERY_BYTE) << 4;
    return __builtin_bswap64(word);
}

static ALWAYS_INLINE uint64_t reverse_bits(uint64_t word)
{
    return reverse_pairs((word >> 1 & 0x55 * EVERY_BYTE) | (word & 0x55 * EVERY_BYTE) << 1);
}

static ALWAYS_INLINE uint64_t lesser(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static ALWAYS_INLINE uint64_t greater(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* The next three choose by arithmetic, where the branch that a conditional expression is compiled
 * to would be a coin toss. */
static ALWAYS_INLINE uint64_t only_if(bool wanted, uint64_t word)
{
    return word & -(uint64_t)wanted;
}

static ALWAYS_INLINE uint64_t pick(bool condition, uint64_t yes, uint64_t no)
{
    return no ^ only_if(condition, yes ^ no);
}

/* `condition` is 0 or 1. */
static ALWAYS_INLINE uint32_t pick32(uint32_t condition, uint32_t yes, uint32_t no)
{
    return no ^ ((yes ^ no) & -condition);
}

#endif
