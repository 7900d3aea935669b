/* What a kept engine knows between solves: two forests that prove the cut, and the nodes at which
 * edits may have broken them.
 *
 * One forest spans all that can reach a deficit, the other all that an excess can reach; the rest
 * is free. A node's label names its forest and gives it a rank. Each node of a forest is a root,
 * which has a deficit or an excess, or has a support: a residual arc that joins it to a node of
 * lower rank, leading towards the deficits or away from the excesses. */
#ifndef PFLOW_PSEUDOFLOW_REPAIR_STATE_H
#define PFLOW_PSEUDOFLOW_REPAIR_STATE_H

#include "base/memory.h"
#include "store/store.h"

/* The label of a node in the forest of the excesses is this plus its rank. */
#define LABEL_REACHED ((uint32_t)1 << 31)

/* Why a node waits. Each reason has a queue, and a bit in Node.marks while the node is in it. */
typedef enum Worry {
    WORRY_BALANCE, /* its excess has changed */
    WORRY_SUPPORT, /* it may have lost its support */
    WORRY_FREE,    /* it has been set free, and a forest may still reach it */
    WORRY_GROWTH,  /* its forest may reach beyond it */
    WORRIES
} Worry;

typedef struct Ring {
    size_t first, end; /* counted without wrapping */
} Ring;

typedef struct Repair {
    uint32_t *nodes; /* of the rings in turn, entry by entry */
    size_t room;     /* of each ring; a power of two */
    Ring rings[WORRIES];
    bool is_lost;    /* the forests prove nothing until the next full search */
    Total stranded;  /* the sum of the excesses */
    pflow_side side; /* of the last answer */
} Repair;

static inline void worry(Repair *repair, Node *node, Id id, Worry reason) {
    Ring *ring = &repair->rings[reason];
    repair->is_lost |= ring->end - ring->first == repair->room;
    if (repair->is_lost || node->marks & 1U << reason)
        return;
    node->marks |= (uint8_t)(1U << reason);
    repair->nodes[(ring->end++ & (repair->room - 1)) * WORRIES + reason] = (uint32_t)id;
}

static inline bool next_worry(Repair *repair, Node *nodes, Worry reason, Id *id) {
    Ring *ring = &repair->rings[reason];
    if (ring->first == ring->end)
        return false;
    *id = repair->nodes[(ring->first++ & (repair->room - 1)) * WORRIES + reason];
    nodes[*id].marks &= (uint8_t) ~(1U << reason);
    if (ring->first == ring->end)
        *ring = (Ring){0, 0};
    return true;
}

static inline void change_excess(Repair *repair, Node *node, Id id, Excess amount) {
    repair->stranded -= node->excess > 0 ? node->excess : 0;
    node->excess += amount;
    repair->stranded += node->excess > 0 ? node->excess : 0;
    worry(repair, node, id, WORRY_BALANCE);
}

#endif
