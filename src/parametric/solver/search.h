/* Global relabeling: a breadth-first search from a part's deficits. It makes the labels exact, and
 * keeps the arcs of the forest that lead one label down. It ends a few levels above the last node
 * with excess; if it runs out of nodes instead, those that it has not reached are dead. */
#ifndef PFLOW_PARAMETRIC_SOLVER_SEARCH_H
#define PFLOW_PARAMETRIC_SOLVER_SEARCH_H

#include "base/prefetch.h"
#include "parametric/solver/forest.h"

enum { FAR_AHEAD = 16, NEAR_AHEAD = 8 }; /* places in a queue, for prefetching */

typedef struct Search {
    pflow_node *live, *queue;
    uint32_t size, live_count;
    uint32_t reached; /* the nodes that have been queued */
    uint32_t roots;   /* those of them with excess, which end up at the queue's front */
    bool is_exhausted;
} Search;

static inline bool touches_deficit(const Forest *forest, const Node *node) {
    bool touches = false;
    for (const Arc *arc = forest->arcs + node->first; arc < forest->arcs + node->end; arc++)
        touches |= is_merger(forest, arc, 1);
    return touches;
}

/* Drops the dead, and queues the deficits, or their neighbours if those are easier to find. Returns
 * the label of what it has queued. */
static uint32_t start_search(const Forest *forest, Search *search) {
    const uint32_t first_label = forest->deficits >= search->live_count / 2;
    const uint32_t dead = search->is_exhausted ? UNREACHED : NONE;
    pflow_node *live = search->live, *queue = search->queue;
    uint32_t kept = 0, reached = 0;
    for (uint32_t i = 0, count = search->live_count; i < count; i++) {
        pflow_node id = live[i];
        uint32_t label = forest->tags[id].label;
        live[kept] = queue[reached] = id;
        kept += label != dead;
        if (first_label == 1 && label != 0 && label != dead)
            label = touches_deficit(forest, &forest->nodes[id]) ? 1 : UNREACHED;
        else
            label = label ? UNREACHED : 0;
        forest->tags[id].label = label;
        reached += label == first_label;
    }
    search->live_count = kept;
    search->reached = reached;
    return first_label;
}

/* Labels and queues the neighbours that can send excess to a node. The loop without branches writes
 * to the queue for each arc, so it needs room for all. */
static inline void reach_from(const Forest *forest, const Node *node, uint32_t label,
                              Search *search) {
    const Arc *arc = forest->arcs + node->first, *end = forest->arcs + node->end;
    const int way = !forest->way;
    Tag *tags = forest->tags;
    if (end - arc <= FEW_ARCS && search->reached + FEW_ARCS <= search->size) {
        for (; arc < end; arc++) {
            pflow_node head = arc->head;
            uint32_t old = tags[head].label, is_new = (old == UNREACHED) & (arc->room[way] > 0);
            tags[head].label = old ^ ((old ^ label) & -is_new);
            search->queue[search->reached] = head;
            search->reached += is_new;
        }
    }
    for (; arc < end; arc++) {
        if ((tags[arc->head].label == UNREACHED) & (arc->room[way] > 0)) {
            tags[arc->head].label = label;
            search->queue[search->reached++] = arc->head;
        }
    }
}

static inline void visit(const Forest *forest, pflow_node id, uint32_t label, Search *search) {
    Node *node = &forest->nodes[id];
    uint32_t *parent = &forest->tags[id].parent;
    if (*parent != NONE && forest->tags[forest->arcs[*parent].head].label != label - 1)
        *parent = NONE;
    begin_round(node);
    search->queue[search->roots] = id;
    search->roots += node->is_queued = node->excess > 0;
    reach_from(forest, node, label + 1, search);
}

/* It works on copies, which the compiler can keep in registers. */
static void relabel_globally(Forest *given, Search *result) {
    const Forest forest = *given;
    uint32_t label = start_search(&forest, result), last = UNREACHED, next = 0;
    Search search = *result;
    for (search.roots = 0; next < search.reached && label < last; label++) {
        for (uint32_t end = search.reached; next < end; next++) {
            if (next + FAR_AHEAD < search.reached) {
                prefetch(&forest.nodes[search.queue[next + FAR_AHEAD]]);
                prefetch_arcs(&forest, search.queue[next + NEAR_AHEAD]);
            }
            visit(&forest, search.queue[next], label, &search);
        }
        if (search.roots == forest.strong && last == UNREACHED)
            last = label + 1 + forest.climb;
    }
    search.is_exhausted = next == search.reached;
    for (; next < search.reached; next++)
        forest.tags[search.queue[next]].label = UNREACHED;
    label += search.is_exhausted ? forest.climb : 0;
    given->ceiling = label < search.size ? label : search.size;
    given->strong = search.roots;
    *result = search;
}

#endif
