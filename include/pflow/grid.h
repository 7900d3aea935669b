/* Grids: images and volumes whose arcs are given as one array of capacities for each direction.
 *
 * A grid is a pflow_network whose first nodes are its cells, in C order: the last axis is the one
 * along which cells are neighbours in memory. Every function on networks takes it, and further
 * nodes and arcs may be added to it. No ends of arcs are stored. */
#ifndef PFLOW_GRID_H
#define PFLOW_GRID_H

#include <pflow/pflow.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PFLOW_MAX_AXES 8

/* Makes a network with a node for each cell of `shape`, which has `axes` entries. `mask`, unless
 * it is NULL, has a byte for each cell and is copied: a cell with a zero takes no part. */
PFLOW_API pflow_status pflow_grid_create(size_t axes, const size_t *shape, const uint8_t *mask,
                                         pflow_network **network, pflow_error *error);

/* Adds an arc from each cell to the one that lies `step` further, an entry for each axis; or a
 * pair, if `backward` is not NULL. Both arrays have an entry for each cell, and may be the same.
 *
 * The arc of cell i gets the number pflow_arc_count + i. Where either end is outside the grid or
 * its mask, the entries may hold anything and the arc is a self-loop, which carries nothing. */
PFLOW_API pflow_status pflow_add_grid_arcs(pflow_network *network, const int *step, pflow_type type,
                                           const void *forward, const void *backward,
                                           pflow_ownership ownership, pflow_error *error);

/* pflow_add_terminal_capacities for all cells. The entries of those outside the mask may hold
 * anything. With a mask the arrays are always copied. */
PFLOW_API pflow_status pflow_add_grid_terminals(pflow_network *network, pflow_type type,
                                                const void *source, const void *sink,
                                                pflow_ownership ownership, pflow_error *error);

/* Writes step number `index` of a neighbourhood, and returns false if there is none. Of two
 * opposite steps only the one that leads to a later cell is listed, so there are `neighbours` / 2.
 * `neighbours` is 2 on one axis, 4 or 8 on two, and 6, 18 or 26 on three. The steps along one axis
 * come first, the last axis first of all. */
PFLOW_API bool pflow_grid_step(size_t axes, int neighbours, size_t index, int *step);

#ifdef __cplusplus
}
#endif
#endif
