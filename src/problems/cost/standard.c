/* Bringing a network into standard form. */
#include "problems/cost/standard.h"

#include "base/error.h"

enum { HEADROOM_BITS = 5, POLL_INTERVAL = 1 << 16 };

static const char purpose[] = "the standard form";

typedef struct Translation {
    Standard *problem;
    Unit unit;
    Wide limit;
    bool with_costs;
} Translation;

static inline void add_arc(const Translation *to, pflow_node tail, pflow_node head, Wide room,
                           Wide cost, size_t origin) {
    Standard *problem = to->problem;
    uint32_t arc = problem->arcs++;
    problem->tails[arc] = tail;
    problem->heads[arc] = head;
    problem->origins[arc] = (uint32_t)origin;
    problem->relaxed |= room > to->limit && room != WIDE_INFINITE;
    integer_set(problem->capacities, arc, room > to->limit ? standard_infinity(problem) : room);
    integer_set(problem->costs, arc, cost);
}

static pflow_status refuse(const char *numbers, pflow_error *error) {
    return pf_fail(error, PFLOW_LIMIT,
                   "the %s are too large for 128 bits when counted in the finest place that any "
                   "has; round them, or scale them down",
                   numbers);
}

static pflow_status translate(const Translation *to, const CostArcs *list, size_t first,
                              pflow_error *error) {
    Standard *problem = to->problem;
    for (size_t i = 0; i < list->count; i++) {
        if (i % POLL_INTERVAL == 0 && pf_watch_cancelled(problem->watch))
            return pf_watch_status(problem->watch, error);
        pflow_node tail = list->tails[i] == OUTSIDE ? problem->nodes - 1 : list->tails[i];
        pflow_node head = list->heads[i];
        Wide low = series_at(&list->lows, i, to->unit), high = series_at(&list->highs, i, to->unit);
        Wide cost = to->with_costs ? series_at(&list->costs, i, list->costs.unit) : 0;
        Wide base = base_between(low, high), size = (Wide)wide_magnitude(cost);
        if (size > to->limit || (Wide)wide_magnitude(base) > to->limit)
            return refuse(size > to->limit ? "costs" : "supplies and bounds", error);
        problem->dearest = size > problem->dearest ? size : problem->dearest;
        if (base != 0) {
            integer_add(problem->supplies, tail, -base);
            integer_add(problem->supplies, head, base);
        }
        if (high > base)
            add_arc(to, tail, head, room_between(base, high), cost, 2 * (first + i));
        if (low < base)
            add_arc(to, head, tail, room_between(-base, -low), -cost, 2 * (first + i) + 1);
    }
    return PFLOW_OK;
}

static size_t most_arcs(const CostArcs *list) {
    size_t count = list->count;
    for (size_t i = 0; list->lows.has_negative && i < list->count; i++)
        count += integer_at(list->lows.entries, i) < 0;
    return count;
}

pflow_status pf_standardize(const pflow_cost_network *network, bool wide, bool with_costs,
                            Standard *problem, pflow_error *error) {
    size_t nodes = network->nodes + 1;
    size_t arcs = most_arcs(&network->arcs) + most_arcs(&network->supplies);
    if (arcs > PFLOW_MAX_ARCS || nodes > PFLOW_MAX_NODES)
        return pf_fail(error, PFLOW_LIMIT,
                       "with its supplies as arcs from one more node, and with negative lower "
                       "bounds as arcs of their own, the network is past the limit of %u",
                       PFLOW_MAX_ARCS);
    size_t bytes = 3 * arcs * sizeof(pflow_node) + (2 * arcs + nodes) * integer_size(wide);
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK)
        return status;
    problem->nodes = (uint32_t)nodes;
    problem->tails = pf_allocate(arcs, sizeof *problem->tails);
    problem->heads = pf_allocate(arcs, sizeof *problem->heads);
    problem->origins = pf_allocate(arcs, sizeof *problem->origins);
    problem->capacities = new_integers(arcs, wide);
    problem->costs = new_integers(arcs, wide);
    problem->supplies = new_integers(nodes, wide);
    if (!problem->tails || !problem->heads || !problem->origins || !problem->capacities.data ||
        !problem->costs.data || !problem->supplies.data)
        return pf_out_of_memory(bytes, purpose, error);

    Wide limit = (standard_infinity(problem) >> HEADROOM_BITS) / (Wide)(nodes + arcs);
    Translation to = {problem, pf_cost_flow_unit(network), limit, with_costs};
    status = translate(&to, &network->arcs, 0, error);
    return status == PFLOW_OK ? translate(&to, &network->supplies, network->arcs.count, error)
                              : status;
}

void pf_standard_free(Standard *problem) {
    pf_free(problem->tails);
    pf_free(problem->heads);
    pf_free(problem->origins);
    pf_free(problem->capacities.data);
    pf_free(problem->costs.data);
    pf_free(problem->supplies.data);
}
