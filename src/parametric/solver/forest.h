/* Serial monotone pseudoflow on one part (Hochbaum, sections 5 to 7).
 *
 * A label is a lower bound on the distance to a deficit: 0 exactly at one. A child has its parent's
 * label or one more, and can be reached from it. Normalization is delayed: excess that lands on a
 * node with a parent waits in the buckets like that of a strong root, so what gathers from above
 * crosses each arc once. The excess that a new lambda brings is taken in the same way. */
#ifndef PFLOW_PARAMETRIC_SOLVER_FOREST_H
#define PFLOW_PARAMETRIC_SOLVER_FOREST_H

#include "base/prefetch.h"
#include "parametric/solver/graph.h"

enum { FEW_ARCS = 8 }; /* so few are read at once, without branches */

typedef struct Forest {
    Arc *arcs;
    Node *nodes;
    Tag *tags;
    int way;                   /* IN if the excesses are negated, and move against the arcs */
    uint32_t *buckets;         /* for each label, the last node of a ring */
    uint32_t top;              /* no higher bucket has any */
    uint32_t ceiling;          /* no label reaches it */
    uint32_t climb;            /* how often a node may be relabeled in this round */
    uint32_t deficits, strong; /* how many nodes have a deficit; and excess, unless known dead */
    size_t mergers, pushes, splits, relabels;
} Forest;

static inline void begin_round(Node *node) {
    node->cursor = node->first;
    node->climbed = 0;
    node->is_queued = node->must_rescan = false;
}

static inline void prefetch_arcs(const Forest *forest, pflow_node id) {
    prefetch(&forest->arcs[forest->nodes[id].first]);
    prefetch((const char *)&forest->arcs[forest->nodes[id].end] - 1);
}

static inline void enqueue(Forest *forest, pflow_node id, uint32_t label) {
    Node *node = &forest->nodes[id];
    uint32_t last = forest->buckets[label];
    prefetch_arcs(forest, id);
    node->is_queued = true;
    Node *before = last == NONE ? node : &forest->nodes[last];
    node->next = before->next;
    before->next = id;
    forest->buckets[label] = id;
    forest->top = label > forest->top ? label : forest->top;
}

static inline pflow_node dequeue(Forest *forest) {
    uint32_t last = forest->buckets[forest->top], id = forest->nodes[last].next;
    forest->buckets[forest->top] = id == last ? NONE : last;
    forest->nodes[last].next = forest->nodes[id].next;
    return id;
}

/* Pushes a node's excess over one of its arcs, and returns how much passed. If that is all, the
 * node hangs from the arc. If not, it splits off as a strong root. */
static inline Residual push(Forest *forest, pflow_node id, uint32_t a) {
    Arc *arc = &forest->arcs[a];
    Excess excess = forest->nodes[id].excess;
    Residual room = arc->room[forest->way], amount = excess < room ? (Residual)excess : room;
    send(forest->arcs, arc, forest->way, amount);
    forest->nodes[id].excess = excess - amount;
    forest->tags[id].parent = excess > room ? NONE : a;
    forest->strong -= excess <= room;
    forest->pushes++;
    forest->splits += excess > room;
    return amount;
}

static inline void push_to_head(Forest *forest, pflow_node tail, uint32_t a) {
    pflow_node id = forest->arcs[a].head;
    Node *head = &forest->nodes[id];
    bool was_strong = head->excess > 0;
    Excess excess = head->excess += push(forest, tail, a);
    forest->strong += !was_strong & (excess > 0);
    uint32_t label = forest->tags[id].label;
    bool is_filled = (label == 0) & (excess >= 0);
    forest->tags[id].label = label += is_filled;
    forest->deficits -= is_filled;
    if ((excess > 0) & !head->is_queued)
        enqueue(forest, id, label);
}

