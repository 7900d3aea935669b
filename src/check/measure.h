/* The verifier's own reading of a column, so that a fault in the solver's cannot hide itself. */
#ifndef PFLOW_CHECK_MEASURE_H
#define PFLOW_CHECK_MEASURE_H

#include "check/sum.h"
#include "graph/column.h"

/* Stands for minus infinity and for what is not a number. */
#define WIDE_INVALID (-WIDE_INFINITE)

/* A unit with more decimals cannot measure floating-point entries. */
enum { MOST_FLOATING_DECIMALS = 55 };

typedef struct Measure {
    Wide whole;           /* rounded down; or WIDE_INFINITE, +-WIDE_TOO_LARGE or WIDE_INVALID */
    long double fraction; /* of a unit, lost by rounding: approximate, but 0 only if exact */
} Measure;

/* An entry counted in `unit`, which has at least the column's decimals and may have bits too. */
Measure pf_measure(const Column *column, size_t index, Unit unit);

static inline bool is_held(Wide amount) {
    return -WIDE_TOO_LARGE < amount && amount < WIDE_TOO_LARGE;
}

/* Whether the column is all zeros, or 32-bit integers that count `unit` as they stand. */
static inline bool is_plain(const Column *column, Unit unit) {
    return !column->data ||
           (column->type == COLUMN_INT32 && column->decimals == unit.decimals && unit.bits == 0);
}

/* The whole part of pf_measure, with a short cut for ordinary integers. */
static inline Wide measure_whole(const Column *column, size_t index, Unit unit) {
    if (!column->data)
        return 0;
    if (column->decimals == unit.decimals && unit.bits == 0) {
        if (column->type == COLUMN_INT32 && ((const int32_t *)column->data)[index] < INT32_MAX)
            return ((const int32_t *)column->data)[index];
        if (column->type == COLUMN_INT64 && ((const int64_t *)column->data)[index] < INT64_MAX)
            return ((const int64_t *)column->data)[index];
    }
    return pf_measure(column, index, unit).whole;
}

/* About what `count` units come to. */
long double pf_approximate(long double count, Unit unit);

/* A short text that is returned by value, for use within one message. */
typedef struct Words {
    char text[200];
} Words;

Words pf_amount_words(Sum amount, Unit unit);

#endif
