/* Processing a strong branch, as the monotone pseudoflow algorithm does (Chandran and Hochbaum,
 * section 4.3): search the nodes that share the root's label, depth first, for an arc to the label
 * below. Merge there; or relabel each node once it and its children have none. */
#ifndef PFLOW_PSEUDOFLOW_BRANCH_H
#define PFLOW_PSEUDOFLOW_BRANCH_H

#include "pseudoflow/merger.h"

typedef enum Finding { FOUND_NOTHING, FOUND_MERGER, FOUND_CHILD } Finding;

/* Moves the node's cursor to the next admissible arc or child of equal label: there are no child
 * lists. A former parent that an inversion made a child may lie behind the cursor. It is found by
 * a second pass, and so comes last; the excess then tours a large branch instead of shuttling. */
static inline Finding scan(Worker *worker, const Store *store, Id tail, uint32_t label, Id *head) {
    Node *node = &store->nodes[tail];
    const Fan fan = fan_of(store, tail);
    for (Slot start = node->cursor;; start = 0) {
        for (Slot slot = start; slot < fan.degree; slot++) {
            const Node *other = &store->nodes[head_at(fan, slot)];
            uint32_t drop = label - peek(&other->label);
            if (drop == 1 ? *forward_at(store, fan, slot) > 0
                          : drop == 0 && peek(&other->link) == link_from_head(fan, slot)) {
                worker->counters.arc_scans += slot + 1 - start;
                node->cursor = (__typeof__(node->cursor))slot;
                *head = head_at(fan, slot);
                return drop == 1 ? FOUND_MERGER : FOUND_CHILD;
            }
        }
        worker->counters.arc_scans += fan.degree - start;
        if (!(node->marks & MARK_RESCAN))
            return FOUND_NOTHING;
        node->marks &= MARK_CLIMB;
    }
}

static inline void relabel(Worker *worker, Node *node, uint32_t label) {
    poke(&node->label, label + 1);
    node->cursor = 0;
    node->marks = (uint8_t)(node->marks + (node->marks < MARK_CLIMB));
    worker->counters.relabels++;
}

/* Works on the branch of a held strong root until its excess has left, or it has climbed as far
 * as the round allows. Returns the root that has the excess, unlocked, if a lock stood in the way;
 * or else NO_NODE. */
static Id process_branch(Worker *worker, Id root) {
    const Store store = worker->store;
    uint32_t label = peek(&store.nodes[root].label);
    for (Id tip = root, head; !must_stop(worker);) {
        Finding finding = scan(worker, &store, tip, label, &head);
        if (finding == FOUND_CHILD) {
            tip = head;
        } else if (finding == FOUND_MERGER) {
            Claim claim = claim_target(worker, head, label - 1);
            if (claim == CLAIM_BUSY) {
                unlock(worker, &store.nodes[root]);
                return root;
            }
            if (claim != CLAIM_RISEN)
                tip = root = merge(worker, &store, root, tip, claim);
            if (worker->delayed >= worker->engine->tuning.delayed ||
                worker->held_count > worker->held_room / 2 - 1)
                normalize(worker);
            if (root == NO_NODE)
                return NO_NODE;
        } else {
            Node *node = &store.nodes[tip];
            relabel(worker, node, label);
            if (tip != root)
                tip = parent_of(&store, tip, peek(&node->link));
            else if (may_climb(worker, node))
                label++;
            else
                break;
        }
    }
    unlock(worker, &store.nodes[root]);
    return NO_NODE;
}

#endif
