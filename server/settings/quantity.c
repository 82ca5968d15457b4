#include "server/settings/quantity.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

/* Far above any real limit, and low enough that sums of a few cannot overflow. */
#define MOST ((uint64_t)1 << 60)

typedef struct unit {
    const char *name;
    uint64_t worth;
} unit;

#define BINARY(prefix, shift)                                                                      \
    {prefix, 1ULL << (shift)}, {prefix "B", 1ULL << (shift)}, {prefix "i", 1ULL << (shift)},       \
    {                                                                                              \
        prefix "iB", 1ULL << (shift)                                                               \
    }

static const unit size_units[] = {{"", 1},         {"B", 1},        BINARY("K", 10),
                                  BINARY("M", 20), BINARY("G", 30), BINARY("T", 40),
                                  {NULL, 0}};
static const unit time_units[] = {{"", 1000000},   {"s", 1000000},    {"ms", 1000},
                                  {"m", 60000000}, {"h", 3600000000}, {NULL, 0}};

static bool parse_with_unit(const char *text, const unit *units, uint64_t *value)
{
    size_t whole = strspn(text, DIGITS);
    size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
    const char *suffix = text + whole + (fraction ? fraction + 1 : 0);
    suffix += *suffix == ' ';
    while (units->name && strcasecmp(units->name, suffix) != 0)
        units++;
    if (whole == 0 || !units->name || (fraction && units->worth == 1))
        return false;
    long double exact = strtold(text, NULL) * units->worth;
    /* Rounding down to 0 would turn a tiny limit into none. */
    if (exact > MOST || (exact > 0 && exact < 1))
        return false;
    *value = (uint64_t)(exact + 0.5L);
    return true;
}

bool size_parse(const char *text, uint64_t *size)
{
    return parse_with_unit(text, size_units, size);
}

bool count_parse(const char *text, uint64_t *count)
{
    return text[strspn(text, DIGITS)] == '\0' && size_parse(text, count);
}

bool duration_parse(const char *text, uint64_t *microseconds)
{
    return parse_with_unit(text, time_units, microseconds);
}

short_text size_text(uint64_t size)
{
    short_text shown;
    int power = 0;
    double scaled = (double)size;
    for (; scaled >= 1024; power++)
        scaled /= 1024;
    if (power == 0)
        snprintf(shown.text, sizeof shown.text, "%.0f bytes", scaled);
    else
        snprintf(shown.text, sizeof shown.text, "%.4g %ciB", scaled, " KMGTPE"[power]);
    return shown;
}
