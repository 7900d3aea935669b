/* What a sample of the arcs says about a graph, and so which store suits it. */
#ifndef PFLOW_STORE_SHAPE_H
#define PFLOW_STORE_SHAPE_H

#include "graph/problem.h"

enum { MAX_STENCIL = 32, NARROW_BITS = 14 };

typedef struct Shape {
    /* A grid is a graph in which head - tail takes only a few values, and most nodes have most of
     * them. This is a guess: a stencil store checks each arc. */
    bool grid;
    unsigned degree;
    int32_t offsets[MAX_STENCIL]; /* those at 2k and 2k + 1 are opposites */
    size_t reach;                 /* the largest of them; 0 unless it is a grid */
    bool narrow;                  /* the capacities seem to be below 2^NARROW_BITS */

    bool scattered;   /* most arcs join ids that lie far apart */
    unsigned cluster; /* if not 0, a CSR store is to renumber its nodes in clusters of this size */
} Shape;

/* Why a store could not take a graph. The last that applies is the one given. */
typedef enum Misfit {
    MISFIT_NONE,
    MISFIT_SIZE, /* parallel arcs, or a node's arcs to the terminals, add up past its numbers */
    MISFIT_SHAPE /* an arc has no slot */
} Misfit;

Shape pf_find_shape(const Problem *problem);

#endif
