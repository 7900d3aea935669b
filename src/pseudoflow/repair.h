/* Solving again after a few edits, on one thread, in the time that they disturb.
 *
 * The forests are normalized as in Hochbaum's appendix B: an excess or a deficit in the wrong
 * forest is passed towards the roots, and splits off where the arcs cannot take it. What has lost
 * its support is set free, and the forests grow again. Where they touch, a merger sends flow from
 * one to the other. When no node waits, neither forest can grow, and they are the cut's two sides.
 *
 * Ranks are no distances, so this has no polynomial bound. It has a budget instead. */
#ifndef PFLOW_PSEUDOFLOW_REPAIR_H
#define PFLOW_PSEUDOFLOW_REPAIR_H

#include "pseudoflow/state.h"

enum { MOST_RANK = INT32_MAX - 16, STEPS_BETWEEN_POLLS = 8192 };

typedef struct Mender {
    Store store;
    Repair *repair;
    const Engine *engine;
    uint8_t *sides;
    bool free_on_source_side;
    uint64_t steps, next_poll, budget; /* in nodes visited */
    Counters counters;
} Mender;

static inline uint32_t label_at(const Mender *mender, Id id) {
    return peek(&mender->store.nodes[id].label);
}

/* 0 or LABEL_REACHED, for a node that is not free. */
static inline uint32_t forest_of(uint32_t label) {
    return label & LABEL_REACHED;
}

/* Positive at a root of that forest, and negative if the node belongs in the other. */
static inline Excess balance_in(const Mender *mender, Id id, uint32_t forest) {
    return forest ? mender->store.nodes[id].excess : -mender->store.nodes[id].excess;
}

/* The capacity with which the head at `slot` would support the tail, in that forest. */
static inline Capacity support_at(const Mender *mender, Fan fan, Slot slot, uint32_t forest) {
    return forest ? *backward_at(&mender->store, fan, slot)
                  : *forward_at(&mender->store, fan, slot);
}

static inline void worry_about(const Mender *mender, Id id, Worry reason) {
    worry(mender->repair, &mender->store.nodes[id], id, reason);
}

static inline uint8_t side_of(const Mender *mender, uint32_t label) {
    return label == LABEL_FAR ? mender->free_on_source_side
                              : (forest_of(label) != 0) != mender->engine->builder.reversed;
}

static inline void place(Mender *mender, Id id, uint32_t label) {
    poke(&mender->store.nodes[id].label, label);
    mender->sides[input_id(&mender->engine->builder, id)] = side_of(mender, label);
    mender->repair->is_lost |= label != LABEL_FAR && label - forest_of(label) > MOST_RANK;
    mender->counters.relabels++;
    worry_about(mender, id, label == LABEL_FAR ? WORRY_FREE : WORRY_GROWTH);
}

/* Leaves the node's cursor at a support, if it has one. */
static inline bool find_support(Mender *mender, Fan fan, uint32_t label) {
    Node *node = &mender->store.nodes[fan.tail];
    const uint32_t forest = forest_of(label);
    mender->steps++;
    for (Slot left = label == forest ? 0 : fan.degree, slot = node->cursor; left > 0; left--) {
        mender->counters.arc_scans++;
        if (label_at(mender, head_at(fan, slot)) - forest < label - forest &&
            support_at(mender, fan, slot, forest) > 0) {
            node->cursor = (Cursor)slot;
            return true;
        }
        slot = slot + 1 < fan.degree ? slot + 1 : 0;
    }
    return false;
}

/* Takes a node out of its forest. Those that it may have supported must look again. */
static void uproot(Mender *mender, Fan fan, uint32_t label, uint32_t new_label) {
    const uint32_t forest = forest_of(label);
    for (Slot slot = 0; slot < fan.degree; slot++) {
        uint32_t other = label_at(mender, head_at(fan, slot));
        if (other > label && other != LABEL_FAR && forest_of(other) == forest &&
            balance_in(mender, head_at(fan, slot), forest) <= 0)
            worry_about(mender, head_at(fan, slot), WORRY_SUPPORT);
    }
    mender->counters.arc_scans += fan.degree;
    place(mender, fan.tail, new_label);
}

/* Uses up `amount` of the capacity that support_at gives. */
static inline void send(Mender *mender, Fan fan, Slot slot, uint32_t forest, Capacity amount) {
    const Store *store = &mender->store;
    const Amount flow = forest ? -amount : amount;
    set_residuals(store, fan, slot, (Capacity)(*forward_at(store, fan, slot) - flow),
                  (Capacity)(*backward_at(store, fan, slot) + flow));
    change_excess(mender->repair, &store->nodes[head_at(fan, slot)], head_at(fan, slot), flow);
    change_excess(mender->repair, &store->nodes[fan.tail], fan.tail, -flow);
    mender->counters.pushes++;
}

static void rebalance(Mender *mender, Id id) {
    Node *node = &mender->store.nodes[id];
    const Fan fan = fan_of(&mender->store, id);
    const uint32_t label = label_at(mender, id), forest = forest_of(label);
    if (label == LABEL_FAR) {
        if (node->excess != 0)
            place(mender, id, node->excess > 0 ? LABEL_REACHED : 0);
        return;
    }
    const uint8_t unmarked = node->marks;
    node->marks |= 1U << WORRY_BALANCE; /* so that its own pushes do not queue it */
    while (balance_in(mender, id, forest) < 0 && find_support(mender, fan, label))
        send(
            mender, fan, node->cursor, forest,
            lesser(-balance_in(mender, id, forest), support_at(mender, fan, node->cursor, forest)));
    node->marks = unmarked;
    if (balance_in(mender, id, forest) < 0) {
        mender->counters.splits++;
        uproot(mender, fan, label, forest ^ LABEL_REACHED);
    } else if (node->excess != 0) {
        poke(&node->label, forest);
    } else if (!find_support(mender, fan, label)) {
        worry_about(mender, id, WORRY_SUPPORT);
    }
}

