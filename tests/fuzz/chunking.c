#include "tests/fuzz/chunking.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/cpu.h"
#include "core/base/utf8.h"

static uint64_t choices_of(const uint8_t *data, size_t size)
{
    uint64_t hash = size;
    for (size_t i = size > 8 ? size - 8 : 0; i < size; i++)
        hash = (hash ^ data[i]) * 0x9E3779B97F4A7C15U;
    return hash >> 24;
}

body_options options_for(const uint8_t *data, size_t size)
{
    uint64_t choices = choices_of(data, size);
    body_options options = {.alphabet = choices % 4,
                            .lines = choices % 7 == 0,
                            .size_hint = choices % 5 ? size : 0,
                            .limits.max_body = 1 << 18};
    if (choices % 11 == 0)
        options.limits = (request_limits){.max_body = 600,
                                          .max_json = 300,
                                          .max_json_depth = 3,
                                          .max_records = 3,
                                          .max_compare = 40};
    cpu_cap(choices % CPU_LEVEL_COUNT);
    return options;
}

/* How much text comes out of a damaged archive before the damage shows may vary with the chunks,
 * and with it which refusal comes first. */
static bool both_refuse_an_archive(const char *first, const char *second)
{
    return *first == '4' && *second == '4' &&
           (strstr(first, "400 corrupt_archive") == first ||
            strstr(second, "400 corrupt_archive") == second);
}

void require_same(const char *first, char *second)
{
    if (strcmp(first, second) != 0 && !both_refuse_an_archive(first, second)) {
        fprintf(stderr, "One way:   %.2000s\nThe other: %.2000s\n", first, second);
        abort();
    }
    free(second);
}

char *read_both_ways(const body_options *options, const void *data, size_t size)
{
    uint64_t seed = choices_of(data, size) | 1;
    size_t most = (size_t)1 << seed % 9;
    char *whole = read_outcome(options, data, size, (delivery){.full = true});
    if (*whole != '4' && !is_utf8(whole, strlen(whole)))
        abort();
    require_same(whole, read_outcome(options, data, size, (delivery){most, most, seed, true}));
    return whole;
}
