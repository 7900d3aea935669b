/* The engine on networks that are made to reach one mechanism or limit each. Every answer is held
 * against the reference solver's, and every flow is verified. */
#include "support/solving.h"

#include "pseudoflow/tuning.h"
#include "solve/handles.h"
#include "store/shape.h"
#include "support/trial.h"

enum { PLENTY = 1000000000 };

static pflow_solution *solve_with(const pflow_network *network, const char *algorithm, int threads,
                                  uint64_t stress_seed) {
    pflow_options *options = options_for(algorithm);
    assert_ok(pflow_options_set_threads(options, threads, NULL));
    pflow_options_set_flows(options, true);
    options->stress.seed = stress_seed;
    pflow_solution *solution = NULL;
    pflow_error error;
    must_succeed(pflow_solve(network, options, &solution, &error), &error);
    must_succeed(pflow_verify(network, solution, options, &error), &error);
    pflow_options_destroy(options);
    return solution;
}

/* A network, the reference solver's answer, and the engine's latest. */
typedef struct Case {
    pflow_network *network;
    pflow_solution *expected, *solution;
} Case;

static Case open_case(pflow_network *network) {
    return (Case){network, solve_with(network, "reference", 1, 0), NULL};
}

static void close_case(Case *test) {
    pflow_solution_destroy(test->solution);
    pflow_solution_destroy(test->expected);
    pflow_network_destroy(test->network);
}

static void solve_case(Case *test, int threads, uint64_t stress_seed) {
    pflow_solution_destroy(test->solution);
    test->solution = solve_with(test->network, "pseudoflow", threads, stress_seed);
    assert_int_equal(pflow_threads(test->solution), threads);
    assert_string_equal(pflow_value_text(test->solution), pflow_value_text(test->expected));
    uint8_t *sides = sides_of(test->network, test->solution);
    uint8_t *expected = sides_of(test->network, test->expected);
    assert_int_equal(memcmp(sides, expected, pflow_node_count(test->network)), 0);
    free(sides);
    free(expected);
}

static uint64_t counted(const Case *test, const char *name) {
    return pflow_counter(test->solution, name);
}

/* Solves with and without locks, destroys the network, and returns its value. */
static int64_t agreed_value(pflow_network *network) {
    Case test = open_case(network);
    solve_case(&test, 1, 0);
    solve_case(&test, 3, 0);
    assert_int_equal(counted(&test, "capacity_bits"), 32);
    int64_t value = value_of(test.solution);
    close_case(&test);
    return value;
}

/* What the engine will take the network for. */
static Shape shape_of(const pflow_network *network) {
    Watch watch;
    Survey survey = {0};
    pf_watch_start(&watch, NULL, NULL);
    assert_ok(pf_survey(network, 1, &watch, &survey, NULL));
    Shape shape = pf_find_shape(&(Problem){.network = network,
                                           .survey = &survey,
                                           .scale.width = WIDTH_32,
                                           .threads = 1,
                                           .watch = &watch});
    pf_survey_free(&survey);
    return shape;
}

/* ---- Building networks ---- */

static pflow_network *new_nodes(size_t nodes) {
    pflow_network *network = NULL;
    assert_ok(pflow_network_create(nodes, &network, NULL));
    return network;
}

static void add_arc(pflow_network *network, pflow_node tail, pflow_node head, int64_t capacity) {
    assert_ok(pflow_add_arc(network, tail, head, capacity, NULL));
}

static void add_path(pflow_network *network, pflow_node first, pflow_node last, int64_t capacity) {
    for (pflow_node node = first; node < last; node++)
        add_arc(network, node, node + 1, capacity);
}

/* A negative amount is a demand. */
static void add_supply(pflow_network *network, pflow_node node, int64_t amount) {
    assert_ok(pflow_add_terminal_capacity(network, node, amount > 0 ? amount : 0,
                                          amount < 0 ? -amount : 0, NULL));
}

/* Cells `first` to last - 1 of a square: their supplies, and their pairs to the left and upwards.
 * `names` gives each cell's node; NULL keeps them in order. */
static void add_cells(pflow_network *network, uint32_t side, uint32_t first, uint32_t last,
                      const pflow_node *names) {
    for (uint32_t cell = first; cell < last; cell++) {
        Random random = {cell};
        pflow_node node = names ? names[cell] : cell;
        add_supply(network, node, (int64_t)random_below(&random, 41) - 20);
        for (uint32_t step = 1; step <= side && step <= cell; step *= side) {
            int64_t forward = random_below(&random, 9), backward = random_below(&random, 9);
            pflow_node other = names ? names[cell - step] : cell - step;
            assert_ok(pflow_add_pair(network, node, other, forward, backward, NULL));
        }
    }
}

