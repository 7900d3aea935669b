#include "pseudoflow/kept/kept.h"

#include "base/memory.h"
#include "base/threads.h"
#include "graph/view.h"

pflow_status pf_kept_solve(Kept *kept, Answer *answer, pflow_error *error) {
    Problem *problem = &kept->problem;
    pf_watch_enter(problem->watch, PFLOW_PHASE_CUT);
    *answer = (Answer){.sides = answer->sides, .threads = 1};
    if (kept->keeper->repair(kept->engine, answer))
        return pf_watch_status(problem->watch, error);
    pflow_status status = pf_start_threads(problem->threads, error);
    if (status != PFLOW_OK)
        return status;
    pf_free(answer->sides);
    problem->threads = pf_team_size(problem->threads);
    *answer = (Answer){.threads = problem->threads};
    return kept->keeper->resume[problem->threads > 1](kept->engine, answer, error);
}

Start pf_kept_retire(Kept *kept) {
    Problem *problem = &kept->problem;
    const size_t arcs = problem->network->arcs.entries;
    Start start = {.flows = scaled_column(&problem->scale, NULL), .unit = problem->scale.unit};
    View view = {0};
    Watch watch;
    pf_watch_start(&watch, NULL, NULL);
    problem->watch = &watch;
    void *flows = NULL;
    if (pf_start_threads(problem->threads, NULL) == PFLOW_OK &&
        pf_view_open(&view, problem, kept->keeper->names_ends, NULL) == PFLOW_OK &&
        (flows = pf_allocate(arcs, column_entry_size(start.flows.type)))) {
        kept->keeper->read_pseudoflow(kept->engine, flows);
        start.flows.data = flows;
        start.count = arcs;
    }
    pf_view_close(&view);
    pf_kept_drop(kept);
    return start;
}

void pf_kept_drop(Kept *kept) {
    if (kept->engine)
        kept->keeper->destroy(kept->engine);
    *kept = (Kept){0};
}
