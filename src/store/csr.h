/* The residual graph of any network, as compressed adjacency lists.
 *
 * An arc and its reverse are a pair of half-arcs. Each is listed at its tail, but their residual
 * capacities lie side by side, at 2e and 2e + 1 for the input's edge e. So a push touches one
 * cache line, no index of the reverse is stored, and a scan reads no capacity until a label fits.
 */
#ifndef PFLOW_STORE_CSR_H
#define PFLOW_STORE_CSR_H

#include <stdatomic.h>

#include "store/link.h"
#include "store/width.h"

typedef uint32_t Link;
typedef uint32_t Cursor;

typedef struct Node {
    _Atomic uint32_t label;
    _Atomic Link link;
    Cursor cursor;
    uint32_t parent_arc;
    uint8_t marks;
    Excess excess;
} Node;

typedef struct HalfArc {
    uint32_t head, residual;
} HalfArc;

/* What the engine reads. Small enough to be copied into registers. */
typedef struct Store {
    Node *nodes;
    Capacity *residuals;
    const uint32_t *first;
    HalfArc *half_arcs;
} Store;

/* The arcs of one node. */
typedef struct Fan {
    Id tail;
    Slot degree;
    const HalfArc *half_arcs;
} Fan;

static inline Fan fan_of(const Store *store, Id tail) {
    uint32_t first = store->first[tail];
    return (Fan){tail, store->first[tail + 1] - first, store->half_arcs + first};
}

static inline Id head_at(Fan fan, Slot slot) {
    return fan.half_arcs[slot].head;
}

static inline Capacity *forward_at(const Store *store, Fan fan, Slot slot) {
    return &store->residuals[fan.half_arcs[slot].residual];
}

static inline Capacity *backward_at(const Store *store, Fan fan, Slot slot) {
    return &store->residuals[fan.half_arcs[slot].residual ^ 1];
}

/* The link of the head at `slot` if it is a child of the fan's tail. */
static inline Link link_from_head(Fan fan, Slot slot) {
    (void)slot;
    return (Link)(LINK_CHILD + fan.tail);
}

/* The link that makes the fan's tail a child of the head at `slot`, by way of `arc`. */
static inline Link link_to_head(const Store *store, Fan fan, Slot slot, Arc arc) {
    store->nodes[fan.tail].parent_arc = (uint32_t)(arc.forward - store->residuals);
    return (Link)(LINK_CHILD + head_at(fan, slot));
}

static inline Id parent_of(const Store *store, Id child, Link link) {
    (void)store, (void)child;
    return (Id)link - LINK_CHILD;
}

static inline Arc arc_to_parent(const Store *store, Id child, Link link) {
    (void)link;
    uint32_t arc = store->nodes[child].parent_arc;
    return (Arc){&store->residuals[arc], &store->residuals[arc ^ 1]};
}

/* Two steps of fetching ahead: what leads to a node's arcs, and then the arcs. */
static inline void prefetch_node(const Store *store, Id node) {
    __builtin_prefetch(&store->nodes[node], 1);
    __builtin_prefetch(&store->first[node]);
}

static inline void prefetch_fan(const Store *store, Id node) {
    __builtin_prefetch(&store->half_arcs[store->first[node]]);
}

#endif
