/* A solver's life, and its solves: by the kept engine where that is exact, and else by a new one
 * that starts from the same pseudoflow. */
#include "warm/solver.h"

#include <float.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"
#include "graph/view.h"
#include "pseudoflow/pseudoflow.h"

pflow_status pflow_solver_create(const pflow_network *network, pflow_type type,
                                 pflow_solver **solver, pflow_error *error) {
    if (!solver)
        return pf_fail(error, PFLOW_INVALID, "the place for the solver is NULL");
    *solver = NULL;
    pflow_status status = pf_check_addition(network, type, PFLOW_COPY, error);
    if (status != PFLOW_OK)
        return status;
    pflow_solver *made = pf_allocate(1, sizeof *made);
    if (!made)
        return pf_out_of_memory(sizeof *made, "the solver", error);
    made->type = (ColumnType)type;
    status = pf_solver_copy(made, network, error);
    if (status == PFLOW_OK)
        *solver = made;
    else
        pflow_solver_destroy(made);
    return status;
}

static void replace_start(pflow_solver *solver, Start start) {
    if (solver->start.flows.data != solver->outcome.answer.flows)
        pf_free((void *)solver->start.flows.data);
    solver->start = start;
}

/* Keeps the sides, which a repair needs. */
static void forget_solution(pflow_solver *solver) {
    if (solver->outcome.answer.flows != solver->start.flows.data)
        pf_free(solver->outcome.answer.flows);
    solver->outcome.answer.flows = NULL;
    pf_free(solver->solution.value_text);
    solver->solution = (pflow_solution){0};
}

void pflow_solver_destroy(pflow_solver *solver) {
    if (!solver)
        return;
    pf_kept_drop(&solver->kept);
    forget_solution(solver);
    replace_start(solver, (Start){0});
    pf_free(solver->outcome.answer.sides);
    pflow_network_destroy(solver->network);
    pf_free(solver);
}

const pflow_network *pflow_solver_network(const pflow_solver *solver) {
    return solver ? solver->network : NULL;
}

void pf_solver_retire(pflow_solver *solver) {
    if (solver->kept.engine)
        replace_start(solver, pf_kept_retire(&solver->kept));
}

pflow_status pflow_solver_start_from(pflow_solver *solver, pflow_type type, const void *flows,
                                     pflow_error *error) {
    if (!solver)
        return pf_fail(error, PFLOW_INVALID, "the solver is NULL");
    Start start;
    pflow_status status = pf_start_of(solver->network, type, flows, &start, error);
    if (status != PFLOW_OK || start.count == 0)
        return status;
    const size_t bytes = start.count * column_entry_size(start.flows.type);
    void *copy = pf_allocate(bytes, 1);
    if (!copy)
        return pf_out_of_memory(bytes, "the starting flows", error);
    start.flows.data = memcpy(copy, flows, bytes);
    pf_kept_drop(&solver->kept);
    replace_start(solver, start);
    return PFLOW_OK;
}

/* Judges the kept engine's answer as solve/exact.c would, but with no pass over the network. A cut
 * below the limit crosses no clamped capacity, and it crosses each entry at most once. */
static bool accept_answer(pflow_solver *solver) {
    const Scale *scale = &solver->kept.problem.scale;
    Outcome *outcome = &solver->outcome;
    if (outcome->clamps && outcome->answer.value >= scale->limit) {
        solver->narrowest = scale->width == WIDTH_32 ? WIDTH_64 : WIDTH_128;
        return false;
    }
    outcome->rounded = outcome->rounds ? solver->network->arcs.entries + solver->network->nodes : 0;
    if (outcome->rounded > outcome->answer.value >> (DBL_MANT_DIG + 1))
        return false;
    outcome->answer.value += outcome->lowered;
    outcome->answer.counters.capacity_bits = 32U << scale->width;
    return true;
}

static pflow_status solve_kept(pflow_solver *solver, const Problem *problem, pflow_error *error) {
    Problem *kept = &solver->kept.problem;
    kept->threads = problem->threads;
    kept->side = problem->side;
    kept->watch = problem->watch;
    pflow_status status = pf_kept_solve(&solver->kept, &solver->outcome.answer, error);
    if (status == PFLOW_OK && !accept_answer(solver))
        pf_solver_retire(solver);
    return status;
}

/* Flow recovery uses up the engine, so the flows are then what is kept. */
static pflow_status solve_anew(pflow_solver *solver, Problem *problem, Width narrowest,
                               pflow_error *error) {
    View view = {0};
    pf_free(solver->outcome.answer.sides);
    solver->outcome = (Outcome){0};
    problem->start = solver->start;
    problem->kept = problem->wants_flows ? NULL : &solver->kept;
    pf_watch_enter(problem->watch, PFLOW_PHASE_BUILD);
    pflow_status status = pf_start_threads(problem->threads, error);
    if (status == PFLOW_OK)
        status = pf_view_open(&view, problem, false, error);
    if (status == PFLOW_OK)
        status = pf_solve_exactly(problem, pf_pseudoflow, narrowest, &solver->outcome, error);
    pf_view_close(&view);
    if (status != PFLOW_OK) {
        pf_kept_drop(&solver->kept);
        return status;
    }
    const void *flows = solver->outcome.answer.flows;
    replace_start(solver, (Start){.flows = scaled_column(&problem->scale, flows),
                                  .unit = problem->scale.unit,
                                  .count = flows ? solver->network->arcs.entries : 0});
    solver->kept.problem.network = solver->network;
    solver->kept.problem.start = (Start){0};
    return PFLOW_OK;
}

pflow_status pflow_solver_solve(pflow_solver *solver, const pflow_options *options,
                                const pflow_solution **solution, pflow_error *error) {
    if (solution)
        *solution = NULL;
    if (!solver || !solution)
        return pf_fail(error, PFLOW_INVALID, "the solver or the place for the solution is NULL");
    options = pf_options_or_defaults(options);
    if (options->algorithm != 0)
        return pf_fail(error, PFLOW_INVALID, "a solver runs '%s' only, not '%s'",
                       pflow_algorithm_name(0), pflow_algorithm_name(options->algorithm));
    Watch watch;
    pf_watch_start(&watch, options->callback, options->context);
    Problem problem = pf_problem_of(solver->network, options, &watch);
    forget_solution(solver);
    if (options->wants_flows)
        pf_solver_retire(solver);

    pflow_status status = solver->kept.engine ? solve_kept(solver, &problem, error) : PFLOW_OK;
    Width narrowest =
        options->narrowest > solver->narrowest ? options->narrowest : solver->narrowest;
    if (solver->kept.engine)
        problem.scale = solver->kept.problem.scale;
    else if (status == PFLOW_OK)
        status = solve_anew(solver, &problem, narrowest, error);
    if (status == PFLOW_OK)
        status = pf_fill_solution(&solver->solution, &solver->outcome, &problem.scale, error);
    solver->solution.nodes = solver->network->nodes;
    solver->solution.arcs = solver->network->arcs.entries;
    pf_time_solution(&solver->solution, &watch);
    *solution = status == PFLOW_OK ? &solver->solution : NULL;
    return status;
}
