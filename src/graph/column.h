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

/* An entry counted in `unit`, which has at least the column's decimals: rounded down if it is
 * floating-point, and plus or minus WIDE_TOO_LARGE if it does not fit. */
Wide pf_column_at(const Column *column, size_t index, Unit unit);

#endif
