/* Delayed normalization (Hochbaum, section 7.6).
 *
 * A merger leaves its excess at the head of the merger arc. The thread keeps the target's lock, and
 * holds each node on the way up, so that a later merger into that branch walks only as far as the
 * first held node. One sweep from the leaves up then pushes all that has gathered, crossing each
 * arc once however many paths share it. */
#ifndef PFLOW_PSEUDOFLOW_NORMALIZE_H
#define PFLOW_PSEUDOFLOW_NORMALIZE_H

#include "pseudoflow/forest.h"

/* A root that is strong already is in some thread's queue: its entry says so by a held link. */
static inline Held held_root(const Worker *worker, Id root) {
    return (Held){(uint32_t)root,
                  worker->engine->builder.store.nodes[root].excess > 0 ? LINK_HELD : LINK_FREE};
}

/* Takes the lock of the node's branch, if this thread does not have it: walk to the root, try its
 * lock, and walk again to confirm. False if another thread has it. */
static inline bool hold_branch(Worker *worker, const Store *store, Id node) {
    for (;;) {
        Link link;
        Id top = top_of(store, node, &link);
        if (link == worker->mine)
            return true;
        if (!try_lock(worker, &store->nodes[top]))
            return false;
        if (top_of(store, node, &link) == top) {
            worker->held[worker->held_count++] = held_root(worker, top);
            return true;
        }
        unlock(worker, &store->nodes[top]);
    }
}

/* Holds the way from a node up to the first that is held. A path too long for the stack is cut:
 * its last node becomes a root. */
static inline void hold_path(Worker *worker, const Store *store, Id node) {
    const Link mine = worker->mine;
    Held *bottom = worker->held + worker->held_count, *top = bottom;
    const Held *last = worker->held + worker->held_room - 1;
    for (Link link; (link = peek(&store->nodes[node].link)) != mine;
         node = parent_of(store, node, link)) {
        poke(&store->nodes[node].link, mine);
        if (!is_child(link) || top == last) {
            *top++ = held_root(worker, node);
            break;
        }
        *top++ = (Held){(uint32_t)node, link};
    }
    worker->held_count = (size_t)(top - worker->held);
    for (; top - bottom > 1; bottom++) {
        Held upper = *--top;
        *top = *bottom;
        *bottom = upper;
    }
}

/* Pushes the gathered excess towards the roots, splits where an arc cannot take it all, and lets go
 * of every held node. */
static void normalize(Worker *worker) {
    enum { FAR = 8, NEAR = 4 };
    const Store store = worker->engine->builder.store;
    uint64_t pushes = 0;
    for (size_t i = worker->held_count; i-- > 0;) {
        Held held = worker->held[i];
        Node *node = &store.nodes[held.node];
        if (i >= FAR)
            prefetch_parent_arcs(&store, worker->held[i - FAR].node, worker->held[i - NEAR].node);
        if (held.link == LINK_HELD) {
            unlock(worker, node);
            continue;
        }
        if (is_child(held.link)) {
            Capacity amount = push_to_parent(&store, held.node, held.link, node->excess);
            store.nodes[parent_of(&store, held.node, held.link)].excess += amount;
            node->excess -= amount;
            pushes++;
            if (node->excess == 0) {
                poke(&node->link, held.link);
                continue;
            }
            worker->counters.splits++;
        }
        release_root(worker, node, held.node);
    }
    worker->counters.normalizations += worker->held_count > 0;
    worker->counters.normalization_pushes += pushes;
    worker->counters.pushes += pushes;
    worker->held_count = 0;
    worker->delays_left = worker->engine->tuning.delayed;
}

#endif
