/* Goldberg and Tarjan's push-relabel algorithm, on a pseudoflow (Hochbaum, section 11).
 *
 * A node is active if it has excess and is not dead. Discharging it pushes the excess over
 * admissible arcs, those to the label below, and relabels it whenever there are none. Deficits have
 * label 0, and take the place of the sink. The next node to discharge is the highest, the one that
 * has waited longest, or the next in a list that relabeled nodes move to the front of.
 *
 * Gap relabeling: when a label loses its last node, all nodes above it are dead. For that, each
 * label has a list of all its nodes. Global relabeling makes the labels exact, whenever the work
 * since the last one has come to a few searches of the graph. */
#ifndef PFLOW_CLASSIC_PUSH_RELABEL_H
#define PFLOW_CLASSIC_PUSH_RELABEL_H

#include "classic/distances.h"

typedef struct Vertex {
    uint32_t cursor;         /* no half before it is admissible */
    uint32_t next_in_turn;   /* in its label's stack, the queue or the list, by the selection */
    uint32_t next, previous; /* with the same label */
} Vertex;

typedef struct Level {
    uint32_t first, first_active;
} Level;

typedef struct Preflow {
    Graph *graph;
    Distances distances;
    Vertex *vertices;
    Level *levels;
    uint32_t level_count;   /* higher levels are empty, whatever they hold */
    uint32_t active_levels; /* higher levels have no active node */
    uint32_t front, back;   /* of the queue or the list */
    uint32_t visited;       /* in the list: no node up to this one is active */
    uint64_t global_relabel_due;
} Preflow;

static inline void join_level(Preflow *preflow, uint32_t node, uint32_t label) {
    while (preflow->level_count <= label)
        preflow->levels[preflow->level_count++] = (Level){NONE, NONE};
    uint32_t next = preflow->levels[label].first;
    preflow->vertices[node].next = next;
    preflow->vertices[node].previous = NONE;
    if (next != NONE)
        preflow->vertices[next].previous = node;
    preflow->levels[label].first = node;
}

static inline void leave_level(Preflow *preflow, uint32_t node, uint32_t label) {
    uint32_t next = preflow->vertices[node].next, previous = preflow->vertices[node].previous;
    *(previous == NONE ? &preflow->levels[label].first : &preflow->vertices[previous].next) = next;
    if (next != NONE)
        preflow->vertices[next].previous = previous;
}

/* ---- Selection ---- */

static inline void append_in_turn(Preflow *preflow, uint32_t node) {
    preflow->vertices[node].next_in_turn = NONE;
    *(preflow->front == NONE ? &preflow->front : &preflow->vertices[preflow->back].next_in_turn) =
        node;
    preflow->back = node;
}

static inline void activate(Preflow *preflow, Selection selection, uint32_t node, uint32_t label) {
    if (selection == SELECT_FIFO) {
        append_in_turn(preflow, node);
    } else if (selection == SELECT_HIGHEST) {
        preflow->vertices[node].next_in_turn = preflow->levels[label].first_active;
        preflow->levels[label].first_active = node;
        if (preflow->active_levels <= label)
            preflow->active_levels = label + 1;
    }
}

static inline uint32_t *place_after_visited(Preflow *preflow) {
    return preflow->visited == NONE ? &preflow->front
                                    : &preflow->vertices[preflow->visited].next_in_turn;
}

/* NONE if there is none. A gap may have killed it since it became active. */
static inline uint32_t select_active(Preflow *preflow, Selection selection) {
    uint32_t *place = &preflow->front;
    if (selection == SELECT_RELABEL_TO_FRONT) {
        place = place_after_visited(preflow);
        for (; *place != NONE && preflow->graph->excess[*place] <= 0;
             place = place_after_visited(preflow)) {
            preflow->visited = *place;
            preflow->graph->run.chores++;
        }
        return *place;
    }
    if (selection == SELECT_HIGHEST) {
        while (preflow->active_levels > 0 &&
               preflow->levels[preflow->active_levels - 1].first_active == NONE)
            preflow->active_levels--;
        if (preflow->active_levels == 0)
            return NONE;
        place = &preflow->levels[preflow->active_levels - 1].first_active;
    }
    uint32_t node = *place;
    if (node != NONE)
        *place = preflow->vertices[node].next_in_turn;
    return node;
}

/* After a node's turn in the list. Admissible arcs always lead down the list. */
static inline void pass_in_list(Preflow *preflow, uint32_t node, bool was_relabeled) {
    bool is_dead = preflow->distances.labels[node] == preflow->graph->nodes;
    if (is_dead || was_relabeled)
        *place_after_visited(preflow) = preflow->vertices[node].next_in_turn;
    if (is_dead) {
        preflow->visited = was_relabeled ? NONE : preflow->visited;
        return;
    }
    if (was_relabeled) {
        preflow->vertices[node].next_in_turn = preflow->front;
        preflow->front = node;
    }
    preflow->visited = node;
}

/* ---- Labels ---- */

