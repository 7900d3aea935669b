/* The monotone pseudoflow algorithm, highest label first (Hochbaum 2008, sections 6 and 7; Chandran
 * and Hochbaum 2009, section 4).
 *
 * The nodes form a forest in which only roots have an excess or a deficit. A branch whose root has
 * an excess is strong. It looks among its lowest nodes for a residual arc to a node one label
 * lower, hangs itself from that node, and pushes its excess towards the new root, splitting
 * wherever an arc is too narrow. A node that has no such arc, and no child of its own label, is
 * relabeled.
 *
 * Invariants: a deficit has label 0; a residual arc descends at most one label; a child has its
 * parent's label or one more; a root with a label above 0 is strong. So when no node has the label
 * just below the highest strong root, its branch can never reach a deficit, and is retired. */
#include "check/reference/graph.h"

#include "base/memory.h"

#define RETIRED (UINT32_MAX - 1)

typedef struct TreeNode {
    uint32_t label;
    uint32_t next_arc; /* halves before this index of `leaving` give no merger at this label */
    Half to_parent;
    pflow_node parent, first_child, next_sibling, previous_sibling;
    pflow_node next_child; /* where the search of its branch goes on */
    pflow_node next_root;  /* in the queue of its label */
} TreeNode;

typedef struct Level {
    uint32_t population;
    pflow_node first_root, last_root; /* a queue of the strong roots */
} Level;

typedef struct Forest {
    Graph *graph;
    TreeNode *nodes;
    Level *levels;
    uint32_t highest; /* no queue above it has a root */
    Counters *counters;
} Forest;

static void enqueue(Forest *forest, pflow_node root) {
    TreeNode *state = &forest->nodes[root];
    Level *level = &forest->levels[state->label];
    state->next_root = NOWHERE;
    if (level->first_root == NOWHERE)
        level->first_root = root;
    else
        forest->nodes[level->last_root].next_root = root;
    level->last_root = root;
    if (state->label > forest->highest)
        forest->highest = state->label;
}

static pflow_node take_highest_root(Forest *forest) {
    while (forest->highest > 0 && forest->levels[forest->highest].first_root == NOWHERE)
        forest->highest--;
    Level *level = &forest->levels[forest->highest];
    pflow_node root = level->first_root;
    if (root != NOWHERE)
        level->first_root = forest->nodes[root].next_root;
    return root;
}

static void attach(Forest *forest, pflow_node child, Half to_parent) {
    TreeNode *state = &forest->nodes[child];
    state->to_parent = to_parent;
    state->parent = forest->graph->head[to_parent];
    state->previous_sibling = NOWHERE;
    state->next_sibling = forest->nodes[state->parent].first_child;
    if (state->next_sibling != NOWHERE)
        forest->nodes[state->next_sibling].previous_sibling = child;
    forest->nodes[state->parent].first_child = child;
}

static void detach(Forest *forest, pflow_node child) {
    TreeNode *state = &forest->nodes[child];
    if (state->previous_sibling == NOWHERE)
        forest->nodes[state->parent].first_child = state->next_sibling;
    else
        forest->nodes[state->previous_sibling].next_sibling = state->next_sibling;
    if (state->next_sibling != NOWHERE)
        forest->nodes[state->next_sibling].previous_sibling = state->previous_sibling;
    state->parent = NOWHERE;
}

/* Hangs the branch of `node` from the head of a merger arc, inverting the path to its root. */
static void merge(Forest *forest, pflow_node node, Half merger) {
    forest->counters->mergers++;
    for (Half half = merger; node != NOWHERE;) {
        pflow_node old_parent = forest->nodes[node].parent;
        Half back = reverse(forest->nodes[node].to_parent);
        if (old_parent != NOWHERE)
            detach(forest, node);
        attach(forest, node, half);
        node = old_parent;
        half = back;
    }
}

/* Pushes the excess of a former root towards its new root. */
static void normalize(Forest *forest, pflow_node node) {
    Graph *graph = forest->graph;
    forest->counters->normalizations++;
    bool was_strong = false;
    while (graph->excess[node] > 0 && forest->nodes[node].parent != NOWHERE && keep_going(graph)) {
        pflow_node parent = forest->nodes[node].parent;
        Half half = forest->nodes[node].to_parent;
        was_strong = graph->excess[parent] > 0;
        push(graph, half, smaller(graph->excess[node], residual(graph, half)));
        forest->counters->pushes++;
        if (graph->excess[node] > 0) {
            detach(forest, node);
            enqueue(forest, node);
            forest->counters->splits++;
        }
        node = parent;
    }
    if (graph->excess[node] > 0 && !was_strong)
        enqueue(forest, node);
}

