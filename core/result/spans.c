/* Turning the two bit-vectors into spans, which every view does for every occurrence. Each word is
 * expanded eight bits at a time, past its last, so that few branches depend on how many it has. */
#include "core/base/bits.h"
#include "core/result/occurrences.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* Stores base + i for each bit i of `word`, and anything in the rest of 64 entries. */
typedef void word_expander(uint64_t word, uint64_t base, uint64_t *positions);

static ALWAYS_INLINE void expand_portably(uint64_t word, uint64_t base, uint64_t *positions)
{
    for (; word; positions += 8) {
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++, word &= word - 1)
            positions[i] = base + first_bit(word | UINT64_C(1) << 63);
    }
}

/* Lists the bits at positions [from, limit), less `origin`, until there are `wanted` or more. */
static ALWAYS_INLINE size_t list_bits(const uint64_t *bits, uint64_t from, uint64_t limit,
                                      uint64_t origin, size_t wanted, uint64_t *positions,
                                      word_expander *expand)
{
    size_t count = 0;
    uint64_t mask = ~bits_below(from);
    for (uint64_t i = from / 64; i <= limit / 64 && count < wanted; i++, mask = UINT64_MAX) {
        uint64_t word = bits[i] & mask;
        if (word == 0)
            continue;
        word &= i == limit / 64 ? bits_below(limit) : UINT64_MAX;
        expand(word, 64 * i - origin, positions + count);
        count += count_bits(word);
    }
    return count < wanted ? count : wanted;
}

/* In blocks of a fixed size, which the compiler turns into vector shuffles. */
static ALWAYS_INLINE void pair_up(const uint64_t *starts, const uint64_t *ends, size_t count,
                                  tt_span *restrict spans)
{
    size_t i = 0;
    for (; i + 8 <= count; i += 8)
        for (size_t lane = 0; lane < 8; lane++)
            spans[i + lane] = (tt_span){starts[i + lane], ends[i + lane]};
    for (; i < count; i++)
        spans[i] = (tt_span){starts[i], ends[i]};
}

/* Takes from 1 to SPAN_BATCH spans, or fewer at the record's end. */
static ALWAYS_INLINE size_t take_spans(const tt_occurrences *found, tt_cursor *cursor,
                                       tt_span *spans, size_t wanted, word_expander *expand)
{
    uint64_t starts[SPAN_BATCH + 64], ends[SPAN_BATCH + 64];
    uint64_t origin = cursor->origin, limit = cursor->limit;
    size_t count =
        list_bits(found->starts, cursor->next_start, limit, origin, wanted, starts, expand);
    if (count > 0) {
        /* The ends need not be sought in the empty stretch before the first start. */
        uint64_t from =
            origin + starts[0] > cursor->next_end ? origin + starts[0] : cursor->next_end;
        count = list_bits(found->ends, from, limit, origin - 1, count, ends, expand);
    }
    pair_up(starts, ends, count, spans);
    bool exhausted = count == 0 || count < wanted;
    cursor->next_start = exhausted ? limit : origin + starts[count - 1] + 1;
    cursor->next_end = exhausted ? limit : origin + ends[count - 1];
    return count;
}

#ifdef __x86_64__
TARGET_AVX512 static ALWAYS_INLINE void expand_by_compressing(uint64_t word, uint64_t base,
                                                              uint64_t *positions)
{
    __m512i lanes = _mm512_add_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7),
                                     _mm512_set1_epi64((long long)base));
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++, word >>= 8) {
        _mm512_storeu_si512(positions, _mm512_mask_compress_epi64(lanes, (__mmask8)word, lanes));
        positions += __builtin_popcountll(word & 0xFF);
        lanes = _mm512_add_epi64(lanes, _mm512_set1_epi64(8));
    }
}

TARGET_AVX512 static size_t take_with_avx512(const tt_occurrences *found, tt_cursor *cursor,
                                             tt_span *spans, size_t wanted)
{
    return take_spans(found, cursor, spans, wanted, expand_by_compressing);
}

TARGET_AVX2 static size_t take_with_avx2(const tt_occurrences *found, tt_cursor *cursor,
                                         tt_span *spans, size_t wanted)
{
    return take_spans(found, cursor, spans, wanted, expand_portably);
}
#endif

static size_t take_batch(const tt_occurrences *found, tt_cursor *cursor, tt_span *spans,
                         size_t wanted)
{
#ifdef __x86_64__
    cpu_level level = cpu_best();
    if (level != CPU_PORTABLE)
        return (level == CPU_AVX512 ? take_with_avx512 : take_with_avx2)(found, cursor, spans,
                                                                         wanted);
#endif
    return take_spans(found, cursor, spans, wanted, expand_portably);
}

size_t tt_occurrences_next(const tt_occurrences *found, tt_cursor *cursor, tt_span *spans,
                           size_t capacity)
{
    size_t count = 0;
    while (count < capacity && cursor->next_start < cursor->limit)
        count += take_batch(found, cursor, spans + count,
                            capacity - count < SPAN_BATCH ? capacity - count : SPAN_BATCH);
    return count;
}
