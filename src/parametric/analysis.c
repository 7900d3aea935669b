/* The three analyses: model the problem, divide it, put the findings in order, and trace the curve.
 * They differ only in their ladders. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"
#include "parametric/division.h"

static pflow_status allocate_steps(pflow_chain *chain, size_t count, pflow_error *error) {
    chain->steps = pf_allocate(count, sizeof *chain->steps);
    return chain->steps ? PFLOW_OK : pf_out_of_memory(count * sizeof(Stop), "the chain", error);
}

static pflow_status list_steps(const Ladder *ladder, pflow_chain *chain, pflow_error *error) {
    pflow_fraction *list = pf_allocate(ladder->rungs, sizeof *list);
    if (!list)
        return pf_out_of_memory(ladder->rungs * sizeof *list, "the chain", error);
    chain->ladder.list = memcpy(list, ladder->list, ladder->rungs * sizeof *list);
    pflow_status status = allocate_steps(chain, ladder->rungs, error);
    for (; status == PFLOW_OK && chain->step_count < ladder->rungs; chain->step_count++)
        chain->steps[chain->step_count].lambda = pf_rung(ladder, chain->step_count);
    return status;
}

/* Makes a step of each distinct finding. `sizes` has served, and now maps findings to steps. */
static pflow_status order_findings(Division *division, pflow_chain *chain, pflow_error *error) {
    size_t count = division->finding_count;
    Keyed *sorted = pf_sort_ratios(division->findings, count);
    if (!sorted)
        return pf_out_of_memory(count * 2 * sizeof *sorted, "sorting the breakpoints", error);
    pflow_status status = allocate_steps(chain, count, error);
    for (size_t i = 0; i < count && status == PFLOW_OK; i++) {
        Ratio lambda = division->findings[sorted[i].item];
        if (i == 0 || pf_ratio_compare(chain->steps[chain->step_count - 1].lambda, lambda) != 0)
            chain->steps[chain->step_count++].lambda = lambda;
        division->sizes[sorted[i].item] = (uint32_t)chain->step_count - 1;
    }
    for (size_t node = 0; node < chain->nodes && status == PFLOW_OK; node++)
        if (chain->node_steps[node] < PFLOW_ALWAYS)
            chain->node_steps[node] = division->sizes[chain->node_steps[node]];
    pf_free(sorted);
    return status;
}

static pflow_status divide_in(Width width, Division *division, pflow_error *error) {
    static void (*const solvers[])(Division *) = {pf_divide_32, pf_divide_64, pf_divide_128};
    const Model *model = division->model;
    pflow_status status = pf_division_begin(division, error);
    if (status != PFLOW_OK)
        return status;
    pf_explain(&division->error, "the flows of the analysis need more than 128 bits");
    solvers[width](division);
    division->chain->counters.capacity_bits = 32U << width;
    status = pf_watch_status(model->watch, error);
    if (status == PFLOW_OK && division->status != PFLOW_OK)
        return pf_fail(error, division->status, "%s", division->error.message);
    if (status != PFLOW_OK)
        return status;
    return model->ladder->kind == LADDER_LIST ? list_steps(model->ladder, division->chain, error)
                                              : order_findings(division, division->chain, error);
}

/* Only flow that circles on infinite arcs can outgrow the width that the bounds ask for. */
static pflow_status divide(const Model *model, const pflow_options *options, pflow_chain *chain,
                           pflow_error *error) {
    Width width = pf_model_width(model);
    for (width = width > options->narrowest ? width : options->narrowest;; width++) {
        Division division = {.model = model, .options = options, .chain = chain};
        pflow_status status = divide_in(width, &division, error);
        pf_division_end(&division);
        if (!division.overflowed || width == WIDTH_128)
            return status;
    }
}

static double error_bound_of(const Model *model, const pflow_chain *chain) {
    long double reach = pf_ladder_reach(model->ladder);
    for (size_t i = 0; model->rounded_slopes > 0 && i < chain->corner_count; i++)
        reach = fmaxl(reach, fabs(pf_ratio_to_double(chain->corners[i].lambda, (Unit){0})) /
                                 (long double)model->stretch);
    return (double)((model->rounded_constants + model->rounded_slopes * reach) /
                    pf_units_in_one(model->unit));
}

