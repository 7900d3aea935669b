/* What only the classic algorithms have: settings, starts, bounds on their work, approximations and
 * paths. test_random.c and test_brute_force.c check their answers too. */
#include "support/solving.h"

#include <math.h>
#include <pflow/classic.h>
#include <pflow/generate.h>
#include <pflow/warm.h>

#include "base/number.h"
#include "classic/strength.h"
#include "solve/handles.h"
#include "support/families.h"
#include "support/trial.h"

static pflow_options *lone_options(const char *algorithm) {
    pflow_options *options = new_options(1, PFLOW_SMALLEST);
    assert_ok(pflow_options_set_algorithm(options, algorithm, NULL));
    return options;
}

static pflow_network *generated(const char *family, double nodes, uint64_t seed) {
    pflow_generator *generator = NULL;
    pflow_network *network = NULL;
    assert_ok(pflow_generator_create(family, &generator, NULL));
    assert_ok(pflow_generator_set(generator, "nodes", nodes, NULL));
    assert_ok(pflow_generate(generator, seed, &network, NULL));
    pflow_generator_destroy(generator);
    return network;
}

/* Verified. `start` may be NULL. */
static pflow_solution *solved_by(const pflow_network *network, const pflow_options *options,
                                 const int64_t *start) {
    pflow_solution *solution = NULL;
    pflow_error error;
    pflow_status status =
        start ? pflow_solve_from(network, PFLOW_INT64, start, options, &solution, &error)
              : pflow_solve(network, options, &solution, &error);
    if (status == PFLOW_OK)
        status = pflow_verify(network, solution, options, &error);
    if (status != PFLOW_OK)
        fail_msg("%s: %s", pflow_algorithm_name(options->algorithm), error.message);
    return solution;
}

/* One counter of a solve with one setting, or with none if `name` is NULL. */
static uint64_t count_of(const pflow_network *network, const char *algorithm, const char *name,
                         const char *value, const char *counter) {
    pflow_options *options = lone_options(algorithm);
    if (name)
        assert_ok(pflow_options_set(options, name, value, NULL));
    pflow_solution *solution = solved_by(network, options, NULL);
    uint64_t count = pflow_counter(solution, counter);
    pflow_solution_destroy(solution);
    pflow_options_destroy(options);
    return count;
}

/* ---- Random instances ---- */

typedef struct Case {
    Random random;
    Instance instance;
    pflow_network *network;
    pflow_solution *expected; /* NULL if the flow is unbounded */
    pflow_options *options;   /* with the side of that */
} Case;

typedef Instance (*Family)(Random *random, uint32_t nodes);

static Instance any_instance(Random *random, uint32_t nodes) {
    return random_instance(random, nodes, NULL);
}

static void for_random_cases(Family family, unsigned count, void (*check)(Case *)) {
    for (unsigned seed = 0; seed < trials(count); seed++) {
        Case test = {.random = {seed}, .options = lone_options("reference")};
        test.instance = family(&test.random, random_between(&test.random, 3, 50));
        test.network = instance_network(&test.instance, &test.random);
        test.options->side = (pflow_side)(seed % 2);
        if (pflow_solve(test.network, test.options, &test.expected, NULL) == PFLOW_OK)
            check(&test);
        pflow_solution_destroy(test.expected);
        pflow_options_destroy(test.options);
        pflow_network_destroy(test.network);
        instance_free(&test.instance);
    }
}

static void assert_as_expected(Case *test, const int64_t *start) {
    pflow_solution *solution = solved_by(test->network, test->options, start);
    assert_string_equal(pflow_value_text(solution), pflow_value_text(test->expected));
    for (pflow_node node = 0; node < test->instance.nodes; node++)
        assert_true(pflow_on_source_side(solution, node) ==
                    pflow_on_source_side(test->expected, node));
    pflow_solution_destroy(solution);
}

