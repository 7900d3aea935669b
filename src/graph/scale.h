/* How a network's numbers become the integers that an algorithm sees. */
#ifndef PFLOW_GRAPH_SCALE_H
#define PFLOW_GRAPH_SCALE_H

#include "graph/survey.h"

/* The type of a residual capacity. Excesses have 64 bits at WIDTH_32, and otherwise 128. */
typedef enum Width { WIDTH_32, WIDTH_64, WIDTH_128 } Width;

/* Capacities are counted in `unit` and clamped to `limit`, which is so low that an arc and its
 * reverse fit the signed width together, and that all arcs at the terminals and all terminal
 * capacities, summed, fit an excess. */
typedef struct Scale {
    Width width;
    Unit unit;
    Wide limit;
} Scale;

/* A piece's capacities as arrays of the scale's width, none negative. */
typedef struct Capacities {
    const void *forward, *backward; /* NULL: all zeros */
} Capacities;

typedef struct CapacityBuffer {
    Wide forward[PIECE_SIZE], backward[PIECE_SIZE];
} CapacityBuffer;

/* Points into the block where it needs no conversion, and otherwise into `buffer`. A terminal
 * entry with a negative capacity has both raised by the same amount, until the lower is zero. */
Capacities pf_scale_piece(const Scale *scale, const Piece *piece, CapacityBuffer *buffer);

#endif
