/* Grids of floating-point capacities: the preview at 32 bits, and the tight loops that feed it. */
#include <math.h>
#include <pflow/grid.h>

#include "base/floating.h"
#include "graph/inspect.h"
#include "support/agreement.h"
#include "support/faults.h"

enum { MOST_SIDE = 14, MOST_CELLS = MOST_SIDE * MOST_SIDE };

/* Whole numbers, nudged by amounts that 32 bits cannot see, tie in the preview and not in truth. */
static double random_double(Random *random, uint32_t style) {
    const double fraction = ldexp((double)(random_bits(random) >> 11), -53);
    if (style == 0)
        return 3 * fraction;
    if (style == 1)
        return random_below(random, 3) + ldexp(fraction, -(int)random_between(random, 24, 32));
    if (style == 2)
        return random_below(random, 6) / 5.0;
    return ldexp(fraction, -(int)random_below(random, style == 3 ? 40 : 400));
}

static void draw_terminals(Random *random, uint32_t style, size_t cells, double *capacities) {
    static const double pins[] = {0, 0, 1000, 1e9, INFINITY};
    const double pin = pins[random_below(random, LENGTH(pins))];
    const bool is_signed = random_percent(random, 30), is_sparse = random_percent(random, 30);
    for (size_t i = 0; i < cells; i++) {
        capacities[i] = is_sparse && random_percent(random, 90) ? 0 : random_double(random, style);
        if (is_signed && random_percent(random, 50))
            capacities[i] = -capacities[i];
        if (pin > 0 && random_percent(random, 3))
            capacities[i] = pin;
    }
}

static pflow_network *random_image(Random *random) {
    const size_t height = random_between(random, 2, MOST_SIDE);
    const size_t shape[] = {height, random_between(random, 2, MOST_SIDE)};
    const size_t cells = shape[0] * shape[1];
    const uint32_t style = random_below(random, 5);
    const int neighbours = random_percent(random, 50) ? 4 : 8;
    double numbers[2][MOST_CELLS];
    pflow_network *grid = NULL;
    assert_ok(pflow_grid_create(2, shape, NULL, &grid, NULL));
    int step[2];
    for (size_t index = 0; pflow_grid_step(2, neighbours, index, step); index++) {
        for (size_t i = 0; i < 2 * cells; i++)
            numbers[i % 2][i / 2] = random_double(random, style);
        assert_ok(pflow_add_grid_arcs(grid, step, PFLOW_DOUBLE, numbers[0],
                                      numbers[random_below(random, 2)], PFLOW_COPY, NULL));
    }
    draw_terminals(random, style, cells, numbers[0]);
    draw_terminals(random, style, cells, numbers[1]);
    assert_ok(
        pflow_add_grid_terminals(grid, PFLOW_DOUBLE, numbers[0], numbers[1], PFLOW_COPY, NULL));
    if (random_percent(random, 20))
        assert_ok(pflow_set_terminals(grid, 0, (pflow_node)cells - 1, NULL));
    return grid;
}

static void a_preview_changes_no_answer(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 400; seed++) {
        Random random = {seed};
        pflow_network *grid = random_image(&random);
        pflow_options *options = random_options(&random, 0);
        options->stress.seed |= 1; /* asks for a preview of even a small grid */
        pflow_solution *solution = NULL;
        const pflow_status status = pflow_solve(grid, options, &solution, NULL);
        assert_agrees(grid, options, status, solution, seed);
        pflow_solution_destroy(solution);
        pflow_options_destroy(options);
        pflow_network_destroy(grid);
    }
}

static pflow_status solve_with_preview(const void *grid, pflow_error *error) {
    const pflow_options options = {.threads = 1, .stress.seed = 1};
    pflow_solution *solution = NULL;
    const pflow_status status = pflow_solve(grid, &options, &solution, error);
    pflow_solution_destroy(solution);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed < 5; seed++) {
        pflow_network *grid = random_image(&(Random){seed});
        if (solve_with_preview(grid, NULL) == PFLOW_OK)
            sweep(solve_with_preview, grid);
        pflow_network_destroy(grid);
    }
}

enum { ENTRIES = 37 };

static void assert_scaled_as_single_entries(const Piece *piece, Scale scale) {
    static CapacityBuffer buffer;
    const Capacities capacities = pf_scale_piece(&scale, piece, &buffer);
    const Column forward = scaled_column(&scale, capacities.forward);
    const Column backward = scaled_column(&scale, capacities.backward);
    Wide lowered = 0, sum = 0;
    for (size_t i = 0; i < ENTRIES; i++) {
        const Entry entry = pf_scale_entry(piece->block, i, scale.unit);
        assert_true(column_integer_at(&forward, i) == entry.forward);
        assert_true(column_integer_at(&backward, i) == entry.backward);
        lowered += entry.lowered;
    }
    assert_true(!pf_sum_lowered(&scale, piece, &sum) || sum == lowered);
}

static void tight_loops_agree_with_single_entries(void **state) {
    (void)state;
    const pflow_network network = {ENTRIES, PFLOW_NO_NODE, PFLOW_NO_NODE, .lattice = NULL};
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = {seed};
        const int exponent = seed % 3 ? 0 : (int)random_below(&random, 1200) - 1000;
        double numbers[2 * ENTRIES];
        int exact_bits = ORDER_ZERO;
        for (size_t i = 0; i < LENGTH(numbers); i++) {
            numbers[i] = ldexp(random_double(&random, (uint32_t)seed % 5), exponent);
            numbers[i] *= seed % 2 && random_percent(&random, 50) ? -1 : 1;
            if (numbers[i] != 0 && floating_places(floating_split(numbers[i])) > exact_bits)
                exact_bits = floating_places(floating_split(numbers[i]));
        }
        const Block block = {.count = ENTRIES,
                             .forward = {.data = numbers, .type = COLUMN_DOUBLE},
                             .backward = {.data = numbers + ENTRIES, .type = COLUMN_DOUBLE}};
        Piece piece = {.block = &block, .count = ENTRIES};
        Spectrum spectrum = pf_empty_spectrum(0);
        assert_true(pf_inspect(&network, &piece, &spectrum));
        assert_int_equal(spectrum.exact_bits, exact_bits);
        static const int bits[] = {30, 62, 110};
        for (Width width = WIDTH_32; width <= WIDTH_128; width++)
            assert_scaled_as_single_entries(&piece, (Scale){width,
                                                            {.bits = bits[width] - piece.order},
                                                            .limit = ((Wide)1 << bits[width]) - 1});
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_preview_changes_no_answer),
                                       cmocka_unit_test(any_allocation_may_fail),
                                       cmocka_unit_test(tight_loops_agree_with_single_entries)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