/* Carries the root's excess down the cursors to `tip`, which becomes the root. */
static inline void invert(Forest *forest, pflow_node root, pflow_node tip, uint32_t label) {
    while (root != tip) {
        Node *node = &forest->nodes[root];
        const Arc *down = &forest->arcs[node->cursor];
        Node *child = &forest->nodes[down->head];
        forest->strong += child->excess == 0;
        child->excess += push(forest, root, node->cursor);
        if (node->excess == 0)
            child->must_rescan |= down->mate < child->cursor;
        else if (!node->is_queued)
            enqueue(forest, root, label);
        root = down->head;
    }
}

typedef enum Finding { NOTHING, MERGER, CHILD } Finding;

static inline bool is_merger(const Forest *forest, const Arc *arc, uint32_t label) {
    return (forest->tags[arc->head].label == label - 1) & (arc->room[forest->way] > 0);
}

static inline bool is_child(const Forest *forest, const Arc *arc, uint32_t label) {
    const Tag *tag = &forest->tags[arc->head];
    return ((tag->label ^ label) | (tag->parent ^ arc->mate)) == 0;
}

static inline Finding scan_few(const Forest *forest, Node *node, uint32_t label) {
    uint32_t mergers = 0, children = 0, first = node->first;
    for (const Arc *arc = forest->arcs + node->end; arc-- != forest->arcs + first;) {
        mergers = 2 * mergers + is_merger(forest, arc, label);
        children = 2 * children + is_child(forest, arc, label);
    }
    if (mergers) {
        node->cursor = first + (uint32_t)__builtin_ctz(mergers);
        return MERGER;
    }
    if (!children)
        return NOTHING;
    uint32_t ahead = children & UINT32_MAX << (node->cursor - first);
    node->cursor = first + (uint32_t)__builtin_ctz(ahead ? ahead : children);
    return CHILD;
}

/* Moves a node's cursor to an arc that leads to the label below, or to a child of its own label. A
 * child that an inversion has left behind the cursor comes last, in a second pass. */
static inline Finding scan(const Forest *forest, Node *node, uint32_t label) {
    if (node->end - node->first <= FEW_ARCS)
        return scan_few(forest, node, label);
    for (uint32_t a = node->cursor, end = node->end;; a = node->first) {
        for (; a < end; a++) {
            bool merges = is_merger(forest, &forest->arcs[a], label);
            if (merges | is_child(forest, &forest->arcs[a], label)) {
                node->cursor = a;
                return merges ? MERGER : CHILD;
            }
        }
        if (!node->must_rescan)
            return NOTHING;
        node->must_rescan = false;
    }
}

/* Searches the nodes of a strong branch that share the root's label, depth first. It merges where
 * it can and relabels where it cannot, until the excess has left or must rest for this round. */
static inline void process_branch(Forest *forest, pflow_node root) {
    uint32_t label = forest->tags[root].label;
    for (pflow_node tip = root;;) {
        Node *node = &forest->nodes[tip];
        Finding finding = scan(forest, node, label);
        if (finding == MERGER) {
            invert(forest, root, tip, label);
            push_to_head(forest, tip, node->cursor);
            forest->mergers++;
            if (node->excess == 0)
                return;
            root = tip;
        } else if (finding == CHILD) {
            tip = forest->arcs[node->cursor].head;
        } else if (node->climbed < forest->climb && label + 1 < forest->ceiling) {
            forest->tags[tip].label = label + 1;
            forest->relabels++;
            node->climbed++;
            node->cursor = node->first;
            if (tip == root)
                label++;
            else
                tip = forest->arcs[forest->tags[tip].parent].head;
        } else {
            forest->nodes[root].is_queued = true;
            return;
        }
    }
}

static inline void process_node(Forest *forest, pflow_node id) {
    Node *node = &forest->nodes[id];
    node->is_queued = false;
    if (node->excess > 0 && forest->tags[id].parent != NONE)
        push_to_head(forest, id, forest->tags[id].parent);
    if (node->excess > 0)
        process_branch(forest, id);
}

/* Whether a queued node has a label from `floor` up. */
static inline bool has_queued(Forest *forest, uint32_t floor) {
    while (forest->top >= floor && forest->buckets[forest->top] == NONE)
        forest->top--;
    return forest->top >= floor;
}

#endif
