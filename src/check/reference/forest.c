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

typedef struct Node {
    uint32_t label;
    uint32_t next_arc; /* halves before this index of `leaving` give no merger at this label */
    Half to_parent;
    Place parent, first_child, next_sibling, previous_sibling;
    Place next_child; /* where the search of its branch goes on */
    Place next_root;  /* in the queue of its label */
} Node;

typedef struct Level {
    uint32_t population;
    Place first_root, last_root; /* a queue of the strong roots */
} Level;

typedef struct Forest {
    Graph *graph;
    Node *nodes;
    Level *levels;
    uint32_t highest; /* no queue above it has a root */
    Counters *counters;
} Forest;

static void enqueue(Forest *forest, Place root) {
    Node *node = &forest->nodes[root];
    Level *level = &forest->levels[node->label];
    node->next_root = NOWHERE;
    if (level->first_root == NOWHERE)
        level->first_root = root;
    else
        forest->nodes[level->last_root].next_root = root;
    level->last_root = root;
    if (node->label > forest->highest)
        forest->highest = node->label;
}

static Place take_highest_root(Forest *forest) {
    while (forest->highest > 0 && forest->levels[forest->highest].first_root == NOWHERE)
        forest->highest--;
    Level *level = &forest->levels[forest->highest];
    Place root = level->first_root;
    if (root != NOWHERE)
        level->first_root = forest->nodes[root].next_root;
    return root;
}

static void attach(Forest *forest, Place child, Half to_parent) {
    Node *node = &forest->nodes[child];
    node->to_parent = to_parent;
    node->parent = forest->graph->head[to_parent];
    node->previous_sibling = NOWHERE;
    node->next_sibling = forest->nodes[node->parent].first_child;
    if (node->next_sibling != NOWHERE)
        forest->nodes[node->next_sibling].previous_sibling = child;
    forest->nodes[node->parent].first_child = child;
}

static void detach(Forest *forest, Place child) {
    Node *node = &forest->nodes[child];
    if (node->previous_sibling == NOWHERE)
        forest->nodes[node->parent].first_child = node->next_sibling;
    else
        forest->nodes[node->previous_sibling].next_sibling = node->next_sibling;
    if (node->next_sibling != NOWHERE)
        forest->nodes[node->next_sibling].previous_sibling = node->previous_sibling;
    node->parent = NOWHERE;
}

/* Hangs the branch of `node` from the head of a merger arc, inverting the path to its root. */
static void merge(Forest *forest, Place node, Half merger) {
    forest->counters->mergers++;
    for (Half half = merger; node != NOWHERE;) {
        Place old_parent = forest->nodes[node].parent;
        Half back = reverse(forest->nodes[node].to_parent);
        if (old_parent != NOWHERE)
            detach(forest, node);
        attach(forest, node, half);
        node = old_parent;
        half = back;
    }
}

/* Pushes the excess of a former root towards its new root. */
static void normalize(Forest *forest, Place node) {
    Graph *graph = forest->graph;
    forest->counters->normalizations++;
    bool was_strong = false;
    while (graph->excess[node] > 0 && forest->nodes[node].parent != NOWHERE && keep_going(graph)) {
        Place parent = forest->nodes[node].parent;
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

static Half find_merger_arc(Forest *forest, Place place) {
    const Graph *graph = forest->graph;
    Node *node = &forest->nodes[place];
    for (; node->next_arc < graph->first[place + 1]; node->next_arc++) {
        Half half = graph->leaving[node->next_arc];
        forest->counters->arc_scans++;
        if (forest->nodes[graph->head[half]].label + 1 == node->label && residual(graph, half) > 0)
            return half;
    }
    return NOWHERE;
}

static Place next_child_of_equal_label(Forest *forest, Place place) {
    Node *node = &forest->nodes[place];
    while (node->next_child != NOWHERE && forest->nodes[node->next_child].label != node->label)
        node->next_child = forest->nodes[node->next_child].next_sibling;
    return node->next_child;
}

static void relabel(Forest *forest, Place place) {
    Node *node = &forest->nodes[place];
    forest->levels[node->label].population--;
    forest->levels[++node->label].population++;
    node->next_arc = forest->graph->first[place];
    forest->counters->relabels++;
}

/* Searches the lowest nodes of a branch depth first, until one merges or all are relabeled. */
static void process_branch(Forest *forest, Place root) {
    Place node = root;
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
static void retire_branch(Forest *forest, Place place) {
    while (place != NOWHERE && keep_going(forest->graph)) {
        Node *node = &forest->nodes[place];
        if (node->first_child != NOWHERE) {
            place = node->first_child;
            continue;
        }
        forest->levels[node->label].population--;
        node->label = RETIRED;
        Place parent = node->parent;
        if (parent != NOWHERE)
            detach(forest, place);
        place = parent;
    }
}

/* Every node starts as a branch of its own: the strong ones with label 1, the others with 0. */
static void plant(Forest *forest) {
    Graph *graph = forest->graph;
    for (size_t label = 0; label < graph->nodes + 2; label++)
        forest->levels[label].first_root = NOWHERE;
    for (Place place = 0; place < graph->nodes && keep_going(graph); place++) {
        bool strong = graph->excess[place] > 0;
        forest->nodes[place] = (Node){.label = strong,
                                      .next_arc = graph->first[place],
                                      .parent = NOWHERE,
                                      .first_child = NOWHERE};
        forest->levels[strong].population++;
        if (strong)
            enqueue(forest, place);
    }
}

static void grow(Forest *forest) {
    plant(forest);
    while (keep_going(forest->graph)) {
        Place root = take_highest_root(forest);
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
                     .nodes = pf_allocate(graph->nodes + 1, sizeof(Node)),
                     .levels = pf_allocate(graph->nodes + 2, sizeof(Level)),
                     .counters = counters};
    bool allocated = forest.nodes && forest.levels;
    if (allocated)
        grow(&forest);
    pf_free(forest.nodes);
    pf_free(forest.levels);
    return allocated ? pf_watch_status(graph->watch, error)
                     : pf_reference_no_memory(graph, sizeof(Node) + sizeof(Level), error);
}
