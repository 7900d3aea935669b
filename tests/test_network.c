/* Building networks through the API: what is kept, what is refused, and at which limits. */
#include "support/solving.h"

#include <math.h>

#include "graph/scale.h"
#include "support/random.h"

enum { MANY = 20 * PIECE_SIZE + 5 };

/* MANY parallel arcs from the source to the sink. */
typedef struct Bundle {
    pflow_node tails[MANY], heads[MANY];
    int32_t integers[MANY];
    double doubles[MANY];
} Bundle;

static int make_bundle(void **state) {
    Bundle *bundle = *state = calloc(1, sizeof *bundle);
    for (size_t i = 0; bundle && i < MANY; i++) {
        bundle->heads[i] = 1;
        bundle->integers[i] = 2;
        bundle->doubles[i] = 0.5;
    }
    return bundle == NULL;
}

static int free_bundle(void **state) {
    free(*state);
    return 0;
}

static void node_limit(void **state) {
    (void)state;
    pflow_error error;
    pflow_network *network = NULL;
    assert_fails(pflow_network_create(PFLOW_MAX_NODES + (size_t)1, &network, &error), PFLOW_LIMIT,
                 error, "2000000000 nodes");
    assert_null(network);
    network = new_network(PFLOW_MAX_NODES - 1);
    assert_int_equal(pflow_add_nodes(network, SIZE_MAX, NULL), PFLOW_LIMIT);
    assert_ok(pflow_add_nodes(network, 1, NULL));
    assert_int_equal(pflow_add_nodes(network, 1, NULL), PFLOW_LIMIT);
    assert_int_equal(pflow_node_count(network), PFLOW_MAX_NODES);
    pflow_network_destroy(network);
}

/* Borrowed arrays are not read until a solve, so one can be lent again and again. */
static void entry_limit(void **state) {
    const Bundle *bundle = *state;
    pflow_network *network = new_network(2);
    for (size_t left = PFLOW_MAX_ARCS - 4; left > 0;) {
        size_t count = left < MANY ? left : MANY;
        assert_ok(pflow_add_arcs(network, count, bundle->tails, bundle->heads, PFLOW_INT32,
                                 bundle->integers, NULL, PFLOW_BORROW, NULL));
        assert_ok(pflow_add_terminal_capacities(network, count, bundle->tails, PFLOW_INT32,
                                                bundle->integers, NULL, PFLOW_BORROW, NULL));
        left -= count;
    }
    for (int i = 0; i < 5; i++) {
        pflow_status expected = i < 4 ? PFLOW_OK : PFLOW_LIMIT;
        assert_int_equal(pflow_add_arc(network, 0, 1, 1, NULL), expected);
        assert_int_equal(pflow_add_terminal_capacity(network, 0, 1, 0, NULL), expected);
    }
    assert_int_equal(pflow_arc_count(network), PFLOW_MAX_ARCS);
    pflow_network_destroy(network);
}

