/* A part's minimum cut, in rounds. */
#ifndef PFLOW_PARAMETRIC_SOLVER_ROUNDS_H
#define PFLOW_PARAMETRIC_SOLVER_ROUNDS_H

#include <string.h>

#include "parametric/solver/forest.h"

#ifdef TUNE
extern int knob[16];
#else
static const int knob[16] = {4, 5, 2, 1 << 30, 20, 16, 0, 0, 0};
#endif

typedef struct Search {
    pflow_node *live, *queue;
    uint32_t live_count, size;
    uint32_t reached; /* the nodes in the queue */
    uint32_t roots;   /* those of them with excess */
    bool is_exhausted;
} Search;

static inline void uproot(Node *node) {
    node->parent = NONE;
    node->cursor = node->first;
    node->climbed = 0;
    node->is_queued = node->must_rescan = false;
}

static inline bool touches_deficit(const Forest *forest, const Node *node) {
    for (uint32_t a = node->first, end = node->end; a < end; a++)
        if (forest->labels[forest->arcs[a].head] == 0 && *way_out(forest, &forest->arcs[a]) > 0)
            return true;
    return false;
}

/* Drops the nodes that the last search proved dead, and queues the first level of the next: the
 * deficits, or their neighbours if those are easier to find. */
static uint32_t start_search(const Forest *forest, Search *search) {
    uint32_t *labels = forest->labels, kept = 0, reached = 0;
    bool from_deficits = forest->deficits * (uint64_t)knob[4] < search->live_count * 10ULL;
    for (uint32_t i = 0, count = search->live_count; i < count; i++) {
        pflow_node id = search->live[i];
        uint32_t label = labels[id];
        if (label == UNREACHED && search->is_exhausted)
            continue;
        search->live[kept++] = id;
        if (label > 0)
            labels[id] = label =
                !from_deficits && touches_deficit(forest, &forest->nodes[id]) ? 1 : UNREACHED;
        search->queue[reached] = id;
        reached += label == !from_deficits;
    }
    search->live_count = kept;
    search->reached = reached;
    return !from_deficits;
}

/* Global relabeling: a breadth-first search from the deficits, which dissolves the forest. It ends
 * some levels above the last root, if it finds them all. */
static void relabel_globally(Forest *forest, Search *search) {
    uint32_t level = start_search(forest, search), last = UNREACHED;
    uint32_t *labels = forest->labels, *queue = search->queue, reached = search->reached, roots = 0,
             next = 0;
    for (; next < reached && level < last; level++) {
        for (uint32_t end = reached; next < end; next++) {
            if (next + 12 < reached) {
                __builtin_prefetch(&forest->nodes[queue[next + 12]]);
                __builtin_prefetch(&forest->arcs[forest->nodes[queue[next + 6]].first]);
            }
            Node *node = &forest->nodes[queue[next]];
            uproot(node);
            roots += node->excess > 0;
            for (Arc *arc = forest->arcs + node->first, *stop = forest->arcs + node->end;
                 arc < stop; arc++) {
                if (labels[arc->head] == UNREACHED && *way_in(forest, arc) > 0) {
                    labels[arc->head] = level + 1;
                    queue[reached++] = arc->head;
                }
            }
        }
        if (roots == forest->resting && last == UNREACHED)
            last = level + 1 + forest->climb;
    }
    search->is_exhausted = next == reached;
    for (; next < reached; next++)
        labels[queue[next]] = UNREACHED;
    search->reached = reached;
    search->roots = roots;
    forest->ceiling = search->is_exhausted ? level + forest->climb : level;
    forest->ceiling = forest->ceiling < search->size ? forest->ceiling : search->size;
}

static inline void enlist(Forest *forest, pflow_node id) {
    const Node *node = &forest->nodes[id];
    if (forest->labels[id] - 1 < UNREACHED - 1 && node->excess > 0 && !node->is_queued)
        enqueue(forest, id, forest->labels[id]);
}

