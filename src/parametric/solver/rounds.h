/* A part's maximum pseudoflow, in rounds.
 *
 * Excess that is stuck would climb labels for long. So a round lets each node climb only a few, and
 * a search between rounds drops what is dead. The allowance doubles whenever a round costs much
 * less than its search. A part that has kept its forest and labels from the last lambda starts with
 * a round on those, and needs no search if that absorbs all its excess. */
#ifndef PFLOW_PARAMETRIC_SOLVER_ROUNDS_H
#define PFLOW_PARAMETRIC_SOLVER_ROUNDS_H

#include <string.h>

#include "base/prefetch.h"
#include "parametric/solver/search.h"

enum { FIRST_CLIMB = 4, MOST_CLIMB = 1 << 14, STEPS_BETWEEN_LOOKS = 1024 };

static void empty_buckets(Forest *forest) {
    memset(forest->buckets, 0xFF, forest->ceiling * sizeof *forest->buckets);
    forest->top = 0;
}

/* Processes the queued nodes, and `roots`, whose labels ascend: the highest label first. False if
 * the division has stopped. */
static bool run_round(Forest *given, const pflow_node *roots, uint32_t count, Divider *divider) {
    Forest forest = *given;
    for (uint32_t steps = 1;; steps++) {
        pflow_node id = 0;
        if (has_queued(&forest, count > 0 ? forest.tags[roots[count - 1]].label : 1))
            id = dequeue(&forest);
        else if (count > 0)
            id = roots[--count];
        else
            break;
        if (count >= NEAR_AHEAD) {
            prefetch(&forest.nodes[roots[count - NEAR_AHEAD]]);
            prefetch(&forest.tags[roots[count - NEAR_AHEAD]]);
            prefetch_arcs(&forest, roots[count - NEAR_AHEAD / 2]);
        }
        process_node(&forest, id);
        if (steps % STEPS_BETWEEN_LOOKS == 0 && must_stop(divider, STEPS_BETWEEN_LOOKS))
            return false;
    }
    *given = forest;
    return true;
}

static bool run_rounds(Forest *forest, Search *search, Divider *divider) {
    while (forest->strong > 0 && forest->deficits > 0) {
        relabel_globally(forest, search);
        divider->counters.global_relabels++;
        divider->counters.global_relabel_visits += search->reached;
        size_t before = forest->relabels + forest->pushes;
        empty_buckets(forest);
        if (must_stop(divider, search->live_count) ||
            !run_round(forest, search->queue, search->roots, divider))
            return false;
        size_t round = forest->relabels + forest->pushes - before;
        if (2 * round < search->reached + search->live_count / 8 && forest->climb < MOST_CLIMB)
            forest->climb *= 2;
    }
    return true;
}

/* The side with the smaller total moves; if they balance, the one on fewer nodes. */
static bool should_reverse(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    Excess total = 0;
    int64_t surplus = 0;
    for (uint32_t i = 0, count = part_size(part); i < count; i++) {
        Excess excess = graph->nodes[members[i]].excess;
        surplus += (excess > 0) - (excess < 0);
        total += excess;
    }
    return total != 0 ? total > 0 : surplus > 0;
}

/* A kept label that is too high for a part of this size shows that its node is dead. */
static void plant(Forest *forest, Search *search, const pflow_node *members, bool keeps) {
    for (uint32_t i = 0; i < search->size; i++) {
        pflow_node id = search->live[i] = members[i];
        Node *node = &forest->nodes[id];
        Tag *tag = &forest->tags[id];
        node->excess = forest->way == IN ? -node->excess : node->excess;
        forest->deficits += node->excess < 0;
        forest->strong += node->excess > 0;
        begin_round(node);
        if (!keeps || tag->label == 0)
            *tag = (Tag){node->excess >= 0, NONE};
        else if (tag->label >= search->size)
            *tag = (Tag){UNREACHED, NONE};
    }
}

static bool resume(Forest *forest, const Search *search, Divider *divider) {
    if (forest->strong == 0 || forest->deficits == 0)
        return true;
    forest->ceiling = search->size;
    empty_buckets(forest);
    for (uint32_t i = 0; i < search->size; i++) {
        pflow_node id = search->live[i];
        if (forest->nodes[id].excess > 0 && forest->tags[id].label != UNREACHED)
            enqueue(forest, id, forest->tags[id].label);
    }
    return run_round(forest, NULL, 0, divider);
}

/* Moves excess until none can reach a deficit. False if the division has stopped. */
static bool find_pseudoflow(const Graph *graph, Divider *divider, Part *part) {
    const pflow_node *members = members_of(graph, part);
    bool is_reversed = should_reverse(graph, part),
         keeps = part->has_forest && is_reversed == part->is_reversed;
    Forest forest = {.arcs = graph->arcs,
                     .nodes = graph->nodes,
                     .tags = graph->tags,
                     .way = is_reversed ? IN : OUT,
                     .buckets = graph->buckets + part->begin,
                     .climb = FIRST_CLIMB};
    Search search = {.live = graph->live + part->begin,
                     .queue = graph->queue + part->begin,
                     .size = part_size(part),
                     .live_count = part_size(part)};
    plant(&forest, &search, members, keeps);
    if ((keeps && !resume(&forest, &search, divider)) || !run_rounds(&forest, &search, divider))
        return false;
    for (uint32_t i = 0; is_reversed && i < search.size; i++)
        graph->nodes[members[i]].excess *= -1;
    part->is_reversed = is_reversed;
    divider->counters.mergers += forest.mergers;
    divider->counters.pushes += forest.pushes;
    divider->counters.splits += forest.splits;
    divider->counters.relabels += forest.relabels;
    return true;
}

#endif
