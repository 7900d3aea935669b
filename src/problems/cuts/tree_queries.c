/* Asking a cut tree. The lightest edge between two nodes is the one that puts them in one set when
 * the edges are united from the heaviest down. Sets are united by size and never flattened, so
 * that step is found in a logarithmic climb. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "problems/cuts/handles.h"

static int heavier_first(const void *left, const void *right, void *context) {
    const Wide *weights = context;
    pflow_node one = *(const pflow_node *)left, other = *(const pflow_node *)right;
    if (weights[one] != weights[other])
        return weights[one] > weights[other] ? -1 : 1;
    return one < other ? -1 : 1;
}

static pflow_node leader_of(const Union *unions, pflow_node node) {
    while (unions[node].leader != node)
        node = unions[node].leader;
    return node;
}

pflow_status pf_index_cut_tree(pflow_cut_tree *tree, pflow_error *error) {
    size_t nodes = tree->summary.nodes;
    pflow_node *edges = pf_allocate(2 * nodes, sizeof *edges);
    if (!edges)
        return pf_out_of_memory(2 * nodes * sizeof *edges, "the cut tree", error);
    uint32_t *sizes = edges + nodes;
    for (pflow_node node = 0; node < nodes; node++) {
        edges[node] = node;
        sizes[node] = 1;
        tree->unions[node] = (Union){.leader = node, .step = UINT32_MAX};
    }
    qsort_r(edges + 1, nodes - 1, sizeof *edges, heavier_first, tree->weights);
    for (uint32_t step = 1; step < nodes; step++) {
        pflow_node one = leader_of(tree->unions, edges[step]);
        pflow_node other = leader_of(tree->unions, tree->parents[edges[step]]);
        pflow_node smaller = sizes[one] < sizes[other] ? one : other,
                   larger = one ^ other ^ smaller;
        sizes[larger] += sizes[smaller];
        tree->unions[smaller] = (Union){larger, edges[step], step};
    }
    pf_free(edges);
    return PFLOW_OK;
}

static pflow_status check_node(const pflow_cut_tree *tree, pflow_node node, pflow_error *error) {
    if (node >= tree->summary.nodes)
        return pf_fail(error, PFLOW_INVALID, "there is no node %u in a tree of %zu nodes", node,
                       tree->summary.nodes);
    return PFLOW_OK;
}

static pflow_status check_edge(const pflow_cut_tree *tree, pflow_node edge, pflow_error *error) {
    if (edge == 0)
        return pf_fail(error, PFLOW_INVALID, "node 0 is the root, and has no edge");
    return check_node(tree, edge, error);
}

pflow_status pflow_cut_tree_query(const pflow_cut_tree *tree, pflow_node one, pflow_node other,
                                  pflow_node *edge, pflow_error *error) {
    if (!tree || !edge)
        return pf_fail(error, PFLOW_INVALID, "the tree or the place for the edge is NULL");
    pflow_status status = check_node(tree, one > other ? one : other, error);
    if (status != PFLOW_OK)
        return status;
    if (one == other)
        return pf_fail(error, PFLOW_INVALID, "no cut separates node %u from itself", one);
    while (one != other) {
        pflow_node *earlier = tree->unions[one].step < tree->unions[other].step ? &one : &other;
        *edge = tree->unions[*earlier].edge;
        *earlier = tree->unions[*earlier].leader;
    }
    return PFLOW_OK;
}

pflow_status pflow_cut_tree_queries(const pflow_cut_tree *tree, size_t count,
                                    const pflow_node *ones, const pflow_node *others,
                                    pflow_node *edges, pflow_error *error) {
    if (count > 0 && (!ones || !others || !edges))
        return pf_fail(error, PFLOW_INVALID, "the pairs or the place for their edges are NULL");
    pflow_status status = PFLOW_OK;
    for (size_t i = 0; i < count && status == PFLOW_OK; i++)
        status = pflow_cut_tree_query(tree, ones[i], others[i], &edges[i], error);
    return status;
}

const pflow_node *pflow_cut_tree_parents(const pflow_cut_tree *tree) {
    return tree ? tree->parents : NULL;
}

double pflow_cut_tree_error_bound(const pflow_cut_tree *tree) {
    return tree ? pf_number_to_double(tree->summary.rounded, tree->summary.unit) : 0;
}

/* ---- Weights ---- */

