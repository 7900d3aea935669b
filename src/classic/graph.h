/* The residual graph that all classic algorithms share.
 *
 * The arcs at the source and the sink are not stored. They count as saturated, which leaves each
 * node a signed excess: a positive one is what its arc from the source can still bring, and a
 * deficit what its arc to the sink can still take. A starting pseudoflow only changes these numbers
 * (Chandran and Hochbaum, section 5). An algorithm's job is to move excess until none can reach a
 * deficit. */
#ifndef PFLOW_CLASSIC_GRAPH_H
#define PFLOW_CLASSIC_GRAPH_H

#include "classic/run.h"
#include "store/width.h"

/* One direction of an edge. */
typedef struct Half {
    uint32_t head, reverse;
    Capacity residual;
} Half;

typedef struct Graph {
    Run run;
    const Problem *problem;
    uint32_t nodes;
    uint32_t *first; /* for each node, where its halves begin; and where the last one's end */
    Half *halves;
    Excess *excess;
    Excess offered; /* the capacity out of the source */

    /* Only if flows are wanted. */
    Capacity *capacities;    /* by half */
    Excess *supplies;        /* by node, its excess when no edge has flow */
    uint32_t *half_of_edges; /* from tail to head, in the order of the input */

    /* Only if an algorithm stops short of a maximum flow. */
    uint8_t *sides;
    Wide cut;
} Graph;

static inline void *per_node(Graph *graph, size_t size) {
    return pf_run_take(&graph->run, graph->nodes, size);
}

static inline uint32_t half_count(const Graph *graph) {
    return graph->first[graph->nodes];
}

static inline Half *reverse_of(const Graph *graph, uint32_t half) {
    return &graph->halves[graph->halves[half].reverse];
}

static inline uint32_t tail_of(const Graph *graph, uint32_t half) {
    return reverse_of(graph, half)->head;
}

/* Adds flow to a half, and leaves the excesses to the caller. */
static inline void push(Graph *graph, uint32_t half, Capacity amount) {
    graph->halves[half].residual -= amount;
    reverse_of(graph, half)->residual += amount;
    graph->run.counters.pushes++;
}

/* Moves excess from `tail` over one of its halves. */
static inline void push_excess(Graph *graph, uint32_t tail, uint32_t half, Capacity amount) {
    graph->excess[tail] -= amount;
    graph->excess[graph->halves[half].head] += amount;
    push(graph, half, amount);
}

static inline Excess smaller(Excess a, Excess b) {
    return a < b ? a : b;
}

static Excess total_excess(const Graph *graph) {
    Excess total = 0;
    for (uint32_t node = 0; node < graph->nodes; node++)
        total += graph->excess[node] > 0 ? graph->excess[node] : 0;
    return total;
}

/* The bits of the largest residual capacity, those of the arcs at the terminals included. */
static int capacity_order(const Graph *graph) {
    UnsignedWide bits = 0;
    for (uint32_t half = 0; half < half_count(graph); half++)
        bits |= wide_magnitude(graph->halves[half].residual);
    for (uint32_t node = 0; node < graph->nodes; node++)
        bits |= wide_magnitude(graph->excess[node]);
    return wide_bit_length(bits);
}

#endif
