/* Grids like those of image segmentation, in row-major order. Each cell has a random weight,
 * which joins it to a terminal, and a random capacity each way to each of its neighbours. */
#include "generate/families.h"

#include "base/error.h"

#include <stdlib.h>

enum { AXES = 3, BLOCK_CELLS = 27, BLOCK_CENTRE = 13 };

typedef struct Grid {
    int64_t size[AXES];
    bool has_diagonals;
} Grid;

/* The cell at one of the places in the 3 x 3 x 3 block around `cell`; -1 if it is no neighbour. */
static int64_t neighbour(const Grid *grid, int64_t cell, int place) {
    int64_t found = 0;
    int64_t stride = 1;
    int steps = 0;
    for (int axis = 0; axis < AXES; axis++, place /= 3) {
        int step = place % 3 - 1;
        int64_t coordinate = cell / stride % grid->size[axis] + step;
        steps += abs(step);
        if (coordinate < 0 || coordinate >= grid->size[axis] || (steps > 1 && !grid->has_diagonals))
            return -1;
        found += coordinate * stride;
        stride *= grid->size[axis];
    }
    return found;
}

static void add_cell(Forge *forge, const Grid *grid, int64_t cell, int64_t capacity) {
    int64_t node = FIRST_INNER_NODE + cell;
    pf_forge_weight(forge, node, pf_roll(&forge->dice, -capacity, capacity));
    for (int place = BLOCK_CENTRE + 1; place < BLOCK_CELLS; place++) {
        int64_t other = neighbour(grid, cell, place);
        if (other < 0)
            continue;
        int64_t forward = pf_roll(&forge->dice, 1, capacity);
        int64_t backward = pf_roll(&forge->dice, 1, capacity);
        pf_forge_pair(forge, node, FIRST_INNER_NODE + other, forward, backward);
    }
}

static void add_grid(Forge *forge, const Shape *shape, Grid grid, int straight,
                     int with_diagonals) {
    int64_t degree = given_or(shape->degree, straight);
    if (degree != straight && degree != with_diagonals) {
        forge->status =
            pf_fail(forge->error, PFLOW_INVALID, "the degree must be %d or %d, not %lld", straight,
                    with_diagonals, (long long)degree);
        return;
    }
    grid.has_diagonals = degree == with_diagonals;
    Wide cells = (Wide)grid.size[0] * grid.size[1] * grid.size[2];
    if (!pf_forge_begin(forge, FIRST_INNER_NODE + cells, cells * (1 + degree / 2)))
        return;
    for (int64_t cell = 0; cell < cells && !forge->status; cell++)
        add_cell(forge, &grid, cell, shape->capacity);
}

void pf_generate_grid_2d(Forge *forge, const Shape *shape) {
    int64_t side = pf_nearest_root(shape->nodes, 2);
    Grid grid = {.size = {given_or(shape->width, side), given_or(shape->height, side), 1}};
    add_grid(forge, shape, grid, 4, 8);
}

void pf_generate_grid_3d(Forge *forge, const Shape *shape) {
    int64_t side = pf_nearest_root(shape->nodes, 3);
    Grid grid = {.size = {given_or(shape->width, side), given_or(shape->height, side),
                          given_or(shape->depth, side)}};
    add_grid(forge, shape, grid, 6, 26);
}
