/* The primal network simplex.
 *
 * A spanning tree carries whatever the other arcs, each empty or full, leave to it, and gives the
 * nodes the potentials that make its own reduced costs zero. While another arc could gain, it
 * enters the tree. At first artificial arcs carry the supplies to the demands. That costs more than
 * any path, so what they still carry at the end cannot be routed.
 *
 * The time goes into reading and changing potentials, so pivots come in rounds. Each round lays the
 * tree out afresh in memory, and shortlists the arcs that are worth pricing. The run ends with a
 * round whose shortlist has no gain, and does not depend on the number of threads. */
#ifndef PFLOW_PROBLEMS_COST_SIMPLEX_SIMPLEX_H
#define PFLOW_PROBLEMS_COST_SIMPLEX_SIMPLEX_H

#include <math.h>

#include "problems/cost/simplex/pivot.h"
#include "problems/cost/simplex/pricing.h"
#include "problems/cost/simplex/start.h"

enum {
    POLL_INTERVAL = 256,
    LEAST_BLOCK = 8,
    FEW_ARCS_PER_NODE = 5, /* so few that all are listed */
    LEAN_ROUND = 256,      /* nodes for each pivot */
    MOST_LEAN_ROUNDS = 24,
    WORK_OF_A_PIVOT = 50, /* work is counted in arcs priced and potentials changed */
    ROUND_WORK_PER_ARC = 1,
    ROUND_WORK_PER_NODE = 56
};

/* ---- Memory ---- */

static bool allocate_tree(Tree *tree, size_t places) {
    *tree = (Tree){pf_allocate(places, sizeof(Twig)), pf_allocate(places, sizeof(Label)),
                   pf_allocate(places, sizeof(Place)), pf_allocate(places, sizeof(Place)),
                   pf_allocate(places, sizeof(Potential))};
    return tree->twigs && tree->labels && tree->next && tree->previous && tree->potentials;
}

static void free_tree(const Tree *tree) {
    pf_free(tree->twigs);
    pf_free(tree->labels);
    pf_free(tree->next);
    pf_free(tree->previous);
    pf_free(tree->potentials);
}

static pflow_status allocate(Simplex *simplex, pflow_error *error) {
    size_t places = simplex->places, arcs = simplex->problem->arcs;
    size_t bytes = places * (2 * (sizeof(Twig) + sizeof(Label)) + 6 * sizeof(Offer)) +
                   arcs * (sizeof(Candidate) + 2 * sizeof(Half) + 1);
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK)
        return status;
    bool has_trees =
        allocate_tree(&simplex->tree, places) && allocate_tree(&simplex->spare, places);
    simplex->families = pf_allocate(places, sizeof(Family));
    simplex->offers = pf_allocate(2 * places, sizeof(Offer));
    simplex->leeway = pf_allocate(arcs, 1);
    simplex->shortlist.candidates = pf_allocate(arcs + places, sizeof(Candidate));
    simplex->shortlist.halves = pf_allocate(arcs + places, sizeof(Half));
    simplex->place_of = pf_allocate(places, sizeof(Place));
    simplex->potential_of = pf_allocate(places, sizeof(Potential));
    simplex->picks = pf_allocate(arcs, sizeof(uint32_t));
    simplex->pick_counts = pf_allocate(pricing_tasks(simplex->problem) + 1, sizeof(uint32_t));
    if (!has_trees || !simplex->leeway || !simplex->shortlist.candidates ||
        !simplex->shortlist.halves || !simplex->place_of || !simplex->potential_of ||
        !simplex->families || !simplex->offers || !simplex->picks || !simplex->pick_counts)
        return pf_out_of_memory(bytes, purpose, error);
    return PFLOW_OK;
}

static void release(const Simplex *simplex) {
    free_tree(&simplex->tree);
    free_tree(&simplex->spare);
    pf_free(simplex->families);
    pf_free(simplex->offers);
    pf_free(simplex->leeway);
    pf_free(simplex->shortlist.candidates);
    pf_free(simplex->shortlist.halves);
    pf_free(simplex->place_of);
    pf_free(simplex->potential_of);
    pf_free(simplex->picks);
    pf_free(simplex->pick_counts);
}

/* ---- The end ---- */

static void take_flows(const Simplex *simplex, CostAnswer *answer) {
    const Tree *tree = &simplex->tree;
    Number *flows = answer->flows.data, *potentials = answer->potentials.data;
    answer->outcome = PFLOW_COST_OPTIMAL;
    for (size_t arc = 0; arc < simplex->problem->arcs; arc++)
        if (simplex->leeway[arc] < 0)
            flows[arc] = simplex->capacities[arc];
    for (size_t slot = 0; slot < simplex->shortlist.count; slot++) {
        Half half = simplex->shortlist.halves[slot];
        if (half != NONE && half % 2)
            flows[half / 2] = simplex->capacities[half / 2];
    }
    for (Place place = 1; place < simplex->places; place++) {
        Twig twig = tree->twigs[place];
        Label label = tree->labels[place];
        potentials[label.node] = (Number)(tree->potentials[place] - tree->potentials[ROOT]);
        if (twig.parent != ROOT)
            flows[label.upward / 2] = label.upward % 2 ? twig.up : twig.down;
        else if (twig.down != 0)
            answer->outcome = PFLOW_COST_INFEASIBLE;
    }
}

