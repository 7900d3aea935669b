/* The inside of a solver.
 *
 * Its network has both columns in every block, in one type, and one terminal entry for each node.
 * Its pseudoflow is in the kept engine, which follows each edit; or, if there is none, in `start`.
 * An edit that the engine cannot follow retires it, and the next solve builds another. */
#ifndef PFLOW_WARM_SOLVER_H
#define PFLOW_WARM_SOLVER_H

#include <pflow/warm.h>

#include "pseudoflow/kept/kept.h"
#include "solve/solve.h"

struct pflow_solver {
    pflow_network *network;
    ColumnType type;
    size_t terminal_room;

    Kept kept;
    Start start;     /* it may share its flows with the outcome */
    Width narrowest; /* raised when clamping has stood in the way */
    Outcome outcome; /* it owns the arrays. Edits keep `lowered` and `clamps` up to date */
    pflow_solution solution;
};

/* Gives an empty solver its copy of a network. */
pflow_status pf_solver_copy(pflow_solver *solver, const pflow_network *network, pflow_error *error);

/* Moves the pseudoflow out of the engine, if there is one. */
void pf_solver_retire(pflow_solver *solver);

#endif
