/* The shape of an array that a caller has passed, and how many threads a pass over it deserves. */
#ifndef PFLOW_VISION_EXTENT_H
#define PFLOW_VISION_EXTENT_H

#include <pflow/grid.h>

/* Counts the cells, and refuses more than a network can have. */
pflow_status pf_count_cells(size_t axes, const size_t *shape, size_t *cells, pflow_error *error);

typedef struct CellName {
    char text[PFLOW_MAX_AXES * sizeof "4294967295, " + sizeof "()"];
} CellName;

/* A cell's coordinates, as "(3, 14)". */
CellName pf_name_cell(size_t axes, const size_t *shape, size_t cell);

static inline int threads_for(size_t cells, int threads) {
    enum { WORTH_A_THREAD = 1 << 13 };
    size_t useful = 1 + cells / WORTH_A_THREAD;
    return useful < (size_t)threads ? (int)useful : threads;
}

#endif
