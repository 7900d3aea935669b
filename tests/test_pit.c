/* Pits against the general solver, which is given an arc for every offset in the slope's cone. */
#include "support/solving.h"

#include <math.h>

#include "problems/closure/pit.h"
#include "solve/handles.h"
#include "support/random.h"

typedef struct Site {
    size_t nx, ny, nz, cells, benches;
    double degrees, edges[AXES];
    int64_t *revenues, *costs;
} Site;

/* A few lenses of ore under uneven ground. Small numbers make many ties. */
static Site draw_site(Random *random, size_t nx, size_t ny, size_t nz, uint32_t spread) {
    Site site = {nx, ny, nz, nx * ny * nz, 8, 45, {1, 1, 1}, NULL, NULL};
    site.revenues = test_calloc(site.cells, sizeof(int64_t));
    site.costs = test_calloc(site.cells, sizeof(int64_t));
    double phase = random_below(random, 100);
    for (size_t cell = 0; cell < site.cells; cell++) {
        size_t x = cell % nx, y = cell / nx % ny, z = cell / nx / ny;
        double grade = sin((double)x / 4 + phase) * cos((double)y / 5) + sin((double)z / 2 + phase);
        if ((double)z + 2 * sin((double)(x + y) / 6) > (double)nz - 1)
            continue;
        site.costs[cell] = random_below(random, spread + 1);
        site.revenues[cell] = grade > 0.7 ? random_below(random, 5 * spread) : 0;
    }
    return site;
}

static void free_site(const Site *site) {
    test_free(site->revenues);
    test_free(site->costs);
}

static pflow_block_model *new_model(size_t nx, size_t ny, size_t nz) {
    pflow_block_model *model = NULL;
    assert_ok(pflow_block_model_create(&model, NULL));
    assert_ok(pflow_block_model_set_size(model, nx, ny, nz, NULL));
    return model;
}

static pflow_block_model *model_of(const Site *site) {
    pflow_block_model *model = new_model(site->nx, site->ny, site->nz);
    const double *edges = site->edges;
    assert_ok(pflow_block_model_set_block_size(model, edges[0], edges[1], edges[2], NULL));
    assert_ok(pflow_block_model_set_slope(model, site->degrees, site->benches, NULL));
    assert_ok(
        pflow_block_model_set_revenues(model, PFLOW_INT64, site->revenues, site->costs, NULL));
    return model;
}

static bool is_required(const Site *site, size_t lower, size_t upper) {
    size_t columns = site->nx * site->ny, from[] = {lower % columns / site->nx, lower / columns},
           to[] = {upper % columns / site->nx, upper / columns};
    double dx = (double)(upper % site->nx) - (double)(lower % site->nx);
    double dy = (double)to[0] - (double)from[0], dz = (double)to[1] - (double)from[1];
    return dz > 0 && dz <= (double)site->benches &&
           atan2(dz * site->edges[2], hypot(dx * site->edges[0], dy * site->edges[1])) >=
               site->degrees * M_PI / 180 - 1e-12;
}

/* Compares a shell with the closure for a factor in tenths. */
static void compare(const Site *site, const pflow_closure_graph *graph, const pflow_pit *pit,
                    size_t shell, const pflow_options *options) {
    pflow_closure *closure = NULL;
    assert_ok(pflow_closure_solve(graph, options, &closure, NULL));
    assert_true(pflow_closure_value_double(closure) == (double)pit->shells[shell].value);
    assert_int_equal(pflow_closure_size(closure), pflow_pit_blocks(pit, shell));
    for (size_t cell = 0; cell < site->cells; cell++) {
        uint16_t first = pflow_pit_block_shells(pit)[cell];
        assert_int_equal(first > 0 && first <= shell + 1, pflow_closure_members(closure)[cell]);
    }
    pflow_closure_destroy(closure);
}

static void compare_shells(const Site *site, const pflow_pit *pit, const pflow_options *options) {
    size_t arcs = 0, cells = site->cells;
    pflow_node *tails = test_malloc(2 * cells * cells * sizeof *tails),
               *heads = tails + cells * cells;
    int64_t *weights = test_malloc(cells * sizeof *weights);
    for (pflow_node lower = 0; lower < cells; lower++)
        for (pflow_node upper = lower; upper < cells; upper++) {
            tails[arcs] = lower;
            heads[arcs] = upper;
            arcs += is_required(site, lower, upper);
        }
    for (size_t shell = 0; shell < pflow_pit_shell_count(pit); shell++) {
        for (size_t cell = 0; cell < cells; cell++)
            weights[cell] =
                pit->factors.numerators[shell] * site->revenues[cell] - 10 * site->costs[cell];
        pflow_closure_graph *graph = NULL;
        assert_ok(pflow_closure_graph_create(cells, PFLOW_INT64, weights, &graph, NULL));
        assert_ok(pflow_closure_require(graph, arcs, tails, heads, NULL));
        compare(site, graph, pit, shell, options);
        pflow_closure_graph_destroy(graph);
    }
    test_free(tails);
    test_free(weights);
}

