/* Benczur and Karger's sampling of an undirected graph, which keeps every cut within 1 +- epsilon
 * of its weight with high probability, and O(n log n / epsilon^2) edges. */
#ifndef PFLOW_CLASSIC_STRENGTH_H
#define PFLOW_CLASSIC_STRENGTH_H

#include "classic/run.h"

typedef struct WeightedEdge {
    uint32_t ends[2];
    Wide weight;   /* above 0 */
    Wide strength; /* the edge lies in a subgraph that has no cut lighter than this */
} WeightedEdge;

typedef struct EdgeList {
    uint32_t nodes;
    WeightedEdge *edges;
    size_t count;
} EdgeList;

/* Finds the strengths, and reorders the edges. It takes no trouble over a strength that is less
 * than `ratio` times the edge's weight. */
void pf_estimate_strengths(Run *run, EdgeList *list, Wide ratio);

/* Leaves the sample in the list. No edge is given a new weight above `heaviest`. */
void pf_sample_by_strength(Run *run, EdgeList *list, double epsilon, uint64_t seed, Wide heaviest);

#endif
