/* The passes that carry capacities from the input arcs into a CSR store, and flows back. */
#ifndef PFLOW_STORE_CSR_BUILD_H
#define PFLOW_STORE_CSR_BUILD_H

#include "base/memory.h"
#include "store/csr.h"
#include "store/edges.h"
#include "store/layout.h"
#include "store/shape.h"

typedef struct Builder {
    const Problem *problem;
    Store store;
    Layout layout;
    size_t margin, stride; /* 0: they describe a grid */
    bool reversed;         /* every arc is turned round */
    bool misfit;           /* never: any network fits */
} Builder;

static pflow_status open_store(Builder *builder, const Problem *problem, const Shape *shape,
                               size_t extra_bytes, pflow_error *error) {
    (void)shape;
    *builder = (Builder){.problem = problem};
    pflow_status status = pf_lay_out(problem, &builder->layout, error);
    if (status != PFLOW_OK)
        return status;
    size_t nodes = problem->network->nodes, half_arcs = 2 * builder->layout.edges;
    size_t bytes =
        nodes * sizeof(Node) + half_arcs * (sizeof(HalfArc) + sizeof(Capacity)) + extra_bytes;
    status = pf_expect_memory(bytes, "the residual graph", error);
    if (status != PFLOW_OK)
        return status;
    Store *store = &builder->store;
    *store = (Store){.nodes = pf_allocate(nodes, sizeof(Node)),
                     .residuals = pf_allocate(half_arcs, sizeof(Capacity)),
                     .first = builder->layout.first,
                     .half_arcs = pf_allocate(half_arcs, sizeof(HalfArc))};
    if (!store->nodes || !store->residuals || !store->half_arcs)
        return pf_out_of_memory(bytes, "the residual graph", error);
    return PFLOW_OK;
}

static void close_store(Builder *builder) {
    pf_layout_free(&builder->layout);
    pf_free(builder->store.nodes);
    pf_free(builder->store.residuals);
    pf_free(builder->store.half_arcs);
}

SPECIALISED void pass_piece(const Builder *builder, Pass pass, size_t number, const Part *part,
                            Amount *flows) {
    const Piece *piece = &builder->problem->survey->arcs.pieces[number];
    CapacityBuffer buffer;
    Capacities capacities = {0};
    if (pass == PASS_READ)
        flows += piece->block->first + piece->offset;
    else
        capacities = pf_scale_piece(&builder->problem->scale, piece, &buffer);
    const Store store = builder->store;
    uint32_t *places = part ? part->places : NULL;
    const size_t base = part ? part->window.begin : 0;

    /* In a reversed store, the half-arc at the head has the forward capacity. */
    uint32_t pair = 2 * builder->layout.first_edge[number];
    const uint32_t turn = builder->reversed;
    Edges edges = edges_of(builder->problem->network, piece);
    for (Edge edge; edges_next(&edges, &edge); pair += 2) {
        Capacity *residuals = &store.residuals[pair];
        if (pass == PASS_READ) {
            Capacity along = positive_part(residuals[1]), against = positive_part(residuals[0]);
            flows[edge.index] = edge.joined ? along : along - against;
            if (edge.joined)
                flows[edge.index + 1] = against;
            continue;
        }
        Capacity forward = amount_at(capacities.forward, edge.index);
        Capacity backward = edge.joined ? amount_at(capacities.forward, edge.index + 1)
                                        : amount_at(capacities.backward, edge.index);
        if (pass == PASS_SUBTRACT) {
            residuals[0] -= forward;
            residuals[1] -= backward;
            continue;
        }
        residuals[0] = forward;
        residuals[1] = backward;
        store.half_arcs[places[edge.tail - base]++] = (HalfArc){edge.head, pair ^ turn};
        store.half_arcs[places[edge.head - base]++] = (HalfArc){edge.tail, pair ^ turn ^ 1};
    }
}

static void place_half_arcs(Builder *builder) {
    const Problem *problem = builder->problem;
#pragma omp parallel for num_threads(problem->threads) schedule(static)
    for (int i = 0; i < builder->layout.part_count; i++) {
        const Part *part = &builder->layout.parts[i];
        for (size_t piece = part->pieces.begin; piece < part->pieces.end; piece++)
            if (!pf_watch_cancelled(problem->watch))
                pass_piece(builder, PASS_BUILD, piece, part, NULL);
    }
    pf_layout_free_parts(&builder->layout);
}

/* `flows` is for PASS_READ, and starts as zeros. */
static void pass_arcs(Builder *builder, Pass pass, Amount *flows) {
    const Problem *problem = builder->problem;
    if (pass == PASS_BUILD) {
        place_half_arcs(builder);
        return;
    }
#pragma omp parallel for num_threads(problem->threads) schedule(static)
    for (size_t piece = 0; piece < problem->survey->arcs.count; piece++) {
        if (pf_watch_cancelled(problem->watch))
            continue;
        if (pass == PASS_SUBTRACT)
            pass_piece(builder, PASS_SUBTRACT, piece, NULL, NULL);
        else
            pass_piece(builder, PASS_READ, piece, NULL, flows);
    }
}

#endif
