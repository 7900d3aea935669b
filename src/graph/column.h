/* An array of exact numbers, kept in the type in which it came. */
#ifndef PFLOW_GRAPH_COLUMN_H
#define PFLOW_GRAPH_COLUMN_H

#include <pflow/pflow.h>

#include "base/wide.h"

typedef enum ColumnType {
    COLUMN_INT32 = PFLOW_INT32,
    COLUMN_INT64 = PFLOW_INT64,
    COLUMN_FLOAT = PFLOW_FLOAT,
    COLUMN_DOUBLE = PFLOW_DOUBLE,
    COLUMN_WIDE /* may hold WIDE_TOO_LARGE and WIDE_INFINITE */
} ColumnType;

typedef struct Column {
    const void *data; /* NULL: all zeros */
    ColumnType type;
    int decimals;         /* an integer entry stands for entry * 10^-decimals */
    bool max_is_infinite; /* INT32_MAX or INT64_MAX, whichever the type has, is infinity */
} Column;

/* An entry counted in `unit`, which has at least the column's decimals: rounded down if it
 * is no whole number of units, and plus or minus WIDE_TOO_LARGE if it does not fit. */
Wide pf_column_at(const Column *column, size_t index, Unit unit);

/* Whether pf_column_at rounds the entry. */
bool pf_column_rounds(const Column *column, size_t index, Unit unit);

/* The "order" of a number is the least n for which its magnitude is below 2^n. These stand for
 * zero, WIDE_TOO_LARGE and infinity, and all other orders lie between them. */
enum { ORDER_ZERO = -1100, ORDER_TOO_LARGE = 1200, ORDER_INFINITE };

/* The order of an entry times 10^decimals. If it is floating-point and `decimals` is not zero,
 * this may be one too high. */
int pf_column_order(const Column *column, size_t index, int decimals);

/* The same for an integer times 10^exponent. */
int pf_order_of(Wide value, int exponent);

static inline size_t column_entry_size(ColumnType type) {
    if (type == COLUMN_WIDE)
        return sizeof(Wide);
    return type == COLUMN_INT32 || type == COLUMN_FLOAT ? sizeof(int32_t) : sizeof(int64_t);
}

static inline bool column_is_floating(const Column *column) {
    return column->data && (column->type == COLUMN_FLOAT || column->type == COLUMN_DOUBLE);
}

/* An entry of a floating-point column. */
static inline double column_floating_at(const Column *column, size_t index) {
    return column->type == COLUMN_FLOAT ? ((const float *)column->data)[index]
                                        : ((const double *)column->data)[index];
}

/* An entry of any other column, as it is stored. */
static inline Wide column_integer_at(const Column *column, size_t index) {
    if (!column->data)
        return 0;
    if (column->type == COLUMN_INT32)
        return ((const int32_t *)column->data)[index];
    if (column->type == COLUMN_INT64)
        return ((const int64_t *)column->data)[index];
    return ((const Wide *)column->data)[index];
}

/* The stored entry that stands for infinity. */
static inline Wide column_infinity(const Column *column) {
    if (!column->max_is_infinite || column->type == COLUMN_WIDE)
        return WIDE_INFINITE;
    return column->type == COLUMN_INT32 ? INT32_MAX : INT64_MAX;
}

#endif
