/* Dinic's algorithm. A phase finds the distances, and then a blocking flow on the shortest paths,
 * by a depth-first search that drops each arc once it is full or leads nowhere. The shortest path
 * is then longer, so there are at most n phases, and the time is O(mn^2). */
#ifndef PFLOW_CLASSIC_DINIC_H
#define PFLOW_CLASSIC_DINIC_H

#include <string.h>

#include "classic/distances.h"
#include "classic/labels.h"

/* Sends what the path can take. Returns how much of the path is still of use. */
static uint32_t saturate_path(Graph *graph, uint32_t start, const uint32_t *path, uint32_t length) {
    uint32_t end = graph->halves[path[length - 1]].head, usable = length;
    Excess amount = smaller(graph->excess[start], -graph->excess[end]);
    for (uint32_t i = 0; i < length; i++)
        amount = lesser(amount, graph->halves[path[i]].residual);
    for (uint32_t i = length; i-- > 0;) {
        push(graph, path[i], (Capacity)amount);
        usable = graph->halves[path[i]].residual == 0 ? i : usable;
    }
    graph->excess[start] -= amount;
    graph->excess[end] += amount;
    graph->run.counters.augmentations++;
    return usable;
}

static void block_paths_from(Graph *graph, Labels *labels, uint32_t start, uint32_t *path) {
    uint32_t length = 0;
    while (graph->excess[start] > 0 && may_continue(&graph->run)) {
        uint32_t node = length > 0 ? graph->halves[path[length - 1]].head : start;
        if (graph->excess[node] < 0) {
            length = saturate_path(graph, start, path, length);
            continue;
        }
        uint32_t half = find_admissible(graph, labels, node);
        if (half != NONE)
            path[length++] = half;
        else if (length > 0)
            labels->cursors[tail_of(graph, path[--length])]++;
        else
            return;
    }
}

static void dinic(Graph *graph) {
    Distances distances = new_distances(graph);
    Labels labels = {.of = distances.labels, .cursors = per_node(graph, sizeof(uint32_t))};
    uint32_t *path = per_node(graph, sizeof *path);
    while (may_continue(&graph->run)) {
        find_distances(graph, &distances, NULL);
        graph->run.counters.relabels += distances.reached;
        graph->run.counters.arc_scans += distances.scans;
        const uint32_t *node = distances.order, *end = node + distances.reached;
        while (node < end && graph->excess[*node] <= 0)
            node++;
        if (node == end)
            return;
        memcpy(labels.cursors, graph->first, graph->nodes * sizeof(uint32_t));
        for (uint32_t shortest = labels.of[*node]; node < end && labels.of[*node] == shortest;)
            block_paths_from(graph, &labels, *node++, path);
        graph->run.counters.phases++;
    }
}

#endif
