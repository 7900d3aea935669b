#include "graph/view.h"

#include "graph/compact.h"
#include "graph/lattice.h"

/* What reads the directions of a grid knows nothing of terminals among its cells. */
static bool has_terminal_cell(const pflow_network *network) {
    return network->lattice &&
           (network->source < network->lattice->cells || network->sink < network->lattice->cells);
}

pflow_status pf_view_open(View *view, Problem *problem, bool names_ends, pflow_error *error) {
    *view = (View){0};
    if (names_ends || has_terminal_cell(problem->network) ||
        pf_is_mostly_isolated(problem->network)) {
        pflow_status status = pf_spell_out(problem->network, &view->spelled, error);
        if (status != PFLOW_OK)
            return status;
    }
    problem->network = view->spelled ? view->spelled : problem->network;
    problem->survey = &view->survey;
    return pf_survey(problem->network, problem->threads, problem->watch, &view->survey, error);
}

void pf_view_close(View *view) {
    pflow_network_destroy(view->spelled);
    pf_survey_free(&view->survey);
    view->spelled = NULL;
}
