/* The standard form that the algorithms see: integers, fixed supplies that add up to zero, and arcs
 * with a lower bound of zero and a positive capacity.
 *
 * Each arc of the user's starts with the flow nearest to zero that its bounds allow, its "base".
 * What it can carry beyond that becomes an arc, and so does what it can carry against it. The
 * outside becomes the last node. Bounds past the width's limit are relaxed to infinity. */
#ifndef PFLOW_PROBLEMS_COST_STANDARD_H
#define PFLOW_PROBLEMS_COST_STANDARD_H

#include "base/watch.h"
#include "problems/cost/network.h"

#define COST_COUNTERS(X)                                                                           \
    X(pivots)                                                                                      \
    X(degenerate_pivots)                                                                           \
    X(rounds)                                                                                      \
    X(arc_scans)                                                                                   \
    X(potential_updates)                                                                           \
    X(canceled_cycles)                                                                             \
    X(number_bits)

typedef struct CostCounters {
#define FIELD(name) uint64_t name;
    COST_COUNTERS(FIELD)
#undef FIELD
} CostCounters;

typedef struct Standard {
    uint32_t nodes, arcs;
    pflow_node *tails, *heads;
    uint32_t *origins; /* twice the number of the user's arc, plus 1 if this one runs against it;
                          supplies are numbered after the arcs */
    Integers capacities, costs, supplies; /* of one width; its largest number is infinity */
    Wide dearest;                         /* the largest magnitude of a cost */
    bool relaxed;                         /* a finite bound became infinite */
    const pflow_options *options;
    Watch *watch;
} Standard;

/* What an algorithm finds. The caller provides the first two arrays zeroed, and frees all. */
typedef struct CostAnswer {
    pflow_cost_outcome outcome;
    Integers flows, potentials;
    uint8_t *stranded; /* if infeasible, 1 for the nodes of a set with more supply than can leave */
    uint32_t *cycle;   /* if unbounded, arcs of infinite capacity, in order */
    size_t cycle_length;
    CostCounters counters;
} CostAnswer;

static inline Wide standard_infinity(const Standard *problem) {
    return problem->capacities.wide ? WIDE_INFINITE : INT64_MAX;
}

static inline Wide base_between(Wide low, Wide high) {
    return low > 0 ? low : high < 0 ? high : 0;
}

static inline Wide room_between(Wide base, Wide bound) {
    return bound == WIDE_INFINITE ? bound : bound - base;
}

/* PFLOW_LIMIT if a cost, a supply or a base is too large for the width. Then sums of all capacities
 * and supplies, or of twice all costs, stay below a quarter of its largest number. Free the
 * problem whatever the status. */
pflow_status pf_standardize(const pflow_cost_network *network, bool wide, bool with_costs,
                            Standard *problem, pflow_error *error);
void pf_standard_free(Standard *problem);

/* Sets the flows and PFLOW_COST_FEASIBLE, or the stranded set and PFLOW_COST_INFEASIBLE. */
pflow_status pf_cost_find_feasible(const Standard *problem, CostAnswer *answer, pflow_error *error);

/* Each sets the flows and potentials of an optimum, or else another outcome and perhaps a cycle.
 * The cycle makes the problem unbounded only if it is feasible, which is left to the caller. */
pflow_status pf_cost_simplex_64(const Standard *problem, CostAnswer *answer, pflow_error *error);
pflow_status pf_cost_simplex_128(const Standard *problem, CostAnswer *answer, pflow_error *error);
pflow_status pf_cost_cancel_cycles(const Standard *problem, CostAnswer *answer, pflow_error *error);

#endif
