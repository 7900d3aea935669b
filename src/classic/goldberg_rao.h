/* Goldberg and Rao's binary blocking flow algorithm ("Beyond the Flow Decomposition Barrier"), and
 * the approximation of their section 7.
 *
 * It keeps a flow and a cut. F is the cut's residual capacity when a phase begins, and so bounds
 * what is left to send. With Lambda = min(n^(2/3), m^(1/2)), each step sends delta = F / Lambda,
 * rounded up, or else a blocking flow that takes the source farther from the sink. After O(Lambda)
 * steps, a cut between two distances has at most F / 2 left, and the next phase begins. */
#ifndef PFLOW_CLASSIC_GOLDBERG_RAO_H
#define PFLOW_CLASSIC_GOLDBERG_RAO_H

#include <float.h>
#include <math.h>

#include "classic/answer.h"
#include "classic/augmenting.h"
#include "classic/contraction.h"
#include "classic/heap.h"

/* Rounded up. The arcs at the terminals count, and so do the terminals. */
static Wide lambda_of(const Graph *graph) {
    double nodes = graph->nodes + 2.0, arcs = 1;
    for (uint32_t half = 0; half < half_count(graph); half++)
        arcs += graph->halves[half].residual > 0;
    for (uint32_t node = 0; node < graph->nodes; node++)
        arcs += graph->excess[node] != 0;
    return (Wide)ceil(fmin(cbrt(nodes * nodes), sqrt(arcs)));
}

/* Labels the path with the greatest bottleneck, as Dijkstra would. Returns its end, or NONE. */
static uint32_t search_widest(PathSearch *search, NodeHeap *heap, Excess *bottleneck) {
    Graph *graph = search->graph;
    uint32_t end = NONE;
    for (uint32_t node = 0; node < graph->nodes; node++) {
        if (graph->excess[node] > 0) {
            pf_node_heap_raise(heap, node, graph->excess[node]);
            search->arrivals[node] = AT_SOURCE;
        }
    }
    while (heap->count > 0 && may_continue(&graph->run)) {
        uint32_t node = pf_node_heap_take(heap);
        Excess width = (Excess)heap->keys[node];
        if (smaller(width, -graph->excess[node]) > *bottleneck) {
            *bottleneck = smaller(width, -graph->excess[node]);
            end = node;
        }
        for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
            const Half *arc = &graph->halves[half];
            if (lesser(width, arc->residual) > heap->keys[arc->head]) {
                pf_node_heap_raise(heap, arc->head, lesser(width, arc->residual));
                search->arrivals[arc->head] = half;
            }
        }
        graph->run.counters.arc_scans += graph->first[node + 1] - graph->first[node];
    }
    return end;
}

/* Fills the widest path, and takes the cut around what wider arcs reach. The two are within a
 * factor of m, so the number of phases does not depend on the capacities (theorem 7.1). */
static void start_from_widest_path(Graph *graph) {
    PathSearch search = new_path_search(graph);
    NodeHeap heap = pf_node_heap(&graph->run, graph->nodes);
    Excess bottleneck = 0;
    uint32_t end = may_continue(&graph->run) ? search_widest(&search, &heap, &bottleneck) : NONE;
    if (!may_continue(&graph->run))
        return;
    mark_reach_of_source(graph, bottleneck, graph->sides, search.labeled);
    graph->cut = flow_value(graph) + residual_cut(graph, graph->sides);
    augment(&search, end);
}

/* The factor makes up for what the conversions and the product may round up. */
static bool is_close_enough(Wide flow, Wide gap, double epsilon) {
    return gap == 0 || (double)gap <= (double)flow * epsilon * (1 - 4 * DBL_EPSILON);
}

/* Takes the smallest canonical cut for the current one, if that is smaller. */
static void improve_cut(Graph *graph, Lengths *lengths, Wide flow) {
    uint32_t k = admit_arcs(graph, lengths);
    if (k == 0 || lengths->cuts[k] >= graph->cut - flow)
        return;
    graph->cut = flow + lengths->cuts[k];
    for (uint32_t node = 0; node < graph->nodes; node++)
        graph->sides[node] = lengths->distances[node] >= k;
}

/* Leaves the graph without `sides` if its flow is maximum. */
static void approach_maximum(Graph *graph, double epsilon) {
    Run *run = &graph->run;
    const Wide lambda = lambda_of(graph);
    Lengths lengths = new_lengths(graph);
    Contraction contraction = new_contraction(graph, &lengths);
    graph->sides = per_node(graph, 1);
    graph->cut = graph->offered;
    if (epsilon > 0)
        start_from_widest_path(graph);
    for (Wide bound = WIDE_INFINITE; may_continue(run);) {
        Wide flow = flow_value(graph), gap = graph->cut - flow;
        if (is_close_enough(flow, gap, epsilon))
            break;
        if (gap <= bound / 2 || lengths.delta == 0) {
            bound = gap;
            set_delta(&lengths, (bound - 1) / lambda + 1);
            run->counters.phases++;
        }
        find_binary_distances(graph, &lengths);
        if (lengths.of_source == NONE) {
            graph->cut = flow;
            break;
        }
        improve_cut(graph, &lengths, flow);
        if (graph->cut - flow > bound / 2 && may_continue(run))
            update_flow(&contraction);
    }
    if (graph->cut == flow_value(graph))
        graph->sides = NULL;
}

static void goldberg_rao(Graph *graph) {
    approach_maximum(graph, graph->run.variant.epsilon);
}

#endif
