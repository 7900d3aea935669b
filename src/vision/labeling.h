/* The inside of a pflow_labeling.
 *
 * Costs of every type are worked on as doubles. For integers that is exact, since a labeling whose
 * sums could reach 2^53 is refused. A forbidden choice costs a finite penalty that outweighs all
 * that it could save, so a move avoids as many of them as it can, even from a start that has some.
 */
#ifndef PFLOW_VISION_LABELING_H
#define PFLOW_VISION_LABELING_H

#include <pflow/vision.h>

#include "graph/column.h"
#include "vision/extent.h"

typedef struct Direction {
    int step[PFLOW_MAX_AXES];
    ptrdiff_t offset;
    const void *weights; /* NULL: ones */
} Direction;

/* What a table of costs holds. */
typedef struct CostRange {
    double largest; /* the magnitude of the finite entries */
    bool forbids;
} CostRange;

struct pflow_labeling {
    size_t axes, shape[PFLOW_MAX_AXES], cells, labels;
    pflow_type type;
    const void *unary;
    double *binary;
    double forbidden; /* the least entry that forbids */
    CostRange unary_range, binary_range;
    bool agreement_is_free; /* `binary` has zeros on its diagonal, and nothing below zero */

    Direction directions[PFLOW_MAX_LABELING_STEPS];
    size_t direction_count;
    bool has_default_directions;
    uint32_t *neighbours; /* for each cell, the bits `ahead` and `behind` of those that it has */

    double total_weight; /* the sum of each direction's largest weight */
    double penalty;      /* for a forbidden choice */
    double largest_capacity;
};

static inline uint32_t ahead(size_t direction) {
    return 1U << 2 * direction;
}

static inline uint32_t behind(size_t direction) {
    return 2U << 2 * direction;
}

static inline bool is_integral(const pflow_labeling *labeling) {
    return labeling->type == PFLOW_INT32 || labeling->type == PFLOW_INT64;
}

static inline double cost_at(const void *costs, pflow_type type, size_t index) {
    switch (type) {
    case PFLOW_INT32:
        return ((const int32_t *)costs)[index];
    case PFLOW_INT64:
        return (double)((const int64_t *)costs)[index];
    case PFLOW_FLOAT:
        return ((const float *)costs)[index];
    default:
        return ((const double *)costs)[index];
    }
}

/* These two give the entries as they are. */
static inline double unary_entry(const pflow_labeling *labeling, size_t cell, int32_t label) {
    return cost_at(labeling->unary, labeling->type, cell * labeling->labels + (size_t)label);
}

static inline double binary_entry(const pflow_labeling *labeling, int32_t first, int32_t second) {
    return labeling->binary[(size_t)first * labeling->labels + (size_t)second];
}

static inline double weight_at(const pflow_labeling *labeling, size_t direction, size_t cell) {
    const void *weights = labeling->directions[direction].weights;
    return weights ? cost_at(weights, labeling->type, cell) : 1;
}

/* An energy, which forbidden choices make infinite. They are counted, and the rest is summed. */
typedef struct Energy {
    size_t forbidden;
    Wide whole;           /* for integer costs */
    long double floating; /* for the others */
    uint64_t label_sum;   /* a swap that ties only raises labels */
} Energy;

Energy pf_labeling_energy(const pflow_labeling *labeling, const int32_t *labels, int threads);

/* Moves go down this order, so a run ends even where rounding misleads one of them. */
static inline bool is_progress(Energy one, Energy other) {
    if (one.forbidden != other.forbidden)
        return one.forbidden < other.forbidden;
    if (one.whole != other.whole || one.floating != other.floating)
        return one.whole < other.whole || one.floating < other.floating;
    return one.label_sum > other.label_sum;
}

/* Begins a call on given labels: checks them and the handle, and starts the threads. */
pflow_status pf_admit_labels(const pflow_labeling *labeling, const int32_t *labels, int threads,
                             pflow_error *error);

#endif