static pflow_status fill_chain(Model *model, const pflow_options *options, pflow_chain *chain,
                               pflow_error *error) {
    pflow_status status = pf_start_threads(model->threads, error);
    if (status == PFLOW_OK)
        status = pf_model_build(model, error);
    if (status != PFLOW_OK)
        return status;
    *chain = (pflow_chain){.nodes = model->nodes,
                           .node_steps = pf_allocate(model->nodes, sizeof *chain->node_steps),
                           .unit = model->unit,
                           .stretch = model->stretch,
                           .ladder = *model->ladder,
                           .side = options->side};
    chain->ladder.list = NULL;
    if (!chain->node_steps)
        return pf_out_of_memory(model->nodes * sizeof *chain->node_steps, "the chain", error);
    if (options->side == PFLOW_LARGEST)
        pf_model_mirror(model);
    status = divide(model, options, chain, error);
    if (model->is_mirrored)
        pf_model_mirror(model);
    if (status == PFLOW_OK)
        status = pf_trace_curve(model, chain, error);
    chain->error_bound = error_bound_of(model, chain);
    return status;
}

static pflow_status analyse(const pflow_parametric *problem, const Ladder *ladder,
                            const pflow_options *options, pflow_chain **chain, pflow_error *error) {
    options = pf_options_or_defaults(options);
    if (options->variant.epsilon > 0)
        return pf_fail(error, PFLOW_INVALID,
                       "a parametric analysis needs exact cuts, not an epsilon");
    pflow_chain *result = pf_allocate(1, sizeof *result);
    if (!result)
        return pf_out_of_memory(sizeof *result, "the chain", error);
    Watch watch;
    pf_watch_start(&watch, options->callback, options->context);
    pf_watch_enter(&watch, PFLOW_PHASE_BUILD);
    Model model = {
        .problem = problem, .ladder = ladder, .threads = pf_thread_count(options), .watch = &watch};
    pflow_status status = fill_chain(&model, options, result, error);
    pf_model_free(&model);
    pf_watch_stop(&watch);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        result->seconds[phase] = watch.seconds[phase];
    if (status == PFLOW_OK)
        *chain = result;
    else
        pflow_chain_destroy(result);
    return status;
}

static pflow_status check_handles(const pflow_parametric *problem, pflow_chain **chain,
                                  pflow_error *error) {
    if (chain)
        *chain = NULL;
    if (!problem || !chain)
        return pf_fail(error, PFLOW_INVALID, "the problem or the place for the chain is NULL");
    return PFLOW_OK;
}

pflow_status pflow_find_cuts(const pflow_parametric *problem, size_t count,
                             const pflow_fraction *lambdas, const pflow_options *options,
                             pflow_chain **chain, pflow_error *error) {
    Ladder ladder;
    pflow_status status = check_handles(problem, chain, error);
    if (status == PFLOW_OK)
        status = pf_ladder_of_list(count, lambdas, &ladder, error);
    return status == PFLOW_OK ? analyse(problem, &ladder, options, chain, error) : status;
}

pflow_status pflow_find_breakpoints(const pflow_parametric *problem, const pflow_fraction *low,
                                    const pflow_fraction *high, const pflow_options *options,
                                    pflow_chain **chain, pflow_error *error) {
    Ladder ladder;
    pflow_status status = check_handles(problem, chain, error);
    if (status == PFLOW_OK)
        status = pf_continuum(low, high, &ladder, error);
    return status == PFLOW_OK ? analyse(problem, &ladder, options, chain, error) : status;
}

pflow_status pflow_locate_breakpoints(const pflow_parametric *problem, double low, double high,
                                      double precision, const pflow_options *options,
                                      pflow_chain **chain, pflow_error *error) {
    Ladder ladder;
    pflow_status status = check_handles(problem, chain, error);
    if (status == PFLOW_OK)
        status = pf_even_ladder(low, high, precision, &ladder, error);
    return status == PFLOW_OK ? analyse(problem, &ladder, options, chain, error) : status;
}
