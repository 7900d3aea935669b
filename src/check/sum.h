/* Signed 192-bit totals. It would take 2^64 terms of the largest Wide to wrap one. */
#ifndef PFLOW_CHECK_SUM_H
#define PFLOW_CHECK_SUM_H

#include <stdbool.h>
#include <stdint.h>

#include "base/wide.h"

typedef struct Sum {
    UnsignedWide low;
    int64_t high;
} Sum;

static inline Sum sum_of(Wide term) {
    return (Sum){(UnsignedWide)term, term < 0 ? -1 : 0};
}

static inline void sum_add(Sum *sum, Sum term) {
    sum->low += term.low;
    sum->high += term.high + (sum->low < term.low);
}

static inline int sum_compare(Sum a, Sum b) {
    if (a.high != b.high)
        return a.high < b.high ? -1 : 1;
    return (a.low > b.low) - (a.low < b.low);
}

static inline int sum_sign(Sum sum) {
    return sum.high < 0 ? -1 : sum.high > 0 || sum.low > 0;
}

static inline bool sum_is_wide(Sum sum) {
    return sum.high == ((Wide)sum.low < 0 ? -1 : 0);
}

#endif
