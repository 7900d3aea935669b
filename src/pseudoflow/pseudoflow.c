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

pflow_status pf_pseudoflow(const Problem *asked, Answer *answer, pflow_error *error) {
    Problem problem = *asked;
    problem.threads = answer->threads = team_size(asked->threads);
    Width width = problem.scale.width;
    bool concurrent = problem.threads > 1, misfit = true;
    pflow_status status = PFLOW_OK;
    Tuning tuning = pf_tuning(problem.stress);
    Shape shape = pf_find_shape(&problem);
    shape.grid = shape.grid && tuning.use_stencil;
    if (shape.scattered && problem.network->nodes > tuning.cached_nodes)
        shape.cluster = tuning.cluster;
    if (shape.grid && tuning.use_narrow && shape.narrow)
        status = NARROW_STENCIL[concurrent](&problem, &shape, answer, &misfit, error);
    if (shape.grid && misfit)
        status = STENCIL[width][concurrent](&problem, &shape, answer, &misfit, error);
    shape.reach = 0;
    if (misfit)
        status = CSR[width][concurrent](&problem, &shape, answer, &misfit, error);
    return status;
}
