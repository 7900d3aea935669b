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
#define CONCURRENT 1
#endif

#include "pseudoflow/instance.h"
#include "pseudoflow/invariants.h"
#include "pseudoflow/labels.h"
#include "pseudoflow/recovery.h"
#include "pseudoflow/round.h"
#include "pseudoflow/setup.h"

static Counters sum_counters(const Engine *engine) {
    Counters total = {0};
    for (int thread = 0; thread < engine->problem->threads; thread++)
        counters_add(&total, &engine->workers[thread].counters);
    return total;
}

static uint64_t work_done(const Engine *engine) {
    Counters counters = sum_counters(engine);
    return counters.relabels + counters.pushes;
}

/* Excess that is stuck climbs until a global relabeling buries it. Letting it climb further wastes
 * more, and stopping it sooner takes more relabelings; so the two costs are kept in balance. */
static unsigned next_climb(const Engine *engine, unsigned climb, uint64_t round_work) {
    const Tuning *tuning = &engine->tuning;
    uint64_t relabeling_work = engine->relabeled + engine->words;
    if (round_work < relabeling_work * tuning->lean_round / 4)
        return climb * 2 < MOST_CLIMB ? climb * 2 : MOST_CLIMB;
    if (round_work > relabeling_work * tuning->rich_round / 4)
        return climb * 2 / 3 > tuning->least_climb ? climb * 2 / 3 : tuning->least_climb;
    return climb;
}

static pflow_status find_cut(Engine *engine, pflow_error *error) {
    unsigned climb = engine->tuning.climb;
    uint64_t round_work = 0;
    while (relabel_globally(engine)) {
        if (round_work > 0)
            climb = next_climb(engine, climb, round_work);
        uint64_t before = work_done(engine);
        pflow_status status = run_round(engine, climb, error);
#ifdef PFLOW_CHECK_INVARIANTS
        if (status == PFLOW_OK)
            status = check_invariants(engine, error);
#endif
        if (status != PFLOW_OK)
            return status;
        round_work = work_done(engine) - before;
    }
    return pf_watch_status(engine->problem->watch, error);
}

/* All that the pushing side supplied has arrived, except what is stranded. */
static Wide flow_value(const Engine *engine) {
    Excess value = engine->builder.reversed ? engine->totals.sink : engine->totals.source;
    for (int thread = 0; thread < engine->problem->threads; thread++)
        value -= engine->workers[thread].stranded;
    return value;
}

static pflow_status solve(Engine *engine, Answer *answer, pflow_error *error) {
    const Problem *problem = engine->problem;
    const pflow_network *network = problem->network;
    pf_watch_enter(problem->watch, PFLOW_PHASE_CUT);
    pflow_status status = find_cut(engine, error);
    if (status != PFLOW_OK)
        return status;
    answer->value = flow_value(engine);
    if (!(answer->sides = pf_allocate(network->nodes, 1)))
        return pf_out_of_memory(network->nodes, "the cut", error);
    read_sides(engine, answer->sides);
    answer->counters = sum_counters(engine);

    if (problem->wants_flows && !pf_watch_cancelled(problem->watch)) {
        pf_watch_enter(problem->watch, PFLOW_PHASE_FLOW);
        if (!(answer->flows = pf_allocate(network->arcs.entries, sizeof(Capacity))))
            return pf_out_of_memory(network->arcs.entries * sizeof(Capacity), "the flows", error);
        recover_flows(engine, answer->flows);
        answer->counters.recovery_pushes = sum_counters(engine).recovery_pushes;
    }
    return pf_watch_status(problem->watch, error);
}

pflow_status INSTANCE(STENCIL, CAPACITY_BITS, CONCURRENT)(const Problem *problem,
                                                          const Shape *shape, Answer *answer,
                                                          bool *misfit, pflow_error *error) {
    Engine engine = {.problem = problem, .tuning = pf_tuning(problem->stress)};
    pflow_status status = build(&engine, shape, error);
    *misfit = status == PFLOW_OK && engine.builder.misfit;
    if (status == PFLOW_OK && !*misfit)
        status = solve(&engine, answer, error);
    free_engine(&engine);
    return status;
}
