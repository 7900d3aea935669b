/* Capacity scaling: augment only along paths with room for delta, and halve delta when there are no
 * more. Less than m delta is then left to send, so a phase has at most 2m paths, and the time is
 * O(m^2 log U). */
#ifndef PFLOW_CLASSIC_CAPACITY_SCALING_H
#define PFLOW_CLASSIC_CAPACITY_SCALING_H

#include <string.h>

#include "classic/augmenting.h"

static void augment_wide_paths(PathSearch *search, Excess delta) {
    Graph *graph = search->graph;
    memset(search->arrivals, UINT8_MAX, graph->nodes * sizeof *search->arrivals);
    for (uint32_t node = 0; node < graph->nodes && may_continue(&graph->run);) {
        if (graph->excess[node] >= delta && search->arrivals[node] == NONE) {
            label_node(search, node, AT_SOURCE);
            augment(search, search_breadth_first(search, delta));
        } else {
            node++;
        }
    }
}

static void capacity_scaling(Graph *graph) {
    PathSearch search = new_path_search(graph);
    for (int bit = capacity_order(graph) - 1; bit >= 0 && may_continue(&graph->run); bit--) {
        augment_wide_paths(&search, (Excess)1 << bit);
        graph->run.counters.phases++;
    }
}

#endif