/* ---- Threads and counters ---- */

static void thirty_two_threads_run_and_find_the_same_cut(void **state) {
    (void)state;
    Case test = open_case(new_grid(100));
    solve_case(&test, 32, 0);
    solve_case(&test, 32, 1);
    close_case(&test);
}

static void one_thread_delays_mergers_and_takes_no_locks(void **state) {
    (void)state;
    Case test = open_case(new_grid(100));
    solve_case(&test, 1, 0);
    assert_in_range(counted(&test, "delayed_mergers"), 1, counted(&test, "mergers"));
    assert_in_range(counted(&test, "normalizations"), 1, counted(&test, "delayed_mergers") - 1);
    assert_in_range(counted(&test, "normalization_pushes"), 1, counted(&test, "pushes") - 1);
    assert_int_equal(counted(&test, "lock_attempts"), 0);
    assert_int_equal(counted(&test, "steals"), 0);
    close_case(&test);
}

/* Whether a thread steals, or has company and so locks, depends on timing, so there are several
 * tries. */
static void several_threads_lock_steal_and_recover(void **state) {
    (void)state;
    Case test = open_case(new_grid(100));
    uint64_t steals = 0, locks = 0;
    for (uint64_t seed = 1; seed <= 200 && (steals == 0 || locks == 0); seed++) {
        solve_case(&test, 4, seed);
        locks += counted(&test, "lock_attempts") - counted(&test, "lock_failures");
        assert_true(counted(&test, "delayed_mergers") > 0);
        assert_true(counted(&test, "normalization_pushes") > 0);
        assert_true(counted(&test, "recovery_pushes") > 0);
        steals += counted(&test, "steals");
    }
    assert_true(steals > 0);
    assert_true(locks > 0);
    close_case(&test);
}

/* A broom. The first tile's bristles make a branch of the handle, and the others merge into it. */
static void mergers_share_the_pushes_along_a_path(void **state) {
    (void)state;
    enum { HANDLE = 100, LONG_PATH = 16 };
    const uint32_t bristles = 2 * pf_tuning((Stress){0}).tile;
    pflow_network *network = new_nodes(bristles + HANDLE);
    for (pflow_node node = 0; node < bristles; node++) {
        add_supply(network, node, 1);
        add_arc(network, node, bristles, 1);
    }
    add_path(network, bristles, bristles + HANDLE - 1, PLENTY);
    add_supply(network, bristles + HANDLE - 1, -PLENTY);

    Case test = open_case(network);
    solve_case(&test, 1, 0);
    uint64_t path = counted(&test, "normalization_pushes") / counted(&test, "normalizations");
    uint64_t pushes_one_by_one = counted(&test, "delayed_mergers") * path;
    assert_true(path >= LONG_PATH);
    assert_true(counted(&test, "pushes") < pushes_one_by_one / 4);
    close_case(&test);
}

/* A large supply enters a ring, is drawn most of the way round by a narrow exit, and completes the
 * turn to leave by a long drain. One unit is stranded at the drain's end. Taken back arc by arc,
 * it would circle the ring once for each unit of the flow. */
static void recovery_cancels_a_heavy_cycle_whole(void **state) {
    (void)state;
    enum { RING = 400, EXIT = RING - RING / 4, DRAIN_END = 3 * RING, INLET, FLOW = 1000000 };
    pflow_network *network = new_nodes(INLET + 1);
    add_path(network, 0, RING - 1, PLENTY);
    add_arc(network, RING - 1, 0, PLENTY);
    add_supply(network, EXIT, -1);
    add_arc(network, 0, RING, PLENTY);
    add_path(network, RING, DRAIN_END - 1, PLENTY);
    add_arc(network, DRAIN_END - 1, DRAIN_END, FLOW - 2);
    add_supply(network, DRAIN_END, -PLENTY);
    add_supply(network, INLET, FLOW);
    add_arc(network, INLET, 0, FLOW);

    Case test = open_case(network);
    for (int threads = 1; threads <= 3; threads += 2) {
        solve_case(&test, threads, 0);
        assert_int_equal(value_of(test.solution), FLOW - 1);
        assert_in_range(counted(&test, "recovery_pushes"), DRAIN_END + RING, 300 * RING);
    }
    close_case(&test);
}

