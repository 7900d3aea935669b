/* Draining excess into the sinks, as far as it will go.
 *
 * Greedy searches come first, while they make good headway. Then each search is followed by a round
 * of pseudoflow, and reaches twice as far as the one before. That ends: once the ball holds all
 * that the excess can reach, its labels are true distances, which never fall, and each round makes
 * at least one merger. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_DRAIN_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_DRAIN_H

#include "problems/cuts/flows/ball.h"
#include "problems/cuts/flows/forest.h"

/* The flow must have no excess. */
static void put_excess(Flow *flow, pflow_node node, Weight amount) {
    flow->members[node].excess = flow->stranded = amount;
    flow->weakest = HEAVIEST;
    flow->fed_shrunk = false;
    flow->ball[0].node = node;
    flow->roots = flow->size = 1;
    flow->scanned = 0;
    flow->counters.steps++;
}

/* MET_SINKS means that no excess is left. If the excess is enclosed, the ball is the smallest side
 * that its node has in a minimum cut from the sinks. After a cancellation it all means nothing. */
static Finding drain(Flow *flow) {
    enum { FIRST_HORIZON = 64, FURTHEST_HORIZON_BITS = 40, HEADWAY = 4 };
    bool greedy = !flow->stressed || flow->ball[0].node % 2;
    uint64_t first_horizon = flow->horizon = flow->stressed ? 1 : FIRST_HORIZON;
    for (shrink_ball(flow); flow->stranded > 0 && flow_goes_on(flow); shrink_ball(flow)) {
        Weight before = flow->stranded;
        Finding finding = grow_ball(flow, greedy);
        if (finding != MET_SINKS)
            return finding;
        if (greedy) {
            greedy = before - flow->stranded >= before / HEADWAY;
            flow->horizon = greedy ? first_horizon : flow->horizon;
            continue;
        }
        run_round(flow);
        if (flow->horizon >> FURTHEST_HORIZON_BITS == 0)
            flow->horizon *= 2;
    }
    return MET_SINKS;
}

/* Returns to the zero flow. */
static void clear_flow(Flow *flow) {
    unlist_queue(flow);
    for (uint32_t at = 0; at < flow->roots; at++)
        flow->members[flow->ball[at].node].excess = 0;
    shrink_ball(flow);
    undo_flow(flow);
}

#endif
