/* Grids, starts from given flows, and edits: all against cold solves of the same plain network. */
#include <math.h>
#include <pflow/grid.h>
#include <pflow/warm.h>

#include "support/agreement.h"
#include "support/families.h"
#include "support/faults.h"
#include "support/lattices.h"

/* ---- Grids ---- */

static void grids_equal_their_arcs(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < trials(250); seed++) {
        Random random = {seed};
        Instance instance;
        pflow_network *grid = random_grid(&random, seed % 50 ? 40 : 3000, &instance);
        pflow_network *plain = instance_network(&instance, &random);
        for (size_t arc = 0; arc < instance.arcs.count; arc += 3) {
            pflow_node tail = 0, head = 0;
            assert_ok(pflow_arc_ends(grid, arc, 1, &tail, &head, NULL));
            assert_true(tail == instance.arcs.at[arc].tail && head == instance.arcs.at[arc].head);
        }
        pflow_options *options = random_options(&random, 50);
        pflow_solution *solution = NULL;
        assert_ok(pflow_solve(grid, options, &solution, NULL));
        assert_agrees(plain, options, PFLOW_OK, solution, seed);
        if (seed % 8 == 0)
            assert_agrees(grid, options, PFLOW_OK, solution, seed);
        size_t in_grid = 0, in_plain = 1;
        assert_ok(pflow_cut_arcs(grid, solution, 0, NULL, &in_grid, NULL));
        assert_ok(pflow_cut_arcs(plain, solution, 0, NULL, &in_plain, NULL));
        assert_int_equal(in_grid, in_plain);
        pflow_solution_destroy(solution);
        pflow_options_destroy(options);
        pflow_network_destroy(plain);
        pflow_network_destroy(grid);
        instance_free(&instance);
    }
}

static void neighbourhoods_list_each_pair_once(void **state) {
    (void)state;
    static const int known[][2] = {{1, 2}, {2, 4}, {2, 8}, {3, 6}, {3, 18}, {3, 26}};
    int step[3];
    for (size_t k = 0; k < LENGTH(known); k++) {
        size_t axes = (size_t)known[k][0], count = 0;
        bool seen[14] = {true};
        for (; pflow_grid_step(axes, known[k][1], count, step); count++) {
            int code = 0;
            for (size_t axis = 0; axis < axes; axis++)
                code = 3 * code + step[axis];
            assert_true(code > 0 && !seen[code] && (count > 0 || code == 1));
            seen[code] = true;
        }
        assert_int_equal(2 * count, known[k][1]);
    }
    assert_false(pflow_grid_step(2, 6, 0, step));
}

static void bad_grids_are_refused(void **state) {
    (void)state;
    const size_t shape[] = {2, 2}, huge[] = {SIZE_MAX / 2 + 1, 2};
    const double capacities[] = {1, NAN, NAN, NAN};
    const int right[] = {0, 1};
    pflow_network *grid = NULL, *plain = new_network(2);
    pflow_solution *solution = NULL;
    pflow_error error;
    assert_fails(pflow_grid_create(0, shape, NULL, &grid, &error), PFLOW_INVALID, error, "axes");
    assert_fails(pflow_grid_create(2, huge, NULL, &grid, &error), PFLOW_LIMIT, error, "nodes");
    assert_fails(
        pflow_add_grid_arcs(plain, right, PFLOW_DOUBLE, capacities, NULL, PFLOW_COPY, &error),
        PFLOW_INVALID, error, "pflow_grid_create");
    assert_ok(pflow_grid_create(2, shape, NULL, &grid, NULL));
    assert_fails(
        pflow_add_grid_arcs(grid, right, PFLOW_DOUBLE, capacities, NULL, PFLOW_COPY, &error),
        PFLOW_INVALID, error, "arc 2 is NaN");
    assert_int_equal(pflow_arc_count(grid), 0);
    assert_ok(pflow_add_grid_arcs(grid, right, PFLOW_DOUBLE, capacities, NULL, PFLOW_BORROW, NULL));
    assert_fails(pflow_solve(grid, NULL, &solution, &error), PFLOW_INVALID, error, "arc 2 is NaN");
    pflow_network_destroy(grid);
    pflow_network_destroy(plain);
}

