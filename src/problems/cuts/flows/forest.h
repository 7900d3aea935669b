/* A round of Hochbaum's monotone pseudoflow within the ball.
 *
 * The searched nodes get exact labels, and each is a branch by itself. Strong roots then take
 * turns, first in, first out. A branch with an arc to the label below merges, and its excess is
 * pushed to the new root, splitting the arcs that are too small. A branch without one is relabeled.
 * The round ends when no excess is left below a gap, or when it has cost a few times what its
 * search did. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_FOREST_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_FOREST_H

#include "problems/cuts/flows/flow.h"

/* Returns the number of nodes that reach a sink, and leaves them in the queue's array. */
static uint32_t label_ball(Flow *flow) {
    const uint32_t *first = flow->graph.first;
    uint32_t *labels = flow->labels, count = 0;
    for (uint32_t at = 0; at < flow->size; at++) {
        pflow_node node = flow->ball[at].node;
        if (labels[node] == BESIDE_SINK)
            flow->queue[count++] = node;
        else if (at >= flow->scanned && labels[node] == UNLABELED)
            labels[node] = OUTSIDE;
    }
    for (uint32_t at = 0; at < count && flow_goes_on(flow); at++) {
        pflow_node node = flow->queue[at];
        const Arc *end = flow->arcs + first[node + 1];
        for (const Arc *arc = flow->arcs + first[node]; arc < end; arc++) {
            if (labels[arc->head] == UNLABELED && flow->arcs[arc->mate].residual > 0) {
                labels[arc->head] = labels[node] + 1;
                flow->queue[count++] = arc->head;
            }
        }
    }
    return count;
}

static inline void enqueue(Flow *flow, pflow_node root) {
    if (flow->members[root].listed)
        return;
    uint32_t place = flow->queue_start + flow->queued++;
    flow->queue[place < flow->queue_room ? place : place - flow->queue_room] = root;
    flow->members[root].listed = true;
}

static inline pflow_node dequeue(Flow *flow) {
    pflow_node root = flow->queue[flow->queue_start++];
    flow->queue_start = flow->queue_start < flow->queue_room ? flow->queue_start : 0;
    flow->queued--;
    flow->members[root].listed = false;
    return root;
}

static void plant_forest(Flow *flow) {
    uint32_t count = label_ball(flow);
    memset(flow->populations, 0, (count + BESIDE_SINK + 1) * sizeof *flow->populations);
    for (uint32_t at = 0; at < count; at++) {
        pflow_node node = flow->queue[at];
        flow->members[node].parent = PFLOW_NO_NODE;
        flow->members[node].cursor = flow->graph.first[node];
        flow->populations[flow->labels[node]]++;
    }
    flow->ceiling = SINK + count;
    flow->queue_room = count;
    flow->queue_start = 0;
    for (uint32_t at = 0; at < flow->roots; at++)
        if (flow->labels[flow->ball[at].node] > SINK)
            enqueue(flow, flow->ball[at].node);
    flow->counters.global_relabels++;
}

/* Inverts the path from the root to the arc's tail, and hangs the branch from the arc's head. */
static void hang_branch(Flow *flow, pflow_node node, uint32_t arc) {
    while (node != PFLOW_NO_NODE) {
        Member *member = &flow->members[node];
        pflow_node old_parent = member->parent;
        uint32_t old_up = member->up;
        member->parent = flow->arcs[arc].head;
        member->up = arc;
        if (old_parent != PFLOW_NO_NODE) {
            member->cursor = old_up < member->cursor ? old_up : member->cursor;
            arc = flow->arcs[old_up].mate;
        }
        node = old_parent;
    }
}

/* Pushes a former root's excess up to its new root. Returns the length of that way. */
static uint32_t normalize(Flow *flow, pflow_node node) {
    Weight carried = flow->members[node].excess;
    flow->members[node].excess = 0;
    for (uint32_t steps = 0;; steps++) {
        Member *member = &flow->members[node];
        if (flow->labels[node] == SINK) {
            absorb(flow, node, carried);
            return steps;
        }
        pflow_node parent = member->parent;
        Weight passed = parent == PFLOW_NO_NODE ? 0 : flow->arcs[member->up].residual;
        if (passed < carried) {
            flow->counters.splits += parent != PFLOW_NO_NODE;
            member->parent = PFLOW_NO_NODE;
            member->excess += carried - passed;
            carried = passed;
            enqueue(flow, node);
        }
        if (carried == 0)
            return steps;
        push(flow, member->up, carried);
        node = parent;
    }
}

static inline void relabel(Flow *flow, pflow_node node) {
    uint32_t label = flow->labels[node]++;
    flow->members[node].cursor = flow->graph.first[node];
    flow->populations[label + 1]++;
    if (--flow->populations[label] == 0 && label < flow->ceiling)
        flow->ceiling = label;
    flow->counters.relabels++;
}

/* Searches the nodes of a branch that have its root's label, depth first. The scan for a merger arc
 * also finds the children. Returns the work done. */
static uint64_t process_root(Flow *flow, pflow_node root) {
    const uint32_t *labels = flow->labels, label = labels[root];
    const Arc *arcs = flow->arcs;
    uint64_t work = 0;
    for (pflow_node node = root;;) {
        Member *member = &flow->members[node];
        uint32_t arc = member->cursor, end = flow->graph.first[node + 1];
        for (; arc < end; arc++) {
            uint32_t found = labels[arcs[arc].head];
            if (found == label ? flow->members[arcs[arc].head].parent == node
                               : found == label - 1 && arcs[arc].residual > 0)
                break;
        }
        work += arc - member->cursor + 1;
        member->cursor = arc;
        if (arc == end) {
            relabel(flow, node);
            if (node == root) {
                enqueue(flow, root);
                return work;
            }
            node = member->parent;
        } else if (labels[arcs[arc].head] == label) {
            node = arcs[arc].head;
        } else {
            hang_branch(flow, node, arc);
            flow->counters.mergers++;
            return work + normalize(flow, root);
        }
    }
}

static void run_round(Flow *flow) {
    enum { WORK_FOR_EACH_SEARCHED = 2 };
    uint64_t work = 0, budget = WORK_FOR_EACH_SEARCHED * flow->work;
    plant_forest(flow);
    while (flow->queued > 0) {
        pflow_node root = dequeue(flow);
        if (work < budget && flow->labels[root] <= flow->ceiling && flow_goes_on(flow))
            work += process_root(flow, root);
    }
    flow->counters.arc_scans += work;
}

#endif
