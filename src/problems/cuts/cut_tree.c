/* pflow_build_cut_tree. Every weight of a graph can show in its tree, so the scale holds them all,
 * and infinity stands above every finite cut. */
#include "base/error.h"
#include "base/memory.h"
#include "problems/cuts/job.h"
#include "solve/handles.h"
#include "solve/plan.h"

static uint64_t count_rounded(const BlockList *arcs, Unit unit) {
    uint64_t rounded = 0;
    for (size_t at = 0; at < arcs->count; at++)
        for (size_t i = 0; i < arcs->blocks[at].count; i++)
            rounded += pf_column_rounds(&arcs->blocks[at].forward, i, unit);
    return rounded;
}

/* A cut of at least `infinite` in that scale has an infinite edge. */
static pflow_status choose_scale(Problem *problem, Width narrowest, CutSummary *summary,
                                 Wide *infinite, pflow_error *error) {
    Plan plan = pf_plan(problem, narrowest);
    bool has_infinite = plan.highest_order == ORDER_INFINITE;
    int order = has_infinite ? plan.finite_order : plan.highest_order;
    Scale *scale = &problem->scale;
    *scale = pf_scale_for(&plan, order);
    if (order >= ORDER_TOO_LARGE || scale_reach(scale) < order)
        return pf_fail(error, PFLOW_LIMIT,
                       "the weights need more than 128 bits; write inf for an edge that must not "
                       "be cut");
    int bits = order + scale->unit.bits;
    if (has_infinite)
        scale->limit = ((Wide)1 << (bits > 1 ? bits : 1)) - 1;
    *infinite = has_infinite ? scale->limit : WIDE_INFINITE;
    if (scale->unit.bits < plan.exact_bits)
        summary->rounded = count_rounded(&problem->network->arcs, scale->unit);
    return PFLOW_OK;
}

static void root_at_first_node(pflow_cut_tree *tree) {
    pflow_node child = PFLOW_NO_NODE;
    Wide weight = 0;
    for (pflow_node node = 0; node != PFLOW_NO_NODE;) {
        pflow_node parent = tree->parents[node];
        Wide above = tree->weights[node];
        tree->parents[node] = child;
        tree->weights[node] = weight;
        child = node;
        weight = above;
        node = parent;
    }
}

static pflow_status build(Problem *problem, Width narrowest, pflow_cut_tree *tree,
                          pflow_error *error) {
    size_t nodes = tree->summary.nodes = problem->network->nodes;
    size_t bytes = nodes * (sizeof *tree->parents + sizeof *tree->weights + sizeof *tree->unions);
    Wide infinite = 0;
    tree->summary.threads = 1;
    pflow_status status = choose_scale(problem, narrowest, &tree->summary, &infinite, error);
    if (status == PFLOW_OK)
        status = pf_expect_memory(bytes, "the cut tree", error);
    if (status != PFLOW_OK || nodes == 0)
        return status;
    tree->parents = pf_allocate(nodes, sizeof *tree->parents);
    tree->weights = pf_allocate(nodes, sizeof *tree->weights);
    tree->unions = pf_allocate(nodes, sizeof *tree->unions);
    if (!tree->parents || !tree->weights || !tree->unions)
        return pf_out_of_memory(bytes, "the cut tree", error);
    status = pf_cut_solvers_for(problem)->build_cut_tree(problem, tree, error);
    if (status != PFLOW_OK)
        return status;
    tree->summary.counters.capacity_bits = 32U << problem->scale.width;
    root_at_first_node(tree);
    for (size_t node = 0; node < nodes; node++)
        if (tree->weights[node] >= infinite)
            tree->weights[node] = WIDE_INFINITE;
    return pf_index_cut_tree(tree, error);
}

pflow_status pflow_build_cut_tree(const pflow_network *network, const pflow_options *options,
                                  pflow_cut_tree **tree, pflow_error *error) {
    if (tree)
        *tree = NULL;
    if (!network || !tree)
        return pf_fail(error, PFLOW_INVALID, "the network or the place for the tree is NULL");
    pflow_cut_tree *built = pf_allocate(1, sizeof *built);
    if (!built)
        return pf_out_of_memory(sizeof *built, "the cut tree", error);
    CutJob job;
    pflow_status status = pf_cut_job_begin(&job, network, NULL, options, error);
    if (status == PFLOW_OK)
        status = build(&job.problem, pf_options_or_defaults(options)->narrowest, built, error);
    pf_cut_job_end(&job, &built->summary);
    if (status != PFLOW_OK)
        pflow_cut_tree_destroy(built);
    else
        *tree = built;
    return status;
}

void pflow_cut_tree_destroy(pflow_cut_tree *tree) {
    if (!tree)
        return;
    pf_free(tree->parents);
    pf_free(tree->weights);
    pf_free(tree->unions);
    pf_free(tree);
}
