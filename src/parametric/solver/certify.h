/* From the levels that SPMF has reached to cuts that are proven.
 *
 * In the limit, one scan of the nodes by level gives every cut. Before it, three such scans bound
 * each breakpoint. A node cannot join before some excess reaches it: that is its *earliest* lambda.
 * Excess that can reach no deficit stays, and holds all that it reaches: that gives the *latest*.
 * No flow at any lambda enters an arc to a node whose latest is before the tail's earliest. So such
 * arcs are taken out. What they leave are the groups of nodes that the balancing could not tell
 * apart, and an exact cut of each, from the balanced flow, confirms or divides it. */
#ifndef PFLOW_PARAMETRIC_SOLVER_CERTIFY_H
#define PFLOW_PARAMETRIC_SOLVER_CERTIFY_H

#include "parametric/solver/balance.h"

enum { KEY_SLACK = 4 }; /* more than rounding can move two sort keys */

/* Whether the hinges are, around a node's level, as the balancing took them to be. */
static bool level_is_true(const Balance *balance, pflow_node id) {
    const Model *model = balance->graph->model;
    double level = level_of(balance, id) / (double)balance->whole->lambda.denominator;
    for (uint32_t i = model->bends ? model->first_hinge[id] : 0;
         model->bends && i < model->first_hinge[id + 1]; i++) {
        const Hinge *hinge = &model->hinges[i];
        double kink = hinge->sign ? pf_ratio_to_double(line_root(hinge->line), (Unit){0}) : 0;
        if (hinge->sign && hinge->sign * (level - kink) <= 0x1p-40 * fabs(kink))
            return false;
    }
    return true;
}

/* Gives each node the least key of those that reach it by residual arcs, or that it reaches. */
static void spread_keys(const Balance *balance, uint64_t *keys, int way) {
    const Graph *graph = balance->graph;
    const pflow_node *members = members_of(graph, balance->whole);
    size_t size = part_size(balance->whole);
    for (size_t i = 0; i < size; i++)
        balance->turns[i] = (Keyed){keys[members[i]], members[i]};
    pf_sort_keyed(balance->turns, balance->turns + size, size);
    for (size_t i = 0; i < size; i++) {
        Keyed turn = balance->turns[i];
        graph->queue[0] = (pflow_node)turn.item;
        for (size_t height = keys[turn.item] == turn.key; height > 0;) {
            const Node *node = &graph->nodes[graph->queue[--height]];
            for (const Arc *arc = graph->arcs + node->first; arc < graph->arcs + node->end; arc++) {
                if (keys[arc->head] > turn.key && arc->room[way] > 0) {
                    keys[arc->head] = turn.key;
                    graph->queue[height++] = arc->head;
                }
            }
        }
    }
}

/* The key of a negative is the complement of the key. */
static void bound_breakpoints(const Balance *balance, uint64_t *earliest, uint64_t *latest) {
    const Graph *graph = balance->graph;
    const pflow_node *members = members_of(graph, balance->whole);
    const uint64_t never = pf_sort_key(INFINITY), all_bits = never | pf_sort_key(-INFINITY);
    for (uint32_t i = 0; i < part_size(balance->whole); i++) {
        pflow_node id = members[i];
        bool is_true = level_is_true(balance, id);
        double level = level_of(balance, id);
        earliest[id] = pf_sort_key(is_true ? level : -INFINITY);
        latest[id] = pf_sort_key(!is_true                  ? -INFINITY
                                 : ends_paths(balance, id) ? -level
                                                           : INFINITY);
    }
    spread_keys(balance, earliest, OUT);
    spread_keys(balance, latest, IN);
    for (uint32_t i = 0; i < part_size(balance->whole); i++) {
        pflow_node id = members[i];
        bool can_supply = balance->leverage[id] > 0 || graph->nodes[id].excess > 0;
        latest[id] = can_supply ? latest[id] ^ all_bits : never;
    }
    spread_keys(balance, latest, OUT);
}

static void sever_proven_arcs(const Balance *balance, uint64_t *earliest, uint64_t *latest) {
    const Graph *graph = balance->graph;
    const pflow_node *members = members_of(graph, balance->whole);
    bound_breakpoints(balance, earliest, latest);
    for (uint32_t i = 0; i < part_size(balance->whole); i++) {
        pflow_node id = members[i];
        for (uint32_t a = graph->nodes[id].first; a < graph->nodes[id].end; a++) {
            Arc *arc = &graph->arcs[a];
            if (latest[id] + KEY_SLACK < earliest[arc->head]) {
                graph->arcs[arc->mate].head = arc->head;
                arc->head = id & INT32_MAX;
            }
        }
    }
}

/* The scale at which SPMF counts its flows: as fine as the width allows, within reason. */
static Wide balancing_scale(const Model *model) {
    int room = RESIDUAL_BITS - 8 - ilogbl(model->bounds.constants);
    return (Wide)1 << (room < 32 ? room : 32);
}

/* Leaves the proven arcs as loops. False if the division has stopped. */
static bool run_spmf(const Graph *graph, Divider *divider, const Part *whole) {
    size_t nodes = graph->model->nodes;
    Balance balance = {.graph = graph,
                       .whole = whole,
                       .leverage = pf_allocate(nodes, sizeof(double)),
                       .turns = pf_allocate(nodes, 2 * sizeof(Keyed))};
    uint64_t *keys = pf_allocate(nodes, 2 * sizeof *keys);
    bool is_done = false;
    if (!balance.leverage || !balance.turns || !keys) {
        pf_division_lacks(graph->division, nodes * 4 * sizeof(Keyed), "the levels");
    } else if (balance_flows(&balance, divider)) {
        sever_proven_arcs(&balance, keys, keys + nodes);
        is_done = true;
    }
    pf_free(balance.leverage);
    pf_free(balance.turns);
    pf_free(keys);
    return is_done;
}

#endif
