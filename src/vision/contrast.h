/* What it costs to part two neighbours: much in a flat region, and little across an edge. */
#ifndef PFLOW_VISION_CONTRAST_H
#define PFLOW_VISION_CONTRAST_H

#include "vision/window.h"

enum { MOST_STEPS = 13 };

typedef struct Smoothing {
    double smoothness, spacing[AXES]; /* the least spacing is 1 */
    int neighbours;
} Smoothing;

/* The steps that fit into a window. */
typedef struct Stencil {
    size_t count;
    int steps[MOST_STEPS][AXES];
    double strengths[MOST_STEPS]; /* the capacities in a flat region */
    double unit;                  /* the capacity that stands for 1 in the colour models */
    int32_t overwhelming;         /* more than all the capacities at a cell */
} Stencil;

Stencil pf_choose_stencil(const Smoothing *smoothing, size_t axes, const Window *window);

/* Writes the capacity of each cell's arc along one step. */
void pf_weigh_contrast(const Window *window, Tones tones, size_t channels, const int step[AXES],
                       double strength, int threads, int32_t *capacities);

#endif
