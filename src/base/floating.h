/* A finite double taken apart, so that it can be handled exactly. */
#ifndef PFLOW_BASE_FLOATING_H
#define PFLOW_BASE_FLOATING_H

#include <stdint.h>
#include <string.h>

/* The number is mantissa * 2^exponent. */
typedef struct Floating {
    int64_t mantissa;
    int exponent;
} Floating;

static inline Floating floating_split(double number) {
    enum { FRACTION_BITS = 52, EXPONENT_MASK = 0x7FF, BIAS = 1075 };
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    int biased = (int)(bits >> FRACTION_BITS) & EXPONENT_MASK;
    int64_t leading_one = (int64_t)1 << FRACTION_BITS;
    int64_t mantissa = (int64_t)(bits & (uint64_t)(leading_one - 1)) | (biased ? leading_one : 0);
    return (Floating){bits >> 63 ? -mantissa : mantissa, (biased ? biased : 1) - BIAS};
}

/* The binary places that a number other than zero needs; negative if it is even. */
static inline int floating_places(Floating number) {
    return -number.exponent - __builtin_ctzll((uint64_t)number.mantissa);
}

/* The least n for which a number other than zero is below 2^n in magnitude. */
static inline int floating_order(Floating number) {
    int64_t magnitude = number.mantissa < 0 ? -number.mantissa : number.mantissa;
    return number.exponent + 64 - __builtin_clzll((uint64_t)magnitude);
}

#endif
