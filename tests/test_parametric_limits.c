/* Parametric numbers at their limits, denoising, refusals, cancellation and failing allocations. */
#include "support/faults.h"

#include <math.h>
#include <pflow/denoise.h>

#include "io/input.h"
#include "parametric/ratio.h"
#include "solve/handles.h"
#include "support/parametric_cases.h"

/* ---- Fractions ---- */

static void expect_text(Ratio ratio, Unit unit, const char *expected) {
    char text[PFLOW_FRACTION_ROOM];
    pf_ratio_text(ratio, unit, text);
    assert_string_equal(text, expected);
}

static void fractions_are_written_in_full(void **state) {
    (void)state;
    expect_text((Ratio){0, 7}, (Unit){0}, "0");
    expect_text((Ratio){-600, 6}, (Unit){0}, "-100");
    expect_text((Ratio){14, 6}, (Unit){0}, "7/3");
    expect_text((Ratio){-3, 48}, (Unit){.decimals = 1}, "-0.00625");
    expect_text((Ratio){10, 3}, (Unit){.decimals = 42},
                "1/300000000000000000000000000000000000000000");
    expect_text((Ratio){1, 3}, (Unit){.bits = -130}, "1361129467683753853853498429727072845824/3");
    expect_text((Ratio){1, 1}, (Unit){.bits = 60},
                "0.000000000000000000867361737988403547205962240695953369140625");
}

