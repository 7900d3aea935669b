/* An engine that outlasts its solve, so that its pseudoflow can be edited and solved again. */
#ifndef PFLOW_PSEUDOFLOW_KEPT_KEPT_H
#define PFLOW_PSEUDOFLOW_KEPT_KEPT_H

#include "graph/problem.h"

/* What an edit adds to the scaled capacities of an arc between inner nodes. */
typedef struct ArcChange {
    size_t arc;
    pflow_node tail, head;
    Wide forward, backward;
} ArcChange;

/* The same at the terminals. With PFLOW_NO_NODE, both are what it adds to every cut. */
typedef struct TerminalChange {
    pflow_node node;
    Wide source, sink;
} TerminalChange;

typedef struct Engine Engine;

/* The functions of one store and width. A change that returns false does not fit the store, and
 * has not been made. */
typedef struct Keeper {
    bool names_ends; /* the store was built from a network that is spelled out */
    bool (*change_arc)(Engine *engine, const ArcChange *change);
    bool (*change_terminals)(Engine *engine, const TerminalChange *change);
    void (*expect_change)(const Engine *engine, pflow_node node); /* only fetches ahead */

    /* Brings the value and the sides of the last answer up to date. False if the changes reach so
     * far that `resume` is quicker. */
    bool (*repair)(Engine *engine, Answer *answer);

    /* Runs rounds from the present pseudoflow, as an Algorithm does. By concurrency. */
    pflow_status (*resume[2])(Engine *engine, Answer *answer, pflow_error *error);

    /* Needs a survey, and leaves the engine of no more use. `flows` starts as zeros. */
    void (*read_pseudoflow)(Engine *engine, void *flows);
    void (*destroy)(Engine *engine);
} Keeper;

/* Starts zeroed, and must not move. */
typedef struct Kept {
    Engine *engine; /* NULL while there is none */
    const Keeper *keeper;
    Problem problem; /* what the engine reads; its network must have the edited capacities */
} Kept;

/* Solves again after the changes, for kept->problem. `answer` is the one that the last solve gave,
 * and its arrays are used again. */
pflow_status pf_kept_solve(Kept *kept, Answer *answer, pflow_error *error);

/* Destroys the engine, and returns its pseudoflow for pf_free. That is empty if memory ran out. */
Start pf_kept_retire(Kept *kept);

void pf_kept_drop(Kept *kept);

#endif
