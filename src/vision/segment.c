/* Segmentation by iterated cuts, after GrabCut (Rother, Kolmogorov and Blake, 2004): learn the
 * colours of both sides, cut, learn from the cut, and cut again from the kept pseudoflow.
 *
 * The first models are poor, and their cuts are the dearest. So a large image lets the models ripen
 * on a preview, a lattice of some of its cells. The mask always comes from cuts at full size. */
#include "vision/segmenter.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/threads.h"
#include "vision/relay.h"

enum { PREVIEW_CELLS = 1 << 15 };

typedef struct Call {
    pflow_segmenter *segmenter;
    pflow_options options;
    Watch watch;
    pflow_error *error;
} Call;

/* The cells around the box are background, and carry the cost of a boundary along its sides. */
static Window around(Window box, const Picture *picture) {
    for (size_t axis = 0; axis < AXES; axis++) {
        bool before = box.origin[axis] > 0;
        bool after = box.origin[axis] + box.shape[axis] < picture->shape[axis];
        box.origin[axis] -= before;
        box.shape[axis] += (size_t)before + after;
    }
    return box;
}

/* Strides grow first along the axes whose cells lie closest. */
static Window thinned(Window full, const double *spacing) {
    Window window = full;
    while (window_cells(&window) > PREVIEW_CELLS) {
        double steps[AXES], shortest = INFINITY;
        for (size_t axis = 0; axis < AXES; axis++) {
            steps[axis] =
                window.shape[axis] > 1 ? spacing[axis] * (double)window.stride[axis] : INFINITY;
            shortest = fmin(shortest, steps[axis]);
        }
        for (size_t axis = 0; axis < AXES; axis++) {
            window.stride[axis] += steps[axis] < M_SQRT2 * shortest;
            window.shape[axis] = (full.shape[axis] - 1) / window.stride[axis] + 1;
        }
    }
    return window;
}

/* In noise each cell is fresh evidence, and a little smoothing is enough. In a photograph the
 * models err on whole regions at once, and it takes much more to outweigh them. */
static double fitting_smoothness(const Picture *picture) {
    double least = picture->axes == 2 ? 4 : 2, most = picture->axes == 2 ? 80 : 30;
    return round(least + (most - least) * picture->coherence * picture->coherence);
}

static pflow_status prepare(Call *call) {
    pflow_segmenter *self = call->segmenter;
    int threads = call->options.threads;
    pflow_status status = pf_start_threads(threads, call->error);
    if (status != PFLOW_OK || self->patch.cells > 0) {
        self->patch.threads = threads_for(self->patch.cells, threads);
        return status;
    }
    status = pf_survey_picture(&self->picture, threads, call->error);
    if (status == PFLOW_OK && isnan(self->smoothing.smoothness))
        self->smoothing.smoothness = fitting_smoothness(&self->picture);
    if (status == PFLOW_OK)
        status = pf_patch_open(&self->patch, &self->picture, around(self->box, &self->picture),
                               &self->smoothing, threads, call->error);
    if (status == PFLOW_OK)
        status = pf_models_open(&self->models, &self->patch, call->error);
    if (status != PFLOW_OK)
        pf_segmenter_forget(self);
    return status;
}

static pflow_status cut(Call *call, Patch *patch) {
    pflow_segmenter *self = call->segmenter;
    if (pf_watch_cancelled(&call->watch))
        return pf_watch_status(&call->watch, call->error);
    pflow_status status = pf_patch_cut(patch, self->models.evidence, &call->options, call->error);
    if (status == PFLOW_OK && self->is_connected)
        status = pf_drop_loose_pieces(patch, self->smoothing.neighbours, call->error);
    self->cuts += status == PFLOW_OK && patch == &self->patch;
    return status;
}

static pflow_status refine(Call *call, Patch *patch, int most_cuts) {
    pflow_segmenter *self = call->segmenter;
    pflow_status status = cut(call, patch);
    for (int cuts = 1; status == PFLOW_OK && cuts < most_cuts; cuts++) {
        status = pf_models_adapt(&self->models, patch, call->error);
        if (status == PFLOW_OK)
            status = cut(call, patch);
        if (status == PFLOW_OK && pf_patch_has_settled(patch))
            break;
    }
    return status;
}

static pflow_status preview(Call *call) {
    pflow_segmenter *self = call->segmenter;
    Patch coarse;
    pflow_status status =
        pf_patch_open(&coarse, &self->picture, thinned(self->patch.window, self->smoothing.spacing),
                      &self->smoothing, call->options.threads, call->error);
    if (status == PFLOW_OK) {
        pf_pin_coarsely(&coarse, &self->patch);
        status = refine(call, &coarse, self->iterations);
    }
    if (status == PFLOW_OK)
        status = pf_models_adapt(&self->models, &coarse, call->error);
    pf_patch_close(&coarse);
    return status;
}

static pflow_status learn_and_cut(Call *call) {
    pflow_segmenter *self = call->segmenter;
    bool is_boxed = window_cells(&self->box) < self->picture.cells;
    pflow_status status =
        pf_models_learn(&self->models, &self->patch, self->components, is_boxed, call->error);
    bool previews = self->iterations > 1 && self->patch.cells > 3 * PREVIEW_CELLS;
    if (status == PFLOW_OK && previews)
        status = preview(call);
    if (status == PFLOW_OK)
        status =
            refine(call, &self->patch, previews ? (self->iterations + 2) / 3 : self->iterations);
    self->has_learnt = status == PFLOW_OK;
    return status;
}

static void write_mask(const Patch *patch, uint8_t *mask) {
    const Picture *picture = patch->picture;
    size_t width = picture->shape[2];
#pragma omp parallel for num_threads(patch->threads)
    for (size_t row = 0; row < picture->cells / width; row++) {
        Overlap inside = window_overlap(&patch->window, picture, row);
        uint8_t *out = mask + row * width;
        size_t count = inside.end - inside.first;
        memset(out, 0, inside.first);
        memcpy(out + inside.first, patch->sides + inside.row * count, count);
        memset(out + inside.end, 0, width - inside.end);
    }
}

static pflow_status segment(pflow_segmenter *self, bool keeps_models, const uint8_t *seeds,
                            const pflow_options *options, uint8_t *mask, pflow_error *error) {
    if (!self || !mask)
        return pf_fail(error, PFLOW_INVALID, "the segmenter or the mask is NULL");
    Call call = {.segmenter = self, .error = error};
    pf_relay_start(&call.watch, options, &call.options);
    self->cuts = 0;
    pflow_status status = prepare(&call);
    if (status == PFLOW_OK)
        status = pf_pin_seeds(&self->patch, &self->box, seeds, error);
    if (status != PFLOW_OK)
        return status;
    if (self->is_connected && !memchr(self->patch.pins, PFLOW_SEED_OBJECT, self->patch.cells))
        return pf_fail(error, PFLOW_INVALID, "a connected mask needs a seed of the object");
    status = keeps_models && self->has_learnt ? cut(&call, &self->patch) : learn_and_cut(&call);
    if (status == PFLOW_OK)
        write_mask(&self->patch, mask);
    return status;
}

pflow_status pflow_segment(pflow_segmenter *segmenter, const uint8_t *seeds,
                           const pflow_options *options, uint8_t *mask, pflow_error *error) {
    return segment(segmenter, false, seeds, options, mask, error);
}

pflow_status pflow_retouch(pflow_segmenter *segmenter, const uint8_t *seeds,
                           const pflow_options *options, uint8_t *mask, pflow_error *error) {
    return segment(segmenter, true, seeds, options, mask, error);
}
