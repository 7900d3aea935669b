/* Mergers: hanging a strong branch from a node of another, one label below. */
#ifndef PFLOW_PSEUDOFLOW_MERGER_H
#define PFLOW_PSEUDOFLOW_MERGER_H

#include "pseudoflow/normalize.h"

typedef enum Claim {
    CLAIM_ROOT,    /* the target is a root, locked for this merger alone */
    CLAIM_DELAYED, /* the target is held until the next normalization */
    CLAIM_RISEN,   /* its label is higher than the scan saw */
    CLAIM_BUSY     /* another thread holds its branch */
} Claim;

static inline Claim claim_target(Worker *worker, const Store *store, Id target, uint32_t label) {
    Node *node = &store->nodes[target];
    if (STENCIL && peek(&node->label) != label) /* a survey may compare only part of it */
        return CLAIM_RISEN;
    if (worker->held_count > worker->held_room / 2)
        normalize(worker);
    if (peek(&node->link) == LINK_FREE) {
        if (!try_lock(worker, node))
            return CLAIM_BUSY;
        if (peek(&node->label) == label)
            return CLAIM_ROOT;
        unlock(worker, node);
        return CLAIM_RISEN;
    }
    if (CONCURRENT && !hold_branch(worker, store, target))
        return CLAIM_BUSY;
    if (peek(&node->label) != label)
        return CLAIM_RISEN;
    hold_path(worker, store, target);
    return CLAIM_DELAYED;
}

static inline void deliver(Worker *worker, Node *target, Id id, Claim claim, Excess amount) {
    bool was_strong = target->excess > 0;
    target->excess += amount;
    if (claim == CLAIM_DELAYED) {
        worker->counters.delayed_mergers++;
        if (--worker->delays_left == 0)
            normalize(worker);
    } else if (was_strong) {
        unlock(worker, target);
    } else {
        release_root(worker, target, id);
    }
}

/* Pushes a held root's excess over an arc. If all of it passes, the root hangs from the arc's head.
 * If not, it splits off and becomes the `strong` root, in place of any before it. */
static inline Excess push_over(Worker *worker, const Store *store, Fan fan, Slot slot, Id *strong) {
    Node *node = &store->nodes[fan.tail];
    Capacity amount = push(store, fan, slot, node->excess);
    worker->counters.pushes++;
    if ((node->excess -= amount) == 0) {
        poke(&node->link, link_to_head(store, fan, slot));
    } else {
        worker->counters.splits++;
        if (*strong != NO_NODE)
            release_root(worker, &store->nodes[*strong], *strong);
        *strong = fan.tail;
    }
    synchronisation_point(worker);
    return amount;
}

/* Carries the root's excess along the cursors down to the merger arc and over it, inverting the
 * path as it goes. The lock travels with the excess, so the links form a forest at every moment.
 * Returns the last strong root that split off, still held, or NO_NODE. */
static inline Id merge(Worker *worker, const Store *store, Id root, Fan tip, Slot slot,
                       Claim claim) {
    Id strong = NO_NODE;
    while (root != tip.tail) {
        Fan fan = fan_of(store, root);
        Slot down = store->nodes[root].cursor;
        root = head_at(fan, down);
        Node *child = &store->nodes[root];
        poke(&child->link, worker->mine);
        child->excess = push_over(worker, store, fan, down, &strong);
        if (!STENCIL && strong != fan.tail)
            child->marks |= MARK_RESCAN;
    }
    store->nodes[root].cursor = (Cursor)slot;
    Id target = head_at(tip, slot);
    Excess amount = push_over(worker, store, tip, slot, &strong);
    deliver(worker, &store->nodes[target], target, claim, amount);
    count_step(worker, &worker->counters.mergers);
    return strong;
}

#endif
