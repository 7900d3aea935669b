/* Total-variation denoising by parametric cuts (Hochbaum, 2001).
 *
 * The cells whose denoised value is below lambda are the smallest source side of a minimum cut, in
 * the grid where a cell's supply is lambda less its value and neighbours are joined by the weight.
 * So each cell's denoised value is its breakpoint. */
#include "parametric/denoise.h"

#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "parametric/chain.h"

/* The grid's capacities: an array for each axis that has arcs, the constants and the slopes. With
 * integers, all are multiplied by the weights' common denominator. */
typedef struct Terms {
    pflow_type type;
    int64_t denominator;
    void *arrays[PFLOW_MAX_AXES + 2];
    size_t count;
} Terms;

typedef union Term {
    int64_t whole;
    double real;
} Term;

static double real_weight(pflow_fraction weight) {
    return pf_ratio_to_double(ratio_of(weight), (Unit){0});
}

static double real_at(const Column *image, size_t cell) {
    return column_is_floating(image) ? column_floating_at(image, cell)
                                     : (double)(int64_t)column_integer_at(image, cell);
}

static pflow_status refuse_length(pflow_error *error) {
    return pf_fail(error, PFLOW_LIMIT,
                   "the image times the weights' denominator needs more than 64 bits");
}

static pflow_status check_weights(const Denoising *denoising, Terms *terms, pflow_error *error) {
    terms->type = column_is_floating(&denoising->image) ? PFLOW_DOUBLE : PFLOW_INT64;
    terms->denominator = 1;
    for (size_t axis = 0; axis < denoising->axes; axis++) {
        pflow_fraction weight = denoising->weights[axis];
        if (weight.numerator < 0 || weight.denominator <= 0)
            return pf_fail(error, PFLOW_INVALID,
                           "a weight is negative, or its denominator not positive");
        int64_t factor =
            weight.denominator / (int64_t)pf_common_divisor(terms->denominator, weight.denominator);
        if (terms->type == PFLOW_INT64 &&
            __builtin_mul_overflow(terms->denominator, factor, &terms->denominator))
            return refuse_length(error);
    }
    return PFLOW_OK;
}

static Term *new_array(Terms *terms, size_t cells, Term value) {
    Term *array = terms->arrays[terms->count++] = pf_allocate(cells, sizeof *array);
    for (size_t cell = 0; array && value.whole != 0 && cell < cells; cell++)
        array[cell] = value;
    return array;
}

static pflow_status add_axis(const Denoising *denoising, size_t axis, Terms *terms,
                             pflow_network *grid, pflow_error *error) {
    pflow_fraction weight = denoising->weights[axis];
    Term term = {.real = real_weight(weight)};
    if (terms->type == PFLOW_INT64 &&
        __builtin_mul_overflow(weight.numerator, terms->denominator / weight.denominator,
                               &term.whole))
        return refuse_length(error);
    const Term *capacities = new_array(terms, denoising->cells, term);
    if (!capacities)
        return pf_out_of_memory(denoising->cells * sizeof term, "the image's graph", error);
    int step[PFLOW_MAX_AXES] = {0};
    step[axis] = 1;
    return pflow_add_grid_arcs(grid, step, terms->type, capacities, capacities, PFLOW_BORROW,
                               error);
}

static pflow_status add_cells(const Denoising *denoising, Terms *terms, pflow_parametric *problem,
                              pflow_error *error) {
    const Column *image = &denoising->image;
    bool is_whole = terms->type == PFLOW_INT64;
    Term *constants = new_array(terms, denoising->cells, (Term){0});
    Term *slopes = new_array(terms, denoising->cells,
                             is_whole ? (Term){terms->denominator} : (Term){.real = 1});
    if (!constants || !slopes)
        return pf_out_of_memory(2 * denoising->cells * sizeof *slopes, "the image's graph", error);
    for (size_t cell = 0; cell < denoising->cells; cell++) {
        if (is_whole) {
            if (__builtin_mul_overflow((int64_t)column_integer_at(image, cell), -terms->denominator,
                                       &constants[cell].whole))
                return refuse_length(error);
        } else if (!isfinite(constants[cell].real = -column_floating_at(image, cell))) {
            return pf_fail(error, PFLOW_INVALID, "cell %zu of the image is not a finite number",
                           cell);
        }
    }
    Family family = {.count = denoising->cells,
                     .constants = {.data = constants, .type = (ColumnType)terms->type},
                     .slopes = {.data = slopes, .type = (ColumnType)terms->type}};
    return pf_parametric_adopt(problem, family, error);
}

