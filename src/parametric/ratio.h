/* Exact fractions of 128-bit integers: their order, their text and their nearest doubles. */
#ifndef PFLOW_PARAMETRIC_RATIO_H
#define PFLOW_PARAMETRIC_RATIO_H

#include <pflow/parametric.h>

#include "base/wide.h"

/* The denominator is positive. The terms need not be the lowest. */
typedef struct Ratio {
    Wide numerator, denominator;
} Ratio;

/* constant + slope * lambda */
typedef struct Line {
    Wide constant, slope;
} Line;

static inline Ratio ratio_of(pflow_fraction fraction) {
    return (Ratio){fraction.numerator, fraction.denominator};
}

static inline Ratio ratio_negated(Ratio ratio) {
    return (Ratio){-ratio.numerator, ratio.denominator};
}

/* The line's height at lambda, times lambda's denominator. */
static inline Wide line_at(Line line, Ratio lambda) {
    return line.constant * lambda.denominator + line.slope * lambda.numerator;
}

/* Where a rising line meets zero. */
static inline Ratio line_root(Line line) {
    return (Ratio){-line.constant, line.slope};
}

static inline void line_add(Line *sum, Line line, int sign) {
    sum->constant += sign * line.constant;
    sum->slope += sign * line.slope;
}

/* Negative, zero or positive as `a` is below, at or above `b`. It never overflows. */
int pf_ratio_compare(Ratio a, Ratio b);

Wide pf_common_divisor(Wide a, Wide b);

/* These take a ratio that counts `unit`. The text takes at most PFLOW_FRACTION_ROOM bytes, with the
 * NUL that ends it. */
double pf_ratio_to_double(Ratio ratio, Unit unit);
bool pf_ratio_to_fraction(Ratio ratio, Unit unit, pflow_fraction *fraction);
void pf_ratio_text(Ratio ratio, Unit unit, char *text);

/* An item to be put in the order of a double. */
typedef struct Keyed {
    uint64_t key;
    size_t item;
} Keyed;

/* Keys rise with their doubles, of which they keep 32 binary digits. */
uint64_t pf_sort_key(double number);

/* A stable sort. `spare` has room for `count` items too. */
void pf_sort_keyed(Keyed *items, Keyed *spare, size_t count);

/* The places of `count` ratios in ascending order of the ratios, for pf_free; or NULL. */
Keyed *pf_sort_ratios(const Ratio *ratios, size_t count);

#endif
