#include "store/shape.h"

#include <stdlib.h>

#include "store/edges.h"

enum {
    SAMPLED_PIECES = 96,
    MOST_SLOTS_PER_ARC = 8 /* beyond this, adjacency lists are smaller and quicker to scan */
};

static bool admit_offset(Shape *shape, int32_t offset) {
    for (unsigned slot = 0; slot < shape->degree; slot += 2)
        if (shape->offsets[slot] == offset)
            return true;
    if (shape->degree == MAX_STENCIL)
        return false;
    unsigned slot = shape->degree;
    for (; slot > 0 && shape->offsets[slot - 2] > offset; slot -= 2) {
        shape->offsets[slot] = shape->offsets[slot - 2];
        shape->offsets[slot + 1] = shape->offsets[slot - 1];
    }
    shape->offsets[slot] = offset;
    shape->offsets[slot + 1] = -offset;
    shape->degree += 2;
    shape->reach = shape->offsets[shape->degree - 2];
    return true;
}

/* The arcs at the terminals may be larger, so pieces that have some are left to the store. */
static bool seems_narrow(const Problem *problem) {
    const PieceList *arcs = &problem->survey->arcs;
    for (const Piece *piece = arcs->pieces; piece < arcs->pieces + arcs->count; piece++)
        if (!piece->has_terminal && piece->order + problem->scale.unit.bits > NARROW_BITS)
            return false;
    return problem->scale.width == WIDTH_32;
}

bool pf_find_shape(const Problem *problem, Shape *shape) {
    const PieceList *arcs = &problem->survey->arcs;
    size_t samples = arcs->count < SAMPLED_PIECES ? arcs->count : SAMPLED_PIECES;
    size_t sampled_arcs = 0, sampled_edges = 0;
    *shape = (Shape){0};
    for (size_t i = 0; i < samples; i++) {
        const Piece *piece = &arcs->pieces[samples > 1 ? i * (arcs->count - 1) / (samples - 1) : 0];
        Edges edges = edges_of(problem->network, piece);
        sampled_arcs += piece->count;
        for (Edge edge; edges_next(&edges, &edge); sampled_edges++)
            if (!admit_offset(shape, abs((int32_t)edge.head - (int32_t)edge.tail)))
                return false;
    }
    if (sampled_edges == 0)
        return false;
    shape->narrow = seems_narrow(problem);
    size_t edges = problem->network->arcs.entries * sampled_edges / sampled_arcs;
    return problem->network->nodes * shape->degree <= MOST_SLOTS_PER_ARC * edges;
}