static void check_from_random_start(Case *test) {
    int64_t *start = must_allocate(test->instance.arcs.count + 1, sizeof *start);
    for (size_t arc = 0; arc < test->instance.arcs.count; arc++) {
        int64_t bits = (int64_t)random_bits(&test->random);
        start[arc] = bits >> (random_percent(&test->random, 80) ? 58 : 0);
    }
    assert_as_expected(test, start);
    free(start);
}

static void check_some_algorithm_from_random_start(Case *test) {
    do
        draw_classic(test->options, test->instance.nodes, &test->random);
    while (strcmp(pflow_algorithm_name(test->options->algorithm), "tree") == 0);
    check_from_random_start(test);
}

static void any_pseudoflow_is_a_start(void **state) {
    (void)state;
    for_random_cases(any_instance, 300, check_some_algorithm_from_random_start);
}

static void a_maximum_flow_leaves_nothing_to_push(void **state) {
    (void)state;
    pflow_network *network = generated("ak", 100, 1);
    pflow_solution *first = solved(network, 1, PFLOW_SMALLEST);
    int64_t *flows = must_allocate(pflow_arc_count(network), sizeof *flows);
    assert_ok(pflow_flows(first, 0, pflow_arc_count(network), PFLOW_INT64, flows, NULL));
    pflow_options *options = lone_options("push-relabel");
    pflow_solution *second = solved_by(network, options, flows);
    assert_int_equal(pflow_counter(second, "pushes"), 0);
    pflow_solution_destroy(second);
    pflow_options_destroy(options);
    free(flows);
    pflow_solution_destroy(first);
    pflow_network_destroy(network);
}

/* ---- Trees ---- */

/* A forest with some parallel and opposite arcs, and ties to the terminals. */
static Instance tree_instance(Random *random, uint32_t nodes) {
    Instance instance = {.nodes = nodes, .source = 0, .sink = 1};
    for (pflow_node node = 2; node < nodes; node++) {
        pflow_node parent = random_between(random, 2, node);
        Record choices[] = {{node, parent, 0, 0}, {0, node, 0, 0},      {parent, node, 0, 0},
                            {node, 1, 0, 0},      {node, parent, 0, 3}, {0, node, 0, 0}};
        for (size_t i = 0; i < LENGTH(choices); i++) {
            choices[i].forward = random_below(random, 12);
            if (random_percent(random, 55))
                records_add(&instance.arcs, choices[i]);
        }
    }
    return instance;
}

static void check_tree(Case *test) {
    assert_ok(pflow_options_set_algorithm(test->options, "tree", NULL));
    assert_as_expected(test, NULL);
    check_from_random_start(test);
    size_t arcs = test->instance.arcs.count;
    assert_in_range(count_of(test->network, "tree", NULL, NULL, "arc_scans"), 0, 4 * arcs);
}

static void trees_are_solved_and_nothing_else(void **state) {
    (void)state;
    for_random_cases(tree_instance, 60, check_tree);
    pflow_network *network = new_grid(2);
    assert_ok(pflow_add_arc(network, 0, 3, 1, NULL));
    assert_ok(pflow_add_arc(network, 3, 1, 1, NULL));
    assert_ok(pflow_add_arc(network, 1, 0, 1, NULL));
    pflow_options *options = lone_options("tree");
    pflow_solution *solution = NULL;
    pflow_error error;
    assert_fails(pflow_solve(network, options, &solution, &error), PFLOW_INVALID, error,
                 "needs an s,t-tree network");
    pflow_options_destroy(options);
    pflow_network_destroy(network);
}

/* ---- Settings and counters ---- */

