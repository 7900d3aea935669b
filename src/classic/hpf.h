/* Hochbaum's pseudoflow algorithm in its monotone form, with the variants of her section 7 and of
 * Chandran and Hochbaum's section 4.
 *
 * The nodes form a forest in which only roots have excess, every arc down a branch is residual, and
 * no label is above a child's. A strong branch is searched depth-first, through the nodes that have
 * its root's label, for an admissible arc. A node is relabeled when the search leaves it. If there
 * is an arc, the branch merges: it is hung from the arc's head, and its excess is pushed to the new
 * root. Each arc that is too small splits off a new strong branch. O(mn^2). */
#ifndef PFLOW_CLASSIC_HPF_H
#define PFLOW_CLASSIC_HPF_H

#include "classic/distances.h"
#include "classic/labels.h"
#include "classic/roots.h"

enum { MOST_DELAYED = 256 };

typedef struct Kin {
    uint32_t up; /* the half to the parent */
    uint32_t first_child, next, previous;
} Kin;

typedef struct Forest {
    Graph *graph;
    uint32_t *parents;
    Kin *kin;
    Labels labels;
    Roots roots;
    Distances distances; /* for global relabeling, into the same labels */

    /* For delayed normalization. */
    uint32_t delayed[MOST_DELAYED]; /* the heads of mergers whose excess waits there */
    uint32_t delayed_count;
    uint32_t *awaited; /* by node: how many of its children and delayed mergers have yet to push */
} Forest;

static inline void attach(Forest *forest, uint32_t node, uint32_t half) {
    uint32_t parent = forest->graph->halves[half].head, next = forest->kin[parent].first_child;
    forest->parents[node] = parent;
    forest->kin[node] = (Kin){half, forest->kin[node].first_child, next, NONE};
    forest->kin[parent].first_child = node;
    if (next != NONE)
        forest->kin[next].previous = node;
}

static inline void detach(Forest *forest, uint32_t node) {
    uint32_t next = forest->kin[node].next, previous = forest->kin[node].previous;
    *(previous == NONE ? &forest->kin[forest->parents[node]].first_child
                       : &forest->kin[previous].next) = next;
    if (next != NONE)
        forest->kin[next].previous = previous;
    forest->parents[node] = NONE;
}

/* ---- Mergers ---- */

/* Makes `node` the root of its branch, and hangs it from the head of `half`. */
static inline void invert_and_attach(Forest *forest, uint32_t node, uint32_t half) {
    for (uint32_t parent; (parent = forest->parents[node]) != NONE; node = parent) {
        uint32_t down = forest->graph->halves[forest->kin[node].up].reverse;
        detach(forest, node);
        attach(forest, node, half);
        half = down;
    }
    attach(forest, node, half);
}

/* Pushes a node's excess to its parent, and splits the arc if that is too small. With free arcs it
 * also splits one that is just large enough. */
static inline void push_to_parent(Forest *forest, uint32_t node) {
    Graph *graph = forest->graph;
    uint32_t half = forest->kin[node].up;
    Capacity residual = graph->halves[half].residual;
    bool splits = graph->excess[node] + graph->run.variant.frees_arcs > residual;
    push_excess(graph, node, half, lesser(graph->excess[node], residual));
    if (splits) {
        detach(forest, node);
        offer_if_strong(graph, &forest->roots, forest->labels.of, node);
        graph->run.counters.splits++;
    }
}

/* Pushes up from `node`, until the excess is used up, is in a root, or has come to `last`. */
static inline void normalize_path(Forest *forest, uint32_t node, uint32_t last) {
    while (node != last && forest->graph->excess[node] > 0) {
        uint32_t parent = forest->parents[node];
        if (parent == NONE) {
            offer_if_strong(forest->graph, &forest->roots, forest->labels.of, node);
            return;
        }
        push_to_parent(forest, node);
        node = parent;
    }
}

/* Pushes all delayed excess in one sweep from the leaves up, so that shared arcs are crossed once
 * (section 7.6). A node pushes when nothing more is awaited from below. */
static void normalize_delayed(Forest *forest) {
    Graph *graph = forest->graph;
    uint64_t pushes = graph->run.counters.pushes;
    for (uint32_t i = 0; i < forest->delayed_count; i++)
        for (uint32_t node = forest->delayed[i]; node != NONE && forest->awaited[node]++ == 0;)
            node = forest->parents[node];
    for (uint32_t i = 0; i < forest->delayed_count; i++) {
        for (uint32_t node = forest->delayed[i]; node != NONE && --forest->awaited[node] == 0;) {
            uint32_t parent = forest->parents[node];
            if (parent == NONE)
                offer_if_strong(graph, &forest->roots, forest->labels.of, node);
            else if (graph->excess[node] > 0)
                push_to_parent(forest, node);
            node = parent;
        }
    }
    forest->delayed_count = 0;
    graph->run.counters.normalizations++;
    graph->run.counters.normalization_pushes += graph->run.counters.pushes - pushes;
}

