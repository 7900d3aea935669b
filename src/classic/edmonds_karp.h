/* Edmonds and Karp's algorithm: augment along a shortest path, found by a breadth-first search from
 * the source. Distances never fall, so there are O(mn) paths, and the time is O(m^2 n). */
#ifndef PFLOW_CLASSIC_EDMONDS_KARP_H
#define PFLOW_CLASSIC_EDMONDS_KARP_H

#include "classic/augmenting.h"

static void edmonds_karp(Graph *graph) {
    PathSearch search = new_path_search(graph);
    uint32_t *supplied = per_node(graph, sizeof *supplied), count = 0;
    if (!may_continue(&graph->run))
        return;
    for (uint32_t node = 0; node < graph->nodes; node++)
        if (graph->excess[node] > 0)
            supplied[count++] = node;
    do {
        graph->run.counters.arc_scans += count;
        for (uint32_t i = 0; i < count; i++)
            if (graph->excess[supplied[i]] > 0)
                label_node(&search, supplied[i], AT_SOURCE);
    } while (augment(&search, search_breadth_first(&search, 1)));
}

#endif
