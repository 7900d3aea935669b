/* The passes that carry capacities from the input arcs into a stencil store, and flows back. */
#ifndef PFLOW_STORE_STENCIL_BUILD_H
#define PFLOW_STORE_STENCIL_BUILD_H

#include "base/memory.h"
#include "graph/lattice.h"
#include "store/dealer.h"
#include "store/edges.h"
#include "store/stencil.h"

/* Empty rows after the last, for those who read the rows of 64 nodes in whole vectors. */
enum { SPARE_ROWS = 64 + 4 };

typedef struct Builder {
    const Problem *problem;
    Store store;
    Shape shape;
    bool reversed; /* every arc is turned round */
    Misfit misfit;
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

/* From a builder's `slots`: 1 + the slot that leads from `tail` to `head`, or 0 if none does. */
static inline size_t slot_entry(const uint8_t *slots, size_t reach, size_t tail, size_t head) {
    const size_t position = reach + head - tail;
    return position <= 2 * reach ? slots[position] : 0;
}

/* What a pass over the input arcs does with each. */
typedef enum Pass { PASS_BUILD, PASS_SUBTRACT, PASS_READ } Pass;

/* One direction of a piece's arcs, seen from the ends whose rows the pass writes. */
typedef struct Strand {
    size_t count;
    const pflow_node *owners, *others; /* NULL for a grid's arcs: one slot of rows in a run */
    size_t first;                      /* then the index of the first residual */
    const Amount *capacities;
    Amount *flows;
    Amount sign; /* of a flow in this direction */
} Strand;

/* The most that may stand in one direction of a pair. */
static inline Amount slot_limit(const Builder *builder) {
    return NARROW ? (1 << NARROW_BITS) - 1 : (Amount)builder->problem->scale.limit;
}

/* Does the pass's job for entry `i` of a strand. False if it does not fit. */
SPECIALISED bool pass_entry(Pass pass, const Strand *strand, size_t i, Capacity *residual,
                            Amount limit) {
    Amount capacity = strand->capacities[i];
    if (pass == PASS_BUILD) {
        if (capacity > limit - *residual)
            return false;
        raise_by(residual, capacity);
    } else if (pass == PASS_SUBTRACT) {
        raise_by(residual, -capacity);
    } else if (*residual > 0 && capacity > 0) {
        Capacity flow = lesser(capacity, *residual);
        raise_by(residual, -flow);
        strand->flows[i] = strand->sign * flow;
    }
    return true;
}

/* Self-loops carry nothing. */
SPECIALISED Misfit pass_strand(const Builder *builder, Pass pass, Strand strand) {
    const uint8_t *slots = builder->slots;
    Capacity *residuals = builder->store.residuals;
    const Amount limit = slot_limit(builder);
    const size_t reach = builder->shape.reach, degree = builder->store.degree;
    if (!strand.owners) {
        for (size_t i = 0; i < strand.count; i++)
            if (!pass_entry(pass, &strand, i, &residuals[strand.first + i * degree], limit))
                return MISFIT_SIZE;
        return MISFIT_NONE;
    }
    for (size_t i = 0; i < strand.count; i++) {
        const size_t owner = strand.owners[i], other = strand.others[i];
        const size_t slot = slot_entry(slots, reach, owner, other);
        if (__builtin_expect(slot == 0, false)) {
            if (owner != other && strand.capacities[i] != 0)
                return MISFIT_SHAPE;
        } else if (!pass_entry(pass, &strand, i, &residuals[owner * degree + slot - 1], limit)) {
            return MISFIT_SIZE;
        }
    }
    return MISFIT_NONE;
}

/* Not inlined, so that its loops have the registers to themselves. */
static __attribute__((noinline)) Misfit run_strand(const Builder *builder, Pass pass,
                                                   Strand strand) {
    return pass == PASS_BUILD      ? pass_strand(builder, PASS_BUILD, strand)
           : pass == PASS_SUBTRACT ? pass_strand(builder, PASS_SUBTRACT, strand)
                                   : pass_strand(builder, PASS_READ, strand);
}

/* The build of both directions in one loop, for pairs whose ends are all this thread's. */
static __attribute__((noinline)) Misfit build_pairs(const Builder *builder, Ends ends,
                                                    Capacities capacities) {
    const Strand along = {.capacities =
                              builder->reversed ? capacities.backward : capacities.forward};
    const Strand against = {.capacities =
                                builder->reversed ? capacities.forward : capacities.backward};
    const uint8_t *slots = builder->slots;
    Capacity *residuals = builder->store.residuals;
    const Amount limit = slot_limit(builder);
    const size_t reach = builder->shape.reach, degree = builder->store.degree;
    for (size_t i = 0; i < ends.count; i++) {
        const size_t tail = ends.tails[i], head = ends.heads[i];
        size_t slot = slot_entry(slots, reach, tail, head);
        if (__builtin_expect(slot-- == 0, false)) {
            if (tail != head && (along.capacities[i] | against.capacities[i]) != 0)
                return MISFIT_SHAPE;
        } else if (!pass_entry(PASS_BUILD, &along, i, &residuals[tail * degree + slot], limit) ||
                   !pass_entry(PASS_BUILD, &against, i, &residuals[head * degree + (slot ^ 1)],
                               limit)) {
            return MISFIT_SIZE;
        }
    }
    return MISFIT_NONE;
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

/* Cuts a strand of a grid's arcs down to those whose owners are in the range. */
static void aim_along_direction(Strand *strand, const Builder *builder, const Piece *piece,
                                bool at_heads, Range range) {
    const Id offset = piece->block->direction->offset;
    const Id owner = (Id)piece->offset + (at_heads ? offset : 0);
    const Id begin = owner > (Id)range.begin ? owner : (Id)range.begin;
    const Id end = owner + piece->count < (Id)range.end ? owner + piece->count : (Id)range.end;
    strand->count = begin < end && offset != 0 ? (size_t)(end - begin) : 0;
    if (strand->count == 0)
        return;
    size_t slot = builder->slots[(Id)builder->shape.reach + (at_heads ? -offset : offset)] - 1U;
    strand->first = (size_t)begin * builder->store.degree + slot;
    strand->capacities += begin - owner;
    if (strand->flows)
        strand->flows += begin - owner;
}

static Misfit pass_piece(const Builder *builder, Pass pass, const Piece *piece, Range range,
                         Amount *flows) {
    CapacityBuffer buffer;
    pflow_node others[PIECE_SIZE];
    Capacities capacities = pf_scale_piece(&builder->problem->scale, piece, &buffer);
    const bool is_own = !piece->has_terminal && range_covers(range, piece);
    if (pass == PASS_BUILD && is_own && !piece->block->direction && capacities.forward &&
        capacities.backward)
        return build_pairs(builder, ends_of(builder->problem->network, piece), capacities);
    for (int backward = 0; backward < 2; backward++) {
        /* A capacity is kept at the arc's tail, and a flow at its head. */
        bool at_heads = backward ^ builder->reversed ^ (pass == PASS_READ);
        Strand strand = {.count = piece->count,
                         .capacities = backward ? capacities.backward : capacities.forward,
                         .flows = flows ? flows + piece->block->first + piece->offset : NULL,
                         .sign = backward ? -1 : 1};
        if (!strand.capacities)
            continue;
        if (piece->block->direction) {
            aim_along_direction(&strand, builder, piece, at_heads, range);
        } else {
            Ends ends = ends_of(builder->problem->network, piece);
            strand.owners = at_heads ? ends.heads : ends.tails;
            strand.others = at_heads ? ends.tails : ends.heads;
            if (!is_own)
                leave_out_others(&strand, ends, range, others);
        }
        Misfit misfit = run_strand(builder, pass, strand);
        if (misfit)
            return misfit;
    }
    return MISFIT_NONE;
}

static void pass_arcs(Builder *builder, Pass pass, Amount *flows) {
    const Problem *problem = builder->problem;
    const PieceList *arcs = &problem->survey->by_node;
    unsigned misfit = MISFIT_NONE;
    Dealer dealer;
    pf_dealer_open_for_pieces(&dealer, problem);
#pragma omp parallel num_threads(problem->threads) reduction(max : misfit)
    for (Range range; pf_deal(&dealer, &range);)
        for (size_t i = 0; !misfit && i < arcs->count; i++)
            if (range_meets(range, &arcs->pieces[i]) && !pf_watch_cancelled(problem->watch))
                misfit = pass_piece(builder, pass, &arcs->pieces[i], range, flows);
    builder->misfit = (Misfit)misfit;
}

static pflow_status fill_store(Builder *builder, pflow_error *error) {
    pass_arcs(builder, PASS_BUILD, NULL);
    return pf_watch_status(builder->problem->watch, error);
}

/* Finding single arcs needs no index here. */
static inline pflow_status index_arcs(Builder *builder, pflow_error *error) {
    (void)builder, (void)error;
    return PFLOW_OK;
}

/* The slot of an inner input arc among those of its tail. False if the store has none for it. */
static inline bool find_slot(const Builder *builder, size_t arc, pflow_node tail, pflow_node head,
                             Slot *slot) {
    (void)arc;
    *slot = (Slot)slot_entry(builder->slots, builder->shape.reach, tail, head);
    return (*slot)-- > 0;
}

static inline pflow_node input_id(const Builder *builder, Id id) {
    (void)builder;
    return (pflow_node)id;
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
