/* Decimal numbers without printf. Each function returns the end of what it wrote, and may scribble
 * on the next NUMBER_SLACK bytes. */
#ifndef API_WRITE_NUMBERS_H
#define API_WRITE_NUMBERS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { NUMBER_SLACK = 16 };

char *put_long_number(char *at, uint64_t number);

static inline char *put_number(char *at, uint64_t number)
{
    if (number >= 10)
        return put_long_number(at, number);
    *at = (char)('0' + number);
    return at + 1;
}

size_t count_digits(uint64_t number);

/* The digits of all the numbers below `bound`. */
uint64_t digits_below(uint64_t bound);

/* Positions rise slowly, so a number mostly shares all but its last three digits with the one
 * before. This remembers the band of numbers that do. It starts as {0}. */
typedef struct rising {
    uint64_t first, count;
    const char *low_digits; /* of `first`; those of the next follow every four bytes */
    size_t high_size, size;
    char high_digits[2 * NUMBER_SLACK];
} rising;

void rising_move(rising *band, uint64_t number);

/* For any number below 10^19, in any order. */
static inline char *put_rising(char *at, rising *band, uint64_t number)
{
    if (__builtin_expect(number - band->first >= band->count, 0))
        rising_move(band, number);
    const char *low_digits = band->low_digits + 4 * (number - band->first);
    char *low = at + band->high_size, *end = at + band->size;
    memcpy(at, band->high_digits, NUMBER_SLACK);
    memcpy(low, low_digits, 4);
    return end;
}

#endif