static void bad_calls_change_nothing(void **state) {
    (void)state;
    pflow_error error;
    pflow_network *network = new_network(3);
    for (int i = 0; i < 4; i++)
        assert_ok(pflow_add_pair(network, 0, 1, 1, 1, NULL));
    assert_fails(pflow_add_arc(network, 0, 3, 1, &error), PFLOW_INVALID, error,
                 "arc 4 names node 3, but there are only 3 nodes");
    assert_fails(pflow_add_arc(network, 0, 1, -1, &error), PFLOW_INVALID, error,
                 "the capacity of arc 4 is negative");
    assert_fails(pflow_add_pair(network, 0, 1, 1, INT64_MIN, &error), PFLOW_INVALID, error,
                 "the backward capacity of arc 4 is negative");
    assert_fails(pflow_add_terminal_capacity(network, PFLOW_NO_NODE, 1, 1, &error), PFLOW_INVALID,
                 error, "terminal entry 0 names node 4294967295");
    const float minus_infinity = -INFINITY;
    assert_fails(pflow_add_terminal_capacities(network, 1, NULL, PFLOW_FLOAT, NULL, &minus_infinity,
                                               PFLOW_COPY, &error),
                 PFLOW_INVALID, error, "the sink capacity of terminal entry 0 is minus infinity");
    assert_fails(
        pflow_add_arcs(network, 1, NULL, NULL, PFLOW_INT32, NULL, NULL, PFLOW_COPY, &error),
        PFLOW_INVALID, error, "NULL");
    assert_fails(pflow_add_terminal_capacities(network, 1, NULL, 4, NULL, NULL, PFLOW_COPY, &error),
                 PFLOW_INVALID, error, "pflow_type");
    assert_fails(pflow_set_terminals(network, 2, 2, &error), PFLOW_INVALID, error, "same node");
    assert_fails(pflow_set_terminals(network, 2, 3, &error), PFLOW_INVALID, error, "the sink");
    assert_fails(pflow_add_arc(NULL, 0, 1, 1, &error), PFLOW_INVALID, error, "NULL");
    assert_fails(pflow_arc_ends(network, 3, 2, NULL, NULL, &error), PFLOW_INVALID, error, "only 4");

    assert_true(pflow_source(network) == 0 && pflow_sink(network) == 1);
    assert_int_equal(pflow_arc_count(network), 4);
    pflow_solution *solution = solved(network, 1, PFLOW_SMALLEST);
    assert_int_equal(value_of(solution), 4);
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
}

/* A copy is refused when it is added, and a borrowed array when it is solved. */
static void assert_bundle_refused(const Bundle *bundle, pflow_type type, const char *words) {
    const void *capacities = type == PFLOW_INT32 ? (const void *)bundle->integers : bundle->doubles;
    pflow_error error;
    pflow_network *network = new_network(2);
    assert_ok(pflow_set_terminals(network, 0, PFLOW_NO_NODE, NULL));
    assert_fails(pflow_add_arcs(network, MANY, bundle->tails, bundle->heads, type, capacities, NULL,
                                PFLOW_COPY, &error),
                 PFLOW_INVALID, error, words);
    assert_ok(pflow_add_arcs(network, MANY, bundle->tails, bundle->heads, type, capacities, NULL,
                             PFLOW_BORROW, NULL));
    for (int threads = 1; threads <= 3; threads += 2) {
        pflow_options *options = new_options(threads, PFLOW_SMALLEST);
        pflow_solution *solution = NULL;
        assert_fails(pflow_solve(network, options, &solution, &error), PFLOW_INVALID, error, words);
        assert_null(solution);
        pflow_options_destroy(options);
    }
    pflow_network_destroy(network);
}

static void the_first_bad_entry_is_named(void **state) {
    Bundle *bundle = *state;
    bundle->heads[MANY - 1] = PFLOW_NO_NODE;
    assert_bundle_refused(bundle, PFLOW_INT32, "arc 40964 names node 4294967295");
    bundle->tails[39000] = 2;
    assert_bundle_refused(bundle, PFLOW_DOUBLE, "arc 39000 names node 2");
    bundle->integers[30000] = -1;
    assert_bundle_refused(bundle, PFLOW_INT32, "the capacity of arc 30000 is negative");
    bundle->doubles[4096] = -5e-324;
    assert_bundle_refused(bundle, PFLOW_DOUBLE, "the capacity of arc 4096 is negative");
    bundle->doubles[2047] = NAN;
    bundle->doubles[3] = -0.0;
    assert_bundle_refused(bundle, PFLOW_DOUBLE, "the capacity of arc 2047 is NaN");
}

