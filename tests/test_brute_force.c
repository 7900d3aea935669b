/* Every algorithm, the reference included, against all the cuts of tiny networks. The classic
 * ones take turns. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <stdlib.h>
#include <string.h>

#include "solve/handles.h"
#include "support/families.h"
#include "support/trial.h"

/* What is wrong with a solve, or NULL. */
static const char *fault_of(const Instance *instance, const pflow_network *network,
                            const pflow_options *options, const BestCut *best, pflow_error *error) {
    pflow_solution *solution = NULL;
    pflow_status status = pflow_solve(network, options, &solution, error);
    if (is_rightly_refused(instance, options, status))
        return NULL;
    if (status != PFLOW_OK)
        return status == PFLOW_UNBOUNDED && best->value == WIDE_INFINITE ? NULL : error->message;
    uint8_t *sides = sides_of(network, solution);
    const char *fault = NULL;
    if (parse_integer(pflow_value_text(solution)) != best->value)
        fault = "the value is wrong";
    else if (memcmp(sides, best->sides[options->side], pflow_node_count(network)) != 0)
        fault = "the side is wrong";
    else if (pflow_verify(network, solution, options, error) != PFLOW_OK)
        fault = error->message;
    free(sides);
    pflow_solution_destroy(solution);
    return fault;
}

static void check_instance(const Instance *instance, Random *random, unsigned seed) {
    const BestCut best = brute_force(instance);
    pflow_network *network = instance_network(instance, random);
    pflow_options options = {.threads = seed % 16 == 0 ? 2 : 1, .wants_flows = true};
    options.narrowest = (Width)(seed % 3);
    options.stress.seed = seed % 5 < 2 ? seed : 0;
    for (; options.algorithm <= FIRST_CLASSIC; options.algorithm++) {
        if (options.algorithm == FIRST_CLASSIC)
            draw_classic(&options, instance->nodes, random);
        for (options.side = PFLOW_SMALLEST; options.side <= PFLOW_LARGEST; options.side++) {
            pflow_error error;
            const char *fault = fault_of(instance, network, &options, &best, &error);
            if (fault)
                fail_msg("seed %u, %s, side %d: %s", seed, pflow_algorithm_name(options.algorithm),
                         options.side, fault);
        }
    }
    pflow_network_destroy(network);
}

static void random_networks_give_the_best_cut(void **state) {
    (void)state;
    for (unsigned seed = 0; seed < trials(2500); seed++) {
        Random random = {seed};
        uint32_t nodes = random_between(&random, 3, seed % 8 ? 9 : BRUTE_FORCE_NODES);
        Instance instance = random_instance(&random, nodes, NULL);
        check_instance(&instance, &random, seed);
        instance_free(&instance);
    }
}

/* Each of the six arcs among three nodes is absent, finite or infinite. */
static void all_triangles_give_the_best_cut(void **state) {
    (void)state;
    for (unsigned seed = 0; seed < 729; seed++) {
        Instance instance = {.nodes = 3, .source = 0, .sink = 2};
        for (unsigned arc = 0, rest = seed; arc < 6; arc++, rest /= 3)
            if (rest % 3 > 0)
                records_add(&instance.arcs, (Record){arc % 3, (arc + 1 + arc / 3) % 3,
                                                     rest % 3 == 1 ? 1 : WIDE_INFINITE, 0});
        check_instance(&instance, &(Random){seed}, seed);
        instance_free(&instance);
    }
}

static void networks_without_arcs_give_the_best_cut(void **state) {
    (void)state;
    for (uint32_t nodes = 0; nodes < 4; nodes++) {
        Instance instance = {.nodes = nodes,
                             .source = nodes > 1 ? 1 : PFLOW_NO_NODE,
                             .sink = nodes > 2 ? 0 : PFLOW_NO_NODE};
        check_instance(&instance, &(Random){nodes}, nodes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_networks_give_the_best_cut),
        cmocka_unit_test(all_triangles_give_the_best_cut),
        cmocka_unit_test(networks_without_arcs_give_the_best_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
