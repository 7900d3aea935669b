/* Choosing the arc that enters. Pivots look at a shortlist only, a block at a time, and remember
 * their runners-up. Between rounds the list loses its dearest arcs, and all threads price the
 * others for it. It takes a node's best only, since one pivot changes the prices of all its arcs.
 */
#ifndef PFLOW_PROBLEMS_COST_SIMPLEX_PRICING_H
#define PFLOW_PROBLEMS_COST_SIMPLEX_PRICING_H

#include <stdlib.h>

#include "problems/cost/simplex/state.h"
#include "solve/handles.h"

enum { LISTED_PER_NODE = 3, SAMPLES = 512, ARCS_PER_TASK = 1 << 13, TASKS_WORTH_A_TEAM = 8 };

static inline size_t random_below(Simplex *simplex, uint64_t bound) {
    simplex->random = simplex->random * 6364136223846793005U + 1442695040888963407U;
    return (simplex->random >> 32) * bound >> 32;
}

static int ascending(const void *left, const void *right) {
    Number a = *(const Number *)left, b = *(const Number *)right;
    return (a > b) - (a < b);
}

/* Estimates the price below which a shortlist's worth of `count` items lie. */
static Number threshold(Simplex *simplex, size_t count, Number (*price)(const Simplex *, size_t)) {
    size_t wanted = (size_t)simplex->places * LISTED_PER_NODE;
    if (wanted >= count || simplex->lists_all)
        return LARGEST;
    Number prices[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        prices[i] = price(simplex, random_below(simplex, count));
    qsort(prices, SAMPLES, sizeof *prices, ascending);
    return prices[wanted * SAMPLES / count];
}

static inline Number arc_cost(const Simplex *simplex, size_t arc) {
    return simplex->costs[arc];
}

static inline Number slot_price(const Simplex *simplex, size_t slot) {
    return reduced_cost(simplex->tree.potentials, simplex->shortlist.candidates[slot]);
}

/* What a unit costs on an arc, in the direction in which its flow can move; 0 without leeway. */
static inline Number arc_price(const Simplex *simplex, size_t arc) {
    const Standard *problem = simplex->problem;
    Candidate ends = {problem->tails[arc], problem->heads[arc], simplex->costs[arc]};
    return simplex->leeway[arc] * reduced_cost(simplex->potential_of, ends);
}

/* ---- Joining and leaving the shortlist ---- */

/* An arc joins at a random slot: blocks that are fair samples halve the number of pivots. */
static inline void enlist(Simplex *simplex, size_t arc) {
    Shortlist *list = &simplex->shortlist;
    Place tail = simplex->place_of[simplex->problem->tails[arc]];
    Place head = simplex->place_of[simplex->problem->heads[arc]];
    bool full = simplex->leeway[arc] < 0;
    size_t slot = random_below(simplex, list->count + 1);
    list->candidates[list->count] = list->candidates[slot];
    list->halves[list->count++] = list->halves[slot];
    list->candidates[slot] = full ? (Candidate){head, tail, -simplex->costs[arc]}
                                  : (Candidate){tail, head, simplex->costs[arc]};
    list->halves[slot] = 2 * (Half)arc + full;
    simplex->leeway[arc] = 0;
}

static Number cheap_cost(Simplex *simplex) {
    return threshold(simplex, simplex->problem->arcs, arc_cost);
}

static void enlist_cheap_arcs(Simplex *simplex, Number cheap) {
    for (size_t arc = 0; arc < simplex->problem->arcs; arc++)
        if (simplex->costs[arc] < cheap && simplex->leeway[arc] != 0)
            enlist(simplex, arc);
}

static void drop_dearest(Simplex *simplex) {
    Shortlist *list = &simplex->shortlist;
    Number bar = threshold(simplex, list->count, slot_price);
    bar = bar > 0 ? bar : 0;
    size_t kept = 0;
    for (size_t slot = 0; slot < list->count; slot++) {
        Half half = list->halves[slot];
        if (half != NONE && slot_price(simplex, slot) < bar) {
            list->candidates[kept] = list->candidates[slot];
            list->halves[kept++] = half;
        } else if (half != NONE) {
            simplex->leeway[half / 2] = half % 2 ? -1 : 1;
        }
    }
    list->count = kept;
    list->favorite_count = 0;
}

/* ---- Pricing all arcs ---- */

static inline size_t pricing_tasks(const Standard *problem) {
    return problem->arcs / ARCS_PER_TASK + 1;
}

static uint32_t pick_gaining_arcs(const Simplex *simplex, size_t task) {
    size_t first = task * ARCS_PER_TASK, left = simplex->problem->arcs - first;
    size_t end = first + (left < ARCS_PER_TASK ? left : ARCS_PER_TASK);
    uint32_t *picks = simplex->picks + first, count = 0;
    for (size_t arc = first; arc < end; arc++) {
        picks[count] = (uint32_t)arc;
        count += arc_price(simplex, arc) < 0;
    }
    return count;
}

static inline void make_offers(const Simplex *simplex, uint32_t arc) {
    Offer offer = {arc_price(simplex, arc), arc};
    Offer *leaving = &simplex->offers[2 * (size_t)simplex->problem->tails[arc]];
    Offer *entering = &simplex->offers[2 * (size_t)simplex->problem->heads[arc] + 1];
    if (offer.price < leaving->price)
        *leaving = offer;
    if (offer.price < entering->price)
        *entering = offer;
}

/* Afterwards the list has an arc that gains, unless there is none at all. */
static void renew_shortlist(Simplex *simplex) {
    const Standard *problem = simplex->problem;
    size_t tasks = pricing_tasks(problem), gaining = 0;
    drop_dearest(simplex);
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(tasks >= TASKS_WORTH_A_TEAM ? pf_thread_count(problem->options) : 1)
    for (size_t task = 0; task < tasks; task++)
        simplex->pick_counts[task] = pick_gaining_arcs(simplex, task);
    simplex->counters.arc_scans += problem->arcs;

    for (size_t task = 0; task < tasks; task++)
        gaining += simplex->pick_counts[task];
    bool takes_all = gaining < problem->nodes / 2;
    for (size_t task = 0; task < tasks; task++) {
        const uint32_t *picks = simplex->picks + task * ARCS_PER_TASK;
        for (size_t i = 0; i < simplex->pick_counts[task]; i++) {
            if (takes_all)
                enlist(simplex, picks[i]);
            else
                make_offers(simplex, picks[i]);
        }
    }
    for (size_t i = 0; !takes_all && i < 2 * (size_t)problem->nodes; i++) {
        Offer *offer = &simplex->offers[i];
        if (offer->price < 0 && simplex->leeway[offer->item] != 0)
            enlist(simplex, offer->item);
        offer->price = 0;
    }
}

/* ---- Pricing the shortlist ---- */

/* Returns the price that a slot must beat from now on. */
static inline Number add_favorite(Shortlist *list, Offer offer) {
    Offer *favorites = list->favorites;
    size_t at = list->favorite_count < FAVORITES ? list->favorite_count++ : FAVORITES - 1;
    for (; at > 0 && offer.price < favorites[at - 1].price; at--)
        favorites[at] = favorites[at - 1];
    favorites[at] = offer;
    return list->favorite_count < FAVORITES ? 0 : favorites[FAVORITES - 1].price;
}

/* The best slot among the favorites and the next block that has any gain; NONE if none has. */
static size_t choose_entering(Simplex *simplex, size_t block) {
    Shortlist *list = &simplex->shortlist;
    const Potential *potentials = simplex->tree.potentials;
    const Candidate *candidates = list->candidates;
    size_t seen = 0;
    do {
        size_t first = list->cursor < list->count ? list->cursor : 0;
        size_t end = list->count - first < block ? list->count : first + block;
        size_t former = list->favorite_count;
        Number bar = 0;
        list->favorite_count = 0;
        for (size_t i = 0; i < former; i++) {
            uint32_t slot = list->favorites[i].item;
            Number price = reduced_cost(potentials, candidates[slot]);
            if (price < 0 && (slot < first || slot >= end))
                bar = add_favorite(list, (Offer){price, slot});
        }
        for (size_t slot = first; slot < end; slot++) {
            Number price = reduced_cost(potentials, candidates[slot]);
            if (__builtin_expect(price < bar, false))
                bar = add_favorite(list, (Offer){price, (uint32_t)slot});
        }
        seen += end - first;
        list->cursor = end;
    } while (list->favorite_count == 0 && seen < list->count);
    simplex->counters.arc_scans += seen;
    return list->favorite_count > 0 ? list->favorites[0].item : NONE;
}

#endif
