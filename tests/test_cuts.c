/* Global cuts and cut trees, against brute force on small graphs and against pflow_solve on larger
 * ones; their numbers; and the verifier on answers that are wrong. */
#include "support/solving.h"

#include <math.h>

#include "problems/cuts/handles.h"
#include "solve/handles.h"
#include "support/random.h"

enum { MOST_ARCS = 1024, MOST_NODES = 256, BRUTE_NODES = 11 };

typedef struct Sample {
    uint32_t nodes;
    size_t count;
    bool directed;
    pflow_node tails[MOST_ARCS], heads[MOST_ARCS];
    int64_t weights[MOST_ARCS];
} Sample;

/* Cycles within clusters and arcs at random, so that the lightest cut is often no single node. */
static Sample draw_sample(Random *random, uint32_t most_nodes, bool directed) {
    static const int64_t heaviest[] = {1, 1, 3, 100, 1 << 20};
    Sample sample = {.nodes = random_between(random, 2, most_nodes), .directed = directed};
    uint32_t size = random_between(random, 1, sample.nodes), laps = random_below(random, 4);
    uint32_t bound = (uint32_t)heaviest[random_below(random, LENGTH(heaviest))];
    uint32_t strays = random_below(random, 2 + (laps ? 4 * sample.nodes / size : 3 * sample.nodes));
    int shift = random_percent(random, 10) ? 30 : 0;
    for (uint32_t i = 0; i < laps * sample.nodes + strays && i < MOST_ARCS; i++) {
        bool strayed = i >= laps * sample.nodes;
        pflow_node tail = strayed ? random_below(random, sample.nodes) : i % sample.nodes;
        pflow_node step = 1 + i / sample.nodes;
        sample.tails[i] = tail;
        sample.heads[i] = strayed ? random_below(random, sample.nodes)
                                  : (tail - tail % size + (tail + step) % size) % sample.nodes;
        sample.weights[i] = (int64_t)random_between(random, bound == 1, bound) << shift;
        sample.count++;
    }
    return sample;
}

static pflow_network *network_of(const Sample *sample, bool as_pairs) {
    pflow_network *network = new_network(sample->nodes);
    assert_ok(pflow_add_arcs(network, sample->count, sample->tails, sample->heads, PFLOW_INT64,
                             sample->weights, as_pairs ? sample->weights : NULL, PFLOW_COPY, NULL));
    return network;
}

static int64_t weigh(const Sample *sample, const uint8_t *sides) {
    int64_t total = 0;
    for (size_t i = 0; i < sample->count; i++) {
        int across = sides[sample->tails[i]] - sides[sample->heads[i]];
        total += across > 0 || (across < 0 && !sample->directed) ? sample->weights[i] : 0;
    }
    return total;
}

/* Fills the least cut between each two nodes, and returns the least of all. */
static int64_t try_every_side(const Sample *sample, int64_t least[BRUTE_NODES][BRUTE_NODES]) {
    int64_t lightest = INT64_MAX;
    memset(least, 0x7F, sizeof(int64_t[BRUTE_NODES][BRUTE_NODES]));
    for (uint32_t set = 1; set + 1 < 1U << sample->nodes; set++) {
        uint8_t sides[BRUTE_NODES] = {0};
        for (uint32_t node = 0; node < sample->nodes; node++)
            sides[node] = set >> node & 1;
        int64_t weight = weigh(sample, sides);
        lightest = weight < lightest ? weight : lightest;
        for (uint32_t one = 0; one < sample->nodes; one++)
            for (uint32_t other = 0; sides[one] && other < one; other++)
                if (!sides[other] && weight < least[one][other])
                    least[one][other] = weight;
    }
    return lightest;
}

/* Odd seeds force the rare paths and real teams, and every fourth the wide numbers. */
static pflow_options options_for(uint64_t seed, int threads) {
    return (pflow_options){.threads = threads,
                           .stress = {.seed = seed % 2 ? 1 + seed / 2 % 3 : 0},
                           .narrowest = seed % 8 > 5 ? WIDTH_128 : WIDTH_32};
}

static pflow_global_cut *cut_of(const pflow_network *network, pflow_cut_method method,
                                pflow_options options) {
    pflow_global_cut *cut = NULL;
    pflow_error error;
    method.failure_probability = 1e-6;
    if (pflow_find_global_cut(network, &method, &options, &cut, &error) ||
        (!method.trials && pflow_verify_global_cut(network, cut, &options, &error)))
        fail_msg("%s", error.message);
    return cut;
}

static pflow_cut_tree *tree_of(const pflow_network *network, pflow_options options) {
    pflow_cut_tree *tree = NULL;
    pflow_error error;
    if (pflow_build_cut_tree(network, &options, &tree, &error) ||
        pflow_verify_cut_tree(network, tree, &options, &error))
        fail_msg("%s", error.message);
    return tree;
}

