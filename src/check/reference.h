/* The sequential reference solver: slow, plain, and independent of the engine. */
#ifndef PFLOW_CHECK_REFERENCE_H
#define PFLOW_CHECK_REFERENCE_H

#include "graph/problem.h"

/* An Algorithm: highest-label monotone pseudoflow with the gap rule, on one thread. */
pflow_status pf_reference(const Problem *problem, Answer *answer, pflow_error *error);

#endif
