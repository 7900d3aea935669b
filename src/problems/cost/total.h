/* The cost of a flow: a sum of products of 128-bit numbers, which is written down exactly. */
#ifndef PFLOW_PROBLEMS_COST_TOTAL_H
#define PFLOW_PROBLEMS_COST_TOTAL_H

#include "base/wide.h"

enum { TOTAL_COLUMNS = 7 };

/* The sum of columns[i] * 2^(32 i), with no carries made. Zero it to begin. */
typedef struct CostTotal {
    Wide columns[TOTAL_COLUMNS];
} CostTotal;

void pf_cost_total_add(CostTotal *total, Wide flow, Wide cost);

/* The total, counted in the product of two units, in plain decimal. The text is for pf_free, and
 * NULL if memory ran out. `nearest` gets the nearest double. */
char *pf_cost_total_text(const CostTotal *total, Unit flow_unit, Unit cost_unit, double *nearest);

#endif
