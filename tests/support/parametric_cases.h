/* Small seeded parametric problems, and their cuts at one lambda by an ordinary solve. */
#ifndef PFLOW_TESTS_PARAMETRIC_CASES_H
#define PFLOW_TESTS_PARAMETRIC_CASES_H

#include <pflow/parametric.h>

#include "support/random.h"

enum { CASE_NODES = 420, CASE_ARCS = 4 * CASE_NODES };

typedef struct LinearArcs {
    size_t count;
    pflow_node nodes[CASE_NODES];
    int64_t constants[CASE_NODES], slopes[CASE_NODES];
    bool clamped;
} LinearArcs;

/* All capacities are whole numbers or infinite. */
typedef struct ParametricCase {
    size_t nodes, arcs;
    pflow_node source, sink;
    pflow_node tails[CASE_ARCS], heads[CASE_ARCS];
    double forward[CASE_ARCS], backward[CASE_ARCS];
    bool has_pairs;
    double from_source[CASE_NODES], to_sink[CASE_NODES];
    LinearArcs linear[2]; /* by pflow_terminal */
} ParametricCase;

void draw_parametric_case(Random *random, uint32_t most_nodes, ParametricCase *drawn);

/* The constant part, with its capacities multiplied by `scale`. */
pflow_status case_network(const ParametricCase *drawn, double scale, pflow_network **network,
                          pflow_error *error);

/* The network and the problem are for the caller to destroy, whatever the status. */
pflow_status case_problem(const ParametricCase *drawn, pflow_network **network,
                          pflow_parametric **problem, pflow_error *error);

/* A linear arc's capacity at lambda, times lambda's denominator. */
int64_t case_capacity(const LinearArcs *arcs, size_t arc, pflow_fraction lambda);

/* Solves the network at lambda, with all capacities multiplied by its denominator. */
pflow_status case_solve_at(const ParametricCase *drawn, pflow_fraction lambda, pflow_side side,
                           pflow_solution **solution);

#endif