static void settings_belong_to_an_algorithm(void **state) {
    (void)state;
    pflow_error error;
    pflow_options *options = lone_options("pseudoflow");
    assert_fails(pflow_options_set(options, "label", "lowest", &error), PFLOW_INVALID, error,
                 "pseudoflow has no setting 'label': it has none");
    assert_fails(pflow_options_set_epsilon(options, 0.5, &error), PFLOW_INVALID, error,
                 "goldberg-rao");
    assert_ok(pflow_options_set_algorithm(options, "hpf", NULL));
    assert_fails(pflow_options_set(options, "buckets", "heap", &error), PFLOW_INVALID, error,
                 "fifo, lifo, wave");
    assert_int_equal(pflow_options_set(options, NULL, NULL, NULL), PFLOW_INVALID);
    assert_ok(pflow_options_set(options, "label", "lowest", NULL));
    assert_int_equal(options->variant.label, LABEL_LOWEST);
    assert_ok(pflow_options_set_algorithm(options, "goldberg-rao", NULL));
    assert_int_equal(options->variant.label, LABEL_HIGHEST);
    assert_int_equal(pflow_options_set_epsilon(options, NAN, NULL), PFLOW_INVALID);
    assert_int_equal(pflow_options_set_epsilon(options, -1, NULL), PFLOW_INVALID);
    pflow_options_destroy(options);

    assert_string_equal(pflow_setting_choice("hpf", "global-relabel", 0), "off");
    assert_string_equal(pflow_setting_choice("push-relabel", "global-relabel", 0), "on");
    assert_null(pflow_setting_choice("hpf", "label", 99));
    assert_null(pflow_setting_name("no such", 0));
    assert_null(pflow_setting_summary("hpf", 99));
}

static void every_setting_changes_the_work(void **state) {
    (void)state;
    pflow_network *network = generated("genrmf-wide", 150, 1);
    static const char *const algorithms[] = {"hpf", "push-relabel"};
    for (size_t a = 0; a < LENGTH(algorithms); a++) {
        const char *algorithm = algorithms[a], *name = NULL, *value = NULL;
        uint64_t pushes = count_of(network, algorithm, NULL, NULL, "pushes");
        uint64_t scans = count_of(network, algorithm, NULL, NULL, "arc_scans");
        for (size_t i = 0; (name = pflow_setting_name(algorithm, i)); i++)
            for (size_t j = 1; (value = pflow_setting_choice(algorithm, name, j)); j++)
                if (count_of(network, algorithm, name, value, "pushes") == pushes &&
                    count_of(network, algorithm, name, value, "arc_scans") == scans)
                    fail_msg("%s with %s %s does the same work", algorithm, name, value);
    }
    pflow_network_destroy(network);
}

/* The study's figures 9 and 10 give k^2 / 2 and k pushes. */
static void ak_is_quadratic_unless_saturated_or_on_dynamic_trees(void **state) {
    (void)state;
    enum { K = 200 };
    pflow_network *network = generated("ak", 4 * K, 1);
    assert_in_range(count_of(network, "hpf", NULL, NULL, "pushes"), K * K / 2, K * K / 2 + 10 * K);
    assert_in_range(count_of(network, "hpf", "init", "saturate-all", "pushes"), 0, 2 * K);
    assert_in_range(count_of(network, "hpf-dynamic-trees", NULL, NULL, "pushes"), K, 20 * K);
    pflow_network_destroy(network);
}

static void phases_and_steps_are_within_their_bounds(void **state) {
    (void)state;
    static const char *const families[] = {"ac", "ak", "genrmf-long", "genrmf-wide", "grid-2d"};
    for (size_t i = 0; i < LENGTH(families); i++) {
        pflow_network *network = generated(families[i], i == 0 ? 30 : 120, i);
        double n = (double)pflow_node_count(network), m = 2.0 * (double)pflow_arc_count(network);
        double log_nu = log2(n * 1e6), lambda = ceil(fmin(pow(n, 2.0 / 3), sqrt(m)));
        uint64_t phases = count_of(network, "goldberg-rao", NULL, NULL, "phases");
        assert_in_range(phases, 1, log_nu + 1);
        /* Lemma 6.3: in a phase, Lambda steps send delta and 6 Lambda raise the distance. */
        assert_in_range(count_of(network, "goldberg-rao", NULL, NULL, "steps"), 1,
                        (double)phases * 7 * lambda);
        assert_in_range(count_of(network, "dinic", NULL, NULL, "phases"), 1, n);
        assert_in_range(count_of(network, "hpf-scaling", NULL, NULL, "phases"), 1, log_nu);
        phases = count_of(network, "capacity-scaling", NULL, NULL, "phases");
        assert_in_range(count_of(network, "capacity-scaling", NULL, NULL, "augmentations"), 1,
                        (double)phases * m);
        pflow_network_destroy(network);
    }
}

