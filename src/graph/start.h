/* The pseudoflow that an algorithm starts from. */
#ifndef PFLOW_GRAPH_START_H
#define PFLOW_GRAPH_START_H

#include "graph/scale.h"

/* A flow for each of the first `count` arcs; the others have none. The flows need not be conserved
 * or fit the capacities. Those of arcs at the terminals mean nothing: such arcs start saturated. */
typedef struct Start {
    Column flows; /* floating-point numbers, or integers that count `unit` */
    Unit unit;
    size_t count;   /* 0 for a cold start */
    bool saturates; /* in place of `flows`: every arc that has no way back is full */
} Start;

/* The flows of a piece of arcs as an array of the scale's width, each cut down to lie between
 * -backward and forward. NULL if the start has none for the piece. */
const void *pf_start_piece(const Start *start, const Scale *scale, const Piece *piece,
                           Capacities capacities, CapacityArray *buffer);

#endif
