/* The choices for a global minimum cut. */
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "problems/cuts/handles.h"

static const struct {
    const char *name, *summary;
} algorithms[] = {
    [CUT_PSEUDOFLOW] = {"pseudoflow", "exact: local pseudoflows with a moving sink"},
    [CUT_KARGER] = {"karger", "random contraction down to two nodes; undirected graphs"},
    [CUT_KARGER_STEIN] = {"karger-stein", "recursive random contraction; undirected graphs"},
};

enum { ALGORITHM_COUNT = sizeof algorithms / sizeof *algorithms };

const char *pflow_cut_algorithm_name(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].name : NULL;
}

const char *pflow_cut_algorithm_summary(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].summary : NULL;
}

const pflow_cut_method *pf_cut_method_or_defaults(const pflow_cut_method *method) {
    static const pflow_cut_method defaults = {.seed = 1, .failure_probability = 1e-6};
    return method ? method : &defaults;
}

pflow_status pflow_cut_method_create(pflow_cut_method **method, pflow_error *error) {
    if (!method)
        return pf_fail(error, PFLOW_INVALID, "the place for the method is NULL");
    *method = pf_allocate(1, sizeof **method);
    if (!*method)
        return pf_out_of_memory(sizeof **method, "the method", error);
    **method = *pf_cut_method_or_defaults(NULL);
    return PFLOW_OK;
}

void pflow_cut_method_destroy(pflow_cut_method *method) {
    pf_free(method);
}

void pflow_cut_method_set_directed(pflow_cut_method *method, bool directed) {
    if (method)
        method->directed = directed;
}

pflow_status pflow_cut_method_set_algorithm(pflow_cut_method *method, const char *name,
                                            pflow_error *error) {
    if (!method || !name)
        return pf_fail(error, PFLOW_INVALID, "the method or the algorithm's name is NULL");
    for (size_t i = 0; i < ALGORITHM_COUNT; i++) {
        if (strcmp(name, algorithms[i].name) == 0) {
            method->algorithm = (CutAlgorithm)i;
            return PFLOW_OK;
        }
    }
    return pf_fail(error, PFLOW_INVALID,
                   "unknown algorithm '%.100s': choose from pseudoflow, karger, karger-stein",
                   name);
}

void pflow_cut_method_set_seed(pflow_cut_method *method, uint64_t seed) {
    if (method)
        method->seed = seed;
}

pflow_status pflow_cut_method_set_failure_probability(pflow_cut_method *method, double probability,
                                                      pflow_error *error) {
    if (!method)
        return pf_fail(error, PFLOW_INVALID, "the method is NULL");
    if (!(probability > 0 && probability < 1))
        return pf_fail(error, PFLOW_INVALID,
                       "the failure probability must lie between 0 and 1, and %g does not",
                       probability);
    method->failure_probability = probability;
    return PFLOW_OK;
}

void pflow_cut_method_set_trials(pflow_cut_method *method, uint64_t trials) {
    if (method)
        method->trials = trials;
}