/* The cycle has no artificial arc: along both of them it would cost the penalty. */
static pflow_status take_cycle(const Simplex *simplex, size_t slot, CostAnswer *answer,
                               pflow_error *error) {
    const Tree *tree = &simplex->tree;
    Candidate arc = simplex->shortlist.candidates[slot];
    Place apex = find_cycle(tree->twigs, arc, LARGEST).apex;
    uint32_t *cycle = answer->cycle = pf_allocate(simplex->places, sizeof *cycle);
    if (!cycle)
        return pf_out_of_memory(simplex->places * sizeof *cycle, purpose, error);
    size_t length = 0;
    for (Place place = arc.tail; place != apex; place = tree->twigs[place].parent)
        length++;
    size_t at = length;
    for (Place place = arc.tail; place != apex; place = tree->twigs[place].parent)
        cycle[--at] = tree->labels[place].upward / 2;
    cycle[length++] = simplex->shortlist.halves[slot] / 2;
    for (Place place = arc.head; place != apex; place = tree->twigs[place].parent)
        cycle[length++] = tree->labels[place].upward / 2;
    answer->cycle_length = length;
    answer->outcome = PFLOW_COST_UNBOUNDED;
    return PFLOW_OK;
}

/* ---- Rounds ---- */

static inline uint64_t work_done(const CostCounters *counters) {
    return counters->arc_scans + counters->potential_updates + WORK_OF_A_PIVOT * counters->pivots;
}

/* Pivots until the shortlist has no gain or has grown stale. Returns the slot of an arc that closes
 * a cycle without a bound, or NONE. */
static size_t run_round(Simplex *simplex) {
    const Standard *problem = simplex->problem;
    CostCounters *counters = &simplex->counters;
    size_t block = (size_t)(0.5 * sqrt((double)simplex->shortlist.count)) + LEAST_BLOCK;
    uint64_t end = work_done(counters) + (uint64_t)problem->arcs * ROUND_WORK_PER_ARC +
                   (uint64_t)problem->nodes * ROUND_WORK_PER_NODE;
    counters->rounds++;
    while (work_done(counters) < end) {
        size_t slot = choose_entering(simplex, block);
        if (slot == NONE || !pivot(simplex, slot))
            return slot;
        if (counters->pivots % POLL_INTERVAL == 0 && pf_watch_cancelled(problem->watch))
            break;
    }
    return NONE;
}

/* Where gains appear a few at a time, as along a chain, a shortlist costs more than it saves. */
static void give_up_shortlisting(Simplex *simplex) {
    simplex->lists_all = true;
    enlist_cheap_arcs(simplex, LARGEST);
}

static pflow_status optimize(Simplex *simplex, CostAnswer *answer, pflow_error *error) {
    Watch *watch = simplex->problem->watch;
    simplex->lists_all = simplex->problem->arcs / FEW_ARCS_PER_NODE < simplex->places;
    Number cheap = cheap_cost(simplex);
    pflow_status status = plant_tree(simplex, cheap, error);
    if (status != PFLOW_OK)
        return status;
    straighten(simplex);
    enlist_cheap_arcs(simplex, cheap);
    for (size_t lean_rounds = 0; !pf_watch_cancelled(watch);) {
        uint64_t pivots_before = simplex->counters.pivots;
        renew_shortlist(simplex);
        size_t unblocked = run_round(simplex);
        if (unblocked != NONE)
            return take_cycle(simplex, unblocked, answer, error);
        uint64_t pivots = simplex->counters.pivots - pivots_before;
        if (pivots == 0) {
            take_flows(simplex, answer);
            break;
        }
        straighten(simplex);
        if (pivots < simplex->places / LEAN_ROUND && ++lean_rounds == MOST_LEAN_ROUNDS)
            give_up_shortlisting(simplex);
    }
    return pf_watch_status(watch, error);
}

static pflow_status run_simplex(const Standard *problem, CostAnswer *answer, pflow_error *error) {
    Simplex simplex = {.problem = problem,
                       .capacities = problem->capacities.data,
                       .costs = problem->costs.data,
                       .places = problem->nodes + 1,
                       .counters = answer->counters};
    pflow_status status = allocate(&simplex, error);
    if (status == PFLOW_OK)
        status = optimize(&simplex, answer, error);
    answer->counters = simplex.counters;
    release(&simplex);
    return status;
}

#endif
