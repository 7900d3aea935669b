/* The blocks that a block requires directly, as offsets from it. */
#ifndef PFLOW_PROBLEMS_CLOSURE_PATTERN_H
#define PFLOW_PROBLEMS_CLOSURE_PATTERN_H

#include "base/watch.h"
#include "problems/closure/model.h"

/* An angle within this fraction of the slope counts as the slope, as 3-4-5 must at 45 degrees. */
#define SLOPE_TOLERANCE 1e-9

typedef struct Offset {
    int32_t x, y, z;
} Offset;

/* It is symmetric in x and in y, and ascends in z. */
typedef struct Pattern {
    Offset *offsets; /* for pf_free, whatever the status */
    size_t count;
    Offset reach; /* the greatest along each axis */
} Pattern;

/* The offsets within the slope that fit the model and are not sums of others. */
pflow_status pf_slope_pattern(const pflow_block_model *model, Watch *watch, Pattern *pattern,
                              pflow_error *error);

size_t pf_implied_arcs(const Pattern *pattern, const size_t size[AXES]);

#endif
