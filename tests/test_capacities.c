/* The contract of docs/numbers.md, at each limit and one past it. */
#include "support/solving.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "base/number.h"
#include "graph/network.h"

static void add_double(pflow_network *network, pflow_node tail, pflow_node head, double capacity) {
    assert_ok(
        pflow_add_arcs(network, 1, &tail, &head, PFLOW_DOUBLE, &capacity, NULL, PFLOW_COPY, NULL));
}

/* An arc as a reader of text would add it. */
static void add_decimal(pflow_network *network, pflow_node tail, pflow_node head, Wide digits,
                        int decimals) {
    struct {
        Wide wide;
        int32_t narrow;
        pflow_node tail, head;
    } *arc = pf_allocate(1, sizeof *arc);
    arc->wide = digits;
    arc->narrow = (int32_t)digits;
    arc->tail = tail;
    arc->head = head;
    Column column = {&arc->wide, COLUMN_WIDE, decimals, false};
    if (digits == WIDE_INFINITE)
        arc->narrow = INT32_MAX;
    if (digits < INT32_MAX || digits == WIDE_INFINITE)
        column = (Column){&arc->narrow, COLUMN_INT32, decimals, true};
    Block block = {
        .count = 1, .tails = &arc->tail, .heads = &arc->head, .forward = column, .storage = arc};
    assert_ok(pf_network_adopt_arcs(network, block, NULL));
}

/* These two destroy the network. */
static void assert_exact(pflow_network *network, const char *value, uint64_t bits) {
    pflow_solution *solution = solved(network, 2, PFLOW_SMALLEST);
    assert_string_equal(pflow_value_text(solution), value);
    assert_true(pflow_error_bound(solution) == 0);
    assert_int_equal(pflow_counter(solution, "capacity_bits"), bits);
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
}

static void assert_refused(pflow_network *network, pflow_status status, const char *words) {
    pflow_error error;
    pflow_solution *solution = NULL;
    assert_fails(pflow_solve(network, NULL, &solution, &error), status, error, words);
    pflow_network_destroy(network);
}

/* Two paths of two pairs each. */
static pflow_network *diamond(int64_t capacity) {
    pflow_network *network = new_network(4);
    for (pflow_node middle = 2; middle < 4; middle++) {
        assert_ok(pflow_add_pair(network, 0, middle, capacity, capacity, NULL));
        assert_ok(pflow_add_pair(network, middle, 1, capacity, capacity, NULL));
    }
    return network;
}

static pflow_network *decimal_path(Wide first, Wide second) {
    pflow_network *network = new_network(3);
    add_decimal(network, 0, 2, first, 0);
    add_decimal(network, 2, 1, second, 0);
    return network;
}

static void each_width_to_its_limit(void **state) {
    (void)state;
    assert_exact(diamond((1 << 30) - 1), "2147483646", 32);
    assert_exact(diamond(1 << 30), "2147483648", 64);
    assert_exact(diamond(INT64_MAX / 2), "9223372036854775806", 64);
    assert_exact(diamond(INT64_MAX / 2 + 1), "9223372036854775808", 128);
    assert_exact(diamond(INT64_MAX), "18446744073709551614", 128);
    Wide limit = WIDE_INFINITE / 4; /* for two arcs */
    assert_exact(decimal_path(limit, limit), "42535295865117307932921825928971026431", 128);
    assert_refused(decimal_path(limit + 1, limit + 1), PFLOW_LIMIT, "128 bits");
    assert_refused(decimal_path(WIDE_TOO_LARGE, WIDE_INFINITE), PFLOW_LIMIT, "128 bits");
}