static void close_and_long_fractions_are_sorted_exactly(void **state) {
    (void)state;
    enum { COUNT = 100 };
    const Wide large = (Wide)1 << 120;
    Ratio ratios[COUNT];
    for (int i = 0; i < COUNT; i++) /* -(n + 1)/n rises with n */
        ratios[i] = (Ratio){-(large + i * 37 % COUNT + 1), large + i * 37 % COUNT};
    Keyed *sorted = pf_sort_ratios(ratios, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        assert_int_equal(sorted[i].item * 37 % COUNT, i);
    pf_free(sorted);
}

/* ---- Two nodes with no arcs ---- */

typedef struct Pair {
    pflow_network *network;
    pflow_parametric *problem;
    pflow_chain *chain;
} Pair;

static int make_pair(void **state) {
    Pair *pair = *state = test_calloc(1, sizeof *pair);
    return pflow_network_create(2, &pair->network, NULL) ||
           pflow_parametric_create(pair->network, &pair->problem, NULL);
}

static int destroy_pair(void **state) {
    Pair *pair = *state;
    pflow_chain_destroy(pair->chain);
    pflow_parametric_destroy(pair->problem);
    pflow_network_destroy(pair->network);
    test_free(pair);
    return 0;
}

static pflow_status add_lines(Pair *pair, pflow_type type, const void *constants,
                              const void *slopes, pflow_error *error) {
    return pflow_parametric_add_linear(pair->problem, PFLOW_FROM_SOURCE, 2, NULL, type, constants,
                                       slopes, false, error);
}

static void breakpoints_that_doubles_cannot_tell_stay_apart(void **state) {
    Pair *pair = *state;
    const int64_t large = (int64_t)1 << 58;
    pflow_fraction found[2];
    assert_ok(add_lines(pair, PFLOW_INT64, (int64_t[]){-large - 1, -large - 2},
                        (int64_t[]){large, large + 1}, NULL));
    assert_ok(pflow_add_pair(pair->network, 0, 1, 0, 0, NULL));
    assert_ok(pflow_find_breakpoints(pair->problem, NULL, NULL, NULL, &pair->chain, NULL));
    assert_ok(pflow_chain_fractions(pair->chain, PFLOW_STEP_LAMBDA, 0, 2, found, NULL));
    assert_true(found[0].denominator == large + 1 && found[1].denominator == large);
    assert_int_equal(pflow_chain_counter(pair->chain, "capacity_bits"), 128);
}

static void integers_that_are_too_long_are_refused(void **state) {
    Pair *pair = *state;
    pflow_error error;
    assert_ok(
        add_lines(pair, PFLOW_INT64, (int64_t[]){INT64_MIN, 1}, (int64_t[]){INT64_MAX, 2}, NULL));
    assert_fails(pflow_find_breakpoints(pair->problem, NULL, NULL, NULL, &pair->chain, &error),
                 PFLOW_LIMIT, error, "128 bits");
}

static void doubles_that_are_too_long_are_rounded_within_the_bound(void **state) {
    Pair *pair = *state;
    double lambdas[2], values[2];
    assert_ok(add_lines(pair, PFLOW_DOUBLE, (double[]){-1e-30, -0.3}, (double[]){0.7, 1e-3}, NULL));
    assert_ok(pflow_find_breakpoints(pair->problem, NULL, NULL, NULL, &pair->chain, NULL));
    assert_ok(pflow_chain_doubles(pair->chain, PFLOW_STEP_LAMBDA, 0, 2, lambdas, NULL));
    assert_ok(pflow_chain_doubles(pair->chain, PFLOW_STEP_VALUE, 0, 2, values, NULL));
    double bound = pflow_chain_error_bound(pair->chain);
    assert_true(bound > 0 && bound < 1e-12 && fabs(values[0] + 0.3) <= bound &&
                fabs(values[1]) <= bound);
    assert_true(fabs(lambdas[0]) < 1e-15 && fabs(lambdas[1] - 300) < 1e-10);
}

static void a_stand_in_for_infinity_needs_no_wide_numbers(void **state) {
    Pair *pair = *state;
    pflow_fraction found;
    assert_ok(add_lines(pair, PFLOW_INT32, (int32_t[]){0, -7}, (int32_t[]){1, 2}, NULL));
    assert_ok(pflow_add_arc(pair->network, 0, 1, INT64_MAX, NULL));
    assert_ok(pflow_find_breakpoints(pair->problem, &(pflow_fraction){0, 1},
                                     &(pflow_fraction){9, 1}, NULL, &pair->chain, NULL));
    assert_ok(pflow_chain_fractions(pair->chain, PFLOW_STEP_LAMBDA, 0, 1, &found, NULL));
    assert_true(found.numerator == 7 && found.denominator == 3);
    assert_int_equal(pflow_chain_counter(pair->chain, "capacity_bits"), 32);
}

static bool wave(double lambda, size_t count, const uint32_t *arcs, double *capacities,
                 void *context) {
    for (size_t i = 0; i < count; i++)
        capacities[i] = sin(lambda) + arcs[i];
    return !context;
}

static void bad_arguments_are_named(void **state) {
    Pair *pair = *state;
    pflow_parametric *problem = pair->problem;
    pflow_chain **chain = &pair->chain;
    pflow_error error;
    const pflow_fraction falling[] = {{2, 1}, {1, 1}}, broken = {1, 0};
    assert_fails(add_lines(pair, PFLOW_INT32, NULL, (int32_t[]){1, -1}, &error), PFLOW_INVALID,
                 error, "arc 1 from the source falls");
    assert_fails(add_lines(pair, PFLOW_DOUBLE, (double[]){NAN, 0}, NULL, &error), PFLOW_INVALID,
                 error, "arc 0");
    assert_fails(pflow_parametric_add_table(problem, PFLOW_TO_SINK, 1, NULL, PFLOW_INT32, 2,
                                            (int32_t[]){1, 2}, &error),
                 PFLOW_INVALID, error, "to the sink rises");
    assert_fails(pflow_parametric_add_function(problem, PFLOW_TO_SINK, 3, NULL, wave, NULL, &error),
                 PFLOW_INVALID, error, "node 2");
    assert_fails(pflow_parametric_set_method(problem, "magic", &error), PFLOW_INVALID, error,
                 "spmf");
    assert_fails(pflow_find_cuts(problem, 2, falling, NULL, chain, &error), PFLOW_INVALID, error,
                 "below the one before");
    assert_fails(pflow_find_breakpoints(problem, &broken, NULL, NULL, chain, &error), PFLOW_INVALID,
                 error, "denominator");
    assert_fails(pflow_locate_breakpoints(problem, 0, 1, 1e-30, NULL, chain, &error), PFLOW_LIMIT,
                 error, "precision");

    assert_ok(pflow_parametric_add_function(problem, PFLOW_FROM_SOURCE, 2, NULL, wave, NULL, NULL));
    assert_fails(pflow_find_breakpoints(problem, NULL, NULL, NULL, chain, &error), PFLOW_INVALID,
                 error, "to a precision");
    assert_fails(pflow_locate_breakpoints(problem, 0, 7, 0.1, NULL, chain, &error), PFLOW_INVALID,
                 error, "falls");
    assert_ok(pflow_parametric_add_function(problem, PFLOW_FROM_SOURCE, 2, NULL, wave, pair, NULL));
    assert_fails(pflow_locate_breakpoints(problem, 0, 1, 0.1, NULL, chain, &error), PFLOW_CANCELLED,
                 error, "function");
}

/* ---- Denoising ---- */

enum { ROWS = 132, COLUMNS = 126, CELLS = ROWS * COLUMNS }; /* enough arcs for a team to build */

static double energy_of(const double *smooth, const int32_t *image, const double weights[2]) {
    double energy = 0;
    for (size_t cell = 0; cell < CELLS; cell++) {
        energy += pow(smooth[cell] - image[cell], 2) / 2;
        energy += cell >= COLUMNS ? weights[0] * fabs(smooth[cell] - smooth[cell - COLUMNS]) : 0;
        energy += cell % COLUMNS ? weights[1] * fabs(smooth[cell] - smooth[cell - 1]) : 0;
    }
    return energy;
}

static void no_level_set_of_a_denoised_image_can_be_improved(void **state) {
    (void)state;
    static int32_t image[CELLS];
    static double smooth[CELLS], moved[CELLS];
    Random random = {7};
    for (size_t cell = 0; cell < CELLS; cell++)
        image[cell] =
            (int32_t)random_below(&random, 40) + (cell % COLUMNS > cell / COLUMNS ? 100 : 0);
    const double weights[] = {3.5, 10.0 / 3};
    double energy = 0;
    assert_ok(pflow_denoise(2, (size_t[]){ROWS, COLUMNS}, PFLOW_INT32, image,
                            (pflow_fraction[]){{7, 2}, {10, 3}}, &(pflow_options){.threads = 3},
                            smooth, &energy, NULL));
    assert_true(fabs(energy_of(smooth, image, weights) - energy) < 1e-6);
    for (int trial = 0; trial < 40; trial++) {
        double level = smooth[random_below(&random, CELLS)];
        for (size_t cell = 0; cell < CELLS; cell++)
            moved[cell] = smooth[cell] + (smooth[cell] != level ? 0 : trial % 2 ? 1e-3 : -1e-3);
        assert_true(energy_of(moved, image, weights) > energy + 1e-7);
    }
}

static bool cancel_the_cut(const pflow_progress *progress, void *context) {
    (void)context;
    return progress->phase != PFLOW_PHASE_CUT;
}

static void an_analysis_can_be_cancelled(void **state) {
    (void)state;
    const float image[] = {1, 5, 2};
    double smooth[3];
    pflow_error error;
    assert_fails(pflow_denoise(1, (size_t[]){3}, PFLOW_FLOAT, image, &(pflow_fraction){1, 2},
                               &(pflow_options){.callback = cancel_the_cut}, smooth, NULL, &error),
                 PFLOW_CANCELLED, error, "cancelled");
}

/* ---- Failing allocations ---- */

/* Its arcs are clamped and infinite, and it has terminal nodes. */
static const ParametricCase troubled = {
    .nodes = 5,
    .arcs = 4,
    .source = 0,
    .sink = 4,
    .tails = {0, 1, 2, 3},
    .heads = {1, 2, 3, 4},
    .forward = {1, INFINITY, 2, 9},
    .linear = {
        {.count = 2, .nodes = {1, 3}, .constants = {-2, -6}, .slopes = {1, 2}, .clamped = true}}};

static pflow_status analyse(const void *context, pflow_error *error) {
    const char *way = context;
    pflow_options options = {.threads = 1, .algorithm = strcmp(way, "delegated") == 0};
    pflow_network *network = NULL;
    pflow_parametric *problem = NULL;
    pflow_chain *chain = NULL;
    pflow_status status = case_problem(&troubled, &network, &problem, error);
    if (status == PFLOW_OK && strcmp(way, "spmf") == 0)
        status = pflow_parametric_set_method(problem, way, error);
    if (status == PFLOW_OK && strcmp(way, "function") == 0) {
        status = pflow_parametric_add_function(problem, PFLOW_FROM_SOURCE, 1, (pflow_node[]){2},
                                               wave, NULL, error);
        if (status == PFLOW_OK)
            status = pflow_find_cuts(problem, 2, (pflow_fraction[]){{0, 1}, {1, 1}}, &options,
                                     &chain, error);
    } else if (status == PFLOW_OK) {
        status = pflow_find_breakpoints(problem, NULL, NULL, &options, &chain, error);
    }
    if (status == PFLOW_OK)
        status = pflow_verify_chain(problem, chain, &options, error);
    pflow_chain_destroy(chain);
    pflow_parametric_destroy(problem);
    pflow_network_destroy(network);
    return status;
}

static pflow_status read_file(const void *path, pflow_error *error) {
    pflow_parametric_file *file = NULL;
    pflow_status status =
        pflow_parametric_file_read(path, &(pflow_read_options){.threads = 1}, &file, error);
    pflow_parametric_file_destroy(file);
    return status;
}

static pflow_status denoise(const void *context, pflow_error *error) {
    double smooth[2];
    pflow_status status =
        pflow_denoise(1, (size_t[]){2}, PFLOW_INT32, context, &(pflow_fraction){1, 2},
                      &(pflow_options){.threads = 1}, smooth, NULL, error);
    assert_true(status != PFLOW_OK || (smooth[0] == 1.5 && smooth[1] == 4.5));
    return status;
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    sweep(analyse, "spmf");
    sweep(analyse, "delegated");
    sweep(analyse, "function");
    sweep(read_file, PFLOW_SOURCE_DIR "/tests/fuzz/seeds/parametric/table");
    sweep(denoise, (const int32_t[]){1, 5});
}

#define pair_test(test) cmocka_unit_test_setup_teardown(test, make_pair, destroy_pair)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fractions_are_written_in_full),
        cmocka_unit_test(close_and_long_fractions_are_sorted_exactly),
        pair_test(breakpoints_that_doubles_cannot_tell_stay_apart),
        pair_test(integers_that_are_too_long_are_refused),
        pair_test(doubles_that_are_too_long_are_rounded_within_the_bound),
        pair_test(a_stand_in_for_infinity_needs_no_wide_numbers),
        pair_test(bad_arguments_are_named),
        cmocka_unit_test(no_level_set_of_a_denoised_image_can_be_improved),
        cmocka_unit_test(an_analysis_can_be_cancelled),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