static Half find_merger_arc(Forest *forest, pflow_node node) {
    const Graph *graph = forest->graph;
    TreeNode *state = &forest->nodes[node];
    for (; state->next_arc < graph->first[node + 1]; state->next_arc++) {
        Half half = graph->leaving[state->next_arc];
        forest->counters->arc_scans++;
        if (forest->nodes[graph->head[half]].label + 1 == state->label && residual(graph, half) > 0)
            return half;
    }
    return NOWHERE;
}

static pflow_node next_child_of_equal_label(Forest *forest, pflow_node node) {
    TreeNode *state = &forest->nodes[node];
    while (state->next_child != NOWHERE && forest->nodes[state->next_child].label != state->label)
        state->next_child = forest->nodes[state->next_child].next_sibling;
    return state->next_child;
}

static void relabel(Forest *forest, pflow_node node) {
    TreeNode *state = &forest->nodes[node];
    forest->levels[state->label].population--;
    forest->levels[++state->label].population++;
    state->next_arc = forest->graph->first[node];
    forest->counters->relabels++;
}

/* Searches the lowest nodes of a branch depth first, until one merges or all are relabeled. */
static void process_branch(Forest *forest, pflow_node root) {
    pflow_node node = root;
    while (keep_going(forest->graph)) {
        Half merger = find_merger_arc(forest, node);
        if (merger != NOWHERE) {
            merge(forest, node, merger);
            normalize(forest, root);
            return;
        }
        forest->nodes[node].next_child = forest->nodes[node].first_child;
        while (next_child_of_equal_label(forest, node) == NOWHERE) {
            relabel(forest, node);
            if (node == root) {
                enqueue(forest, root);
                return;
            }
            node = forest->nodes[node].parent;
        }
        node = forest->nodes[node].next_child;
    }
}

/* Takes a branch apart from its leaves, and its nodes out of the labels. */
static void retire_branch(Forest *forest, pflow_node node) {
    while (node != NOWHERE && keep_going(forest->graph)) {
        TreeNode *state = &forest->nodes[node];
        if (state->first_child != NOWHERE) {
            node = state->first_child;
            continue;
        }
        forest->levels[state->label].population--;
        state->label = RETIRED;
        pflow_node parent = state->parent;
        if (parent != NOWHERE)
            detach(forest, node);
        node = parent;
    }
}

/* Every node starts as a branch of its own: the strong ones with label 1, the others with 0. */
static void plant(Forest *forest) {
    Graph *graph = forest->graph;
    for (size_t label = 0; label < graph->nodes + 2; label++)
        forest->levels[label].first_root = NOWHERE;
    for (pflow_node node = 0; node < graph->nodes && keep_going(graph); node++) {
        bool strong = graph->excess[node] > 0;
        forest->nodes[node] = (TreeNode){.label = strong,
                                         .next_arc = graph->first[node],
                                         .parent = NOWHERE,
                                         .first_child = NOWHERE};
        forest->levels[strong].population++;
        if (strong)
            enqueue(forest, node);
    }
}

static void grow(Forest *forest) {
    plant(forest);
    while (keep_going(forest->graph)) {
        pflow_node root = take_highest_root(forest);
        if (root == NOWHERE)
            return;
        uint32_t label = forest->nodes[root].label;
        if (label > 0 && forest->levels[label - 1].population == 0)
            retire_branch(forest, root);
        else
            process_branch(forest, root);
    }
}

pflow_status pf_reference_cut(Graph *graph, Counters *counters, pflow_error *error) {
    Forest forest = {.graph = graph,
                     .nodes = pf_allocate(graph->nodes + 1, sizeof(TreeNode)),
                     .levels = pf_allocate(graph->nodes + 2, sizeof(Level)),
                     .counters = counters};
    bool allocated = forest.nodes && forest.levels;
    if (allocated)
        grow(&forest);
    pf_free(forest.nodes);
    pf_free(forest.levels);
    return allocated ? pf_watch_status(graph->watch, error)
                     : pf_reference_no_memory(graph, sizeof(TreeNode) + sizeof(Level), error);
}
