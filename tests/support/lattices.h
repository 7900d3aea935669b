/* Random grids, each also as a network of plain arcs that is made with none of the grid's code. */
#ifndef PFLOW_TESTS_LATTICES_H
#define PFLOW_TESTS_LATTICES_H

#include "support/instance.h"

/* It has up to 3 axes and about `cells` cells, and may have a mask, NaN in its void entries,
 * further nodes and arcs, and terminals. `plain`, which starts empty, gets the same network. */
pflow_network *random_grid(Random *random, uint32_t cells, Instance *plain);

#endif
