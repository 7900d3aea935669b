/* The capacity-scaling form of the pseudoflow algorithm (Hochbaum, section 6.2).
 *
 * The capacities are revealed one bit at a time, the highest first, and each phase solves the
 * problem so far from the pseudoflow of the last. Its cut had no residual capacity, so a new bit
 * lets at most m of its units through. The numbers are not shifted: in the phase of bit p, all are
 * multiples of 2^p. */
#ifndef PFLOW_CLASSIC_HPF_SCALING_H
#define PFLOW_CLASSIC_HPF_SCALING_H

#include "classic/hpf.h"

typedef struct Withheld {
    Capacity *residuals;
    Excess *excess;
} Withheld;

static void withhold_capacities(Graph *graph, const Withheld *withheld) {
    for (uint32_t half = 0; half < half_count(graph); half++) {
        withheld->residuals[half] = graph->halves[half].residual;
        graph->halves[half].residual = 0;
    }
    memcpy(withheld->excess, graph->excess, graph->nodes * sizeof(Excess));
    memset(graph->excess, 0, graph->nodes * sizeof(Excess));
}

static void reveal_bit(Graph *graph, const Withheld *withheld, Excess bit) {
    for (uint32_t half = 0; half < half_count(graph); half++)
        graph->halves[half].residual += (Capacity)(withheld->residuals[half] & bit);
    for (uint32_t node = 0; node < graph->nodes; node++) {
        Excess whole = withheld->excess[node];
        graph->excess[node] += whole < 0 ? -(-whole & bit) : whole & bit;
    }
}

static void hpf_scaling(Graph *graph) {
    Run *run = &graph->run;
    Withheld withheld = {.residuals = pf_run_take(run, half_count(graph), sizeof(Capacity))};
    withheld.excess = per_node(graph, sizeof(Excess));
    const size_t kept = run->array_count;
    int bits = capacity_order(graph);
    if (may_continue(run))
        withhold_capacities(graph, &withheld);
    while (bits > 0 && pf_run_poll(run)) {
        reveal_bit(graph, &withheld, (Excess)1 << --bits);
        hpf(graph);
        pf_run_release(run, kept);
        run->counters.phases++;
    }
}

#endif