static const int64_t tenths[] = {0, 3, 5, 10, 11, 20};

static pflow_pit *verified_shells(const pflow_block_model *model, size_t skipped,
                                  const pflow_options *options) {
    pflow_pit *pit = NULL;
    pflow_error error;
    if (pflow_pit_solve_shells(model, LENGTH(tenths) - skipped, tenths + skipped, 1, options, &pit,
                               &error) != PFLOW_OK ||
        pflow_pit_verify(model, pit, options, &error) != PFLOW_OK)
        fail_msg("%s", error.message);
    return pit;
}

static void shells_are_the_closures_of_the_whole_cone(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 40; seed++) {
        Random random = {seed};
        size_t nx = random_between(&random, 1, 12), ny = random_between(&random, 1, 5);
        size_t nz = random_between(&random, 1, 7);
        Site site = draw_site(&random, nx, ny, nz, seed % 3 ? 2 : 1000);
        site.degrees = seed % 4 ? 5 * random_between(&random, 3, 18) : 45;
        site.benches = random_between(&random, 1, 8);
        site.edges[seed % AXES] = 0.5 * random_between(&random, 1, 4);
        pflow_options *options = new_options(1, (pflow_side)(seed / 4 % 2));
        options->stress.seed = random_below(&random, 2);
        pflow_block_model *model = model_of(&site);
        pflow_pit *pit = verified_shells(model, seed % 5, options);
        compare_shells(&site, pit, options);
        pflow_pit_destroy(pit);
        pflow_block_model_destroy(model);
        pflow_options_destroy(options);
        free_site(&site);
    }
}

static void threads_and_width_change_no_shell(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 2; seed++) {
        Site site = draw_site(&(Random){seed}, 30, 30, 12, seed ? 3 : 100);
        pflow_pit *pits[2];
        for (int wide = 0; wide < 2; wide++) {
            pflow_options *options = new_options(wide ? 4 : 1, (pflow_side)seed);
            options->stress.seed = !wide;
            pflow_block_model *model = model_of(&site);
            pits[wide] = verified_shells(model, 2, options);
            assert_int_equal(pflow_pit_counter(pits[wide], "capacity_bits"), wide ? 128 : 64);
            assert_int_equal(pflow_pit_counter(pits[wide], "lock_attempts") > 0, wide);
            for (size_t cell = 0; !wide && cell < site.cells; cell++) {
                site.revenues[cell] *= INT64_MAX / 501;
                site.costs[cell] *= INT64_MAX / 501;
            }
            pflow_block_model_destroy(model);
            pflow_options_destroy(options);
        }
        assert_memory_equal(pflow_pit_block_shells(pits[0]), pflow_pit_block_shells(pits[1]),
                            site.cells * sizeof(uint16_t));
        pflow_pit_destroy(pits[0]);
        pflow_pit_destroy(pits[1]);
        free_site(&site);
    }
}

static void the_pattern_at_45_degrees_has_no_spare_offsets(void **state) {
    (void)state;
    static const int32_t air[10 * 10 * 10];
    static const size_t benches_and_offsets[][2] = {{2, 5}, {3, 9}, {8, 17}, {9, 25}};
    pflow_block_model *model = new_model(10, 10, 10);
    assert_ok(pflow_block_model_set_values(model, PFLOW_INT32, air, NULL));
    for (size_t i = 0; i < LENGTH(benches_and_offsets); i++) {
        pflow_pit *pit = NULL;
        assert_ok(pflow_block_model_set_slope(model, 45, benches_and_offsets[i][0], NULL));
        assert_ok(pflow_pit_solve(model, NULL, &pit, NULL));
        assert_int_equal(pit->offsets, benches_and_offsets[i][1]);
        pflow_pit_destroy(pit);
    }
    pflow_block_model_destroy(model);
}