/* The tree's cut between two nodes has the weight that it claims, which is returned. */
static int64_t ask(const Sample *sample, const pflow_cut_tree *tree, pflow_node one,
                   pflow_node other) {
    pflow_node edge = 0;
    int64_t weight = 0;
    uint8_t sides[MOST_NODES];
    assert_ok(pflow_cut_tree_query(tree, one, other, &edge, NULL));
    assert_ok(pflow_cut_tree_weights(tree, 1, &edge, PFLOW_INT64, &weight, NULL));
    assert_ok(pflow_cut_tree_sides(tree, edge, one, sides, NULL));
    assert_true(sides[one] && !sides[other]);
    assert_int_equal(weigh(sample, sides), weight);
    return weight;
}

static int64_t flow_between(pflow_network *network, pflow_node source, pflow_node sink) {
    pflow_solution *solution = NULL;
    assert_ok(pflow_set_terminals(network, source, sink, NULL));
    assert_ok(pflow_solve(network, &(pflow_options){.threads = 1}, &solution, NULL));
    int64_t value = value_of(solution);
    pflow_solution_destroy(solution);
    return value;
}

/* ---- Random graphs ---- */

static void small_graphs_agree_with_brute_force(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < trials(900); seed++) {
        Sample sample = draw_sample(&(Random){seed}, BRUTE_NODES, seed % 3 == 0);
        pflow_network *network = network_of(&sample, !sample.directed && seed % 5 == 0);
        int64_t least[BRUTE_NODES][BRUTE_NODES], lightest = try_every_side(&sample, least);
        for (int algorithm = 0; algorithm < (sample.directed || seed % 7 ? 1 : 3); algorithm++) {
            pflow_cut_method method = {sample.directed, (CutAlgorithm)algorithm, .seed = seed};
            pflow_global_cut *cut = cut_of(network, method, options_for(seed, 1));
            int64_t value = 0;
            assert_ok(pflow_global_cut_value(cut, &value, NULL));
            if (value != lightest || weigh(&sample, pflow_global_cut_sides(cut)) != lightest)
                fail_msg("seed %d, algorithm %d", (int)seed, algorithm);
            pflow_global_cut_destroy(cut);
        }
        pflow_cut_tree *tree = sample.directed ? NULL : tree_of(network, options_for(seed, 1));
        for (pflow_node one = 0; tree && one < sample.nodes; one++)
            for (pflow_node other = 0; other < one; other++)
                if (ask(&sample, tree, one, other) != least[one][other])
                    fail_msg("seed %d, nodes %u and %u", (int)seed, one, other);
        pflow_cut_tree_destroy(tree);
        pflow_network_destroy(network);
    }
}

static void cuts_are_the_same_on_any_threads(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed < 240; seed += 2) {
        Sample sample = draw_sample(&(Random){seed}, MOST_NODES, seed % 3 == 0);
        pflow_network *network = network_of(&sample, false);
        pflow_cut_method method = {.directed = sample.directed};
        if (seed % 24 == 1 || seed % 24 == 5)
            method = (pflow_cut_method){.algorithm = seed % 3, .seed = seed, .trials = 4};
        if (method.algorithm == CUT_KARGER_STEIN && sample.nodes > MOST_NODES / 3)
            method.algorithm = CUT_KARGER;
        pflow_global_cut *alone = cut_of(network, method, options_for(seed, 1));
        pflow_global_cut *shared = cut_of(network, method, options_for(seed, 3));
        assert_string_equal(pflow_global_cut_value_text(alone),
                            pflow_global_cut_value_text(shared));
        assert_memory_equal(alone->sides, shared->sides, sample.nodes);
        assert_true(weigh(&sample, alone->sides) == alone->value);
        pflow_global_cut_destroy(alone);
        pflow_global_cut_destroy(shared);
        pflow_network_destroy(network);
    }
}

static void trees_agree_with_flows_on_any_threads(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        Random random = {seed};
        Sample sample = draw_sample(&random, MOST_NODES, false);
        pflow_network *network = network_of(&sample, true);
        pflow_cut_tree *alone = tree_of(network, options_for(seed, 1));
        if (seed % 6 == 1) {
            pflow_cut_tree *shared = tree_of(network, options_for(seed, 3));
            assert_memory_equal(pflow_cut_tree_parents(alone), pflow_cut_tree_parents(shared),
                                sample.nodes * sizeof(pflow_node));
            pflow_cut_tree_destroy(shared);
        }
        for (int i = 0; i < 3; i++) {
            pflow_node one = random_between(&random, 1, sample.nodes - 1);
            pflow_node other = random_below(&random, one);
            assert_int_equal(ask(&sample, alone, one, other), flow_between(network, one, other));
        }
        pflow_cut_tree_destroy(alone);
        pflow_network_destroy(network);
    }
}

