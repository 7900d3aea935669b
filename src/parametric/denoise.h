/* Denoising, with the further choices and figures that the program has. */
#ifndef PFLOW_PARAMETRIC_DENOISE_H
#define PFLOW_PARAMETRIC_DENOISE_H

#include <pflow/denoise.h>

#include "parametric/problem.h"

typedef struct Denoising {
    size_t axes;
    const size_t *shape;
    Column image;
    const pflow_fraction *weights;
    Method method;
    bool verifies;
    double *denoised;

    /* Results. The caller destroys the chain, whatever the status. */
    pflow_chain *chain;
    size_t cells, arcs;
    double energy, verify_seconds;
} Denoising;

pflow_status pf_denoise(Denoising *denoising, const pflow_options *options, pflow_error *error);

#endif
