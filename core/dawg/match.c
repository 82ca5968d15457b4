#include "core/dawg/match.h"

#include <string.h>

#include "core/base/bits.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

static size_t match_portable(const uint8_t *target, const uint8_t *text, size_t limit)
{
    size_t at = 0;
    while (at < limit && memcmp(target + at, text + at, sizeof(uint64_t)) == 0)
        at += sizeof(uint64_t);
    while (at < limit && target[at] == text[at])
        at++;
    return lesser(at, limit);
}

#ifdef __x86_64__
TARGET_AVX2 static size_t match_avx2(const uint8_t *target, const uint8_t *text, size_t limit)
{
    for (size_t at = 0; at < limit; at += sizeof(__m256i)) {
        __m256i equal = _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(target + at)),
                                          _mm256_loadu_si256((const void *)(text + at)));
        uint32_t differ = ~(uint32_t)_mm256_movemask_epi8(equal);
        if (differ)
            return lesser(at + _tzcnt_u32(differ), limit);
    }
    return limit;
}

TARGET_AVX512 static size_t match_avx512(const uint8_t *target, const uint8_t *text, size_t limit)
{
    for (size_t at = 0; at < limit; at += sizeof(__m512i)) {
        uint64_t differ =
            _mm512_cmpneq_epi8_mask(_mm512_loadu_si512(target + at), _mm512_loadu_si512(text + at));
        if (differ)
            return lesser(at + _tzcnt_u64(differ), limit);
    }
    return limit;
}
#endif

match_function *best_match_function(void)
{
#ifdef __x86_64__
    if (cpu_best() == CPU_AVX512)
        return match_avx512;
    if (cpu_best() == CPU_AVX2)
        return match_avx2;
#endif
    return match_portable;
}