static inline void merge(Forest *forest, uint32_t root, uint32_t node, uint32_t half) {
    Run *run = &forest->graph->run;
    uint32_t head = forest->graph->halves[half].head;
    bool delays = run->variant.delays_normalization && forest->parents[head] != NONE;
    invert_and_attach(forest, node, half);
    normalize_path(forest, root, delays ? head : NONE);
    if (delays)
        forest->delayed[forest->delayed_count++] = head;
    run->counters.mergers++;
    run->counters.delayed_mergers += delays;
}

/* ---- The search of a branch ---- */

/* The first of `node` and its later siblings with at most this label, or NONE. */
static inline uint32_t sibling_up_to(const Forest *forest, uint32_t node, uint32_t label) {
    while (node != NONE && forest->labels.of[node] > label)
        node = forest->kin[node].next;
    return node;
}

/* Raises all nodes of a branch that are below `label` to it, children first. If it `seeks` a merger
 * and finds one, it makes that instead and stops. */
static inline void raise_branch(Forest *forest, uint32_t root, uint32_t label, bool seeks) {
    Graph *graph = forest->graph;
    for (uint32_t node = root;;) {
        uint32_t half = seeks ? find_admissible(graph, &forest->labels, node) : NONE;
        if (half != NONE) {
            merge(forest, root, node, half);
            return;
        }
        uint32_t next = sibling_up_to(forest, forest->kin[node].first_child, label - 1);
        for (; next == NONE; node = forest->parents[node]) {
            raise_label(graph, &forest->labels, node, label);
            if (node == root) {
                offer_if_strong(graph, &forest->roots, forest->labels.of, root);
                return;
            }
            next = sibling_up_to(forest, forest->kin[node].next, label - 1);
        }
        node = next;
    }
}

static inline void process_branch(Forest *forest, uint32_t root) {
    uint32_t label = forest->labels.of[root];
    bool is_dead = !forest->graph->run.variant.ignores_gaps && is_above_gap(&forest->labels, label);
    raise_branch(forest, root, is_dead ? forest->graph->nodes : label + 1, !is_dead);
}

/* ---- The algorithm ---- */

static Forest new_forest(Graph *graph) {
    const Variant *variant = &graph->run.variant;
    Forest forest = {.graph = graph, .labels = new_labels(graph)};
    forest.roots = new_roots(graph, variant->label, variant->buckets);
    forest.parents = pf_run_take_none(&graph->run, graph->nodes);
    forest.kin = (Kin *)pf_run_take_none(&graph->run, 4 * (size_t)graph->nodes);
    forest.distances.labels = forest.labels.of;
    if (variant->adds_global_relabeling)
        forest.distances.order = per_node(graph, sizeof(uint32_t));
    if (variant->delays_normalization)
        forest.awaited = per_node(graph, sizeof(uint32_t));
    return forest;
}

static inline uint64_t labelling_cost(const Graph *graph) {
    return graph->run.counters.arc_scans + SCANS_PER_RELABEL * graph->run.counters.relabels;
}

/* Global relabeling (section 7.5). Returns the labelling cost at which the next is due. */
static uint64_t relabel_forest(Forest *forest) {
    Graph *graph = forest->graph;
    pf_watch_enter(graph->run.watch, PFLOW_PHASE_RELABEL);
    find_distances(graph, &forest->distances, forest->parents);
    recount_labels(graph, &forest->labels);
    gather_roots(graph, &forest->roots, forest->labels.of);
    pf_watch_enter(graph->run.watch, PFLOW_PHASE_CUT);
    graph->run.counters.global_relabels++;
    graph->run.counters.global_relabel_visits += forest->distances.reached;
    return labelling_cost(graph) + global_relabel_interval(graph->nodes, forest->distances.scans);
}

/* Starts from the graph's pseudoflow, with each node a branch. */
static void hpf(Graph *graph) {
    Forest forest = new_forest(graph);
    Roots *roots = &forest.roots;
    uint64_t global_relabel_due = graph->run.variant.adds_global_relabeling ? 0 : UINT64_MAX;
    if (!may_continue(&graph->run))
        return;
    gather_roots(graph, roots, forest.labels.of);
    while (roots->count > 0 && may_continue(&graph->run)) {
        if (labelling_cost(graph) >= global_relabel_due && forest.delayed_count == 0) {
            global_relabel_due = relabel_forest(&forest);
            continue;
        }
        process_branch(&forest, take_root(roots));
        if (forest.delayed_count == MOST_DELAYED ||
            (forest.delayed_count > 0 && roots->buckets[roots->last] == NONE))
            normalize_delayed(&forest);
    }
}

#endif
