/* What must hold between rounds. Checked only where PFLOW_CHECK_INVARIANTS is defined. */
#ifndef PFLOW_PSEUDOFLOW_INVARIANTS_H
#define PFLOW_PSEUDOFLOW_INVARIANTS_H

#include "base/error.h"
#include "pseudoflow/forest.h"

static inline const char *broken_at_child(const Store *store, Id id, Link link) {
    const Node *node = &store->nodes[id];
    uint32_t rise = peek(&node->label) - peek(&store->nodes[parent_of(store, id, link)].label);
    if (node->excess != 0)
        return "only a root has excess";
    if (rise > 1)
        return "a child has its parent's label, or one more";
    Fan fan = fan_of(store, id);
    for (Slot slot = 0; slot < fan.degree; slot++)
        if (head_at(fan, slot) == parent_of(store, id, link) && reverse_is_open(store, fan, slot))
            return NULL;
    return "a parent can push to its child";
}

static inline const char *broken_at(const Engine *engine, Id id) {
    const Store *store = &engine->builder.store;
    const Node *node = &store->nodes[id];
    uint32_t label = peek(&node->label);
    Link link = peek(&node->link);
    if (link != LINK_FREE && !is_child(link))
        return "no lock outlasts a round";
    if ((node->excess < 0) != bit_test(engine->deficits, id) || (node->excess < 0 && label != 0))
        return "the deficits are listed, and have label 0";
    if ((node->excess > 0) != bit_test(engine->resting, id))
        return "the strong roots are listed";
    if ((label == LABEL_FAR) != (bit_test(engine->far, id) || !bit_test(engine->live, id)))
        return "the dead and the far nodes are listed";
    Fan fan = fan_of(store, id);
    for (Slot slot = 0; slot < fan.degree; slot++) {
        Capacity residual = *forward_at(store, fan, slot);
        if (residual < 0)
            return "no arc is over its capacity";
        if (residual > 0 && !bit_test(engine->far, id) &&
            label > peek(&store->nodes[head_at(fan, slot)].label) + 1)
            return "a residual arc drops by at most one label";
    }
    return is_child(link) ? broken_at_child(store, id, link) : NULL;
}

/* Walks up from each node until it meets an earlier walk, marking the way in `walks`. */
static inline bool has_cycle(const Store *store, Id nodes, uint32_t *walks) {
    for (Id id = 0; id < nodes; id++)
        walks[id] = UINT32_MAX;
    for (Id start = 0; start < nodes; start++) {
        Id id = start;
        for (Link link; walks[id] == UINT32_MAX && is_child(link = peek(&store->nodes[id].link));
             id = parent_of(store, id, link))
            walks[id] = (uint32_t)start;
        if (walks[id] == start)
            return true;
    }
    return false;
}

static inline pflow_status check_invariants(const Engine *engine, pflow_error *error) {
    const Store *store = &engine->builder.store;
    Id nodes = (Id)engine->problem->network->nodes;
    Total total = 0, expected = engine->totals.source - engine->totals.sink;
    for (Id id = 0; id < nodes; id++) {
        const char *rule = broken_at(engine, id);
        if (rule)
            return pf_fail(error, PFLOW_REJECTED, "invariant broken at node %td: %s", id, rule);
        total += store->nodes[id].excess;
    }
    if (total != (engine->builder.reversed ? -expected : expected))
        return pf_fail(error, PFLOW_REJECTED, "invariant broken: no excess is lost");
    if (has_cycle(store, nodes, engine->queue))
        return pf_fail(error, PFLOW_REJECTED, "invariant broken: the links form a forest");
    return PFLOW_OK;
}

#endif
