/* A solve with costs: drop the isolated nodes if they are most of the network, try 64 bits and
 * then 128, and give the answer its certificate. */
#include <string.h>

#include "base/error.h"
#include "base/threads.h"
#include "graph/compact.h"
#include "problems/cost/solution.h"
#include "solve/handles.h"

typedef pflow_status (*CostAlgorithm)(const Standard *problem, CostAnswer *answer,
                                      pflow_error *error);

static pflow_status network_simplex(const Standard *problem, CostAnswer *answer,
                                    pflow_error *error) {
    return (problem->costs.wide ? pf_cost_simplex_128 : pf_cost_simplex_64)(problem, answer, error);
}

static const struct {
    const char *name, *summary;
    CostAlgorithm run;
} algorithms[] = {
    {"network-simplex", "primal network simplex on a shortlist of arcs (the default)",
     network_simplex},
    {"cycle-canceling", "cancels the negative cycles that Bellman-Ford finds; for small networks",
     pf_cost_cancel_cycles},
};

enum { ALGORITHM_COUNT = sizeof algorithms / sizeof *algorithms };

const char *pflow_cost_algorithm_name(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].name : NULL;
}

const char *pflow_cost_algorithm_summary(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].summary : NULL;
}

/* ---- One width ---- */

typedef struct Call {
    CostAlgorithm algorithm;
    const pflow_options *options;
    Watch watch;
    pflow_cost_solution *solution;
} Call;

/* An algorithm that ends without a flow has its outcome settled by a maximum flow. */
static pflow_status settle(const Standard *problem, CostAnswer *answer, pflow_error *error) {
    bool has_cycle = answer->outcome == PFLOW_COST_UNBOUNDED;
    if (!has_cycle && (answer->outcome != PFLOW_COST_INFEASIBLE || answer->stranded))
        return PFLOW_OK;
    pflow_status status = pf_cost_find_feasible(problem, answer, error);
    if (has_cycle && answer->outcome == PFLOW_COST_FEASIBLE)
        answer->outcome = PFLOW_COST_UNBOUNDED;
    return status;
}

/* What an arc of the standard form can carry by the user's own bounds. */
static Wide true_capacity(const pflow_cost_network *network, uint32_t origin, Unit unit) {
    bool is_supply = origin / 2 >= network->arcs.count;
    const CostArcs *list = is_supply ? &network->supplies : &network->arcs;
    size_t index = origin / 2 - (is_supply ? network->arcs.count : 0);
    Wide low = series_at(&list->lows, index, unit), high = series_at(&list->highs, index, unit);
    return origin % 2 ? room_between(-base_between(low, high), -low)
                      : room_between(base_between(low, high), high);
}

/* Whether the answer holds only because a bound was relaxed. */
static bool relies_on_relaxing(const pflow_cost_network *network, const Standard *problem,
                               const CostAnswer *answer) {
    if (!problem->relaxed || answer->outcome == PFLOW_COST_INFEASIBLE)
        return false;
    Unit unit = pf_cost_flow_unit(network);
    for (size_t i = 0; i < answer->cycle_length; i++)
        if (true_capacity(network, problem->origins[answer->cycle[i]], unit) != WIDE_INFINITE)
            return true;
    for (size_t arc = 0; arc < problem->arcs; arc++) {
        Wide flow = integer_at(answer->flows, arc);
        if (flow > 0 && flow > true_capacity(network, problem->origins[arc], unit))
            return true;
    }
    return false;
}

static pflow_status find_answer(Call *call, const Standard *problem, CostAnswer *answer,
                                pflow_error *error) {
    bool wide = problem->costs.wide;
    answer->counters.number_bits = 8 * integer_size(wide);
    answer->flows = new_integers(problem->arcs, wide);
    answer->potentials = new_integers(problem->nodes, wide);
    if (!answer->flows.data || !answer->potentials.data)
        return pf_out_of_memory(((size_t)problem->arcs + problem->nodes) * integer_size(wide),
                                "the flows", error);
    pf_watch_enter(&call->watch, PFLOW_PHASE_CUT);
    pflow_status status = call->algorithm(problem, answer, error);
    pf_watch_enter(&call->watch, PFLOW_PHASE_FLOW);
    if (status == PFLOW_OK)
        status = settle(problem, answer, error);
    return status == PFLOW_OK ? pf_watch_status(&call->watch, error) : status;
}

