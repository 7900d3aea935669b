/* An edge is kept with a chance of rho times its weight over its strength, and its weight is
 * divided by that chance. Lower bounds on the strengths will do. They come from peeling off the
 * weak edges at a threshold that keeps doubling:
 *
 * - A maximum-adjacency order (Nagamochi and Ibaraki) shows pairs of nodes that no cut below the
 *   threshold separates. They are contracted, again and again, until few edges are left.
 * - Those edges are peeled off, and the contraction begins anew. If none was left, each component
 * of the rest has no cut below the threshold. After log n rounds, it has none below half of it. */
#include "classic/strength.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "classic/heap.h"

typedef struct Peeling {
    Run *run;
    uint32_t nodes;
    WeightedEdge *edges; /* those between groups, then those inside one, then those peeled off */
    size_t between, left;
    uint32_t *groups;           /* a union-find forest */
    uint32_t *first, *incident; /* by group, its ends of edges to others: 2 edge + end */
    uint8_t *is_ordered;
    uint8_t *merged; /* by edge: whether it is to be contracted */
    NodeHeap heap;
} Peeling;

static uint32_t group_of(const Peeling *peeling, uint32_t node) {
    uint32_t *groups = peeling->groups;
    while (groups[node] != node)
        node = groups[node] = groups[groups[node]];
    return node;
}

static void swap_edges(WeightedEdge *a, WeightedEdge *b) {
    WeightedEdge first = *a;
    *a = *b;
    *b = first;
}

/* Returns the number of groups that have edges. */
static uint32_t list_incident_edges(Peeling *peeling) {
    uint32_t *first = peeling->first, total = 0, count = 0;
    memset(first, 0, ((size_t)peeling->nodes + 1) * sizeof *first);
    for (size_t end = 0; end < 2 * peeling->between; end++)
        first[group_of(peeling, peeling->edges[end / 2].ends[end % 2])]++;
    for (uint32_t group = 0; group <= peeling->nodes; group++) {
        count += first[group] > 0;
        first[group] = total += first[group];
    }
    for (size_t end = 0; end < 2 * peeling->between; end++)
        peeling->incident[--first[group_of(peeling, peeling->edges[end / 2].ends[end % 2])]] =
            (uint32_t)end;
    return count;
}

/* When a group's weight to the ordered ones reaches the threshold, no lighter cut separates it from
 * the last of them. */
static void order_from(Peeling *peeling, uint32_t start, Wide threshold) {
    NodeHeap *heap = &peeling->heap;
    pf_node_heap_raise(heap, start, 0);
    while (heap->count > 0 && may_continue(peeling->run)) {
        uint32_t group = pf_node_heap_take(heap);
        peeling->is_ordered[group] = true;
        for (uint32_t i = peeling->first[group]; i < peeling->first[group + 1]; i++) {
            uint32_t end = peeling->incident[i];
            const WeightedEdge *edge = &peeling->edges[end / 2];
            uint32_t other = group_of(peeling, edge->ends[1 - end % 2]);
            if (peeling->is_ordered[other])
                continue;
            pf_node_heap_raise(heap, other, heap->keys[other] + edge->weight);
            peeling->merged[end / 2] |= heap->keys[other] >= threshold;
        }
        peeling->run->chores += peeling->first[group + 1] - peeling->first[group];
    }
}

/* Returns the weight that is left between groups. */
static Wide contract_once(Peeling *peeling, Wide threshold) {
    WeightedEdge *edges = peeling->edges;
    memset(peeling->is_ordered, 0, peeling->nodes);
    memset(peeling->merged, 0, peeling->between);
    memset(peeling->heap.keys, 0, peeling->nodes * sizeof(Wide));
    for (uint32_t group = 0; group < peeling->nodes; group++)
        if (!peeling->is_ordered[group] && peeling->first[group] < peeling->first[group + 1])
            order_from(peeling, group, threshold);
    for (size_t i = 0; i < peeling->between; i++) {
        if (peeling->merged[i]) {
            uint32_t group = group_of(peeling, edges[i].ends[0]);
            peeling->groups[group] = group_of(peeling, edges[i].ends[1]);
        }
    }
    Wide weight = 0;
    for (size_t i = 0; i < peeling->between;) {
        if (group_of(peeling, edges[i].ends[0]) == group_of(peeling, edges[i].ends[1]))
            swap_edges(&edges[i], &edges[--peeling->between]);
        else
            weight += edges[i++].weight;
    }
    return weight;
}

