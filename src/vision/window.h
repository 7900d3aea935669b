/* The cells of a picture that one grid covers: a box of it, or every so many cells of that box. */
#ifndef PFLOW_VISION_WINDOW_H
#define PFLOW_VISION_WINDOW_H

#include "vision/picture.h"

typedef struct Window {
    size_t origin[AXES], stride[AXES], shape[AXES];
} Window;

static inline size_t window_rows(const Window *window) {
    return window->shape[0] * window->shape[1];
}

static inline size_t window_cells(const Window *window) {
    return window_rows(window) * window->shape[2];
}

/* The picture's cell at which one of the window's rows begins. */
static inline size_t window_row_start(const Window *window, const Picture *picture, size_t row) {
    size_t z = window->origin[0] + row / window->shape[1] * window->stride[0];
    size_t y = window->origin[1] + row % window->shape[1] * window->stride[1];
    return (z * picture->shape[1] + y) * picture->shape[2] + window->origin[2];
}

/* The columns of one of the picture's rows that lie in a window of stride 1. If there are any,
 * `row` is the window's own number for them. */
typedef struct Overlap {
    size_t first, end, row;
} Overlap;

static inline Overlap window_overlap(const Window *window, const Picture *picture, size_t row) {
    size_t z = row / picture->shape[1] - window->origin[0];
    size_t y = row % picture->shape[1] - window->origin[1];
    if (z >= window->shape[0] || y >= window->shape[1])
        return (Overlap){0};
    return (Overlap){window->origin[2], window->origin[2] + window->shape[2],
                     z * window->shape[1] + y};
}

#endif