static bool put_weight(Wide weight, Unit unit, pflow_type type, void *weights, size_t index) {
    bool infinite = weight == WIDE_INFINITE;
    int64_t whole = 0;
    if (type == PFLOW_DOUBLE)
        ((double *)weights)[index] = infinite ? INFINITY : pf_number_to_double(weight, unit);
    else if (type == PFLOW_FLOAT)
        ((float *)weights)[index] = infinite ? INFINITY : pf_number_to_float(weight, unit);
    else if (infinite || !pf_number_to_int64(weight, unit, &whole))
        return false;
    else if (type == PFLOW_INT64)
        ((int64_t *)weights)[index] = whole;
    else
        ((int32_t *)weights)[index] = (int32_t)whole;
    return type != PFLOW_INT32 || whole <= INT32_MAX;
}

pflow_status pflow_cut_tree_weights(const pflow_cut_tree *tree, size_t count,
                                    const pflow_node *edges, pflow_type type, void *weights,
                                    pflow_error *error) {
    if (!tree || (count > 0 && (!edges || !weights)))
        return pf_fail(error, PFLOW_INVALID, "the tree, the edges or the place for them is NULL");
    if ((unsigned)type > PFLOW_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_type", (int)type);
    for (size_t i = 0; i < count; i++) {
        pflow_status status = check_edge(tree, edges[i], error);
        if (status != PFLOW_OK)
            return status;
        if (!put_weight(tree->weights[edges[i]], tree->summary.unit, type, weights, i))
            return pf_fail(error, PFLOW_LIMIT, "the weight of edge %u is no %d-bit integer",
                           edges[i], type == PFLOW_INT32 ? 32 : 64);
    }
    return PFLOW_OK;
}

pflow_status pflow_cut_tree_weight_text(const pflow_cut_tree *tree, pflow_node edge, char *text,
                                        size_t room, pflow_error *error) {
    if (!tree || !text)
        return pf_fail(error, PFLOW_INVALID, "the tree or the place for the text is NULL");
    pflow_status status = check_edge(tree, edge, error);
    if (status != PFLOW_OK)
        return status;
    char whole[PFLOW_WEIGHT_TEXT_ROOM];
    Wide weight = tree->weights[edge];
    char *end = weight == WIDE_INFINITE ? stpcpy(whole, "inf")
                                        : pf_write_number(whole, weight, tree->summary.unit);
    *end++ = '\0';
    size_t size = (size_t)(end - whole);
    if (size > room)
        return pf_fail(error, PFLOW_LIMIT, "the weight takes %zu bytes, and there is room for %zu",
                       size, room);
    memcpy(text, whole, size);
    return PFLOW_OK;
}

/* ---- Sides ---- */

pflow_status pflow_cut_tree_sides(const pflow_cut_tree *tree, pflow_node edge, pflow_node node,
                                  uint8_t *sides, pflow_error *error) {
    enum { UNKNOWN = 2 };
    if (!tree || !sides)
        return pf_fail(error, PFLOW_INVALID, "the tree or the place for the sides is NULL");
    pflow_status status = check_edge(tree, edge, error);
    if (status == PFLOW_OK)
        status = check_node(tree, node, error);
    if (status != PFLOW_OK)
        return status;
    const pflow_node *parents = tree->parents;
    while (node != edge && node != 0)
        node = parents[node];
    memset(sides, UNKNOWN, tree->summary.nodes);
    sides[edge] = node == edge;
    sides[0] = node != edge;
    for (pflow_node start = 1; start < tree->summary.nodes; start++) {
        pflow_node known = start;
        while (sides[known] == UNKNOWN)
            known = parents[known];
        for (pflow_node below = start; below != known; below = parents[below])
            sides[below] = sides[known];
    }
    return PFLOW_OK;
}
