/* Turning a pseudoflow into a flow (Hochbaum, section 8).
 *
 * A node may keep the excess that its own arc from the source brought. The rest is surplus, and
 * goes back against the flow that brought it. Deficits go back to the sink in the same way, in the
 * mirror image of the graph. From here on, a half's `residual` is the net flow that enters its tail
 * by it: what a push along the half can take back. */
#ifndef PFLOW_CLASSIC_RECOVERY_H
#define PFLOW_CLASSIC_RECOVERY_H

#include <string.h>

#include "classic/graph.h"

typedef void (*SurplusReturn)(Graph *graph);

/* Negative if the node has room for more. */
static inline Excess surplus_of(const Graph *graph, uint32_t node) {
    return graph->excess[node] - (graph->supplies[node] > 0 ? graph->supplies[node] : 0);
}

static bool has_surplus(const Graph *graph) {
    for (uint32_t node = 0; node < graph->nodes; node++)
        if (surplus_of(graph, node) > 0)
            return true;
    return false;
}

static void mirror(Graph *graph) {
    for (uint32_t half = 0; half < half_count(graph); half++)
        graph->halves[half].residual = -graph->halves[half].residual;
    for (uint32_t node = 0; node < graph->nodes; node++) {
        graph->excess[node] = -graph->excess[node];
        graph->supplies[node] = -graph->supplies[node];
    }
}

static void recover_flow(Graph *graph, SurplusReturn return_surplus) {
    Run *run = &graph->run;
    const Counters of_cut = run->counters;
    const size_t kept = run->array_count;
    for (uint32_t half = 0; half < half_count(graph); half++)
        graph->halves[half].residual -= graph->capacities[half];
    for (int side = 0; side < 2 && pf_run_poll(run); side++) {
        if (has_surplus(graph))
            return_surplus(graph);
        pf_run_release(run, kept);
        mirror(graph);
    }
    uint64_t pushes = run->counters.pushes - of_cut.pushes;
    run->counters = of_cut;
    run->counters.recovery_pushes = pushes;
}

/* ---- Cancel the cycles upstream, then return all surplus in topological order ---- */

typedef enum Visit { UNVISITED, ON_PATH, FINISHED } Visit;

typedef struct Upstream {
    uint8_t *visits;
    uint32_t *cursors;
    uint32_t *path, *finished;
    uint32_t depth, finished_count;
} Upstream;

/* The cursors lead from `entry` along the path and back to it. The path then ends before the first
 * half that has been emptied. */
static void cancel_cycle(Graph *graph, Upstream *search, uint32_t entry) {
    uint32_t narrowest = search->depth - 1, from = search->depth;
    Capacity amount = graph->halves[search->cursors[search->path[narrowest]]].residual;
    do {
        Capacity flow = graph->halves[search->cursors[search->path[--from]]].residual;
        if (flow <= amount) {
            amount = flow;
            narrowest = from;
        }
    } while (search->path[from] != entry);
    for (uint32_t i = from; i < search->depth; i++)
        push(graph, search->cursors[search->path[i]], amount);
    while (search->depth > narrowest + 1)
        search->visits[search->path[--search->depth]] = UNVISITED;
}

static void search_upstream(Graph *graph, Upstream *search, uint32_t origin) {
    search->visits[origin] = ON_PATH;
    search->path[search->depth++] = origin;
    while (search->depth > 0 && may_continue(&graph->run)) {
        uint32_t node = search->path[search->depth - 1];
        uint32_t half = search->cursors[node], end = graph->first[node + 1];
        while (half < end && (graph->halves[half].residual <= 0 ||
                              search->visits[graph->halves[half].head] == FINISHED))
            half++;
        search->cursors[node] = half;
        if (half == end) {
            search->visits[node] = FINISHED;
            search->finished[search->finished_count++] = node;
            search->depth--;
        } else if (search->visits[graph->halves[half].head] == ON_PATH) {
            cancel_cycle(graph, search, graph->halves[half].head);
        } else {
            search->visits[graph->halves[half].head] = ON_PATH;
            search->path[search->depth++] = graph->halves[half].head;
        }
    }
}

/* O(mn), and linear if the flow has no cycles. */
static void return_surplus_in_order(Graph *graph) {
    Upstream search = {.visits = per_node(graph, 1)};
    search.cursors = per_node(graph, sizeof(uint32_t));
    search.path = per_node(graph, sizeof(uint32_t));
    search.finished = per_node(graph, sizeof(uint32_t));
    if (!may_continue(&graph->run))
        return;
    memcpy(search.cursors, graph->first, graph->nodes * sizeof(uint32_t));
    for (uint32_t node = 0; node < graph->nodes && may_continue(&graph->run); node++)
        if (search.visits[node] == UNVISITED && surplus_of(graph, node) > 0)
            search_upstream(graph, &search, node);
    while (search.finished_count > 0 && may_continue(&graph->run)) {
        uint32_t node = search.finished[--search.finished_count];
        for (uint32_t half = graph->first[node]; surplus_of(graph, node) > 0; half++)
            if (graph->halves[half].residual > 0)
                push_excess(graph, node, half,
                            lesser(surplus_of(graph, node), graph->halves[half].residual));
    }
}

#endif
