/* A problem's arcs in rows by node, each with its reverse. The files of this directory are one
 * text for both widths: whoever includes them defines Weight, which holds the sum of all weights,
 * and HEAVIEST. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_GRAPH_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_GRAPH_H

#include <string.h>

#include "base/atomics.h"
#include "base/memory.h"
#include "base/prefetch.h"
#include "problems/cuts/job.h"

typedef struct Arc {
    pflow_node head;
    uint32_t mate;
    Weight residual;
} Arc;

typedef struct Graph {
    uint32_t nodes;
    uint32_t *first; /* of each row, and the end of the last */
    Arc *arcs;
    Arc *reversed; /* the same places with their mates' weights; `arcs` itself if undirected */
} Graph;

static inline Weight lighter(Weight one, Weight other) {
    return one < other ? one : other;
}

static inline uint32_t arc_count(const Graph *graph) {
    return graph->first[graph->nodes];
}

static inline Graph reverse_of(const Graph *graph) {
    return (Graph){graph->nodes, graph->first, graph->reversed, graph->arcs};
}

static inline void prefetch_row(const Graph *graph, pflow_node node) {
    prefetch(graph->arcs + graph->first[node]);
    prefetch((const char *)(graph->arcs + graph->first[node]) + CACHE_LINE - 1);
}

static inline Weight weight_out_of(const Graph *graph, pflow_node node) {
    Weight total = 0;
    for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++)
        total += graph->arcs[arc].residual;
    return total;
}

/* The node with the least weight out of it, if that is below the bound, which it then lowers. */
static pflow_node find_lighter_node(const Graph *graph, Weight *bound) {
    pflow_node lightest = PFLOW_NO_NODE;
    for (pflow_node node = 0; node < graph->nodes; node++) {
        Weight weight = weight_out_of(graph, node);
        lightest = weight < *bound ? node : lightest;
        *bound = lighter(weight, *bound);
    }
    return lightest;
}

/* Leaves the start of each row in the entry after its own, which then serves to fill it. */
static void measure_rows(const Problem *problem, Graph *graph) {
    const PieceList *list = &problem->survey->arcs;
    uint32_t *sizes = graph->first + 1;
    for (size_t at = 0; at < list->count && !pf_watch_cancelled(problem->watch); at++) {
        const Piece *piece = &list->pieces[at];
        const pflow_node *tails = piece->block->tails + piece->offset;
        const pflow_node *heads = piece->block->heads + piece->offset;
        for (size_t i = 0; i < piece->count; i++) {
            uint32_t joins = tails[i] != heads[i];
            sizes[tails[i]] += joins;
            sizes[heads[i]] += joins;
        }
    }
    uint32_t start = 0;
    for (uint32_t node = 0; node < graph->nodes; node++) {
        uint32_t size = sizes[node];
        sizes[node] = start;
        start += size;
    }
}

static void place_piece(const Scale *scale, const Piece *piece, CapacityBuffer *buffer,
                        Graph graph) {
    Capacities capacities = pf_scale_piece(scale, piece, buffer);
    Column forwards = scaled_column(scale, capacities.forward);
    Column backwards = scaled_column(scale, capacities.backward);
    const pflow_node *tails = piece->block->tails + piece->offset;
    const pflow_node *heads = piece->block->heads + piece->offset;
    for (size_t i = 0; i < piece->count; i++) {
        pflow_node tail = tails[i], head = heads[i];
        if (tail == head)
            continue;
        Weight forward = (Weight)column_integer_at(&forwards, i);
        Weight backward = (Weight)column_integer_at(&backwards, i);
        uint32_t out = graph.first[tail + 1]++, back = graph.first[head + 1]++;
        graph.arcs[out] = (Arc){head, back, forward};
        graph.arcs[back] = (Arc){tail, out, backward};
        if (graph.reversed != graph.arcs) {
            graph.reversed[out] = (Arc){head, back, backward};
            graph.reversed[back] = (Arc){tail, out, forward};
        }
    }
}

/* Free the graph whatever the status. */
static pflow_status build_graph(const Problem *problem, Graph *graph, pflow_error *error) {
    enum { WORKING_BYTES_A_NODE = 96 };
    size_t nodes = problem->network->nodes, room = 2 * problem->network->arcs.entries;
    size_t copies = method_of(problem)->directed ? 2 : 1;
    size_t bytes = nodes * WORKING_BYTES_A_NODE + copies * room * sizeof(Arc);
    *graph = (Graph){.nodes = (uint32_t)nodes};
    pflow_status status = pf_expect_memory(bytes, "the graph", error);
    if (status != PFLOW_OK)
        return status;
    graph->first = pf_allocate(nodes + 1, sizeof *graph->first);
    graph->arcs = pf_allocate(copies * room, sizeof(Arc));
    CapacityBuffer *buffer = pf_allocate(1, sizeof *buffer);
    if (graph->first && graph->arcs && buffer) {
        const PieceList *list = &problem->survey->arcs;
        graph->reversed = graph->arcs + (copies - 1) * room;
        measure_rows(problem, graph);
        for (size_t at = 0; at < list->count && !pf_watch_cancelled(problem->watch); at++)
            place_piece(&problem->scale, &list->pieces[at], buffer, *graph);
        status = pf_watch_status(problem->watch, error);
    } else {
        status = pf_out_of_memory(bytes, "the graph", error);
    }
    pf_free(buffer);
    return status;
}

static void free_graph(Graph *graph) {
    pf_free(graph->first);
    pf_free(graph->arcs);
}

#endif
