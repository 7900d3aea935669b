/* From the standard form back to the user's arcs and nodes. */
#include "base/number.h"
#include "problems/cost/solution.h"
#include "problems/cost/total.h"

static pflow_status no_memory(size_t count, pflow_error *error) {
    return pf_out_of_memory(count * sizeof(Wide), "the solution", error);
}

static pflow_status take_flows(const CostArcs *arcs, const Standard *problem,
                               const CostAnswer *answer, pflow_cost_solution *solution,
                               pflow_error *error) {
    Unit unit = solution->flow_unit;
    Integers flows = solution->flows = new_integers(arcs->count, answer->flows.wide);
    if (!flows.data)
        return no_memory(arcs->count, error);
    for (size_t i = 0; i < arcs->count; i++)
        integer_set(
            flows, i,
            base_between(series_at(&arcs->lows, i, unit), series_at(&arcs->highs, i, unit)));
    for (size_t arc = 0; arc < problem->arcs && problem->origins[arc] / 2 < arcs->count; arc++) {
        Wide flow = integer_at(answer->flows, arc);
        if (flow != 0)
            integer_add(flows, problem->origins[arc] / 2, problem->origins[arc] % 2 ? -flow : flow);
    }
    return PFLOW_OK;
}

/* The outside gets potential 0. If no arc of the standard form meets it, nothing ties it to the
 * rest, and the lowest potential becomes 0. */
static Wide zero_level(const Standard *problem, size_t user_arcs, Integers potentials) {
    pflow_node outside = problem->nodes - 1;
    if (problem->arcs > 0 && problem->origins[problem->arcs - 1] / 2 >= user_arcs)
        return integer_at(potentials, outside);
    Wide lowest = WIDE_INFINITE;
    for (pflow_node node = 0; node < outside; node++)
        lowest = integer_at(potentials, node) < lowest ? integer_at(potentials, node) : lowest;
    return lowest;
}

static pflow_status take_optimum(const CostArcs *arcs, const Standard *problem,
                                 const CostAnswer *answer, pflow_cost_solution *solution,
                                 pflow_error *error) {
    CostTotal total = {0};
    for (size_t i = 0; i < arcs->count; i++)
        if (integer_at(solution->flows, i) != 0)
            pf_cost_total_add(&total, integer_at(solution->flows, i),
                              series_at(&arcs->costs, i, solution->cost_unit));
    solution->value_text =
        pf_cost_total_text(&total, solution->flow_unit, solution->cost_unit, &solution->value);
    solution->potentials = new_integers(problem->nodes, answer->potentials.wide);
    if (!solution->value_text || !solution->potentials.data)
        return no_memory(problem->nodes, error);
    Wide zero = zero_level(problem, arcs->count, answer->potentials);
    for (pflow_node node = 0; node + 1 < problem->nodes; node++)
        integer_set(solution->potentials, node, integer_at(answer->potentials, node) - zero);
    return PFLOW_OK;
}

/* The most that can leave the stranded set through a list's arcs, less the least that enters. */
static Wide most_leaving(const CostArcs *list, const uint8_t *stranded, pflow_node outside,
                         Unit unit) {
    Wide sum = 0;
    for (size_t i = 0; i < list->count; i++) {
        bool leaves = stranded[list->tails[i] == OUTSIDE ? outside : list->tails[i]];
        if (leaves != stranded[list->heads[i]])
            sum += leaves ? series_at(&list->highs, i, unit) : -series_at(&list->lows, i, unit);
    }
    return sum;
}

/* If the outside is among the stranded nodes, it is the others that cannot get enough. */
static pflow_status take_cut(const pflow_cost_network *network, const uint8_t *stranded,
                             pflow_cost_solution *solution, pflow_error *error) {
    pflow_violated_cut *cut = &solution->cut;
    pflow_node outside = (pflow_node)network->nodes;
    Unit unit = solution->flow_unit;
    pflow_node *nodes = pf_allocate(network->nodes, sizeof *nodes);
    cut->nodes = nodes;
    cut->must_send = !stranded[outside];
    cut->needed = pf_number_text(-most_leaving(&network->supplies, stranded, outside, unit), unit);
    cut->allowed = pf_number_text(most_leaving(&network->arcs, stranded, outside, unit), unit);
    if (!nodes || !cut->needed || !cut->allowed)
        return no_memory(network->nodes, error);
    for (pflow_node node = 0; node < outside; node++)
        if (stranded[node] != stranded[outside])
            nodes[cut->count++] = solution->used ? solution->used[node] : node;
    return PFLOW_OK;
}

/* A cycle through the outside is listed from there on, so that its arcs make one path. */
static pflow_status take_cycle(size_t user_arcs, const Standard *problem, const CostAnswer *answer,
                               pflow_cost_solution *solution, pflow_error *error) {
    size_t length = answer->cycle_length, first = 0;
    solution->cycle = pf_allocate(length, sizeof *solution->cycle);
    solution->against = pf_allocate(length, sizeof *solution->against);
    if (!solution->cycle || !solution->against)
        return no_memory(length, error);
    for (size_t i = 0; i < length; i++)
        first = problem->tails[answer->cycle[i]] == problem->nodes - 1 ? i : first;
    for (size_t i = 0; i < length; i++) {
        uint32_t origin = problem->origins[answer->cycle[(first + i) % length]];
        if (origin / 2 < user_arcs) {
            solution->cycle[solution->cycle_length] = origin / 2;
            solution->against[solution->cycle_length++] = origin % 2;
        }
    }
    return PFLOW_OK;
}

pflow_status pf_cost_certify(const pflow_cost_network *network, const Standard *problem,
                             const CostAnswer *answer, pflow_cost_solution *solution,
                             pflow_error *error) {
    solution->outcome = answer->outcome;
    solution->counters = answer->counters;
    solution->flow_unit = pf_cost_flow_unit(network);
    solution->cost_unit = network->arcs.costs.unit;
    if (answer->outcome == PFLOW_COST_INFEASIBLE)
        return take_cut(network, answer->stranded, solution, error);
    pflow_status status = take_flows(&network->arcs, problem, answer, solution, error);
    if (status == PFLOW_OK && answer->outcome == PFLOW_COST_OPTIMAL)
        return take_optimum(&network->arcs, problem, answer, solution, error);
    if (status == PFLOW_OK && answer->outcome == PFLOW_COST_UNBOUNDED)
        return take_cycle(network->arcs.count, problem, answer, solution, error);
    return status;
}
