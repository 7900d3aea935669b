/* Making a labeling: checking its costs, and finding each cell's neighbours. */
#include "vision/labeling.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"
#include "solve/handles.h"

static const double largest_of_type[] = {[PFLOW_INT32] = INT32_MAX,
                                         [PFLOW_INT64] = (double)INT64_MAX,
                                         [PFLOW_FLOAT] = FLT_MAX,
                                         [PFLOW_DOUBLE] = DBL_MAX};

/* Returns the first entry that is NaN or minus infinity, or `count`. */
static size_t survey_costs(const pflow_labeling *labeling, const void *costs, size_t count,
                           int threads, CostRange *range) {
    double largest = 0, forbidden = labeling->forbidden;
    pflow_type type = labeling->type;
    size_t first_bad = count;
    bool forbids = false;
#pragma omp parallel for num_threads(threads_for(count, threads)) reduction(max                    \
                                                                            : largest)             \
    reduction(min                                                                                  \
              : first_bad) reduction(||                                                            \
                                     : forbids)
    for (size_t i = 0; i < count; i++) {
        double cost = cost_at(costs, type, i);
        if (fabs(cost) <= largest && cost < forbidden)
            continue;
        if (cost >= forbidden)
            forbids = true;
        else if (isfinite(cost))
            largest = fabs(cost);
        else if (i < first_bad)
            first_bad = i;
    }
    *range = (CostRange){largest, forbids};
    return first_bad;
}

static pflow_status check_costs(pflow_labeling *labeling, const void *binary, int threads,
                                pflow_error *error) {
    size_t labels = labeling->labels, entries = labeling->cells * labels;
    size_t bad = survey_costs(labeling, labeling->unary, entries, threads, &labeling->unary_range);
    if (bad < entries)
        return pf_fail(error, PFLOW_INVALID, "the unary cost of label %zu at cell %s is %s",
                       bad % labels,
                       pf_name_cell(labeling->axes, labeling->shape, bad / labels).text,
                       isnan(cost_at(labeling->unary, labeling->type, bad)) ? "NaN" : "-inf");
    bad = survey_costs(labeling, binary, labels * labels, threads, &labeling->binary_range);
    if (bad < labels * labels)
        return pf_fail(error, PFLOW_INVALID, "the binary cost of labels %zu and %zu is %s",
                       bad / labels, bad % labels,
                       isnan(cost_at(binary, labeling->type, bad)) ? "NaN" : "-inf");
    return PFLOW_OK;
}

static void copy_binary(pflow_labeling *labeling, const void *binary) {
    size_t labels = labeling->labels;
    labeling->agreement_is_free = true;
    for (size_t i = 0; i < labels * labels; i++) {
        double cost = labeling->binary[i] = cost_at(binary, labeling->type, i);
        if (cost < 0 || (cost > 0 && i / labels == i % labels))
            labeling->agreement_is_free = false;
    }
}

/* Sets the weight, and what follows from it. `reach` is more than a cell can save by a change of
 * label. A forbidden pair can hold a whole grid back, so its penalty must outweigh all cells. */
static pflow_status set_total_weight(pflow_labeling *labeling, double weight, pflow_error *error) {
    double reach = 4 * labeling->unary_range.largest + 16 * weight * labeling->binary_range.largest;
    double penalty = reach > 0 ? reach : 1, largest_capacity = 2 * penalty;
    if (labeling->binary_range.forbids) {
        penalty *= (double)labeling->cells;
        largest_capacity = penalty * (2 + 8 * PFLOW_MAX_LABELING_STEPS);
    }
    if (!(largest_capacity <= (is_integral(labeling) ? 0x1p53 : DBL_MAX)))
        return pf_fail(error, PFLOW_LIMIT,
                       "the costs are too large to be added up %s; to forbid a choice, use %s",
                       is_integral(labeling) ? "exactly" : "as doubles",
                       is_integral(labeling) ? "the largest number of the type" : "infinity");
    labeling->total_weight = weight;
    labeling->penalty = penalty;
    labeling->largest_capacity = largest_capacity;
    return PFLOW_OK;
}

/* ---- Neighbours ---- */

/* The cells of a row, from `first` up to `end`, that can take a step. */
typedef struct Stretch {
    size_t first, end;
} Stretch;

static Stretch stretch_of(const pflow_labeling *labeling, size_t row, const int *step, int sign) {
    size_t last = labeling->axes - 1;
    int64_t width = (int64_t)labeling->shape[last], along = (int64_t)sign * step[last];
    size_t start = row * (size_t)width;
    bool inside = along < width && along > -width;
    for (size_t axis = last; axis-- > 0; row /= labeling->shape[axis]) {
        int64_t target = (int64_t)(row % labeling->shape[axis]) + (int64_t)sign * step[axis];
        inside = inside && target >= 0 && target < (int64_t)labeling->shape[axis];
    }
    if (!inside)
        return (Stretch){0, 0};
    return (Stretch){start + (size_t)(along < 0 ? -along : 0),
                     start + (size_t)(along > 0 ? width - along : width)};
}

static size_t row_count(const pflow_labeling *labeling) {
    size_t rows = 1;
    for (size_t axis = 0; axis + 1 < labeling->axes; axis++)
        rows *= labeling->shape[axis];
    return rows;
}

static void add_direction(pflow_labeling *labeling, const int *step, const void *weights) {
    size_t index = labeling->direction_count++, offset = 0;
    Direction *direction = &labeling->directions[index];
    for (size_t axis = 0; axis < labeling->axes; axis++) {
        direction->step[axis] = step[axis];
        offset = offset * labeling->shape[axis] + (size_t)step[axis];
    }
    direction->offset = (ptrdiff_t)offset;
    direction->weights = weights;
    for (size_t row = 0; row < row_count(labeling); row++) {
        Stretch forward = stretch_of(labeling, row, step, 1);
        Stretch backward = stretch_of(labeling, row, step, -1);
        for (size_t cell = forward.first; cell < forward.end; cell++)
            labeling->neighbours[cell] |= ahead(index);
        for (size_t cell = backward.first; cell < backward.end; cell++)
            labeling->neighbours[cell] |= behind(index);
    }
}