typedef struct Canceller {
    pflow_phase phase;
    bool has_cancelled;
} Canceller;

static bool cancel_in_phase(const pflow_progress *progress, void *context) {
    Canceller *canceller = context;
    canceller->has_cancelled |= progress->phase == canceller->phase;
    return !canceller->has_cancelled;
}

static void all_count_their_work_and_can_be_cancelled(void **state) {
    (void)state;
    Instance instance = tree_instance(&(Random){1}, 40);
    pflow_network *network = instance_network(&instance, &(Random){1});
    for (size_t i = FIRST_CLASSIC; pflow_algorithm_name(i); i++) {
        const char *name = pflow_algorithm_name(i);
        assert_true(count_of(network, name, NULL, NULL, "pushes") > 0);
        assert_true(count_of(network, name, NULL, NULL, "arc_scans") > 0);
        assert_true(count_of(network, name, NULL, NULL, "relabels") > 0 || !strcmp(name, "tree"));
        pflow_options *options = lone_options(name);
        for (pflow_phase phase = PFLOW_PHASE_BUILD; phase <= PFLOW_PHASE_FLOW; phase++) {
            Canceller canceller = {.phase = phase};
            pflow_solution *solution = NULL;
            pflow_options_set_progress(options, cancel_in_phase, &canceller);
            pflow_status status = pflow_solve(network, options, &solution, NULL);
            assert_true(canceller.has_cancelled || phase == PFLOW_PHASE_RELABEL);
            assert_int_equal(status, canceller.has_cancelled ? PFLOW_CANCELLED : PFLOW_OK);
            pflow_solution_destroy(solution);
        }
        pflow_options_destroy(options);
    }
    pflow_network_destroy(network);
    instance_free(&instance);
}

/* ---- Approximation ---- */

static bool has_negative_capacity(const Instance *instance) {
    for (size_t i = 0; i < instance->terminals.count; i++)
        if (instance->terminals.at[i].forward < 0 || instance->terminals.at[i].backward < 0)
            return true;
    return false;
}

static Wide cut_of(const Case *test, const pflow_solution *solution) {
    uint8_t *sides = sides_of(test->network, solution);
    Wide cut = instance_cut(&test->instance, sides);
    free(sides);
    return cut;
}

static void check_bounds(Case *test) {
    int quarters = (int)random_between(&test->random, 1, 8);
    assert_ok(pflow_options_set_algorithm(test->options, "goldberg-rao", NULL));
    assert_ok(pflow_options_set_epsilon(test->options, quarters / 4.0, NULL));
    if (random_percent(&test->random, 20))
        assert_ok(pflow_options_set(test->options, "init", "saturate-all", NULL));
    pflow_solution *solution = solved_by(test->network, test->options, NULL);
    Wide lower = parse_integer(pflow_value_text(solution));
    Wide upper = parse_integer(pflow_upper_bound_text(solution));
    Wide maximum = parse_integer(pflow_value_text(test->expected));
    assert_true(lower <= maximum && maximum <= upper && upper == cut_of(test, solution));
    assert_true(4 * upper <= (4 + quarters) * lower || has_negative_capacity(&test->instance));
    pflow_solution_destroy(solution);
}

static void epsilon_bounds_the_maximum(void **state) {
    (void)state;
    for_random_cases(any_instance, 120, check_bounds);

    pflow_network *network = generated("genrmf-wide", 200, 1);
    pflow_options *options = lone_options("goldberg-rao");
    assert_ok(pflow_options_set_epsilon(options, 0.5, NULL));
    pflow_solution *solution = solved_by(network, options, NULL);
    assert_true(pflow_upper_bound_double(solution) > pflow_value_double(solution));
    assert_in_range(pflow_counter(solution, "phases"), 1,
                    log2((double)pflow_arc_count(network) / 0.5) + 1);
    assert_in_range(pflow_counter(solution, "steps"), 1,
                    count_of(network, "goldberg-rao", NULL, NULL, "steps") - 1);
    pflow_solution_destroy(solution);
    pflow_options_destroy(options);
    pflow_network_destroy(network);
}

