/* Verifying a global cut and a cut tree. A side bounds a minimum cut from above, and is weighed
 * here. Flows bound it from below, and are found here.
 *
 * Both proofs grow clans: sets that no cut lighter than some weight divides. If that weight can
 * flow from a node into a clan, no lighter cut parts the two either. */
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "check/sum.h"
#include "graph/lattice.h"
#include "problems/cuts/check/witness.h"
#include "problems/cuts/handles.h"
#include "solve/handles.h"

typedef struct Hearing {
    Watch watch;
    Witness witness;
    pflow_node *order; /* all nodes, scattered so that a clan is soon near each of them */
} Hearing;

static void scatter(pflow_node *order, size_t nodes) {
    uint64_t state = 1;
    for (pflow_node node = 0; node < nodes; node++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        size_t place = (state >> 32) * (node + 1) >> 32;
        order[node] = order[place];
        order[place] = node;
    }
}

/* Close the hearing whatever the status. */
static pflow_status open_hearing(Hearing *hearing, const pflow_network *network,
                                 const CutSummary *summary, bool directed,
                                 const pflow_options *options, pflow_error *error) {
    options = pf_options_or_defaults(options);
    *hearing = (Hearing){0};
    pf_watch_start(&hearing->watch, options->callback, options->context);
    pf_watch_enter(&hearing->watch, PFLOW_PHASE_VERIFY);
    if (network->nodes != summary->nodes || network->arcs.entries != summary->arcs)
        return pf_fail(error, PFLOW_REJECTED, "the answer is for %zu nodes and %zu arcs",
                       summary->nodes, summary->arcs);
    hearing->order = pf_allocate(summary->nodes, sizeof *hearing->order);
    if (!hearing->order)
        return pf_out_of_memory(summary->nodes * sizeof(pflow_node), "the verification", error);
    scatter(hearing->order, summary->nodes);
    pflow_network *spelled = NULL;
    pflow_status status = pf_spell_out(network, &spelled, error);
    if (status == PFLOW_OK)
        status = pf_witness_build(&hearing->witness, spelled ? spelled : network, directed,
                                  summary->unit, &hearing->watch, error);
    pflow_network_destroy(spelled);
    return status;
}

/* A flow that was cancelled proves nothing, either way. */
static pflow_status close_hearing(Hearing *hearing, pflow_status status, pflow_error *error) {
    pf_witness_free(&hearing->witness);
    pf_free(hearing->order);
    return pf_watch_status(&hearing->watch, error) == PFLOW_OK ? status : PFLOW_CANCELLED;
}

static Wide bounded(Wide weight) {
    return weight < BOUNDLESS ? weight : BOUNDLESS;
}

static bool weighs(Sum cut, Wide claimed) {
    int comparison = sum_compare(cut, sum_of(bounded(claimed)));
    return claimed >= BOUNDLESS ? comparison >= 0 : comparison == 0;
}

/* ---- The global cut ---- */

static pflow_status weigh_side(const Witness *witness, const pflow_global_cut *cut,
                               pflow_error *error) {
    Sum weight = {0};
    size_t on_side = 0, rounded = 0;
    for (pflow_node node = 0; node < witness->nodes; node++) {
        on_side += cut->sides[node];
        for (uint32_t i = witness->rows[node]; cut->sides[node] && i < witness->rows[node + 1];
             i++) {
            if (!cut->sides[witness->lanes[i].head]) {
                sum_add(&weight, sum_of(witness->capacities[i]));
                rounded += witness->lanes[i].is_rounded;
            }
        }
    }
    if (on_side == 0 || on_side == witness->nodes)
        return pf_fail(error, PFLOW_REJECTED, "one side of the cut is empty");
    if (!weighs(weight, cut->value) || rounded > cut->summary.rounded)
        return pf_fail(error, PFLOW_REJECTED, "the cut does not weigh %s", cut->value_text);
    return PFLOW_OK;
}

static bool all_reach_the_first(Hearing *hearing, Wide amount) {
    for (size_t at = 1; at < hearing->witness.nodes; at++)
        if (!pf_witness_join(&hearing->witness, hearing->order[at], hearing->order[0], amount))
            return false;
    return true;
}

static pflow_status rule_out_lighter_cuts(Hearing *hearing, const pflow_global_cut *cut,
                                          pflow_error *error) {
    bool is_least = all_reach_the_first(hearing, bounded(cut->value));
    if (is_least && cut->directed) {
        pf_witness_reverse(&hearing->witness);
        is_least = all_reach_the_first(hearing, bounded(cut->value));
    }
    if (!is_least)
        return pf_fail(error, PFLOW_REJECTED, "there is a cut lighter than %s", cut->value_text);
    return PFLOW_OK;
}

pflow_status pflow_verify_global_cut(const pflow_network *network, const pflow_global_cut *cut,
                                     const pflow_options *options, pflow_error *error) {
    if (!network || !cut)
        return pf_fail(error, PFLOW_INVALID, "the network or the cut is NULL");
    Hearing hearing;
    pflow_status status =
        open_hearing(&hearing, network, &cut->summary, cut->directed, options, error);
    if (status == PFLOW_OK)
        status = weigh_side(&hearing.witness, cut, error);
    if (status == PFLOW_OK)
        status = rule_out_lighter_cuts(&hearing, cut, error);
    return close_hearing(&hearing, status, error);
}

/* ---- The cut tree ---- */

typedef struct Branch {
    Sum cut; /* around the node and all below it */
    uint32_t unplaced_children, depth;
    pflow_node jump; /* an ancestor, such that any other is a logarithmic number of steps away */
} Branch;

