/* The inside of a chain of cuts, and the steps that make one. */
#ifndef PFLOW_PARAMETRIC_CHAIN_H
#define PFLOW_PARAMETRIC_CHAIN_H

#include "base/counters.h"
#include "parametric/model.h"

/* A lambda as the model has it, and the value of the minimum cut at it. */
typedef struct Stop {
    Ratio lambda;
    Wide value;
} Stop;

struct pflow_chain {
    size_t nodes;
    uint32_t *node_steps;
    Stop *steps, *corners;
    size_t step_count, corner_count;
    Unit unit;
    Wide stretch;
    Family *functions; /* whose capacities the values lack */
    size_t function_count;
    double error_bound;
    double seconds[PHASE_COUNT];
    Counters counters;

    /* What was asked. The chain owns the ladder's list. */
    Ladder ladder;
    pflow_side side;
};

/* 0 for PFLOW_ALWAYS, then the steps, and last PFLOW_NEVER. */
static inline size_t rank_of(const pflow_chain *chain, pflow_node node) {
    uint32_t step = chain->node_steps[node];
    return step == PFLOW_ALWAYS  ? 0
           : step == PFLOW_NEVER ? chain->step_count + 1
                                 : (size_t)step + 1;
}

/* Gives a chain that has its nodes' steps, and their lambdas, its values and its corners. */
pflow_status pf_trace_curve(const Model *model, pflow_chain *chain, pflow_error *error);

#endif
