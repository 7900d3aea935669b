/* The edges of a piece: its arcs between two different inner nodes, where an arc and a reverse
 * that stands next to it count as one. */
#ifndef PFLOW_STORE_EDGES_H
#define PFLOW_STORE_EDGES_H

#include "graph/survey.h"

typedef struct Edges {
    const pflow_node *tails, *heads;
    size_t count, next;
    pflow_node source, sink;
    bool has_terminal, one_way;
} Edges;

typedef struct Edge {
    pflow_node tail, head;
    size_t index; /* in the piece */
    bool joined;  /* the arc after it is its reverse */
} Edge;

static inline Edges edges_of(const pflow_network *network, const Piece *piece) {
    const Block *block = piece->block;
    return (Edges){.tails = block->tails + piece->offset,
                   .heads = block->heads + piece->offset,
                   .count = piece->count,
                   .source = network->source,
                   .sink = network->sink,
                   .has_terminal = piece->has_terminal,
                   .one_way = !block->backward.data};
}

static inline bool edges_touch_terminal(const Edges *edges, pflow_node tail, pflow_node head) {
    return edges->has_terminal && (tail == edges->source || head == edges->sink ||
                                   tail == edges->sink || head == edges->source);
}

static inline bool edges_next(Edges *edges, Edge *edge) {
    while (edges->next < edges->count) {
        size_t index = edges->next++;
        pflow_node tail = edges->tails[index], head = edges->heads[index];
        if (tail == head || edges_touch_terminal(edges, tail, head))
            continue;
        *edge = (Edge){tail, head, index, false};
        if (edges->one_way && edges->next < edges->count && edges->tails[edges->next] == head &&
            edges->heads[edges->next] == tail) {
            edge->joined = true;
            edges->next++;
        }
        return true;
    }
    return false;
}

#endif
