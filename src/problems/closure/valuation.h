/* A block model's revenues and costs as integers that no sum can overflow. */
#ifndef PFLOW_PROBLEMS_CLOSURE_VALUATION_H
#define PFLOW_PROBLEMS_CLOSURE_VALUATION_H

#include "problems/closure/model.h"

/* Ascending revenue factors, each numerators[i] / denominator, which is 10^decimals. */
typedef struct Factors {
    const int64_t *numerators;
    size_t count;
    int decimals;
    int64_t denominator;
} Factors;

typedef struct Valuation {
    const Deposit *deposit;
    Unit unit;
    bool is_plain;      /* the columns are 64-bit integers that count the unit already */
    Wide ruinous;       /* a cost that all revenue cannot pay; greater ones are lowered to it */
    bool is_wide;       /* values at some factor, or sums of them, need more than 64 bits */
    double error_bound; /* of any pit's value, at any factor up to the last or 1 */
} Valuation;

typedef struct Worth {
    Wide revenue, cost;
} Worth;

pflow_status pf_appraise(const Deposit *deposit, const Factors *factors, int threads,
                         Valuation *valuation, pflow_error *error);

static inline Wide counted(const Valuation *valuation, const Column *column, size_t cell) {
    return valuation->is_plain ? ((const int64_t *)column->data)[cell]
                               : pf_column_at(column, cell, valuation->unit);
}

static inline Worth worth_of(const Valuation *valuation, size_t cell) {
    const Deposit *deposit = valuation->deposit;
    Worth worth = {counted(valuation, &deposit->values, cell), 0};
    if (deposit->costs.data)
        worth.cost = counted(valuation, &deposit->costs, cell);
    else if (worth.revenue < 0)
        worth = (Worth){0, -worth.revenue};
    worth.cost = worth.cost < valuation->ruinous ? worth.cost : valuation->ruinous;
    return worth;
}

#endif
