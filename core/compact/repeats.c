#include "core/compact/repeats.h"

#include "core/compact/shape.h"

/* Samples are counted by a hash of their letters, so a few share a slot by chance. */
enum { SAMPLES = 1024, SLOT_BITS = 12, MOST_BY_CHANCE = 6 };

#define GOLDEN UINT64_C(0x9E3779B97F4A7C15)

static uint64_t scrambled(uint64_t number)
{
    number *= GOLDEN;
    return (number ^ number >> 32) * GOLDEN;
}

double commonest_start_share(const letters *text)
{
    if (text->size <= MOST_BUCKET_LETTERS)
        return 0;
    uint16_t counts[1 << SLOT_BITS] = {0};
    unsigned most = MOST_BY_CHANCE;
    for (uint64_t sample = 0; sample < SAMPLES; sample++) {
        uint64_t start = (scrambled(sample) >> 16) % (text->size - MOST_BUCKET_LETTERS);
        const uint8_t *bytes = (const uint8_t *)text->data + start;
        uint64_t spelled = 0, length = 0;
        for (; length < MOST_BUCKET_LETTERS && base_of_byte[bytes[length]] != NOT_A_BASE; length++)
            spelled = spelled << 2 | base_of_byte[bytes[length]];
        uint16_t *count = &counts[scrambled(spelled) >> (64 - SLOT_BITS)];
        if (length == MOST_BUCKET_LETTERS && ++*count > most)
            most = *count;
    }
    return (double)(most - MOST_BY_CHANCE) / (SAMPLES - MOST_BY_CHANCE);
}
