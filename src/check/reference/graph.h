/* The reference solver's graph, with a pseudoflow on it.
 *
 * Arc a has the halves 2a, which runs from its tail, and 2a + 1, which runs back. Arcs at the
 * source and the sink start saturated and are folded into each node's supply, so no node lists
 * them. */
#ifndef PFLOW_CHECK_REFERENCE_GRAPH_H
#define PFLOW_CHECK_REFERENCE_GRAPH_H

#include "graph/problem.h"

#define NOWHERE PFLOW_NO_NODE /* as a node or as a half */

typedef uint32_t Half;

/* With the halves, or against them. Deficits are treated as excesses are, in the other direction.
 */
typedef enum Direction { FORWARD, BACKWARD } Direction;

typedef struct Graph {
    size_t nodes, arcs;
    pflow_node source, sink; /* or NOWHERE */
    pflow_node *head;        /* by half */
    Wide *capacity;          /* by half */
    Wide *flow;              /* by arc */
    Half *leaving;           /* the halves, grouped by the node that they leave */
    uint32_t *first;         /* by node, where its group begins; one more entry ends the last */
    Wide *supply;            /* by node, from the source less to the sink */
    Wide *excess;            /* by node, its supply plus inflow less outflow */
    Wide offered;            /* all capacity that leaves the source */
    Watch *watch;
    size_t steps;
    bool cancelled;
} Graph;

/* The graph must be freed whatever the status. */
pflow_status pf_reference_build(const Problem *problem, Graph *graph, pflow_error *error);
void pf_reference_free(Graph *graph);

/* Moves excess until none can reach a deficit. */
pflow_status pf_reference_cut(Graph *graph, Counters *counters, pflow_error *error);

/* Then returns what is left to the terminals, which makes `flow` a maximum flow. */
pflow_status pf_reference_recover(Graph *graph, Counters *counters, pflow_error *error);

/* Reports a failure to allocate `size` bytes for each node. */
pflow_status pf_reference_no_memory(const Graph *graph, size_t size, pflow_error *error);

static inline Half reverse(Half half) {
    return half ^ 1;
}

static inline Wide flow_along(const Graph *graph, Half half) {
    return half & 1 ? -graph->flow[half / 2] : graph->flow[half / 2];
}

static inline Wide residual(const Graph *graph, Half half) {
    return graph->capacity[half] - flow_along(graph, half);
}

static inline void push(Graph *graph, Half half, Wide amount) {
    graph->flow[half / 2] += half & 1 ? -amount : amount;
    graph->excess[graph->head[reverse(half)]] -= amount;
    graph->excess[graph->head[half]] += amount;
}

static inline Half directed(Half half, Direction direction) {
    return direction == FORWARD ? half : reverse(half);
}

static inline Wide signed_for(Wide amount, Direction direction) {
    return direction == FORWARD ? amount : -amount;
}

static inline Wide smaller(Wide a, Wide b) {
    return a < b ? a : b;
}

/* Counts a step of work. Once it has returned false, it always does. */
static inline bool keep_going(Graph *graph) {
    if (++graph->steps % 4096 == 0 && pf_watch_cancelled(graph->watch))
        graph->cancelled = true;
    return !graph->cancelled;
}

#endif
