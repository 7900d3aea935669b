/* Scanning a node's arcs for the next step of a branch's depth-first search: an admissible arc, or
 * a child of equal label. There are no child lists: a child is a neighbour whose link points back.
 * The node's cursor is left at the arc that was found.
 *
 * A former parent that an inversion made a child is visited last. The excess then tours a large
 * branch once, instead of shuttling along the same path for every merger. */
#ifndef PFLOW_PSEUDOFLOW_SCAN_H
#define PFLOW_PSEUDOFLOW_SCAN_H

#include "pseudoflow/state.h"

typedef enum Finding { FOUND_NOTHING, FOUND_MERGER, FOUND_CHILD } Finding;

/* The slots of a node that remain to be tried, a bit for each. */
typedef struct Prospects {
    bool known;
    uint32_t admissible, children;
} Prospects;

/* No branch depends on the neighbours, so their loads overlap and nothing is mispredicted. */
static inline Prospects survey_fan(const Store *store, Fan fan, uint32_t label) {
    uint32_t admissible = 0, children = 0;
    for (Slot slot = fan.degree; slot-- > 0;) {
        const Node *other = &store->nodes[head_at(fan, slot)];
        uint32_t drop = label - peek(&other->label);
        admissible += admissible + ((drop == 1) & (*forward_at(store, fan, slot) > 0));
        children += children + ((drop | (peek(&other->link) ^ link_from_head(fan, slot))) == 0);
    }
    return (Prospects){true, admissible, children};
}

static inline Finding scan_at_once(Worker *worker, const Store *store, Fan fan, uint32_t label,
                                   Prospects *prospects) {
    Node *node = &store->nodes[fan.tail];
    if (!prospects->known) {
        *prospects = survey_fan(store, fan, label);
        worker->counters.arc_scans += fan.degree;
    }
    if (prospects->admissible) {
        node->cursor = (Cursor)__builtin_ctz(prospects->admissible);
        prospects->admissible &= prospects->admissible - 1;
        return FOUND_MERGER;
    }
    if (!prospects->children)
        return FOUND_NOTHING;
    uint32_t ahead = prospects->children >> node->cursor << node->cursor;
    node->cursor = (Cursor)__builtin_ctz(ahead ? ahead : prospects->children);
    prospects->children ^= 1U << node->cursor;
    return FOUND_CHILD;
}

/* Goes on from the cursor, so that each arc is read once for each label. A child that an inversion
 * left behind the cursor is found by a second pass. */
static inline Finding scan_onward(Worker *worker, const Store *store, Fan fan, uint32_t label) {
    Node *node = &store->nodes[fan.tail];
    for (Slot start = node->cursor;; start = 0) {
        for (Slot slot = start; slot < fan.degree; slot++) {
            const Node *other = &store->nodes[head_at(fan, slot)];
            uint32_t drop = label - peek(&other->label);
            if (drop == 1 ? *forward_at(store, fan, slot) > 0
                          : drop == 0 && peek(&other->link) == link_from_head(fan, slot)) {
                worker->counters.arc_scans += slot + 1 - start;
                node->cursor = (Cursor)slot;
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
                           Prospects *prospects) {
    return STENCIL || fan.degree <= worker->engine->tuning.few_arcs
               ? scan_at_once(worker, store, fan, label, prospects)
               : scan_onward(worker, store, fan, label);
}

#endif
