/* Filling the residual graph from a problem, with the pseudoflow that the run starts from. */
#ifndef PFLOW_CLASSIC_BUILD_H
#define PFLOW_CLASSIC_BUILD_H

#include <string.h>

#include "classic/graph.h"
#include "store/edges.h"
#include "store/layout.h"

/* An entry of an array of the scale's width. The wide instance serves every width. */
static inline Capacity entry_of(const Scale *scale, const void *array, size_t index) {
    if (CAPACITY_BITS == 32)
        return amount_at(array, index);
    const Column column = scaled_column(scale, array);
    return (Capacity)column_integer_at(&column, index);
}

static inline Origin origin_of(const Edges *edges, size_t edge) {
    return edges->origins ? edges->origins[edge] : (Origin){(uint16_t)edge, false};
}

/* ---- The terminals ---- */

/* The direction of an arc that leaves the source or enters the sink. */
typedef struct Tie {
    uint32_t node; /* its other end; NONE if it joins the two terminals */
    bool from_source, backward;
    Capacity capacity;
} Tie;

/* Any other arc is a tie without capacity. */
static inline Tie tie_of(const Scale *scale, const Ends *ends, Capacities capacities, size_t arc) {
    pflow_node tail = ends->tails[arc], head = ends->heads[arc];
    if (tail == head || !touches_terminal(ends, tail, head))
        return (Tie){.node = NONE};
    Tie tie = {.from_source = tail == ends->source || head == ends->source};
    tie.backward = tie.from_source ? head == ends->source : tail == ends->sink;
    tie.node = tie.from_source == tie.backward ? tail : head;
    tie.node = tie.node == ends->sink ? NONE : tie.node;
    tie.capacity = entry_of(scale, tie.backward ? capacities.backward : capacities.forward, arc);
    return tie;
}

static void saturate_ties(Graph *graph, const Piece *piece, Capacities capacities) {
    const Ends ends = ends_of(graph->problem->network, piece);
    for (size_t arc = 0; arc < ends.count; arc++) {
        Tie tie = tie_of(&graph->problem->scale, &ends, capacities, arc);
        graph->offered += tie.from_source ? tie.capacity : 0;
        if (tie.node != NONE)
            graph->excess[tie.node] += tie.from_source ? tie.capacity : -tie.capacity;
    }
}

static void saturate_terminal_entries(Graph *graph, const Piece *piece, Capacities capacities) {
    const Problem *problem = graph->problem;
    for (size_t i = 0; i < piece->count; i++) {
        pflow_node node = block_tail(piece->block, piece->offset + i);
        Excess in = entry_of(&problem->scale, capacities.forward, i);
        Excess out = entry_of(&problem->scale, capacities.backward, i);
        graph->offered += node == problem->network->source ? out : in;
        if (node != problem->network->source && node != problem->network->sink)
            graph->excess[node] += in - out;
    }
}

static void saturate_terminals(Graph *graph) {
    const Survey *survey = graph->problem->survey;
    for (size_t i = 0; i < survey_piece_count(survey) && pf_run_poll(&graph->run); i++) {
        const Piece *piece = &survey->arcs.pieces[i];
        bool of_arcs = i < survey->arcs.count;
        if (of_arcs && !piece->has_terminal)
            continue;
        CapacityBuffer buffer;
        Capacities capacities = pf_scale_piece(&graph->problem->scale, piece, &buffer);
        (of_arcs ? saturate_ties : saturate_terminal_entries)(graph, piece, capacities);
    }
}

/* ---- The edges ---- */

/* By node, the free part of its list. Edges that leave the node fill it from the front, and those
 * that enter from the back: a scan then tries to send flow onward before it tries to send it back.
 */
typedef struct Places {
    uint32_t *begins, *ends;
} Places;

/* Writes an edge's two halves, and returns the one from the tail. */
static inline uint32_t place_edge(Graph *graph, Places places, uint32_t tail, uint32_t head,
                                  Capacity forward, Capacity backward) {
    uint32_t out = places.begins[tail]++;
    uint32_t back = --places.ends[head];
    graph->halves[out] = (Half){head, back, forward};
    graph->halves[back] = (Half){tail, out, backward};
    return out;
}

static void place_piece(Graph *graph, const Piece *piece, Places places, size_t first_edge) {
    const Problem *problem = graph->problem;
    const Scale *scale = &problem->scale;
    EdgeBuffer edge_buffer;
    CapacityBuffer buffer;
    CapacityArray start_buffer;
    const Edges edges = pf_edges_of(problem->network, piece, &edge_buffer);
    const Capacities capacities = pf_scale_piece(scale, piece, &buffer);
    const void *start = pf_start_piece(&problem->start, scale, piece, capacities, &start_buffer);
    const bool saturates = graph->run.variant.saturates_all && problem->start.count == 0;
    for (size_t i = 0; i < edges.count; i++) {
        uint32_t tail = edges.tails[i], head = edges.heads[i];
        Origin origin = origin_of(&edges, i);
        Capacity forward = entry_of(scale, capacities.forward, origin.index);
        Capacity backward = origin.joined ? entry_of(scale, capacities.forward, origin.index + 1U)
                                          : entry_of(scale, capacities.backward, origin.index);
        Capacity flow = saturates ? forward - backward : entry_of(scale, start, origin.index);
        flow -= origin.joined ? entry_of(scale, start, origin.index + 1U) : 0;
        if (tail == head)
            forward = backward = flow = 0;
        uint32_t half = place_edge(graph, places, tail, head, forward - flow, backward + flow);
        if (flow != 0) {
            graph->excess[tail] -= flow;
            graph->excess[head] += flow;
        }
        if (graph->capacities) {
            graph->half_of_edges[first_edge + i] = half;
            graph->capacities[half] = forward;
            graph->capacities[graph->halves[half].reverse] = backward;
        }
    }
}

static void fill_graph(Graph *graph, const Layout *layout) {
    Run *run = &graph->run;
    const PieceList *pieces = &graph->problem->survey->arcs;
    graph->first = pf_run_take(run, (size_t)graph->nodes + 1, sizeof *graph->first);
    graph->halves = pf_run_take(run, 2 * layout->edges, sizeof *graph->halves);
    graph->excess = per_node(graph, sizeof *graph->excess);
    if (graph->problem->wants_flows) {
        graph->capacities = pf_run_take(run, 2 * layout->edges, sizeof *graph->capacities);
        graph->supplies = per_node(graph, sizeof *graph->supplies);
        graph->half_of_edges = pf_run_take(run, layout->edges, sizeof *graph->half_of_edges);
    }
    if (!may_continue(run))
        return;
    memcpy(graph->first, layout->first, ((size_t)graph->nodes + 1) * sizeof *graph->first);
    saturate_terminals(graph);
    if (graph->supplies)
        memcpy(graph->supplies, graph->excess, graph->nodes * sizeof *graph->excess);
    const Places places = {layout->parts[0].places, layout->first + 1};
    for (size_t i = 0; i < pieces->count && pf_run_poll(run); i++)
        place_piece(graph, &pieces->pieces[i], places, layout->first_edge[i]);
}

static void build_graph(Graph *graph) {
    Problem alone = *graph->problem;
    alone.threads = 1;
    Layout layout;
    pf_run_note(&graph->run, pf_lay_out(&alone, &alone.survey->arcs, &layout, graph->run.error));
    if (may_continue(&graph->run))
        fill_graph(graph, &layout);
    pf_layout_free(&layout);
}

#endif
