/* The residual graph that all parts share. The headers of this directory are one text, which each
 * width_BITS.c compiles for its RESIDUAL_BITS.
 *
 * Arcs at the terminals are saturated, and leave each node an excess. A part's numbers are counted
 * at its lambda. For each of its nodes,
 *     excess = scale * fixed + the share of its half-arcs + its supply without the constant,
 * where `scale` is lambda's denominator. Sums that pass through larger numbers are Modular. */
#ifndef PFLOW_PARAMETRIC_SOLVER_GRAPH_H
#define PFLOW_PARAMETRIC_SOLVER_GRAPH_H

#include "base/memory.h"
#include "parametric/division.h"

#if RESIDUAL_BITS == 32
typedef int32_t Residual;
#define WIDTH WIDTH_32
#elif RESIDUAL_BITS == 64
typedef int64_t Residual;
#define WIDTH WIDTH_64
#else
typedef Wide Residual;
#define WIDTH WIDTH_128
#endif

#if RESIDUAL_BITS == 128
typedef Wide Excess;
typedef UnsignedWide Modular;
#else
typedef int64_t Excess;
typedef uint64_t Modular;
#endif

/* The capacity of an infinite arc at every scale. No cut can afford it. */
#define AMPLE ((Residual)1 << (RESIDUAL_BITS - 3))

#define NONE UINT32_MAX
#define UNREACHED (UINT32_MAX - 1) /* a label */

/* A seed is on the source side, but what it reaches has yet to be marked. */
enum { SIDE_SINK, SIDE_SOURCE, SIDE_SEED };

/* Each half of a pair has both residual capacities, so that no search has to read the other. */
enum { OUT, IN };

typedef struct Arc {
    uint32_t head : 31, is_infinite : 1; /* an arc that is to be taken out is made a loop */
    uint32_t mate;
    Residual room[2];
} Arc;

/* What a node's neighbours read. */
typedef struct Tag {
    uint32_t label;
    uint32_t parent; /* the half-arc to it, or NONE */
} Tag;

typedef struct Node {
    Excess excess;
    uint32_t first, end; /* its half-arcs */
    uint32_t cursor;     /* the one that its scan has come to */
    uint32_t next;       /* in its bucket */
    uint32_t climbed;    /* relabels in this round */
    bool is_queued, must_rescan;
} Node;

typedef struct Graph {
    Division *division;
    const Model *model;
    Arc *arcs;

    /* By node. */
    Node *nodes;
    Tag *tags;
    uint8_t *sides; /* in the last cut of its part */
    uint32_t *leaders;
    Modular *fixed;
    Excess *bent; /* the hinges and samples in its excess; NULL if the model has none */

    /* Scratch, by position. */
    pflow_node *live, *queue, *buckets;
} Graph;

/* The nodes of a part, in ascending order. */
static inline const pflow_node *members_of(const Graph *graph, const Part *part) {
    return graph->division->order + part->begin;
}

/* What a half-arc adds to its tail's excess. It grows with the flow that comes in. */
static inline Residual share_of(const Arc *arc) {
    return arc->room[OUT] - (arc->is_infinite ? AMPLE : 0);
}

/* Sends flow out by a half-arc, or in. */
static inline void send(Arc *arcs, Arc *arc, int way, Residual amount) {
    Residual along = arc->room[way] - amount, against = arc->room[!way] + amount;
    Arc *mate = &arcs[arc->mate];
    arc->room[way] = mate->room[!way] = along;
    arc->room[!way] = mate->room[way] = against;
}

/* Divides multiples of one number, by a shift and a product. */
typedef struct Divisor {
    int shift;
    Modular inverse;
} Divisor;

static inline Divisor divisor_of(Wide number) {
    Divisor divisor = {wide_bit_length((UnsignedWide)(number & -number)) - 1, 0};
    Modular odd = (Modular)(number >> divisor.shift);
    for (divisor.inverse = odd; divisor.inverse * odd != 1;)
        divisor.inverse *= 2 - divisor.inverse * odd;
    return divisor;
}

static inline Modular quotient_of(Excess multiple, Divisor divisor) {
    return (Modular)(multiple >> divisor.shift) * divisor.inverse;
}

#endif