static pflow_status find_levels(Denoising *denoising, const pflow_options *options,
                                pflow_error *error) {
    Terms terms = {0};
    pflow_network *grid = NULL;
    pflow_parametric *problem = NULL;
    pflow_status status = pflow_grid_create(denoising->axes, denoising->shape, NULL, &grid, error);
    denoising->cells = pflow_node_count(grid);
    if (status == PFLOW_OK)
        status = check_weights(denoising, &terms, error);
    for (size_t axis = denoising->axes; status == PFLOW_OK && axis-- > 0;)
        if (denoising->shape[axis] > 1 && denoising->weights[axis].numerator > 0)
            status = add_axis(denoising, axis, &terms, grid, error);
    denoising->arcs = pflow_arc_count(grid);
    if (status == PFLOW_OK)
        status = pflow_parametric_create(grid, &problem, error);
    if (status == PFLOW_OK) {
        problem->method = denoising->method;
        status = add_cells(denoising, &terms, problem, error);
    }
    if (status == PFLOW_OK)
        status = pflow_find_breakpoints(problem, NULL, NULL, options, &denoising->chain, error);
    double analysed = pf_now();
    if (status == PFLOW_OK && denoising->verifies)
        status = pflow_verify_chain(problem, denoising->chain, options, error);
    denoising->verify_seconds = pf_now() - analysed;
    pflow_parametric_destroy(problem);
    pflow_network_destroy(grid);
    for (size_t i = 0; i < terms.count; i++)
        pf_free(terms.arrays[i]);
    return status;
}

static double energy_of(const Denoising *denoising) {
    const double *values = denoising->denoised;
    size_t cells = denoising->cells, stride = 1;
    long double energy = 0;
    for (size_t cell = 0; cell < cells; cell++) {
        double change = values[cell] - real_at(&denoising->image, cell);
        energy += change * change / 2;
    }
    for (size_t axis = denoising->axes; cells > 0 && axis-- > 0; stride *= denoising->shape[axis]) {
        long double variation = 0;
        size_t slab = stride * denoising->shape[axis];
        for (size_t first = 0; first < cells; first += slab)
            for (size_t cell = first + stride; cell < first + slab; cell++)
                variation += fabs(values[cell] - values[cell - stride]);
        energy += variation * real_weight(denoising->weights[axis]);
    }
    return (double)energy;
}

pflow_status pf_denoise(Denoising *denoising, const pflow_options *options, pflow_error *error) {
    pflow_status status = find_levels(denoising, options, error);
    if (status != PFLOW_OK)
        return status;
    const pflow_chain *chain = denoising->chain;
    double *levels = pf_allocate(chain->step_count, sizeof *levels);
    if (!levels)
        return pf_out_of_memory(chain->step_count * sizeof *levels, "the image's levels", error);
    status = pflow_chain_doubles(chain, PFLOW_STEP_LAMBDA, 0, chain->step_count, levels, error);
    for (size_t cell = 0; cell < denoising->cells; cell++)
        denoising->denoised[cell] = levels[chain->node_steps[cell]];
    pf_free(levels);
    denoising->energy = energy_of(denoising);
    return status;
}

pflow_status pflow_denoise(size_t axes, const size_t *shape, pflow_type type, const void *image,
                           const pflow_fraction *weights, const pflow_options *options,
                           double *denoised, double *energy, pflow_error *error) {
    if (!image || !weights || !denoised)
        return pf_fail(error, PFLOW_INVALID,
                       "the image, the weights or the place for the result is NULL");
    if ((unsigned)type > PFLOW_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_type", (int)type);
    Denoising denoising = {.axes = axes,
                           .shape = shape,
                           .image = {.data = image, .type = (ColumnType)type},
                           .weights = weights,
                           .denoised = denoised};
    pflow_status status = pf_denoise(&denoising, options, error);
    pflow_chain_destroy(denoising.chain);
    if (energy)
        *energy = denoising.energy;
    return status;
}
