/* A picture of a mask, for people: the background is dimmed, the object outlined in yellow, and the
 * seeds are green and blue. */
#ifndef PFLOW_IMAGE_OVERLAY_H
#define PFLOW_IMAGE_OVERLAY_H

#include "image/image.h"

/* Makes an RGB image that `format` can hold: if that takes one slice, the one with the most of the
 * object. `seeds` may be NULL. */
pflow_status pf_make_overlay(const Image *image, const uint8_t *mask, const uint8_t *seeds,
                             ImageFormat format, int threads, Image *overlay, pflow_error *error);

#endif
