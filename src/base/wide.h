/* 128-bit integers: the type in which every capacity, flow and value can be written down. */
#ifndef PFLOW_BASE_WIDE_H
#define PFLOW_BASE_WIDE_H

#include <stdint.h>

__extension__ typedef __int128 Wide;
__extension__ typedef unsigned __int128 UnsignedWide;

/* Two capacities stand outside arithmetic: infinity, and a finite number too large to hold. */
#define WIDE_INFINITE ((Wide)(~(UnsignedWide)0 >> 1))
#define WIDE_TOO_LARGE (WIDE_INFINITE - 1)

/* What an integer counts: it stands for integer * 10^-decimals * 2^-bits. `decimals` is never
 * negative, and at most one of the two is not zero. */
typedef struct Unit {
    int decimals;
    int bits;
} Unit;

/* The least n for which value < 2^n. */
static inline int wide_bit_length(UnsignedWide value) {
    uint64_t high = (uint64_t)(value >> 64);
    uint64_t low = (uint64_t)value;
    if (high)
        return 128 - __builtin_clzll(high);
    return low ? 64 - __builtin_clzll(low) : 0;
}

static inline UnsignedWide wide_magnitude(Wide value) {
    return value < 0 ? -(UnsignedWide)value : (UnsignedWide)value;
}

#endif
