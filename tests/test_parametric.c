/* The parametric analyses against separate solves, on seeded problems. PFLOW_CASES sets how many.
 */
#include "support/solving.h"

#include <math.h>

#include "parametric/chain.h"
#include "solve/handles.h"
#include "support/parametric_cases.h"

typedef struct Subject {
    uint64_t seed;
    Random random;
    ParametricCase drawn;
    pflow_network *network;
    pflow_parametric *problem;
    pflow_options options;
    pflow_chain *chain;
} Subject;

#define expect(subject, holds)                                                                     \
    do {                                                                                           \
        if (!(holds))                                                                              \
            fail_msg("seed %llu: %s", (unsigned long long)(subject)->seed, #holds);                \
    } while (0)

static void draw_options(Subject *subject) {
    static const char *const algorithms[] = {"simplex", "push-relabel", "dinic"};
    Random *random = &subject->random;
    subject->options = (pflow_options){.threads = (int)random_between(random, 1, 3)};
    subject->options.side = (pflow_side)random_below(random, 2);
    subject->options.narrowest = (Width)random_below(random, 3);
    subject->options.stress.seed = random_percent(random, 10); /* lets small parts count as large */
    if (random_percent(random, 15))
        assert_ok(pflow_options_set_algorithm(
            &subject->options, algorithms[random_below(random, LENGTH(algorithms))], NULL));
}

/* One problem in 25 is large enough for a team of threads. */
static void for_seeded_problems(uint64_t first_seed, uint64_t count, void (*check)(Subject *)) {
    count = trials((unsigned)count);
    Subject *subject = test_malloc(sizeof *subject);
    for (uint64_t seed = first_seed; seed < first_seed + count; seed++) {
        subject->random.state = subject->seed = seed;
        subject->chain = NULL;
        draw_parametric_case(&subject->random, seed % 25 ? 14 : CASE_NODES, &subject->drawn);
        draw_options(subject);
        assert_ok(case_problem(&subject->drawn, &subject->network, &subject->problem, NULL));
        check(subject);
        if (subject->chain)
            expect(subject, pflow_verify_chain(subject->problem, subject->chain, &subject->options,
                                               NULL) == PFLOW_OK);
        pflow_chain_destroy(subject->chain);
        pflow_parametric_destroy(subject->problem);
        pflow_network_destroy(subject->network);
    }
    test_free(subject);
}

/* False if the problem is unbounded, which a separate solve must confirm. */
static bool is_bounded(Subject *subject, pflow_status status) {
    pflow_solution *solution = NULL;
    expect(subject, status == case_solve_at(&subject->drawn, (pflow_fraction){0, 1}, PFLOW_SMALLEST,
                                            &solution));
    expect(subject, status == PFLOW_OK || status == PFLOW_UNBOUNDED);
    pflow_solution_destroy(solution);
    return status == PFLOW_OK;
}

static pflow_fraction fraction_of(const Subject *subject, pflow_quantity quantity, size_t index) {
    pflow_fraction fraction;
    assert_ok(pflow_chain_fractions(subject->chain, quantity, index, 1, &fraction, NULL));
    return fraction;
}

static int compare(pflow_fraction a, pflow_fraction b) {
    Wide left = (Wide)a.numerator * b.denominator, right = (Wide)b.numerator * a.denominator;
    return (left > right) - (left < right);
}

/* Checks the side at lambda, where the nodes of `steps` steps have joined. Returns the value. */
static pflow_fraction check_side(const Subject *subject, pflow_fraction lambda, size_t steps) {
    pflow_solution *solution = NULL;
    pflow_fraction value = {0, lambda.denominator};
    assert_ok(case_solve_at(&subject->drawn, lambda, subject->options.side, &solution));
    assert_ok(pflow_value(solution, &value.numerator, NULL));
    for (pflow_node node = 0; node < subject->drawn.nodes; node++)
        expect(subject,
               pflow_on_source_side(solution, node) == (rank_of(subject->chain, node) <= steps));
    pflow_solution_destroy(solution);
    return value;
}

/* ---- Complete analysis ---- */

static pflow_fraction check_cut(const Subject *subject, pflow_fraction lambda) {
    size_t steps = 0;
    while (steps < pflow_chain_steps(subject->chain) &&
           compare(fraction_of(subject, PFLOW_STEP_LAMBDA, steps), lambda) <
               (subject->options.side == PFLOW_LARGEST))
        steps++;
    return check_side(subject, lambda, steps);
}

/* Closer than any two breakpoints can be, since no sum of slopes reaches the factor. */
static pflow_fraction beside(pflow_fraction lambda, int direction) {
    enum { FACTOR = 1 << 14 };
    return (pflow_fraction){lambda.numerator * FACTOR + direction, lambda.denominator * FACTOR};
}

static double double_of(pflow_fraction fraction) {
    return (double)fraction.numerator / (double)fraction.denominator;
}

/* The value is that of a separate solve at a corner, and linear up to the next. */
static void check_corner(const Subject *subject, size_t corner) {
    pflow_fraction lambda = fraction_of(subject, PFLOW_CORNER_LAMBDA, corner);
    pflow_fraction value = fraction_of(subject, PFLOW_CORNER_VALUE, corner);
    expect(subject, compare(check_cut(subject, lambda), value) == 0);
    if (corner + 1 == pflow_chain_corners(subject->chain))
        return;
    pflow_fraction next = fraction_of(subject, PFLOW_CORNER_LAMBDA, corner + 1);
    expect(subject, compare(lambda, next) < 0);
    pflow_fraction between = {lambda.numerator + next.numerator,
                              lambda.denominator + next.denominator};
    double share = (double)next.denominator / (double)between.denominator;
    double expected = double_of(value) * (1 - share) +
                      double_of(fraction_of(subject, PFLOW_CORNER_VALUE, corner + 1)) * share;
    expect(subject, fabs(double_of(check_cut(subject, between)) - expected) < 1e-8);
}

static void check_breakpoint(const Subject *subject, size_t step) {
    const Ladder *range = &subject->chain->ladder;
    pflow_fraction lambda = fraction_of(subject, PFLOW_STEP_LAMBDA, step);
    expect(subject,
           compare(check_cut(subject, lambda), fraction_of(subject, PFLOW_STEP_VALUE, step)) == 0);
    if (!range->has_low || pf_ratio_compare(ratio_of(lambda), range->low) > 0)
        check_cut(subject, beside(lambda, -1));
    if (!range->has_high || pf_ratio_compare(ratio_of(lambda), range->high) < 0)
        check_cut(subject, beside(lambda, 1));
}

static void check_complete(Subject *subject) {
    Random *random = &subject->random;
    pflow_fraction low = {(int64_t)random_below(random, 30) - 20, 3};
    pflow_fraction high = {2 * low.numerator + random_below(random, 90), 6};
    bool has_low = random_percent(random, 50), has_high = random_percent(random, 50);
    if (!is_bounded(subject, pflow_find_breakpoints(subject->problem, has_low ? &low : NULL,
                                                    has_high ? &high : NULL, &subject->options,
                                                    &subject->chain, NULL)))
        return;
    size_t stride = subject->drawn.nodes / 16 + 1;
    for (size_t step = 0; step < pflow_chain_steps(subject->chain); step += stride)
        check_breakpoint(subject, step);
    for (size_t corner = 0; corner < pflow_chain_corners(subject->chain); corner += 2 * stride)
        check_corner(subject, corner);
    check_cut(subject, has_low ? low : (pflow_fraction){-1000000, 1});
    check_cut(subject, has_high ? high : (pflow_fraction){1000000, 1});
}

static void breakpoints_agree_with_solves_below_at_and_above_them(void **state) {
    (void)state;
    for_seeded_problems(1000000, 150, check_complete);
}

static void check_complete_by_spmf(Subject *subject) {
    assert_ok(pflow_parametric_set_method(subject->problem, "spmf", NULL));
    check_complete(subject);
}

static void spmf_finds_the_same_breakpoints(void **state) {
    (void)state;
    for_seeded_problems(2000000, 100, check_complete_by_spmf);
}

/* ---- Lists, tables and functions ---- */

static void check_values(Subject *subject, size_t count, const pflow_fraction *lambdas) {
    if (!is_bounded(subject, pflow_find_cuts(subject->problem, count, lambdas, &subject->options,
                                             &subject->chain, NULL)))
        return;
    expect(subject, pflow_chain_steps(subject->chain) == count);
    for (size_t i = 0; i < count; i++) {
        expect(subject, compare(fraction_of(subject, PFLOW_STEP_LAMBDA, i), lambdas[i]) == 0);
        expect(subject, compare(check_side(subject, lambdas[i], i + 1),
                                fraction_of(subject, PFLOW_STEP_VALUE, i)) == 0);
    }
}

/* Some lists have denominators with no small common multiple. */
static void check_list(Subject *subject) {
    Random *random = &subject->random;
    pflow_fraction lambdas[12];
    size_t count = random_between(random, 1, LENGTH(lambdas));
    bool is_ragged = random_percent(random, 30);
    int64_t whole = (int64_t)random_below(random, 10) - 12;
    for (size_t i = 0; i < count; i++) {
        whole += random_between(random, is_ragged, 3);
        int64_t denominator = is_ragged ? random_between(random, 2, 999) : 2;
        lambdas[i] = (pflow_fraction){is_ragged ? whole * denominator + 1 : whole, denominator};
    }
    assert_ok(pflow_parametric_set_method(
        subject->problem, pflow_parametric_method_name(random_percent(random, 25)), NULL));
    check_values(subject, count, lambdas);
}

static void lists_agree_with_a_solve_at_each_value(void **state) {
    (void)state;
    for_seeded_problems(3000000, 150, check_list);
}

static bool linear_function(double lambda, size_t count, const uint32_t *arcs, double *capacities,
                            void *context) {
    const LinearArcs *linear = context;
    for (size_t i = 0; i < count; i++)
        capacities[i] = (double)case_capacity(linear, arcs[i],
                                              (pflow_fraction){(int64_t)(lambda * 1024), 1024}) /
                        1024;
    return true;
}

enum { COLUMNS = 7 };

/* Makes the same problem anew, with each side's arcs as a function or, if allowed, as a table. */
static void resample(Subject *subject, bool allows_tables) {
    pflow_parametric_destroy(subject->problem);
    assert_ok(pflow_parametric_create(subject->network, &subject->problem, NULL));
    for (pflow_terminal terminal = PFLOW_FROM_SOURCE; terminal <= PFLOW_TO_SINK; terminal++) {
        LinearArcs *arcs = &subject->drawn.linear[terminal];
        int64_t table[CASE_NODES * COLUMNS];
        for (size_t i = 0; i < arcs->count * COLUMNS; i++)
            table[i] =
                case_capacity(arcs, i / COLUMNS, (pflow_fraction){(int64_t)(i % COLUMNS) + 1, 1});
        if (allows_tables && random_percent(&subject->random, 60))
            assert_ok(pflow_parametric_add_table(subject->problem, terminal, arcs->count,
                                                 arcs->nodes, PFLOW_INT64, COLUMNS, table, NULL));
        else
            assert_ok(pflow_parametric_add_function(subject->problem, terminal, arcs->count,
                                                    arcs->nodes, linear_function, arcs, NULL));
    }
}

static void check_samples(Subject *subject) {
    resample(subject, true);
    check_values(subject, 5,
                 (const pflow_fraction[]){{1, 1}, {2, 1}, {6, 2}, {5, 1}, {COLUMNS, 1}});
}

static void tables_and_functions_agree_with_solves(void **state) {
    (void)state;
    for_seeded_problems(4000000, 60, check_samples);
}

static void check_located(Subject *subject) {
    const pflow_fraction low = {-9, 2}, high = {1601, 256};
    resample(subject, false);
    if (!is_bounded(subject,
                    pflow_locate_breakpoints(subject->problem, double_of(low), double_of(high),
                                             0.02, &subject->options, &subject->chain, NULL)))
        return;
    size_t steps = pflow_chain_steps(subject->chain);
    for (size_t step = 0; step < steps; step += subject->drawn.nodes / 16 + 1) {
        pflow_fraction lambda = fraction_of(subject, PFLOW_STEP_LAMBDA, step);
        expect(subject, compare(check_side(subject, lambda, step + 1),
                                fraction_of(subject, PFLOW_STEP_VALUE, step)) == 0);
        check_side(subject, (pflow_fraction){(int64_t)ceil(double_of(lambda) * 64) - 1, 64}, step);
    }
    check_side(subject, low, 0);
    check_side(subject, high, steps);
}

static void functions_have_their_breakpoints_located_to_the_precision(void **state) {
    (void)state;
    for_seeded_problems(5000000, 60, check_located);
}

/* ---- The verifier ---- */

static void check_forgery(Subject *subject) {
    pflow_chain *chain = NULL;
    if (pflow_find_cuts(subject->problem, 2, (const pflow_fraction[]){{-1, 1}, {3, 2}},
                        &subject->options, &chain, NULL) == PFLOW_OK) {
        uint32_t *step = &chain->node_steps[random_below(&subject->random, chain->nodes)];
        *step = *step == 0 ? 1 : *step == 1 ? PFLOW_NEVER : 0;
        expect(subject, pflow_verify_chain(subject->problem, chain, &subject->options, NULL) ==
                            PFLOW_REJECTED);
    }
    pflow_chain_destroy(chain);
    if (pflow_find_breakpoints(subject->problem, NULL, NULL, &subject->options, &chain, NULL) ==
            PFLOW_OK &&
        chain->step_count > 0 && !subject->drawn.linear[0].clamped &&
        !subject->drawn.linear[1].clamped) {
        chain->steps[chain->step_count / 2].lambda.numerator +=
            random_percent(&subject->random, 50) ? 1 : -1;
        expect(subject, pflow_verify_chain(subject->problem, chain, &subject->options, NULL) ==
                            PFLOW_REJECTED);
    }
    pflow_chain_destroy(chain);
}

static void the_verifier_rejects_a_moved_node_or_breakpoint(void **state) {
    (void)state;
    for_seeded_problems(6000000, 60, check_forgery);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(breakpoints_agree_with_solves_below_at_and_above_them),
        cmocka_unit_test(spmf_finds_the_same_breakpoints),
        cmocka_unit_test(lists_agree_with_a_solve_at_each_value),
        cmocka_unit_test(tables_and_functions_agree_with_solves),
        cmocka_unit_test(functions_have_their_breakpoints_located_to_the_precision),
        cmocka_unit_test(the_verifier_rejects_a_moved_node_or_breakpoint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
