/* Minimum-cost and feasible flows: against brute force, at the edges of the numbers, and the
 * verifier against spoilt certificates. */
#include "support/solving.h"

#include <inttypes.h>
#include <math.h>

#include "problems/cost/solution.h"
#include "solve/handles.h"
#include "support/random.h"

enum { MOST_NODES = 4, MOST_ARCS = 5, MOST_BOUND = 2, FAR = 1000 };

static const pflow_options one_thread = {.threads = 1};

typedef struct Link {
    pflow_node tail, head;
    double low, high, cost;
} Link;

/* Links from OUTSIDE are supplies. */
static pflow_cost_network *network_of(size_t nodes, const Link *links, size_t count) {
    pflow_cost_network *network = NULL;
    assert_ok(pflow_cost_network_create(nodes, &network, NULL));
    for (const Link *link = links; count > 0; count--, link++)
        assert_ok(link->tail == OUTSIDE
                      ? pflow_cost_add_supply(network, link->head, link->low, link->high, NULL)
                      : pflow_cost_add_arc(network, link->tail, link->head, link->low, link->high,
                                           link->cost, NULL));
    return network;
}

#define NETWORK(nodes, ...)                                                                        \
    network_of(nodes, (const Link[]){__VA_ARGS__}, sizeof(const Link[]){__VA_ARGS__} / sizeof(Link))

static pflow_cost_solution *verified(const pflow_cost_network *network, const char *algorithm,
                                     const pflow_options *options) {
    pflow_cost_solution *solution = NULL;
    pflow_error error;
    if ((algorithm ? pflow_min_cost_flow(network, algorithm, options, &solution, &error)
                   : pflow_feasible_flow(network, options, &solution, &error)) ||
        pflow_cost_verify(network, solution, options, &error))
        fail_msg("%s: %s", algorithm ? algorithm : "feasible flow", error.message);
    return solution;
}

/* Every algorithm gives this value. Destroys the network. */
static void expect_cost(pflow_cost_network *network, const char *value, uint64_t bits) {
    for (size_t i = 0; pflow_cost_algorithm_name(i); i++) {
        pflow_cost_solution *solution =
            verified(network, pflow_cost_algorithm_name(i), &one_thread);
        assert_string_equal(pflow_cost_value_text(solution), value);
        assert_true(pflow_cost_value_double(solution) == strtod(value, NULL));
        assert_int_equal(pflow_cost_counter(solution, "number_bits"), bits);
        pflow_cost_solution_destroy(solution);
    }
    pflow_cost_network_destroy(network);
}

/* ---- Brute force ---- */

typedef struct Small {
    pflow_node nodes;
    size_t arcs;
    Link links[MOST_ARCS + MOST_NODES]; /* the arcs, and then a supply for each node */
    bool is_finite;                     /* on the arcs */
} Small;

static void draw_bounds(Random *random, Link *link, uint32_t percent_infinite) {
    link->low = random_percent(random, 60) ? 0 : (double)random_below(random, 4) - MOST_BOUND;
    link->high = link->low + random_below(random, MOST_BOUND + 2);
    link->low = random_percent(random, percent_infinite / 3) ? -INFINITY : link->low;
    link->high = random_percent(random, percent_infinite) ? INFINITY : link->high;
}

static Small draw_small(Random *random) {
    Small small = {.nodes = random_between(random, 1, MOST_NODES)};
    small.arcs = random_below(random, MOST_ARCS + 1);
    small.is_finite = random_percent(random, 50);
    for (size_t i = 0; i < small.arcs + small.nodes; i++) {
        Link *link = &small.links[i];
        bool is_arc = i < small.arcs;
        link->tail = is_arc ? random_below(random, small.nodes) : OUTSIDE;
        link->head = is_arc ? random_below(random, small.nodes) : (pflow_node)(i - small.arcs);
        link->cost = is_arc ? (double)random_below(random, 9) - 3 : 0;
        if (is_arc || random_percent(random, 70))
            draw_bounds(random, link, is_arc && small.is_finite ? 0 : 30);
    }
    return small;
}