static void doubles_are_exact_or_bounded(void **state) {
    (void)state;
    pflow_block_model *model = new_model(1, 1, 3);
    assert_ok(
        pflow_block_model_set_values(model, PFLOW_DOUBLE, (double[]){-INFINITY, 2.5, -0.75}, NULL));
    pflow_pit *pit = verified_shells(model, 1, NULL);
    static const char *const values[] = {"0", "0.5", "1.75", "2", "4.25"};
    for (size_t shell = 0; shell < LENGTH(values); shell++) {
        assert_string_equal(pflow_pit_value_text(pit, shell), values[shell]);
        assert_true(pflow_pit_value_double(pit, shell) == strtod(values[shell], NULL));
    }
    assert_string_equal(pflow_pit_base_value_text(pit, 4), "1.75");
    assert_true(pflow_pit_error_bound(pit) == 0);
    pflow_pit_destroy(pit);

    assert_ok(
        pflow_block_model_set_values(model, PFLOW_DOUBLE, (double[]){1e9, -1e-300, -1}, NULL));
    pit = verified_shells(model, 3, NULL);
    assert_true(pflow_pit_value_double(pit, 0) == 999999999);
    assert_true(pflow_pit_error_bound(pit) > 0 && pflow_pit_error_bound(pit) < 1e-20);
    pflow_pit_destroy(pit);
    pflow_block_model_destroy(model);
}

static void wrong_pits_are_rejected(void **state) {
    (void)state;
    const int32_t values[] = {-9, 7, -9, -1, -1, -1};
    static const struct {
        uint16_t cells[6];
        int value;
        const char *fault;
    } claims[] = {{{0, 1, 0, 1, 0, 1}, 5, "has cell 1 but not 4"},
                  {{0, 1, 0, 0, 1, 1}, 5, "has cell 1 but not 3"},
                  {{0, 1, 0, 1, 1, 1}, 5, "do not add up"},
                  {{0, 0, 0, 0, 0, 0}, 0, "optimal"}};
    pflow_block_model *model = new_model(3, 1, 2);
    pflow_pit *pit = NULL;
    pflow_error error;
    assert_ok(pflow_block_model_set_values(model, PFLOW_INT32, values, NULL));
    assert_ok(pflow_pit_solve(model, NULL, &pit, NULL));
    assert_string_equal(pflow_pit_value_text(pit, 0), "4");
    for (size_t i = 0; i < LENGTH(claims); i++) {
        memcpy(pit->cell_shells, claims[i].cells, sizeof claims[i].cells);
        pit->shells[0].value = pit->shells[0].base_value = claims[i].value;
        assert_fails(pflow_pit_verify(model, pit, NULL, &error), PFLOW_REJECTED, error,
                     claims[i].fault);
    }
    pflow_pit_destroy(pit);
    pflow_block_model_destroy(model);
}

static bool stop_at_the_cut(const pflow_progress *progress, void *context) {
    (void)context;
    return progress->phase != PFLOW_PHASE_CUT;
}

static void bad_calls_are_refused_and_a_run_can_be_cancelled(void **state) {
    (void)state;
    pflow_block_model *model = new_model(1, 1, 2);
    pflow_pit *pit = NULL;
    pflow_error error;
    assert_fails(pflow_pit_solve(model, NULL, &pit, &error), PFLOW_INVALID, error, "no values");
    assert_ok(pflow_block_model_set_values(model, PFLOW_FLOAT, (float[]){2, -1}, NULL));
    assert_fails(pflow_block_model_set_values(model, PFLOW_FLOAT, (float[]){2, NAN}, &error),
                 PFLOW_INVALID, error, "block 1");
    assert_fails(pflow_block_model_set_size(model, SIZE_MAX, 2, 1, &error), PFLOW_LIMIT, error,
                 "limit");
    assert_fails(pflow_block_model_set_slope(model, NAN, 1, &error), PFLOW_INVALID, error, "slope");
    assert_fails(pflow_block_model_set_block_size(model, 1, 0, 1, &error), PFLOW_INVALID, error,
                 "edges");
    assert_fails(pflow_pit_solve_shells(model, 2, (int64_t[]){2, 2}, 0, NULL, &pit, &error),
                 PFLOW_INVALID, error, "ascend");
    pflow_options *options = new_options(2, PFLOW_SMALLEST);
    pflow_options_set_progress(options, stop_at_the_cut, NULL);
    assert_int_equal(pflow_pit_solve(model, options, &pit, NULL), PFLOW_CANCELLED);
    assert_null(pit);
    pflow_options_destroy(options);
    pflow_block_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shells_are_the_closures_of_the_whole_cone),
        cmocka_unit_test(threads_and_width_change_no_shell),
        cmocka_unit_test(the_pattern_at_45_degrees_has_no_spare_offsets),
        cmocka_unit_test(doubles_are_exact_or_bounded),
        cmocka_unit_test(wrong_pits_are_rejected),
        cmocka_unit_test(bad_calls_are_refused_and_a_run_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
