/* The residual graph of a grid. It keeps only the residual capacities, a row for each node in the
 * input's own order, and finds a neighbour by adding an offset. A slot with no arc behind it has
 * no capacity either way, so borders and masks need no test. */
#ifndef PFLOW_STORE_STENCIL_H
#define PFLOW_STORE_STENCIL_H

#include <stdatomic.h>

#include "base/prefetch.h"
#include "store/link.h"
#include "store/shape.h"
#include "store/width.h"

typedef uint16_t Link;
typedef uint8_t Cursor;

typedef struct Node {
    _Atomic uint32_t label;
    _Atomic Link link;
    Cursor cursor;
    uint8_t marks;
    Excess excess;
} Node;

/* What the engine reads. Small enough to be copied into registers. */
typedef struct Store {
    Node *nodes;
    Capacity *residuals;
    const int32_t *offsets;
    Slot degree;
} Store;

/* The arcs of one node. */
typedef struct Fan {
    Id tail;
    Slot degree;
    const int32_t *offsets;
} Fan;

static inline Fan fan_of(const Store *store, Id tail) {
    return (Fan){tail, store->degree, store->offsets};
}

static inline Id head_at(Fan fan, Slot slot) {
    return fan.tail + fan.offsets[slot];
}

static inline const Node *neighbour_at(const Store *store, Fan fan, Slot slot) {
    return &store->nodes[fan.tail] + fan.offsets[slot];
}

static inline Capacity *forward_at(const Store *store, Fan fan, Slot slot) {
    return &store->residuals[fan.tail * fan.degree + slot];
}

static inline Capacity *backward_at(const Store *store, Fan fan, Slot slot) {
    return &store->residuals[head_at(fan, slot) * fan.degree + (slot ^ 1)];
}

/* The slot of an arc's reverse, at its head. */
static inline Slot reverse_slot(const Store *store, Fan fan, Slot slot) {
    (void)store, (void)fan;
    return slot ^ 1;
}

static inline bool reverse_is_open(const Store *store, Fan fan, Slot slot) {
    return *backward_at(store, fan, slot) > 0;
}

static inline void set_residuals(const Store *store, Fan fan, Slot slot, Capacity forward,
                                 Capacity backward) {
    *forward_at(store, fan, slot) = forward;
    *backward_at(store, fan, slot) = backward;
}

/* Pushes as much of `excess` as the arc takes, and returns that amount. */
static inline Capacity push(const Store *store, Fan fan, Slot slot, Excess excess) {
    Capacity *forward = forward_at(store, fan, slot), amount = lesser(excess, *forward);
    raise_by(forward, -amount);
    raise_by(backward_at(store, fan, slot), amount);
    return amount;
}

/* Vectors are filled by plain loads, also of words that other threads may be writing. Those are
 * hints or go unused, but a race detector cannot know that. */
#if defined(__SSE2__) && CAPACITY_BITS <= 32 && !defined(PFLOW_CHECK_RACES)
#include <emmintrin.h>
#define VECTOR_ROWS

enum { ROW_LANES = 8 };

/* A 16-bit lane for each residual from `row` on, positive where that is. */
static inline __m128i row_lanes(const Capacity *row) {
    const __m128i *vectors = (const __m128i *)row;
    return NARROW ? _mm_loadu_si128(vectors)
                  : _mm_packs_epi32(_mm_loadu_si128(vectors), _mm_loadu_si128(vectors + 1));
}
#endif

/* The link of the head at `slot` if it is a child of the fan's tail. */
static inline Link link_from_head(Fan fan, Slot slot) {
    (void)fan;
    return (Link)(LINK_CHILD + (slot ^ 1));
}

/* The link that makes the fan's tail a child of the head at `slot`. */
static inline Link link_to_head(const Store *store, Fan fan, Slot slot) {
    (void)store, (void)fan;
    return (Link)(LINK_CHILD + slot);
}

static inline Id parent_of(const Store *store, Id child, Link link) {
    return child + store->offsets[link - LINK_CHILD];
}

static inline Capacity push_to_parent(const Store *store, Id child, Link link, Excess excess) {
    return push(store, fan_of(store, child), (Slot)link - LINK_CHILD, excess);
}

/* Two steps of fetching ahead: what leads to a node's arcs, and then the arcs. */
static inline void prefetch_node(const Store *store, Id node) {
    prefetch_to_write(&store->nodes[node]);
}

static inline void prefetch_fan(const Store *store, Id node) {
    prefetch(&store->residuals[node * store->degree]);
}

/* The row that a push over an arc, and the head's next step, will need. */
static inline void prefetch_push(const Store *store, Fan fan, Slot slot) {
    prefetch_to_write(backward_at(store, fan, slot));
}

static inline void prefetch_parent_arcs(const Store *store, Id later, Id sooner) {
    (void)store, (void)later, (void)sooner;
}

#endif