static void conversions_never_wrap(void **state) {
    (void)state;
    pflow_error error;
    pflow_network *network = diamond(INT64_MAX / 2 + 1);
    pflow_solution *solution = solved(network, 1, PFLOW_SMALLEST);
    int64_t wide = 0;
    int32_t narrow = 0;
    assert_fails(pflow_value(solution, &wide, &error), PFLOW_LIMIT, error, "9223372036854775808");
    assert_fails(pflow_flows(solution, 1, 1, PFLOW_INT32, &narrow, &error), PFLOW_LIMIT, error,
                 "arc 1");
    assert_ok(pflow_flows(solution, 1, 1, PFLOW_INT64, &wide, NULL));
    assert_int_equal(wide, INT64_MAX / 2 + 1);
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
}

static void stand_ins_force_no_wider_type(void **state) {
    (void)state;
    const Wide integers[] = {1 << 30,   INT32_MAX,      990000000000000000,
                             INT64_MAX, WIDE_TOO_LARGE, WIDE_INFINITE};
    for (size_t i = 0; i < LENGTH(integers); i++)
        assert_exact(decimal_path(integers[i], 1000000000), "1000000000", 32);
    const double doubles[] = {9.9e17, 1e300, DBL_MAX, INFINITY};
    for (size_t i = 0; i < LENGTH(doubles); i++) {
        pflow_network *network = new_network(4);
        add_double(network, 0, 2, doubles[i]);
        add_double(network, 2, 3, 2.25);
        add_double(network, 3, 1, doubles[i]);
        assert_exact(network, "2.25", 32);
    }
}

/* Three arcs of 10^9 lead to one of this capacity. */
static pflow_network *funnel(Wide neck) {
    pflow_network *network = new_network(3);
    for (int i = 0; i < 3; i++)
        add_decimal(network, 0, 2, 1000000000, 0);
    add_decimal(network, 2, 1, neck, 0);
    return network;
}

static void clamping_is_undone_where_it_matters(void **state) {
    (void)state;
    assert_exact(funnel(INT64_MAX), "3000000000", 64);
    assert_exact(funnel(WIDE_INFINITE), "3000000000", 64);
    assert_exact(funnel(2999999999), "2999999999", 64);

    pflow_network *network = diamond(1000000000); /* a large value alone is no reason */
    assert_ok(pflow_add_arc(network, 2, 3, INT64_MAX, NULL));
    assert_exact(network, "2000000000", 32);

    network = decimal_path(INT64_MAX, INT64_MAX);
    add_decimal(network, 0, 1, 1, 0);
    assert_exact(network, "9223372036854775808", 128);
}

/* Clamped, node 2 would seem to need the flow that it really has in plenty. */
static void flows_fit_the_unclamped_terminal_capacities(void **state) {
    (void)state;
    pflow_network *network = new_network(3);
    assert_ok(pflow_add_terminal_capacity(network, 2, INT64_MAX, 1000000000, NULL));
    assert_ok(pflow_add_terminal_capacity(network, 2, 0, 1000000000, NULL));
    assert_ok(pflow_add_arc(network, 0, 2, 1000000000, NULL));
    assert_exact(network, "2000000000", 64);
}

static void infinite_paths_are_unbounded(void **state) {
    (void)state;
    pflow_network *network = decimal_path(WIDE_INFINITE, WIDE_INFINITE);
    add_decimal(network, 0, 1, WIDE_TOO_LARGE, 0);
    assert_refused(network, PFLOW_UNBOUNDED, "unbounded");
    const float infinity = INFINITY;
    network = new_network(3);
    assert_ok(pflow_add_terminal_capacities(network, 1, &(pflow_node){2}, PFLOW_FLOAT, &infinity,
                                            &infinity, PFLOW_COPY, NULL));
    assert_refused(network, PFLOW_UNBOUNDED, "unbounded");
}

static void negative_terminal_capacities_lower_the_value(void **state) {
    (void)state;
    pflow_network *network = new_network(4);
    assert_ok(pflow_add_terminal_capacity(network, 2, INT64_MIN, INT64_MAX, NULL));
    assert_ok(pflow_add_terminal_capacity(network, 3, -7, INT64_MIN, NULL));
    assert_ok(pflow_add_arc(network, 3, 2, 5, NULL));
    assert_exact(network, "-18446744073709551611", 32);
}

