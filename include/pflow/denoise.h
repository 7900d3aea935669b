/* Exact total-variation denoising of signals, images and volumes. docs/denoising.md has the method.
 */
#ifndef PFLOW_DENOISE_H
#define PFLOW_DENOISE_H

#include <pflow/grid.h>
#include <pflow/parametric.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the one image u that minimises
 *
 *     1/2 sum (u - image)^2  +  sum over each axis, weight * sum |difference of neighbours in u|
 *
 * `shape` and `weights` have an entry for each axis, and the arrays are in C order. A weight of 0
 * keeps slices or colour channels apart. For integers each result is the exact fraction, to within
 * an ulp. For floating-point numbers the weights are first taken as the nearest doubles.
 * `energy`, unless it is NULL, gets the minimum. */
PFLOW_API pflow_status pflow_denoise(size_t axes, const size_t *shape, pflow_type type,
                                     const void *image, const pflow_fraction *weights,
                                     const pflow_options *options, double *denoised, double *energy,
                                     pflow_error *error);

#ifdef __cplusplus
}
#endif
#endif