/* The lightest cut of the subgraph on a set of nodes. */
static Wide connectivity(const EdgeList *list, unsigned set) {
    Wide least = WIDE_INFINITE;
    for (unsigned side = (set - 1) & set; side > 0; side = (side - 1) & set) {
        Wide cut = 0;
        for (const WeightedEdge *edge = list->edges; edge < list->edges + list->count; edge++) {
            unsigned ends = 1U << edge->ends[0] | 1U << edge->ends[1];
            cut += (ends & side) && (ends & set & ~side) ? edge->weight : 0;
        }
        least = cut < least ? cut : least;
    }
    return least;
}

static void strengths_are_close_lower_bounds(void **state) {
    (void)state;
    enum { NODES = 6, EDGES = 12 };
    for (unsigned seed = 0; seed < trials(30); seed++) {
        Random random = {seed};
        WeightedEdge edges[EDGES];
        for (WeightedEdge *edge = edges; edge < edges + EDGES; edge++) {
            edge->ends[0] = random_below(&random, NODES);
            edge->ends[1] = (edge->ends[0] + random_between(&random, 1, NODES - 1)) % NODES;
            edge->weight = 1 << random_below(&random, 12);
        }
        Watch watch;
        pf_watch_start(&watch, NULL, NULL);
        EdgeList list = {NODES, edges, EDGES};
        pf_estimate_strengths(&(Run){.watch = &watch}, &list, 1);
        Wide strengths[EDGES] = {0};
        for (unsigned set = 3; set < 1U << NODES; set++) {
            Wide least = connectivity(&list, set);
            for (int i = 0; i < EDGES; i++)
                if (set >> edges[i].ends[0] & set >> edges[i].ends[1] & 1 && least > strengths[i])
                    strengths[i] = least;
        }
        for (int i = 0; i < EDGES; i++)
            assert_in_range(edges[i].strength, strengths[i] / 16, strengths[i]);
    }
}

/* A ring of heavy edges, with a light one between every other two nodes. The terminals are tied to
 * opposite nodes, so that each cut has two heavy edges. */
static Instance ring_with_chords(uint32_t nodes, Wide heavy) {
    Instance instance = {.nodes = nodes + 2, .source = nodes, .sink = nodes + 1};
    for (pflow_node tail = 0; tail < nodes; tail++) {
        for (pflow_node head = 0; head < tail; head++) {
            Wide weight = tail - head == 1 || tail - head == nodes - 1 ? heavy : 1;
            records_add(&instance.arcs, (Record){tail, head, weight, weight});
        }
    }
    records_add(&instance.arcs, (Record){instance.source, 0, 4 * heavy, 0});
    records_add(&instance.arcs, (Record){nodes / 2, instance.sink, 4 * heavy, 0});
    return instance;
}

static void a_sample_gives_a_good_cut(void **state) {
    (void)state;
    Case test = {.instance = ring_with_chords(40, 20000), .options = options_for("goldberg-rao")};
    test.network = instance_network(&test.instance, &test.random);
    pflow_solution *solution = NULL;
    pflow_error error;
    assert_fails(pflow_solve_sampled(test.network, test.options, 1, NULL, &solution, &error),
                 PFLOW_INVALID, error, "epsilon");
    assert_ok(pflow_options_set_epsilon(test.options, 0.9, NULL));
    size_t sizes[3] = {0};
    for (uint64_t i = 0; i < LENGTH(sizes); i++) {
        assert_ok(pflow_solve_sampled(test.network, test.options, i % 2, &sizes[i], &solution, 0));
        assert_in_range(value_of(solution), 40037, 40037 * 1.9);
        assert_true(value_of(solution) == cut_of(&test, solution));
        assert_in_range(sizes[i], 41, test.instance.arcs.count / 4);
        pflow_solution_destroy(solution);
    }
    assert_true(sizes[0] == sizes[2] && sizes[0] != sizes[1]);
    assert_ok(pflow_add_arc(test.network, 3, 4, 1, NULL));
    assert_fails(pflow_solve_sampled(test.network, test.options, 1, NULL, &solution, &error),
                 PFLOW_INVALID, error, "undirected");
    pflow_options_destroy(test.options);
    pflow_network_destroy(test.network);
    instance_free(&test.instance);
}

