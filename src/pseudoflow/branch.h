/* Processing a strong branch, as the monotone pseudoflow algorithm does (Chandran and Hochbaum,
 * section 4.3): search the nodes that share the root's label, depth first, for an arc to the label
 * below. Merge there; or relabel each node once it and its children have none. */
#ifndef PFLOW_PSEUDOFLOW_BRANCH_H
#define PFLOW_PSEUDOFLOW_BRANCH_H

#include "pseudoflow/merger.h"
#include "pseudoflow/scan.h"

/* The search's way down from the root. It remembers the children that it has yet to visit for the
 * first few steps; below those, a node is scanned again when the search returns to it. */
enum { REMEMBERED = 64 };

typedef struct Descent {
    Id root, tip;
    uint32_t label;
    size_t depth;
    Prospects prospects; /* of the tip */
    Prospects *trail;
} Descent;

static inline void descend(Descent *descent, Id child) {
    if (descent->depth < REMEMBERED)
        descent->trail[descent->depth] = descent->prospects;
    descent->depth++;
    descent->tip = child;
    descent->prospects = UNKNOWN_PROSPECTS;
}

static inline void ascend(Descent *descent, Id parent) {
    descent->depth--;
    descent->tip = parent;
    descent->prospects =
        descent->depth < REMEMBERED ? descent->trail[descent->depth] : UNKNOWN_PROSPECTS;
}

/* Starts again at the root that a merger has left. If that merged itself, its scan still holds. */
static inline void restart(Descent *descent, Id root) {
    if (descent->depth > 0)
        descent->prospects = UNKNOWN_PROSPECTS;
    descent->root = descent->tip = root;
    descent->depth = 0;
}

/* Relabels the tip and steps back. False if the branch may climb no further in this round. */
static inline bool relabel(Worker *worker, const Store *store, Descent *descent) {
    Node *node = &store->nodes[descent->tip];
    unsigned climbed = node->marks & MARK_CLIMB;
    if (climbed >= worker->drag)
        return false;
    poke(&node->label, descent->label + 1);
    node->cursor = 0;
    node->marks = (uint8_t)(climbed + 1);
    count_step(worker, &worker->counters.relabels);
    if (descent->depth > 0) {
        ascend(descent, parent_of(store, descent->tip, peek(&node->link)));
        return true;
    }
    descent->prospects = UNKNOWN_PROSPECTS;
    return ++descent->label < worker->ceiling && climbed < worker->climb;
}

/* Works on the branch of a held strong root until its excess has left, or it must rest. Returns the
 * root that has the excess, unlocked, if a lock stood in the way; or else NO_NODE. */
static inline Id process_branch(Worker *worker, const Store *store, Id root) {
    Prospects trail[REMEMBERED];
    Descent descent = {root, root, peek(&store->nodes[root].label), 0, UNKNOWN_PROSPECTS, trail};
    for (;;) {
        Fan fan = fan_of(store, descent.tip);
        Slot slot;
        Finding finding = scan(worker, store, fan, descent.label, &descent.prospects, &slot);
        if (finding == FOUND_CHILD) {
            prefetch_push(store, fan, slot);
            descend(&descent, head_at(fan, slot));
        } else if (finding == FOUND_NOTHING) {
            if (!relabel(worker, store, &descent))
                break;
        } else {
            prefetch_push(store, fan, slot);
            Claim claim = claim_target(worker, store, head_at(fan, slot), descent.label - 1);
            if (claim == CLAIM_RISEN)
                continue;
            if (claim == CLAIM_BUSY) {
                unlock(worker, &store->nodes[descent.root]);
                return descent.root;
            }
            root = merge(worker, store, descent.root, fan, slot, claim);
            if (root == NO_NODE)
                return NO_NODE;
            restart(&descent, root);
            if (worker->cancelled)
                break;
        }
    }
    rest(worker, descent.root);
    unlock(worker, &store->nodes[descent.root]);
    return NO_NODE;
}

#endif
