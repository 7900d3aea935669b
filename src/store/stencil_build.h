/* The passes that carry capacities from the input arcs into a stencil store, and flows back. */
#ifndef PFLOW_STORE_STENCIL_BUILD_H
#define PFLOW_STORE_STENCIL_BUILD_H

#include "base/memory.h"
#include "store/edges.h"
#include "store/range.h"
#include "store/stencil.h"

/* Empty rows after the last, for those who read the rows of 64 nodes in whole vectors. */
enum { SPARE_ROWS = 64 + 4 };

typedef struct Builder {
    const Problem *problem;
    Store store;
    Shape shape;
    bool reversed; /* every arc is turned round */
    bool misfit;   /* an arc is not in the shape, or parallel arcs add up past the limit */
    Node *padded_nodes;
    uint8_t *slots; /* at reach + offset: 1 + the slot of that offset, or 0 */
} Builder;

static inline bool is_renumbered(const Builder *builder) {
    (void)builder;
    return false;
}

/* Where the passes over the terminals find an input node's excess. */
static inline Excess *excess_of(const Builder *builder, pflow_node node) {
    return &builder->store.nodes[node].excess;
}

/* The store's id of an input node. */
static inline Id stored_id(const Builder *builder, pflow_node node) {
    (void)builder;
    return node;
}

static pflow_status open_store(Builder *builder, const Problem *problem, const Shape *shape,
                               size_t extra_bytes, pflow_error *error) {
    size_t nodes = problem->network->nodes, reach = shape->reach;
    size_t bytes = nodes * (sizeof(Node) + shape->degree * sizeof(Capacity)) + extra_bytes;
    *builder = (Builder){.problem = problem, .shape = *shape};
    pflow_status status = pf_expect_memory(bytes, "the residual graph", error);
    if (status != PFLOW_OK)
        return status;
    builder->padded_nodes = pf_allocate(nodes + 2 * reach, sizeof(Node));
    builder->store.residuals = pf_allocate(nodes + SPARE_ROWS, shape->degree * sizeof(Capacity));
    builder->slots = pf_allocate(2 * reach + 1, 1);
    if (!builder->padded_nodes || !builder->store.residuals || !builder->slots)
        return pf_out_of_memory(bytes, "the residual graph", error);
    builder->store.nodes = builder->padded_nodes + reach;
    builder->store.offsets = builder->shape.offsets;
    builder->store.degree = shape->degree;
    for (Slot slot = 0; slot < shape->degree; slot++)
        builder->slots[(Id)reach + shape->offsets[slot]] = (uint8_t)(slot + 1);
    return PFLOW_OK;
}

static void close_store(Builder *builder) {
    pf_free(builder->padded_nodes);
    pf_free(builder->store.residuals);
    pf_free(builder->slots);
}

/* What a pass over the input arcs does with each. */
typedef enum Pass { PASS_BUILD, PASS_SUBTRACT, PASS_READ } Pass;

/* One direction of a piece's arcs, seen from the ends whose rows the pass writes. */
typedef struct Strand {
    size_t count;
    const pflow_node *owners, *others;
    const Amount *capacities;
    Amount *flows;
    Amount sign; /* of a flow in this direction */
} Strand;

/* False if an arc does not fit. Self-loops carry nothing. */
SPECIALISED bool pass_strand(const Builder *builder, Pass pass, Strand strand) {
    const uint8_t *slots = builder->slots;
    Capacity *residuals = builder->store.residuals;
    const Amount limit = NARROW ? (1 << NARROW_BITS) - 1 : (Amount)builder->problem->scale.limit;
    const size_t reach = builder->shape.reach, degree = builder->store.degree;
    for (size_t i = 0; i < strand.count; i++) {
        size_t owner = strand.owners[i], position = reach + strand.others[i] - owner;
        size_t slot = position <= 2 * reach ? slots[position] : 0;
        Amount capacity = strand.capacities[i];
        if (__builtin_expect(slot == 0, false)) {
            if (position == reach || capacity == 0)
                continue;
            return false;
        }
        Capacity *residual = &residuals[owner * degree + slot - 1];
        if (pass == PASS_BUILD) {
            if (capacity > limit - *residual)
                return false;
            raise_by(residual, capacity);
        } else if (pass == PASS_SUBTRACT) {
            raise_by(residual, -capacity);
        } else if (*residual > 0 && capacity > 0) {
            Capacity flow = lesser(capacity, *residual);
            raise_by(residual, -flow);
            strand.flows[i] = strand.sign * flow;
        }
    }
    return true;
}

