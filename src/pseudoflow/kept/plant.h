/* Turning the labels of the last two searches into the forests of a kept engine. */
#ifndef PFLOW_PSEUDOFLOW_KEPT_PLANT_H
#define PFLOW_PSEUDOFLOW_KEPT_PLANT_H

#include "pseudoflow/state.h"

/* A node's parent is a neighbour that the same search found a level earlier. */
static inline void plant_node(const Store *store, Id id) {
    const Fan fan = fan_of(store, id);
    const uint32_t label = peek(&store->nodes[id].label);
    Slot slot = 0;
    while (peek(&neighbour_at(store, fan, slot)->label) != label - 1 ||
           support_at(store, fan, slot, forest_of(label)) == 0)
        slot++;
    set_parent(&store->nodes[id], slot);
}

static void plant_forests(Engine *engine, Total stranded) {
    const Store store = engine->builder.store;
    Repair *repair = &engine->repair;
    *repair = (Repair){.nodes = repair->nodes,
                       .room = repair->room,
                       .is_lost = pf_watch_cancelled(engine->problem->watch) ||
                                  engine->problem->network->nodes >= FIRST_STAMP,
                       .clock = FIRST_STAMP,
                       .stranded = stranded,
                       .side = engine->problem->side};
#pragma omp parallel for num_threads(engine->problem->threads) schedule(dynamic, 256)
    for (size_t i = 0; i < (repair->is_lost ? 0 : engine->words); i++) {
        const Word others = engine->unseen[i] | engine->deficits[i] | engine->resting[i];
        for (Word bits = nodes_in_word(engine, i) & ~others; bits;)
            plant_node(&store, next_node(i, &bits));
    }
}

#endif
