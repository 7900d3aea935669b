/* pflow_solve: survey the network, drop its isolated nodes if they are most of it, solve, and
 * wrap the answer. */
#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/threads.h"
#include "graph/compact.h"
#include "solve/exact.h"
#include "solve/handles.h"

static pflow_status fill_solution(const Problem *problem, const pflow_options *options,
                                  pflow_solution *solution, pflow_error *error) {
    Problem scaled = *problem;
    Outcome outcome = {0};
    pflow_status status = pf_solve_exactly(&scaled, pf_algorithm(options->algorithm),
                                           options->narrowest, &outcome, error);
    solution->sides = outcome.answer.sides;
    solution->flows = scaled_column(&scaled.scale, outcome.answer.flows);
    if (status != PFLOW_OK)
        return status;
    solution->unit = scaled.scale.unit;
    solution->value = outcome.answer.value;
    solution->error_bound = pf_number_to_double(outcome.rounded, solution->unit);
    solution->threads = outcome.answer.threads;
    solution->counters = outcome.answer.counters;
    solution->value_text = pf_number_text(solution->value, solution->unit);
    if (!solution->value_text)
        return pf_out_of_memory(pf_number_room(solution->unit), "the solution", error);
    return PFLOW_OK;
}

static pflow_status solve_network(const pflow_network *network, const pflow_options *options,
                                  Watch *watch, pflow_solution *solution, pflow_error *error) {
    Survey survey = {0};
    Compact compact = {0};
    Problem problem = {.network = network,
                       .survey = &survey,
                       .threads = pf_thread_count(options),
                       .side = options->side,
                       .wants_flows = options->wants_flows,
                       .stress = options->stress,
                       .watch = watch};
    pflow_status status = pf_start_threads(problem.threads, error);
    if (status == PFLOW_OK)
        status = pf_survey(network, problem.threads, watch, &survey, error);
    if (status == PFLOW_OK && pf_is_mostly_isolated(network)) {
        pf_survey_free(&survey);
        status = pf_compact(network, watch, &compact, error);
        problem.network = compact.network;
        if (status == PFLOW_OK)
            status = pf_survey(compact.network, problem.threads, watch, &survey, error);
    }
    if (status == PFLOW_OK)
        status = fill_solution(&problem, options, solution, error);
    solution->used = compact.used;
    solution->used_count = pflow_node_count(compact.network);
    pflow_network_destroy(compact.network);
    pf_survey_free(&survey);
    return status;
}

pflow_status pflow_solve(const pflow_network *network, const pflow_options *options,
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
    pflow_status status = solve_network(network, options, &watch, result, error);
    pf_watch_stop(&watch);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        result->seconds[phase] = watch.seconds[phase];
    if (status == PFLOW_OK)
        *solution = result;
    else
        pflow_solution_destroy(result);
    return status;
}
