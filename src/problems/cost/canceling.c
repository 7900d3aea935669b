/* Klein's cycle canceling: start from a feasible flow, and while Bellman-Ford finds a residual
 * cycle of negative cost, saturate it. The last search leaves the potentials.
 *
 * Each cancellation lowers the cost by a unit at least, so the time is pseudopolynomial. To end at
 * all, it first looks for a negative cycle of infinite arcs. Without one, some optimal flow stays
 * below the sum of the supplies and the finite capacities, and that stands in for infinity. */
#include "problems/cost/standard.h"

#define NONE UINT32_MAX

/* Half-arc 2a runs along arc a, and 2a + 1 against it. */
typedef struct Search {
    const Standard *problem;
    CostAnswer *answer;
    Wide *distances;
    uint32_t *arrivals; /* the half-arc that last lowered a node's distance */
    uint32_t *walks;    /* the first node from which the arrivals led to this one */
    Wide ceiling;       /* 0 while only the infinite arcs are looked at */
} Search;

static pflow_node start_of(const Standard *problem, uint32_t half) {
    return (half % 2 ? problem->heads : problem->tails)[half / 2];
}

static Wide residual(const Search *search, uint32_t half) {
    Wide capacity = integer_at(search->problem->capacities, half / 2);
    bool infinite = capacity == standard_infinity(search->problem);
    if (search->ceiling == 0)
        return infinite && half % 2 == 0;
    Wide flow = integer_at(search->answer->flows, half / 2);
    return half % 2 ? flow : (infinite ? search->ceiling : capacity) - flow;
}

/* One pass over the residual arcs. False if it lowered no distance. */
static bool relax_all(Search *search) {
    const Standard *problem = search->problem;
    bool lowered = false;
    for (uint32_t half = 0; half < 2 * problem->arcs; half++) {
        Wide cost = integer_at(problem->costs, half / 2);
        Wide distance = search->distances[start_of(problem, half)] + (half % 2 ? -cost : cost);
        pflow_node end = start_of(problem, half ^ 1);
        if (distance < search->distances[end] && residual(search, half) > 0) {
            search->distances[end] = distance;
            search->arrivals[end] = half;
            lowered = true;
        }
    }
    search->answer->counters.arc_scans += problem->arcs;
    return lowered;
}

static pflow_node before(const Search *search, pflow_node node) {
    return search->arrivals[node] == NONE ? NONE
                                          : start_of(search->problem, search->arrivals[node]);
}

/* A node on a cycle of arrivals, which is negative; or NONE. */
static pflow_node node_on_cycle(Search *search) {
    uint32_t nodes = search->problem->nodes;
    for (pflow_node node = 0; node < nodes; node++)
        search->walks[node] = NONE;
    for (pflow_node first = 0; first < nodes; first++) {
        pflow_node node = first;
        for (; node != NONE && search->walks[node] == NONE; node = before(search, node))
            search->walks[node] = first;
        if (node != NONE && search->walks[node] == first)
            return node;
    }
    return NONE;
}

static pflow_node bellman_ford(Search *search) {
    for (pflow_node node = 0; node < search->problem->nodes; node++) {
        search->distances[node] = 0;
        search->arrivals[node] = NONE;
    }
    pflow_node found = NONE;
    while (found == NONE && !pf_watch_cancelled(search->problem->watch) && relax_all(search))
        found = node_on_cycle(search);
    return found;
}

static size_t cycle_length(const Search *search, pflow_node start) {
    size_t length = 1;
    for (pflow_node node = before(search, start); node != start; node = before(search, node))
        length++;
    return length;
}

static void cancel(Search *search, pflow_node node) {
    size_t length = cycle_length(search, node);
    Wide amount = WIDE_INFINITE;
    for (size_t i = 0; i < length; i++, node = before(search, node)) {
        Wide room = residual(search, search->arrivals[node]);
        amount = room < amount ? room : amount;
    }
    for (size_t i = 0; i < length; i++, node = before(search, node)) {
        uint32_t half = search->arrivals[node];
        integer_add(search->answer->flows, half / 2, half % 2 ? -amount : amount);
    }
    search->answer->counters.canceled_cycles++;
}

static pflow_status keep_cycle(const Search *search, pflow_node node, pflow_error *error) {
    CostAnswer *answer = search->answer;
    answer->outcome = PFLOW_COST_UNBOUNDED;
    answer->cycle_length = cycle_length(search, node);
    answer->cycle = pf_allocate(answer->cycle_length, sizeof *answer->cycle);
    if (!answer->cycle)
        return pf_out_of_memory(answer->cycle_length * sizeof *answer->cycle, "the cycle", error);
    for (size_t i = answer->cycle_length; i-- > 0; node = before(search, node))
        answer->cycle[i] = search->arrivals[node] / 2;
    return PFLOW_OK;
}

/* More than the first flow and than some optimal one, on every infinite arc. */
static Wide ceiling_of(const Standard *problem, Integers flows) {
    Wide sum = 1, highest = 0;
    for (pflow_node node = 0; node < problem->nodes; node++)
        sum += (Wide)wide_magnitude(integer_at(problem->supplies, node));
    for (size_t arc = 0; arc < problem->arcs; arc++) {
        Wide capacity = integer_at(problem->capacities, arc), flow = integer_at(flows, arc);
        sum += capacity == standard_infinity(problem) ? 0 : capacity;
        highest = flow > highest ? flow : highest;
    }
    return sum > highest ? sum : highest + 1;
}

static pflow_status improve(Search *search, pflow_error *error) {
    const Standard *problem = search->problem;
    CostAnswer *answer = search->answer;
    pflow_node node = bellman_ford(search);
    if (node != NONE)
        return keep_cycle(search, node, error);
    search->ceiling = ceiling_of(problem, answer->flows);
    while ((node = bellman_ford(search)) != NONE)
        cancel(search, node);
    for (node = 0; node < problem->nodes; node++)
        integer_set(answer->potentials, node, search->distances[node]);
    answer->outcome = PFLOW_COST_OPTIMAL;
    return pf_watch_status(problem->watch, error);
}

pflow_status pf_cost_cancel_cycles(const Standard *problem, CostAnswer *answer,
                                   pflow_error *error) {
    pflow_status status = pf_cost_find_feasible(problem, answer, error);
    if (status != PFLOW_OK || answer->outcome == PFLOW_COST_INFEASIBLE)
        return status;
    Search search = {.problem = problem,
                     .answer = answer,
                     .distances = pf_allocate(problem->nodes, sizeof(Wide)),
                     .arrivals = pf_allocate(problem->nodes, sizeof(uint32_t)),
                     .walks = pf_allocate(problem->nodes, sizeof(uint32_t))};
    size_t bytes = problem->nodes * (sizeof(Wide) + 2 * sizeof(uint32_t));
    bool ready = search.distances && search.arrivals && search.walks;
    status = ready ? improve(&search, error) : pf_out_of_memory(bytes, "cycle canceling", error);
    pf_free(search.distances);
    pf_free(search.arrivals);
    pf_free(search.walks);
    return status;
}