/* ---- Starts ---- */

static pflow_network *random_network(Random *random, uint32_t nodes, Instance *instance) {
    if (random_percent(random, 40))
        return random_grid(random, nodes, instance);
    *instance = random_instance(random, nodes, NULL);
    return instance_network(instance, random);
}

static void any_pseudoflow_is_a_start(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < trials(400); seed++) {
        Random random = {seed};
        Instance instance;
        pflow_network *network = random_network(&random, 30, &instance);
        double *flows = must_allocate(instance.arcs.count + 1, sizeof *flows);
        for (size_t arc = 0; arc < instance.arcs.count; arc++)
            flows[arc] = seed % 4 ? random_below(&random, 40) / 2.0 - 8 : INFINITY;
        pflow_options *options = random_options(&random, 80);
        pflow_solution *solution = NULL;
        pflow_status status =
            pflow_solve_from(network, PFLOW_DOUBLE, flows, options, &solution, NULL);
        assert_agrees(network, options, status, solution, seed);
        pflow_solution_destroy(solution);
        pflow_options_destroy(options);
        free(flows);
        pflow_network_destroy(network);
        instance_free(&instance);
    }
}

static void a_maximum_flow_leaves_nothing_to_do(void **state) {
    (void)state;
    pflow_network *network = new_grid(20);
    pflow_solution *cold = solved(network, 1, PFLOW_SMALLEST), *warm = NULL;
    int32_t flows[2 * 20 * 19];
    assert_ok(pflow_flows(cold, 0, LENGTH(flows), PFLOW_INT32, flows, NULL));
    assert_ok(pflow_solve_from(network, PFLOW_INT32, flows, NULL, &warm, NULL));
    assert_int_equal(value_of(warm), value_of(cold));
    assert_true(pflow_counter(cold, "pushes") > 0 && pflow_counter(warm, "pushes") == 0);
    pflow_solution_destroy(cold);
    pflow_solution_destroy(warm);
    pflow_network_destroy(network);
}

/* ---- Edits ---- */

/* Mostly small. Now and then one that needs a wider store, a finer unit or clamping. */
static double random_capacity(Random *random, pflow_type type, bool may_be_negative) {
    double capacity = random_percent(random, 30) ? 0 : random_below(random, 12);
    if (random_percent(random, 3))
        capacity = ldexp(capacity, (int)random_below(random, type == PFLOW_INT32 ? 20 : 45));
    if (type >= PFLOW_FLOAT && random_percent(random, 3))
        return random_percent(random, 50) ? INFINITY : ldexp(3, -(int)random_below(random, 20));
    return may_be_negative && random_percent(random, 15) ? -capacity : capacity;
}

static void edit_at_random(pflow_solver *solver, pflow_type type, Random *random) {
    const pflow_network *network = pflow_solver_network(solver);
    const uint32_t kind = random_below(random, 40), count = random_between(random, 1, 3);
    const bool of_nodes = kind >= 22 || pflow_arc_count(network) == 0;
    const pflow_edit edit = (pflow_edit)random_percent(random, 25);
    size_t arcs[3];
    pflow_node nodes[2][3];
    double forward[3], backward[3];
    for (size_t i = 0; i < 3; i++) {
        arcs[i] = random_below(random, pflow_arc_count(network));
        nodes[0][i] = random_below(random, pflow_node_count(network));
        nodes[1][i] = random_below(random, pflow_node_count(network));
        forward[i] = random_capacity(random, type, of_nodes && kind > 1);
        backward[i] = random_capacity(random, type, of_nodes && kind > 1);
    }
    const double *second = random_percent(random, 70) ? backward : NULL;
    pflow_status status = kind == 0   ? pflow_solver_add_nodes(solver, count, NULL)
                          : kind == 1 ? pflow_solver_add_arcs(solver, count, nodes[0], nodes[1],
                                                              PFLOW_DOUBLE, forward, second, NULL)
                          : of_nodes
                              ? pflow_solver_edit_terminals(solver, edit, count, nodes[0],
                                                            PFLOW_DOUBLE, forward, second, NULL)
                              : pflow_solver_edit_arcs(solver, edit, count, arcs, 0, PFLOW_DOUBLE,
                                                       forward, second, NULL);
    assert_true(status == PFLOW_OK || (status == PFLOW_LIMIT && edit == PFLOW_ADD));
}