static void decimals_tie_exactly(void **state) {
    (void)state;
    pflow_network *network = new_network(3);
    add_decimal(network, 0, 2, 1, 1);
    add_decimal(network, 0, 2, 200, 3);
    add_decimal(network, 2, 1, 30, 2);
    for (pflow_side side = PFLOW_SMALLEST; side <= PFLOW_LARGEST; side++) {
        pflow_solution *solution = solved(network, 1, side);
        assert_int_equal(pflow_on_source_side(solution, 2), side == PFLOW_LARGEST);
        assert_true(pflow_value_double(solution) == 0.3);
        pflow_solution_destroy(solution);
    }
    add_double(network, 0, 1, 4);
    assert_exact(network, "4.3", 32);
}

static void decimals_are_never_rounded(void **state) {
    (void)state;
    pflow_network *network = decimal_path(1, 1);
    add_decimal(network, 0, 1, 1, 37);
    assert_exact(network, "1.0000000000000000000000000000000000001", 128);
    network = decimal_path(1, 1);
    add_decimal(network, 0, 1, 1, 38);
    assert_refused(network, PFLOW_LIMIT, "38 decimal places");
    network = new_network(2);
    add_decimal(network, 0, 1, 1, 1);
    add_double(network, 0, 1, 0.5);
    assert_refused(network, PFLOW_INVALID, "both decimal");
}

static pflow_network *parallel_doubles(double first, double second) {
    pflow_network *network = new_network(2);
    add_double(network, 0, 1, first);
    add_double(network, 0, 1, second);
    return network;
}

static void assert_near(pflow_network *network, double value, bool is_exact) {
    pflow_solution *solution = solved(network, 1, PFLOW_SMALLEST);
    assert_true(pflow_value_double(solution) == value);
    assert_int_equal(pflow_error_bound(solution) == 0, is_exact);
    assert_true(pflow_error_bound(solution) <= ldexp(value, -DBL_MANT_DIG));
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
}

static void doubles_are_exact_while_they_fit(void **state) {
    (void)state;
    assert_exact(parallel_doubles(0.1, 0.2),
                 "0.3000000000000000166533453693773481063544750213623046875", 64);
    assert_near(parallel_doubles(1, 0x1p-124), 1, true);
    assert_near(parallel_doubles(1, 0x1p-125), 1, false);
    assert_near(parallel_doubles(0x1p-1074, 0x1p-1073), 0x3p-1074, true);
    assert_near(parallel_doubles(1e300, 1e-300), 1e300, false);
    assert_near(parallel_doubles(DBL_MAX, DBL_MAX), INFINITY, true);
}

/* A path whose capacities fall to the middle and rise again, with no gap among them. */
static void rounding_follows_the_cut(void **state) {
    (void)state;
    enum { HALF = 300 };
    pflow_network *network = new_network(2 * HALF + 2);
    for (int i = 0; i <= 2 * HALF; i++)
        add_double(network, i ? (pflow_node)i + 1 : 0, i < 2 * HALF ? (pflow_node)i + 2 : 1,
                   ldexp(0.1, 6 * abs(i - HALF) - 900));
    assert_near(network, ldexp(0.1, -900), true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_width_to_its_limit),
        cmocka_unit_test(conversions_never_wrap),
        cmocka_unit_test(stand_ins_force_no_wider_type),
        cmocka_unit_test(clamping_is_undone_where_it_matters),
        cmocka_unit_test(flows_fit_the_unclamped_terminal_capacities),
        cmocka_unit_test(infinite_paths_are_unbounded),
        cmocka_unit_test(negative_terminal_capacities_lower_the_value),
        cmocka_unit_test(decimals_tie_exactly),
        cmocka_unit_test(decimals_are_never_rounded),
        cmocka_unit_test(doubles_are_exact_while_they_fit),
        cmocka_unit_test(rounding_follows_the_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
