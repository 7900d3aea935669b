/* An approximate cut of an undirected graph from a sample of its edges (Goldberg and Rao, theorem
 * 7.3). The arcs at the terminals are all kept.
 *
 * The sample may understate the cut that is found and overstate the minimum one, and the search in
 * it is approximate too. The three factors together come to 1 + epsilon. */
#ifndef PFLOW_CLASSIC_SAMPLING_H
#define PFLOW_CLASSIC_SAMPLING_H

#include "base/error.h"
#include "classic/goldberg_rao.h"
#include "classic/strength.h"

/* Adds an edge for each higher neighbour of `node`, with parallel halves added up. `totals` has the
 * capacity each way by neighbour, and is zero before and after. False if two ways differ. */
static bool list_edges_of(const Graph *graph, uint32_t node, Wide (*totals)[2], EdgeList *list) {
    for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
        totals[graph->halves[half].head][0] += graph->halves[half].residual;
        totals[graph->halves[half].head][1] += reverse_of(graph, half)->residual;
    }
    for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
        uint32_t head = graph->halves[half].head;
        if (totals[head][0] != totals[head][1])
            return false;
        if (head > node && totals[head][0] > 0)
            list->edges[list->count++] = (WeightedEdge){{node, head}, .weight = totals[head][0]};
        totals[head][0] = totals[head][1] = 0;
    }
    return true;
}

static EdgeList list_edges(Graph *graph) {
    Run *run = &graph->run;
    EdgeList list = {graph->nodes,
                     .edges = pf_run_take(run, half_count(graph) / 2, sizeof(WeightedEdge))};
    Wide(*totals)[2] = per_node(graph, sizeof *totals);
    for (uint32_t node = 0; node < graph->nodes && may_continue(run); node++)
        if (!list_edges_of(graph, node, totals, &list))
            pf_run_note(run, pf_fail(run->error, PFLOW_INVALID,
                                     "sampling needs an undirected network, but two nodes of this "
                                     "one have more capacity one way than the other"));
    return list;
}

/* Gives the graph new arrays, with these edges and the same excesses. */
static void replace_edges(Graph *graph, const EdgeList *list) {
    const Excess *excess = graph->excess;
    Places places = {.begins = per_node(graph, sizeof(uint32_t))};
    places.ends = per_node(graph, sizeof(uint32_t));
    graph->first = pf_run_take(&graph->run, (size_t)graph->nodes + 1, sizeof(uint32_t));
    graph->halves = pf_run_take(&graph->run, 2 * list->count, sizeof(Half));
    graph->excess = per_node(graph, sizeof(Excess));
    if (!may_continue(&graph->run))
        return;
    memcpy(graph->excess, excess, graph->nodes * sizeof *excess);
    for (size_t end = 0; end < 2 * list->count; end++)
        graph->first[list->edges[end / 2].ends[end % 2] + 1]++;
    for (uint32_t node = 0; node < graph->nodes; node++)
        places.ends[node] = graph->first[node + 1] += places.begins[node] = graph->first[node];
    for (const WeightedEdge *edge = list->edges; edge < list->edges + list->count; edge++)
        place_edge(graph, places, edge->ends[0], edge->ends[1], (Capacity)edge->weight,
                   (Capacity)edge->weight);
}

static void find_sampled_cut(Graph *graph) {
    Run *run = &graph->run;
    const Scale *scale = &graph->problem->scale;
    const Graph whole = *graph;
    const double epsilon = fmin(run->variant.epsilon, 1);
    /* (1 + share)^2 / (1 - share) = 1 + epsilon */
    const double share = 2 * epsilon / (3 + epsilon + sqrt((1 + epsilon) * (9 + epsilon)));
    EdgeList list = list_edges(graph);
    if (!scale->only_infinite)
        pf_sample_by_strength(run, &list, share, run->variant.sampling->seed,
                              scale->width == WIDTH_128 ? scale->limit : WIDE_INFINITE);
    run->variant.sampling->edges = list.count;
    replace_edges(graph, &list);
    uint8_t *reached = per_node(graph, 1);
    uint32_t *queue = per_node(graph, sizeof *queue);
    if (may_continue(run))
        approach_maximum(graph, share);
    if (!may_continue(run))
        return;
    if (!graph->sides)
        mark_reach_of_source(graph, 0, graph->sides = reached, queue);
    graph->cut = flow_value(&whole) + residual_cut(&whole, graph->sides);
}

#endif
