/* The arcs between neighbours are made once. Each later cut only edits the terminal capacities, and
 * the solver goes on from the pseudoflow that it has. */
#include "vision/patch.h"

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
    size_t bytes = cells * (picture->channels * sizeof(Tone) + sizeof(Bin) + 3 +
                            (2 + patch->stencil.count) * sizeof(int32_t));
    pflow_status status = pf_expect_memory(bytes, "the segmentation", error);
    if (status != PFLOW_OK)
        return status;
    patch->tones = pf_allocate(cells * picture->channels, sizeof *patch->tones);
    patch->bins = pf_allocate(cells, sizeof *patch->bins);
    patch->pins = pf_allocate(cells, 1);
    patch->sides = pf_allocate(cells, 1);
    patch->previous = pf_allocate(cells, 1);
    patch->source = pf_allocate(cells, sizeof *patch->source);
    patch->sink = pf_allocate(cells, sizeof *patch->sink);
    if (!patch->tones || !patch->bins || !patch->pins || !patch->sides || !patch->previous ||
        !patch->source || !patch->sink)
        return pf_out_of_memory(bytes, "the segmentation", error);
    read_window(patch);
    return PFLOW_OK;
}

void pf_patch_close(Patch *patch) {
    void *arrays[] = {patch->tones,    patch->bins,   patch->pins, patch->sides,
                      patch->previous, patch->source, patch->sink};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        pf_free(arrays[i]);
    pflow_solver_destroy(patch->solver);
    *patch = (Patch){0};
}

static void price_cells(const Patch *patch, const float *evidence) {
    const Bin *bins = patch->bins;
    const uint8_t *pins = patch->pins;
    int32_t *source = patch->source, *sink = patch->sink, hard = patch->stencil.overwhelming;
    float unit = (float)patch->stencil.unit;
#pragma omp parallel for num_threads(patch->threads)                                               \
    firstprivate(bins, pins, source, sink, hard, unit, evidence)
    for (size_t cell = 0; cell < patch->cells; cell++) {
        int32_t pull = (int32_t)(evidence[bins[cell]] * unit);
        pull = pins[cell] == PFLOW_SEED_OBJECT ? hard : pins[cell] ? -hard : pull;
        source[cell] = pull > 0 ? pull : 0;
        sink[cell] = pull > 0 ? 0 : -pull;
    }
}

static pflow_status make_solver(Patch *patch, pflow_error *error) {
    const Picture *picture = patch->picture;
    const Stencil *stencil = &patch->stencil;
    size_t arcs = stencil->count * patch->cells;
    int32_t *capacities = pf_allocate(arcs, sizeof *capacities);
    if (!capacities)
        return pf_out_of_memory(arcs * sizeof *capacities, "the segmentation", error);
    pflow_network *grid = NULL;
    pflow_status status = pflow_grid_create(picture->axes, OWN_AXES(picture, patch->window.shape),
                                            NULL, &grid, error);
    for (size_t i = 0; i < stencil->count && status == PFLOW_OK; i++) {
        int32_t *both_ways = capacities + i * patch->cells;
        pf_weigh_contrast(&patch->window, (Tones){patch->tones, patch->cells}, picture->channels,
                          stencil->steps[i], stencil->strengths[i], patch->threads, both_ways);
        status = pflow_add_grid_arcs(grid, OWN_AXES(picture, stencil->steps[i]), PFLOW_INT32,
                                     both_ways, both_ways, PFLOW_BORROW, error);
    }
    if (status == PFLOW_OK)
        status = pflow_add_grid_terminals(grid, PFLOW_INT32, patch->source, patch->sink,
                                          PFLOW_BORROW, error);
    if (status == PFLOW_OK)
        status = pflow_solver_create(grid, PFLOW_INT32, &patch->solver, error);
    pflow_network_destroy(grid);
    pf_free(capacities);
    if (status == PFLOW_OK) {
        pf_free(patch->tones);
        patch->tones = NULL;
    }
    return status;
}

pflow_status pf_patch_cut(Patch *patch, const float *evidence, const pflow_options *options,
                          pflow_error *error) {
    patch->solution = NULL;
    price_cells(patch, evidence);
    pflow_status status =
        patch->solver ? pflow_solver_edit_terminals(patch->solver, PFLOW_SET, patch->cells, NULL,
                                                    PFLOW_INT32, patch->source, patch->sink, error)
                      : make_solver(patch, error);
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
    return changed <= object / CELLS_FOR_EACH_CHANGE;
}
