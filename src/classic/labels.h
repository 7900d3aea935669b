/* The labels of the pseudoflow algorithms (Hochbaum, sections 6.3 and 7.1).
 *
 * A label is a lower bound on the distance to a deficit, and only rises. An admissible arc is a
 * residual one to the label below. None can appear at a node until it is relabeled, so a cursor
 * passes each arc once for each label. */
#ifndef PFLOW_CLASSIC_LABELS_H
#define PFLOW_CLASSIC_LABELS_H

#include <string.h>

#include "classic/graph.h"

typedef struct Labels {
    uint32_t *of;
    uint32_t *counts; /* the nodes with each label, the dead last */
    uint32_t *cursors;
} Labels;

/* Brings the counts and the cursors in line with labels that were all set at once. */
static void recount_labels(const Graph *graph, Labels *labels) {
    memset(labels->counts, 0, ((size_t)graph->nodes + 1) * sizeof(uint32_t));
    memcpy(labels->cursors, graph->first, graph->nodes * sizeof(uint32_t));
    for (uint32_t node = 0; node < graph->nodes; node++)
        labels->counts[labels->of[node]]++;
}

/* All labels are 0. */
static Labels new_labels(Graph *graph) {
    Labels labels = {.of = per_node(graph, sizeof(uint32_t))};
    labels.counts = pf_run_take(&graph->run, (size_t)graph->nodes + 1, sizeof(uint32_t));
    labels.cursors = per_node(graph, sizeof(uint32_t));
    if (may_continue(&graph->run))
        recount_labels(graph, &labels);
    return labels;
}

static inline void raise_label(Graph *graph, Labels *labels, uint32_t node, uint32_t label) {
    labels->counts[labels->of[node]]--;
    labels->counts[label]++;
    labels->of[node] = label;
    labels->cursors[node] = graph->first[node];
    graph->run.counters.relabels += label < graph->nodes;
}

/* No node has the label below, so no node from this label up can reach a deficit. */
static inline bool is_above_gap(const Labels *labels, uint32_t label) {
    return label > 0 && labels->counts[label - 1] == 0;
}

/* The node's next admissible half, or NONE. */
static inline uint32_t find_admissible(Graph *graph, Labels *labels, uint32_t node) {
    const uint32_t label = labels->of[node];
    const uint32_t begin = labels->cursors[node], end = label > 0 ? graph->first[node + 1] : begin;
    uint32_t half = begin;
    while (half < end && ((labels->of[graph->halves[half].head] + 1 != label) |
                          (graph->halves[half].residual == 0)))
        half++;
    labels->cursors[node] = half;
    graph->run.counters.arc_scans += half - begin + (half < end);
    return half < end ? half : NONE;
}

#endif
