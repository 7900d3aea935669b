/* The verifier's arithmetic: nothing wraps, and nothing is rounded in the claim's favour. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <math.h>

#include "check/measure.h"
#include "solve/handles.h"
#include "support/claims.h"
#include "support/families.h"

static const uint8_t source_alone[] = {1, 0, 0, 0}, two_nodes[] = {1, 1, 0, 0};

/* The path 0 -> 1 -> 2 from the source to the sink. */
static pflow_network *path_of(Column capacities) {
    static const pflow_node tails[] = {0, 1}, heads[] = {1, 2};
    pflow_network *network = network_with_terminals(3, 0, 2);
    const Block block = {.count = 2, .tails = tails, .heads = heads, .forward = capacities};
    assert_int_equal(pf_network_adopt_arcs(network, block, NULL), PFLOW_OK);
    return network;
}

/* Claims `claim.value` as the flow on both arcs of that path. */
static void expect_on_path(Column capacities, Claim claim, const char *fault) {
    pflow_network *network = path_of(capacities);
    const Wide flows[] = {claim.value, claim.value};
    const int32_t narrow[] = {(int32_t)claim.value, (int32_t)claim.value};
    claim.has_flows = true;
    claim.flows = narrow[0] == claim.value ? (Column){narrow, .type = COLUMN_INT32}
                                           : (Column){flows, .type = COLUMN_WIDE};
    expect_verdict(network, &claim, 1, fault);
    pflow_network_destroy(network);
}

/* Four arcs bring 2^32, 2^64 or 2^128 to a node from which nothing leaves. */
static void an_imbalance_cannot_wrap_to_zero(void **state) {
    (void)state;
    static const pflow_node tails[] = {2, 2, 2, 2}, heads[] = {3, 3, 3, 3};
    for (int bits = 32; bits <= 128; bits *= 2) {
        const Wide amount = (Wide)1 << (bits - 2), amounts[] = {amount, amount, amount, amount};
        const int32_t narrow[] = {1 << 30, 1 << 30, 1 << 30, 1 << 30};
        const Column column = bits == 32 ? (Column){narrow, .type = COLUMN_INT32}
                                         : (Column){amounts, .type = COLUMN_WIDE};
        pflow_network *network = network_with_terminals(4, 0, 1);
        const Block block = {.count = 4, .tails = tails, .heads = heads, .forward = column};
        assert_int_equal(pf_network_adopt_arcs(network, block, NULL), PFLOW_OK);
        Claim claim = {.has_flows = true, .flows = column, .sides = source_alone};
        expect_verdict(network, &claim, 1, "not conserved at node 2");

        assert_int_equal(pflow_set_terminals(network, 2, 3, NULL), PFLOW_OK);
        claim.sides = (const uint8_t[]){0, 0, 1, 0};
        expect_verdict(network, &claim, 1, "the flow's value is");
        claim.flows.data = NULL;
        expect_verdict(network, &claim, 1, "the cut's capacity is");
        pflow_network_destroy(network);
    }
}

static void no_cut_may_cross_what_has_no_number(void **state) {
    (void)state;
    const Column columns[] = {
        {(int32_t[]){INT32_MAX, 7}, COLUMN_INT32, 0, true},
        {(int64_t[]){INT64_MAX, 7}, COLUMN_INT64, 0, true},
        {(float[]){INFINITY, 7}, COLUMN_FLOAT, 0, false},
        {(double[]){1e300, 7}, COLUMN_DOUBLE, 0, false},
        {(Wide[]){WIDE_TOO_LARGE, 7}, COLUMN_WIDE, 0, false},
        {(Wide[]){WIDE_INFINITE, 7}, COLUMN_WIDE, 0, false},
    };
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        expect_on_path(columns[i], (Claim){.value = 7, .sides = two_nodes}, NULL);
        expect_on_path(columns[i], (Claim){.value = 7}, NULL);
        expect_on_path(columns[i], (Claim){.value = 7, .sides = source_alone}, "crosses arc 0");
    }
    Column largest = {(int32_t[]){INT32_MAX, INT32_MAX}, .type = COLUMN_INT32};
    expect_on_path(largest, (Claim){.value = INT32_MAX, .sides = two_nodes}, NULL);
    largest.max_is_infinite = true;
    expect_on_path(largest, (Claim){.value = INT32_MAX, .sides = two_nodes}, "infinite");
    expect_on_path(largest, (Claim){.value = INT32_MAX}, "augmenting path");
}

static void decimals_are_exact_in_any_unit(void **state) {
    (void)state;
    const Column hundredths = {(int32_t[]){30, 45}, COLUMN_INT32, 2, false};
    expect_on_path(hundredths, (Claim){.unit = {1, 0}, .value = 3}, NULL);
    expect_on_path(hundredths, (Claim){.unit = {2, 0}, .value = 30}, NULL);
    expect_on_path(hundredths, (Claim){.unit = {9, 0}, .value = 300000000}, NULL);
    expect_on_path(hundredths, (Claim){.unit = {9, 0}, .value = 300000001},
                   "carries 0.300000001, more than its capacity of 0.3");
    expect_on_path(hundredths, (Claim){.unit = {9, 0}, .value = 299999999}, "augmenting path");
    expect_on_path(hundredths, (Claim){.value = 0}, "augmenting path");
    expect_on_path(hundredths, (Claim){.unit = {0, 2}, .value = 1}, "augmenting path");
    const Column eighths = {(double[]){0.375, 1}, .type = COLUMN_DOUBLE};
    expect_on_path(eighths, (Claim){.unit = {3, 0}, .value = 375}, NULL);
    expect_on_path(eighths, (Claim){.unit = {2, 0}, .value = 38}, "more than its capacity");
    expect_on_path(eighths, (Claim){.unit = {2, 0}, .value = 37}, "the error bound is 0");
}