static void close_gap(Preflow *preflow, uint32_t gap) {
    for (uint32_t label = gap + 1; label < preflow->level_count; label++)
        for (uint32_t node = preflow->levels[label].first; node != NONE;
             node = preflow->vertices[node].next)
            preflow->distances.labels[node] = preflow->graph->nodes;
    preflow->level_count = gap;
    if (preflow->active_levels > gap)
        preflow->active_levels = gap;
}

/* Returns the new label: one above the lowest that a residual arc leads to. */
static inline uint32_t relabel_vertex(Preflow *preflow, uint32_t node, uint32_t label) {
    Graph *graph = preflow->graph;
    uint32_t *labels = preflow->distances.labels;
    uint32_t begin = graph->first[node], end = graph->first[node + 1];
    graph->run.counters.relabels++;
    leave_level(preflow, node, label);
    if (preflow->levels[label].first == NONE && !graph->run.variant.ignores_gaps) {
        close_gap(preflow, label);
        return labels[node] = graph->nodes;
    }
    /* The label is above the half in each key, so the least key is the first lowest arc. */
    uint64_t least = (uint64_t)(graph->nodes - 1) << 32;
    for (uint32_t half = begin; half < end; half++) {
        uint64_t key = (uint64_t)labels[graph->halves[half].head] << 32 | half;
        key |= -(uint64_t)(graph->halves[half].residual == 0);
        least = key < least ? key : least;
    }
    graph->run.counters.arc_scans += end - begin;
    preflow->vertices[node].cursor = (uint32_t)least;
    label = labels[node] = (uint32_t)(least >> 32) + 1;
    if (label < graph->nodes)
        join_level(preflow, node, label);
    return label;
}

/* Fills the levels and the selection's lists, from `order`. */
static void enlist_vertices(Preflow *preflow) {
    Graph *graph = preflow->graph;
    const Distances *distances = &preflow->distances;
    const Selection selection = graph->run.variant.selection;
    preflow->level_count = preflow->active_levels = 0;
    preflow->front = preflow->visited = NONE;
    for (uint32_t i = distances->reached; i-- > 0;) {
        uint32_t node = distances->order[i];
        preflow->vertices[node].cursor = graph->first[node];
        join_level(preflow, node, distances->labels[node]);
        if (selection == SELECT_RELABEL_TO_FRONT)
            append_in_turn(preflow, node);
        else if (graph->excess[node] > 0)
            activate(preflow, selection, node, distances->labels[node]);
    }
}

/* ---- Discharging ---- */

/* Pushes over the admissible arcs from the cursor on, and returns whether excess is left. */
static inline bool push_all(Preflow *preflow, Selection selection, uint32_t node, uint32_t label) {
    Graph *graph = preflow->graph;
    const uint32_t *labels = preflow->distances.labels;
    const Half *halves = graph->halves;
    const uint32_t begin = preflow->vertices[node].cursor, end = graph->first[node + 1];
    Excess excess = graph->excess[node];
    uint32_t half = begin;
    for (; half < end; half++) {
        uint32_t head = halves[half].head;
        if ((labels[head] + 1 != label) | (halves[half].residual == 0))
            continue;
        Capacity amount = lesser(excess, halves[half].residual);
        Excess before = graph->excess[head];
        push(graph, half, amount);
        graph->excess[head] = before + amount;
        if (before <= 0 && before + amount > 0)
            activate(preflow, selection, head, label - 1);
        excess -= amount;
        if (excess == 0)
            break;
    }
    graph->run.counters.arc_scans += half - begin + (half < end);
    graph->excess[node] = excess;
    preflow->vertices[node].cursor = half;
    return excess > 0;
}

static inline void discharge(Preflow *preflow, Selection selection, uint32_t node) {
    const uint32_t before = preflow->distances.labels[node], dead = preflow->graph->nodes;
    uint32_t label = before;
    while (label < dead && push_all(preflow, selection, node, label))
        label = relabel_vertex(preflow, node, label);
    if (selection == SELECT_RELABEL_TO_FRONT)
        pass_in_list(preflow, node, label != before);
}

static void push_relabel(Graph *graph) {
    const Variant *variant = &graph->run.variant;
    const Selection selection = variant->selection;
    Preflow preflow = {.graph = graph, .distances = new_distances(graph)};
    preflow.vertices = per_node(graph, sizeof(Vertex));
    preflow.levels = per_node(graph, sizeof(Level));
    if (!may_continue(&graph->run))
        return;
    if (variant->omits_global_relabeling) {
        for (uint32_t node = 0; node < graph->nodes; node++)
            preflow.distances.order[preflow.distances.reached++] = node;
        enlist_vertices(&preflow);
        preflow.global_relabel_due = UINT64_MAX;
    }
    while (may_continue(&graph->run)) {
        if (labelling_cost(graph) >= preflow.global_relabel_due) {
            relabel_globally(graph, &preflow.distances, NULL);
            enlist_vertices(&preflow);
            preflow.global_relabel_due = next_global_relabel(graph) + 1;
            continue;
        }
        uint32_t node = select_active(&preflow, selection);
        if (node == NONE)
            return;
        discharge(&preflow, selection, node);
    }
}

#endif
