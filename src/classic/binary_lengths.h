/* Goldberg and Rao's adaptive length function, and what follows from it: distances, canonical cuts
 * and admissible arcs (their sections 4 and 5).
 *
 * A residual arc has length 0 if it has room for 3 delta, and otherwise 1. That goes for the arcs
 * at the terminals too, whose room is a node's excess or deficit. */
#ifndef PFLOW_CLASSIC_BINARY_LENGTHS_H
#define PFLOW_CLASSIC_BINARY_LENGTHS_H

#include <string.h>

#include "classic/graph.h"

typedef enum Admission { BARRED, ZERO_LENGTH, UNIT_LENGTH } Admission;

typedef struct Lengths {
    Wide delta;
    Wide special, large; /* 2 delta and 3 delta, or more than any arc has */
    uint32_t *distances; /* to the sink; NONE if there is no path */
    uint32_t of_source;
    uint32_t *levels[2]; /* the nodes of one distance, and candidates for the next */
    Wide *cuts;          /* by k, the residual capacity out of the nodes at distance k or more */
    uint8_t *admissions; /* by half */
} Lengths;

static Lengths new_lengths(Graph *graph) {
    Lengths lengths = {.distances = per_node(graph, sizeof(uint32_t))};
    lengths.levels[0] = per_node(graph, sizeof(uint32_t));
    lengths.levels[1] = per_node(graph, sizeof(uint32_t));
    lengths.cuts = pf_run_take(&graph->run, (size_t)graph->nodes + 2, sizeof(Wide));
    lengths.admissions = pf_run_take(&graph->run, half_count(graph), 1);
    return lengths;
}

static void set_delta(Lengths *lengths, Wide delta) {
    lengths->delta = delta;
    lengths->special = delta <= WIDE_INFINITE / 2 ? 2 * delta : WIDE_INFINITE;
    lengths->large = delta <= WIDE_INFINITE / 3 ? 3 * delta : WIDE_INFINITE;
}

static inline uint32_t length_for(const Lengths *lengths, Excess room) {
    return room < lengths->large;
}

/* The length of the shortest path that leaves the source by way of `node`, or NONE. */
static inline uint32_t distance_by_way_of(const Graph *graph, const Lengths *lengths,
                                          uint32_t node) {
    if (graph->excess[node] <= 0 || lengths->distances[node] == NONE)
        return NONE;
    return lengths->distances[node] + length_for(lengths, graph->excess[node]);
}

static inline void offer_distance(Lengths *lengths, uint32_t counts[2], uint32_t node,
                                  uint32_t distance) {
    if (distance < lengths->distances[node]) {
        lengths->distances[node] = distance;
        lengths->levels[distance % 2][counts[distance % 2]++] = node;
    }
}

/* Dial's algorithm, with two buckets. It stops after the source's distance: farther nodes are on
 * the source side of every canonical cut, whatever their distances. */
static void find_binary_distances(Graph *graph, Lengths *lengths) {
    uint32_t counts[2] = {0, 0};
    memset(lengths->distances, UINT8_MAX, graph->nodes * sizeof(uint32_t));
    lengths->of_source = NONE;
    for (uint32_t node = 0; node < graph->nodes; node++)
        if (graph->excess[node] < 0)
            offer_distance(lengths, counts, node, length_for(lengths, -graph->excess[node]));
    for (uint32_t distance = 0; distance <= lengths->of_source && counts[0] + counts[1] > 0;
         counts[distance++ % 2] = 0) {
        for (uint32_t i = 0; i < counts[distance % 2] && may_continue(&graph->run); i++) {
            uint32_t node = lengths->levels[distance % 2][i];
            if (lengths->distances[node] != distance)
                continue;
            uint32_t of_source = distance_by_way_of(graph, lengths, node);
            lengths->of_source = of_source < lengths->of_source ? of_source : lengths->of_source;
            for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
                Capacity room = reverse_of(graph, half)->residual;
                if (room > 0)
                    offer_distance(lengths, counts, graph->halves[half].head,
                                   distance + length_for(lengths, room));
            }
            graph->run.counters.arc_scans += graph->first[node + 1] - graph->first[node];
            graph->run.counters.relabels++;
        }
    }
}

/* An arc is special, and counts as of length 0, if a step could make it so. */
static inline Admission admission_of(const Graph *graph, const Lengths *lengths, uint32_t distance,
                                     uint32_t half) {
    Capacity room = graph->halves[half].residual;
    uint32_t beyond = lengths->distances[graph->halves[half].head];
    if (room == 0 || beyond > distance)
        return BARRED;
    if (beyond < distance)
        return UNIT_LENGTH;
    bool is_special =
        room >= lengths->special && reverse_of(graph, half)->residual >= lengths->large;
    return is_special || room >= lengths->large ? ZERO_LENGTH : BARRED;
}

/* Finds the admissible arcs. Those of length 1 are the ones that cross the canonical cuts, so it
 * returns the k of the smallest of these; 0 if there is none. */
static uint32_t admit_arcs(Graph *graph, Lengths *lengths) {
    const uint32_t last = lengths->of_source;
    Wide *cuts = lengths->cuts;
    memset(cuts, 0, ((size_t)last + 1) * sizeof *cuts);
    for (uint32_t node = 0; node < graph->nodes; node++) {
        uint32_t distance = lengths->distances[node];
        if (distance > last)
            continue;
        if (graph->excess[node] < 0)
            cuts[distance] -= graph->excess[node];
        else if (distance < last)
            cuts[last] += graph->excess[node];
        for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
            lengths->admissions[half] = (uint8_t)admission_of(graph, lengths, distance, half);
            if (lengths->admissions[half] == UNIT_LENGTH)
                cuts[distance] += graph->halves[half].residual;
        }
        graph->run.counters.arc_scans += graph->first[node + 1] - graph->first[node];
    }
    uint32_t smallest = last;
    for (uint32_t k = 1; k < last; k++)
        smallest = cuts[k] < cuts[smallest] ? k : smallest;
    return smallest;
}

#endif
