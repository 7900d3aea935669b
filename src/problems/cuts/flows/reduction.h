/* Shrinking an undirected graph before any flow is sent: scan it, contract what the scan allows,
 * and repeat while that removes a good share of the nodes. Most graphs shrink to one node. Any cut
 * that is lighter than the lightest one met on the way survives. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_REDUCTION_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_REDUCTION_H

#include "base/prefetch.h"
#include "problems/cuts/flows/adjacency.h"

typedef struct Reduction {
    Graph *graph, spare; /* a contraction fills the spare one, and the two change places */
    Scan scan;
    uint32_t original_nodes;
    pflow_node *images; /* of each original node in the present graph */
    uint8_t *sides;     /* of each original node, for the lightest cut */
    uint32_t *scratch;  /* three words for each node */
} Reduction;

/* Notes the cut around some nodes of the present graph. */
static void note_side(Reduction *reduction, const pflow_node *side, uint32_t size, bool mark) {
    uint8_t *marks = (uint8_t *)reduction->scratch;
    memset(marks, !mark, reduction->graph->nodes);
    for (uint32_t at = 0; at < size; at++)
        marks[side[at]] = mark;
    for (pflow_node node = 0; node < reduction->original_nodes; node++)
        reduction->sides[node] = marks[reduction->images[node]];
}

static void note_lightest_node(Reduction *reduction) {
    pflow_node node = find_lighter_node(reduction->graph, &reduction->scan.lightest);
    if (node != PFLOW_NO_NODE)
        note_side(reduction, &node, 1, true);
}

static void take_spare(Reduction *reduction) {
    Graph former = *reduction->graph;
    *reduction->graph = reduction->spare;
    reduction->graph->reversed = reduction->graph->arcs;
    reduction->spare = former;
}

/* Sorts the nodes by image. Each image's entry in `ends` becomes the end of its run. */
static void sort_by_image(const Scan *scan, uint32_t nodes, pflow_node *sorted, uint32_t *ends) {
    memset(ends, 0, (scan->images + 1) * sizeof *ends);
    for (pflow_node node = 0; node < nodes; node++)
        ends[scan->ties[node].image + 1]++;
    for (pflow_node image = 1; image < scan->images; image++)
        ends[image] += ends[image - 1];
    for (pflow_node node = 0; node < nodes; node++)
        sorted[ends[scan->ties[node].image]++] = node;
}

/* Makes a node of each image, and merges parallel edges. The arcs get no mates. */
static void contract_images(Reduction *reduction) {
    enum { LOOKAHEAD = 8 };
    const Graph *graph = reduction->graph;
    const Tie *ties = reduction->scan.ties;
    Graph *into = &reduction->spare;
    pflow_node *sorted = reduction->scratch;
    uint32_t *run_ends = sorted + graph->nodes, nodes = graph->nodes, at = 0, count = 0;
    uint32_t *ends = run_ends + nodes; /* for each head, where its last arc ends */
    into->nodes = reduction->scan.images;
    sort_by_image(&reduction->scan, nodes, sorted, run_ends);
    memset(ends, 0, into->nodes * sizeof *ends);
    for (pflow_node image = 0; image < into->nodes; image++) {
        uint32_t start = into->first[image] = count;
        for (; at < run_ends[image]; at++) {
            if (at + 2 * LOOKAHEAD < nodes) {
                prefetch(&graph->first[sorted[at + 2 * LOOKAHEAD]]);
                prefetch(&ties[sorted[at + LOOKAHEAD]]);
                prefetch_row(graph, sorted[at + LOOKAHEAD]);
            }
            const Arc *end = graph->arcs + graph->first[sorted[at] + 1];
            for (const Arc *arc = graph->arcs + graph->first[sorted[at]]; arc < end; arc++) {
                pflow_node head = ties[arc->head].image;
                if (ends[head] > start) {
                    into->arcs[ends[head] - 1].residual += arc->residual;
                } else if (head != image) {
                    into->arcs[count++] = (Arc){.head = head, .residual = arc->residual};
                    ends[head] = count;
                }
            }
        }
    }
    into->first[into->nodes] = count;
    for (pflow_node node = 0; node < reduction->original_nodes; node++)
        reduction->images[node] = ties[reduction->images[node]].image;
    take_spare(reduction);
}