/* Every node strands one unit. Taken back in step, the units would never meet. */
static void recovery_is_linear_on_a_tapering_path(void **state) {
    (void)state;
    enum { LENGTH = 3000 };
    pflow_network *network = new_nodes(LENGTH);
    for (pflow_node node = 0; node + 1 < LENGTH; node++)
        add_arc(network, node, node + 1, LENGTH - node);
    add_supply(network, 0, LENGTH);
    add_supply(network, LENGTH - 1, -2 * LENGTH);

    Case test = open_case(network);
    for (int threads = 1; threads <= 3; threads += 2) {
        solve_case(&test, threads, 0);
        assert_int_equal(value_of(test.solution), 2);
        assert_in_range(counted(&test, "recovery_pushes"), LENGTH - 2, 300 * LENGTH);
    }
    close_case(&test);
}

/* ---- The stores ---- */

/* A grid with one more arc, which is listed after cell `place` and carries flow. */
static pflow_network *grid_with_stray_arc(uint32_t side, uint32_t place) {
    enum { TAIL = 5, HEAD = 12 };
    pflow_network *network = new_nodes((size_t)side * side);
    add_cells(network, side, 0, place, NULL);
    add_arc(network, TAIL, HEAD, 500);
    add_cells(network, side, place, side * side, NULL);
    add_supply(network, TAIL, 1000);
    add_supply(network, HEAD, -1000);
    return network;
}

static void an_arc_that_the_sample_misses_still_counts(void **state) {
    (void)state;
    enum { SIDE = 300 };
    for (uint32_t place = PIECE_SIZE / 4; place < SIDE * SIDE; place += PIECE_SIZE / 2) {
        pflow_network *network = grid_with_stray_arc(SIDE, place);
        Shape shape = shape_of(network);
        if (shape.grid && shape.degree == 4) {
            assert_true(agreed_value(network) > 500);
            return;
        }
        pflow_network_destroy(network);
    }
    fail_msg("the sample saw the arc wherever it was");
}

enum { CHAIN = 20, PARTS = 8 };

/* The parts of a sum are small, so that only the store sees how large it is. */
static int64_t part_of(int64_t sum, int part) {
    return (sum + part) / PARTS;
}

static void add_supply_in_parts(pflow_network *network, pflow_node node, int64_t sum, int sign) {
    for (int part = 0; part < PARTS; part++)
        add_supply(network, node, sign * part_of(sum, part));
}

/* A chain whose links have `sum` each way: a saturated link leaves twice that in one residual. */
static void check_parallel_arcs(int64_t sum, bool narrow) {
    pflow_network *network = new_nodes(CHAIN);
    for (pflow_node node = 0; node + 1 < CHAIN; node++)
        for (int part = 0; part < PARTS; part++)
            assert_ok(pflow_add_pair(network, node, node + 1, part_of(sum, part),
                                     part_of(sum, part), NULL));
    add_supply_in_parts(network, 0, sum + 5, 1);
    add_supply_in_parts(network, CHAIN - 1, sum + 9, -1);
    assert_true(shape_of(network).grid);
    assert_int_equal(shape_of(network).narrow, narrow);
    assert_int_equal(agreed_value(network), sum);
}

static void parallel_arcs_add_up_past_each_width(void **state) {
    (void)state;
    for (int past = 0; past <= 1; past++) {
        check_parallel_arcs((1 << NARROW_BITS) - 1 + past, true);
        check_parallel_arcs(INT16_MAX + past, true);
        check_parallel_arcs((1 << 30) - 1 + past, false);
        check_parallel_arcs((int64_t)INT32_MAX + past, false);
    }
}

/* Node 1 has `sum` and gains more from node 0. With a `sign` of -1 these are demands. The far end
 * has more of the opposite, or less, so that each side gets to do the pushing. */
static void check_terminal_sum(int64_t sum, int sign, int64_t opposite) {
    enum { LINK = 100 };
    pflow_network *network = new_nodes(CHAIN);
    for (pflow_node node = 0; node + 1 < CHAIN; node++)
        assert_ok(pflow_add_pair(network, node, node + 1, node ? LINK : 3 * LINK,
                                 node ? LINK : 3 * LINK, NULL));
    add_supply_in_parts(network, 0, 3 * (int64_t)LINK, sign);
    add_supply_in_parts(network, 1, sum, sign);
    for (pflow_node node = CHAIN - 4; node < CHAIN; node++)
        add_supply_in_parts(network, node, opposite, -sign);
    assert_true(shape_of(network).narrow);
    assert_int_equal(agreed_value(network), LINK);
}

