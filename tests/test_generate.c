/* The generated families: their published sizes, their structure, and their exact content. */
#include <pflow/generate.h>

#include "generate/families.h"
#include "graph/network.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef struct Setting {
    const char *name;
    double value;
} Setting;

#define SETTINGS(...) ((const Setting[]){__VA_ARGS__, {NULL, 0}})
#define NODES(count) SETTINGS({"nodes", (count)})

static pflow_status try_generate(const char *family, const Setting *settings, uint64_t seed,
                                 pflow_network **network, pflow_error *error) {
    pflow_generator *generator = NULL;
    pflow_status status = pflow_generator_create(family, &generator, error);
    for (; status == PFLOW_OK && settings->name; settings++)
        status = pflow_generator_set(generator, settings->name, settings->value, error);
    if (status == PFLOW_OK)
        status = pflow_generate(generator, seed, network, error);
    pflow_generator_destroy(generator);
    return status;
}

static pflow_network *generate(const char *family, const Setting *settings, uint64_t seed) {
    pflow_network *network = NULL;
    pflow_error error;
    if (try_generate(family, settings, seed, &network, &error) != PFLOW_OK)
        fail_msg("%s: %s", family, error.message);
    return network;
}

typedef struct Arc {
    pflow_node tail, head;
    int64_t forward, backward;
} Arc;

static Arc arc_at(const pflow_network *network, size_t index) {
    const Block *block = network->arcs.blocks;
    while (index >= block->first + block->count)
        block++;
    size_t place = index - block->first;
    return (Arc){block->tails[place], block->heads[place],
                 (int64_t)pf_column_at(&block->forward, place, (Unit){0}),
                 (int64_t)pf_column_at(&block->backward, place, (Unit){0})};
}

/* Counts a pair as two arcs, as a DIMACS file does. */
static void expect_size(const char *family, const Setting *settings, size_t nodes, size_t arcs,
                        size_t tolerance) {
    pflow_network *network = generate(family, settings, 1);
    size_t found = 0;
    for (size_t i = 0; i < pflow_arc_count(network); i++)
        found += arc_at(network, i).backward ? 2 : 1;
    assert_int_equal(pflow_node_count(network), nodes);
    assert_in_range(found, arcs - tolerance, arcs + tolerance);
    pflow_network_destroy(network);
}

static void sizes_are_those_of_the_study(void **state) {
    (void)state;
    expect_size("ac", NODES(256), 256, 32640, 0);
    expect_size("ak", NODES(8192), 8198, 12295, 0);
    expect_size("genrmf-long", NODES(8192), 9100, 41760, 0);
    expect_size("genrmf-long", NODES(16384), 15488, 71687, 0);
    expect_size("genrmf-wide", NODES(8192), 8214, 38813, 0);
    expect_size("genrmf-wide", NODES(16384), 16807, 80262, 0);
    expect_size("rlg-long", NODES(16384), 16386, 49088, 0);
    expect_size("rlg-wide", NODES(8192), 8194, 24448, 0);
    expect_size("line-moderate", NODES(4096), 4098, 65023, 60);
    expect_size("line-moderate", NODES(8192), 8194, 187352, 90);
    expect_size("closure", SETTINGS({"nodes", 4096}, {"weighted", 0.1}), 4098, 84154, 1200);
    expect_size("closure", SETTINGS({"nodes", 256}, {"density", 0.5}), 258, 32896, 500);
}

static void closures_can_be_empty_or_complete(void **state) {
    (void)state;
    expect_size("closure", SETTINGS({"nodes", 20}, {"density", 0}, {"weighted", 0}), 22, 0, 0);
    expect_size("closure", SETTINGS({"nodes", 20}, {"density", 1}, {"weighted", 0}), 22, 380, 0);
    expect_size("closure", SETTINGS({"nodes", 1e9}, {"density", 1e-14}, {"weighted", 0}),
                1000000002, 10000, 400);
}

static void expect_neighbours(const char *family, const Setting *settings, int most_steps,
                              size_t pairs) {
    pflow_network *network = generate(family, settings, 1);
    for (size_t i = 0; i < pflow_arc_count(network); i++) {
        Arc arc = arc_at(network, i);
        if (arc.tail == SOURCE_NODE || arc.head == SINK_NODE)
            continue;
        int one = (int)arc.tail - FIRST_INNER_NODE, other = (int)arc.head - FIRST_INNER_NODE;
        int x = one % 5 - other % 5, y = one / 5 % 4 - other / 5 % 4, z = one / 20 - other / 20;
        assert_in_range(x * x + y * y + z * z, 1, most_steps);
        pairs--;
    }
    assert_int_equal(pairs, 0);
    pflow_network_destroy(network);
}

