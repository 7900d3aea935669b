/* Sleator and Tarjan's link-cut trees, over edges of the residual graph.
 *
 * A tree is split into paths, and each path is a sequence of knots from its top down: one for each
 * node and for each edge. The top knot of a sequence links to the knot that the path hangs from.
 * While an edge is in a tree, its knot has the residual capacities and its halves are out of date.
 * Every operation takes amortised O(log n). */
#ifndef PFLOW_CLASSIC_LINK_CUT_H
#define PFLOW_CLASSIC_LINK_CUT_H

#include "classic/splay.h"

typedef struct Trees {
    Graph *graph;
    Knot *nodes, *edges;
    uint32_t edges_used;
    Knot *spare; /* edge knots that were cut, linked by `parent` */
} Trees;

/* Each node is a tree. */
static Trees new_trees(Graph *graph) {
    Trees trees = {.graph = graph, .nodes = per_node(graph, sizeof(Knot))};
    trees.edges = per_node(graph, sizeof(Knot));
    for (uint32_t node = 0; node < graph->nodes && may_continue(&graph->run); node++)
        trees.nodes[node] = lone_knot(NO_VALUE, NO_VALUE);
    return trees;
}

/* Makes the path from the root down to a node one sequence, and returns its top. */
static Knot *expose(const Trees *trees, uint32_t node) {
    Knot *below = NULL;
    for (Knot *knot = &trees->nodes[node]; knot; below = knot, knot = knot->parent) {
        splay(knot);
        adopt_knot(knot, AFTER, below);
    }
    splay(&trees->nodes[node]);
    return &trees->nodes[node];
}

static uint32_t find_root(const Trees *trees, uint32_t node) {
    Knot *knot = expose(trees, node);
    for (; knot->children[BEFORE]; enter_knot(knot))
        knot = knot->children[BEFORE];
    splay(knot);
    return (uint32_t)(knot - trees->nodes);
}

/* Makes a node the root of its tree. */
static void invert_tree(const Trees *trees, uint32_t node) {
    flip_knots(expose(trees, node));
}

/* The least residual capacity from a node up to its root; NO_VALUE for the root itself. */
static Capacity find_min(const Trees *trees, uint32_t node) {
    return expose(trees, node)->least[UP];
}

/* The first edge from a node up to its root with less room than `amount`, or NULL. */
static Knot *find_first(const Trees *trees, uint32_t node, Excess amount) {
    Knot *top = expose(trees, node);
    Capacity bound = lesser(amount, NO_VALUE);
    return top->least[UP] < bound ? last_knot_below(top, bound) : NULL;
}

/* Adds flow from a node up to its root. It counts as one push. */
static void push_to_root(const Trees *trees, uint32_t node, Excess amount) {
    Knot *top = expose(trees, node);
    if (top->least[UP] != NO_VALUE) {
        send_through_knots(top, (Capacity)amount);
        trees->graph->run.counters.pushes++;
    }
}

/* Hangs the tail of a half, which is a root, from its head, which is in another tree. */
static Knot *link_half(Trees *trees, uint32_t half) {
    const Half *up = &trees->graph->halves[half], *down = reverse_of(trees->graph, half);
    Knot *edge = trees->spare ? trees->spare : &trees->edges[trees->edges_used++];
    trees->spare = edge->parent;
    *edge = lone_knot(up->residual, down->residual);
    edge->halves[UP] = half;
    edge->halves[DOWN] = up->reverse;
    edge->parent = expose(trees, up->head);
    expose(trees, down->head)->parent = edge;
    return edge;
}

static void update_halves(const Trees *trees, Knot *edge) {
    splay(edge);
    for (int way = UP; way <= DOWN; way++)
        trees->graph->halves[edge->halves[way]].residual = edge->values[way];
}

/* Takes an edge out, and returns its half that led up. The tail of that is now a root. */
static uint32_t cut_edge(Trees *trees, Knot *edge) {
    update_halves(trees, edge);
    uint32_t half = edge->halves[UP];
    expose(trees, tail_of(trees->graph, half));
    splay(edge);
    sever_knots(edge, BEFORE);
    sever_knots(edge, AFTER);
    *edge = (Knot){.parent = trees->spare, .halves = {NONE, NONE}};
    trees->spare = edge;
    return half;
}

static void update_all_halves(const Trees *trees) {
    for (uint32_t i = 0; i < trees->edges_used && may_continue(&trees->graph->run); i++)
        if (trees->edges[i].halves[UP] != NONE)
            update_halves(trees, &trees->edges[i]);
}

#endif
