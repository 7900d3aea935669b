/* Goldberg and Tarjan's push-relabel algorithm, on a pseudoflow (Hochbaum, section 11).
 *
 * Discharging an active node pushes its excess over admissible arcs, those to the label below, and
 * relabels it whenever there are none. Deficits have label 0, and take the place of the sink. The
 * highest-label rule takes O(n^2 m^(1/2)), and the other two O(n^3). */
#ifndef PFLOW_CLASSIC_PUSH_RELABEL_H
#define PFLOW_CLASSIC_PUSH_RELABEL_H

#include "base/prefetch.h"
#include "classic/preflow_labels.h"

/* Pushes over the admissible arcs from the cursor on, and returns whether excess is left. */
static inline bool push_all(Preflow *preflow, Selection selection, uint32_t node, uint32_t label) {
    Graph *graph = preflow->graph;
    const uint32_t *labels = preflow->labels;
    const Half *halves = graph->halves;
    const uint32_t begin = preflow->vertices[node].cursor, end = graph->first[node + 1];
    Excess excess = graph->excess[node];
    uint32_t half = begin;
    for (; half < end; half++) {
        uint32_t head = halves[half].head;
        if ((labels[head] + 1 != label) | (halves[half].residual == 0))
            continue;
        Capacity amount = lesser(excess, halves[half].residual);
        Excess before = graph->excess[head];
        prefetch(&halves[preflow->vertices[head].cursor]);
        push(graph, half, amount);
        graph->excess[head] = before + amount;
        if (before <= 0 && before + amount > 0)
            activate(preflow, selection, head, label - 1);
        excess -= amount;
        if (excess == 0)
            break;
    }
    graph->run.counters.arc_scans += half - begin + (half < end);
    graph->excess[node] = excess;
    preflow->vertices[node].cursor = half;
    return excess > 0;
}

static inline void discharge(Preflow *preflow, Selection selection, uint32_t node) {
    const uint32_t before = preflow->labels[node], dead = preflow->graph->nodes;
    uint32_t label = before;
    if (label <= preflow->exact_levels) /* a push to level 0 may fill a deficit */
        preflow->exact_levels = label > 1 ? label : 0;
    while (label < dead && push_all(preflow, selection, node, label))
        label = relabel_vertex(preflow, node, label);
    if (selection == SELECT_RELABEL_TO_FRONT)
        pass_in_list(preflow, node, label != before);
}

/* All labels are 0. */
static Preflow new_preflow(Graph *graph) {
    const Selection selection = graph->run.variant.selection;
    Preflow preflow = {graph, per_node(graph, sizeof(uint32_t)), .front = NONE, .visited = NONE};
    preflow.vertices = per_node(graph, sizeof(Vertex));
    preflow.levels = per_node(graph, sizeof(Level));
    preflow.unsettled = per_node(graph, sizeof(uint32_t));
    preflow.due = graph->run.variant.omits_global_relabeling ? UINT64_MAX : 0;
    for (uint32_t node = graph->nodes; node-- > 0 && may_continue(&graph->run);) {
        settle(&preflow, node, 0);
        if (selection == SELECT_RELABEL_TO_FRONT ||
            (selection == SELECT_FIFO && graph->excess[node] > 0))
            append_in_turn(&preflow, node);
    }
    return preflow;
}

static void push_relabel(Graph *graph) {
    const Selection selection = graph->run.variant.selection;
    Preflow preflow = new_preflow(graph);
    while (may_continue(&graph->run)) {
        if (preflow.relabel_cost >= preflow.due) {
            relabel_levels(&preflow);
            continue;
        }
        uint32_t node = select_active(&preflow, selection);
        if (node == NONE)
            return;
        discharge(&preflow, selection, node);
    }
}

#endif
