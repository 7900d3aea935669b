/* What a kept engine knows between solves: two forests that prove the cut, and the nodes at which
 * edits may have broken them.
 *
 * One forest spans all that can reach a deficit, the other all that an excess can reach; the rest
 * is free. The roots are the deficits and the excesses, and every other node of a forest hangs from
 * its parent by an arc with capacity towards the deficits, or away from the excesses.
 *
 * A node's fields have other meanings here than in a round:
 *   label   its forest, plus the clock at which it was last seen to have a root; or LABEL_FAR
 *   cursor  one more than the slot of its parent; 0 if it has none
 *   link    its depth at that time, which only guides choices
 *   marks   the queues that it is in */
#ifndef PFLOW_PSEUDOFLOW_KEPT_REPAIR_STATE_H
#define PFLOW_PSEUDOFLOW_KEPT_REPAIR_STATE_H

#include "base/memory.h"
#include "store/store.h"

/* The forest of the deficits is 0, and that of the excesses LABEL_REACHED. */
typedef uint32_t Forest;
#define LABEL_REACHED ((uint32_t)1 << 31)

enum { FIRST_STAMP = 1 << 30, LAST_STAMP = INT32_MAX - 8 };
#define NO_PARENT ((Slot)-1)

/* Why a node waits. Each reason has a queue, and a bit in Node.marks while the node is in it. */
typedef enum Worry {
    WORRY_BALANCE, /* its excess has changed */
    WORRY_ORPHAN,  /* it has lost its parent */
    WORRY_GROWTH,  /* a forest may reach beyond it or, if it is free, reach it */
    WORRIES
} Worry;

typedef struct Ring {
    size_t first, end; /* counted without wrapping */
} Ring;

typedef struct Repair {
    uint32_t *nodes; /* of the rings, one after another */
    size_t room;     /* of each ring; a power of two */
    Ring rings[WORRIES];
    bool is_lost;    /* the forests prove nothing until the next full search */
    uint32_t clock;  /* it advances whenever a node may have lost its root */
    Total stranded;  /* the sum of the excesses */
    pflow_side side; /* of the last answer */
} Repair;

/* For a node that is not free. */
static inline Forest forest_of(uint32_t label) {
    return label & LABEL_REACHED;
}

static inline Slot parent_slot(const Node *node) {
    return (Slot)node->cursor - 1;
}

static inline void set_parent(Node *node, Slot slot) {
    node->cursor = (Cursor)(slot + 1);
}

/* The capacity by which the tail would hang from the head at `slot`, in that forest. */
static inline Capacity support_at(const Store *store, Fan fan, Slot slot, Forest forest) {
    return *(forest ? backward_at(store, fan, slot) : forward_at(store, fan, slot));
}

static inline void advance_clock(Repair *repair) {
    repair->is_lost |= repair->clock == LAST_STAMP;
    repair->clock += repair->clock < LAST_STAMP;
}

static inline void worry(Repair *repair, Node *node, Id id, Worry reason) {
    Ring *ring = &repair->rings[reason];
    repair->is_lost |= ring->end - ring->first == repair->room;
    if (repair->is_lost || node->marks & 1U << reason)
        return;
    node->marks |= (uint8_t)(1U << reason);
    repair->nodes[reason * repair->room + (ring->end++ & (repair->room - 1))] = (uint32_t)id;
}

static inline bool next_worry(Repair *repair, Node *nodes, Worry reason, Id *id) {
    Ring *ring = &repair->rings[reason];
    if (ring->first == ring->end)
        return false;
    *id = repair->nodes[reason * repair->room + (ring->first++ & (repair->room - 1))];
    nodes[*id].marks &= (uint8_t) ~(1U << reason);
    if (ring->first == ring->end)
        *ring = (Ring){0, 0};
    return true;
}

static inline void change_excess(Repair *repair, Node *node, Id id, Excess amount) {
    const Excess before = node->excess, after = node->excess += amount;
    repair->stranded += (Total)(after > 0 ? after : 0) - (before > 0 ? before : 0);
    if (!(before > 0 && after > 0) && !(before < 0 && after < 0))
        worry(repair, node, id, WORRY_BALANCE);
}

#endif