static void grids_join_each_cell_to_its_neighbours(void **state) {
    (void)state;
    const Setting width = {"width", 5}, height = {"height", 4}, depth = {"depth", 3};
    expect_neighbours("grid-2d", SETTINGS(width, height), 1, 4 * 4 + 5 * 3);
    expect_neighbours("grid-2d", SETTINGS(width, height, {"degree", 8}), 2, (13 * 10 - 20) / 2);
    expect_neighbours("grid-3d", SETTINGS(width, height, depth), 1, 48 + 45 + 40);
    expect_neighbours("grid-3d", SETTINGS(width, height, depth, {"degree", 26}), 3,
                      (13 * 10 * 7 - 60) / 2);
}

static void frames_are_joined_by_a_matching(void **state) {
    (void)state;
    pflow_network *network = generate("genrmf-wide", SETTINGS({"width", 4}, {"depth", 5}), 3);
    int entering[80] = {0};
    for (size_t i = 0; i < pflow_arc_count(network); i++) {
        Arc arc = arc_at(network, i);
        assert_int_equal(arc.head / 16, arc.tail / 16 + !arc.backward);
        assert_in_range(arc.forward, arc.backward ? 160000 : 1, arc.backward ? 160000 : 10000);
        entering[arc.head] += !arc.backward;
    }
    for (int node = 0; node < 80; node++)
        assert_int_equal(entering[node], node >= 16);
    pflow_network_destroy(network);
}

/* Solves, verifies and destroys. */
static int64_t value_of(pflow_network *network) {
    pflow_options *options;
    pflow_solution *solution;
    int64_t value;
    assert_int_equal(pflow_options_create(&options, NULL), PFLOW_OK);
    pflow_options_set_flows(options, true);
    assert_int_equal(pflow_solve(network, options, &solution, NULL), PFLOW_OK);
    assert_int_equal(pflow_verify(network, solution, options, NULL), PFLOW_OK);
    assert_int_equal(pflow_value(solution, &value, NULL), PFLOW_OK);
    pflow_solution_destroy(solution);
    pflow_options_destroy(options);
    pflow_network_destroy(network);
    return value;
}

static void ak_has_its_known_value(void **state) {
    (void)state;
    for (int k = 1; k < 300; k *= 3)
        assert_int_equal(value_of(generate("ak", NODES(4 * k), 1)), 2 * k + 3);
}

static void every_family_is_solvable_from_its_smallest_size(void **state) {
    (void)state;
    for (size_t i = 0; pflow_family_name(i); i++) {
        assert_non_null(pflow_family_summary(i));
        for (int nodes = 4; nodes < 40; nodes += 3)
            assert_true(value_of(generate(pflow_family_name(i), NODES(nodes), 1)) >= 0);
        assert_true(value_of(generate(pflow_family_name(i), NODES(300), 1)) > 0);
    }
}

static uint64_t digest_of(const char *family, uint64_t seed) {
    pflow_network *network = generate(family, NODES(200), seed);
    uint64_t digest = pflow_source(network) + 31 * (uint64_t)pflow_sink(network);
    for (size_t i = 0; i < pflow_arc_count(network); i++) {
        Arc arc = arc_at(network, i);
        const int64_t words[] = {arc.tail, arc.head, arc.forward, arc.backward};
        for (size_t j = 0; j < 4; j++)
            digest = (digest ^ (uint64_t)words[j]) * UINT64_C(0x100000001b3);
    }
    pflow_network_destroy(network);
    return digest;
}

/* People cite a family and a seed, so these may never change. */
static void a_seed_gives_the_same_network_everywhere(void **state) {
    (void)state;
    static const struct {
        const char *family;
        uint64_t digest;
    } known[] = {
        {"ac", 0x637fcd11ea966a08},
        {"ak", 0x9d2448739bf57ede},
        {"genrmf-long", 0x701d03a57abeb69f},
        {"genrmf-wide", 0xaba114109bd2c643},
        {"rlg-long", 0x49f6a53a4aa3dcb3},
        {"rlg-wide", 0x31d5c9939f30a404},
        {"line-moderate", 0xce4c5c083f70bd9d},
        {"closure", 0x4b9587b62e0799e1},
        {"grid-2d", 0x61d0573a50e6056b},
        {"grid-3d", 0x4e9f1234ca2153b4},
    };
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        bool is_random = strcmp(known[i].family, "ak") != 0;
        assert_int_equal(digest_of(known[i].family, 7), known[i].digest);
        assert_int_equal(digest_of(known[i].family, 8) != known[i].digest, is_random);
    }
}