static void terminal_capacities_add_up_past_each_width(void **state) {
    (void)state;
    const int64_t limits[] = {1 << 30, INT32_MAX};
    for (size_t i = 0; i < LENGTH(limits); i++) {
        for (int past = 0; past <= 1; past++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                check_terminal_sum(limits[i] + past, sign, 1000);
                check_terminal_sum(limits[i] + past, sign, PLENTY);
            }
        }
    }
}

/* Every spoke carries flow, so none can be overlooked. */
static void a_hub_may_have_more_arcs_than_16_bits_count(void **state) {
    (void)state;
    for (uint32_t spokes = UINT16_MAX; spokes <= UINT16_MAX + 3; spokes += 3) {
        pflow_network *network = new_nodes(spokes + 1);
        for (pflow_node node = 1; node <= spokes; node++) {
            bool feeds = node % 3 == 0;
            add_supply(network, node, feeds ? 3 : -2);
            add_arc(network, feeds ? node : 0, feeds ? 0 : node, feeds ? 2 : 1);
        }
        assert_int_equal(agreed_value(network), spokes / 3 * 2);
    }
}

static void a_shuffled_grid_is_renumbered(void **state) {
    (void)state;
    enum { SIDE = 320, NODES = SIDE * SIDE };
    pflow_node *names = must_allocate(NODES, sizeof *names);
    Random random = {1};
    for (uint32_t cell = 0; cell < NODES; cell++) {
        uint32_t other = random_below(&random, cell + 1);
        names[cell] = names[other];
        names[other] = cell;
    }
    pflow_network *shuffled = new_nodes(NODES), *ordered = new_nodes(NODES);
    add_cells(shuffled, SIDE, 0, NODES, names);
    add_cells(ordered, SIDE, 0, NODES, NULL);
    free(names);
    assert_true(shape_of(shuffled).scattered && !shape_of(shuffled).grid);
    assert_true(NODES > pf_tuning((Stress){0}).cached_nodes);

    pflow_solution *plain = solved(ordered, 1, PFLOW_SMALLEST);
    assert_int_equal(agreed_value(shuffled), value_of(plain));
    pflow_solution_destroy(plain);
    pflow_network_destroy(ordered);
}

static void a_long_path_needs_no_deep_stack(void **state) {
    (void)state;
    enum { NODES = 200000, NECK = NODES / 2 };
    pflow_network *network = new_nodes(NODES);
    add_path(network, 0, NECK, 9);
    add_arc(network, NECK, NECK + 1, 4);
    add_path(network, NECK + 1, NODES - 1, 9);
    assert_ok(pflow_set_terminals(network, 0, NODES - 1, NULL));
    assert_int_equal(agreed_value(network), 4);
}

/* From the usual start, each unit would run down the whole chain. */
static void a_tapering_chain_starts_saturated(void **state) {
    (void)state;
    enum { LENGTH = 3000 };
    pflow_network *network = new_network(LENGTH + 3);
    assert_ok(pflow_add_arc(network, 0, 3, PLENTY, NULL));
    for (pflow_node i = 0; i + 1 < LENGTH; i++) {
        assert_ok(pflow_add_arc(network, 3 + i, 4 + i, LENGTH - i, NULL));
        assert_ok(pflow_add_arc(network, 3 + i, 2, 1, NULL));
    }
    assert_ok(pflow_add_arc(network, 2, 1, PLENTY, NULL));
    Case test = open_case(network);
    solve_case(&test, 2, 0);
    assert_int_equal(value_of(test.solution), LENGTH - 1);
    assert_in_range(counted(&test, "pushes"), 0, 2 * LENGTH);
    assert_in_range(counted(&test, "relabels"), 0, LENGTH / 2);
    close_case(&test);
}

/* Each long arc leads 2^16 - 1 labels up, which in 16 bits looks like one down. */
static void labels_that_agree_in_16_bits_are_told_apart(void **state) {
    (void)state;
    enum { JUMP = UINT16_MAX, FED = 200, NODES = JUMP + FED };
    pflow_network *network = new_nodes(NODES);
    for (pflow_node node = 1; node < NODES; node++)
        add_arc(network, node, node - 1, 3);
    for (pflow_node node = 0; node < FED; node++) {
        add_arc(network, node, node + JUMP, 5);
        add_supply(network, node, node == 0 ? -1000 : 4);
    }
    assert_true(shape_of(network).grid);
    assert_int_equal(agreed_value(network), 3);
}

