/* Finding the pieces of the object that hold a seed: a flood from the seeds, by whole runs. */
#include "vision/patch.h"

#include <string.h>

#include "base/memory.h"

enum { LOOSE = 1, REACHED = 2 };

typedef struct Run {
    pflow_node row, first, end; /* the last two are columns */
} Run;

typedef struct Flood {
    const size_t *shape;
    uint8_t *sides;
    int most_axes; /* that one step can move along */
    Run *waiting;
    size_t count;
} Flood;

/* Reaches each loose run that meets the columns from `first` up to `end`. */
static void reach(Flood *flood, size_t row, size_t first, size_t end) {
    size_t width = flood->shape[2];
    uint8_t *sides = flood->sides + row * width;
    for (const uint8_t *met; first < end && (met = memchr(sides + first, LOOSE, end - first));) {
        size_t start = (size_t)(met - sides);
        const uint8_t *gap = memchr(met, 0, width - start);
        first = gap ? (size_t)(gap - sides) : width;
        while (start > 0 && sides[start - 1])
            start--;
        memset(sides + start, REACHED, first - start);
        flood->waiting[flood->count++] =
            (Run){(pflow_node)row, (pflow_node)start, (pflow_node)first};
    }
}

static void spread(Flood *flood, Run run) {
    const size_t *shape = flood->shape;
    for (int dz = -1; dz <= 1; dz++)
        for (int dy = -1; dy <= 1; dy++) {
            size_t z = run.row / shape[1] + (size_t)dz, y = run.row % shape[1] + (size_t)dy;
            int axes = (dz != 0) + (dy != 0);
            bool slants = axes < flood->most_axes;
            if (axes > 0 && axes <= flood->most_axes && z < shape[0] && y < shape[1])
                reach(flood, z * shape[1] + y, run.first - (slants && run.first > 0),
                      run.end + (slants && run.end < shape[2]));
        }
}

pflow_status pf_drop_loose_pieces(Patch *patch, int neighbours, pflow_error *error) {
    size_t width = patch->window.shape[2], cells = patch->cells;
    size_t most_runs = window_rows(&patch->window) * ((width + 1) / 2);
    Flood flood = {.shape = patch->window.shape,
                   .sides = patch->sides,
                   .most_axes = neighbours <= 6    ? 1
                                : neighbours <= 18 ? 2
                                                   : 3,
                   .waiting = pf_allocate(most_runs, sizeof(Run))};
    if (!flood.waiting)
        return pf_out_of_memory(most_runs * sizeof(Run), "the object's pieces", error);
    const uint8_t *pins = patch->pins, *seed;
    for (size_t cell = 0; (seed = memchr(pins + cell, PFLOW_SEED_OBJECT, cells - cell)); cell++) {
        cell = (size_t)(seed - pins);
        reach(&flood, cell / width, cell % width, cell % width + 1);
        while (flood.count > 0)
            spread(&flood, flood.waiting[--flood.count]);
    }
    pf_free(flood.waiting);
    for (size_t cell = 0; cell < cells; cell++)
        flood.sides[cell] = flood.sides[cell] == REACHED;
    return PFLOW_OK;
}
