/* A window of the picture as a grid, which is cut again and again as the colour models change. */
#ifndef PFLOW_VISION_PATCH_H
#define PFLOW_VISION_PATCH_H

#include <pflow/warm.h>

#include "vision/contrast.h"

typedef struct Patch {
    const Picture *picture;
    Window window;
    Stencil stencil;
    size_t cells;
    int threads; /* for the passes of the present call */

    Tone *tones; /* until the solver is made */
    Bin *bins;
    uint8_t *pins;             /* a pflow_seed */
    uint8_t *sides, *previous; /* 1 for the object, after the last cut and the one before */
    int32_t *pulls;            /* the capacity from the source, less that to the sink */
    uint8_t *is_stale;         /* the solver has another pull */

    pflow_solver *solver;
    const pflow_solution *solution;
} Patch;

/* Reads the window's colours. Close the patch, whatever the status; a zeroed one is closed. */
pflow_status pf_patch_open(Patch *patch, const Picture *picture, Window window,
                           const Smoothing *smoothing, int threads, pflow_error *error);
void pf_patch_close(Patch *patch);

/* Cuts with the present pins. `evidence` says how much each bin speaks for the object. */
pflow_status pf_patch_cut(Patch *patch, const float *evidence, const pflow_options *options,
                          pflow_error *error);

/* Whether the last cut has found something, and moved next to nothing. */
bool pf_patch_has_settled(const Patch *patch);

/* Pins the seeds, which may be NULL, and what lies outside the box. */
pflow_status pf_pin_seeds(Patch *patch, const Window *box, const uint8_t *seeds,
                          pflow_error *error);

/* Pins each cell of `coarse` that stands for a pinned one of `fine`. */
void pf_pin_coarsely(Patch *coarse, const Patch *fine);

/* Gives the pieces of the object that hold no seed to the background. */
pflow_status pf_drop_loose_pieces(Patch *patch, int neighbours, pflow_error *error);

#endif
