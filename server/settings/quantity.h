/* Sizes, counts and durations as people write them. Each parser takes the whole text or fails. */
#ifndef SERVER_SETTINGS_QUANTITY_H
#define SERVER_SETTINGS_QUANTITY_H

#include <telltale.h>

/* "4096", "64K", "1.5G", "2 MiB": K, M, G and T are powers of 1024. */
TT_MUST_CHECK bool size_parse(const char *text, uint64_t *size);

/* Digits only. */
TT_MUST_CHECK bool count_parse(const char *text, uint64_t *count);

/* "30", "0.5s", "200ms", "2m", to microseconds. */
TT_MUST_CHECK bool duration_parse(const char *text, uint64_t *microseconds);

typedef struct short_text {
    char text[24];
} short_text;

/* "512 bytes", "1.5 GiB". */
short_text size_text(uint64_t size);

#endif
