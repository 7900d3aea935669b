/* Choosing scales for a network. */
#ifndef PFLOW_SOLVE_PLAN_H
#define PFLOW_SOLVE_PLAN_H

#include "graph/problem.h"

/* What a network's numbers allow. Orders are as in its Spectrum. */
typedef struct Plan {
    Width narrowest;
    Wide widest_limit;
    Unit finest;       /* exact, unless huge negative capacities forbid that */
    int exact_bits;    /* a unit with fewer rounds */
    bool may_round;    /* only floating-point capacities are ever rounded */
    int highest_order; /* of any capacity, raised or not */
    int finite_order;  /* no cut that is finite has a higher one */
} Plan;

Plan pf_plan(const Problem *problem, Width narrowest);

/* The narrowest scale that holds the ordinary capacities, and clamps stand-ins for infinity. */
Scale pf_first_scale(const Plan *plan, const Problem *problem);

/* The narrowest scale, in the finest unit, that holds numbers of this order. If there is none, it
 * is the widest, in a coarser unit if the plan may round. */
Scale pf_scale_for(const Plan *plan, int order);

#endif
