/* How a build divides its work. Tests pass small values, to cross every boundary with little text.
 * The answers do not depend on it. */
#ifndef CORE_COMPACT_SHAPE_H
#define CORE_COMPACT_SHAPE_H

enum { MOST_BUCKET_LETTERS = 10, MOST_COVER_PERIOD = 4096 };

typedef struct build_shape {
    unsigned bucket_letters; /* the contexts that start with the same letters are sorted together */
    unsigned pass_letters;   /* the first of those, which the buckets held at one time share */
    unsigned chunks;         /* the text is read in parts of fewer than 2^32 positions each */
    unsigned cover_period;   /* a power of two, from 64 */
} build_shape;

#endif
