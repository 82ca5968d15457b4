#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdio.h>

#include "api/write/numbers.h"
#include "tests/support/random.h"

Test(numbers, are_written_as_printf_writes_them)
{
    rng random = {0};
    rising band = {0};
    for (uint64_t power = 1; power < UINT64_C(10000000000000000000); power *= 10) {
        for (int i = 0; i < 300; i++) {
            uint64_t number =
                i < 20 && power > 9 ? power - 10 + i : random_below(&random, 9 * power);
            char expected[48], plain[48], banded[48];
            size_t size = (size_t)sprintf(expected, "%" PRIu64, number);
            *put_number(plain, number) = '\0';
            *put_rising(banded, &band, number) = '\0';
            if (strcmp(plain, expected) != 0 || strcmp(banded, expected) != 0 ||
                count_digits(number) != size ||
                digits_below(number + 1) - digits_below(number) != size)
                cr_assert_fail("%s came out as %s and %s", expected, plain, banded);
        }
    }
}
