/* Short ways, for cmocka tests, to build a network and solve it. */
#ifndef PFLOW_TESTS_SOLVING_H
#define PFLOW_TESTS_SOLVING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <pflow/pflow.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define assert_ok(call) assert_int_equal((call), PFLOW_OK)

#define assert_fails(call, status, error, words)                                                   \
    do {                                                                                           \
        (error).message[0] = '\0';                                                                 \
        assert_int_equal((call), (status));                                                        \
        if (!strstr((error).message, (words)))                                                     \
            fail_msg("'%s' lacks '%s'", (error).message, (words));                                 \
    } while (0)

/* Its source is node 0, and its sink node 1. */
static inline pflow_network *new_network(size_t nodes) {
    pflow_network *network = NULL;
    assert_ok(pflow_network_create(nodes, &network, NULL));
    assert_ok(pflow_set_terminals(network, 0, 1, NULL));
    return network;
}

/* A square of pairs, with a signed terminal capacity at each node and no terminal nodes. */
static inline pflow_network *new_grid(pflow_node side) {
    pflow_network *network = NULL;
    assert_ok(pflow_network_create((size_t)side * side, &network, NULL));
    for (pflow_node node = 0; node < side * side; node++) {
        uint32_t hash = node * 2654435761U >> 8;
        assert_ok(pflow_add_terminal_capacity(network, node, (int64_t)(hash % 41) - 20, 0, NULL));
        if (node % side > 0)
            assert_ok(pflow_add_pair(network, node, node - 1, hash % 7, hash % 11, NULL));
        if (node >= side)
            assert_ok(pflow_add_pair(network, node, node - side, hash % 13, hash % 5, NULL));
    }
    return network;
}

/* They ask for flows. */
static inline pflow_options *new_options(int threads, pflow_side side) {
    pflow_options *options = NULL;
    assert_ok(pflow_options_create(&options, NULL));
    assert_ok(pflow_options_set_threads(options, threads, NULL));
    assert_ok(pflow_options_set_side(options, side, NULL));
    pflow_options_set_flows(options, true);
    return options;
}

/* A solution with flows, which the verifier has accepted. */
static inline pflow_solution *solved(const pflow_network *network, int threads, pflow_side side) {
    pflow_options *options = new_options(threads, side);
    pflow_solution *solution = NULL;
    pflow_error error;
    pflow_status status = pflow_solve(network, options, &solution, &error);
    if (status == PFLOW_OK)
        status = pflow_verify(network, solution, options, &error);
    pflow_options_destroy(options);
    if (status != PFLOW_OK)
        fail_msg("%s", error.message);
    return solution;
}

static inline int64_t value_of(const pflow_solution *solution) {
    int64_t value = 0;
    assert_ok(pflow_value(solution, &value, NULL));
    return value;
}

#endif
