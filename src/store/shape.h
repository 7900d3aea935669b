/* Recognising a grid from its arcs: a graph in which head - tail takes only a few values. */
#ifndef PFLOW_STORE_SHAPE_H
#define PFLOW_STORE_SHAPE_H

#include "graph/problem.h"

enum { MAX_STENCIL = 32, NARROW_BITS = 14 };

/* The offsets from a node to its neighbours. Those at 2k and 2k + 1 are opposites. */
typedef struct Shape {
    unsigned degree;
    int32_t offsets[MAX_STENCIL];
    int32_t reach; /* the largest offset */
    bool narrow;   /* the capacities seem to be below 2^NARROW_BITS */
} Shape;

/* Looks at a sample of the arcs, so the store must still check each one. False if there are too
 * many offsets, or if most of the slots would stay empty. */
bool pf_find_shape(const Problem *problem, Shape *shape);

#endif