static bool run_round(Forest *given, const Search *search, Divider *divider) {
    Forest forest = *given;
    bool is_sparse = search->roots < search->live_count / (uint32_t)knob[5];
    const pflow_node *candidates = is_sparse ? search->queue : search->live;
    uint32_t count = is_sparse ? search->reached : search->live_count;
    uint32_t tile = is_sparse ? count : (uint32_t)knob[3];
    memset(forest.buckets, 0xFF, forest.ceiling * sizeof *forest.buckets);
    forest.resting = forest.top = 0;
    for (uint32_t i = 0; i < count;) {
        for (uint32_t end = count - i > tile ? i + tile : count; i < end; i++)
            enlist(&forest, candidates[i]);
        while (process_next(&forest, 0))
            if (must_stop(divider, 1))
                return false;
    }
    *given = forest;
    return true;
}

static void negate_excesses(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    for (uint32_t i = 0, count = part_size(part); i < count; i++)
        graph->nodes[members[i]].excess *= -1;
}

static void choose_direction(const Graph *graph, Part *part) {
    const pflow_node *members = members_of(graph, part);
    uint32_t strong = 0, weak = 0;
    Excess total = 0;
    for (uint32_t i = 0, count = part_size(part); i < count; i++) {
        Excess excess = graph->nodes[members[i]].excess;
        strong += excess > 0;
        weak += excess < 0;
        total += excess;
    }
    switch (knob[2]) {
    case 0:
        part->is_reversed = false;
        break;
    case 1:
        part->is_reversed = weak > strong;
        break;
    case 2:
        part->is_reversed = weak < strong;
        break;
    case 3:
        part->is_reversed = total ? total > 0 : weak > strong;
        break;
    case 4:
        part->is_reversed = true;
        break;
    }
}

static void plant(Forest *forest, Search *search, const pflow_node *members, bool keeps) {
    for (uint32_t i = 0; i < search->size; i++) {
        pflow_node id = search->live[i] = members[i];
        Node *node = &forest->nodes[id];
        uint32_t label = forest->labels[id];
        node->excess = forest->is_reversed ? -node->excess : node->excess;
        uint32_t parent = node->parent;
        uproot(node);
        if (keeps && label < UNREACHED)
            node->parent = parent;
        forest->labels[id] = node->excess < 0     ? 0
                             : keeps && label > 0 ? (label < search->size ? label : UNREACHED)
                                                  : 1;
        forest->deficits += node->excess < 0;
        forest->resting += node->excess > 0;
    }
}

/* Moves excess until none can reach a deficit. False if the division has stopped. */
static bool find_pseudoflow(const Graph *graph, Divider *divider, Part *part) {
    bool keeps = part->has_forest && knob[6];
    if (!keeps)
        choose_direction(graph, part);
    Forest forest = {.arcs = graph->arcs,
                     .nodes = graph->nodes,
                     .labels = graph->labels,
                     .is_reversed = part->is_reversed,
                     .buckets = graph->buckets + part->begin,
                     .climb = (uint32_t)knob[0]};
    Search search = {.live = graph->live + part->begin,
                     .queue = graph->queue + part->begin,
                     .live_count = part_size(part),
                     .size = part_size(part)};
    plant(&forest, &search, members_of(graph, part), keeps);
    if ((keeps || knob[7]) && forest.resting && forest.deficits) {
        search.roots = search.size;
        forest.ceiling = search.size;
        forest.climb = (uint32_t)(keeps ? knob[6] : knob[7]);
        if (!run_round(&forest, &search, divider))
            return false;
        forest.climb = (uint32_t)knob[0];
    }
    while (forest.resting > 0 && forest.deficits > 0) {
        relabel_globally(&forest, &search);
        divider->counters.global_relabels++;
        divider->counters.global_relabel_visits += search.reached;
        if (search.roots == 0)
            break;
        size_t before = forest.relabels + forest.pushes;
        if (!run_round(&forest, &search, divider))
            return false;
        if ((forest.relabels + forest.pushes - before) * 10 <
                (size_t)knob[1] * (search.reached + search.live_count / 8) &&
            forest.climb < 16384)
            forest.climb *= 2;
    }
    if (part->is_reversed)
        negate_excesses(graph, part);
    divider->counters.mergers += forest.mergers;
    divider->counters.pushes += forest.pushes;
    divider->counters.splits += forest.splits;
    divider->counters.relabels += forest.relabels;
    return true;
}

#endif
