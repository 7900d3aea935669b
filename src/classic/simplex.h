/* Pseudoflow-simplex, with the lowest-label rule, on dynamic trees (Hochbaum, section 10).
 *
 * The forest is a basis, if each root is thought to hang from one more node by an arc that carries
 * its excess or deficit. A residual arc from a strong node to a weak one enters, and closes a
 * cycle: from the strong root, over the arc, to the weak root. A pivot pushes only what the whole
 * cycle can take, and its first bottleneck leaves, which keeps every arc down a branch residual. So
 * no new root ever appears. Labels are not monotone along a branch. O(mn log n). */
#ifndef PFLOW_CLASSIC_SIMPLEX_H
#define PFLOW_CLASSIC_SIMPLEX_H

#include "classic/branches.h"

static void pivot(Branches *branches, uint32_t strong_root, uint32_t entering) {
    Graph *graph = branches->graph;
    Trees *trees = &branches->trees;
    join_branches(branches, entering);
    uint32_t weak_root = find_root(trees, strong_root);
    Excess amount = smaller(graph->excess[strong_root], -graph->excess[weak_root]);
    amount = lesser(amount, find_min(trees, strong_root));
    push_to_root(trees, strong_root, amount);
    graph->excess[strong_root] -= amount;
    graph->excess[weak_root] += amount;
    graph->run.counters.steps++;
    graph->run.counters.augmentations += amount > 0;
    if (graph->excess[strong_root] == 0)
        return; /* the excess arc leaves, and the branch is weak */
    Knot *leaving = find_first(trees, strong_root, 1);
    if (leaving) /* otherwise the deficit arc leaves, and the weak branch is strong */
        split_branch(branches, leaving);
    invert_tree(trees, strong_root);
}

/* A root waits under the lowest label in its branch. The lowest strong node of all can only have
 * admissible arcs to weak ones; and once it is above a gap, all strong nodes are. */
static void simplex(Graph *graph) {
    Branches branches = new_branches(graph, LABEL_LOWEST, BUCKETS_LIFO);
    Labels *labels = &branches.labels;
    while (may_continue(&graph->run) && branches.roots.count > 0) {
        uint32_t root = take_root(&branches.roots), node = lowest_in_branch(&branches, root);
        if (is_above_gap(labels, labels->of[node]))
            break;
        uint32_t entering = find_admissible(graph, labels, node);
        if (entering != NONE)
            pivot(&branches, root, entering);
        else
            relabel_in_branch(&branches, node, labels->of[node] + 1);
        uint32_t lowest = labels->of[lowest_in_branch(&branches, root)];
        if (graph->excess[root] > 0 && lowest < graph->nodes)
            offer_root(&branches.roots, root, lowest);
    }
    update_all_halves(&branches.trees);
}

#endif
