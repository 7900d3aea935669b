/* What is left of a network when all but the doubtful nodes have joined their terminal. */
#ifndef PFLOW_PSEUDOFLOW_PREVIEW_REMAINDER_H
#define PFLOW_PSEUDOFLOW_PREVIEW_REMAINDER_H

#include "base/bitmap.h"
#include "graph/problem.h"

/* The capacity of a cut, in the problem's scale, which is wider than 32 bits. */
Wide pf_weigh_cut(const Problem *problem, const uint8_t *sides);

/* Its nodes are the doubtful ones, in order, then the source and the sink. Its capacities are
 * integers that count the problem's unit. Destroy it whatever the status. */
pflow_status pf_make_remainder(const Problem *problem, const uint8_t *sides, const Word *doubtful,
                               pflow_network **remainder, pflow_error *error);

#endif
