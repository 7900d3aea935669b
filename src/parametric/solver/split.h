/* Taking a part apart: into the two sides of a cut, and each of those into connected parts. */
#ifndef PFLOW_PARAMETRIC_SOLVER_SPLIT_H
#define PFLOW_PARAMETRIC_SOLVER_SPLIT_H

#include <string.h>

#include "parametric/solver/graph.h"

/* Adds to the marked nodes all that they reach by residual arcs, and returns how many there are. */
static uint32_t close_side(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    pflow_node *stack = graph->queue + part->begin;
    uint8_t *sides = graph->sides;
    uint32_t count = 0, size = part_size(part);
    for (uint32_t i = 0; i < size; i++) {
        if (sides[members[i]] != SIDE_SEED)
            continue;
        uint32_t height = 0;
        for (pflow_node id = members[i];; id = stack[--height]) {
            const Node *node = &graph->nodes[id];
            sides[id] = SIDE_SOURCE;
            count++;
            for (const Arc *arc = graph->arcs + node->first, *end = graph->arcs + node->end;
                 arc < end; arc++) {
                pflow_node head = arc->head;
                if ((sides[head] == SIDE_SINK) & (arc->room[OUT] > 0)) {
                    sides[head] = head < members[i] ? SIDE_SOURCE : SIDE_SEED;
                    stack[height] = head;
                    height += head < members[i];
                }
            }
            if (height == 0)
                break;
        }
    }
    return count;
}

/* Marks the smallest source side of a part that has been solved: what its excess can reach. */
static uint32_t mark_source_side(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    for (uint32_t i = 0, count = part_size(part); i < count; i++)
        graph->sides[members[i]] = graph->nodes[members[i]].excess > 0 ? SIDE_SEED : SIDE_SINK;
    return close_side(graph, part);
}

/* Puts the source side first, and keeps each side ascending. */
static void separate_sides(const Graph *graph, const Part *part) {
    pflow_node *members = graph->division->order + part->begin, *later = graph->queue + part->begin;
    uint32_t sources = 0, sinks = 0;
    for (uint32_t i = 0, count = part_size(part); i < count; i++) {
        pflow_node id = members[i];
        members[sources] = later[sinks] = id;
        sources += graph->sides[id] == SIDE_SOURCE;
        sinks += graph->sides[id] != SIDE_SOURCE;
    }
    memcpy(members + sources, later, sinks * sizeof *later);
}

static inline pflow_node leader_of(uint32_t *leaders, pflow_node id) {
    while (leaders[id] != id)
        id = leaders[id] = leaders[leaders[id]];
    return id;
}

/* Takes out a node's arcs to the other side, and joins it to its lower neighbours. A leader is the
 * lowest node of its set. Returns the change in the number of sets. */
static inline int prune_node(const Graph *graph, pflow_node id, Divisor scale) {
    Node *node = &graph->nodes[id];
    Arc *arcs = graph->arcs;
    uint32_t *leaders = graph->leaders, kept = node->first;
    const uint8_t side = graph->sides[id];
    uint32_t *parent = &graph->tags[id].parent;
    pflow_node leader = leaders[id] = id;
    int sets = 1;
    for (uint32_t a = kept, end = node->end; a < end; a++) {
        pflow_node head = arcs[a].head;
        if (graph->sides[head] != side || head == id) {
            graph->fixed[id] += quotient_of(share_of(&arcs[a]), scale);
            *parent = *parent == a ? NONE : *parent;
            continue;
        }
        if (kept != a) {
            arcs[kept] = arcs[a];
            arcs[arcs[a].mate].mate = kept;
            *parent = *parent == a ? kept : *parent;
        }
        kept++;
        pflow_node other = head < id && leaders[head] != leader ? leader_of(leaders, head) : leader;
        if (other != leader) {
            leaders[other > leader ? other : leader] = other < leader ? other : leader;
            leader = other < leader ? other : leader;
            sets--;
        }
    }
    node->end = kept;
    return sets;
}

/* Sorts the nodes by their leaders, stably. `next` counts a set, and then says where it goes. */
static void gather_sets(const Graph *graph, const Part *side) {
    pflow_node *members = graph->division->order + side->begin,
               *sorted = graph->queue + side->begin;
    uint32_t *leaders = graph->leaders, count = part_size(side), free_place = 0;
    for (uint32_t i = 0; i < count; i++) {
        pflow_node id = members[i], leader = leaders[id] = leaders[leaders[id]];
        graph->nodes[leader].next = leader == id ? 1 : graph->nodes[leader].next + 1;
    }
    for (uint32_t i = 0; i < count; i++) {
        pflow_node id = members[i];
        uint32_t *place = &graph->nodes[leaders[id]].next;
        if (leaders[id] == id) {
            uint32_t size = graph->division->sizes[side->begin + free_place] = *place;
            *place = free_place;
            free_place += size;
        }
        sorted[(*place)++] = id;
    }
    memcpy(members, sorted, count * sizeof *members);
}

/* Cuts one side loose, and arranges it as connected parts. It reads the marks of the other side. */
static void cut_loose(const Graph *graph, const Part *side) {
    const pflow_node *members = members_of(graph, side);
    const Divisor scale = divisor_of(side->lambda.denominator);
    int64_t sets = 0;
    for (uint32_t i = 0, count = part_size(side); i < count; i++)
        sets += prune_node(graph, members[i], scale);
    if (sets > 1)
        gather_sets(graph, side);
    else if (sets == 1)
        graph->division->sizes[side->begin] = part_size(side);
}

#endif
