/* Single capacities in the type in which a solver holds them. */
#ifndef PFLOW_WARM_HELD_H
#define PFLOW_WARM_HELD_H

#include "graph/column.h"

/* Which member counts follows from the column. Equal numbers have equal bits, but for -0. */
typedef union Number {
    int64_t whole;
    double real;
} Number;

/* What keeps a number from being a capacity. */
typedef enum Fault { FAULT_NONE, FAULT_NAN, FAULT_NEGATIVE, FAULT_FRACTION, FAULT_RANGE } Fault;

static inline bool is_real(ColumnType type) {
    return type == COLUMN_FLOAT || type == COLUMN_DOUBLE;
}

static inline Number held_at(const Column *held, size_t index) {
    if (is_real(held->type))
        return (Number){.real = column_floating_at(held, index)};
    return (Number){.whole = (int64_t)column_integer_at(held, index)};
}

/* A solver's columns are its own. */
static inline void hold_at(const Column *held, size_t index, Number number) {
    if (held->type == COLUMN_INT32)
        ((int32_t *)held->data)[index] = (int32_t)number.whole;
    else if (held->type == COLUMN_INT64)
        ((int64_t *)held->data)[index] = number.whole;
    else if (held->type == COLUMN_FLOAT)
        ((float *)held->data)[index] = (float)number.real;
    else
        ((double *)held->data)[index] = number.real;
}

/* Adds an entry of any column to `number`, and rounds the sum to what `type` holds. */
Fault pf_add_entry(const Column *column, size_t index, ColumnType type, bool may_be_negative,
                   Number *number);

/* For example: "the capacity", "arc", 7. */
pflow_status pf_explain_fault(Fault fault, const char *what, const char *kind, size_t index,
                              pflow_error *error);

#endif
