/* The concurrent pseudoflow algorithm. */
#ifndef PFLOW_PSEUDOFLOW_PSEUDOFLOW_H
#define PFLOW_PSEUDOFLOW_PSEUDOFLOW_H

#include "graph/problem.h"

pflow_status pf_pseudoflow(const Problem *problem, Answer *answer, pflow_error *error);

#endif
