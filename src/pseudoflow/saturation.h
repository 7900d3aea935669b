/* When to start with every arc full (the saturate-all start of Chandran and Hochbaum).
 *
 * In a chain whose capacities taper, as in Cherkassky and Goldberg's AK graphs, the usual start
 * sends each small amount down the whole chain, in quadratic time. Filling the arcs first leaves
 * almost nothing to do. On most other graphs that start is several times slower. */
#ifndef PFLOW_PSEUDOFLOW_SATURATION_H
#define PFLOW_PSEUDOFLOW_SATURATION_H

#include "graph/problem.h"

/* Whether the graph is mostly chains of one-way arcs, in which about as much capacity leaves each
 * node as enters it. False if memory is short. */
bool pf_favours_saturation(const Problem *problem);

#endif
