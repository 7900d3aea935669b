/* Chooses the instance of the engine that suits a problem. */
#include "pseudoflow/pseudoflow.h"

#include <omp.h>

#include "pseudoflow/instance.h"
#include "pseudoflow/tuning.h"

/* By width and concurrency. */
static Instance *const CSR[][2] = {{INSTANCES(0, 32)}, {INSTANCES(0, 64)}, {INSTANCES(0, 128)}};
static Instance *const STENCIL[][2] = {{INSTANCES(1, 32)}, {INSTANCES(1, 64)}, {INSTANCES(1, 128)}};
static Instance *const NARROW_STENCIL[] = {INSTANCES(1, 16)};

/* Inside a host's parallel region, or under a thread limit, a team is smaller than was asked. */
static int team_size(int threads) {
    int size = 1;
#pragma omp parallel num_threads(threads)
#pragma omp master
    size = omp_get_num_threads();
    return size;
}

/* Tries the stores that the graph may fit, the quickest first. */
static pflow_status run_instance(const Problem *problem, Answer *answer, pflow_error *error) {
    const Tuning tuning = pf_tuning(problem->stress);
    const Width width = problem->scale.width;
    const bool concurrent = problem->threads > 1;
    Shape shape = pf_find_shape(problem);
    bool grid = shape.grid && tuning.use_stencil, misfit = true;
    pflow_status status = PFLOW_OK;
    if (grid && shape.narrow && tuning.use_narrow)
        status = NARROW_STENCIL[concurrent](problem, &shape, answer, &misfit, error);
    if (grid && misfit)
        status = STENCIL[width][concurrent](problem, &shape, answer, &misfit, error);
    if (!misfit)
        return status;
    bool renumber = shape.scattered && problem->network->nodes > tuning.cached_nodes;
    shape = (Shape){.cluster = renumber ? tuning.cluster : 0};
    return CSR[width][concurrent](problem, &shape, answer, &misfit, error);
}

pflow_status pf_pseudoflow(const Problem *problem, Answer *answer, pflow_error *error) {
    Problem granted = *problem;
    granted.threads = answer->threads = team_size(problem->threads);
    return run_instance(&granted, answer, error);
}
