/* Mergers: hanging a strong branch from a node of another, one label below. */
#ifndef PFLOW_PSEUDOFLOW_MERGER_H
#define PFLOW_PSEUDOFLOW_MERGER_H

#include "pseudoflow/normalize.h"

typedef enum Claim {
    CLAIM_ROOT,    /* the target is a root, locked for this merger alone */
    CLAIM_DELAYED, /* the target is held until the next normalization */
    CLAIM_RISEN,   /* it was relabeled before the lock was had */
    CLAIM_BUSY     /* another thread holds its branch */
} Claim;

static inline Claim claim_target(Worker *worker, Id target, uint32_t label) {
    Node *node = &worker->store.nodes[target];
    if (peek(&node->link) == LINK_FREE) {
        if (!try_lock(worker, node))
            return CLAIM_BUSY;
        if (!CONCURRENT || peek(&node->label) == label)
            return CLAIM_ROOT;
        unlock(worker, node);
        return CLAIM_RISEN;
    }
    if (CONCURRENT && !hold_branch(worker, target))
        return CLAIM_BUSY;
    if (CONCURRENT && peek(&node->label) != label)
        return CLAIM_RISEN;
    hold_path(worker, target);
    return CLAIM_DELAYED;
}

static inline void deliver(Worker *worker, Id target, Claim claim, Excess amount) {
    Node *node = &worker->store.nodes[target];
    bool was_strong = node->excess > 0;
    node->excess += amount;
    if (claim == CLAIM_DELAYED) {
        worker->counters.delayed_mergers++;
        worker->delayed++;
    } else if (was_strong) {
        unlock(worker, node);
    } else {
        release_root(worker, target);
    }
}

/* Carries the root's excess along the cursors, down to `tip` and over the merger arc, inverting the
 * path as it goes. The lock travels with the excess, so the links form a forest at every moment.
 * Where an arc cannot take it all, its tail stays a strong root. Returns the last such root, still
 * held, or NO_NODE. */
static inline Id merge(Worker *worker, const Store *store, Id root, Id tip, Claim claim) {
    Excess carried = store->nodes[root].excess;
    Id strong = NO_NODE;
    worker->counters.mergers++;
    for (Id tail = root, head;; tail = head) {
        Node *node = &store->nodes[tail];
        Fan fan = fan_of(store, tail);
        Slot slot = node->cursor;
        head = head_at(fan, slot);
        Node *next = &store->nodes[head];
        Arc arc;
        if (tail == tip) {
            arc = arc_at(store, fan, slot);
        } else {
            arc = opposite(arc_to_parent(store, head, peek(&next->link)));
            poke(&next->link, worker->mine);
        }
        Capacity amount = push(arc, carried);
        worker->counters.pushes++;
        node->excess = carried - amount;
        if (carried > amount) {
            worker->counters.splits++;
            if (strong != NO_NODE)
                release_root(worker, strong);
            strong = tail;
        } else {
            poke(&node->link, link_to_head(store, fan, slot, arc));
            if (tail != tip)
                next->marks |= MARK_RESCAN;
        }
        carried = amount;
        synchronisation_point(worker);
        if (tail == tip) {
            deliver(worker, head, claim, carried);
            return strong;
        }
    }
}

#endif
