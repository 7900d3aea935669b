/* The state of push-relabel: the nodes by level, and the order in which the active ones go.
 *
 * A node is active if it has excess and is not dead. The next one is the highest, the one that has
 * waited longest, or the next in a list that relabeled nodes move to the front of. */
#ifndef PFLOW_CLASSIC_PREFLOW_H
#define PFLOW_CLASSIC_PREFLOW_H

#include "classic/graph.h"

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
    uint32_t *labels;
    Vertex *vertices;
    Level *levels;
    uint32_t level_count;   /* higher levels are empty, whatever they hold */
    uint32_t active_levels; /* higher levels have no active node */
    uint32_t front, back;   /* of the queue or the list */
    uint32_t visited;       /* in the list: no node up to this one is active */

    /* For global relabeling. */
    uint64_t relabel_cost; /* so far, in arc scans */
    uint64_t due;          /* at this cost */
    uint32_t exact_levels; /* their labels are still the distances */
    uint32_t *unsettled;   /* the nodes that it has taken out of their levels */
    uint32_t unsettled_count, unsettled_active;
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
    bool is_dead = preflow->labels[node] == preflow->graph->nodes;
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

/* Makes the list anew, after labels have changed all over. */
static void list_from_the_top(Preflow *preflow) {
    preflow->front = preflow->visited = NONE;
    for (uint32_t label = preflow->level_count; label-- > 0;)
        for (uint32_t node = preflow->levels[label].first; node != NONE;
             node = preflow->vertices[node].next)
            append_in_turn(preflow, node);
}

#endif
