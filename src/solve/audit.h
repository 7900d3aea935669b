/* What scaling did to a problem and to a cut of it, judged by the network's own numbers. */
#ifndef PFLOW_SOLVE_AUDIT_H
#define PFLOW_SOLVE_AUDIT_H

#include "graph/problem.h"

/* The capacities that cross a cut. Nothing in it depends on the number of threads. */
typedef struct Crossing {
    int order;        /* their sum is of this order at most; ORDER_INFINITE if one is */
    uint64_t rounded; /* how many the scale rounded down */
    bool clamped;     /* whether it clamped any */
} Crossing;

/* The passes below stop early if the call is cancelled, and their results then mean nothing. */

Crossing pf_audit_cut(const Problem *problem, const uint8_t *sides);

/* An order that the minimum cut does not exceed: that of the source alone or the sink alone.
 * A `stride` above 1 skips pieces, and gives an order that this bound is not below. */
int pf_bound_on_cut(const Problem *problem, size_t stride);

/* What raising the negative terminal capacities added to every cut, negated. False if 128 bits
 * cannot hold it. */
bool pf_total_lowered(const Problem *problem, Wide *total);

/* Whether clamping made a node's summed source - sink capacity change its sign, given a cut that
 * no clamped capacity crosses. The flows would then fit the clamped network only. */
pflow_status pf_find_overturned_node(const Problem *problem, const uint8_t *sides, bool *found,
                                     pflow_error *error);

#endif
