/* Fingerprints of stretches of the targets, at a cost that does not grow with their overlap.
 *
 * A word is read as a polynomial modulo the prime 2^61 - 1, at two random points. Two different
 * words of length L agree at both with a probability below (L / 2^61)^2. */
#ifndef CORE_RESULT_FINGERPRINT_H
#define CORE_RESULT_FINGERPRINT_H

#include "core/sequence/letters.h"

enum { FINGERPRINT_POINTS = 2 };

typedef struct fingerprint {
    uint64_t at[FINGERPRINT_POINTS];
} fingerprint;

/* The letters from some origin up to `position`, and their complements at the inverse points. */
typedef struct rolled_prefix {
    uint64_t position;
    fingerprint forward, backward;
} rolled_prefix;

typedef struct roller {
    letters text;
    bool both_strands;
    fingerprint point, inverse;
    rolled_prefix tail, head;
    uint64_t length;   /* of the latest word */
    fingerprint shift; /* the points to that power */
} roller;

roller roller_new(letters text, bool both_strands);

/* The fingerprint of positions [start, end), and with both strands that of their reverse
 * complement. While starts and ends rise, all calls together read each letter at most twice. */
void roller_take(roller *rolling, uint64_t start, uint64_t end, fingerprint *forward,
                 fingerprint *reverse);

#endif
