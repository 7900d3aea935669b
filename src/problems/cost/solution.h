/* The inside of a solution with costs. */
#ifndef PFLOW_PROBLEMS_COST_SOLUTION_H
#define PFLOW_PROBLEMS_COST_SOLUTION_H

#include "problems/cost/standard.h"

struct pflow_cost_solution {
    pflow_cost_outcome outcome;
    size_t nodes, arcs;
    Unit flow_unit, cost_unit;
    Integers flows; /* no data if there are none */

    char *value_text; /* with the next three, of an optimum */
    double value;
    Integers potentials; /* for each node; or, if `used` is not NULL, for each of those */
    pflow_node *used;    /* ascending; the other nodes are isolated, and have potential 0 */
    size_t used_count;

    pflow_violated_cut cut;

    size_t *cycle;
    bool *against; /* for each arc of the cycle, whether its flow falls */
    size_t cycle_length;

    double seconds[PHASE_COUNT];
    CostCounters counters;
};

/* Counted in the cost unit. */
Wide pf_cost_potential(const pflow_cost_solution *solution, pflow_node node);

/* Turns the answer to a network's standard form into the solution's outcome and certificate. */
pflow_status pf_cost_certify(const pflow_cost_network *network, const Standard *problem,
                             const CostAnswer *answer, pflow_cost_solution *solution,
                             pflow_error *error);

#endif
