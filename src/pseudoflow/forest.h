/* The forest and its locks.
 *
 * A root's link is the lock of its whole branch. Only the thread that holds it may write to the
 * branch's nodes or read more of them than label and link; it needs the locks of both ends to
 * change an arc. So no node joins or leaves a held branch but by its holder's doing. Anyone may
 * peek at labels and links: labels only rise, and a link is trusted only once the lock is had. */
#ifndef PFLOW_PSEUDOFLOW_FOREST_H
#define PFLOW_PSEUDOFLOW_FOREST_H

#include "pseudoflow/steps.h"

static inline bool is_child(Link link) {
    return link >= LINK_CHILD;
}

static inline bool try_lock(Worker *worker, Node *root) {
    Link link = peek(&root->link);
    if (!CONCURRENT) {
        if (link == LINK_FREE)
            poke(&root->link, worker->mine);
        return link == LINK_FREE;
    }
    synchronisation_point(worker);
    worker->counters.lock_attempts++;
    if (link == LINK_FREE && seize(&root->link, &link, worker->mine))
        return true;
    worker->counters.lock_failures++;
    return false;
}

static inline void unlock(Worker *worker, Node *root) {
    synchronisation_point(worker);
    publish(&root->link, LINK_FREE);
}

/* The first node on the way up that is a root or is held, and its link. */
static inline Id top_of(const Store *store, Id node, Link *link) {
    while (is_child(*link = peek(&store->nodes[node].link)))
        node = parent_of(store, node, *link);
    return node;
}

/* Leaves a strong root to a later round. */
static inline void rest(const Worker *worker, Id root) {
    bit_set(worker->engine->resting, root, CONCURRENT);
}

/* Lets go of a root that no thread has queued, and queues it if it is strong. A deficit that has
 * been filled has no arc to a lower label and no child of its own label, so it rises at once. */
static inline void release_root(Worker *worker, Node *root, Id id) {
    if (root->excess >= 0) {
        uint32_t label = peek(&root->label);
        if (label == 0) {
            bit_take(worker->engine->deficits, id, CONCURRENT);
            poke(&root->label, ++label);
            root->marks = 1;
        }
        if (root->excess > 0 &&
            !((unsigned)(root->marks & MARK_CLIMB) <= worker->climb && label < worker->ceiling &&
              buckets_add(&worker->buckets, (uint32_t)id, label)))
            rest(worker, id);
    }
    unlock(worker, root);
}

#endif