static pflow_status survey_weights(const pflow_labeling *labeling, const int *step,
                                   const void *weights, double *largest, pflow_error *error) {
    *largest = weights ? 0 : 1;
    for (size_t row = 0; weights && row < row_count(labeling); row++) {
        Stretch stretch = stretch_of(labeling, row, step, 1);
        for (size_t cell = stretch.first; cell < stretch.end; cell++) {
            double weight = cost_at(weights, labeling->type, cell);
            if (!(weight >= 0 && isfinite(weight)))
                return pf_fail(error, PFLOW_INVALID,
                               "the weight at cell %s is %g: it must be finite and not negative",
                               pf_name_cell(labeling->axes, labeling->shape, cell).text, weight);
            *largest = weight > *largest ? weight : *largest;
        }
    }
    return PFLOW_OK;
}

pflow_status pflow_labeling_add_step(pflow_labeling *labeling, const int *step, const void *weights,
                                     pflow_error *error) {
    static const int standing[PFLOW_MAX_AXES];
    if (!labeling || !step)
        return pf_fail(error, PFLOW_INVALID, "the labeling or the step is NULL");
    if (memcmp(step, standing, labeling->axes * sizeof *step) == 0)
        return pf_fail(error, PFLOW_INVALID, "a step of zeros leads to no neighbour");
    if (labeling->direction_count == PFLOW_MAX_LABELING_STEPS)
        return pf_fail(error, PFLOW_LIMIT, "a labeling has at most %d steps",
                       PFLOW_MAX_LABELING_STEPS);
    double largest = 0, before = labeling->has_default_directions ? 0 : labeling->total_weight;
    pflow_status status = survey_weights(labeling, step, weights, &largest, error);
    if (status == PFLOW_OK)
        status = set_total_weight(labeling, before + largest, error);
    if (status != PFLOW_OK)
        return status;
    if (labeling->has_default_directions) {
        labeling->has_default_directions = false;
        labeling->direction_count = 0;
        memset(labeling->neighbours, 0, labeling->cells * sizeof *labeling->neighbours);
    }
    add_direction(labeling, step, weights);
    return PFLOW_OK;
}

/* ---- The handle ---- */

static pflow_status fill(pflow_labeling *labeling, const void *binary, int threads,
                         pflow_error *error) {
    pflow_status status = pf_start_threads(threads, error);
    if (status == PFLOW_OK)
        status = check_costs(labeling, binary, threads, error);
    if (status == PFLOW_OK)
        status = set_total_weight(labeling, (double)labeling->axes, error);
    if (status != PFLOW_OK)
        return status;
    size_t pairs = labeling->labels * labeling->labels;
    labeling->binary = pf_allocate(pairs, sizeof *labeling->binary);
    labeling->neighbours = pf_allocate(labeling->cells, sizeof *labeling->neighbours);
    if (!labeling->binary || !labeling->neighbours)
        return pf_out_of_memory(pairs * sizeof(double) + labeling->cells * sizeof(uint32_t),
                                "the labeling", error);
    copy_binary(labeling, binary);
    for (size_t axis = labeling->axes; axis-- > 0;) {
        int step[PFLOW_MAX_AXES] = {0};
        step[axis] = 1;
        add_direction(labeling, step, NULL);
    }
    return PFLOW_OK;
}

pflow_status pflow_labeling_create(size_t axes, const size_t *shape, size_t labels, pflow_type type,
                                   const void *unary, const void *binary,
                                   const pflow_options *options, pflow_labeling **labeling,
                                   pflow_error *error) {
    if (labeling)
        *labeling = NULL;
    if (!labeling || !shape || !unary || !binary)
        return pf_fail(error, PFLOW_INVALID,
                       "the shape, the costs or the place for the labeling is NULL");
    if (axes < 1 || axes > PFLOW_MAX_AXES)
        return pf_fail(error, PFLOW_INVALID, "a grid has 1 to %d axes, not %zu", PFLOW_MAX_AXES,
                       axes);
    if (labels < 1 || labels > PFLOW_MAX_LABELS)
        return pf_fail(error, labels ? PFLOW_LIMIT : PFLOW_INVALID,
                       "a labeling has 1 to %d labels, not %zu", PFLOW_MAX_LABELS, labels);
    if ((unsigned)type > PFLOW_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_type", (int)type);
    size_t cells = 0;
    pflow_status status = pf_count_cells(axes, shape, &cells, error);
    if (status != PFLOW_OK)
        return status;
    pflow_labeling *made = pf_allocate(1, sizeof *made);
    if (!made)
        return pf_out_of_memory(sizeof *made, "the labeling", error);
    *made = (pflow_labeling){.axes = axes,
                             .cells = cells,
                             .labels = labels,
                             .type = type,
                             .unary = unary,
                             .forbidden = largest_of_type[type],
                             .has_default_directions = true};
    memcpy(made->shape, shape, axes * sizeof *shape);
    status = fill(made, binary, pf_thread_count(options), error);
    if (status == PFLOW_OK)
        *labeling = made;
    else
        pflow_labeling_destroy(made);
    return status;
}

void pflow_labeling_destroy(pflow_labeling *labeling) {
    if (labeling) {
        pf_free(labeling->binary);
        pf_free(labeling->neighbours);
    }
    pf_free(labeling);
}
