#include "api/write/numbers.h"

#define TEN(a) a "0", a "1", a "2", a "3", a "4", a "5", a "6", a "7", a "8", a "9"
#define HUNDRED(a)                                                                                 \
    TEN(a "0"), TEN(a "1"), TEN(a "2"), TEN(a "3"), TEN(a "4"), TEN(a "5"), TEN(a "6"),            \
        TEN(a "7"), TEN(a "8"), TEN(a "9")

/* "000" to "999", and one more so that four bytes can be read from inside the last. */
static const char triples[1001][4] = {HUNDRED("0"), HUNDRED("1"), HUNDRED("2"), HUNDRED("3"),
                                      HUNDRED("4"), HUNDRED("5"), HUNDRED("6"), HUNDRED("7"),
                                      HUNDRED("8"), HUNDRED("9")};

/* The last `size` digits of a number below 1000. */
static const char *last_digits(uint64_t number, size_t size)
{
    return (const char *)triples + 4 * number + 3 - size;
}

static size_t digits_of_triple(uint64_t number)
{
    return 1 + (size_t)(number >= 10) + (size_t)(number >= 100);
}

char *put_long_number(char *at, uint64_t number)
{
    uint64_t lower[6];
    size_t count = 0;
    for (; number >= 1000; number /= 1000)
        lower[count++] = number % 1000;
    size_t size = digits_of_triple(number);
    memcpy(at, last_digits(number, size), 4);
    for (at += size; count > 0; at += 3)
        memcpy(at, triples[lower[--count]], 4);
    return at;
}

size_t count_digits(uint64_t number)
{
    size_t count = 0;
    for (; number >= 1000; number /= 1000)
        count += 3;
    return count + digits_of_triple(number);
}

uint64_t digits_below(uint64_t bound)
{
    uint64_t digits = bound;
    for (uint64_t power = 10; power < bound; power *= 10)
        digits += bound - power;
    return digits;
}

void rising_move(rising *band, uint64_t number)
{
    static const uint16_t bounds[] = {0, 10, 100, 1000};
    if (number < 1000) {
        band->high_size = 0;
        band->size = digits_of_triple(number);
        band->first = bounds[band->size - 1];
        band->count = bounds[band->size] - band->first;
        band->low_digits = last_digits(band->first, band->size);
        return;
    }
    band->high_size =
        (size_t)(put_long_number(band->high_digits, number / 1000) - band->high_digits);
    band->size = band->high_size + 3;
    band->first = number - number % 1000;
    band->count = 1000;
    band->low_digits = last_digits(0, 3);
}
