/* Exact distances to the deficits, by a breadth-first search backward through the residual graph.
 *
 * A label equal to the number of nodes marks a node as dead: known to reach no deficit. */
#ifndef PFLOW_CLASSIC_DISTANCES_H
#define PFLOW_CLASSIC_DISTANCES_H

#include "classic/graph.h"

typedef struct Distances {
    uint32_t *labels;
    uint32_t *order; /* the nodes that the last search reached, the nearest first */
    uint32_t reached;
    uint64_t scans; /* of the last search */
} Distances;

/* All labels are 0. */
static Distances new_distances(Graph *graph) {
    Distances distances = {.labels = per_node(graph, sizeof(uint32_t))};
    distances.order = per_node(graph, sizeof(uint32_t));
    return distances;
}

static inline void reach(Distances *distances, const uint32_t *parents, uint32_t node,
                         uint32_t label) {
    do {
        distances->labels[node] = label;
        distances->order[distances->reached++] = node;
        node = parents ? parents[node] : NONE;
    } while (node != NONE && distances->labels[node] == NONE);
}

/* The dead stay dead, and all that is not reached joins them. Given the `parents` of a forest, a
 * step down from a parent costs nothing, so that no label is above a child's. */
static void find_distances(Graph *graph, Distances *result, const uint32_t *parents) {
    const uint32_t dead = graph->nodes;
    const Half *halves = graph->halves;
    uint32_t *labels = result->labels;
    Distances distances = {.labels = labels, .order = result->order};
    for (uint32_t node = 0; node < dead; node++) {
        if (graph->excess[node] < 0)
            reach(&distances, NULL, node, 0);
        else if (labels[node] != dead)
            labels[node] = NONE;
    }
    for (uint32_t done = 0; done < distances.reached && may_continue(&graph->run); done++) {
        uint32_t node = distances.order[done], label = labels[node] + 1;
        uint32_t begin = graph->first[node], end = graph->first[node + 1];
        for (const Half *half = halves + begin; half < halves + end; half++)
            if (labels[half->head] == NONE && halves[half->reverse].residual > 0)
                reach(&distances, parents, half->head, label);
        distances.scans += end - begin;
    }
    for (uint32_t node = 0; node < dead; node++)
        labels[node] = labels[node] < dead ? labels[node] : dead;
    *result = distances;
}

/* What a relabel and a search's visit cost beside the arcs that they read, in arc scans. */
enum { SCANS_PER_RELABEL = 12, SCANS_PER_VISIT = 8 };

/* After a global relabeling of this size, the next is due when relabels have cost twice as much. */
static inline uint64_t global_relabel_interval(uint64_t visits, uint64_t scans) {
    return 2 * (SCANS_PER_VISIT * visits + scans);
}

#endif
