/* Comparing two solutions of one network, for cmocka tests. */
#ifndef PFLOW_TESTS_AGREEMENT_H
#define PFLOW_TESTS_AGREEMENT_H

#include "solve/handles.h"
#include "support/random.h"
#include "support/solving.h"

/* Any side, with or without flows, on 1 to 3 threads, mostly with thresholds that are drawn. */
static inline pflow_options *random_options(Random *random, uint32_t percent_with_flows) {
    int threads = random_percent(random, 80) ? 1 : (int)random_between(random, 2, 3);
    pflow_options *options = new_options(threads, (pflow_side)random_below(random, 2));
    options->wants_flows = random_percent(random, percent_with_flows);
    options->stress.seed = random_percent(random, 70) ? random_bits(random) : 0;
    return options;
}

/* Holds a solution, or the failure to find one, against the reference solver on `network`. */
static inline void assert_agrees(const pflow_network *network, const pflow_options *options,
                                 pflow_status status, const pflow_solution *found, uint64_t seed) {
    pflow_options *plain = new_options(1, options->side);
    pflow_solution *expected = NULL;
    pflow_error error;
    plain->wants_flows = false;
    assert_ok(pflow_options_set_algorithm(plain, "reference", NULL));
    if (pflow_solve(network, plain, &expected, NULL) != status)
        fail_msg("seed %llu: the status is %d", (unsigned long long)seed, status);
    if (expected && strcmp(pflow_value_text(found), pflow_value_text(expected)) != 0)
        fail_msg("seed %llu: the value is %s, not %s", (unsigned long long)seed,
                 pflow_value_text(found), pflow_value_text(expected));
    for (pflow_node node = 0; expected && node < pflow_node_count(network); node++)
        if (pflow_on_source_side(found, node) != pflow_on_source_side(expected, node))
            fail_msg("seed %llu: node %u is on the wrong side", (unsigned long long)seed, node);
    if (expected && options->wants_flows && pflow_verify(network, found, plain, &error))
        fail_msg("seed %llu: %s", (unsigned long long)seed, error.message);
    pflow_solution_destroy(expected);
    pflow_options_destroy(plain);
}

#endif
