/* pflow_solve: survey the network, drop its isolated nodes if they are most of it, solve, and
 * wrap the answer. */
#include "solve/solve.h"

#include <math.h>
#include <pflow/warm.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/threads.h"
#include "graph/compact.h"
#include "graph/view.h"

Problem pf_problem_of(const pflow_network *network, const pflow_options *options, Watch *watch) {
    return (Problem){.network = network,
                     .threads = pf_thread_count(options),
                     .side = options->side,
                     .wants_flows = options->wants_flows,
                     .stress = options->stress,
                     .variant = &options->variant,
                     .watch = watch};
}

pflow_status pf_fill_solution(pflow_solution *solution, const Outcome *outcome, const Scale *scale,
                              pflow_error *error) {
    solution->sides = outcome->answer.sides;
    solution->flows = scaled_column(scale, outcome->answer.flows);
    solution->unit = scale->unit;
    solution->value = outcome->answer.value;
    solution->error_bound = pf_number_to_double(outcome->rounded, solution->unit);
    solution->threads = outcome->answer.threads;
    solution->counters = outcome->answer.counters;
    solution->value_text = pf_number_text(solution->value, solution->unit);
    solution->gap = outcome->answer.gap;
    if (solution->gap > 0)
        solution->upper_text = pf_number_text(solution->value + solution->gap, solution->unit);
    if (!solution->value_text || (solution->gap > 0 && !solution->upper_text))
        return pf_out_of_memory(pf_number_room(solution->unit), "the solution", error);
    return PFLOW_OK;
}

void pf_time_solution(pflow_solution *solution, Watch *watch) {
    pf_watch_stop(watch);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        solution->seconds[phase] = watch->seconds[phase];
}

static pflow_status run_algorithm(Problem *problem, const pflow_options *options,
                                  pflow_solution *solution, pflow_error *error) {
    Outcome outcome = {0};
    pflow_status status = pf_solve_exactly(problem, pf_algorithm(options->algorithm),
                                           options->narrowest, &outcome, error);
    if (status == PFLOW_OK)
        return pf_fill_solution(solution, &outcome, &problem->scale, error);
    pf_free(outcome.answer.sides);
    pf_free(outcome.answer.flows);
    return status;
}

/* Only the default algorithm reads the directions of a grid. */
static pflow_status solve_network(Problem problem, const pflow_options *options,
                                  pflow_solution *solution, pflow_error *error) {
    View view = {0}, compact_view = {0};
    Compact compact = {0};
    pflow_status status = pf_start_threads(problem.threads, error);
    if (status == PFLOW_OK)
        status = pf_view_open(&view, &problem, options->algorithm != 0, error);
    if (status == PFLOW_OK && pf_is_mostly_isolated(problem.network)) {
        status = pf_compact(problem.network, problem.watch, &compact, error);
        problem.network = compact.network;
        if (status == PFLOW_OK)
            status = pf_view_open(&compact_view, &problem, false, error);
    }
    if (status == PFLOW_OK)
        status = run_algorithm(&problem, options, solution, error);
    solution->used = compact.used;
    solution->used_count = pflow_node_count(compact.network);
    pflow_network_destroy(compact.network);
    pf_view_close(&compact_view);
    pf_view_close(&view);
    return status;
}

pflow_status pf_solve_from(const pflow_network *network, Start start, const pflow_options *options,
                           pflow_solution **solution, pflow_error *error) {
    if (solution)
        *solution = NULL;
    if (!network || !solution)
        return pf_fail(error, PFLOW_INVALID, "the network or the place for the solution is NULL");
    options = pf_options_or_defaults(options);
    pflow_solution *result = pf_allocate(1, sizeof *result);
    if (!result)
        return pf_out_of_memory(sizeof *result, "the solution", error);
    result->nodes = network->nodes;
    result->arcs = network->arcs.entries;
    result->isolated_on_source_side = options->side == PFLOW_LARGEST;

    Watch watch;
    pf_watch_start(&watch, options->callback, options->context);
    pf_watch_enter(&watch, PFLOW_PHASE_BUILD);
    Problem problem = pf_problem_of(network, options, &watch);
    problem.start = start;
    pflow_status status = solve_network(problem, options, result, error);
    pf_time_solution(result, &watch);
    if (status == PFLOW_OK)
        *solution = result;
    else
        pflow_solution_destroy(result);
    return status;
}

pflow_status pflow_solve(const pflow_network *network, const pflow_options *options,
                         pflow_solution **solution, pflow_error *error) {
    return pf_solve_from(network, (Start){0}, options, solution, error);
}

pflow_status pf_start_of(const pflow_network *network, pflow_type type, const void *flows,
                         Start *start, pflow_error *error) {
    pflow_status status = pf_check_addition(network, type, PFLOW_BORROW, error);
    if (status != PFLOW_OK)
        return status;
    *start =
        (Start){.flows = {.data = flows, .type = (ColumnType)type}, .count = network->arcs.entries};
    if (!flows && start->count > 0)
        return pf_fail(error, PFLOW_INVALID, "the flows are NULL");
    for (size_t arc = 0; column_is_floating(&start->flows) && arc < start->count; arc++)
        if (isnan(column_floating_at(&start->flows, arc)))
            return pf_fail(error, PFLOW_INVALID, "the flow on arc %zu is NaN", arc);
    return PFLOW_OK;
}

pflow_status pflow_solve_from(const pflow_network *network, pflow_type type, const void *flows,
                              const pflow_options *options, pflow_solution **solution,
                              pflow_error *error) {
    Start start;
    if (solution)
        *solution = NULL;
    pflow_status status = pf_start_of(network, type, flows, &start, error);
    return status == PFLOW_OK ? pf_solve_from(network, start, options, solution, error) : status;
}
