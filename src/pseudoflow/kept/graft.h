/* Moving nodes within and between the forests of a kept engine. */
#ifndef PFLOW_PSEUDOFLOW_KEPT_GRAFT_H
#define PFLOW_PSEUDOFLOW_KEPT_GRAFT_H

#include "pseudoflow/state.h"

enum { MOST_DEPTH = UINT16_MAX, NO_ROOT = INT32_MAX };

/* The state of one repair. */
typedef struct Mender {
    Store store;
    Repair *repair;
    const Engine *engine;
    uint8_t *sides;
    bool free_on_source_side;
    uint64_t steps, next_poll, budget; /* in arcs read */
    Counters counters;
} Mender;

static inline uint32_t label_at(const Mender *mender, Id id) {
    return peek(&mender->store.nodes[id].label);
}

static inline void count_scan(Mender *mender, Fan fan) {
    mender->counters.arc_scans += fan.degree;
    mender->steps += fan.degree;
}

static inline bool is_in(uint32_t label, Forest forest) {
    return label - forest < LABEL_FAR - LABEL_REACHED;
}

static inline uint32_t depth_at(const Mender *mender, Id id) {
    return peek(&mender->store.nodes[id].link);
}

static inline void set_depth(Node *node, uint32_t depth) {
    poke(&node->link, (Link)(depth < MOST_DEPTH ? depth : MOST_DEPTH));
}

/* Positive at a root of that forest, and negative if the node belongs in the other. */
static inline Excess balance_in(const Node *node, Forest forest) {
    return forest ? node->excess : -node->excess;
}

static inline uint8_t side_of(const Mender *mender, uint32_t label) {
    return label == LABEL_FAR ? mender->free_on_source_side
                              : (forest_of(label) != 0) != mender->engine->builder.reversed;
}

/* `label` is a forest, or LABEL_FAR. */
static inline void place(Mender *mender, Id id, uint32_t label, Slot parent, uint32_t depth) {
    Node *node = &mender->store.nodes[id];
    poke(&node->label, label);
    set_parent(node, parent);
    set_depth(node, depth);
    mender->sides[input_id(&mender->engine->builder, id)] = side_of(mender, label);
    mender->counters.relabels++;
    worry(mender->repair, node, id, WORRY_GROWTH);
}

/* Ways to a root that were found before may have led through this node. */
static inline void cut_loose(const Mender *mender, Node *node) {
    set_parent(node, NO_PARENT);
    advance_clock(mender->repair);
}

/* A node's depth below a root, or NO_ROOT. If it has one, the way there is stamped with the clock.
 */
static uint32_t find_depth(Mender *mender, Id start, Forest forest) {
    const Store *store = &mender->store;
    const uint32_t stamp = forest + mender->repair->clock;
    uint32_t steps = 0;
    Id id = start;
    for (; label_at(mender, id) != stamp && parent_slot(&store->nodes[id]) != NO_PARENT; steps++)
        id = head_at(fan_of(store, id), parent_slot(&store->nodes[id]));
    mender->steps += steps;
    const bool is_stamped = label_at(mender, id) == stamp;
    if (!is_stamped && balance_in(&store->nodes[id], forest) <= 0)
        return NO_ROOT;
    const uint32_t depth = steps + (is_stamped ? depth_at(mender, id) : 0);
    id = start;
    for (uint32_t step = 0; step < steps; step++) {
        poke(&store->nodes[id].label, stamp);
        set_depth(&store->nodes[id], depth - step);
        id = head_at(fan_of(store, id), parent_slot(&store->nodes[id]));
    }
    return depth;
}

/* Hangs a node that has no parent from the neighbour that is nearest to a root, if any has one. */
static bool graft(Mender *mender, Fan fan, Forest forest) {
    uint32_t least = NO_ROOT;
    Slot best = NO_PARENT;
    for (Slot slot = 0; slot < fan.degree && least > 0; slot++) {
        const Id head = head_at(fan, slot);
        if (!is_in(label_at(mender, head), forest) ||
            support_at(&mender->store, fan, slot, forest) == 0)
            continue;
        const uint32_t depth = find_depth(mender, head, forest);
        best = depth < least ? slot : best;
        least = depth < least ? depth : least;
    }
    count_scan(mender, fan);
    if (best == NO_PARENT)
        return false;
    Node *node = &mender->store.nodes[fan.tail];
    set_parent(node, best);
    poke(&node->label, forest + mender->repair->clock);
    set_depth(node, least + 1);
    return true;
}

/* Takes a node without a parent out of its forest, and orphans its children. */
static void uproot(Mender *mender, Fan fan, uint32_t new_label) {
    const Store *store = &mender->store;
    const Forest forest = forest_of(label_at(mender, fan.tail));
    for (Slot slot = 0; slot < fan.degree; slot++) {
        const Id head = head_at(fan, slot);
        Node *other = &store->nodes[head];
        if (is_in(label_at(mender, head), forest) &&
            parent_slot(other) == reverse_slot(store, fan, slot)) {
            set_parent(other, NO_PARENT);
            worry(mender->repair, other, head, WORRY_ORPHAN);
        }
    }
    count_scan(mender, fan);
    place(mender, fan.tail, new_label, NO_PARENT, 0);
}

/* Hangs a free node from a neighbour in either forest, if one can support it. */
static void adopt(Mender *mender, Id id) {
    const Fan fan = fan_of(&mender->store, id);
    uint32_t least = NO_ROOT;
    Slot best = NO_PARENT;
    for (Slot slot = 0; slot < fan.degree; slot++) {
        const uint32_t other = label_at(mender, head_at(fan, slot));
        if (other != LABEL_FAR && depth_at(mender, head_at(fan, slot)) < least &&
            support_at(&mender->store, fan, slot, forest_of(other)) > 0) {
            least = depth_at(mender, head_at(fan, slot));
            best = slot;
        }
    }
    count_scan(mender, fan);
    if (best != NO_PARENT)
        place(mender, id, forest_of(label_at(mender, head_at(fan, best))), best, least + 1);
}

#endif
