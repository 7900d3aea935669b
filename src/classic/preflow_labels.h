/* The three ways in which push-relabel raises labels.
 *
 * A relabel lifts one node. When a level loses its last node, all above that gap are dead. A global
 * relabeling makes the labels exact, level by level. It begins at the lowest level that has pushed
 * since the last one, and under the highest-label rule it ends above the last active node. So on a
 * long graph it costs only what the wave of excess covers, and can be done often. */
#ifndef PFLOW_CLASSIC_PREFLOW_LABELS_H
#define PFLOW_CLASSIC_PREFLOW_LABELS_H

#include "base/prefetch.h"
#include "classic/distances.h"
#include "classic/preflow.h"

static void close_gap(Preflow *preflow, uint32_t gap) {
    for (uint32_t label = gap + 1; label < preflow->level_count; label++)
        for (uint32_t node = preflow->levels[label].first; node != NONE;
             node = preflow->vertices[node].next)
            preflow->labels[node] = preflow->graph->nodes;
    preflow->level_count = gap;
    if (preflow->active_levels > gap)
        preflow->active_levels = gap;
}

/* Returns the new label: one above the lowest that a residual arc leads to. */
static inline uint32_t relabel_vertex(Preflow *preflow, uint32_t node, uint32_t label) {
    Graph *graph = preflow->graph;
    uint32_t *labels = preflow->labels;
    uint32_t begin = graph->first[node], end = graph->first[node + 1];
    graph->run.counters.relabels++;
    leave_level(preflow, node, label);
    if (preflow->levels[label].first == NONE && !graph->run.variant.ignores_gaps) {
        close_gap(preflow, label);
        return labels[node] = graph->nodes;
    }
    /* The label is above the half in each key, so the least key is the first lowest arc. */
    uint64_t least = (uint64_t)(graph->nodes - 1) << 32;
    for (uint32_t half = begin; half < end; half++) {
        uint64_t key = (uint64_t)labels[graph->halves[half].head] << 32 | half;
        key |= -(uint64_t)(graph->halves[half].residual == 0);
        least = key < least ? key : least;
    }
    graph->run.counters.arc_scans += end - begin;
    preflow->relabel_cost += SCANS_PER_RELABEL + end - begin;
    preflow->vertices[node].cursor = (uint32_t)least;
    label = labels[node] = (uint32_t)(least >> 32) + 1;
    if (label < graph->nodes)
        join_level(preflow, node, label);
    return label;
}

/* ---- Global relabeling ---- */

/* The queue and the list keep their nodes throughout, but a level's stack is made anew. */
static inline void settle(Preflow *preflow, uint32_t node, uint32_t label) {
    Graph *graph = preflow->graph;
    preflow->labels[node] = label;
    preflow->vertices[node].cursor = graph->first[node];
    prefetch(&graph->halves[graph->first[node]]);
    join_level(preflow, node, label);
    if (graph->excess[node] > 0 && graph->run.variant.selection == SELECT_HIGHEST) {
        preflow->unsettled_active--;
        activate(preflow, SELECT_HIGHEST, node, label);
    }
}

/* Empties a level. Its nodes have the label NONE until they are settled again. */
static void unsettle_level(Preflow *preflow, uint32_t label) {
    if (label >= preflow->level_count)
        return;
    for (uint32_t node = preflow->levels[label].first; node != NONE;
         node = preflow->vertices[node].next) {
        preflow->labels[node] = NONE;
        preflow->unsettled[preflow->unsettled_count++] = node;
        preflow->unsettled_active += preflow->graph->excess[node] > 0;
    }
    preflow->levels[label] = (Level){NONE, NONE};
}

/* Settles the nodes at this distance, once all nearer ones are. Returns the arcs that it read. */
static uint64_t settle_level(Preflow *preflow, uint32_t label) {
    const Graph *graph = preflow->graph;
    const Half *halves = graph->halves;
    const uint32_t *labels = preflow->labels;
    uint64_t scans = 0;
    if (label == 0) {
        for (uint32_t i = 0; i < preflow->unsettled_count; i++)
            if (graph->excess[preflow->unsettled[i]] < 0)
                settle(preflow, preflow->unsettled[i], 0);
        return 0;
    }
    for (uint32_t node = preflow->levels[label - 1].first; node != NONE;
         node = preflow->vertices[node].next) {
        const Half *end = halves + graph->first[node + 1];
        for (const Half *half = halves + graph->first[node]; half < end; half++)
            if (labels[half->head] == NONE && halves[half->reverse].residual > 0)
                settle(preflow, half->head, label);
        scans += graph->first[node + 1] - graph->first[node];
    }
    return scans;
}

/* Returns the label of the nodes that it leaves unsettled, and adds up the arcs that it reads. */
static uint32_t settle_levels(Preflow *preflow, uint64_t *scans) {
    Graph *graph = preflow->graph;
    const bool may_end_early = graph->run.variant.selection == SELECT_HIGHEST;
    while (may_continue(&graph->run)) {
        uint32_t label = preflow->exact_levels;
        unsettle_level(preflow, label);
        *scans += settle_level(preflow, label);
        if (label >= preflow->level_count || preflow->levels[label].first == NONE) {
            close_gap(preflow, label);
            break;
        }
        preflow->exact_levels++;
        if (may_end_early && preflow->unsettled_active == 0 && label + 1 >= preflow->active_levels)
            return label + 1;
    }
    return graph->nodes;
}

static void relabel_levels(Preflow *preflow) {
    enum { LEAST_SHARE = 128 }; /* it is taken to visit at least this part of the nodes */
    Graph *graph = preflow->graph;
    uint64_t scans = 0;
    pf_watch_enter(graph->run.watch, PFLOW_PHASE_RELABEL);
    preflow->unsettled_count = preflow->unsettled_active = 0;
    const uint32_t beyond = settle_levels(preflow, &scans), visits = preflow->unsettled_count;
    for (const uint32_t *node = preflow->unsettled; node < preflow->unsettled + visits; node++) {
        if (preflow->labels[*node] == NONE && beyond < graph->nodes)
            settle(preflow, *node, beyond);
        else if (preflow->labels[*node] == NONE)
            preflow->labels[*node] = graph->nodes;
    }
    if (graph->run.variant.selection == SELECT_RELABEL_TO_FRONT)
        list_from_the_top(preflow);
    graph->run.counters.global_relabels++;
    graph->run.counters.global_relabel_visits += visits;
    preflow->due = preflow->relabel_cost +
                   global_relabel_interval(visits + graph->nodes / LEAST_SHARE + 1, scans);
    pf_watch_enter(graph->run.watch, PFLOW_PHASE_CUT);
}

#endif