/* Tries every whole flow on the arcs from `arc` on. */
static double cheapest(const Small *small, size_t arc, double *sent) {
    const Link *link = &small->links[arc];
    if (arc == small->arcs) {
        for (pflow_node node = 0; node < small->nodes; node++)
            if (sent[node] < link[node].low || sent[node] > link[node].high)
                return INFINITY;
        return 0;
    }
    double best = INFINITY;
    for (int flow = (int)link->low; flow <= (int)link->high; flow++) {
        sent[link->tail] += flow;
        sent[link->head] -= flow;
        best = fmin(best, flow * link->cost + cheapest(small, arc + 1, sent));
        sent[link->tail] -= flow;
        sent[link->head] += flow;
    }
    return best;
}

static pflow_node tail_of(const Small *small, const Link *link) {
    return link->tail == OUTSIDE ? small->nodes : link->tail;
}

/* Hoffman's condition, over every set of nodes. */
static double worst_violation(const Small *small) {
    double worst = 0;
    for (unsigned set = 0; set < 2U << small->nodes; set++) {
        double violation = 0;
        for (const Link *link = small->links; link < small->links + small->arcs + small->nodes;
             link++)
            if ((set >> tail_of(small, link) & 1) != (set >> link->head & 1))
                violation += set >> link->head & 1 ? link->low : -link->high;
        worst = fmax(worst, violation);
    }
    return worst;
}

/* Floyd and Warshall, over the directions that have no bound. */
static bool has_endless_gain(const Small *small) {
    double way[MOST_NODES + 1][MOST_NODES + 1];
    for (size_t i = 0; i < LENGTH(way) * LENGTH(way); i++)
        way[i / LENGTH(way)][i % LENGTH(way)] = INFINITY;
    for (const Link *link = small->links; link < small->links + small->arcs + small->nodes;
         link++) {
        double *along = &way[tail_of(small, link)][link->head];
        double *against = &way[link->head][tail_of(small, link)];
        *along = fmin(*along, isinf(link->high) ? link->cost : INFINITY);
        *against = fmin(*against, isinf(link->low) ? -link->cost : INFINITY);
    }
    bool gains = false;
    for (size_t via = 0; via < LENGTH(way); via++)
        for (size_t from = 0; from < LENGTH(way); from++)
            for (size_t to = 0; to < LENGTH(way); to++) {
                way[from][to] = fmin(way[from][to], way[from][via] + way[via][to]);
                gains |= from == to && way[from][to] < 0;
            }
    return gains;
}

static void small_problems_agree_with_brute_force(void **state) {
    (void)state;
    size_t seen[PFLOW_COST_UNBOUNDED + 1] = {0};
    for (uint64_t seed = 0; seed < 500; seed++) {
        Small small = draw_small(&(Random){seed});
        double violation = worst_violation(&small), sent[MOST_NODES] = {0};
        double value = violation > 0              ? INFINITY
                       : has_endless_gain(&small) ? -INFINITY
                       : small.is_finite          ? cheapest(&small, 0, sent)
                                                  : NAN;
        pflow_options options = {.threads = 1,
                                 .side = (pflow_side)(seed % 2),
                                 .narrowest = seed % 3 ? WIDTH_32 : WIDTH_128};
        pflow_cost_network *network =
            network_of(small.nodes, small.links, small.arcs + small.nodes);
        for (size_t i = 0; i == 0 || pflow_cost_algorithm_name(i - 1); i++) {
            pflow_cost_solution *solution =
                verified(network, pflow_cost_algorithm_name(i), &options);
            const pflow_violated_cut *cut = pflow_cost_violated_cut(solution);
            double found = pflow_cost_value_double(solution);
            value = isnan(value) && isfinite(found) ? found : value;
            if (found != (pflow_cost_algorithm_name(i) || violation > 0 ? value : 0) ||
                (cut && strtod(cut->needed, NULL) - strtod(cut->allowed, NULL) != violation))
                fail_msg("seed %" PRIu64 ", method %zu: %g, not %g", seed, i, found, value);
            seen[pflow_cost_solution_outcome(solution)]++;
            pflow_cost_solution_destroy(solution);
        }
        pflow_cost_network_destroy(network);
    }
    for (size_t outcome = 0; outcome < LENGTH(seen); outcome++)
        assert_in_range(seen[outcome], 50, SIZE_MAX);
}

