/* Changing the capacities under a kept pseudoflow (Hochbaum, appendix A). Where an arc's flow no
 * longer fits, it is lowered, which leaves an excess at one end and a deficit at the other. */
#ifndef PFLOW_PSEUDOFLOW_KEPT_EDITS_H
#define PFLOW_PSEUDOFLOW_KEPT_EDITS_H

#include "pseudoflow/state.h"

static void note_end(Engine *engine, Id id, Excess gain) {
    Node *node = &engine->builder.store.nodes[id];
    change_excess(&engine->repair, node, id, gain);
    worry(&engine->repair, node, id, WORRY_GROWTH);
}

static bool change_arc(Engine *engine, const ArcChange *change) {
    const Builder *builder = &engine->builder;
    const Store *store = &builder->store;
    const Fan fan = fan_of(store, stored_id(builder, change->tail));
    Slot slot;
    if (!find_slot(builder, change->arc, change->tail, change->head, &slot))
        return false;
    Total forward = *forward_at(store, fan, slot), backward = *backward_at(store, fan, slot);
    forward += (Total)(builder->reversed ? change->backward : change->forward);
    backward += (Total)(builder->reversed ? change->forward : change->backward);
    if (forward + backward > 2 * (Total)slot_limit(builder))
        return false;
    const Total taken_back = forward < 0 ? -forward : backward < 0 ? backward : 0;
    set_residuals(store, fan, slot, (Capacity)(forward + taken_back),
                  (Capacity)(backward - taken_back));
    note_end(engine, fan.tail, (Excess)taken_back);
    note_end(engine, head_at(fan, slot), (Excess)-taken_back);
    return true;
}

static bool change_terminals(Engine *engine, const TerminalChange *change) {
    const Total source = (Total)change->source, sink = (Total)change->sink;
    if (change->node != PFLOW_NO_NODE && source != sink) {
        const Id id = stored_id(&engine->builder, change->node);
        Node *node = &engine->builder.store.nodes[id];
        const Total gain = engine->builder.reversed ? sink - source : source - sink;
        const Total excess = node->excess + gain, most = NARROW_EXCESS + NARROW_EXCESS / 2;
        if ((excess > most || excess < -most || gain != (Excess)gain) && NARROW)
            return false;
        change_excess(&engine->repair, node, id, (Excess)gain);
    }
    engine->totals.source += source;
    engine->totals.sink += sink;
    return true;
}

static void expect_change(const Engine *engine, pflow_node node) {
    prefetch_node(&engine->builder.store, stored_id(&engine->builder, node));
}

static void read_pseudoflow(Engine *engine, void *flows) {
    subtract_capacities(&engine->builder);
    read_flows(&engine->builder, flows);
}

#endif
