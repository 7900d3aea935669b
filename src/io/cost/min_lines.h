/* The lines of a DIMACS minimum-cost file, each by itself. */
#ifndef PFLOW_IO_COST_MIN_LINES_H
#define PFLOW_IO_COST_MIN_LINES_H

#include "io/text.h"
#include "problems/cost/network.h"

typedef struct MinHeader {
    bool found;
    Place place;
    uint64_t nodes, arcs;
} MinHeader;

/* What one chunk holds. Its nodes are still the file's ids. */
typedef struct MinPiece {
    size_t index;
    CostArcs arcs, supplies;
    Bytes supply_places;    /* a Place for each supply */
    Place id_zero, id_last; /* the first lines that name node 0, and node NODES */
} MinPiece;

/* Takes a comment from the chunk, or the problem line. The context is a MinHeader. */
pflow_status pf_min_header_line(void *context, Chunk *chunk, pflow_error *cause);

/* Takes all lines of a chunk after the problem line. */
pflow_status pf_min_parse_chunk(const MinHeader *header, Chunk *chunk, MinPiece *piece,
                                pflow_error *cause);

#endif