/* ---- Larger networks, where the shortlist and the rounds matter ---- */

static pflow_cost_network *draw_large(Random *random, pflow_node nodes, size_t arcs, bool gains) {
    pflow_cost_network *network = network_of(nodes, NULL, 0);
    uint32_t spread = random_percent(random, 30) ? 3 : FAR, gain = gains ? spread / 3 : 0;
    for (size_t i = 0; i < arcs; i++) {
        pflow_node tail = random_below(random, nodes), head = random_below(random, nodes);
        double cost = (double)random_below(random, spread) - gain;
        assert_ok(pflow_cost_add_arc(network, tail, head, 0, random_below(random, 20), cost, NULL));
    }
    for (pflow_node node = 0; node < nodes; node++) {
        double supply = node < nodes / 4 ? (node % 2 ? -9 : 9) : 0;
        assert_ok(pflow_cost_add_arc(network, node, (node + 1) % nodes, 0, INFINITY, FAR, NULL));
        assert_ok(pflow_cost_add_supply(network, node, supply, supply, NULL));
    }
    return network;
}

static void larger_problems_are_proved_optimal(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 24; seed++) {
        Random random = {seed};
        pflow_node nodes = 8 * random_between(&random, 1, 40);
        pflow_cost_network *network =
            draw_large(&random, nodes, (size_t)nodes << seed % 5, seed % 2);
        pflow_options options = {.threads = 1, .narrowest = seed % 7 ? WIDTH_32 : WIDTH_128};
        pflow_cost_solution *solution = verified(network, "network-simplex", &options);
        assert_int_equal(pflow_cost_solution_outcome(solution), PFLOW_COST_OPTIMAL);
        pflow_cost_solution_destroy(solution);
        pflow_cost_network_destroy(network);
    }
}

/* Only a chain of dear arcs leads to the demand, and the cheap arcs are loops. */
static void a_hidden_chain_takes_few_rounds(void **state) {
    (void)state;
    enum { NODES = 1500, LOOPS = 5 };
    pflow_cost_network *network =
        NETWORK(NODES, {OUTSIDE, 0, 1, 1, 0}, {OUTSIDE, NODES - 1, -1, -1, 0});
    for (pflow_node node = 1; node < NODES; node++) {
        assert_ok(pflow_cost_add_arc(network, node - 1, node, 0, 1, FAR, NULL));
        for (int loop = 1; loop <= LOOPS; loop++)
            assert_ok(pflow_cost_add_arc(network, node, node, 0, 1, loop, NULL));
    }
    pflow_cost_solution *solution = verified(network, "network-simplex", &one_thread);
    assert_true(pflow_cost_value_double(solution) == FAR * (NODES - 1));
    assert_in_range(pflow_cost_counter(solution, "rounds"), 2, NODES / 5);
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
}

static bool stop_in_phase(const pflow_progress *progress, void *phase) {
    return progress->phase != *(pflow_phase *)phase;
}

static void threads_change_no_flow_and_phases_can_be_cancelled(void **state) {
    (void)state;
    pflow_cost_network *network = draw_large(&(Random){1}, 96, 60000, false);
    pflow_cost_solution *one = verified(network, "network-simplex", &one_thread), *none = NULL;
    pflow_cost_solution *three =
        verified(network, "network-simplex", &(pflow_options){.threads = 3});
    assert_memory_equal(one->flows.data, three->flows.data, one->arcs * sizeof(int64_t));
    for (pflow_phase phase = PFLOW_PHASE_BUILD; phase <= PFLOW_PHASE_CUT; phase++) {
        pflow_options options = {.threads = 1, .callback = stop_in_phase, .context = &phase};
        for (size_t i = 0; pflow_cost_algorithm_name(i); i++)
            assert_int_equal(
                pflow_min_cost_flow(network, pflow_cost_algorithm_name(i), &options, &none, NULL),
                PFLOW_CANCELLED);
    }
    pflow_cost_solution_destroy(one);
    pflow_cost_solution_destroy(three);
    pflow_cost_network_destroy(network);
}