/* ---- Paths ---- */

/* Checks that a path is simple and follows its arcs, and adds it to the flows. */
static void add_path(const Case *test, const pflow_paths *paths, size_t path, Wide *flows) {
    const pflow_node *nodes = pflow_path_nodes(paths, path);
    const size_t length = pflow_path_length(paths, path);
    const Wide amount = parse_integer(pflow_path_amount_text(paths, path));
    assert_true(amount > 0 && pflow_path_amount_double(paths, path) == (double)amount);
    for (size_t i = 0; i < length; i++) {
        size_t arc = pflow_path_arcs(paths, path)[i];
        const Record *record = &test->instance.arcs.at[arc];
        bool forward = record->tail == nodes[i];
        assert_int_equal(nodes[i], forward ? record->tail : record->head);
        assert_int_equal(nodes[i + 1], forward ? record->head : record->tail);
        flows[arc] += forward ? amount : -amount;
        for (size_t j = i + 1; j <= length; j++)
            assert_true((nodes[i] == nodes[j]) ==
                        (j - i == length && pflow_path_is_cycle(paths, path)));
    }
}

static void check_paths(Case *test) {
    /* A saturated start leaves many cycles. */
    assert_ok(pflow_options_set_algorithm(test->options, "dinic", NULL));
    assert_ok(pflow_options_set(test->options, "init", "saturate-all", NULL));
    pflow_solution *solution = solved_by(test->network, test->options, NULL);
    pflow_paths *paths = NULL;
    assert_ok(pflow_decompose(test->network, solution, NULL, &paths, NULL));
    const size_t arcs = test->instance.arcs.count, count = pflow_path_count(paths);
    Wide *flows = must_allocate(arcs + 1, sizeof *flows), value = 0;
    for (size_t path = 0; path < count; path++) {
        add_path(test, paths, path, flows);
        if (!pflow_path_is_cycle(paths, path))
            value += parse_integer(pflow_path_amount_text(paths, path));
    }
    for (size_t arc = 0; arc < arcs; arc++)
        assert_true(flows[arc] == pf_times_power_of_two(column_integer_at(&solution->flows, arc),
                                                        -solution->unit.bits));
    assert_true(value == parse_integer(pflow_value_text(solution)) ||
                has_negative_capacity(&test->instance));
    assert_in_range(count, 0, arcs + test->instance.nodes);
    assert_null(pflow_path_nodes(paths, count));
    free(flows);
    pflow_paths_destroy(paths);
    pflow_solution_destroy(solution);
}

static void paths_and_cycles_add_up_to_the_flow(void **state) {
    (void)state;
    for_random_cases(any_instance, 100, check_paths);
}

static void paths_need_flows_and_no_room_for_isolated_nodes(void **state) {
    (void)state;
    pflow_network *network = new_network(PFLOW_MAX_NODES), *other = new_network(PFLOW_MAX_NODES);
    const pflow_node far = PFLOW_MAX_NODES - 1;
    assert_ok(pflow_add_arc(network, 0, far, 2, NULL));
    assert_ok(pflow_add_pair(network, 1, far, 0, 3, NULL));
    pflow_solution *solution = NULL;
    pflow_paths *paths = NULL;
    pflow_error error;
    assert_ok(pflow_solve(network, NULL, &solution, NULL));
    assert_fails(pflow_decompose(network, solution, NULL, &paths, &error), PFLOW_INVALID, error,
                 "no flows");
    pflow_solution_destroy(solution);
    solution = solved(network, 1, PFLOW_SMALLEST);
    assert_ok(pflow_decompose(network, solution, NULL, &paths, NULL));
    assert_int_equal(pflow_path_count(paths), 1);
    assert_memory_equal(pflow_path_nodes(paths, 0), ((pflow_node[]){0, far, 1}), 12);
    pflow_paths_destroy(paths);
    for (int i = 0; i < 2; i++)
        assert_ok(pflow_add_arc(other, 5, 6, 1, NULL));
    assert_fails(pflow_decompose(other, solution, NULL, &paths, &error), PFLOW_INVALID, error,
                 "not of this network");
    pflow_solution_destroy(solution);
    pflow_network_destroy(other);
    pflow_network_destroy(network);
}

