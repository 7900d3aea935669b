/* The calls for approximate answers. */
#include <math.h>
#include <pflow/classic.h>

#include "base/error.h"
#include "base/number.h"
#include "classic/classic.h"
#include "solve/handles.h"

pflow_status pflow_options_set_epsilon(pflow_options *options, double epsilon, pflow_error *error) {
    if (!options)
        return pf_fail(error, PFLOW_INVALID, "the options are NULL");
    if (!isfinite(epsilon) || epsilon < 0)
        return pf_fail(error, PFLOW_INVALID, "epsilon is %g: it must be finite and not negative",
                       epsilon);
    if (epsilon > 0 && pf_algorithm(options->algorithm) != pf_classic_goldberg_rao)
        return pf_fail(error, PFLOW_INVALID, "epsilon is for the algorithm goldberg-rao, not %s",
                       pflow_algorithm_name(options->algorithm));
    options->variant.epsilon = epsilon;
    return PFLOW_OK;
}

double pflow_upper_bound_double(const pflow_solution *solution) {
    return solution ? pf_number_to_double(solution->value + solution->gap, solution->unit) : 0;
}

const char *pflow_upper_bound_text(const pflow_solution *solution) {
    return solution && solution->upper_text ? solution->upper_text : pflow_value_text(solution);
}

pflow_status pflow_solve_sampled(const pflow_network *network, const pflow_options *options,
                                 uint64_t seed, size_t *sampled_edges, pflow_solution **solution,
                                 pflow_error *error) {
    pflow_options chosen = *pf_options_or_defaults(options);
    Sampling sampling = {.seed = seed};
    if (solution)
        *solution = NULL;
    if (chosen.variant.epsilon == 0)
        return pf_fail(error, PFLOW_INVALID, "sampling needs an epsilon above 0");
    if (chosen.wants_flows)
        return pf_fail(error, PFLOW_INVALID, "sampling finds a cut, and no flow");
    chosen.variant = (Variant){.epsilon = chosen.variant.epsilon, .sampling = &sampling};
    pflow_status status = pflow_solve(network, &chosen, solution, error);
    if (status == PFLOW_OK && sampled_edges)
        *sampled_edges = sampling.edges;
    return status;
}