static void check_support(Mender *mender, Id id) {
    const Fan fan = fan_of(&mender->store, id);
    const uint32_t label = label_at(mender, id);
    if (label != LABEL_FAR && mender->store.nodes[id].excess == 0 &&
        !find_support(mender, fan, label))
        uproot(mender, fan, label, LABEL_FAR);
}

/* Hangs a free node from the lowest neighbour that can support it. */
static void adopt(Mender *mender, Id id) {
    const Fan fan = fan_of(&mender->store, id);
    uint32_t best = LABEL_FAR;
    for (Slot slot = 0; slot < fan.degree && label_at(mender, id) == LABEL_FAR; slot++) {
        uint32_t other = label_at(mender, head_at(fan, slot));
        if (other << 1 < best << 1 && support_at(mender, fan, slot, forest_of(other)) > 0) {
            best = other;
            mender->store.nodes[id].cursor = (Cursor)slot;
        }
    }
    mender->counters.arc_scans += fan.degree;
    if (best != LABEL_FAR)
        place(mender, id, best + 1);
}

static inline bool may_go_on(Mender *mender) {
    if (++mender->steps >= mender->next_poll) {
        mender->next_poll = mender->steps + STEPS_BETWEEN_POLLS;
        mender->repair->is_lost |= pf_watch_cancelled(mender->engine->problem->watch);
    }
    mender->repair->is_lost |= mender->steps > mender->budget;
    return !mender->repair->is_lost;
}

/* Makes the forests sound again: every node in one has a way to a root. */
static void normalize_forests(Mender *mender) {
    for (Id id; may_go_on(mender);) {
        if (next_worry(mender->repair, mender->store.nodes, WORRY_BALANCE, &id))
            rebalance(mender, id);
        else if (next_worry(mender->repair, mender->store.nodes, WORRY_SUPPORT, &id))
            check_support(mender, id);
        else if (next_worry(mender->repair, mender->store.nodes, WORRY_FREE, &id))
            adopt(mender, id);
        else
            return;
    }
}

/* How much of `amount` a node's root can make up for, over the supports between them. */
static Capacity bottleneck(Mender *mender, Id id, Capacity amount) {
    const uint32_t forest = forest_of(label_at(mender, id));
    for (Fan fan;
         fan = fan_of(&mender->store, id), find_support(mender, fan, label_at(mender, id));) {
        Slot slot = mender->store.nodes[id].cursor;
        amount = lesser(amount, support_at(mender, fan, slot, forest));
        id = head_at(fan, slot);
    }
    return lesser(balance_in(mender, id, forest), amount);
}

/* Takes in the free neighbours that a node can support, and merges with the other forest. */
static void grow(Mender *mender, Id id) {
    const Fan fan = fan_of(&mender->store, id);
    const uint32_t forest = forest_of(label_at(mender, id)), opposite = forest ^ LABEL_REACHED;
    mender->counters.arc_scans += fan.degree;
    for (Slot slot = 0; slot < fan.degree && !mender->repair->is_lost;) {
        const uint32_t label = label_at(mender, id), other = label_at(mender, head_at(fan, slot));
        if (label == LABEL_FAR || forest_of(label) != forest)
            return;
        Capacity capacity = 0;
        if ((other != LABEL_FAR && forest_of(other) == forest) ||
            (capacity = support_at(mender, fan, slot, opposite)) == 0) {
            slot++;
        } else if (other == LABEL_FAR) {
            place(mender, head_at(fan, slot), label + 1);
        } else {
            mender->counters.mergers++;
            send(mender, fan, slot, opposite, bottleneck(mender, id, capacity));
            normalize_forests(mender);
        }
    }
}

static void rewrite_sides(const Mender *mender) {
    const pflow_network *network = mender->engine->problem->network;
    for (pflow_node node = 0; node < network->nodes; node++)
        if (node != network->source && node != network->sink)
            mender->sides[node] =
                side_of(mender, label_at(mender, stored_id(&mender->engine->builder, node)));
}

static bool repair_forests(Engine *engine, Answer *answer) {
    const Problem *problem = engine->problem;
    Repair *repair = &engine->repair;
    Mender mender = {.store = engine->builder.store,
                     .repair = repair,
                     .engine = engine,
                     .sides = answer->sides,
                     .free_on_source_side = problem->side == PFLOW_LARGEST,
                     .next_poll = STEPS_BETWEEN_POLLS,
                     .budget = engine->tuning.repair_steps * repair->room};
    normalize_forests(&mender);
    for (Id id; may_go_on(&mender) && next_worry(repair, mender.store.nodes, WORRY_GROWTH, &id);)
        grow(&mender, id);
    if (repair->is_lost)
        return false;
    if (repair->side != problem->side)
        rewrite_sides(&mender);
    repair->side = problem->side;
    answer->value = pushed_total(engine) - repair->stranded;
    answer->counters = mender.counters;
    return true;
}

#endif
