/* The first tree. Supplies go up to the root for nothing, and demands come down from it at a
 * penalty. The other nodes hang from the nearest demand, by Dijkstra's search backward over the
 * cheap arcs, which saves a pivot for each. All empty arcs point up, as pivots require. */
#ifndef PFLOW_PROBLEMS_COST_SIMPLEX_START_H
#define PFLOW_PROBLEMS_COST_SIMPLEX_START_H

#include <string.h>

#include "problems/cost/simplex/state.h"

/* Until the tree is first straightened, a node's place is its number plus 1. */
typedef struct Growth {
    uint32_t *first_arcs, *next_arcs; /* lists of the cheap arcs that enter each node */
    Number *distances;                /* of those that do not hang yet; -1 for the others */
    Offer *heap;                      /* arcs, by the distance that they give their tails */
    size_t heap_size;
    Place *order; /* in which the nodes were hung */
    size_t hung;
} Growth;

static inline void heap_push(Growth *growth, Offer offer) {
    size_t at = growth->heap_size++;
    for (; at > 0 && offer.price < growth->heap[(at - 1) / 2].price; at = (at - 1) / 2)
        growth->heap[at] = growth->heap[(at - 1) / 2];
    growth->heap[at] = offer;
}

static inline Offer heap_pop(Growth *growth) {
    Offer *heap = growth->heap, least = heap[0], last = heap[--growth->heap_size];
    size_t at = 0;
    for (size_t child = 1; child < growth->heap_size; at = child, child = 2 * child + 1) {
        child += heap[child + 1].price < heap[child].price;
        if (last.price <= heap[child].price)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return least;
}

static inline void add_leaf(const Tree *tree, Growth *growth, pflow_node node, Twig twig,
                            Half upward, Potential potential) {
    Place place = node + 1;
    tree->twigs[place] = twig;
    tree->labels[place] = (Label){.upward = upward, .node = node};
    tree->potentials[place] = potential;
    tree->next[place] = tree->next[twig.parent];
    tree->next[twig.parent] = place;
    growth->order[growth->hung++] = place;
    growth->distances[node] = -1;
}

/* A negative cost counts as zero here: any tree will do. */
static inline void reach_back(const Simplex *simplex, Growth *growth, pflow_node node,
                              Number distance) {
    for (uint32_t arc = growth->first_arcs[node]; arc != NONE; arc = growth->next_arcs[arc]) {
        Number further = distance + (simplex->costs[arc] > 0 ? simplex->costs[arc] : 0);
        Number *known = &growth->distances[simplex->problem->tails[arc]];
        if (further < *known) {
            *known = further;
            heap_push(growth, (Offer){further, arc});
        }
    }
}

static void hang_from_demands(const Simplex *simplex, Growth *growth) {
    const Standard *problem = simplex->problem;
    const Tree *tree = &simplex->tree;
    for (pflow_node node = 0; node < problem->nodes; node++)
        if (integer_at(problem->supplies, node) < 0)
            reach_back(simplex, growth, node, 0);
    while (growth->heap_size > 0) {
        Offer offer = heap_pop(growth);
        uint32_t arc = offer.item;
        pflow_node tail = problem->tails[arc];
        Place parent = problem->heads[arc] + 1;
        if (growth->distances[tail] < 0)
            continue;
        add_leaf(tree, growth, tail, (Twig){parent, 1, simplex->capacities[arc], 0}, 2 * arc,
                 tree->potentials[parent] - (Potential)simplex->costs[arc]);
        simplex->leeway[arc] = 0;
        reach_back(simplex, growth, tail, offer.price);
    }
}

static void grow(const Simplex *simplex, Growth *growth) {
    const Standard *problem = simplex->problem;
    const Tree *tree = &simplex->tree;
    Potential penalty = (Potential)problem->dearest * problem->nodes + 1;
    tree->twigs[ROOT] = (Twig){.parent = NONE, .size = 1};
    tree->labels[ROOT] = (Label){.upward = NONE, .node = problem->nodes};
    for (pflow_node node = 0; node < problem->nodes; node++) {
        Number supply = (Number)integer_at(problem->supplies, node);
        growth->distances[node] = LARGEST;
        if (supply < 0)
            add_leaf(tree, growth, node, (Twig){ROOT, 1, -supply, LARGEST + supply}, NONE, penalty);
        else if (supply > 0)
            add_leaf(tree, growth, node, (Twig){ROOT, 1, LARGEST - supply, supply}, NONE, 0);
    }
    hang_from_demands(simplex, growth);
    for (pflow_node node = 0; node < problem->nodes; node++)
        if (growth->distances[node] >= 0)
            add_leaf(tree, growth, node, (Twig){ROOT, 1, LARGEST, 0}, NONE, 0);
    while (growth->hung > 0) {
        const Twig *twig = &tree->twigs[growth->order[--growth->hung]];
        tree->twigs[twig->parent].size += twig->size;
    }
}

/* It borrows arrays that the rounds fill afresh. */
static pflow_status plant_tree(const Simplex *simplex, Number cheap, pflow_error *error) {
    const Standard *problem = simplex->problem;
    Growth growth = {.first_arcs = simplex->place_of,
                     .next_arcs = simplex->picks,
                     .distances = (Number *)simplex->potential_of,
                     .order = simplex->spare.next};
    size_t cheap_arcs = 0;
    memset(simplex->leeway, 1, problem->arcs);
    memset(growth.first_arcs, UINT8_MAX, problem->nodes * sizeof *growth.first_arcs);
    for (uint32_t arc = 0; arc < problem->arcs; arc++) {
        if (simplex->costs[arc] <= cheap) {
            growth.next_arcs[arc] = growth.first_arcs[problem->heads[arc]];
            growth.first_arcs[problem->heads[arc]] = arc;
            cheap_arcs++;
        }
    }
    growth.heap = pf_allocate(cheap_arcs, sizeof(Offer));
    if (!growth.heap)
        return pf_out_of_memory(cheap_arcs * sizeof(Offer), purpose, error);
    grow(simplex, &growth);
    pf_free(growth.heap);
    return PFLOW_OK;
}

#endif
