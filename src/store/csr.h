/* The residual graph of any network, as compressed adjacency lists.
 *
 * An arc and its reverse are a pair of half-arcs, each listed at its tail. A node's record fills
 * half a cache line and says where its list is, so that the scan that meets a neighbour has already
 * fetched all that the next step needs of it. */
#ifndef PFLOW_STORE_CSR_H
#define PFLOW_STORE_CSR_H

#include <stdatomic.h>

#include "base/prefetch.h"
#include "store/link.h"
#include "store/width.h"

typedef uint32_t Link;
typedef uint32_t Cursor;

enum { HIGH_DEGREE = UINT16_MAX };

typedef struct Node {
    _Atomic uint32_t label;
    _Atomic Link link;
    Cursor cursor;
    uint32_t parent_arc;
    uint32_t first;
    uint16_t degree; /* HIGH_DEGREE: the list ends where the next node's begins */
    uint8_t marks;
    Excess excess;
} Node;

typedef struct HalfArc {
    uint32_t head : 31;
    uint32_t reverse_open : 1; /* spares a search against the arcs a cache miss for each */
    uint32_t reverse;
    Capacity residual;
} HalfArc;

/* What the engine reads. Small enough to be copied into registers. */
typedef struct Store {
    Node *nodes; /* and one more, for its `first` */
    HalfArc *half_arcs;
} Store;

/* The arcs of one node. */
typedef struct Fan {
    Id tail;
    Slot degree;
    HalfArc *half_arcs;
} Fan;

static inline void set_list(Node *node, uint32_t first, uint32_t degree) {
    node->first = first;
    node->degree = degree < HIGH_DEGREE ? (uint16_t)degree : HIGH_DEGREE;
}

static inline Fan fan_of(const Store *store, Id tail) {
    const Node *node = &store->nodes[tail];
    Slot degree = node->degree;
    if (__builtin_expect(degree == HIGH_DEGREE, false))
        degree = node[1].first - node->first;
    return (Fan){tail, degree, store->half_arcs + node->first};
}

static inline Id head_at(Fan fan, Slot slot) {
    return fan.half_arcs[slot].head;
}

static inline const Node *neighbour_at(const Store *store, Fan fan, Slot slot) {
    return &store->nodes[head_at(fan, slot)];
}

static inline Capacity *forward_at(const Store *store, Fan fan, Slot slot) {
    (void)store;
    return &fan.half_arcs[slot].residual;
}

static inline Capacity *backward_at(const Store *store, Fan fan, Slot slot) {
    return &store->half_arcs[fan.half_arcs[slot].reverse].residual;
}

static inline void set_residuals(const Store *store, Fan fan, Slot slot, Capacity forward,
                                 Capacity backward) {
    HalfArc *arc = &fan.half_arcs[slot], *reverse = &store->half_arcs[arc->reverse];
    arc->residual = forward;
    arc->reverse_open = backward > 0;
    reverse->residual = backward;
    reverse->reverse_open = forward > 0;
}

/* The slot of an arc's reverse, at its head. */
static inline Slot reverse_slot(const Store *store, Fan fan, Slot slot) {
    return fan.half_arcs[slot].reverse - store->nodes[head_at(fan, slot)].first;
}

static inline bool reverse_is_open(const Store *store, Fan fan, Slot slot) {
    (void)store;
    return fan.half_arcs[slot].reverse_open;
}

static inline Capacity push_on(const Store *store, HalfArc *arc, Excess excess) {
    HalfArc *reverse = &store->half_arcs[arc->reverse];
    Capacity amount = lesser(excess, arc->residual);
    arc->residual -= amount;
    reverse->residual += amount;
    arc->reverse_open = reverse->residual > 0;
    reverse->reverse_open = arc->residual > 0;
    return amount;
}

/* Pushes as much of `excess` as the arc takes, and returns that amount. */
static inline Capacity push(const Store *store, Fan fan, Slot slot, Excess excess) {
    return push_on(store, &fan.half_arcs[slot], excess);
}

/* The link of the head at `slot` if it is a child of the fan's tail. */
static inline Link link_from_head(Fan fan, Slot slot) {
    (void)slot;
    return (Link)(LINK_CHILD + fan.tail);
}

/* The link that makes the fan's tail a child of the head at `slot`. */
static inline Link link_to_head(const Store *store, Fan fan, Slot slot) {
    Node *node = &store->nodes[fan.tail];
    node->parent_arc = node->first + slot;
    return (Link)(LINK_CHILD + head_at(fan, slot));
}

static inline Id parent_of(const Store *store, Id child, Link link) {
    (void)store, (void)child;
    return (Id)link - LINK_CHILD;
}

static inline Capacity push_to_parent(const Store *store, Id child, Link link, Excess excess) {
    (void)link;
    return push_on(store, &store->half_arcs[store->nodes[child].parent_arc], excess);
}

/* Two steps of fetching ahead: a node, and then its arcs. */
static inline void prefetch_node(const Store *store, Id node) {
    prefetch_to_write(&store->nodes[node]);
}

static inline void prefetch_fan(const Store *store, Id node) {
    const HalfArc *list = &store->half_arcs[store->nodes[node].first];
    prefetch(list);
    prefetch((const char *)list + 60);
}

/* What a push over an arc, and the head's next step, will need. */
static inline void prefetch_push(const Store *store, Fan fan, Slot slot) {
    prefetch_to_write(backward_at(store, fan, slot));
    prefetch_fan(store, head_at(fan, slot));
}

/* For pushes to come: the arc to one held node's parent, and the reverse of that of another. The
 * nodes may be roots, whose `parent_arc` is any arc or none; so no arc is read but a node's own. */
static inline void prefetch_parent_arcs(const Store *store, Id later, Id sooner) {
    const Node *node = &store->nodes[sooner];
    prefetch_to_write(&store->half_arcs[store->nodes[later].parent_arc]);
    if (node->parent_arc - node->first < node->degree)
        prefetch_to_write(&store->half_arcs[store->half_arcs[node->parent_arc].reverse].residual);
}

#endif