/* Contracts for as long as much weight is left, or many groups go. The edges that are then between
 * groups include all that cross a cut below the threshold. */
static void partition(Peeling *peeling, Wide threshold) {
    for (uint32_t node = 0; node < peeling->nodes; node++)
        peeling->groups[node] = node;
    peeling->between = peeling->left;
    uint32_t groups = list_incident_edges(peeling);
    while (groups > 0 && pf_run_poll(peeling->run)) {
        Wide weight = contract_once(peeling, threshold);
        uint32_t before = groups;
        groups = list_incident_edges(peeling);
        if (groups > 0 && groups >= before - before / 8 && weight / groups / 2 <= threshold)
            return;
    }
}

/* Returns a strength that all remaining edges have. */
static Wide peel_weak_edges(Peeling *peeling, Wide threshold) {
    for (int round = 0; round <= wide_bit_length(peeling->nodes); round++) {
        partition(peeling, threshold);
        if (peeling->between == 0)
            return threshold;
        while (peeling->between > 0)
            swap_edges(&peeling->edges[--peeling->between], &peeling->edges[--peeling->left]);
    }
    return threshold / 2;
}

static Wide lightest_left(const Peeling *peeling) {
    Wide lightest = WIDE_INFINITE;
    for (size_t i = 0; i < peeling->left; i++)
        lightest = peeling->edges[i].weight < lightest ? peeling->edges[i].weight : lightest;
    return lightest;
}

void pf_estimate_strengths(Run *run, EdgeList *list, Wide ratio) {
    const size_t kept = run->array_count;
    Peeling peeling = {run, list->nodes, list->edges, .left = list->count};
    peeling.groups = pf_run_take(run, list->nodes, sizeof(uint32_t));
    peeling.first = pf_run_take(run, (size_t)list->nodes + 1, sizeof(uint32_t));
    peeling.incident = pf_run_take(run, 2 * list->count, sizeof(uint32_t));
    peeling.is_ordered = pf_run_take(run, list->nodes, 1);
    peeling.merged = pf_run_take(run, list->count, 1);
    peeling.heap = pf_node_heap(run, list->nodes);
    for (size_t i = 0; i < list->count; i++)
        list->edges[i].strength = list->edges[i].weight;
    for (Wide threshold = 1; peeling.left > 0 && pf_run_poll(run);) {
        Wide lightest = lightest_left(&peeling);
        if (lightest > WIDE_INFINITE / 2 / ratio || threshold > WIDE_INFINITE / 2)
            break;
        threshold = 2 * threshold > ratio * lightest ? 2 * threshold : ratio * lightest;
        Wide strength = peel_weak_edges(&peeling, threshold);
        for (size_t i = 0; i < peeling.left; i++)
            if (list->edges[i].strength < strength)
                list->edges[i].strength = strength;
    }
    pf_run_release(run, kept);
}

void pf_sample_by_strength(Run *run, EdgeList *list, double epsilon, uint64_t seed, Wide heaviest) {
    /* 3 (d + 4) ln n / epsilon^2, for a chance of failure of O(n^-d) with d = 1. */
    const Wide rho = (Wide)fmin(ceil(15 * log(list->nodes + 2.0) / (epsilon * epsilon)), 0x1p100);
    const int64_t sides_of_die = (int64_t)1 << DBL_MANT_DIG;
    Dice dice = {seed};
    pf_estimate_strengths(run, list, 2 * rho);
    size_t kept = 0;
    for (size_t i = 0; i < list->count && may_continue(run); i++) {
        WeightedEdge edge = list->edges[i];
        Wide weight = edge.strength / rho < heaviest ? edge.strength / rho : heaviest;
        if (weight > edge.weight) {
            double chance = (double)edge.weight / (double)weight;
            if ((double)pf_roll(&dice, 0, sides_of_die - 1) >= chance * (double)sides_of_die)
                continue;
            edge.weight = weight;
        }
        list->edges[kept++] = edge;
    }
    list->count = kept;
}
