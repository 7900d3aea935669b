/* Solve in a narrow scale, and prove afterwards that it did no harm.
 *
 * Clamping and rounding only lower capacities. So if neither touched a capacity that crosses the
 * cut found, that cut is minimum in the network itself; and since every other minimum cut of the
 * network is then one of the scaled problem too, it is also the smallest or largest, as asked.
 * If only rounding did, each rounded capacity hides less than one unit.
 *
 * Otherwise the problem is solved again. The scale widens until no clamped capacity crosses, which
 * takes three steps at most. After that it only gets finer, each time within a proven bound on the
 * cut, until the error is too small for a double to show. */
#include "solve/exact.h"

#include <float.h>

#include "base/error.h"
#include "base/memory.h"
#include "solve/audit.h"
#include "solve/plan.h"

typedef struct Search {
    Problem *problem;
    Algorithm algorithm;
    Plan plan;
    Outcome *outcome;
    bool is_bounded; /* a finite cut is known to exist */
    bool is_done;
} Search;

static pflow_status attempt(const Search *search, const Problem *problem, pflow_error *error) {
    Answer *answer = &search->outcome->answer;
    Counters earlier = answer->counters;
    pf_free(answer->sides);
    pf_free(answer->flows);
    *answer = (Answer){0};
    if (problem->watch->progress.phase != PFLOW_PHASE_BUILD)
        pf_watch_enter(problem->watch, PFLOW_PHASE_BUILD);
    pflow_status status = pf_watch_status(problem->watch, error);
    if (status == PFLOW_OK)
        status = search->algorithm(problem, answer, error);
    counters_add(&answer->counters, &earlier);
    return status;
}

static pflow_status too_large(const Unit *unit, pflow_error *error) {
    if (unit->decimals > 0)
        return pf_fail(error, PFLOW_LIMIT,
                       "the minimum cut needs more than 128 bits when counted to %d decimal places",
                       unit->decimals);
    return pf_fail(error, PFLOW_LIMIT, "the minimum cut needs more than 128 bits");
}

/* Looks for flow in the network of the infinite capacities alone. */
static pflow_status require_finite_cut(const Search *search, pflow_error *error) {
    Problem infinite = *search->problem;
    infinite.scale = (Scale){WIDTH_32, infinite.scale.unit, .limit = 1, .only_infinite = true};
    infinite.wants_flows = false;
    pflow_status status = attempt(search, &infinite, error);
    if (status == PFLOW_OK && search->outcome->answer.value > 0)
        return pf_fail(error, PFLOW_UNBOUNDED,
                       "the flow is unbounded: infinite capacities join the source to the sink");
    return status;
}

static pflow_status widen(Search *search, Crossing crossing, pflow_error *error) {
    if (crossing.order == ORDER_INFINITE && !search->is_bounded) {
        pflow_status status = require_finite_cut(search, error);
        if (status != PFLOW_OK)
            return status;
    }
    search->is_bounded = true;
    Scale *scale = &search->problem->scale;
    int reach = scale_reach(scale);
    int order = crossing.order == ORDER_INFINITE ? search->plan.finite_order : crossing.order;
    Scale wider = pf_scale_for(&search->plan, scale->width == WIDTH_128 ? order + 1 : reach + 1);
    if (scale_reach(&wider) <= reach || (scale->width == WIDTH_128 && order >= ORDER_TOO_LARGE))
        return too_large(&scale->unit, error);
    *scale = wider;
    return PFLOW_OK;
}

/* Moves to a finer scale if that is exact, or if this one's error would show in a double. */
static bool refine(Search *search, Crossing crossing) {
    Scale *scale = &search->problem->scale;
    UnsignedWide value =
        (UnsignedWide)(search->outcome->answer.value + search->outcome->answer.gap);
    int order = wide_bit_length(value + crossing.rounded) - scale->unit.bits;
    order = crossing.order < order ? crossing.order : order;
    Scale finer = pf_scale_for(&search->plan, order + 1); /* so that no clamped capacity ties */
    bool is_close = crossing.rounded <= value >> (DBL_MANT_DIG + 1);
    if (finer.unit.bits <= scale->unit.bits ||
        (is_close && finer.unit.bits < search->plan.exact_bits))
        return false;
    *scale = finer;
    return true;
}

/* Accepts the answer, or sets the scale for the next attempt. */
static pflow_status judge(Search *search, pflow_error *error) {
    const Problem *problem = search->problem;
    const Answer *answer = &search->outcome->answer;
    bool may_cross_clamped = search->plan.highest_order > scale_reach(&problem->scale) &&
                             answer->value + answer->gap >= problem->scale.limit;
    Crossing crossing = {0};
    if (may_cross_clamped || problem->scale.unit.bits < search->plan.exact_bits)
        crossing = pf_audit_cut(problem, answer->sides);
    pflow_status status = pf_watch_status(problem->watch, error);
    if (status == PFLOW_OK && may_cross_clamped && !crossing.clamped && problem->wants_flows)
        status = pf_find_overturned_node(problem, answer->sides, &crossing.clamped, error);
    if (status != PFLOW_OK)
        return status;
    if (crossing.clamped)
        return widen(search, crossing, error);
    search->outcome->rounded = crossing.rounded;
    search->is_done = crossing.rounded == 0 || !refine(search, crossing);
    return PFLOW_OK;
}

pflow_status pf_solve_exactly(Problem *problem, Algorithm algorithm, Width narrowest,
                              Outcome *outcome, pflow_error *error) {
    Search search = {.problem = problem,
                     .algorithm = algorithm,
                     .plan = pf_plan(problem, narrowest),
                     .outcome = outcome};
    problem->scale = pf_first_scale(&search.plan, problem);
    while (!search.is_done) {
        pflow_status status = attempt(&search, problem, error);
        if (status == PFLOW_OK)
            status = judge(&search, error);
        if (status != PFLOW_OK)
            return status;
    }
    if (!pf_total_lowered(problem, &outcome->lowered))
        return too_large(&problem->scale.unit, error);
    outcome->answer.value += outcome->lowered;
    outcome->clamps = search.plan.highest_order > scale_reach(&problem->scale);
    outcome->rounds = problem->scale.unit.bits < search.plan.exact_bits;
    outcome->answer.counters.capacity_bits = 32U << problem->scale.width;
    return pf_watch_status(problem->watch, error);
}
