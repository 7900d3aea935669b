/* Pins: the cells whose side is settled before the cut, by a seed or by the box. */
#include "vision/patch.h"

#include <string.h>

#include "base/error.h"

/* The first of some seeds that is no pflow_seed, or has one of the `barred` bits; or SIZE_MAX. */
static size_t first_wrong(const uint8_t *seeds, size_t first, size_t end, uint8_t barred) {
    uint8_t bits = 0, highest = 0;
    for (size_t i = first; i < end; i++) {
        bits |= seeds[i];
        highest = seeds[i] > highest ? seeds[i] : highest;
    }
    if (highest <= PFLOW_SEED_BACKGROUND && !(bits & barred))
        return SIZE_MAX;
    while (seeds[first] <= PFLOW_SEED_BACKGROUND && !(seeds[first] & barred))
        first++;
    return first;
}

static pflow_status check_seeds(const Patch *patch, const Window *box, const uint8_t *seeds,
                                pflow_error *error) {
    const Picture *picture = patch->picture;
    size_t width = picture->shape[2], wrong = SIZE_MAX;
#pragma omp parallel for num_threads(patch->threads) reduction(min : wrong)
    for (size_t row = 0; row < picture->cells / width; row++) {
        Overlap inside = window_overlap(box, picture, row);
        size_t bounds[] = {0, inside.first, inside.end, width};
        for (size_t part = 0; part < 3 && wrong == SIZE_MAX; part++)
            wrong = first_wrong(seeds, row * width + bounds[part], row * width + bounds[part + 1],
                                part == 1 ? 0 : PFLOW_SEED_OBJECT);
    }
    if (wrong == SIZE_MAX)
        return PFLOW_OK;
    if (seeds[wrong] == PFLOW_SEED_OBJECT)
        return pf_fail(error, PFLOW_INVALID, "the object's seed at cell %s lies outside the box",
                       picture_cell_name(picture, wrong).text);
    return pf_fail(error, PFLOW_INVALID,
                   "the seed at cell %s is %d, and not 0 (none), 1 (object) or 2 (background)",
                   picture_cell_name(picture, wrong).text, seeds[wrong]);
}

pflow_status pf_pin_seeds(Patch *patch, const Window *box, const uint8_t *seeds,
                          pflow_error *error) {
    pflow_status status = seeds ? check_seeds(patch, box, seeds, error) : PFLOW_OK;
    if (status != PFLOW_OK)
        return status;
    const Window *window = &patch->window;
    const Picture *picture = patch->picture;
#pragma omp parallel for num_threads(patch->threads)
    for (size_t row = 0; row < window_rows(window); row++) {
        size_t start = window_row_start(window, picture, row);
        Overlap inside = window_overlap(box, picture, start / picture->shape[2]);
        size_t lead = inside.end ? inside.first - window->origin[2] : 0;
        uint8_t *pins = patch->pins + row * window->shape[2];
        memset(pins, PFLOW_SEED_BACKGROUND, window->shape[2]);
        if (seeds)
            memcpy(pins + lead, seeds + start + lead, inside.end - inside.first);
        else
            memset(pins + lead, PFLOW_SEED_NONE, inside.end - inside.first);
    }
    return PFLOW_OK;
}

static void gather_pins(const uint8_t *fine, size_t count, size_t stride, uint8_t *coarse) {
    for (size_t at = 0; at < count; coarse++) {
        uint8_t pins = *coarse;
        for (size_t end = at + stride < count ? at + stride : count; at < end; at++)
            pins |= fine[at];
        *coarse = pins & PFLOW_SEED_OBJECT ? PFLOW_SEED_OBJECT : pins;
    }
}

void pf_pin_coarsely(Patch *coarse, const Patch *fine) {
    const size_t *shape = fine->window.shape, *stride = coarse->window.stride;
    size_t height = coarse->window.shape[1], width = coarse->window.shape[2];
#pragma omp parallel for num_threads(fine->threads)
    for (size_t row = 0; row < window_rows(&coarse->window); row++) {
        size_t front = row / height * stride[0], top = row % height * stride[1];
        for (size_t z = front; z < front + stride[0] && z < shape[0]; z++)
            for (size_t y = top; y < top + stride[1] && y < shape[1]; y++)
                gather_pins(fine->pins + (z * shape[1] + y) * shape[2], shape[2], stride[2],
                            coarse->pins + row * width);
    }
}
