/* Growing the ball: a breadth-first search of the residual graph from the excess, which does not
 * pass through sinks. A greedy search also sends excess down its own tree to each sink that it
 * meets. Most flows need no more than that. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_BALL_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_BALL_H

#include "problems/cuts/flows/flow.h"

typedef enum Finding {
    MET_SINKS,
    EXCESS_ENCLOSED, /* no residual arc leaves the ball, and it holds no sink */
    TARGET_ENCLOSED  /* none enters the nodes of the queue, which hold the target and no excess */
} Finding;

/* Shrinks the ball to the nodes with excess. */
static void shrink_ball(Flow *flow) {
    uint32_t holders = flow->scanned > flow->roots ? flow->scanned : flow->roots;
    for (uint32_t at = 0; at < flow->size; at++)
        flow->labels[flow->ball[at].node] = OUTSIDE;
    flow->size = 0;
    for (uint32_t at = 0; at < holders; at++) {
        pflow_node node = flow->ball[at].node;
        if (flow->members[node].excess > 0) {
            flow->labels[node] = UNLABELED;
            flow->ball[flow->size++] = (Visit){.node = node, .neck = NO_ARC};
        }
    }
    flow->roots = flow->size;
    flow->scanned = 0;
}

/* Sends what the search tree can bring to the node at `at` over an arc into a sink. Returns whether
 * it could bring more. */
static inline bool augment(Flow *flow, uint32_t at, uint32_t last) {
    const Visit *ball = flow->ball;
    Weight supply = HEAVIEST;
    uint32_t root = at;
    for (; root >= flow->roots && supply > 0; root = ball[root].from, flow->work++)
        supply = lighter(supply, flow->arcs[ball[root].arc].residual);
    Weight *excess = &flow->members[ball[root].node].excess;
    supply = lighter(supply, *excess);
    if (supply == 0)
        return false;
    Weight amount = lighter(supply, flow->arcs[last].residual);
    push(flow, last, amount);
    for (; at != root; at = ball[at].from)
        push(flow, ball[at].arc, amount);
    *excess -= amount;
    absorb(flow, flow->arcs[last].head, amount);
    flow->counters.augmentations++;
    return supply > amount;
}

/* Adds a node's neighbours to the ball. Returns whether one of them is a sink. */
static inline bool scan_neighbours(Flow *flow, uint32_t at, bool greedy) {
    const Visit visit = flow->ball[at];
    const Sinks sinks = flow->sinks;
    const Arc *arcs = flow->arcs;
    uint32_t *labels = flow->labels;
    uint32_t start = flow->graph.first[visit.node], end = flow->graph.first[visit.node + 1];
    uint32_t size = flow->size, arc = start;
    bool met = false;
    for (; arc < end; arc++) {
        pflow_node head = arcs[arc].head;
        if (arcs[arc].residual == 0)
            continue;
        if (is_sink(&sinks, head)) {
            met = true;
            if (greedy && !augment(flow, at, arc))
                break;
            if (!greedy && labels[head] == OUTSIDE) {
                labels[head] = SINK;
                flow->ball[size++] = (Visit){.node = head};
            }
        } else if (labels[head] == OUTSIDE) {
            labels[head] = UNLABELED;
            bool narrows = visit.neck == NO_ARC || arcs[arc].residual < arcs[visit.neck].residual;
            flow->ball[size++] = (Visit){head, at, arc, narrows ? arc : visit.neck};
        }
    }
    flow->size = size;
    flow->work += arc - start + 1;
    return met;
}

static void unlist_queue(Flow *flow) {
    for (uint32_t at = 0; at < flow->queued; at++)
        flow->members[flow->queue[at]].listed = false;
    flow->queued = 0;
}

/* Searches back from the target for a while. Where the small side of the cut is the target's, this
 * ends long before the ball has filled the other. Its nodes stay listed if it does. */
static bool target_is_enclosed(Flow *flow, uint64_t budget) {
    const uint32_t *first = flow->graph.first;
    if (flow->sinks.target == PFLOW_NO_NODE)
        return false;
    flow->queue[flow->queued++] = flow->sinks.target;
    flow->members[flow->sinks.target].listed = true;
    for (uint32_t at = 0; at < flow->queued; at++) {
        pflow_node node = flow->queue[at];
        uint32_t degree = first[node + 1] - first[node];
        if (degree > budget || flow->members[node].excess > 0) {
            unlist_queue(flow);
            return false;
        }
        budget -= degree;
        for (const Arc *arc = flow->arcs + first[node]; degree > 0; degree--, arc++) {
            if (!flow->members[arc->head].listed && flow->arcs[arc->mate].residual > 0) {
                flow->members[arc->head].listed = true;
                flow->queue[flow->queued++] = arc->head;
            }
        }
    }
    return true;
}

/* The search stops at the horizon if it has met a sink and has sent nothing lately. Otherwise the
 * horizon doubles. */
static inline Finding grow_ball(Flow *flow, bool greedy) {
    enum { BACKWARD_SHARE = 4 };
    bool met = false;
    Weight stranded = flow->stranded;
    uint32_t at = 0;
    flow->work = 0;
    for (; at < flow->size && flow->stranded > 0 && flow_goes_on(flow); at++) {
        if (flow->work >= flow->horizon) {
            if (met && flow->stranded == stranded)
                break;
            if (!met && target_is_enclosed(flow, flow->horizon / BACKWARD_SHARE))
                return TARGET_ENCLOSED;
            flow->horizon *= 2;
            stranded = flow->stranded;
        }
        const Visit *visit = &flow->ball[at];
        if (greedy) {
            if (visit->neck == NO_ARC || flow->arcs[visit->neck].residual > 0)
                met |= scan_neighbours(flow, at, true);
        } else if (flow->labels[visit->node] != SINK && scan_neighbours(flow, at, false)) {
            flow->labels[visit->node] = BESIDE_SINK;
            met = true;
        }
    }
    flow->scanned = greedy ? 0 : at;
    flow->counters.arc_scans += flow->work;
    return met ? MET_SINKS : EXCESS_ENCLOSED;
}

#endif
