#include "support/parametric_cases.h"

#include <math.h>

typedef struct Habits {
    uint32_t capacity, infinite, sloped, pinned; /* the largest; then percentages */
} Habits;

static double draw_capacity(Random *random, const Habits *habits) {
    return random_percent(random, habits->infinite) ? (double)INFINITY
                                                    : random_below(random, habits->capacity + 1);
}

/* Arcs mostly join near nodes, so that cuts leave several parts. Some follow their reverse. */
static void draw_arcs(Random *random, const Habits *habits, ParametricCase *drawn) {
    drawn->arcs = random_below(random, 4 * drawn->nodes);
    drawn->has_pairs = random_percent(random, 50);
    uint32_t reach = random_percent(random, 70) ? 6 : (uint32_t)drawn->nodes;
    for (size_t i = 0; i < drawn->arcs; i++) {
        bool reverses = i > 0 && random_percent(random, 20);
        pflow_node tail = reverses ? drawn->heads[i - 1] : random_below(random, drawn->nodes);
        drawn->heads[i] = reverses
                              ? drawn->tails[i - 1]
                              : (tail + random_below(random, reach)) % (pflow_node)drawn->nodes;
        drawn->tails[i] = tail;
        drawn->forward[i] = draw_capacity(random, habits);
        drawn->backward[i] = draw_capacity(random, habits);
    }
}

static void draw_linear(Random *random, const Habits *habits, size_t nodes, int sign,
                        LinearArcs *arcs) {
    uint32_t steepest = random_percent(random, 50) ? 1 : 5, factor = random_between(random, 1, 2);
    bool covers = random_percent(random, 50);
    arcs->count = covers ? nodes : random_below(random, nodes + 1);
    arcs->clamped = random_percent(random, 50);
    for (size_t i = 0; i < arcs->count; i++) {
        arcs->nodes[i] = covers ? (pflow_node)i : random_below(random, nodes);
        arcs->constants[i] = (int64_t)random_below(random, 41) - 15;
        arcs->slopes[i] = random_percent(random, habits->sloped)
                              ? sign * (int64_t)(factor * random_between(random, 1, steepest))
                              : 0;
    }
}

void draw_parametric_case(Random *random, uint32_t most_nodes, ParametricCase *drawn) {
    Habits habits = {0};
    habits.capacity = random_percent(random, 50) ? 3 : 20;
    habits.infinite = random_percent(random, 30) ? 25 : 0;
    habits.sloped = random_percent(random, 50) ? 100 : random_below(random, 80);
    habits.pinned = random_percent(random, 20) ? 5 : 0;
    drawn->nodes = random_between(random, most_nodes / 4 + 2, most_nodes);
    bool has_terminals = random_percent(random, 30);
    drawn->source = has_terminals ? 0 : PFLOW_NO_NODE;
    drawn->sink = has_terminals ? (pflow_node)drawn->nodes / 2 : PFLOW_NO_NODE;
    draw_arcs(random, &habits, drawn);
    for (size_t node = 0; node < drawn->nodes; node++) {
        drawn->from_source[node] = random_percent(random, habits.pinned)
                                       ? (double)INFINITY
                                       : (double)random_below(random, 3) - 1;
        drawn->to_sink[node] =
            random_percent(random, habits.pinned) ? (double)INFINITY : random_below(random, 3);
    }
    LinearArcs *rising = &drawn->linear[PFLOW_FROM_SOURCE],
               *falling = &drawn->linear[PFLOW_TO_SINK];
    draw_linear(random, &habits, drawn->nodes, 1, rising);
    draw_linear(random, &habits, drawn->nodes, -1, falling);
    if (random_percent(random, 20)) { /* a weight that changes sign, as two arcs */
        *falling = *rising;
        for (size_t i = 0; i < rising->count; i++) {
            falling->constants[i] *= -1;
            falling->slopes[i] *= -1;
        }
    }
}

static const double *scaled(const double *numbers, size_t count, double scale, double *products) {
    for (size_t i = 0; i < count; i++)
        products[i] = numbers[i] * scale;
    return products;
}

pflow_status case_network(const ParametricCase *drawn, double scale, pflow_network **network,
                          pflow_error *error) {
    double first[CASE_ARCS], second[CASE_ARCS];
    size_t nodes = drawn->nodes, arcs = drawn->arcs;
    pflow_status status = pflow_network_create(nodes, network, error);
    if (status == PFLOW_OK)
        status = pflow_set_terminals(*network, drawn->source, drawn->sink, error);
    if (status == PFLOW_OK)
        status =
            pflow_add_arcs(*network, arcs, drawn->tails, drawn->heads, PFLOW_DOUBLE,
                           scaled(drawn->forward, arcs, scale, first),
                           drawn->has_pairs ? scaled(drawn->backward, arcs, scale, second) : NULL,
                           PFLOW_COPY, error);
    if (status == PFLOW_OK)
        status = pflow_add_terminal_capacities(
            *network, nodes, NULL, PFLOW_DOUBLE, scaled(drawn->from_source, nodes, scale, first),
            scaled(drawn->to_sink, nodes, scale, second), PFLOW_COPY, error);
    return status;
}

pflow_status case_problem(const ParametricCase *drawn, pflow_network **network,
                          pflow_parametric **problem, pflow_error *error) {
    *problem = NULL;
    pflow_status status = case_network(drawn, 1, network, error);
    if (status == PFLOW_OK)
        status = pflow_parametric_create(*network, problem, error);
    for (int terminal = 0; terminal < 2 && status == PFLOW_OK; terminal++) {
        const LinearArcs *arcs = &drawn->linear[terminal];
        status = pflow_parametric_add_linear(*problem, (pflow_terminal)terminal, arcs->count,
                                             arcs->nodes, PFLOW_INT64, arcs->constants,
                                             arcs->slopes, arcs->clamped, error);
    }
    return status;
}

int64_t case_capacity(const LinearArcs *arcs, size_t arc, pflow_fraction lambda) {
    int64_t capacity =
        arcs->constants[arc] * lambda.denominator + arcs->slopes[arc] * lambda.numerator;
    return arcs->clamped && capacity < 0 ? 0 : capacity;
}

pflow_status case_solve_at(const ParametricCase *drawn, pflow_fraction lambda, pflow_side side,
                           pflow_solution **solution) {
    pflow_network *network = NULL;
    pflow_options *options = NULL;
    *solution = NULL;
    pflow_status status = case_network(drawn, (double)lambda.denominator, &network, NULL);
    for (int terminal = 0; terminal < 2 && status == PFLOW_OK; terminal++) {
        const LinearArcs *arcs = &drawn->linear[terminal];
        int64_t capacities[CASE_NODES];
        for (size_t arc = 0; arc < arcs->count; arc++)
            capacities[arc] = case_capacity(arcs, arc, lambda);
        status = pflow_add_terminal_capacities(network, arcs->count, arcs->nodes, PFLOW_INT64,
                                               terminal == PFLOW_FROM_SOURCE ? capacities : NULL,
                                               terminal == PFLOW_TO_SINK ? capacities : NULL,
                                               PFLOW_COPY, NULL);
    }
    if (status == PFLOW_OK)
        status = pflow_options_create(&options, NULL);
    if (status == PFLOW_OK) {
        pflow_options_set_threads(options, 1, NULL);
        pflow_options_set_side(options, side, NULL);
        pflow_options_set_algorithm(options, "reference", NULL);
        status = pflow_solve(network, options, solution, NULL);
    }
    pflow_options_destroy(options);
    pflow_network_destroy(network);
    return status;
}
