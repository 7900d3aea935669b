/* Concurrent pseudoflow: a minimum cut and, on request, a maximum flow.
 *
 * The arcs at the terminals start saturated, and the excess that this leaves is moved to the
 * deficits through a forest of branches (Hochbaum, "The Pseudoflow Algorithm", 2008). Rounds of
 * mergers alternate with global relabelings, until one of those finds that no excess can reach a
 * deficit. docs/architecture.md has the locking protocol and the argument that this ends.
 *
 * The build compiles this file for each STENCIL, CAPACITY_BITS and CONCURRENT. The
 * defaults are for editors and linters. */
#ifndef CAPACITY_BITS
#define STENCIL 0
#define CAPACITY_BITS 32
#define CONCURRENT 0
#endif

#include "pseudoflow/greedy.h"
#include "pseudoflow/instance.h"
#include "pseudoflow/invariants.h"
#include "pseudoflow/kept/plant.h"
#include "pseudoflow/labels.h"
#include "pseudoflow/recovery.h"
#include "pseudoflow/round.h"
#include "pseudoflow/setup.h"
#if !CONCURRENT
#include "pseudoflow/kept/edits.h"
#include "pseudoflow/kept/repair.h"
#endif
#if !CONCURRENT && STENCIL && CAPACITY_BITS == 32
#include "pseudoflow/preview/doubt.h"
#endif

static Counters sum_counters(const Engine *engine) {
    Counters total = {0};
    for (int thread = 0; thread < engine->problem->threads; thread++)
        counters_add(&total, &engine->workers[thread].counters);
    return total;
}

static pflow_status find_cut(Engine *engine, pflow_error *error) {
    if (engine->tuning.greedy)
        push_greedily(engine);
    while (relabel_globally(engine)) {
        pf_pace_round(&engine->pace, &engine->tuning, &engine->horizon,
                      engine->problem->network->nodes);
        pflow_status status = run_round(engine, error);
#ifdef PFLOW_CHECK_INVARIANTS
        if (status == PFLOW_OK)
            status = check_invariants(engine, error);
#endif
        if (status != PFLOW_OK)
            return status;
    }
    return pf_watch_status(engine->problem->watch, error);
}

/* All that the pushing side supplied has arrived, except this. In a kept engine, the nodes that
 * have it become the roots of a forest. */
static Total stranded_excess(const Engine *engine) {
    Total total = 0;
    int parts = engine->problem->threads;
#pragma omp parallel for num_threads(parts) schedule(static) ordered
    for (int part = 0; part < parts; part++) {
        Range words = thread_share(engine->words, part, parts);
        Total stranded = 0;
        for (size_t i = words.begin; i < words.end; i++) {
            for (Word bits = engine->resting[i]; bits;) {
                Node *root = &engine->builder.store.nodes[next_node(i, &bits)];
                stranded += root->excess;
                if (engine->problem->kept)
                    settle(root, LABEL_REACHED);
            }
        }
#pragma omp ordered
        total += stranded;
    }
    return total;
}

static pflow_status solve(Engine *engine, Answer *answer, pflow_error *error) {
    const Problem *problem = engine->problem;
    const pflow_network *network = problem->network;
    pf_watch_enter(problem->watch, PFLOW_PHASE_CUT);
    pflow_status status = find_cut(engine, error);
    if (status != PFLOW_OK)
        return status;
    const Total stranded = stranded_excess(engine);
    answer->value = pushed_total(engine) - stranded;
    if (!(answer->sides = pf_allocate(network->nodes, 1)))
        return pf_out_of_memory(network->nodes, "the cut", error);
    read_sides(engine, answer->sides);
    answer->counters = sum_counters(engine);
    if (problem->kept)
        plant_forests(engine, stranded);

    if (problem->wants_flows && !pf_watch_cancelled(problem->watch)) {
        pf_watch_enter(problem->watch, PFLOW_PHASE_FLOW);
        if (!(answer->flows = pf_allocate(network->arcs.entries, sizeof(Amount))))
            return pf_out_of_memory(network->arcs.entries * sizeof(Amount), "the flows", error);
        recover_flows(engine, answer->flows);
        answer->counters.recovery_pushes = sum_counters(engine).recovery_pushes;
    }
    return pf_watch_status(problem->watch, error);
}

pflow_status TWIN(resume, 0)(Engine *engine, Answer *answer, pflow_error *error);
pflow_status TWIN(resume, 1)(Engine *engine, Answer *answer, pflow_error *error);

pflow_status TWIN(resume, CONCURRENT)(Engine *engine, Answer *answer, pflow_error *error) {
    pflow_status status = open_team(engine, error);
    if (status == PFLOW_OK)
        status = start_nodes(engine, SET_UP_CURRENT, error);
    if (status == PFLOW_OK)
        status = solve(engine, answer, error);
    close_team(engine);
    return status;
}

extern const Keeper TWIN(keeper, 0);

#if !CONCURRENT
const Keeper TWIN(keeper, 0) = {.names_ends = !STENCIL,
                                .change_arc = change_arc,
                                .change_terminals = change_terminals,
                                .expect_change = expect_change,
                                .repair = repair_forests,
                                .resume = {TWIN(resume, 0), TWIN(resume, 1)},
                                .read_pseudoflow = read_pseudoflow,
                                .destroy = destroy_engine};
#endif

static void keep(Engine *engine, Kept *kept) {
    *kept = (Kept){engine, &TWIN(keeper, 0), *engine->problem};
    engine->problem = engine->builder.problem = &kept->problem;
}

pflow_status TWIN(engine, CONCURRENT)(const Problem *problem, const Shape *shape, Answer *answer,
                                      Misfit *misfit, pflow_error *error) {
    *misfit = MISFIT_NONE;
    Engine *engine = pf_allocate(1, sizeof *engine);
    if (!engine)
        return pf_out_of_memory(sizeof *engine, "the solver", error);
    engine->problem = problem;
    engine->tuning = pf_tuning(problem->stress);
    pflow_status status = build_store(engine, shape, error);
    if (status == PFLOW_OK && !(*misfit = engine->builder.misfit)) {
        status = open_team(engine, error);
        if (status == PFLOW_OK)
            status = start_pseudoflow(engine, error);
        if (status == PFLOW_OK)
            status = solve(engine, answer, error);
        close_team(engine);
    }
    if (status == PFLOW_OK && !*misfit && problem->kept)
        keep(engine, problem->kept);
    else
        destroy_engine(engine);
    return status;
}
