#include "graph/extent.h"

#include <math.h>
#include <stdint.h>

typedef union Pun {
    double number;
    uint64_t bits;
} Pun;

/* The value of the lowest bit of a magnitude; infinity for zero. */
static inline double lowest_bit(double size) {
    const uint64_t bits = (Pun){.number = size}.bits;
    const double leading = (Pun){.bits = bits & (uint64_t)0x7FF << 52}.number;
    const double cleared = (Pun){.bits = bits & (bits - 1)}.number;
    const double above = size == leading ? 0 : cleared;
    return size - (size == 0 ? -INFINITY : above);
}

__attribute__((always_inline)) static inline Extent extent_portably(const double *entries,
                                                                    size_t count) {
    double least = 0, most = 0, sum = 0, finest = INFINITY;
#ifndef __clang__ /* which refuses to reorder these reductions */
#pragma omp simd reduction(min : least, finest) reduction(max : most) reduction(+ : sum)
#endif
    for (size_t i = 0; i < count; i++) {
        const double size = fabs(entries[i]), lowest = lowest_bit(size);
        least = entries[i] < least ? entries[i] : least;
        most = entries[i] > most ? entries[i] : most;
        finest = lowest < finest ? lowest : finest;
        sum += size;
    }
    return (Extent){least, most, sum, finest};
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static Extent extent_with_avx2(const double *entries,
                                                               size_t count) {
    return extent_portably(entries, count);
}
#endif

Extent pf_extent_of(const double *entries, size_t count) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return extent_with_avx2(entries, count);
#endif
    return extent_portably(entries, count);
}
