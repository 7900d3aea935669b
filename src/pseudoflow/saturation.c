#include "pseudoflow/saturation.h"

#include <math.h>

#include "base/memory.h"
#include "store/edges.h"

enum {
    CHAIN_ARCS = 2, /* a node has no more on average, in a graph of chains */
    IMBALANCE = 16, /* a node is balanced if in and out differ by this part of them at most */
    EXCEPTIONS = 8  /* one node in so many need not be */
};

typedef struct Throughput {
    float in, out;
} Throughput;

/* Returns how many of its inner arcs have a way back. `nodes`, unless NULL, gets the others. */
static size_t add_piece(const Problem *problem, const Piece *piece, Throughput *nodes) {
    size_t two_way = 0;
    CapacityBuffer buffer;
    EdgeBuffer listed;
    const Capacities capacities = pf_scale_piece(&problem->scale, piece, &buffer);
    const Column forward = scaled_column(&problem->scale, capacities.forward);
    const Column backward = scaled_column(&problem->scale, capacities.backward);
    const Edges edges = pf_edges_of(problem->network, piece, &listed);
    for (size_t i = 0; i < edges.count; i++) {
        const Origin origin = edges.origins ? edges.origins[i] : (Origin){(uint16_t)i, false};
        const bool has_way_back = origin.joined || column_integer_at(&backward, origin.index) > 0;
        two_way += has_way_back;
        if (has_way_back || !nodes)
            continue;
        const float capacity = (float)column_integer_at(&forward, origin.index);
        nodes[edges.tails[i]].out += capacity;
        nodes[edges.heads[i]].in += capacity;
    }
    return two_way;
}

/* A glance that spares most graphs the full pass. */
static bool seems_one_way(const Problem *problem) {
    const PieceList *arcs = &problem->survey->arcs;
    if (arcs->count == 0)
        return false;
    const Piece *middle = &arcs->pieces[arcs->count / 2];
    return add_piece(problem, middle, NULL) * EXCEPTIONS < middle->count;
}

bool pf_favours_saturation(const Problem *problem) {
    const pflow_network *network = problem->network;
    const PieceList *arcs = &problem->survey->arcs;
    if (network->lattice || network->arcs.entries > CHAIN_ARCS * network->nodes ||
        !seems_one_way(problem))
        return false;
    Throughput *nodes = pf_allocate(network->nodes, sizeof *nodes);
    if (!nodes)
        return false;
    for (size_t p = 0; p < arcs->count && !pf_watch_cancelled(problem->watch); p++)
        add_piece(problem, &arcs->pieces[p], nodes);
    size_t exceptions = 0;
    for (const Throughput *node = nodes; node < nodes + network->nodes; node++)
        exceptions += fabsf(node->in - node->out) * IMBALANCE >= node->in;
    pf_free(nodes);
    return exceptions * EXCEPTIONS < network->nodes;
}
