/* The arcs between neighbours are made once. Each later cut only edits the terminal capacities, and
 * the solver goes on from the pseudoflow that it has. */
#include "vision/patch.h"

#include <string.h>

#include "base/memory.h"

static void read_window(Patch *patch) {
    const Window *window = &patch->window;
    size_t width = window->shape[2];
#pragma omp parallel for num_threads(patch->threads)
    for (size_t row = 0; row < window_rows(window); row++)
        pf_read_colours(patch->picture, window_row_start(window, patch->picture, row),
                        window->stride[2], width, (Tones){patch->tones + row * width, patch->cells},
                        patch->bins + row * width);
}

pflow_status pf_patch_open(Patch *patch, const Picture *picture, Window window,
                           const Smoothing *smoothing, int threads, pflow_error *error) {
    size_t cells = window_cells(&window);
    *patch = (Patch){.picture = picture,
                     .window = window,
                     .stencil = pf_choose_stencil(smoothing, picture->axes, &window),
                     .cells = cells,
                     .threads = threads_for(cells, threads)};
    size_t bytes = cells * (picture->channels * sizeof(Tone) + sizeof(Bin) + 4 +
                            (3 + patch->stencil.count) * sizeof(int32_t));
    pflow_status status = pf_expect_memory(bytes, "the segmentation", error);
    if (status != PFLOW_OK)
        return status;
    patch->tones = pf_allocate(cells * picture->channels, sizeof *patch->tones);
    patch->bins = pf_allocate(cells, sizeof *patch->bins);
    patch->pins = pf_allocate(cells, 1);
    patch->sides = pf_allocate(cells, 1);
    patch->previous = pf_allocate(cells, 1);
    patch->pulls = pf_allocate(cells, sizeof *patch->pulls);
    patch->is_stale = pf_allocate(cells, 1);
    if (!patch->tones || !patch->bins || !patch->pins || !patch->sides || !patch->previous ||
        !patch->pulls || !patch->is_stale)
        return pf_out_of_memory(bytes, "the segmentation", error);
    read_window(patch);
    return PFLOW_OK;
}

void pf_patch_close(Patch *patch) {
    void *arrays[] = {patch->tones,    patch->bins,  patch->pins,    patch->sides,
                      patch->previous, patch->pulls, patch->is_stale};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        pf_free(arrays[i]);
    pflow_solver_destroy(patch->solver);
    *patch = (Patch){0};
}

static void price_cells(const Patch *patch, const float *evidence) {
    const Bin *bins = patch->bins;
    const uint8_t *pins = patch->pins;
    uint8_t *is_stale = patch->is_stale;
    int32_t *pulls = patch->pulls, hard = patch->stencil.overwhelming;
    float unit = (float)patch->stencil.unit;
#pragma omp parallel for num_threads(patch->threads)                                               \
    firstprivate(bins, pins, is_stale, pulls, hard, unit, evidence)
    for (size_t cell = 0; cell < patch->cells; cell++) {
        int32_t pull = (int32_t)(evidence[bins[cell]] * unit);
        pull = pins[cell] == PFLOW_SEED_OBJECT ? hard : pins[cell] ? -hard : pull;
        is_stale[cell] |= pull != pulls[cell];
        pulls[cell] = pull;
    }
}

static inline int32_t positive_part(int32_t pull) {
    return pull > 0 ? pull : 0;
}

