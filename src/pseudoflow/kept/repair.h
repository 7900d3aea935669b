/* Solving again after a few edits, on one thread, in the time that they disturb.
 *
 * The forests are normalized as in Hochbaum's appendix B: an excess or a deficit in the wrong
 * forest is passed towards the root, and splits off where an arc cannot take it. A branch that has
 * lost its root is grafted elsewhere, as in Boykov and Kolmogorov's adoption, or set free. Then the
 * forests grow, and where they touch, a merger sends flow from one to the other. When no node
 * waits, neither forest can grow, and they are the two sides of the cut.
 *
 * With no distance labels this has no polynomial bound. It has a budget instead. */
#ifndef PFLOW_PSEUDOFLOW_KEPT_REPAIR_H
#define PFLOW_PSEUDOFLOW_KEPT_REPAIR_H

#include "pseudoflow/kept/graft.h"

enum { STEPS_BETWEEN_POLLS = 65536 };

/* Uses up `amount` of the capacity that support_at gives. Returns the flow from tail to head. */
static inline Amount use_arc(Mender *mender, Fan fan, Slot slot, Forest forest, Capacity amount) {
    const Store *store = &mender->store;
    const Amount flow = forest ? -amount : amount;
    set_residuals(store, fan, slot, (Capacity)(*forward_at(store, fan, slot) - flow),
                  (Capacity)(*backward_at(store, fan, slot) + flow));
    mender->counters.pushes++;
    return flow;
}

/* Gives a node an amount that does not belong in its forest, after carrying it towards the root for
 * as long as that fills no arc. */
static inline void carry_up(Mender *mender, Id id, Forest forest, Capacity amount) {
    const Store *store = &mender->store;
    for (Slot slot; (slot = parent_slot(&store->nodes[id])) != NO_PARENT;) {
        const Fan fan = fan_of(store, id);
        if (support_at(store, fan, slot, forest) <= amount)
            break;
        use_arc(mender, fan, slot, forest, amount);
        id = head_at(fan, slot);
        mender->steps++;
    }
    change_excess(mender->repair, &store->nodes[id], id, forest ? -amount : amount);
}

/* Passes on what does not belong in the node's forest. False if some of it is stuck. */
static bool pass_up(Mender *mender, Fan fan, Forest forest) {
    Node *node = &mender->store.nodes[fan.tail];
    node->marks |= 1U << WORRY_BALANCE; /* so that its own pushes do not queue it */
    for (;;) {
        if (parent_slot(node) != NO_PARENT &&
            support_at(&mender->store, fan, parent_slot(node), forest) == 0)
            cut_loose(mender, node);
        const Excess stray = -balance_in(node, forest);
        if (stray <= 0 || (parent_slot(node) == NO_PARENT && !graft(mender, fan, forest)))
            break;
        const Slot slot = parent_slot(node);
        const Capacity amount = lesser(stray, support_at(&mender->store, fan, slot, forest));
        change_excess(mender->repair, node, fan.tail, -use_arc(mender, fan, slot, forest, amount));
        carry_up(mender, head_at(fan, slot), forest, amount);
    }
    node->marks ^= 1U << WORRY_BALANCE;
    return balance_in(node, forest) >= 0;
}

static void rebalance(Mender *mender, Id id) {
    Node *node = &mender->store.nodes[id];
    const Fan fan = fan_of(&mender->store, id);
    const uint32_t label = label_at(mender, id);
    if (label == LABEL_FAR) {
        if (node->excess != 0)
            place(mender, id, node->excess > 0 ? LABEL_REACHED : 0, NO_PARENT, 0);
        return;
    }
    if (parent_slot(node) == NO_PARENT)
        cut_loose(mender, node); /* it may have been a root */
    if (!pass_up(mender, fan, forest_of(label))) {
        mender->counters.splits++;
        uproot(mender, fan, forest_of(label) ^ LABEL_REACHED);
    } else if (node->excess != 0) {
        set_parent(node, NO_PARENT);
    } else if (parent_slot(node) == NO_PARENT) {
        worry(mender->repair, node, id, WORRY_ORPHAN);
    }
}

static void rehome(Mender *mender, Id id) {
    const Node *node = &mender->store.nodes[id];
    const Fan fan = fan_of(&mender->store, id);
    const uint32_t label = label_at(mender, id);
    if (label != LABEL_FAR && node->excess == 0 && parent_slot(node) == NO_PARENT &&
        !graft(mender, fan, forest_of(label)))
        uproot(mender, fan, LABEL_FAR);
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
        else if (next_worry(mender->repair, mender->store.nodes, WORRY_ORPHAN, &id))
            rehome(mender, id);
        else
            return;
    }
}

/* How much of `amount` a node's root can make up for, over the path between them. */
static Capacity bottleneck(Mender *mender, Id id, Forest forest, Capacity amount) {
    const Store *store = &mender->store;
    for (Slot slot; (slot = parent_slot(&store->nodes[id])) != NO_PARENT; mender->steps++) {
        const Fan fan = fan_of(store, id);
        amount = lesser(amount, support_at(store, fan, slot, forest));
        id = head_at(fan, slot);
    }
    return lesser(balance_in(&store->nodes[id], forest), amount);
}

/* Takes in the free neighbours that a node can support, and merges with the other forest. */
static void grow(Mender *mender, Id id) {
    const Fan fan = fan_of(&mender->store, id);
    const Forest forest = forest_of(label_at(mender, id)), opposite = forest ^ LABEL_REACHED;
    count_scan(mender, fan);
    for (Slot slot = 0; slot < fan.degree && is_in(label_at(mender, id), forest);) {
        const Id head = head_at(fan, slot);
        const uint32_t other = label_at(mender, head);
        Capacity capacity = 0;
        if (is_in(other, forest) ||
            (capacity = support_at(&mender->store, fan, slot, opposite)) == 0) {
            slot++;
        } else if (other == LABEL_FAR) {
            place(mender, head, forest, reverse_slot(&mender->store, fan, slot++),
                  depth_at(mender, id) + 1);
        } else {
            mender->counters.mergers++;
            const Capacity amount = bottleneck(mender, id, forest, capacity);
            use_arc(mender, fan, slot, opposite, amount);
            carry_up(mender, id, forest, amount);
            carry_up(mender, head, opposite, amount);
            normalize_forests(mender);
            if (mender->repair->is_lost)
                return;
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
    Mender mender = {
        .store = engine->builder.store,
        .repair = repair,
        .engine = engine,
        .sides = answer->sides,
        .free_on_source_side = problem->side == PFLOW_LARGEST,
        .next_poll = STEPS_BETWEEN_POLLS,
        .budget = engine->tuning.repair_steps *
                  (repair->room + problem->network->arcs.entries / engine->tuning.repair_part)};
    advance_clock(repair);
    normalize_forests(&mender);
    for (Id id; may_go_on(&mender) && next_worry(repair, mender.store.nodes, WORRY_GROWTH, &id);) {
        if (label_at(&mender, id) == LABEL_FAR)
            adopt(&mender, id);
        else
            grow(&mender, id);
    }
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
