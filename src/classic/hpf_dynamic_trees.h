/* The pseudoflow algorithm in O(mn log n), and its flow recovery in O(m log n) (Hochbaum, sections
 * 6.3 and 8).
 *
 * There are O(mn) mergers and splits and O(n^2) relabels, and each takes a few operations on
 * dynamic trees. A merger pushes over a whole stretch of its path at once, up to the first arc that
 * is too small. In place of a depth-first search, the branch gives its lowest node that has arcs
 * left to scan. When there is none, all its lowest nodes are relabeled, which keeps the labels
 * monotone. */
#ifndef PFLOW_CLASSIC_HPF_DYNAMIC_TREES_H
#define PFLOW_CLASSIC_HPF_DYNAMIC_TREES_H

#include "classic/branches.h"
#include "classic/recovery.h"

static void merge_by_stretches(Branches *branches, uint32_t root, uint32_t half) {
    Graph *graph = branches->graph;
    Trees *trees = &branches->trees;
    join_branches(branches, half);
    for (uint32_t node = root; graph->excess[node] > 0;) {
        Excess amount = graph->excess[node];
        Knot *too_small = find_first(trees, node, amount + graph->run.variant.frees_arcs);
        uint32_t split = too_small ? split_branch(branches, too_small) : NONE;
        uint32_t end = find_root(trees, node);
        push_to_root(trees, node, amount);
        graph->excess[node] -= amount;
        graph->excess[end] += amount;
        if (split != NONE)
            push_excess(graph, end, split, graph->halves[split].residual);
        offer_if_strong(graph, &branches->roots, branches->labels.of, end);
        if (split == NONE)
            return;
        node = graph->halves[split].head;
    }
}

static void process_dynamic_branch(Branches *branches, uint32_t root) {
    Graph *graph = branches->graph;
    Labels *labels = &branches->labels;
    bool is_dead = !graph->run.variant.ignores_gaps && is_above_gap(labels, labels->of[root]);
    uint32_t label = is_dead ? graph->nodes : labels->of[root] + 1;
    uint32_t node = lowest_in_branch(branches, root);
    for (; !is_dead && !is_scanned(branches, node); node = lowest_in_branch(branches, node)) {
        uint32_t half = find_admissible(graph, labels, node);
        if (half != NONE) {
            merge_by_stretches(branches, root, half);
            return;
        }
        update_key(branches, node, true);
    }
    for (; labels->of[node] < label && may_continue(&graph->run);
         node = lowest_in_branch(branches, node))
        relabel_in_branch(branches, node, label);
    offer_if_strong(graph, &branches->roots, labels->of, root);
}

static void hpf_dynamic_trees(Graph *graph) {
    Branches branches = new_branches(graph, graph->run.variant.label, graph->run.variant.buckets);
    while (may_continue(&graph->run) && branches.roots.count > 0)
        process_dynamic_branch(&branches, take_root(&branches.roots));
    update_all_halves(&branches.trees);
}

/* ---- Flow recovery ---- */

/* Takes flow back from a node up to its root, and cuts the edges that are left with none. */
static void take_back(Trees *trees, uint32_t node, Excess amount) {
    push_to_root(trees, node, amount);
    for (Knot *empty; (empty = find_first(trees, node, 1));)
        node = trees->graph->halves[cut_edge(trees, empty)].head;
}

/* Each edge of a tree leads against the flow. A root that has no room for surplus has flow coming
 * in: it is hung from where that comes from, unless this closes a cycle, which is then cancelled.
 * Every step uses up a surplus, a node's room or an edge's flow, or links an edge for good. */
static void return_surplus_by_trees(Graph *graph) {
    Trees trees = new_trees(graph);
    uint32_t *passed = per_node(graph, sizeof *passed); /* how many of a node's halves */
    for (uint32_t node = 0; node < graph->nodes && may_continue(&graph->run);) {
        if (surplus_of(graph, node) <= 0) {
            node++;
            continue;
        }
        uint32_t root = find_root(&trees, node);
        if (surplus_of(graph, root) < 0) {
            Excess amount = smaller(surplus_of(graph, node), -surplus_of(graph, root));
            amount = lesser(amount, find_min(&trees, node));
            graph->excess[node] -= amount;
            graph->excess[root] += amount;
            take_back(&trees, node, amount);
            continue;
        }
        while (graph->halves[graph->first[root] + passed[root]].residual <= 0)
            passed[root]++;
        uint32_t half = graph->first[root] + passed[root], upstream = graph->halves[half].head;
        if (find_root(&trees, upstream) == root) {
            Capacity amount = lesser(graph->halves[half].residual, find_min(&trees, upstream));
            push(graph, half, amount);
            take_back(&trees, upstream, amount);
        } else {
            link_half(&trees, half);
        }
    }
    update_all_halves(&trees);
}

#endif
