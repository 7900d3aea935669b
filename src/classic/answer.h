/* Reading the cut and the flows off the residual graph. */
#ifndef PFLOW_CLASSIC_ANSWER_H
#define PFLOW_CLASSIC_ANSWER_H

#include "base/memory.h"
#include "classic/build.h"
#include "classic/distances.h"

/* Marks what the source reaches by arcs of more than `bound`. */
static void mark_reach_of_source(Graph *graph, Excess bound, uint8_t *sides, uint32_t *queue) {
    uint32_t queued = 0;
    for (uint32_t node = 0; node < graph->nodes; node++) {
        sides[node] = graph->excess[node] > bound;
        if (sides[node])
            queue[queued++] = node;
    }
    for (uint32_t done = 0; done < queued && may_continue(&graph->run); done++) {
        uint32_t end = graph->first[queue[done] + 1];
        for (uint32_t half = graph->first[queue[done]]; half < end; half++) {
            uint32_t head = graph->halves[half].head;
            if (graph->halves[half].residual > bound && !sides[head]) {
                sides[head] = 1;
                queue[queued++] = head;
            }
        }
    }
}

/* The residual capacity of a cut, with that of the arcs at the terminals. */
static Wide residual_cut(const Graph *graph, const uint8_t *sides) {
    Wide total = 0;
    for (uint32_t node = 0; node < graph->nodes; node++) {
        Excess paid = sides[node] ? -graph->excess[node] : graph->excess[node];
        total += paid > 0 ? paid : 0;
        for (uint32_t half = graph->first[node]; sides[node] && half < graph->first[node + 1];
             half++)
            total += sides[graph->halves[half].head] ? 0 : graph->halves[half].residual;
    }
    return total;
}

static Wide flow_value(const Graph *graph) {
    return graph->offered - total_excess(graph);
}

static void *new_result(Run *run, size_t count, size_t size, const char *purpose) {
    void *result = pf_allocate(count, size);
    if (!result)
        pf_run_note(run, pf_out_of_memory(count * size, purpose, run->error));
    return result;
}

static void read_cut(Graph *graph, Answer *answer) {
    const pflow_network *network = graph->problem->network;
    Distances distances = new_distances(graph);
    uint8_t *sides = answer->sides = new_result(&graph->run, graph->nodes, 1, "the cut");
    if (!may_continue(&graph->run))
        return;
    if (graph->sides) {
        memcpy(sides, graph->sides, graph->nodes);
    } else if (graph->problem->side == PFLOW_SMALLEST) {
        mark_reach_of_source(graph, 0, sides, distances.order);
    } else {
        find_distances(graph, &distances, NULL);
        for (uint32_t node = 0; node < graph->nodes; node++)
            sides[node] = distances.labels[node] == graph->nodes;
    }
    if (network->source != PFLOW_NO_NODE)
        sides[network->source] = 1;
    if (network->sink != PFLOW_NO_NODE)
        sides[network->sink] = 0;
}

/* ---- Flows, once they have been recovered ---- */

static inline void write_flow(const Scale *scale, void *flows, size_t arc, Capacity flow) {
    if (scale->width == WIDTH_32)
        ((int32_t *)flows)[arc] = (int32_t)flow;
    else if (scale->width == WIDTH_64)
        ((int64_t *)flows)[arc] = (int64_t)flow;
    else
        ((Wide *)flows)[arc] = flow;
}

/* The excess that a node still has is capacity that its ties do not use. */
static void read_tie_flows(Graph *graph, const Piece *piece, void *flows) {
    const Scale *scale = &graph->problem->scale;
    CapacityBuffer buffer;
    const Capacities capacities = pf_scale_piece(scale, piece, &buffer);
    const Ends ends = ends_of(graph->problem->network, piece);
    for (size_t arc = 0; arc < ends.count; arc++) {
        Tie tie = tie_of(scale, &ends, capacities, arc);
        int sign = tie.from_source ? 1 : -1;
        if (tie.node != NONE && sign * graph->excess[tie.node] > 0) {
            Capacity unused = lesser(sign * graph->excess[tie.node], tie.capacity);
            graph->excess[tie.node] -= sign * unused;
            tie.capacity -= unused;
        }
        write_flow(scale, flows, piece->block->first + piece->offset + arc,
                   tie.backward ? -tie.capacity : tie.capacity);
    }
}

/* Returns the number of the piece's edges. */
static size_t read_edge_flows(const Graph *graph, const Piece *piece, size_t first_edge,
                              void *flows) {
    EdgeBuffer buffer;
    const Edges edges = pf_edges_of(graph->problem->network, piece, &buffer);
    for (size_t i = 0; i < edges.count; i++) {
        Origin origin = origin_of(&edges, i);
        size_t arc = piece->block->first + piece->offset + origin.index;
        Capacity flow = -graph->halves[graph->half_of_edges[first_edge + i]].residual;
        bool on_reverse = origin.joined && flow < 0;
        write_flow(&graph->problem->scale, flows, arc + on_reverse, on_reverse ? -flow : flow);
    }
    return edges.count;
}

static void read_flows(Graph *graph, Answer *answer) {
    const Problem *problem = graph->problem;
    const PieceList *pieces = &problem->survey->arcs;
    size_t size = column_entry_size(scaled_column(&problem->scale, NULL).type);
    answer->flows = new_result(&graph->run, problem->network->arcs.entries, size, "the flows");
    for (size_t i = 0, edges = 0; i < pieces->count && pf_run_poll(&graph->run); i++) {
        if (pieces->pieces[i].has_terminal)
            read_tie_flows(graph, &pieces->pieces[i], answer->flows);
        edges += read_edge_flows(graph, &pieces->pieces[i], edges, answer->flows);
    }
}

#endif