/* ---- Chosen graphs ---- */

/* Each node is joined to the next, and the last to the first. */
static pflow_network *ring(size_t nodes, pflow_type type, const void *weights) {
    pflow_node tails[MOST_NODES], heads[MOST_NODES];
    for (pflow_node node = 0; node < nodes; node++) {
        tails[node] = node;
        heads[node] = (pflow_node)((node + 1) % nodes);
    }
    pflow_network *network = new_network(nodes);
    assert_ok(pflow_add_arcs(network, nodes, tails, heads, type, weights, NULL, PFLOW_COPY, NULL));
    return network;
}

/* `between` is the cut between nodes 0 and 1. */
static void expect_weights(pflow_network *network, const char *lightest, const char *between) {
    for (int algorithm = 0; algorithm < 3; algorithm++) {
        pflow_cut_method method = {.algorithm = (CutAlgorithm)algorithm};
        pflow_global_cut *cut = cut_of(network, method, options_for(0, 1));
        assert_string_equal(pflow_global_cut_value_text(cut), lightest);
        assert_true(pflow_global_cut_error_bound(cut) == 0);
        pflow_global_cut_destroy(cut);
    }
    pflow_cut_tree *tree = tree_of(network, options_for(0, 1));
    pflow_node edge = 0;
    char text[PFLOW_WEIGHT_TEXT_ROOM];
    assert_ok(pflow_cut_tree_query(tree, 0, 1, &edge, NULL));
    assert_ok(pflow_cut_tree_weight_text(tree, edge, text, sizeof text, NULL));
    assert_string_equal(text, between);
    assert_int_equal(pflow_cut_tree_weight_text(tree, edge, text, strlen(between), NULL),
                     PFLOW_LIMIT);
    pflow_cut_tree_destroy(tree);
    pflow_network_destroy(network);
}

static void numbers_are_exact(void **state) {
    (void)state;
    expect_weights(ring(3, PFLOW_INT64, (int64_t[]){INT64_MAX, INT64_MAX, INT64_MAX}),
                   "18446744073709551614", "18446744073709551614");
    expect_weights(ring(4, PFLOW_INT64, (int64_t[]){INT64_MAX, 2, 3, 4}), "5",
                   "9223372036854775809");
    expect_weights(ring(4, PFLOW_DOUBLE, (double[]){INFINITY, 0.5, 0.25, 8}), "0.75", "inf");
    expect_weights(ring(4, PFLOW_DOUBLE, (double[]){0x1p40, INFINITY, 0x1p41, INFINITY}),
                   "3298534883328", "3298534883328");
    expect_weights(ring(3, PFLOW_FLOAT, (float[]){INFINITY, 0, 0}), "0", "inf");
}

static void rounding_is_bounded(void **state) {
    (void)state;
    pflow_network *network = ring(4, PFLOW_DOUBLE, (double[]){3, 1e-200, 2, 1});
    pflow_global_cut *cut = cut_of(network, (pflow_cut_method){0}, options_for(0, 1));
    pflow_cut_tree *tree = tree_of(network, options_for(0, 1));
    assert_true(pflow_global_cut_value_double(cut) == 1);
    assert_true(pflow_global_cut_error_bound(cut) >= 1e-200);
    assert_true(pflow_global_cut_error_bound(cut) <= 0x1p-53);
    assert_true(pflow_cut_tree_error_bound(tree) >= 1e-200);
    assert_true(pflow_cut_tree_error_bound(tree) <= 0x1p-53);
    pflow_global_cut_destroy(cut);
    pflow_cut_tree_destroy(tree);
    pflow_network_destroy(network);
}

/* One trial finds the two light edges of a ring at least as often as is stated. */
static void failure_probabilities_hold(void **state) {
    (void)state;
    enum { NODES = 16, SEEDS = 400 };
    int32_t weights[NODES];
    for (int i = 0; i < NODES; i++)
        weights[i] = i % 8 ? 11 : 10;
    pflow_network *network = ring(NODES, PFLOW_INT32, weights);
    for (int algorithm = CUT_KARGER; algorithm <= CUT_KARGER_STEIN; algorithm++) {
        pflow_cut_method method = {.algorithm = (CutAlgorithm)algorithm, .trials = 3};
        double expected = 0, missed = 0;
        for (method.seed = 0; method.seed < SEEDS; method.seed++) {
            pflow_global_cut *cut = cut_of(network, method, options_for(0, 1));
            expected += pflow_global_cut_failure_probability(cut);
            missed += cut->value != 20;
            assert_int_equal(pflow_verify_global_cut(network, cut, NULL, NULL),
                             cut->value == 20 ? PFLOW_OK : PFLOW_REJECTED);
            pflow_global_cut_destroy(cut);
        }
        assert_true(missed > 0 && missed <= expected + 2 * sqrt(expected) && expected < SEEDS);
    }
    pflow_network_destroy(network);
}

