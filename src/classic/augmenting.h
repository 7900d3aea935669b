/* Searching for one augmenting path, and augmenting along it. Such a path leads from a node with
 * excess to one with a deficit. Each node that a search labels counts as a relabel. */
#ifndef PFLOW_CLASSIC_AUGMENTING_H
#define PFLOW_CLASSIC_AUGMENTING_H

#include "classic/graph.h"

#define AT_SOURCE (NONE - 1)

typedef struct PathSearch {
    Graph *graph;
    uint32_t *arrivals; /* by node: the half that reached it, AT_SOURCE, or NONE if unlabeled */
    uint32_t *labeled;
    uint32_t count;
} PathSearch;

static PathSearch new_path_search(Graph *graph) {
    PathSearch search = {.graph = graph, .arrivals = pf_run_take_none(&graph->run, graph->nodes)};
    search.labeled = per_node(graph, sizeof(uint32_t));
    return search;
}

static inline void label_node(PathSearch *search, uint32_t node, uint32_t arrival) {
    search->arrivals[node] = arrival;
    search->labeled[search->count++] = node;
    search->graph->run.counters.relabels++;
}

/* Spreads breadth-first from the labeled nodes, over arcs with room for `least`. Returns the
 * nearest node with a deficit of that much, or NONE. */
static uint32_t search_breadth_first(PathSearch *search, Excess least) {
    Graph *graph = search->graph;
    for (uint32_t done = 0; done < search->count && may_continue(&graph->run); done++) {
        uint32_t node = search->labeled[done];
        for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
            uint32_t head = graph->halves[half].head;
            graph->run.counters.arc_scans++;
            if (graph->halves[half].residual < least || search->arrivals[head] != NONE)
                continue;
            label_node(search, head, half);
            if (graph->excess[head] <= -least)
                return head;
        }
    }
    return NONE;
}

/* Sends all that the path to `end` can take, and removes the labels of the search. If there is no
 * path, they stay: those nodes reach no deficit, and later searches may pass them by. */
static bool augment(PathSearch *search, uint32_t end) {
    Graph *graph = search->graph;
    const uint32_t *arrivals = search->arrivals;
    if (end == NONE) {
        search->count = 0;
        return false;
    }
    Excess amount = -graph->excess[end];
    uint32_t start = end;
    for (; arrivals[start] != AT_SOURCE; start = tail_of(graph, arrivals[start]))
        amount = lesser(amount, graph->halves[arrivals[start]].residual);
    amount = smaller(amount, graph->excess[start]);
    for (uint32_t node = end; node != start; node = tail_of(graph, arrivals[node]))
        push(graph, arrivals[node], (Capacity)amount);
    graph->excess[start] -= amount;
    graph->excess[end] += amount;
    graph->run.counters.augmentations++;
    while (search->count > 0)
        search->arrivals[search->labeled[--search->count]] = NONE;
    return true;
}

#endif
