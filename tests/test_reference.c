/* What the comparisons leave out about the reference solver: depth, counters and cancellation. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "support/claims.h"
#include "support/trial.h"

enum { LENGTH = 200000 };

/* Only the last inner arc is narrow, so the excess travels the whole path and most of it returns.
 */
static int make_path(void **state) {
    pflow_network *network = network_with_terminals(LENGTH + 1, 0, LENGTH);
    for (pflow_node node = 0; node < LENGTH; node++)
        assert_int_equal(pflow_add_arc(network, node, node + 1, node == LENGTH - 2 ? 3 : 10, NULL),
                         PFLOW_OK);
    *state = network;
    return 0;
}

static int destroy_path(void **state) {
    pflow_network_destroy(*state);
    return 0;
}

static void a_deep_tree_is_solved_in_linear_work(void **state) {
    pflow_options *options = options_for("reference");
    pflow_options_set_flows(options, true);
    pflow_solution *solution = NULL;
    assert_int_equal(pflow_solve(*state, options, &solution, NULL), PFLOW_OK);
    assert_string_equal(pflow_value_text(solution), "3");
    assert_int_equal(pflow_verify(*state, solution, options, NULL), PFLOW_OK);
    assert_int_equal(pflow_threads(solution), 1);
    static const char *const counters[] = {"mergers", "pushes", "relabels", "arc_scans",
                                           "recovery_pushes"};
    for (size_t i = 0; i < sizeof counters / sizeof *counters; i++)
        assert_in_range(pflow_counter(solution, counters[i]), LENGTH - 3, 8 * LENGTH);
    assert_int_equal(pflow_counter(solution, "splits"), 1);
    pflow_solution_destroy(solution);
    pflow_options_destroy(options);
}

static bool stop_at(const pflow_progress *progress, void *phase) {
    return progress->phase != *(pflow_phase *)phase;
}

static void each_phase_can_be_cancelled(void **state) {
    pflow_phase phases[] = {PFLOW_PHASE_BUILD, PFLOW_PHASE_CUT, PFLOW_PHASE_FLOW};
    pflow_options *options = options_for("reference");
    pflow_options_set_flows(options, true);
    for (size_t i = 0; i < sizeof phases / sizeof *phases; i++) {
        pflow_options_set_progress(options, stop_at, &phases[i]);
        pflow_solution *solution = NULL;
        assert_int_equal(pflow_solve(*state, options, &solution, NULL), PFLOW_CANCELLED);
        assert_null(solution);
    }
    pflow_options_destroy(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_deep_tree_is_solved_in_linear_work),
        cmocka_unit_test(each_phase_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, make_path, destroy_path);
}
