/* The edges of a piece: its arcs between inner nodes, where an arc and a reverse that stands next
 * to it count as one. */
#ifndef PFLOW_STORE_EDGES_H
#define PFLOW_STORE_EDGES_H

#include "graph/survey.h"

/* The ends of a piece's arcs. */
typedef struct Ends {
    const pflow_node *tails, *heads;
    size_t count;
    pflow_node source, sink;
} Ends;

static inline Ends ends_of(const pflow_network *network, const Piece *piece) {
    return (Ends){piece->block->tails + piece->offset, piece->block->heads + piece->offset,
                  piece->count, network->source, network->sink};
}

static inline bool touches_terminal(const Ends *ends, pflow_node tail, pflow_node head) {
    return (tail == ends->source) | (head == ends->sink) | (tail == ends->sink) |
           (head == ends->source);
}

/* The arc that an edge comes from. */
typedef struct Origin {
    uint16_t index; /* in the piece */
    bool joined;    /* the arc after it is its reverse */
} Origin;

typedef struct Edges {
    const pflow_node *tails, *heads;
    const Origin *origins; /* NULL if each arc is an edge */
    size_t count;
} Edges;

typedef struct EdgeBuffer {
    pflow_node tails[PIECE_SIZE], heads[PIECE_SIZE];
    Origin origins[PIECE_SIZE];
} EdgeBuffer;

/* Points into the block where it can, and otherwise into `buffer`. */
Edges pf_edges_of(const pflow_network *network, const Piece *piece, EdgeBuffer *buffer);

#endif