static bool stop_when_spent(const pflow_progress *progress, void *calls_left) {
    (void)progress;
    return (*(int *)calls_left)-- > 0;
}

static void solve_and_compare(pflow_solver *solver, Random *random, uint64_t seed) {
    pflow_options *options = random_options(random, 6);
    const pflow_solution *solution = NULL;
    int calls_left = random_percent(random, 5) ? (int)random_below(random, 6) : INT32_MAX;
    pflow_options_set_progress(options, stop_when_spent, &calls_left);
    pflow_status status = pflow_solver_solve(solver, options, &solution, NULL);
    if (calls_left >= 0)
        assert_agrees(pflow_solver_network(solver), options, status, solution, seed);
    pflow_options_destroy(options);
}

static void edited_solves_equal_cold_ones(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < trials(2000); seed++) {
        Random random = {seed};
        Instance instance;
        pflow_network *network = random_network(&random, seed % 40 ? 14 : 300, &instance);
        pflow_type type = (pflow_type)random_below(&random, 4);
        pflow_solver *solver = NULL;
        if (pflow_solver_create(network, type, &solver, NULL) == PFLOW_LIMIT)
            assert_ok(pflow_solver_create(network, type = PFLOW_DOUBLE, &solver, NULL));
        pflow_network_destroy(network);
        for (uint32_t solves = random_between(&random, 2, 6); solves > 0; solves--) {
            solve_and_compare(solver, &random, seed);
            for (uint32_t edits = random_below(&random, 4); edits > 0; edits--)
                edit_at_random(solver, type, &random);
        }
        pflow_solver_destroy(solver);
        instance_free(&instance);
    }
}

static int64_t solver_value(pflow_solver *solver, const pflow_solution **solution) {
    assert_ok(pflow_solver_solve(solver, NULL, solution, NULL));
    return value_of(*solution);
}

static void edits_mean_what_they_say(void **state) {
    (void)state;
    pflow_network *network = new_network(3);
    assert_ok(pflow_add_arc(network, 0, 2, 5, NULL));
    assert_ok(pflow_add_arc(network, 2, 1, 4, NULL));
    assert_ok(pflow_add_terminal_capacity(network, 2, 0, 1, NULL));
    assert_ok(pflow_add_terminal_capacity(network, 2, 2, 1, NULL));
    pflow_solver *solver = NULL;
    const pflow_solution *solution = NULL;
    pflow_error error;
    assert_ok(pflow_solver_create(network, PFLOW_INT32, &solver, NULL));
    assert_int_equal(solver_value(solver, &solution), 6);

    const size_t twice[] = {0, 0};
    const double less[] = {-1, -2}, half[] = {9, 0.5};
    assert_ok(
        pflow_solver_edit_arcs(solver, PFLOW_ADD, 2, twice, 1, PFLOW_DOUBLE, less, NULL, NULL));
    assert_int_equal(solver_value(solver, &solution), 3);
    assert_fails(
        pflow_solver_edit_arcs(solver, PFLOW_ADD, 2, twice, 1, PFLOW_DOUBLE, less, NULL, &error),
        PFLOW_INVALID, error, "arc 1 is negative");
    assert_fails(
        pflow_solver_edit_arcs(solver, PFLOW_SET, 2, twice, 1, PFLOW_DOUBLE, half, NULL, &error),
        PFLOW_LIMIT, error, "no whole number");
    assert_fails(
        pflow_solver_edit_arcs(solver, PFLOW_SET, 1, NULL, 2, PFLOW_DOUBLE, half, NULL, &error),
        PFLOW_INVALID, error, "only 2 arcs");
    assert_int_equal(solver_value(solver, &solution), 3);

    const pflow_node node = 2;
    assert_ok(
        pflow_solver_edit_terminals(solver, PFLOW_SET, 1, &node, PFLOW_DOUBLE, NULL, half, NULL));
    assert_int_equal(solver_value(solver, &solution), 7);
    assert_ok(pflow_solver_start_from(solver, PFLOW_DOUBLE, half, NULL));
    assert_int_equal(solver_value(solver, &solution), 7);
    pflow_solver_destroy(solver);
    pflow_network_destroy(network);
}