static void roots_round_to_the_nearest(void **state) {
    (void)state;
    for (int degree = 2; degree <= 5; degree++)
        for (int64_t radicand = 0; radicand < INT64_MAX / 3; radicand += radicand / 2 + 1)
            assert_true(fabs((double)pf_nearest_root(radicand, degree) -
                             pow((double)radicand, 1.0 / degree)) < 0.50001);
}

static void expect_refusal(const char *family, const Setting *settings, pflow_status status,
                           const char *cause) {
    pflow_network *network = NULL;
    pflow_error error;
    assert_int_equal(try_generate(family, settings, 1, &network, &error), status);
    assert_null(network);
    if (!strstr(error.message, cause))
        fail_msg("'%s' does not say '%s'", error.message, cause);
}

static void bad_parameters_are_refused(void **state) {
    (void)state;
    const Setting width = {"width", 2e9}, height = {"height", 2e9}, depth = {"depth", 2e9};
    expect_refusal("mesh", NODES(10), PFLOW_INVALID, "unknown family 'mesh'");
    expect_refusal("ak", SETTINGS({"width", 3}), PFLOW_INVALID, "no parameter 'width'");
    expect_refusal("ac", NODES(3), PFLOW_INVALID, "from 4 to");
    expect_refusal("ac", NODES(10.5), PFLOW_INVALID, "whole number");
    expect_refusal("ac", NODES(NAN), PFLOW_INVALID, "whole number");
    expect_refusal("closure", SETTINGS({"density", 1.5}), PFLOW_INVALID, "from 0 to 1");
    expect_refusal("grid-3d", SETTINGS({"degree", 8}), PFLOW_INVALID, "6 or 26");
    expect_refusal("rlg-long", SETTINGS({"degree", 65}), PFLOW_INVALID, "at least that wide");
    expect_refusal("genrmf-long", SETTINGS({"width", 1}, {"depth", 1}), PFLOW_INVALID, "one frame");
    expect_refusal("ac", NODES(2e9), PFLOW_LIMIT, "arcs");
    expect_refusal("closure", NODES(1e9), PFLOW_LIMIT, "arcs");
    expect_refusal("ak", NODES(2e9), PFLOW_LIMIT, "nodes");
    expect_refusal("genrmf-wide", SETTINGS(width, depth), PFLOW_LIMIT, "nodes");
    expect_refusal("line-moderate", SETTINGS(width, depth, {"degree", 2e9}), PFLOW_LIMIT, "nodes");
    expect_refusal("line-moderate", SETTINGS({"width", 1e6}, {"depth", 1}, {"degree", 1e4}),
                   PFLOW_LIMIT, "arcs");
    expect_refusal("grid-3d", SETTINGS(width, height, depth), PFLOW_LIMIT, "nodes");
}

static bool stop(const pflow_progress *progress, void *context) {
    (void)progress;
    (void)context;
    return false;
}

static void every_family_can_be_cancelled(void **state) {
    (void)state;
    for (size_t i = 0; pflow_family_name(i); i++) {
        pflow_generator *generator;
        pflow_network *network = NULL;
        assert_int_equal(pflow_generator_create(pflow_family_name(i), &generator, NULL), PFLOW_OK);
        pflow_generator_set_progress(generator, stop, NULL);
        assert_int_equal(pflow_generate(generator, 1, &network, NULL), PFLOW_CANCELLED);
        assert_null(network);
        pflow_generator_destroy(generator);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_are_those_of_the_study),
        cmocka_unit_test(closures_can_be_empty_or_complete),
        cmocka_unit_test(grids_join_each_cell_to_its_neighbours),
        cmocka_unit_test(frames_are_joined_by_a_matching),
        cmocka_unit_test(ak_has_its_known_value),
        cmocka_unit_test(every_family_is_solvable_from_its_smallest_size),
        cmocka_unit_test(a_seed_gives_the_same_network_everywhere),
        cmocka_unit_test(roots_round_to_the_nearest),
        cmocka_unit_test(bad_parameters_are_refused),
        cmocka_unit_test(every_family_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