/* `capacities` has room for the two terminals, and then for each step. */
static pflow_status fill_grid(const Patch *patch, pflow_network *grid, int32_t *capacities,
                              pflow_error *error) {
    const Picture *picture = patch->picture;
    const Stencil *stencil = &patch->stencil;
    int32_t *source = capacities, *sink = source + patch->cells;
#pragma omp parallel for num_threads(patch->threads)
    for (size_t cell = 0; cell < patch->cells; cell++) {
        source[cell] = positive_part(patch->pulls[cell]);
        sink[cell] = positive_part(-patch->pulls[cell]);
    }
    pflow_status status =
        pflow_add_grid_terminals(grid, PFLOW_INT32, source, sink, PFLOW_BORROW, error);
    for (size_t i = 0; i < stencil->count && status == PFLOW_OK; i++) {
        int32_t *both_ways = capacities + (2 + i) * patch->cells;
        pf_weigh_contrast(&patch->window, (Tones){patch->tones, patch->cells}, picture->channels,
                          stencil->steps[i], stencil->strengths[i], patch->threads, both_ways);
        status = pflow_add_grid_arcs(grid, OWN_AXES(picture, stencil->steps[i]), PFLOW_INT32,
                                     both_ways, both_ways, PFLOW_BORROW, error);
    }
    return status;
}

static pflow_status make_solver(Patch *patch, pflow_error *error) {
    const Picture *picture = patch->picture;
    size_t count = (2 + patch->stencil.count) * patch->cells;
    int32_t *capacities = pf_allocate(count, sizeof *capacities);
    if (!capacities)
        return pf_out_of_memory(count * sizeof *capacities, "the segmentation", error);
    pflow_network *grid = NULL;
    pflow_status status = pflow_grid_create(picture->axes, OWN_AXES(picture, patch->window.shape),
                                            NULL, &grid, error);
    if (status == PFLOW_OK)
        status = fill_grid(patch, grid, capacities, error);
    if (status == PFLOW_OK)
        status = pflow_solver_create(grid, PFLOW_INT32, &patch->solver, error);
    pflow_network_destroy(grid);
    pf_free(capacities);
    if (status == PFLOW_OK) {
        memset(patch->is_stale, false, patch->cells);
        pf_free(patch->tones);
        patch->tones = NULL;
    }
    return status;
}

static pflow_status update_solver(const Patch *patch, pflow_error *error) {
    enum { BATCH = 512 };
    uint8_t *is_stale = patch->is_stale;
    for (size_t cell = 0; cell < patch->cells;) {
        pflow_node nodes[BATCH];
        int32_t source[BATCH], sink[BATCH];
        size_t first = cell, count = 0;
        for (; count < BATCH && cell < patch->cells; cell++) {
            const uint8_t *stale = memchr(is_stale + cell, true, patch->cells - cell);
            cell = stale ? (size_t)(stale - is_stale) : patch->cells - 1;
            nodes[count] = (pflow_node)cell;
            source[count] = positive_part(patch->pulls[cell]);
            sink[count++] = positive_part(-patch->pulls[cell]);
        }
        pflow_status status = pflow_solver_edit_terminals(patch->solver, PFLOW_SET, count, nodes,
                                                          PFLOW_INT32, source, sink, error);
        if (status != PFLOW_OK)
            return status;
        memset(is_stale + first, false, cell - first);
    }
    return PFLOW_OK;
}

pflow_status pf_patch_cut(Patch *patch, const float *evidence, const pflow_options *options,
                          pflow_error *error) {
    patch->solution = NULL;
    price_cells(patch, evidence);
    pflow_status status = patch->solver ? update_solver(patch, error) : make_solver(patch, error);
    if (status == PFLOW_OK)
        status = pflow_solver_solve(patch->solver, options, &patch->solution, error);
    if (status != PFLOW_OK)
        return status;
    uint8_t *oldest = patch->previous;
    patch->previous = patch->sides;
    patch->sides = oldest;
    return pflow_sides(patch->solution, 0, patch->cells, patch->sides, error);
}

bool pf_patch_has_settled(const Patch *patch) {
    enum { CELLS_FOR_EACH_CHANGE = 200 };
    const uint8_t *sides = patch->sides, *previous = patch->previous;
    uint32_t object = 0, changed = 0;
#pragma omp parallel for num_threads(patch->threads) reduction(+ : object, changed)
    for (size_t cell = 0; cell < patch->cells; cell++) {
        object += sides[cell];
        changed += sides[cell] ^ previous[cell];
    }
    return object > 0 && changed <= object / CELLS_FOR_EACH_CHANGE;
}
