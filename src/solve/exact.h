/* Running an algorithm, which knows only integers of one width, on the network's own numbers. */
#ifndef PFLOW_SOLVE_EXACT_H
#define PFLOW_SOLVE_EXACT_H

#include "graph/problem.h"

typedef struct Outcome {
    Answer answer;       /* with the network's own value, and the counters of all attempts */
    uint64_t rounded;    /* the true value is less than this many units higher; 0 if it is exact */
    Wide lowered;        /* what the value has for negative terminal capacities */
    bool clamps, rounds; /* whether the scale may do that to any capacity */
} Outcome;

/* Sets the problem's scale. The caller passes the outcome zeroed, and frees the answer's arrays
 * whatever the status. */
pflow_status pf_solve_exactly(Problem *problem, Algorithm algorithm, Width narrowest,
                              Outcome *outcome, pflow_error *error);

#endif