static void any_mix_of_calls_keeps_the_order(void **state) {
    Bundle *bundle = *state;
    Random random = {3};
    for (size_t i = 0; i < MANY; i++)
        bundle->heads[i] = 2 + (pflow_node)i;
    pflow_network *network = new_network(MANY + 2);
    assert_ok(pflow_add_terminal_capacities(network, MANY, bundle->heads, PFLOW_INT32, NULL,
                                            bundle->integers, PFLOW_COPY, NULL));
    double total = 0;
    for (size_t done = 0, count = 0; done < MANY; done += count) {
        uint32_t kind = random_below(&random, 16);
        count = kind > 3 ? 1 : random_below(&random, kind < 2 ? 5 : 400);
        count = count < MANY - done ? count : MANY - done;
        const void *array = kind % 2 ? (const void *)bundle->doubles : bundle->integers;
        if (kind > 3)
            assert_ok(pflow_add_pair(network, 0, bundle->heads[done], kind == 4 ? INT64_MAX : 2,
                                     kind == 5, NULL));
        else
            assert_ok(pflow_add_arcs(network, count, bundle->tails, bundle->heads + done,
                                     kind % 2 ? PFLOW_DOUBLE : PFLOW_INT32, array,
                                     done % 3 ? NULL : array, (pflow_ownership)(done % 2), NULL));
        total += (double)count * (kind == 1 || kind == 3 ? 0.5 : 2);
    }
    static pflow_node heads[MANY];
    assert_ok(pflow_arc_ends(network, 7, MANY - 7, NULL, heads, NULL));
    assert_memory_equal(heads, bundle->heads + 7, (MANY - 7) * sizeof *heads);
    pflow_solution *solution = solved(network, 2, PFLOW_SMALLEST);
    assert_true(pflow_value_double(solution) == total);
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
}

static void single_entries_share_blocks(void **state) {
    const Bundle *bundle = *state;
    pflow_network *network = new_network(2);
    for (int64_t i = 0; i < MANY; i++) {
        assert_ok(pflow_add_pair(network, 0, 1, i % 100 == 99 ? INT64_MAX : 1, i % 2, NULL));
        assert_ok(pflow_add_terminal_capacities(network, 1, NULL, PFLOW_DOUBLE, bundle->doubles,
                                                NULL, PFLOW_BORROW, NULL));
    }
    assert_in_range(network->arcs.count, 1, 30);
    assert_in_range(network->terminals.count, 1, 30);
    pflow_network_destroy(network);
}

static void ordinary_pieces_are_not_copied(void **state) {
    Bundle *bundle = *state;
    bundle->tails[PIECE_SIZE] = 7;
    bundle->tails[PIECE_SIZE + 1] = 4;
    bundle->integers[PIECE_SIZE] = (1 << 30) - 1;
    bundle->integers[2 * PIECE_SIZE] = 1 << 30;
    pflow_network *network = new_network(8);
    assert_ok(pflow_add_arcs(network, MANY, bundle->tails, bundle->heads, PFLOW_INT32,
                             bundle->integers, NULL, PFLOW_BORROW, NULL));
    Watch watch;
    Survey survey;
    pf_watch_start(&watch, NULL, NULL);
    assert_ok(pf_survey(network, 2, &watch, &survey, NULL));
    const Piece *pieces = survey.arcs.pieces;
    assert_true(pieces[0].has_terminal && pieces[0].lowest > pieces[0].highest);
    assert_true(pieces[1].lowest == 4 && pieces[1].highest == 7);

    static CapacityBuffer buffer;
    const Scale scale = {.width = WIDTH_32, .limit = (1 << 30) - 1};
    assert_ptr_equal(pf_scale_piece(&scale, &pieces[1], &buffer).forward,
                     bundle->integers + PIECE_SIZE);
    assert_int_equal(*(const int32_t *)pf_scale_piece(&scale, &pieces[2], &buffer).forward,
                     (1 << 30) - 1);
    pf_survey_free(&survey);
    pflow_network_destroy(network);
}

int main(void) {
#define WITH_BUNDLE(test) cmocka_unit_test_setup_teardown(test, make_bundle, free_bundle)
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(node_limit),
        WITH_BUNDLE(entry_limit),
        cmocka_unit_test(bad_calls_change_nothing),
        WITH_BUNDLE(the_first_bad_entry_is_named),
        WITH_BUNDLE(any_mix_of_calls_keeps_the_order),
        WITH_BUNDLE(single_entries_share_blocks),
        WITH_BUNDLE(ordinary_pieces_are_not_copied),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