/* ---- Numbers ---- */

static void numbers_are_exact_or_refused(void **state) {
    (void)state;
    expect_cost(NETWORK(1, {0, 0, 0, 0.1, -0.5}), /* the double 0.1, halved */
                "-0.05000000000000000277555756156289135105907917022705078125", 64);
    expect_cost(NETWORK(1, {0, 0, 0x1p100, INFINITY, 0x1p100}),
                "1606938044258990275541962092341162602522202993782792835301376", 128);
    expect_cost(NETWORK(1, {0, 0, 0.5, 1, 1}, {0, 0, 0.5, 1, -0.5}), "0", 64);

    /* A stand-in for infinity costs no width, unless it is what holds the flow back. */
    expect_cost(NETWORK(2, {0, 1, -1e300, 1e300, -1}, {1, 0, 0, 7, 0}), "-7", 64);
    expect_cost(NETWORK(1, {0, 0, 0, 0x1p63, -1}), "-9223372036854775808", 128);
    expect_cost(NETWORK(1, {0, 0, 0, INFINITY, -1}), "-inf", 64);
    pflow_cost_network *refused[] = {NETWORK(1, {0, 0, 0, 1e300, -1}),
                                     NETWORK(1, {0, 0, 0, 1, 1e-30}, {0, 0, 0, 1, 1e30}),
                                     NETWORK(1, {0, 0, 1e300, 1e300, 0}), NULL};
    for (size_t i = 0; refused[i]; i++) {
        pflow_cost_solution *solution = NULL;
        pflow_error error;
        assert_fails(pflow_min_cost_flow(refused[i], NULL, &one_thread, &solution, &error),
                     PFLOW_LIMIT, error, "128 bits");
        pflow_cost_network_destroy(refused[i]);
    }
}

static void isolated_nodes_cost_nothing(void **state) {
    (void)state;
    enum { LAST = PFLOW_MAX_NODES - 1 };
    expect_cost(
        NETWORK(LAST + 1, {OUTSIDE, 7, 2, 2, 0}, {OUTSIDE, LAST, -2, -2, 0}, {7, LAST, 0, 2, 3}),
        "6", 64);
    pflow_cost_network *network = NETWORK(LAST + 1, {LAST, 5, 1, 2, 0});
    pflow_cost_solution *solution = verified(network, NULL, &one_thread);
    assert_int_equal(pflow_cost_violated_cut(solution)->count, 1);
    assert_int_equal(pflow_cost_violated_cut(solution)->nodes[0], 5);
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
}

