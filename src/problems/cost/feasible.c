/* A feasible flow by one maximum flow, or else the maximum blocking cut, which proves that there is
 * none (Gale's and Hoffman's condition; Hochbaum 2008, section 3).
 *
 * Each supply is a signed terminal capacity. Since they add up to zero, a cut then costs what can
 * leave its source side less what that side supplies. The empty side costs zero, so a flow exists
 * exactly if no cut is negative. */
#include "graph/network.h"
#include "problems/cost/standard.h"
#include "solve/handles.h"

static Column column_of(Integers numbers) {
    return (Column){.data = numbers.data,
                    .type = numbers.wide ? COLUMN_WIDE : COLUMN_INT64,
                    .max_is_infinite = true};
}

static pflow_status borrow(const Standard *problem, pflow_network **network, pflow_error *error) {
    Block arcs = {.count = problem->arcs,
                  .tails = problem->tails,
                  .heads = problem->heads,
                  .forward = column_of(problem->capacities)};
    Block supplies = {.count = problem->nodes, .forward = column_of(problem->supplies)};
    pflow_status status = pflow_network_create(problem->nodes, network, error);
    if (status == PFLOW_OK && arcs.count > 0)
        status = pf_network_adopt_arcs(*network, arcs, error);
    return status == PFLOW_OK ? pf_network_adopt_terminals(*network, supplies, error) : status;
}

static pflow_status take_answer(const Standard *problem, const pflow_solution *cut,
                                CostAnswer *answer, pflow_error *error) {
    if (cut->value == 0) {
        answer->outcome = PFLOW_COST_FEASIBLE;
        for (size_t arc = 0; arc < problem->arcs; arc++)
            integer_set(answer->flows, arc, column_integer_at(&cut->flows, arc));
        return PFLOW_OK;
    }
    answer->outcome = PFLOW_COST_INFEASIBLE;
    answer->stranded = pf_allocate(problem->nodes, 1);
    if (!answer->stranded)
        return pf_out_of_memory(problem->nodes, "the violated cut", error);
    return pflow_sides(cut, 0, problem->nodes, answer->stranded, error);
}

/* The maximum flow reports as a part of the call that wants it. */
static bool goes_on(const pflow_progress *progress, void *watch) {
    (void)progress;
    return !pf_watch_cancelled(watch);
}

pflow_status pf_cost_find_feasible(const Standard *problem, CostAnswer *answer,
                                   pflow_error *error) {
    const pflow_options options = {.threads = problem->options->threads,
                                   .side = problem->options->side,
                                   .wants_flows = true,
                                   .callback = goes_on,
                                   .context = problem->watch};
    pflow_network *network = NULL;
    pflow_solution *cut = NULL;
    pflow_status status = borrow(problem, &network, error);
    if (status == PFLOW_OK)
        status = pflow_solve(network, &options, &cut, error);
    if (status == PFLOW_OK)
        status = take_answer(problem, cut, answer, error);
    pflow_solution_destroy(cut);
    pflow_network_destroy(network);
    return status;
}
