#include "store/shape.h"

#include <stdlib.h>

#include "graph/lattice.h"
#include "store/edges.h"

enum {
    SAMPLED_PIECES = 64,
    MOST_SLOTS_PER_EDGE = 6, /* beyond this, adjacency lists are smaller and quicker to scan */
    FAR_PARTS = 16           /* an arc is far if it spans more than this part of the ids */
};

/* Keeps the offsets in ascending order of size. False if there are too many. */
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
    return true;
}

static bool admit_directions(Shape *shape, const pflow_network *network) {
    for (size_t b = 0; b < network->arcs.count; b++) {
        const Bearing *direction = network->arcs.blocks[b].direction;
        if (direction && direction->offset && !admit_offset(shape, abs((int32_t)direction->offset)))
            return false;
    }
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

Shape pf_find_shape(const Problem *problem) {
    const pflow_network *network = problem->network;
    const PieceList *pieces = &problem->survey->arcs;
    size_t samples = pieces->count < SAMPLED_PIECES ? pieces->count : SAMPLED_PIECES;
    size_t arcs = 0, edges = 0, far = 0;
    Shape shape = {0};
    shape.grid = admit_directions(&shape, network);
    for (size_t sample = 0; sample < samples; sample++) {
        const Piece *piece =
            &pieces->pieces[sample * (pieces->count - 1) / (samples - (samples > 1))];
        arcs += piece->count;
        if (piece->block->direction) {
            edges += piece->count;
            continue;
        }
        EdgeBuffer buffer;
        Edges listed = pf_edges_of(network, piece, &buffer);
        edges += listed.count;
        for (size_t i = 0; i < listed.count; i++) {
            int32_t offset = abs((int32_t)listed.heads[i] - (int32_t)listed.tails[i]);
            far += (size_t)offset > network->nodes / FAR_PARTS;
            shape.grid = shape.grid && (offset == 0 || admit_offset(&shape, offset));
        }
    }
    shape.scattered = far > edges / 4 * 3;
    shape.grid = shape.grid && shape.degree > 0 && arcs > 0 &&
                 network->nodes * shape.degree <=
                     MOST_SLOTS_PER_EDGE * (network->arcs.entries * edges / arcs);
    shape.reach = shape.grid ? (size_t)shape.offsets[shape.degree - 2] : 0;
    shape.narrow = shape.grid && seems_narrow(problem);
    return shape;
}
