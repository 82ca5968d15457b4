/* Comparing a target with the reference's text, which is how a scan crosses implicit states. */
#ifndef CORE_DAWG_MATCH_H
#define CORE_DAWG_MATCH_H

#include <stddef.h>
#include <stdint.h>

/* Every byte of a break in a reference's text. No target holds it, so a match stops there. */
#define TEXT_STOP 0xFE

/* How many bytes agree, up to `limit`. Reads up to 63 bytes past the first that does not count. */
typedef size_t match_function(const uint8_t *target, const uint8_t *text, size_t limit);

/* The widest that the processor runs. */
match_function *best_match_function(void);

#endif