/* ---- Many pieces ---- */

/* The arcs fill several pieces, from the last node to the first, so that the survey's two orders
 * differ. They have too many lengths for a stencil. */
static pflow_network *descending_network(void) {
    enum { NODES = 5000, LONGEST = 40 };
    pflow_network *network = NULL;
    Random random = {1};
    assert_ok(pflow_network_create(NODES + LONGEST, &network, NULL));
    for (pflow_node node = NODES; node-- > 0;) {
        const pflow_node head = node + 2 + random_below(&random, LONGEST - 1);
        assert_ok(pflow_add_pair(network, node, node + 1, 1 + node % 3, 1, NULL));
        assert_ok(pflow_add_pair(network, node, head, node % 2, 0, NULL));
    }
    for (pflow_node node = 0; node < NODES; node += 1000) {
        assert_ok(pflow_add_terminal_capacity(network, node, 5, 0, NULL));
        assert_ok(pflow_add_terminal_capacity(network, node + 50, 0, 5, NULL));
    }
    return network;
}

static void all_take_pieces_in_any_order(void **state) {
    (void)state;
    pflow_network *network = descending_network();
    int64_t value = 0;
    for (size_t i = 0; pflow_algorithm_name(i); i++) {
        if (strcmp(pflow_algorithm_name(i), "tree") == 0)
            continue;
        pflow_options *options = lone_options(pflow_algorithm_name(i));
        pflow_options_set_flows(options, true);
        pflow_solution *solution = solved_by(network, options, NULL);
        value = i == 0 ? value_of(solution) : value;
        assert_int_equal(value_of(solution), value);
        pflow_solution_destroy(solution);
        pflow_options_destroy(options);
    }
    assert_true(value > 0);

    /* A new node makes a solver read its pseudoflow back, and start from it. */
    pflow_solver *solver = NULL;
    const pflow_solution *solution = NULL;
    assert_ok(pflow_solver_create(network, PFLOW_INT64, &solver, NULL));
    assert_ok(pflow_solver_solve(solver, NULL, &solution, NULL));
    assert_ok(pflow_solver_add_nodes(solver, 1, NULL));
    assert_ok(pflow_solver_solve(solver, NULL, &solution, NULL));
    assert_int_equal(value_of(solution), value);
    assert_int_equal(pflow_counter(solution, "pushes"), 0);
    pflow_solver_destroy(solver);
    pflow_network_destroy(network);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_pseudoflow_is_a_start),
        cmocka_unit_test(a_maximum_flow_leaves_nothing_to_push),
        cmocka_unit_test(trees_are_solved_and_nothing_else),
        cmocka_unit_test(settings_belong_to_an_algorithm),
        cmocka_unit_test(every_setting_changes_the_work),
        cmocka_unit_test(ak_is_quadratic_unless_saturated_or_on_dynamic_trees),
        cmocka_unit_test(phases_and_steps_are_within_their_bounds),
        cmocka_unit_test(all_count_their_work_and_can_be_cancelled),
        cmocka_unit_test(all_take_pieces_in_any_order),
        cmocka_unit_test(epsilon_bounds_the_maximum),
        cmocka_unit_test(strengths_are_close_lower_bounds),
        cmocka_unit_test(a_sample_gives_a_good_cut),
        cmocka_unit_test(paths_and_cycles_add_up_to_the_flow),
        cmocka_unit_test(paths_need_flows_and_no_room_for_isolated_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
