/* A labeled forest on dynamic trees, for the O(mn log n) forms of the pseudoflow algorithm.
 *
 * Link-cut trees handle the paths. They cannot find the lowest node of a whole branch, so each
 * branch is also kept as its Euler tour: a sequence with a knot for each node, whose value is the
 * node's key, and two for each edge, which enclose one side of it. */
#ifndef PFLOW_CLASSIC_BRANCHES_H
#define PFLOW_CLASSIC_BRANCHES_H

#include "classic/labels.h"
#include "classic/link_cut.h"
#include "classic/roots.h"

typedef struct Branches {
    Graph *graph;
    Trees trees;
    Knot *stops;     /* by node */
    Knot *crossings; /* two for each edge knot of the trees */
    Labels labels;
    Roots roots;
} Branches;

/* Each node is a branch with label 0, and the strong ones wait for their turn. */
static Branches new_branches(Graph *graph, LabelRule label_rule, BucketRule bucket_rule) {
    Branches branches = {.graph = graph, .trees = new_trees(graph)};
    branches.stops = per_node(graph, sizeof(Knot));
    branches.crossings = per_node(graph, 2 * sizeof(Knot));
    branches.labels = new_labels(graph);
    branches.roots = new_roots(graph, label_rule, bucket_rule);
    if (may_continue(&graph->run))
        gather_roots(graph, &branches.roots, branches.labels.of);
    return branches;
}

/* ---- Keys ---- */

/* A key is twice the label, plus one if the node is known to have no admissible arc. */
static void update_key(const Branches *branches, uint32_t node, bool is_scanned) {
    Knot *stop = &branches->stops[node];
    splay(stop);
    stop->values[UP] = 2 * (Capacity)branches->labels.of[node] + is_scanned;
    adopt_knot(stop, AFTER, stop->children[AFTER]);
}

static inline bool is_scanned(const Branches *branches, uint32_t node) {
    return branches->stops[node].values[UP] & 1;
}

static void relabel_in_branch(Branches *branches, uint32_t node, uint32_t label) {
    raise_label(branches->graph, &branches->labels, node, label);
    update_key(branches, node, false);
}

/* A node of least key in the branch of `node`. */
static uint32_t lowest_in_branch(const Branches *branches, uint32_t node) {
    Knot *top = &branches->stops[node];
    splay(top);
    return (uint32_t)(last_knot_below(top, top->least[UP] + 1) - branches->stops);
}

/* ---- Links and cuts ---- */

/* A tour is a cycle, and may begin anywhere. Returns the top of the one that begins at `knot`. */
static Knot *begin_tour_at(Knot *knot) {
    splay(knot);
    Knot *before = knot->children[BEFORE], *last = knot;
    if (!before)
        return knot;
    sever_knots(knot, BEFORE);
    while (last->children[AFTER])
        last = last->children[AFTER];
    splay(last);
    adopt_knot(last, AFTER, before);
    return last;
}

static inline Knot *crossings_of(const Branches *branches, const Knot *edge) {
    return &branches->crossings[2 * (edge - branches->trees.edges)];
}

/* Inverts the branch of the half's tail, and hangs it from the half's head. */
static void join_branches(Branches *branches, uint32_t half) {
    uint32_t tail = tail_of(branches->graph, half), head = branches->graph->halves[half].head;
    invert_tree(&branches->trees, tail);
    Knot *crossings = crossings_of(branches, link_half(&branches->trees, half));
    crossings[0] = crossings[1] = lone_knot(NO_VALUE, NO_VALUE);
    adopt_knot(&crossings[0], BEFORE, begin_tour_at(&branches->stops[tail]));
    adopt_knot(&crossings[0], AFTER, begin_tour_at(&branches->stops[head]));
    adopt_knot(&crossings[1], BEFORE, &crossings[0]);
    branches->graph->run.counters.mergers++;
}

/* As cut_edge. */
static uint32_t split_branch(Branches *branches, Knot *edge) {
    Knot *crossings = crossings_of(branches, edge);
    begin_tour_at(&crossings[0]);
    for (int i = 0; i < 2; i++) {
        splay(&crossings[i]);
        sever_knots(&crossings[i], BEFORE);
        sever_knots(&crossings[i], AFTER);
    }
    branches->graph->run.counters.splits++;
    return cut_edge(&branches->trees, edge);
}

#endif