static void wrong_answers_are_rejected(void **state) {
    (void)state;
    pflow_error error;
    pflow_network *network = new_network(4);
    for (pflow_node one = 0; one < 4; one++)
        for (pflow_node other = 0; other < one; other++)
            assert_ok(pflow_add_arc(network, one, other, 1, NULL));
    pflow_global_cut *cut = cut_of(network, (pflow_cut_method){0}, options_for(0, 1));
    memcpy(cut->sides, (uint8_t[]){1, 1, 0, 0}, 4);
    assert_fails(pflow_verify_global_cut(network, cut, NULL, &error), PFLOW_REJECTED, error,
                 "does not weigh");
    cut->value = 4;
    assert_fails(pflow_verify_global_cut(network, cut, NULL, &error), PFLOW_REJECTED, error,
                 "lighter");
    memset(cut->sides, 0, 4);
    assert_fails(pflow_verify_global_cut(network, cut, NULL, &error), PFLOW_REJECTED, error,
                 "empty");

    /* A path of threes has the right values and a wrong cut. With a four, it is the other way. */
    pflow_cut_tree *tree = tree_of(network, options_for(0, 1));
    memcpy(tree->parents + 1, (pflow_node[]){0, 1, 2}, 3 * sizeof(pflow_node));
    assert_fails(pflow_verify_cut_tree(network, tree, NULL, &error), PFLOW_REJECTED, error,
                 "another weight");
    tree->weights[2] = 4;
    assert_fails(pflow_verify_cut_tree(network, tree, NULL, &error), PFLOW_REJECTED, error,
                 "lighter");
    tree->parents[1] = 3;
    assert_fails(pflow_verify_cut_tree(network, tree, NULL, &error), PFLOW_REJECTED, error,
                 "not form a tree");
    pflow_cut_tree_destroy(tree);
    pflow_global_cut_destroy(cut);
    pflow_network_destroy(network);
}

static bool stop_at_the_cut(const pflow_progress *progress, void *context) {
    (void)context;
    return progress->phase == PFLOW_PHASE_BUILD;
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    pflow_error error;
    pflow_global_cut *cut = NULL;
    pflow_cut_tree *tree = NULL;
    pflow_options stopping = {.callback = stop_at_the_cut};
    pflow_network *network = ring(3, PFLOW_DOUBLE, (double[]){INFINITY, INFINITY, 1});
    assert_fails(pflow_find_global_cut(network, NULL, NULL, &cut, &error), PFLOW_UNBOUNDED, error,
                 "every cut is infinite");
    pflow_cut_method method = {.directed = true, .algorithm = CUT_KARGER};
    assert_fails(pflow_find_global_cut(network, &method, NULL, &cut, &error), PFLOW_INVALID, error,
                 "undirected");
    assert_int_equal(pflow_find_global_cut(network, NULL, &stopping, &cut, NULL), PFLOW_CANCELLED);
    assert_int_equal(pflow_build_cut_tree(network, &stopping, &tree, NULL), PFLOW_CANCELLED);
    assert_ok(pflow_add_pair(network, 0, 1, 2, 3, NULL));
    assert_fails(pflow_build_cut_tree(network, NULL, &tree, &error), PFLOW_INVALID, error,
                 "pair 3 has two different");
    assert_ok(pflow_add_terminal_capacity(network, 2, 1, 0, NULL));
    assert_fails(pflow_build_cut_tree(network, NULL, &tree, &error), PFLOW_INVALID, error,
                 "terminal capacities");
    pflow_network_destroy(network);

    for (size_t nodes = 0; nodes < 2; nodes++) {
        pflow_node edge = 0;
        assert_ok(pflow_network_create(nodes, &network, NULL));
        assert_fails(pflow_find_global_cut(network, NULL, NULL, &cut, &error), PFLOW_INVALID, error,
                     "needs two nodes");
        tree = tree_of(network, options_for(0, 1));
        assert_int_equal(pflow_cut_tree_query(tree, 0, 0, &edge, NULL), PFLOW_INVALID);
        pflow_cut_tree_destroy(tree);
        pflow_network_destroy(network);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_graphs_agree_with_brute_force),
        cmocka_unit_test(cuts_are_the_same_on_any_threads),
        cmocka_unit_test(trees_agree_with_flows_on_any_threads),
        cmocka_unit_test(numbers_are_exact),
        cmocka_unit_test(rounding_is_bounded),
        cmocka_unit_test(failure_probabilities_hold),
        cmocka_unit_test(wrong_answers_are_rejected),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
