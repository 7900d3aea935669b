/* The inside of a pflow_segmenter. */
#ifndef PFLOW_VISION_SEGMENTER_H
#define PFLOW_VISION_SEGMENTER_H

#include "vision/models.h"

struct pflow_segmenter {
    Picture picture;
    Window box;
    Smoothing smoothing; /* its smoothness is NAN until it is set or chosen */
    int components, iterations;
    bool is_connected;

    /* Made by the first call, and kept for the next. The patch is closed until both are whole. */
    Patch patch;
    Models models;
    bool has_learnt;
    int cuts;
};

/* Discards the patch and the models. */
void pf_segmenter_forget(pflow_segmenter *segmenter);

#endif
