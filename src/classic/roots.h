/* The strong roots that wait for their turn (Chandran and Hochbaum, sections 4.5 and 4.6.2).
 *
 * There is a bucket for each label, and the highest or the lowest goes first. The hybrid rule lets
 * any strong branch go next (Hochbaum, section 7.3): it keeps all roots in one bucket. A bucket is
 * a queue, a stack, or for the wave rule a stack in which a root that gains excess moves to the
 * top. */
#ifndef PFLOW_CLASSIC_ROOTS_H
#define PFLOW_CLASSIC_ROOTS_H

#include "classic/graph.h"

/* A bucket is a ring, so the last root comes before the first. */
typedef struct Ring {
    uint32_t next, previous; /* NONE if the node is not waiting */
} Ring;

typedef struct Roots {
    LabelRule label_rule;
    BucketRule bucket_rule;
    uint32_t *buckets; /* the first root of each */
    Ring *rings;
    uint32_t count;
    uint32_t turn; /* no bucket that goes before this one has a root */
    uint32_t last; /* the bucket that the last root came from */
} Roots;

static Roots new_roots(Graph *graph, LabelRule label_rule, BucketRule bucket_rule) {
    Roots roots = {label_rule, bucket_rule, .buckets = pf_run_take_none(&graph->run, graph->nodes)};
    roots.rings = (Ring *)pf_run_take_none(&graph->run, 2 * (size_t)graph->nodes);
    return roots;
}

static inline uint32_t bucket_for(const Roots *roots, uint32_t label) {
    return roots->label_rule == LABEL_HYBRID ? 0 : label;
}

static inline void remove_root(Roots *roots, uint32_t root, uint32_t bucket) {
    Ring ring = roots->rings[root];
    roots->rings[ring.previous].next = ring.next;
    roots->rings[ring.next].previous = ring.previous;
    if (roots->buckets[bucket] == root)
        roots->buckets[bucket] = ring.next == root ? NONE : ring.next;
    roots->rings[root].next = NONE;
    roots->count--;
}

/* For a root that has become strong, been relabeled, or gained excess. It must not be dead. */
static inline void offer_root(Roots *roots, uint32_t root, uint32_t label) {
    uint32_t bucket = bucket_for(roots, label);
    if (roots->rings[root].next != NONE) {
        if (roots->bucket_rule != BUCKETS_WAVE)
            return;
        remove_root(roots, root, bucket);
    }
    uint32_t first = roots->buckets[bucket];
    Ring ring = first == NONE ? (Ring){root, root} : (Ring){first, roots->rings[first].previous};
    roots->rings[root] = ring;
    roots->rings[ring.previous].next = roots->rings[ring.next].previous = root;
    if (first == NONE || roots->bucket_rule != BUCKETS_FIFO)
        roots->buckets[bucket] = root;
    bool goes_first =
        roots->label_rule == LABEL_LOWEST ? bucket < roots->turn : bucket > roots->turn;
    if (roots->count++ == 0 || goes_first)
        roots->turn = bucket;
}

/* Some root must be waiting. Those with label 0 can only be relabeled, and go all in a row: one by
 * one, a stack would send each unit of excess through the unexplored graph on its own. */
static inline uint32_t take_root(Roots *roots) {
    while (roots->buckets[roots->turn] == NONE)
        roots->turn = roots->label_rule == LABEL_LOWEST ? roots->turn + 1 : roots->turn - 1;
    if (roots->last > 0 || roots->buckets[0] == NONE)
        roots->last = roots->turn;
    uint32_t root = roots->buckets[roots->last];
    remove_root(roots, root, roots->last);
    return root;
}

/* Offers a root if it is strong and alive. */
static inline void offer_if_strong(const Graph *graph, Roots *roots, const uint32_t *labels,
                                   uint32_t root) {
    if (graph->excess[root] > 0 && labels[root] < graph->nodes)
        offer_root(roots, root, labels[root]);
}

/* Starts afresh, at a time when only roots have excess. */
static void gather_roots(const Graph *graph, Roots *roots, const uint32_t *labels) {
    while (roots->count > 0)
        take_root(roots);
    for (uint32_t node = 0; node < graph->nodes; node++)
        offer_if_strong(graph, roots, labels, node);
}

#endif
