/* From an optimal pseudoflow to a maximum flow (Hochbaum 2008, section 8).
 *
 * A node can give back to the source as much excess as it has supply. What it has beyond that, its
 * surplus, came over arcs and returns over them. A depth-first search against the flow cancels the
 * cycles that it meets and orders the nodes, so that each returns its surplus only once. Deficits
 * go to the sink in the same way, with every direction and sign reversed. */
#include "check/reference/graph.h"

#include "base/memory.h"

typedef enum State { UNSEEN, ON_PATH, ORDERED } State;

typedef struct Visit {
    State state;
    uint32_t next_arc;   /* an index into `leaving`; on the path, the half that the path follows */
    pflow_node previous; /* on the path, or in the order */
} Visit;

typedef struct Recovery {
    Graph *graph;
    Direction direction;
    Visit *visits;
    pflow_node last_ordered;
    Counters *counters;
} Recovery;

static Wide surplus(const Recovery *recovery, pflow_node node) {
    Wide supply = signed_for(recovery->graph->supply[node], recovery->direction);
    Wide excess = signed_for(recovery->graph->excess[node], recovery->direction);
    return excess > 0 && supply > 0 ? excess - supply : excess;
}

/* How much a node can return over one of its halves. */
static Wide returnable(const Recovery *recovery, Half half) {
    return -flow_along(recovery->graph, directed(half, recovery->direction));
}

static void send_back(Recovery *recovery, Half half, Wide amount) {
    push(recovery->graph, directed(half, recovery->direction), amount);
    recovery->counters->recovery_pushes++;
}

static Half path_half(const Recovery *recovery, pflow_node node) {
    return recovery->graph->leaving[recovery->visits[node].next_arc];
}

/* The path has come back to `start`. Empties an arc of that cycle, and returns the node to which
 * the path shrinks. */
static pflow_node cancel_cycle(Recovery *recovery, pflow_node start) {
    Graph *graph = recovery->graph;
    pflow_node narrowest = start, node = start;
    Wide amount = WIDE_INFINITE;
    do {
        Half half = path_half(recovery, node);
        if (returnable(recovery, half) < amount) {
            amount = returnable(recovery, half);
            narrowest = node;
        }
        node = graph->head[half];
    } while (node != start);

    bool dropped = false;
    do {
        Half half = path_half(recovery, node);
        send_back(recovery, half, amount);
        if (dropped)
            recovery->visits[node].state = UNSEEN;
        dropped |= node == narrowest;
        node = graph->head[half];
    } while (node != start && keep_going(graph));
    return narrowest;
}

static pflow_node enter(Recovery *recovery, pflow_node node, pflow_node from) {
    recovery->visits[node].state = ON_PATH;
    recovery->visits[node].previous = from;
    return node;
}

/* Puts a node in the order, and returns the one before it on the path. */
static pflow_node leave(Recovery *recovery, pflow_node node) {
    Visit *visit = &recovery->visits[node];
    pflow_node from = visit->previous;
    visit->state = ORDERED;
    visit->previous = recovery->last_ordered;
    recovery->last_ordered = node;
    return from;
}

static void order_from(Recovery *recovery, pflow_node start) {
    Graph *graph = recovery->graph;
    for (pflow_node node = enter(recovery, start, NOWHERE); node != NOWHERE && keep_going(graph);) {
        if (recovery->visits[node].next_arc == graph->first[node + 1]) {
            node = leave(recovery, node);
            continue;
        }
        Half half = path_half(recovery, node);
        pflow_node next = graph->head[half];
        if (returnable(recovery, half) <= 0 || recovery->visits[next].state == ORDERED)
            recovery->visits[node].next_arc++;
        else if (recovery->visits[next].state == UNSEEN)
            node = enter(recovery, next, node);
        else
            node = cancel_cycle(recovery, next);
    }
}

static void return_surplus(Recovery *recovery, pflow_node node) {
    const Graph *graph = recovery->graph;
    for (uint32_t i = graph->first[node]; i < graph->first[node + 1]; i++) {
        Half half = graph->leaving[i];
        Wide amount = smaller(surplus(recovery, node), returnable(recovery, half));
        if (amount > 0)
            send_back(recovery, half, amount);
    }
}

/* Takes what excess it can off the arcs from the source. The rest comes off terminal capacities,
 * which have no flow of their own in the answer. */
static void return_to_terminal(Recovery *recovery) {
    Graph *graph = recovery->graph;
    pflow_node terminal = recovery->direction == FORWARD ? graph->source : graph->sink;
    for (Half half = 0; half < 2 * graph->arcs && keep_going(graph); half++) {
        pflow_node node = graph->head[reverse(half)];
        if (graph->head[half] != terminal || node == graph->source || node == graph->sink)
            continue;
        Wide excess = signed_for(graph->excess[node], recovery->direction);
        Wide amount = smaller(excess, returnable(recovery, half));
        if (amount > 0)
            send_back(recovery, half, amount);
    }
}

static void recover_side(Recovery *recovery) {
    Graph *graph = recovery->graph;
    for (pflow_node node = 0; node < graph->nodes && keep_going(graph); node++)
        recovery->visits[node] = (Visit){.state = UNSEEN, .next_arc = graph->first[node]};
    for (pflow_node node = 0; node < graph->nodes && keep_going(graph); node++)
        if (recovery->visits[node].state == UNSEEN && surplus(recovery, node) > 0)
            order_from(recovery, node);
    for (pflow_node node = recovery->last_ordered; node != NOWHERE && keep_going(graph);
         node = recovery->visits[node].previous)
        return_surplus(recovery, node);
    return_to_terminal(recovery);
}

pflow_status pf_reference_recover(Graph *graph, Counters *counters, pflow_error *error) {
    Visit *visits = pf_allocate(graph->nodes + 1, sizeof *visits);
    if (!visits)
        return pf_reference_no_memory(graph, sizeof *visits, error);
    recover_side(&(Recovery){graph, FORWARD, visits, NOWHERE, counters});
    recover_side(&(Recovery){graph, BACKWARD, visits, NOWHERE, counters});
    pf_free(visits);
    return pf_watch_status(graph->watch, error);
}
