/* A colour model: a mixture of Gaussians, learnt from weighted colours in the unit cube. */
#ifndef PFLOW_VISION_MIXTURE_H
#define PFLOW_VISION_MIXTURE_H

#include <pflow/vision.h>

enum { CHANNELS = PFLOW_MAX_CHANNELS, COLOUR_BATCH = 64 };

/* Colours in batches, for vector code. Channels that the image lacks are zero. */
typedef struct ColourBatch {
    float channel[CHANNELS][COLOUR_BATCH];
} ColourBatch;

typedef struct Colours {
    const ColourBatch *batches;
    size_t batch_count, channels;
    double grain; /* no Gaussian is narrower */
} Colours;

/* It costs base + |whitening (colour - mean)|^2, as a negative logarithm of the density. */
typedef struct Gaussian {
    float mean[CHANNELS], whitening[CHANNELS][CHANNELS], base;
} Gaussian;

typedef struct Mixture {
    Gaussian gaussians[PFLOW_MAX_COMPONENTS];
    int count;
} Mixture;

/* Both take a weight for each place in the batches. `owners` is scratch space of as many bytes. */
void pf_mixture_learn(Mixture *mixture, int components, const Colours *colours,
                      const float *weights, uint8_t *owners);

/* Moves a mixture toward other weights. If they are all zero, it stays. */
void pf_mixture_adapt(Mixture *mixture, const Colours *colours, const float *weights);

/* The negative logarithms of the density. */
void pf_mixture_costs(const Mixture *mixture, const ColourBatch *batch, float *costs);

#endif
