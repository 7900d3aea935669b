/* The simultaneous method, SPMF (Zhang, Ward and Feng, 2004).
 *
 * The arcs at the terminals lose their capacities. A node's *level* is the lambda at which they
 * would just carry its flow. One operation moves flow along a residual path, from a node of a lower
 * level to one of a higher, until the two are level or the path is full. The nodes inside a path
 * are those without a slope, which have no level of their own. In the limit no such path is left,
 * and each node's level is its breakpoint.
 *
 * Levels only guide: flows are whole numbers, and certify.h proves what follows from them. */
#ifndef PFLOW_PARAMETRIC_SOLVER_BALANCE_H
#define PFLOW_PARAMETRIC_SOLVER_BALANCE_H

#include <math.h>

#include "parametric/solver/graph.h"

enum {
    MOST_SWEEPS = 48,
    CALM = 500,        /* sweeps end when they fill or free less than one half-arc in so many */
    PATH_ALLOWANCE = 8 /* the steps along paths in one sweep, for each half-arc */
};

typedef struct Balance {
    const Graph *graph;
    const Part *whole; /* at lambda = 0, and with its clamped arcs taken as unclamped */
    double *leverage;  /* 1 / slope, or 0 */
    Keyed *turns;      /* room for two lists of all nodes */
    size_t half_arcs;
    bool has_paths; /* some node has no slope */
    size_t changes, path_steps, operations;
} Balance;

/* What a node's hinges add to its supply if no arc is clamped. */
static Line unclamped(const Model *model, pflow_node id) {
    Line sum = {0};
    for (uint32_t i = model->bends ? model->first_hinge[id] : 0;
         model->bends && i < model->first_hinge[id + 1]; i++)
        if (model->hinges[i].sign > 0)
            line_add(&sum, model->hinges[i].line, 1);
    return sum;
}

/* Times the scale. Without a slope, excess is below all levels and a deficit above them. */
static inline double level_of(const Balance *balance, pflow_node id) {
    double excess = (double)balance->graph->nodes[id].excess;
    return balance->leverage[id] > 0 ? -excess * balance->leverage[id]
           : excess > 0              ? -INFINITY
                                     : INFINITY;
}

static inline bool ends_paths(const Balance *balance, pflow_node id) {
    return balance->leverage[id] > 0 || balance->graph->nodes[id].excess < 0;
}

/* The flow that brings two nodes level, rounded down; not positive if `from` is not the lower. */
static inline Excess wanted_flow(const Balance *balance, pflow_node from, pflow_node to) {
    const Node *nodes = balance->graph->nodes;
    double giving = balance->leverage[from], taking = balance->leverage[to];
    if (giving > 0 && taking > 0)
        return (Excess)(((double)nodes[from].excess * giving - (double)nodes[to].excess * taking) /
                        (giving + taking));
    if (giving > 0 || (taking == 0 && nodes[from].excess > -nodes[to].excess))
        return -nodes[to].excess;
    return nodes[from].excess;
}

static inline void carry(Balance *balance, Arc *arc, int way, Residual amount) {
    balance->changes += (size_t)(arc->room[way] == amount) + (arc->room[!way] == 0);
    send(balance->graph->arcs, arc, way, amount);
}

/* The operation on the path from `from` to `tail`, which the parents give, and on over `last`. */
static inline void operate(Balance *balance, pflow_node from, pflow_node tail, Arc *last) {
    Arc *arcs = balance->graph->arcs;
    Node *nodes = balance->graph->nodes;
    const Tag *tags = balance->graph->tags;
    Excess wanted = wanted_flow(balance, from, last->head);
    Residual amount = wanted <= 0                ? 0
                      : wanted < last->room[OUT] ? (Residual)wanted
                                                 : last->room[OUT];
    for (pflow_node at = tail; at != from && amount > 0; at = arcs[tags[at].parent].head) {
        Residual room = arcs[tags[at].parent].room[IN];
        amount = room < amount ? room : amount;
        balance->path_steps++;
    }
    if (amount == 0)
        return;
    for (pflow_node at = tail; at != from; at = arcs[tags[at].parent].head)
        carry(balance, &arcs[tags[at].parent], IN, amount);
    carry(balance, last, OUT, amount);
    nodes[from].excess -= amount;
    nodes[last->head].excess += amount;
    balance->operations++;
}

/* Operates on the paths from a node, breadth first. A node inside a path serves only the first to
 * reach it in a sweep, whose number it gets as its label. */
static void give_from(Balance *balance, pflow_node from, uint32_t sweep) {
    const Graph *graph = balance->graph;
    graph->queue[0] = from;
    graph->tags[from].label = sweep;
    for (uint32_t next = 0, reached = 1; next < reached; next++) {
        pflow_node tail = graph->queue[next];
        if (next > 0 && balance->path_steps > PATH_ALLOWANCE * balance->half_arcs)
            return;
        for (uint32_t a = graph->nodes[tail].first; a < graph->nodes[tail].end; a++) {
            Arc *arc = &graph->arcs[a];
            if (arc->room[OUT] == 0 || arc->head == from)
                continue;
            if (ends_paths(balance, arc->head))
                operate(balance, from, tail, arc);
            if (!ends_paths(balance, arc->head) && graph->tags[arc->head].label != sweep) {
                graph->tags[arc->head] = (Tag){sweep, arc->mate};
                graph->queue[reached++] = arc->head;
            }
        }
    }
}

/* Where paths compete for nodes, the lowest levels go first. */
static bool sweep_levels(Balance *balance, Divider *divider, uint32_t sweep) {
    const pflow_node *members = members_of(balance->graph, balance->whole);
    size_t count = 0, size = part_size(balance->whole);
    for (size_t i = 0; i < size; i++)
        if (balance->leverage[members[i]] > 0 || balance->graph->nodes[members[i]].excess > 0)
            balance->turns[count++] =
                (Keyed){pf_sort_key(level_of(balance, members[i])), members[i]};
    if (balance->has_paths)
        pf_sort_keyed(balance->turns, balance->turns + size, count);
    balance->changes = balance->path_steps = 0;
    for (size_t i = 0; i < count; i++) {
        pflow_node from = (pflow_node)balance->turns[i].item;
        if (balance->leverage[from] > 0 || balance->graph->tags[from].label != sweep)
            give_from(balance, from, sweep);
        if (must_stop(divider, 1))
            return false;
    }
    divider->counters.phases++;
    return true;
}

/* False if the division has stopped. */
static bool balance_flows(Balance *balance, Divider *divider) {
    const Graph *graph = balance->graph;
    const pflow_node *members = members_of(graph, balance->whole);
    for (uint32_t i = 0; i < part_size(balance->whole); i++) {
        pflow_node id = members[i];
        Line added = unclamped(graph->model, id);
        Wide slope = graph->model->supplies[id].slope + added.slope;
        balance->leverage[id] = slope > 0 ? 1 / (double)slope : 0;
        balance->has_paths |= slope == 0;
        balance->half_arcs += graph->nodes[id].end - graph->nodes[id].first;
        if (graph->bent)
            graph->nodes[id].excess += graph->bent[id] =
                (Excess)line_at(added, balance->whole->lambda);
    }
    for (uint32_t sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
        if (!sweep_levels(balance, divider, sweep))
            return false;
        if (balance->changes * CALM <= balance->half_arcs && sweep > 1)
            break;
    }
    divider->counters.augmentations += balance->operations;
    return true;
}

#endif