/* Writes each edge anew from its lower end, so that its two arcs know each other. */
static void pair_arcs(Reduction *reduction) {
    const Graph *graph = reduction->graph;
    Graph *into = &reduction->spare;
    into->nodes = graph->nodes;
    into->first[0] = 0;
    memcpy(into->first + 1, graph->first, graph->nodes * sizeof *graph->first);
    for (pflow_node node = 0; node < graph->nodes; node++) {
        const Arc *end = graph->arcs + graph->first[node + 1];
        for (const Arc *arc = graph->arcs + graph->first[node]; arc < end; arc++) {
            if (arc->head < node)
                continue;
            uint32_t out = into->first[node + 1]++, back = into->first[arc->head + 1]++;
            into->arcs[out] = (Arc){arc->head, back, arc->residual};
            into->arcs[back] = (Arc){node, out, arc->residual};
        }
    }
    take_spare(reduction);
}

/* Returns whether a lighter cut may be left in the graph. */
static bool reduce(Reduction *reduction, const Problem *problem, Counters *counters) {
    enum { WORTHWHILE_SHARE = 8 };
    Scan *scan = &reduction->scan;
    Watch *watch = problem->watch;
    for (uint64_t round = 1;; round++) {
        uint32_t nodes = reduction->graph->nodes;
        note_lightest_node(reduction);
        scan_graph(scan, reduction->graph, watch);
        counters->phases++;
        if (scan->lightest_length > 0)
            note_side(reduction, scan->line, scan->lightest_length, true);
        if (pf_watch_cancelled(watch) || scan->lightest == 0 || scan->images == 1)
            return false;
        if (nodes - scan->images <= nodes / WORTHWHILE_SHARE || round == problem->stress.seed)
            break;
        contract_images(reduction);
    }
    if (reduction->graph->nodes < reduction->original_nodes)
        pair_arcs(reduction);
    return true;
}

/* Begins with the graph itself, and room to shrink it if that is `wanted`. End it whatever the
 * status. */
static pflow_status begin_reduction(Reduction *reduction, Graph *graph, bool wanted, uint8_t *sides,
                                    pflow_error *error) {
    size_t nodes = graph->nodes, room = wanted ? nodes + 1 : 0;
    size_t arcs = wanted ? arc_count(graph) : 0;
    *reduction = (Reduction){.graph = graph,
                             .spare = {.first = pf_allocate(room, sizeof(uint32_t)),
                                       .arcs = pf_allocate(arcs, sizeof(Arc))},
                             .scan = {.ties = pf_allocate(room, sizeof(Tie)),
                                      .heap = pf_allocate(room, sizeof(HeapEntry)),
                                      .lightest = HEAVIEST},
                             .original_nodes = graph->nodes,
                             .images = pf_allocate(nodes, 5 * sizeof(uint32_t)),
                             .sides = sides};
    if (!reduction->spare.first || !reduction->spare.arcs || !reduction->scan.ties ||
        !reduction->scan.heap || !reduction->images || !sides)
        return pf_out_of_memory((arcs + 4 * nodes) * sizeof(Arc), "the cut", error);
    reduction->scan.line = reduction->images + nodes;
    reduction->scratch = reduction->scan.line + nodes;
    for (pflow_node node = 0; node < nodes; node++)
        reduction->images[node] = node;
    return PFLOW_OK;
}

static void end_reduction(Reduction *reduction) {
    free_graph(&reduction->spare);
    pf_free(reduction->scan.ties);
    pf_free(reduction->scan.heap);
    pf_free(reduction->images);
}

#endif
