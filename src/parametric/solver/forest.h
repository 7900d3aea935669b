/* Serial monotone pseudoflow on one part (Hochbaum, sections 5 to 7).
 *
 * A label is a lower bound on the distance to a deficit: 0 exactly at one. A child has its parent's
 * label or one more, and can be reached from it. Normalization is delayed: excess that lands on a
 * node with a parent waits in the buckets like that of a strong root, so what gathers from above
 * crosses each arc once. The excess that a new lambda brings is taken in the same way. */
#ifndef PFLOW_PARAMETRIC_SOLVER_FOREST_H
#define PFLOW_PARAMETRIC_SOLVER_FOREST_H

#include "parametric/solver/graph.h"

typedef struct Forest {
    Arc *arcs;
    Node *nodes;
    uint32_t *labels;
    bool is_reversed;  /* excesses are negated, and move against the arcs */
    uint32_t *buckets; /* for each label, the last node of a ring */
    uint32_t top;      /* no higher bucket has any */
    uint32_t ceiling;  /* no label reaches it */
    uint32_t climb;    /* how often a node may be relabeled in this round */
    uint32_t deficits, resting;
    size_t mergers, pushes, splits, relabels;
} Forest;

/* The residual capacities that let excess leave by a half-arc, and come in by it. */
static inline Residual *way_out(const Forest *forest, Arc *arc) {
    return forest->is_reversed ? &forest->arcs[arc->mate].residual : &arc->residual;
}

static inline Residual *way_in(const Forest *forest, Arc *arc) {
    return forest->is_reversed ? &arc->residual : &forest->arcs[arc->mate].residual;
}

static inline void enqueue(Forest *forest, pflow_node id, uint32_t label) {
    Node *node = &forest->nodes[id];
    uint32_t last = forest->buckets[label];
    node->is_queued = true;
#ifdef LIFO
    node->next = last;
#else
    node->next = last == NONE ? id : forest->nodes[last].next;
    if (last != NONE)
        forest->nodes[last].next = id;
#endif
    forest->buckets[label] = id;
    forest->top = label > forest->top ? label : forest->top;
}

static inline pflow_node dequeue(Forest *forest) {
#ifdef LIFO
    uint32_t id = forest->buckets[forest->top];
    forest->buckets[forest->top] = forest->nodes[id].next;
#else
    uint32_t last = forest->buckets[forest->top], id = forest->nodes[last].next;
    if (id == last)
        forest->buckets[forest->top] = NONE;
    else
        forest->nodes[last].next = forest->nodes[id].next;
#endif
    forest->nodes[id].is_queued = false;
    return id;
}

/* Pushes a node's excess over one of its arcs, and returns how much passed. If that is all, the
 * node hangs from the arc. If not, it splits off as a strong root. */
static inline Residual push(Forest *forest, Node *node, uint32_t a) {
    Arc *arc = &forest->arcs[a];
    Residual *out = way_out(forest, arc),
             amount = node->excess < *out ? (Residual)node->excess : *out;
    *out -= amount;
    *way_in(forest, arc) += amount;
    node->excess -= amount;
    node->parent = node->excess > 0 ? NONE : a;
    forest->pushes++;
    forest->splits += node->excess > 0;
    return amount;
}

static inline void push_to_head(Forest *forest, Node *node, uint32_t a) {
    pflow_node id = forest->arcs[a].head;
    Node *head = &forest->nodes[id];
    head->excess += push(forest, node, a);
    if (head->excess < 0)
        return;
    if (forest->labels[id] == 0) {
        forest->labels[id] = 1;
        forest->deficits--;
    }
    if (head->excess > 0 && !head->is_queued)
        enqueue(forest, id, forest->labels[id]);
}

/* Carries the root's excess down the cursors to `tip`, which becomes the root. */
static inline void invert(Forest *forest, pflow_node root, pflow_node tip, uint32_t label) {
    while (root != tip) {
        Node *node = &forest->nodes[root];
        const Arc *down = &forest->arcs[node->cursor];
        Node *child = &forest->nodes[down->head];
        child->excess += push(forest, node, node->cursor);
        if (node->excess == 0)
            child->must_rescan |= down->mate < child->cursor;
        else if (!node->is_queued)
            enqueue(forest, root, label);
        root = down->head;
    }
}

/* Moves a node's cursor to the next arc that leads to the label below, or to a child of its own
 * label. A child that an inversion has left behind the cursor is found by a second pass. */
static inline const Arc *scan(const Forest *forest, Node *node, uint32_t label) {
    for (uint32_t a = node->cursor, end = node->end;; a = node->first) {
        for (; a < end; a++) {
            Arc *arc = &forest->arcs[a];
            uint32_t drop = label - forest->labels[arc->head];
            if (drop == 1 ? *way_out(forest, arc) > 0
                          : drop == 0 && forest->nodes[arc->head].parent == arc->mate) {
                node->cursor = a;
                return arc;
            }
        }
        if (!node->must_rescan)
            return NULL;
        node->must_rescan = false;
    }
}

/* Searches the nodes of a strong branch that share the root's label, depth first. It merges where
 * it can and relabels where it cannot, until the excess has left or must rest for this round. */
static inline void process_branch(Forest *forest, pflow_node root) {
    uint32_t label = forest->labels[root];
    for (pflow_node tip = root;;) {
        Node *node = &forest->nodes[tip];
        const Arc *arc = scan(forest, node, label);
        if (arc && forest->labels[arc->head] == label) {
            tip = arc->head;
        } else if (arc) {
            invert(forest, root, tip, label);
            push_to_head(forest, node, node->cursor);
            forest->mergers++;
            if (node->excess == 0)
                return;
            root = tip;
        } else if (node->climbed < forest->climb && label + 1 < forest->ceiling) {
            forest->labels[tip] = label + 1;
            forest->relabels++;
            node->climbed++;
            node->cursor = node->first;
            if (tip == root)
                label++;
            else
                tip = forest->arcs[node->parent].head;
        } else {
            forest->nodes[root].is_queued = true;
            forest->resting++;
            return;
        }
    }
}

/* Takes the queued node with the highest label. False if there is none from `floor` up. */
static inline bool process_next(Forest *forest, uint32_t floor) {
    for (; forest->buckets[forest->top] == NONE; forest->top--)
        if (forest->top <= floor)
            return false;
    pflow_node id = dequeue(forest);
    Node *node = &forest->nodes[id];
    if (node->excess > 0 && node->parent != NONE)
        push_to_head(forest, node, node->parent);
    if (node->excess > 0)
        process_branch(forest, id);
    return true;
}

#endif