/* One root feeds more nodes than a tile holds. With no deficit beside it, only rounds move it. */
static void a_wave_that_grows_wide_loses_no_root(void **state) {
    (void)state;
    const pflow_node width = 2 * pf_tuning((Stress){0}).tile;
    pflow_network *network = new_nodes(2 * width + 1);
    add_supply(network, 0, width);
    for (pflow_node node = 1; node <= width; node++) {
        add_arc(network, 0, node, 1);
        add_arc(network, node, node + width, 1);
        add_supply(network, node + width, -2);
    }
    Case test = open_case(network);
    solve_case(&test, 2, 0);
    assert_int_equal(value_of(test.solution), width);
    assert_int_equal(counted(&test, "global_relabels"), 2);
    close_case(&test);
}

/* The stores take such arcs out of their order, and each flow must find its arc again. */
static void arcs_may_come_one_direction_after_another(void **state) {
    (void)state;
    enum { SIDE = 150, NODES = SIDE * SIDE };
    for (int is_grid = 0; is_grid < 2; is_grid++) {
        pflow_network *network = new_nodes(NODES);
        Random random = {1};
        for (pflow_node node = 0; node < NODES; node++)
            add_supply(network, node, (int64_t)random_below(&random, 41) - 20);
        for (pflow_node step = 1; step <= SIDE; step *= SIDE) {
            for (pflow_node node = 0; node + 2 * step < NODES; node++) {
                const pflow_node head = node + step + (is_grid ? 0 : random_below(&random, step));
                assert_ok(pflow_add_pair(network, node, head, random_below(&random, 9), 4, NULL));
            }
        }
        assert_int_equal(shape_of(network).grid, is_grid);
        assert_true(agreed_value(network) > 0);
    }
}

/* An arc from each node to every later one, or the mirror image of that. The totals tie. */
static uint64_t pushes_in_acyclic_graph(bool exchanged) {
    enum { LAST = 100 };
    pflow_network *network = new_nodes(LAST + 1);
    Random random = {1};
    add_supply(network, exchanged ? LAST : 0, 100000);
    add_supply(network, exchanged ? 0 : LAST, -100000);
    for (pflow_node one = 0; one < LAST; one++)
        for (pflow_node other = one + 1; other <= LAST; other++)
            add_arc(network, exchanged ? other : one, exchanged ? one : other,
                    1 + random_below(&random, 100));
    Case test = open_case(network);
    solve_case(&test, 1, 0);
    const uint64_t pushes = counted(&test, "pushes");
    close_case(&test);
    return pushes;
}

static void exchanging_the_terminals_leaves_the_work_the_same(void **state) {
    (void)state;
    assert_int_equal(pushes_in_acyclic_graph(true), pushes_in_acyclic_graph(false));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thirty_two_threads_run_and_find_the_same_cut),
        cmocka_unit_test(one_thread_delays_mergers_and_takes_no_locks),
        cmocka_unit_test(several_threads_lock_steal_and_recover),
        cmocka_unit_test(mergers_share_the_pushes_along_a_path),
        cmocka_unit_test(recovery_cancels_a_heavy_cycle_whole),
        cmocka_unit_test(recovery_is_linear_on_a_tapering_path),
        cmocka_unit_test(an_arc_that_the_sample_misses_still_counts),
        cmocka_unit_test(parallel_arcs_add_up_past_each_width),
        cmocka_unit_test(terminal_capacities_add_up_past_each_width),
        cmocka_unit_test(a_hub_may_have_more_arcs_than_16_bits_count),
        cmocka_unit_test(a_shuffled_grid_is_renumbered),
        cmocka_unit_test(a_tapering_chain_starts_saturated),
        cmocka_unit_test(a_long_path_needs_no_deep_stack),
        cmocka_unit_test(labels_that_agree_in_16_bits_are_told_apart),
        cmocka_unit_test(exchanging_the_terminals_leaves_the_work_the_same),
        cmocka_unit_test(a_wave_that_grows_wide_loses_no_root),
        cmocka_unit_test(arcs_may_come_one_direction_after_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