/* Lists each node before its parent, and the root last. False unless the parents form a tree. */
static bool order_upwards(const pflow_cut_tree *tree, Branch *branches, pflow_node *upwards) {
    size_t nodes = tree->summary.nodes, count = 0;
    for (pflow_node node = 1; node < nodes; node++) {
        if (tree->parents[node] >= nodes)
            return false;
        branches[tree->parents[node]].unplaced_children++;
    }
    for (pflow_node node = 0; node < nodes; node++)
        if (branches[node].unplaced_children == 0)
            upwards[count++] = node;
    for (size_t at = 0; at < count; at++)
        if (upwards[at] != 0 && --branches[tree->parents[upwards[at]]].unplaced_children == 0)
            upwards[count++] = tree->parents[upwards[at]];
    return count == nodes;
}

static void place_branch(Branch *branches, pflow_node node, pflow_node parent) {
    const Branch *above = &branches[parent], *landing = &branches[above->jump];
    bool even = above->depth - landing->depth == landing->depth - branches[landing->jump].depth;
    branches[node].depth = above->depth + 1;
    branches[node].jump = even ? landing->jump : parent;
}

static pflow_node common_ancestor(const pflow_node *parents, const Branch *branches,
                                  pflow_node deeper, pflow_node other) {
    if (branches[deeper].depth < branches[other].depth)
        return common_ancestor(parents, branches, other, deeper);
    while (branches[deeper].depth > branches[other].depth) {
        pflow_node jump = branches[deeper].jump;
        deeper = branches[jump].depth < branches[other].depth ? parents[deeper] : jump;
    }
    while (deeper != other) {
        bool would_meet = branches[deeper].jump == branches[other].jump;
        deeper = would_meet ? parents[deeper] : branches[deeper].jump;
        other = would_meet ? parents[other] : branches[other].jump;
    }
    return deeper;
}

/* An edge of the graph crosses the cuts of the tree edges from its ends up to their ancestor. */
static pflow_status weigh_branches(const Witness *witness, const pflow_cut_tree *tree,
                                   Branch *branches, pflow_node *upwards, pflow_error *error) {
    if (!order_upwards(tree, branches, upwards))
        return pf_fail(error, PFLOW_REJECTED, "the edges do not form a tree");
    for (size_t at = witness->nodes - 1; at-- > 0;)
        place_branch(branches, upwards[at], tree->parents[upwards[at]]);
    uint64_t rounded = 0;
    for (pflow_node node = 0; node < witness->nodes; node++) {
        for (uint32_t i = witness->rows[node]; i < witness->rows[node + 1]; i++) {
            pflow_node top = common_ancestor(tree->parents, branches, node, witness->lanes[i].head);
            sum_add(&branches[node].cut, sum_of(witness->capacities[i]));
            sum_add(&branches[top].cut, sum_of(-witness->capacities[i]));
            rounded += witness->lanes[i].is_rounded;
        }
    }
    if (rounded / 2 > tree->summary.rounded)
        return pf_fail(error, PFLOW_REJECTED, "more weights were rounded than the tree admits");
    for (size_t at = 0; at + 1 < witness->nodes; at++) {
        pflow_node node = upwards[at];
        if (!weighs(branches[node].cut, tree->weights[node]))
            return pf_fail(error, PFLOW_REJECTED,
                           "removing the edge of node %u gives a cut of another weight", node);
        sum_add(&branches[tree->parents[node]].cut, branches[node].cut);
    }
    return PFLOW_OK;
}

static pflow_status weigh_cuts(const Witness *witness, const pflow_cut_tree *tree,
                               pflow_error *error) {
    Branch *branches = pf_allocate(witness->nodes, sizeof *branches);
    pflow_node *upwards = pf_allocate(witness->nodes, sizeof *upwards);
    pflow_status status =
        branches && upwards
            ? weigh_branches(witness, tree, branches, upwards, error)
            : pf_out_of_memory(witness->nodes * sizeof *branches, "the verification", error);
    pf_free(branches);
    pf_free(upwards);
    return status;
}

static int by_falling_weight(const void *left, const void *right, void *weights) {
    Wide one = ((const Wide *)weights)[*(const pflow_node *)left];
    Wide other = ((const Wide *)weights)[*(const pflow_node *)right];
    return (one < other) - (one > other);
}

static pflow_status join_along_edges(Hearing *hearing, const pflow_cut_tree *tree,
                                     pflow_error *error) {
    size_t nodes = tree->summary.nodes;
    qsort_r(hearing->order, nodes, sizeof *hearing->order, by_falling_weight, tree->weights);
    for (size_t at = 0; at < nodes; at++) {
        pflow_node node = hearing->order[at];
        if (node != 0 && !pf_witness_join(&hearing->witness, node, tree->parents[node],
                                          bounded(tree->weights[node])))
            return pf_fail(error, PFLOW_REJECTED,
                           "a cut lighter than their edge parts nodes %u and %u", node,
                           tree->parents[node]);
    }
    return PFLOW_OK;
}

pflow_status pflow_verify_cut_tree(const pflow_network *network, const pflow_cut_tree *tree,
                                   const pflow_options *options, pflow_error *error) {
    if (!network || !tree)
        return pf_fail(error, PFLOW_INVALID, "the network or the tree is NULL");
    Hearing hearing;
    pflow_status status = open_hearing(&hearing, network, &tree->summary, false, options, error);
    if (status == PFLOW_OK && network->nodes > 0)
        status = weigh_cuts(&hearing.witness, tree, error);
    if (status == PFLOW_OK)
        status = join_along_edges(&hearing, tree, error);
    return close_hearing(&hearing, status, error);
}