static void a_small_edit_is_a_small_job(void **state) {
    (void)state;
    pflow_network *network = new_grid(64);
    pflow_solver *solver = NULL;
    const pflow_solution *solution = NULL;
    assert_ok(pflow_solver_create(network, PFLOW_DOUBLE, &solver, NULL));
    solver_value(solver, &solution);
    const uint64_t cold_scans = pflow_counter(solution, "arc_scans");
    const pflow_node stroke[] = {2080, 2081, 2082, 2083};
    const double hard[] = {INFINITY, INFINITY, INFINITY, INFINITY};
    assert_ok(
        pflow_solver_edit_terminals(solver, PFLOW_ADD, 4, stroke, PFLOW_DOUBLE, NULL, hard, NULL));
    solver_value(solver, &solution);
    assert_false(pflow_on_source_side(solution, stroke[0]));
    assert_int_equal(pflow_counter(solution, "global_relabels"), 0);
    assert_in_range(pflow_counter(solution, "arc_scans"), 1, cold_scans / 4);
    pflow_solver_destroy(solver);
    pflow_network_destroy(network);
}

/* Three cells in a row: a cold solve, a repair, a larger store, and flows. */
static pflow_status edit_and_solve(const void *context, pflow_error *error) {
    (void)context;
    static const int32_t source[] = {9, 0, 0}, sink[] = {0, 0, 8}, right[] = {5, 4, 0}, more = 2;
    static const pflow_node first = 0, added = 3;
    static const int64_t values[] = {4, 5, 5, 5};
    pflow_network *grid = NULL;
    pflow_solver *solver = NULL;
    pflow_options options = {.threads = 1};
    pflow_status status = pflow_grid_create(1, &(size_t){3}, (uint8_t[]){1, 1, 1}, &grid, error);
    if (status == PFLOW_OK)
        status = pflow_add_grid_terminals(grid, PFLOW_INT32, source, sink, PFLOW_COPY, error);
    if (status == PFLOW_OK)
        status = pflow_add_grid_arcs(grid, &(int){1}, PFLOW_INT32, right, NULL, PFLOW_COPY, error);
    if (status == PFLOW_OK)
        status = pflow_solver_create(grid, PFLOW_INT64, &solver, error);
    for (size_t turn = 0; status == PFLOW_OK && turn < LENGTH(values); turn++) {
        const pflow_solution *solution = NULL;
        if (turn == 1)
            status = pflow_solver_edit_arcs(solver, PFLOW_ADD, 1, NULL, 1, PFLOW_INT32, &more, NULL,
                                            error);
        if (turn == 2 && (status = pflow_solver_add_nodes(solver, 1, error)) == PFLOW_OK)
            status =
                pflow_solver_add_arcs(solver, 1, &first, &added, PFLOW_INT32, &more, NULL, error);
        options.wants_flows = turn == 3;
        if (status == PFLOW_OK &&
            (status = pflow_solver_solve(solver, &options, &solution, error)) == PFLOW_OK)
            assert_int_equal(value_of(solution), values[turn]);
    }
    pflow_solver_destroy(solver);
    pflow_network_destroy(grid);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    sweep(edit_and_solve, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(grids_equal_their_arcs),
        cmocka_unit_test(neighbourhoods_list_each_pair_once),
        cmocka_unit_test(bad_grids_are_refused),
        cmocka_unit_test(any_pseudoflow_is_a_start),
        cmocka_unit_test(a_maximum_flow_leaves_nothing_to_do),
        cmocka_unit_test(edited_solves_equal_cold_ones),
        cmocka_unit_test(edits_mean_what_they_say),
        cmocka_unit_test(a_small_edit_is_a_small_job),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
