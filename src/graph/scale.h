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
    bool only_infinite; /* every finite capacity counts as zero */
} Scale;

/* The order of the largest capacities that the limit leaves whole, when counted in the unit. */
static inline int scale_reach(const Scale *scale) {
    return wide_bit_length((UnsignedWide)scale->limit + 1) - 1 - scale->unit.bits;
}

/* The capacities of one entry in a unit: raised if either is negative, and not yet clamped. */
typedef struct Entry {
    Wide forward, backward;
    Wide lowered; /* what must be added to both to undo the raising; never positive */
} Entry;

Entry pf_scale_entry(const Block *block, size_t index, Unit unit);

/* A piece's capacities as arrays of the scale's width, none negative. */
typedef struct Capacities {
    const void *forward, *backward; /* NULL: all zeros */
} Capacities;

typedef union CapacityArray {
    int32_t narrow[PIECE_SIZE];
    int64_t middle[PIECE_SIZE];
    Wide wide[PIECE_SIZE];
} CapacityArray;

typedef struct CapacityBuffer {
    CapacityArray forward, backward;
} CapacityBuffer;

static inline void put_capacity(const Scale *scale, CapacityArray *array, size_t index,
                                Wide capacity) {
    if (scale->width == WIDTH_32)
        array->narrow[index] = (int32_t)capacity;
    else if (scale->width == WIDTH_64)
        array->middle[index] = (int64_t)capacity;
    else
        array->wide[index] = capacity;
}

/* An array of the scale's width, as a column of plain integers. */
static inline Column scaled_column(const Scale *scale, const void *data) {
    static const ColumnType types[] = {COLUMN_INT32, COLUMN_INT64, COLUMN_WIDE};
    return (Column){.data = data, .type = types[scale->width]};
}

/* Points into the block where it needs no conversion, and otherwise into `buffer`. A terminal
 * entry with a negative capacity has both raised by the same amount, until the lower is zero. */
Capacities pf_scale_piece(const Scale *scale, const Piece *piece, CapacityBuffer *buffer);

/* The sum of `lowered` over a piece. False unless its numbers are of a usual kind and size. */
bool pf_sum_lowered(const Scale *scale, const Piece *piece, Wide *sum);

#endif