static pflow_status attempt(Call *call, const pflow_cost_network *network, bool wide,
                            pflow_error *error) {
    Standard problem = {.options = call->options, .watch = &call->watch};
    CostAnswer answer = {0};
    bool with_costs = call->algorithm != pf_cost_find_feasible;
    pflow_status status = pf_standardize(network, wide, with_costs, &problem, error);
    if (status == PFLOW_OK)
        status = find_answer(call, &problem, &answer, error);
    if (status == PFLOW_OK && relies_on_relaxing(network, &problem, &answer))
        status = pf_fail(error, PFLOW_LIMIT,
                         "the flow is held back only by bounds that are too large for 128 bits; "
                         "if they stand for infinity, write inf");
    if (status == PFLOW_OK)
        status = pf_cost_certify(network, &problem, &answer, call->solution, error);
    pf_free(answer.flows.data);
    pf_free(answer.potentials.data);
    pf_free(answer.stranded);
    pf_free(answer.cycle);
    pf_standard_free(&problem);
    return status;
}

static pflow_status solve_exactly(Call *call, const pflow_cost_network *network,
                                  pflow_error *error) {
    bool starts_wide = call->options->narrowest == WIDTH_128;
    pflow_status status = starts_wide ? PFLOW_LIMIT : attempt(call, network, false, error);
    if (status != PFLOW_LIMIT)
        return status;
    pf_watch_enter(&call->watch, PFLOW_PHASE_BUILD);
    return attempt(call, network, true, error);
}

/* ---- Isolated nodes ---- */

static pflow_status solve_used_nodes(Call *call, const pflow_cost_network *network,
                                     pflow_error *error) {
    const CostArcs *arcs = &network->arcs, *supplies = &network->supplies;
    Block ends = {.count = arcs->count, .tails = arcs->tails, .heads = arcs->heads};
    Block suppliers = {.count = supplies->count, .tails = supplies->heads};
    pflow_network outline = {
        .nodes = network->nodes,
        .source = PFLOW_NO_NODE,
        .sink = PFLOW_NO_NODE,
        .arcs = {.blocks = &ends, .count = ends.count > 0, .entries = ends.count},
        .terminals = {.blocks = &suppliers,
                      .count = suppliers.count > 0,
                      .entries = suppliers.count},
    };
    if (!pf_is_mostly_isolated(&outline))
        return solve_exactly(call, network, error);

    Compact compact = {0};
    pflow_status status = pf_compact(&outline, &call->watch, &compact, error);
    call->solution->used = compact.used;
    if (status == PFLOW_OK) {
        pflow_cost_network small = *network;
        small.nodes = call->solution->used_count = compact.network->nodes;
        if (arcs->count > 0) {
            small.arcs.tails = (pflow_node *)compact.network->arcs.blocks->tails;
            small.arcs.heads = (pflow_node *)compact.network->arcs.blocks->heads;
        }
        if (supplies->count > 0)
            small.supplies.heads = (pflow_node *)compact.network->terminals.blocks->tails;
        status = solve_exactly(call, &small, error);
    }
    pflow_network_destroy(compact.network);
    return status;
}

/* ---- The calls ---- */

static pflow_status solve(const pflow_cost_network *network, CostAlgorithm algorithm,
                          const pflow_options *options, pflow_cost_solution **solution,
                          pflow_error *error) {
    if (solution)
        *solution = NULL;
    if (!network || !solution)
        return pf_fail(error, PFLOW_INVALID, "the network or the place for the solution is NULL");
    Call call = {.algorithm = algorithm,
                 .options = pf_options_or_defaults(options),
                 .solution = pf_allocate(1, sizeof *call.solution)};
    if (!call.solution)
        return pf_out_of_memory(sizeof *call.solution, "the solution", error);
    call.solution->nodes = network->nodes;
    call.solution->arcs = network->arcs.count;
    pf_watch_start(&call.watch, call.options->callback, call.options->context);
    pf_watch_enter(&call.watch, PFLOW_PHASE_BUILD);
    pflow_status status = pf_start_threads(pf_thread_count(options), error);
    if (status == PFLOW_OK)
        status = solve_used_nodes(&call, network, error);
    pf_watch_stop(&call.watch);
    memcpy(call.solution->seconds, call.watch.seconds, sizeof call.watch.seconds);
    if (status == PFLOW_OK)
        *solution = call.solution;
    else
        pflow_cost_solution_destroy(call.solution);
    return status;
}

pflow_status pflow_min_cost_flow(const pflow_cost_network *network, const char *algorithm,
                                 const pflow_options *options, pflow_cost_solution **solution,
                                 pflow_error *error) {
    for (size_t i = 0; i < ALGORITHM_COUNT; i++)
        if (!algorithm || strcmp(algorithm, algorithms[i].name) == 0)
            return solve(network, algorithms[i].run, options, solution, error);
    if (solution)
        *solution = NULL;
    return pf_fail(error, PFLOW_INVALID, "unknown algorithm '%.100s': choose %s or %s", algorithm,
                   algorithms[0].name, algorithms[1].name);
}

pflow_status pflow_feasible_flow(const pflow_cost_network *network, const pflow_options *options,
                                 pflow_cost_solution **solution, pflow_error *error) {
    return solve(network, pf_cost_find_feasible, options, solution, error);
}
