/* Ford and Fulkerson's method: augment along any path, here the first that a depth-first search
 * finds. Each path adds at least one unit, so the time is O(m) times the value. */
#ifndef PFLOW_CLASSIC_FORD_FULKERSON_H
#define PFLOW_CLASSIC_FORD_FULKERSON_H

#include "classic/augmenting.h"

/* Returns a node with a deficit, or NONE. */
static uint32_t search_depth_first(PathSearch *search, uint32_t start) {
    Graph *graph = search->graph;
    uint32_t node = start, half = graph->first[start];
    label_node(search, start, AT_SOURCE);
    while (graph->excess[node] >= 0) {
        if (half == graph->first[node + 1]) {
            if (node == start || !may_continue(&graph->run))
                return NONE;
            half = search->arrivals[node] + 1;
            node = tail_of(graph, half - 1);
            continue;
        }
        const Half *next = &graph->halves[half];
        graph->run.counters.arc_scans++;
        if (next->residual > 0 && search->arrivals[next->head] == NONE) {
            node = next->head;
            label_node(search, node, half);
            half = graph->first[node];
        } else {
            half++;
        }
    }
    return node;
}

static void ford_fulkerson(Graph *graph) {
    PathSearch search = new_path_search(graph);
    for (uint32_t node = 0; node < graph->nodes && may_continue(&graph->run);) {
        if (graph->excess[node] > 0 && search.arrivals[node] == NONE)
            augment(&search, search_depth_first(&search, node));
        else
            node++;
    }
}

#endif
