/* Chooses the instance of the engine that suits a problem. */
#include "pseudoflow/pseudoflow.h"

#include "base/threads.h"
#include "graph/lattice.h"
#include "graph/view.h"
#include "pseudoflow/instance.h"
#include "pseudoflow/preview/preview.h"
#include "pseudoflow/saturation.h"
#include "pseudoflow/tuning.h"

/* By width and concurrency. */
static Instance *const CSR[][2] = {{INSTANCES(0, 32)}, {INSTANCES(0, 64)}, {INSTANCES(0, 128)}};
static Instance *const STENCILS[][2] = {
    {INSTANCES(1, 32)}, {INSTANCES(1, 64)}, {INSTANCES(1, 128)}};
static Instance *const NARROW_STENCIL[] = {INSTANCES(1, 16)};

static pflow_status run_on_lists(const Problem *given, const Shape *found, Answer *answer,
                                 pflow_error *error) {
    const Tuning tuning = pf_tuning(given->stress);
    const bool renumber = found->scattered && given->network->nodes > tuning.cached_nodes;
    const Shape shape = {.cluster = renumber ? tuning.cluster : 0};
    Problem problem = *given;
    View view = {0};
    Misfit misfit;
    pflow_status status =
        pf_has_directions(given->network) ? pf_view_open(&view, &problem, true, error) : PFLOW_OK;
    if (status == PFLOW_OK)
        status =
            CSR[problem.scale.width][problem.threads > 1](&problem, &shape, answer, &misfit, error);
    pf_view_close(&view);
    return status;
}

/* Tries the stores that the graph may fit, the quickest first. */
static pflow_status run_instance(const Problem *problem, Answer *answer, pflow_error *error) {
    const Tuning tuning = pf_tuning(problem->stress);
    const Width width = problem->scale.width;
    const bool concurrent = problem->threads > 1;
    Shape shape = pf_find_shape(problem);
    Misfit misfit = shape.grid && tuning.use_stencil ? MISFIT_SIZE : MISFIT_SHAPE;
    pflow_status status =
        misfit == MISFIT_SIZE ? pf_preview(problem, &shape, answer, error) : PFLOW_OK;
    if (status != PFLOW_OK || answer->sides)
        return status;
    if (misfit == MISFIT_SIZE && shape.narrow && tuning.use_narrow)
        status = NARROW_STENCIL[concurrent](problem, &shape, answer, &misfit, error);
    if (misfit == MISFIT_SIZE)
        status = STENCILS[width][concurrent](problem, &shape, answer, &misfit, error);
    return misfit ? run_on_lists(problem, &shape, answer, error) : status;
}

pflow_status pf_pseudoflow(const Problem *problem, Answer *answer, pflow_error *error) {
    Problem granted = *problem;
    granted.threads = answer->threads = pf_team_size(problem->threads);
    if (problem->kept)
        pf_kept_drop(problem->kept);
    if (problem->start.count == 0 && pf_favours_saturation(problem))
        granted.start = (Start){.count = problem->network->arcs.entries, .saturates = true};
    return run_instance(&granted, answer, error);
}