static void bad_arguments_change_nothing(void **state) {
    (void)state;
    pflow_cost_network *network = NETWORK(2, {0, 1, 0, 1, 0.5}, {1, 0, 1, 1, 0});
    pflow_cost_solution *solution = NULL;
    pflow_error error;
    const int64_t low = INT64_MAX, high = INT64_MAX - 1;
    const pflow_node node = 0;
    int64_t whole = 0;
    assert_fails(pflow_cost_add_arc(network, 0, 2, 0, 1, 0, &error), PFLOW_INVALID, error, "node");
    assert_fails(pflow_cost_add_arc(network, 0, 1, 0, NAN, 0, &error), PFLOW_INVALID, error, "NaN");
    assert_fails(pflow_cost_add_arc(network, 0, 1, 0, 1, INFINITY, &error), PFLOW_INVALID, error,
                 "cost");
    assert_fails(pflow_cost_add_supply(network, 0, INFINITY, INFINITY, &error), PFLOW_INVALID,
                 error, "infinite");
    assert_fails(pflow_cost_add_arcs(network, 1, &node, &node, PFLOW_INT64, &low, &high,
                                     PFLOW_INT32, NULL, &error),
                 PFLOW_INVALID, error, "arc 2, from 0 to 0, has a lower bound that is above");
    assert_fails(pflow_min_cost_flow(network, "guess", NULL, &solution, &error), PFLOW_INVALID,
                 error, "network-simplex");
    solution = verified(network, "network-simplex", &one_thread);
    assert_fails(pflow_cost_value(solution, &whole, &error), PFLOW_LIMIT, error, "it is 0.5");
    assert_fails(pflow_cost_flows(solution, 2, 1, PFLOW_INT64, &whole, &error), PFLOW_INVALID,
                 error, "only 2");
    pflow_cost_solution_destroy(solution);
    solution = verified(network, NULL, &one_thread);
    assert_fails(pflow_cost_value(solution, &whole, &error), PFLOW_INVALID, error, "feasible");
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
}

/* ---- The verifier ---- */

/* Sets a part of the solution, expects the verifier to name the fault, and sets it back. */
#define SPOIL(type, part, value, words)                                                            \
    do {                                                                                           \
        type kept = (part);                                                                        \
        pflow_error error;                                                                         \
        (part) = (value);                                                                          \
        assert_fails(pflow_cost_verify(network, solution, NULL, &error), PFLOW_REJECTED, error,    \
                     words);                                                                       \
        (part) = kept;                                                                             \
    } while (0)

static void spoilt_certificates_are_rejected(void **state) {
    (void)state;
    pflow_cost_network *network =
        NETWORK(2, {OUTSIDE, 0, 3, 4, 0}, {OUTSIDE, 1, -9, 0, 0}, {0, 1, 0, 2, 1}, {0, 1, 0, 5, 4});
    pflow_cost_solution *solution = verified(network, "network-simplex", &one_thread);
    int64_t *flows = solution->flows.data, *potentials = solution->potentials.data;
    SPOIL(int64_t, flows[0], 3, "outside its bounds");
    SPOIL(int64_t, flows[0], 1, "reduced cost");
    SPOIL(int64_t, flows[1], 0, "is not its supply");
    SPOIL(int64_t, flows[1], 2, "its potential calls for");
    SPOIL(int64_t, potentials[1], 1, "reduced cost");
    SPOIL(char, solution->value_text[0], '7', "does not cost 7");
    pflow_cost_solution_destroy(solution);

    assert_ok(pflow_cost_add_supply(network, 0, 5, 5, NULL));
    solution = verified(network, NULL, &one_thread);
    SPOIL(pflow_node, *(pflow_node *)solution->cut.nodes, 1, "not violated");
    SPOIL(bool, solution->cut.must_send, false, "not violated");
    SPOIL(char, *(char *)solution->cut.allowed, '6', "do not add up");
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);

    network = NETWORK(3, {0, 1, 0, INFINITY, -1}, {1, 0, 0, INFINITY, -1}, {2, 2, 0, INFINITY, 9});
    solution = verified(network, "network-simplex", &one_thread);
    SPOIL(size_t, solution->cycle_length, 1, "not closed");
    SPOIL(size_t, solution->cycle_length, 0, "not negative");
    SPOIL(size_t, solution->cycle[1], 2, "does not continue");
    SPOIL(bool, solution->against[0], true, "bounds the cycle");
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_problems_agree_with_brute_force),
        cmocka_unit_test(larger_problems_are_proved_optimal),
        cmocka_unit_test(a_hidden_chain_takes_few_rounds),
        cmocka_unit_test(threads_change_no_flow_and_phases_can_be_cancelled),
        cmocka_unit_test(numbers_are_exact_or_refused),
        cmocka_unit_test(isolated_nodes_cost_nothing),
        cmocka_unit_test(bad_arguments_change_nothing),
        cmocka_unit_test(spoilt_certificates_are_rejected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