static void rounding_must_stay_within_the_bound(void **state) {
    (void)state;
    const Column column = {(double[]){0.3, 1}, .type = COLUMN_DOUBLE};
    Claim claim = {.unit = {0, 2}, .value = 1, .error_bound = 0.25, .sides = source_alone};
    expect_on_path(column, claim, NULL);
    claim.error_bound = 0.04;
    expect_on_path(column, claim, "above the claimed value");
    claim.error_bound = NAN;
    expect_on_path(column, claim, "above the claimed value");
    claim.error_bound = 1;
    claim.value = 2;
    expect_on_path(column, claim, "more than its capacity");
    const Column tiny = {(double[]){0x1p-1074, 1}, .type = COLUMN_DOUBLE};
    expect_on_path(tiny, (Claim){.value = 0}, "above the claimed value");
}

static void a_bad_network_is_not_the_claims_fault(void **state) {
    (void)state;
    const Column columns[] = {{(int32_t[]){1, -1}, .type = COLUMN_INT32},
                              {(double[]){1, NAN}, .type = COLUMN_DOUBLE},
                              {(int32_t[]){1, 1}, .type = COLUMN_INT32}};
    static const pflow_node stray_heads[] = {1, 3};
    for (size_t i = 0; i < 3; i++) {
        pflow_network *network = path_of(columns[i]);
        if (i == 2)
            network->arcs.blocks[0].heads = stray_heads;
        const Claim claim = {.has_flows = true, .sides = source_alone};
        assert_int_equal(pf_verify_claim(network, &claim, NULL, NULL), PFLOW_INVALID);
        pflow_network_destroy(network);
    }
}

static double draw_double(Random *random, int spread) {
    double mantissa = (double)(random_bits(random) >> 11);
    return ldexp(mantissa, (int)random_below(random, 2 * (uint64_t)spread) - spread - 53);
}

static void the_verifier_and_the_solver_read_doubles_alike(void **state) {
    (void)state;
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        const double entry = draw_double(&random, 200) * (i % 2 ? 1 : -1);
        const Column column = {&entry, .type = COLUMN_DOUBLE};
        const Unit unit = {.bits = (int)random_below(&random, 300) - 150};
        const Measure measure = pf_measure(&column, 0, unit);
        assert_true(measure.whole == pf_column_at(&column, 0, unit));
        assert_true(!is_held(measure.whole) ||
                    (measure.fraction > 0) == pf_column_rounds(&column, 0, unit));
    }
}

static void add_as_doubles(pflow_network *network, const Records *list, bool arcs, int spread,
                           Random *random) {
    for (size_t i = 0; i < list->count; i++) {
        const Record *record = &list->at[i];
        double forward = (double)record->forward * draw_double(random, spread);
        double backward = (double)record->backward * draw_double(random, spread);
        assert_int_equal(arcs ? pflow_add_arcs(network, 1, &record->tail, &record->head,
                                               PFLOW_DOUBLE, &forward, &backward, PFLOW_COPY, NULL)
                              : pflow_add_terminal_capacities(network, 1, &record->tail,
                                                              PFLOW_DOUBLE, &forward, &backward,
                                                              PFLOW_COPY, NULL),
                         PFLOW_OK);
    }
}

static void solves_that_round_are_accepted(void **state) {
    (void)state;
    const pflow_options options = {.threads = 1, .wants_flows = true};
    unsigned rounded = 0;
    for (unsigned seed = 0; seed < 600; seed++) {
        Random random = {seed};
        Instance instance = random_instance(&random, 20, NULL);
        pflow_network *network =
            network_with_terminals(instance.nodes, instance.source, instance.sink);
        add_as_doubles(network, &instance.arcs, true, seed % 2 ? 4 : 200, &random);
        add_as_doubles(network, &instance.terminals, false, seed % 2 ? 4 : 200, &random);
        pflow_solution *solution = NULL;
        pflow_error error;
        if (pflow_solve(network, &options, &solution, &error) != PFLOW_OK ||
            pflow_verify(network, solution, &options, &error) != PFLOW_OK)
            fail_msg("seed %u: %s", seed, error.message);
        rounded += pflow_error_bound(solution) > 0;
        pflow_solution_destroy(solution);
        pflow_network_destroy(network);
        instance_free(&instance);
    }
    assert_true(rounded > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_imbalance_cannot_wrap_to_zero),
        cmocka_unit_test(no_cut_may_cross_what_has_no_number),
        cmocka_unit_test(decimals_are_exact_in_any_unit),
        cmocka_unit_test(rounding_must_stay_within_the_bound),
        cmocka_unit_test(a_bad_network_is_not_the_claims_fault),
        cmocka_unit_test(the_verifier_and_the_solver_read_doubles_alike),
        cmocka_unit_test(solves_that_round_are_accepted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
