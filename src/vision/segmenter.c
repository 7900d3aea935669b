/* The segmenter's handle and its settings. */
#include "vision/segmenter.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"

enum { MOST_SMOOTHNESS = 100000, MOST_ITERATIONS = 1000, MOST_STRETCH = 1000000 };

static pflow_status no_segmenter(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the segmenter or its setting is NULL");
}

static pflow_status describe_picture(Picture *picture, const size_t *shape, pflow_error *error) {
    if (!shape || !picture->samples)
        return pf_fail(error, PFLOW_INVALID, "the shape or the samples are NULL");
    if (picture->axes < 2 || picture->axes > AXES)
        return pf_fail(error, PFLOW_INVALID, "an image has 2 or 3 axes, not %zu", picture->axes);
    if (picture->channels < 1 || picture->channels > PFLOW_MAX_CHANNELS)
        return pf_fail(error, PFLOW_INVALID, "an image has 1 to %d channels, not %zu",
                       PFLOW_MAX_CHANNELS, picture->channels);
    if ((unsigned)picture->type > PFLOW_SAMPLE_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_sample", (int)picture->type);
    picture->shape[0] = 1;
    memcpy(OWN_AXES(picture, picture->shape), shape, picture->axes * sizeof *shape);
    return pf_count_cells(picture->axes, shape, &picture->cells, error);
}

pflow_status pflow_segmenter_create(size_t axes, const size_t *shape, size_t channels,
                                    pflow_sample type, const void *samples,
                                    pflow_segmenter **segmenter, pflow_error *error) {
    if (!segmenter)
        return pf_fail(error, PFLOW_INVALID, "the place for the segmenter is NULL");
    *segmenter = NULL;
    Picture picture = {.axes = axes, .channels = channels, .type = type, .samples = samples};
    pflow_status status = describe_picture(&picture, shape, error);
    if (status != PFLOW_OK)
        return status;
    *segmenter = pf_allocate(1, sizeof **segmenter);
    if (!*segmenter)
        return pf_out_of_memory(sizeof **segmenter, "the segmenter", error);
    **segmenter = (pflow_segmenter){
        .picture = picture,
        .box = {.stride = {1, 1, 1},
                .shape = {picture.shape[0], picture.shape[1], picture.shape[2]}},
        .smoothing = {.smoothness = NAN, .spacing = {1, 1, 1}, .neighbours = axes == 2 ? 8 : 6},
        .components = 5,
        .iterations = 5,
    };
    return PFLOW_OK;
}

void pf_segmenter_forget(pflow_segmenter *segmenter) {
    pf_patch_close(&segmenter->patch);
    pf_models_close(&segmenter->models);
    segmenter->has_learnt = false;
}

void pflow_segmenter_destroy(pflow_segmenter *segmenter) {
    if (segmenter)
        pf_segmenter_forget(segmenter);
    pf_free(segmenter);
}

pflow_status pflow_segmenter_set_box(pflow_segmenter *segmenter, const size_t *corner,
                                     const size_t *size, pflow_error *error) {
    if (!segmenter || !corner || !size)
        return no_segmenter(error);
    const Picture *picture = &segmenter->picture;
    for (size_t axis = 0; axis < picture->axes; axis++) {
        size_t extent = OWN_AXES(picture, picture->shape)[axis];
        if (size[axis] == 0 || size[axis] > extent || corner[axis] > extent - size[axis])
            return pf_fail(error, PFLOW_INVALID,
                           "a box of %zu cells from %zu is empty, or leaves the %zu of axis %zu",
                           size[axis], corner[axis], extent, axis);
    }
    memcpy(OWN_AXES(picture, segmenter->box.origin), corner, picture->axes * sizeof *corner);
    memcpy(OWN_AXES(picture, segmenter->box.shape), size, picture->axes * sizeof *size);
    pf_segmenter_forget(segmenter);
    return PFLOW_OK;
}

pflow_status pflow_segmenter_set_spacing(pflow_segmenter *segmenter, const double *spacing,
                                         pflow_error *error) {
    if (!segmenter || !spacing)
        return no_segmenter(error);
    const Picture *picture = &segmenter->picture;
    double least = INFINITY;
    for (size_t axis = 0; axis < picture->axes; axis++) {
        if (!(spacing[axis] > 0 && isfinite(spacing[axis])))
            return pf_fail(error, PFLOW_INVALID, "a spacing must be positive and finite, not %g",
                           spacing[axis]);
        least = fmin(least, spacing[axis]);
    }
    double *ratios = OWN_AXES(picture, segmenter->smoothing.spacing);
    for (size_t axis = 0; axis < picture->axes; axis++)
        ratios[axis] = fmin(spacing[axis] / least, MOST_STRETCH);
    pf_segmenter_forget(segmenter);
    return PFLOW_OK;
}

pflow_status pflow_segmenter_set_smoothness(pflow_segmenter *segmenter, double smoothness,
                                            pflow_error *error) {
    if (!segmenter)
        return no_segmenter(error);
    if (!(smoothness >= 0 && smoothness <= MOST_SMOOTHNESS))
        return pf_fail(error, PFLOW_INVALID, "the smoothness is %g, outside the range 0 to %d",
                       smoothness, MOST_SMOOTHNESS);
    segmenter->smoothing.smoothness = smoothness;
    pf_segmenter_forget(segmenter);
    return PFLOW_OK;
}

pflow_status pflow_segmenter_set_neighbours(pflow_segmenter *segmenter, int neighbours,
                                            pflow_error *error) {
    if (!segmenter)
        return no_segmenter(error);
    int step[AXES];
    if (!pflow_grid_step(segmenter->picture.axes, neighbours, 0, step))
        return pf_fail(error, PFLOW_INVALID, "%s neighbours, not %d",
                       segmenter->picture.axes == 2 ? "a pixel has 4 or 8"
                                                    : "a voxel has 6, 18 or 26",
                       neighbours);
    segmenter->smoothing.neighbours = neighbours;
    pf_segmenter_forget(segmenter);
    return PFLOW_OK;
}

static pflow_status set_count(int *field, int count, int most, const char *name,
                              pflow_error *error) {
    if (count < 1 || count > most)
        return pf_fail(error, PFLOW_INVALID, "the number of %s is %d, outside the range 1 to %d",
                       name, count, most);
    *field = count;
    return PFLOW_OK;
}

pflow_status pflow_segmenter_set_components(pflow_segmenter *segmenter, int components,
                                            pflow_error *error) {
    if (!segmenter)
        return no_segmenter(error);
    return set_count(&segmenter->components, components, PFLOW_MAX_COMPONENTS, "components", error);
}

pflow_status pflow_segmenter_set_iterations(pflow_segmenter *segmenter, int iterations,
                                            pflow_error *error) {
    if (!segmenter)
        return no_segmenter(error);
    return set_count(&segmenter->iterations, iterations, MOST_ITERATIONS, "iterations", error);
}

void pflow_segmenter_set_connected(pflow_segmenter *segmenter, bool wanted) {
    if (segmenter)
        segmenter->is_connected = wanted;
}

double pflow_segmenter_smoothness(const pflow_segmenter *segmenter) {
    return segmenter ? segmenter->smoothing.smoothness : NAN;
}

int pflow_segmenter_cuts(const pflow_segmenter *segmenter) {
    return segmenter ? segmenter->cuts : 0;
}

const pflow_solution *pflow_segmenter_solution(const pflow_segmenter *segmenter) {
    return segmenter ? segmenter->patch.solution : NULL;
}

const pflow_network *pflow_segmenter_network(const pflow_segmenter *segmenter) {
    return pflow_segmenter_solution(segmenter) ? pflow_solver_network(segmenter->patch.solver)
                                               : NULL;
}