/* Not inlined, so that its loops have the registers to themselves. */
static __attribute__((noinline)) bool run_strand(const Builder *builder, Pass pass, Strand strand) {
    return pass == PASS_BUILD      ? pass_strand(builder, PASS_BUILD, strand)
           : pass == PASS_SUBTRACT ? pass_strand(builder, PASS_SUBTRACT, strand)
                                   : pass_strand(builder, PASS_READ, strand);
}

/* Makes self-loops of the arcs that touch a terminal, or whose owner is in another range. */
static void leave_out_others(Strand *strand, Ends ends, Range range, pflow_node *others) {
    const pflow_node begin = (pflow_node)range.begin, size = (pflow_node)(range.end - range.begin);
    for (size_t i = 0; i < strand->count; i++) {
        pflow_node owner = strand->owners[i], other = strand->others[i];
        bool left_out = (owner - begin >= size) | touches_terminal(&ends, owner, other);
        others[i] = left_out ? owner : other;
    }
    strand->others = others;
}

static bool pass_piece(const Builder *builder, Pass pass, const Piece *piece, Range range,
                       Amount *flows) {
    CapacityBuffer buffer;
    pflow_node others[PIECE_SIZE];
    Capacities capacities = pf_scale_piece(&builder->problem->scale, piece, &buffer);
    Ends ends = ends_of(builder->problem->network, piece);
    for (int backward = 0; backward < 2; backward++) {
        /* A capacity is kept at the arc's tail, and a flow at its head. */
        bool at_heads = backward ^ builder->reversed ^ (pass == PASS_READ);
        Strand strand = {.count = ends.count,
                         .owners = at_heads ? ends.heads : ends.tails,
                         .others = at_heads ? ends.tails : ends.heads,
                         .capacities = backward ? capacities.backward : capacities.forward,
                         .flows = flows ? flows + piece->block->first + piece->offset : NULL,
                         .sign = backward ? -1 : 1};
        if (!strand.capacities)
            continue;
        if (piece->has_terminal || !range_covers(range, piece))
            leave_out_others(&strand, ends, range, others);
        if (!run_strand(builder, pass, strand))
            return false;
    }
    return true;
}

static void pass_arcs(Builder *builder, Pass pass, Amount *flows) {
    const Problem *problem = builder->problem;
    const PieceList *arcs = &problem->survey->arcs;
    int parts = problem->threads;
    bool fits = true;
#pragma omp parallel for num_threads(parts) schedule(static) reduction(&& : fits)
    for (int part = 0; part < parts; part++) {
        Range range = thread_share(problem->network->nodes, part, parts);
        for (size_t i = 0; fits && i < arcs->count; i++)
            if (range_meets(range, &arcs->pieces[i]) && !pf_watch_cancelled(problem->watch))
                fits = pass_piece(builder, pass, &arcs->pieces[i], range, flows);
    }
    builder->misfit |= !fits;
}

static pflow_status fill_store(Builder *builder, pflow_error *error) {
    pass_arcs(builder, PASS_BUILD, NULL);
    return pf_watch_status(builder->problem->watch, error);
}

/* Takes the capacities away again: a positive residual is then the flow that comes in. */
static void subtract_capacities(Builder *builder) {
    pass_arcs(builder, PASS_SUBTRACT, NULL);
}

/* Shares those flows out among the inner arcs. `flows` starts as zeros. */
static void read_flows(Builder *builder, Amount *flows) {
    pass_arcs(builder, PASS_READ, flows);
}

#endif
