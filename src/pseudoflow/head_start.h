/* Starting from a given pseudoflow, and what that changes in flow recovery. */
#ifndef PFLOW_PSEUDOFLOW_HEAD_START_H
#define PFLOW_PSEUDOFLOW_HEAD_START_H

#include "pseudoflow/state.h"

static void start_piece(const Builder *builder, const Piece *piece) {
    const Problem *problem = builder->problem;
    const Store *store = &builder->store;
    CapacityBuffer capacities;
    CapacityArray buffer;
    const Amount *flows =
        pf_start_piece(&problem->start, &problem->scale, piece,
                       pf_scale_piece(&problem->scale, piece, &capacities), &buffer);
    pflow_node tails[PIECE_SIZE], heads[PIECE_SIZE];
    pf_block_ends(piece->block, piece->offset, piece->count, tails, heads);
    const Ends ends = {tails, heads, piece->count, problem->network->source,
                       problem->network->sink};
    for (size_t i = 0; flows && i < ends.count; i++) {
        Slot slot;
        if (flows[i] == 0 || touches_terminal(&ends, tails[i], heads[i]) || tails[i] == heads[i] ||
            !find_slot(builder, piece->block->first + piece->offset + i, tails[i], heads[i], &slot))
            continue;
        const Fan fan = fan_of(store, stored_id(builder, tails[i]));
        const Amount flow = builder->reversed ? -flows[i] : flows[i];
        set_residuals(store, fan, slot, (Capacity)(*forward_at(store, fan, slot) - flow),
                      (Capacity)(*backward_at(store, fan, slot) + flow));
        store->nodes[fan.tail].excess -= flow;
        store->nodes[head_at(fan, slot)].excess += flow;
    }
}

static void send_starting_flows(const Builder *builder) {
    const PieceList *arcs = &builder->problem->survey->arcs;
    for (size_t i = 0; i < arcs->count && !pf_watch_cancelled(builder->problem->watch); i++)
        start_piece(builder, &arcs->pieces[i]);
}

/* For a store that holds inflows. Arcs that leave the live nodes have none to take back. */
static void mirror_node(const Engine *engine, Id id) {
    const Store *store = &engine->builder.store;
    const Fan fan = fan_of(store, id);
    store->nodes[id].excess = -store->nodes[id].excess;
    for (Slot slot = 0; slot < fan.degree; slot++) {
        Capacity *own = forward_at(store, fan, slot), inflow = 0;
        if (!bit_test(engine->live, head_at(fan, slot))) {
            *own = (Capacity) - *own;
        } else if (id < head_at(fan, slot)) {
            inflow = *own;
            *own = *backward_at(store, fan, slot);
            *backward_at(store, fan, slot) = inflow;
        }
    }
}

/* A given start may have left a node a deeper deficit than its arcs to the sink explain. With the
 * flow among the live nodes turned round, that is a surplus like any other. Its own inverse. */
static void mirror_live_nodes(const Engine *engine) {
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static)
    for (size_t i = 0; i < engine->words; i++)
        for (Word bits = engine->live[i]; bits;)
            mirror_node(engine, next_node(i, &bits));
}

/* Turns each node's first excess into its supply, as the mirrored store sees it. */
static void mirror_supplies(const Engine *engine) {
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static)
    for (size_t i = 0; i < engine->words; i++) {
        engine->resting[i] |= engine->deficits[i];
        for (Word bits = nodes_in_word(engine, i); bits;) {
            Id id = next_node(i, &bits);
            Excess supply =
                bit_test(engine->live, id) ? -engine->supplies[id] : engine->supplies[id];
            engine->supplies[id] = supply > 0 ? supply : 0;
        }
    }
}

#endif
