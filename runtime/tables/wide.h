// The instructions that the readers use where the processor has them.
#ifndef URO_RUNTIME_TABLES_WIDE_H
#define URO_RUNTIME_TABLES_WIDE_H

#include <immintrin.h>
#include <stdbool.h>
#include <stdint.h>

#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt,pclmul")))

static inline bool has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
           __builtin_cpu_supports("pclmul");
}

#endif
