#include "core/base/cpu.h"

static cpu_level cap = CPU_AVX512;

static cpu_level supported(void)
{
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2"))
        return CPU_PORTABLE;
    if (!__builtin_cpu_supports("avx512bw") || !__builtin_cpu_supports("avx512vl"))
        return CPU_AVX2;
    return CPU_AVX512;
#else
    return CPU_PORTABLE;
#endif
}

cpu_level cpu_best(void)
{
    cpu_level level = supported();
    return level < cap ? level : cap;
}

void cpu_cap(cpu_level highest)
{
    cap = highest;
}
