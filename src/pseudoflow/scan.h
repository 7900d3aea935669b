/* Scanning a node's arcs for the next step of a branch's depth-first search: an admissible arc, or
 * a child of equal label. There are no child lists: a child is a neighbour whose link points back.
 * The node's cursor is left at the child that was found.
 *
 * A former parent that an inversion made a child is visited last. The excess then tours a large
 * branch once, instead of shuttling along the same path for every merger. */
#ifndef PFLOW_PSEUDOFLOW_SCAN_H
#define PFLOW_PSEUDOFLOW_SCAN_H

#include "pseudoflow/prospects.h"

typedef enum Finding { FOUND_NOTHING, FOUND_MERGER, FOUND_CHILD } Finding;

static inline Finding scan_at_once(Worker *worker, const Store *store, Fan fan, uint32_t label,
                                   Prospects *prospects, Slot *slot) {
    if (prospects->admissible & prospects->children) {
        *prospects = survey_fan(store, fan, label);
        worker->counters.arc_scans += fan.degree;
    }
    if (prospects->admissible) {
        *slot = (Slot)__builtin_ctz(prospects->admissible);
        prospects->admissible &= prospects->admissible - 1;
        return FOUND_MERGER;
    }
    if (!prospects->children)
        return FOUND_NOTHING;
    Node *node = &store->nodes[fan.tail];
    uint32_t ahead = prospects->children & UINT32_MAX << node->cursor;
    *slot = (Slot)__builtin_ctz(ahead ? ahead : prospects->children);
    prospects->children ^= 1U << *slot;
    node->cursor = (Cursor)*slot;
    return FOUND_CHILD;
}

/* Goes on from the cursor, so that each arc is read once for each label. A child that an inversion
 * left behind the cursor is found by a second pass. An arc to a child always has capacity. */
static inline Finding scan_onward(Worker *worker, const Store *store, Fan fan, uint32_t label,
                                  Slot *found) {
    Node *node = &store->nodes[fan.tail];
    for (Slot start = node->cursor;; start = 0) {
        for (Slot slot = start; slot < fan.degree; slot++) {
            if (*forward_at(store, fan, slot) == 0)
                continue;
            const Node *other = neighbour_at(store, fan, slot);
            uint32_t drop = label - peek(&other->label);
            if ((drop == 1) | ((drop | (peek(&other->link) ^ link_from_head(fan, slot))) == 0)) {
                worker->counters.arc_scans += slot + 1 - start;
                node->cursor = (Cursor)slot;
                *found = slot;
                return drop == 1 ? FOUND_MERGER : FOUND_CHILD;
            }
        }
        worker->counters.arc_scans += fan.degree - start;
        if (!(node->marks & MARK_RESCAN))
            return FOUND_NOTHING;
        node->marks &= MARK_CLIMB;
    }
}

static inline Finding scan(Worker *worker, const Store *store, Fan fan, uint32_t label,
                           Prospects *prospects, Slot *slot) {
    return STENCIL ? scan_at_once(worker, store, fan, label, prospects, slot)
                   : scan_onward(worker, store, fan, label, slot);
}

#endif
