/* The colour models of object and background, and the counts that they learn from. */
#ifndef PFLOW_VISION_MODELS_H
#define PFLOW_VISION_MODELS_H

#include "vision/mixture.h"
#include "vision/patch.h"

enum { BACKGROUND = 0, OBJECT = 1, SIDES = 2 };

typedef struct Models {
    /* The bins that the picture uses, and their colours. `places` counts whole batches. */
    size_t used, places;
    Bin *bins;
    ColourBatch *batches;
    Colours colours;

    /* For each place: the cells beyond the window; those known to be on a side; and with them,
     * those that are thought to be. */
    float *beyond, *known[SIDES], *weights[SIDES];
    uint8_t *owners;

    bool is_boxed;
    Mixture mixtures[SIDES];
    float *evidence; /* for each bin: the logarithm of how much likelier it is in the object */
} Models;

/* Lists the colours in and beyond a patch that has no pins or cuts yet. Close the models, whatever
 * the status; zeroed ones are closed. */
pflow_status pf_models_open(Models *models, const Patch *patch, pflow_error *error);
void pf_models_close(Models *models);

/* Learns from the pins. In a box, the object's model starts from all that is not pinned too. */
pflow_status pf_models_learn(Models *models, const Patch *patch, int components, bool is_boxed,
                             pflow_error *error);

/* Learns from a cut, which may be of a coarser patch than the first. */
pflow_status pf_models_adapt(Models *models, const Patch *patch, pflow_error *error);

#endif
