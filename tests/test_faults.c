/* The library's calls, with each allocation failing in turn. */
#include "support/faults.h"

#include <math.h>
#include <pflow/classic.h>
#include <pflow/cost.h>
#include <pflow/cuts.h>
#include <pflow/generate.h>
#include <pflow/io.h>
#include <pflow/matching.h>
#include <stdio.h>
#include <unistd.h>

#include "solve/handles.h"
#include "support/reading.h"
#include "support/trial.h"

/* ---- Building ---- */

static pflow_status build(const void *context, pflow_error *error) {
    (void)context;
    static const pflow_node zeros[300];
    static const double doubles[300];
    pflow_network *network = NULL;
    pflow_status status = pflow_network_create(300, &network, error);
    for (size_t i = 0; i < 40 && status == PFLOW_OK; i++) {
        size_t before = pflow_arc_count(network);
        size_t count = i < 20 ? 1 : 10 * (i - 20);
        if (i < 20)
            status = pflow_add_pair(network, 0, 1, (int64_t)1 << 2 * i, i > 4, error);
        else
            status = pflow_add_arcs(network, count, zeros, zeros, PFLOW_DOUBLE, doubles, NULL,
                                    (pflow_ownership)(i % 2), error);
        assert_int_equal(pflow_arc_count(network), status == PFLOW_OK ? before + count : before);
        if (status == PFLOW_OK)
            status = pflow_add_terminal_capacities(network, count, NULL, PFLOW_DOUBLE, doubles,
                                                   NULL, PFLOW_COPY, error);
    }
    pflow_network_destroy(network);
    return status;
}

static void building(void **state) {
    (void)state;
    sweep(build, NULL);
}

/* ---- Solving and verifying ---- */

typedef struct Solve {
    const pflow_network *network;
    const char *algorithm;
    int threads;
    const char *value;
} Solve;

static pflow_status solve_and_verify(const void *context, pflow_error *error) {
    const Solve *solve = context;
    pflow_options *options = NULL;
    pflow_solution *solution = NULL;
    pflow_status status = pflow_options_create(&options, error);
    if (status != PFLOW_OK)
        return status;
    assert_ok(pflow_options_set_algorithm(options, solve->algorithm, NULL));
    assert_ok(pflow_options_set_threads(options, solve->threads, NULL));
    pflow_options_set_flows(options, true);
    status = pflow_solve(solve->network, options, &solution, error);
    assert_true((status == PFLOW_OK) == (solution != NULL));
    if (status == PFLOW_OK) {
        assert_string_equal(pflow_value_text(solution), solve->value);
        status = pflow_verify(solve->network, solution, options, error);
    }
    pflow_solution_destroy(solution);
    pflow_options_destroy(options);
    return status;
}

/* Destroys the network. */
static void sweep_solves(pflow_network *network) {
    pflow_solution *expected = solved(network, 1, PFLOW_SMALLEST);
    for (size_t i = 0; i < FIRST_CLASSIC; i++)
        for (int threads = 1; threads <= 3; threads += 2)
            sweep(solve_and_verify,
                  &(Solve){network, pflow_algorithm_name(i), threads, pflow_value_text(expected)});
    pflow_solution_destroy(expected);
    pflow_network_destroy(network);
}

static void solving_a_grid(void **state) {
    (void)state;
    sweep_solves(new_grid(40));
}

/* It is renumbered, tested for an infinite path, solved wider, and has its balances checked. */
static void solving_the_long_way(void **state) {
    (void)state;
    pflow_network *network = new_network(1000000);
    const double infinity = INFINITY;
    for (int i = 0; i < 3; i++)
        assert_ok(pflow_add_arc(network, 0, 999999, INT64_MAX / 2, NULL));
    assert_ok(pflow_add_arc(network, 0, 1, 1, NULL));
    assert_ok(pflow_add_terminal_capacities(network, 1, &(pflow_node){999999}, PFLOW_DOUBLE, NULL,
                                            &infinity, PFLOW_COPY, NULL));
    sweep_solves(network);
}

/* A chain, so that "tree" takes it, with excess that has to go back. */
static pflow_network *new_chain(void) {
    pflow_network *network = new_network(6);
    static const pflow_node order[] = {0, 2, 3, 4, 5, 1};
    for (int i = 0; i < 5; i++)
        assert_ok(pflow_add_pair(network, order[i], order[i + 1], 9 - i, 9 - i, NULL));
    assert_ok(pflow_add_terminal_capacity(network, 3, 1, 1, NULL));
    return network;
}

static pflow_status approximate_and_decompose(const void *network, pflow_error *error) {
    pflow_options *options = NULL;
    pflow_solution *cut = NULL, *flow = NULL;
    pflow_paths *paths = NULL;
    pflow_status status = pflow_options_create(&options, error);
    if (status == PFLOW_OK) {
        assert_ok(pflow_options_set_threads(options, 1, NULL));
        assert_ok(pflow_options_set_algorithm(options, "goldberg-rao", NULL));
        assert_ok(pflow_options_set_epsilon(options, 0.1, NULL));
        status = pflow_solve_sampled(network, options, 1, NULL, &cut, error);
    }
    pflow_options_set_flows(options, true);
    if (status == PFLOW_OK)
        status = pflow_solve(network, options, &flow, error);
    if (status == PFLOW_OK)
        status = pflow_decompose(network, flow, options, &paths, error);
    assert_int_equal(pflow_path_count(paths), status == PFLOW_OK ? 2 : 0);
    pflow_paths_destroy(paths);
    pflow_solution_destroy(flow);
    pflow_solution_destroy(cut);
    pflow_options_destroy(options);
    return status;
}

static void solving_by_the_classic_algorithms(void **state) {
    (void)state;
    pflow_network *network = new_chain();
    for (size_t i = FIRST_CLASSIC; pflow_algorithm_name(i); i++)
        sweep(solve_and_verify, &(Solve){network, pflow_algorithm_name(i), 1, "6"});
    sweep(approximate_and_decompose, network);
    pflow_network_destroy(network);
}

/* ---- Files ---- */

typedef struct File {
    int descriptor;
    pflow_format format;
    pflow_compression compression;
    const pflow_network *network;
} File;

static pflow_status write_file(const void *context, pflow_error *error) {
    const File *file = context;
    assert_int_equal(ftruncate(file->descriptor, 0), 0);
    assert_int_equal(lseek(file->descriptor, 0, SEEK_SET), 0);
    pflow_write_options *options = NULL;
    pflow_status status = pflow_write_options_create(&options, error);
    if (status == PFLOW_OK)
        status = pflow_write_options_set_format(options, file->format, file->compression, error);
    if (status == PFLOW_OK)
        status = pflow_write_descriptor(file->network, file->descriptor, "out", options, error);
    pflow_write_options_destroy(options);
    return status;
}

static pflow_status read_file(const void *context, pflow_error *error) {
    const File *file = context;
    assert_int_equal(lseek(file->descriptor, 0, SEEK_SET), 0);
    pflow_read_options *options = NULL;
    pflow_input *input = NULL;
    pflow_status status = pflow_read_options_create(&options, error);
    if (status == PFLOW_OK)
        status = pflow_read_options_set_threads(options, 3, error);
    if (status == PFLOW_OK && file->format >= PFLOW_FORMAT_CSV)
        status = pflow_read_options_set_terminals(options, "1", "2", error);
    if (status == PFLOW_OK)
        status = pflow_read_descriptor(file->descriptor, "in", options, &input, error);
    if (status == PFLOW_OK)
        assert_true(pflow_arc_count(pflow_input_network(input)) > 0);
    pflow_input_destroy(input);
    pflow_read_options_destroy(options);
    return status;
}

static void writing_and_reading_every_format(void **state) {
    (void)state;
    pflow_network *network = new_network(50);
    for (pflow_node i = 0; i < 500; i++)
        assert_ok(pflow_add_arc(network, i % 50, i * 7 % 47, i, NULL));
    FILE *stream = tmpfile();
    assert_non_null(stream);
    for (pflow_format format = PFLOW_FORMAT_DIMACS; pflow_format_name(format); format++)
        for (pflow_compression how = PFLOW_UNCOMPRESSED; how <= PFLOW_ZSTD; how++) {
            File file = {fileno(stream), format, how, network};
            sweep(write_file, &file);
            sweep(read_file, &file);
        }
    fclose(stream);
    pflow_network_destroy(network);
}

static pflow_status read_text(const void *text, pflow_error *error) {
    pflow_read_options *options = NULL;
    pflow_input *input = NULL;
    pflow_status status = pflow_read_options_create(&options, error);
    if (status == PFLOW_OK) {
        pflow_read_options_set_allow_no_terminals(options, true);
        status = pflow_read_memory(text, strlen(text), "text", options, &input, error);
    }
    if (status == PFLOW_OK)
        assert_int_equal(pflow_arc_count(pflow_input_network(input)), 3);
    pflow_input_destroy(input);
    pflow_read_options_destroy(options);
    return status;
}

static void reading_unusual_text(void **state) {
    (void)state;
    sweep(read_text, "p max 3 2\r\nn 0 s\r\nn 2 t\r\na 0 1 0.25\r\na 1 2 inf\r\na 0 2 1e30");
    sweep(read_text,
          "from,to,capacity\nwell,\"pump, old\",2.5\n\"pump, old\",town,7\nwell,town,1\n");
}

static pflow_status verify_solution(const void *input, pflow_error *error) {
    const char *shuffled = "s 2.5\nn \"a b\"\nf c d 2.5\nf \"a b\" c 2.5\n";
    return check_solution(input, span_of(shuffled), NULL, error);
}

static void reading_a_solution(void **state) {
    (void)state;
    pflow_input *input = input_from(span_of("a b,c,2.5\nc,d,3\n"), "g.csv",
                                    (pflow_read_options){.source = "a b", .sink = "d"});
    sweep(verify_solution, input);
    pflow_input_destroy(input);
}

/* ---- Generating ---- */

static pflow_status generate(const void *family, pflow_error *error) {
    pflow_generator *generator = NULL;
    pflow_network *network = NULL;
    pflow_status status = pflow_generator_create(family, &generator, error);
    if (status == PFLOW_OK)
        status = pflow_generator_set(generator, "nodes", 100, error);
    if (status == PFLOW_OK)
        status = pflow_generate(generator, 1, &network, error);
    assert_true((status == PFLOW_OK) == (network != NULL));
    pflow_network_destroy(network);
    pflow_generator_destroy(generator);
    return status;
}

static void generating_every_family(void **state) {
    (void)state;
    for (size_t i = 0; pflow_family_name(i); i++)
        sweep(generate, pflow_family_name(i));
}

/* ---- Global cuts and cut trees ---- */

static pflow_status cut_globally(const pflow_network *network, size_t way, pflow_error *error) {
    pflow_cut_method *method = NULL;
    pflow_global_cut *cut = NULL;
    pflow_status status = pflow_cut_method_create(&method, error);
    pflow_cut_method_set_directed(method, way == 3);
    if (status == PFLOW_OK)
        status = pflow_cut_method_set_algorithm(method, pflow_cut_algorithm_name(way % 3), error);
    if (status == PFLOW_OK)
        status = pflow_find_global_cut(network, method, NULL, &cut, error);
    if (status == PFLOW_OK)
        status = pflow_verify_global_cut(network, cut, NULL, error);
    pflow_global_cut_destroy(cut);
    pflow_cut_method_destroy(method);
    return status;
}

static pflow_status cut_every_way(const void *metis, pflow_error *error) {
    pflow_read_options options = {.threads = 1, .chunk_size = 64};
    pflow_input *input = NULL;
    pflow_cut_tree *tree = NULL;
    assert_ok(pflow_read_options_set_graph_format(&options, PFLOW_GRAPH_METIS, NULL));
    pflow_status status = pflow_read_memory(metis, strlen(metis), "f", &options, &input, error);
    for (size_t way = 0; way < 4 && status == PFLOW_OK; way++)
        status = cut_globally(input->network, way, error);
    if (status == PFLOW_OK)
        status = pflow_build_cut_tree(input->network, NULL, &tree, error);
    if (status == PFLOW_OK)
        status = pflow_verify_cut_tree(input->network, tree, NULL, error);
    pflow_cut_tree_destroy(tree);
    pflow_input_destroy(input);
    return status;
}

static void cutting_a_graph(void **state) {
    (void)state;
    sweep(cut_every_way, "4 4 1\n2 5 4 1\n1 5 3 1\n2 1 4 5\n3 5 1 1\n");
}

/* ---- Costs and matchings ---- */

static pflow_status find_flows_with_costs(const void *text, pflow_error *error) {
    const pflow_options options = {.threads = 1};
    pflow_cost_network *network = NULL;
    int file = file_holding(span_of(text));
    pflow_status status = pflow_cost_read_descriptor(
        file, "f", &(pflow_read_options){.threads = 1, .chunk_size = 24}, &network, error);
    close(file);
    if (status == PFLOW_OK)
        status = pflow_cost_add_arc(network, 0, 1, 0, 1e30, 9, error);
    for (size_t i = 0; status == PFLOW_OK && pflow_cost_algorithm_name(i); i++) {
        pflow_cost_solution *solution = NULL;
        status =
            pflow_min_cost_flow(network, pflow_cost_algorithm_name(i), &options, &solution, error);
        if (status == PFLOW_OK)
            status = pflow_cost_verify(network, solution, &options, error);
        pflow_cost_solution_destroy(solution);
    }
    pflow_cost_network_destroy(network);
    return status;
}

static pflow_status find_matching(const void *text, pflow_error *error) {
    pflow_bipartite *graph = NULL;
    pflow_matching *matching = NULL;
    int file = file_holding(span_of(text));
    pflow_status status = pflow_bipartite_read_descriptor(
        file, "f", PFLOW_HEADER_AUTO, &(pflow_read_options){.threads = 1, .chunk_size = 64}, &graph,
        error);
    close(file);
    if (status == PFLOW_OK)
        status = pflow_match(graph, NULL, &matching, error);
    if (status == PFLOW_OK)
        status = pflow_matching_verify(graph, matching, NULL, error);
    pflow_matching_destroy(matching);
    pflow_bipartite_destroy(graph);
    return status;
}

static void costs_and_matchings(void **state) {
    (void)state;
    sweep(find_flows_with_costs, "p min 99999 2\nn 1 2\nn 2 -2\na 1 2 0 1 0.5\na 1 2 0 inf 1e20\n");
    sweep(find_flows_with_costs, "p min 2 0\nn 0 -1\n");
    sweep(find_flows_with_costs, "p min 2 1\na 2 2 0 inf -1\n");
    sweep(find_matching, "left,right\n1,1\n1,2\n2,2\n2,3\n3,3\n3,4\n4,4\n4,5\n5,5\n5,6\n6,1\n");
    sweep(find_matching, "%%MatrixMarket matrix coordinate pattern general\n99999 9 1\n7 9\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(building),
        cmocka_unit_test(solving_a_grid),
        cmocka_unit_test(solving_the_long_way),
        cmocka_unit_test(solving_by_the_classic_algorithms),
        cmocka_unit_test(writing_and_reading_every_format),
        cmocka_unit_test(reading_unusual_text),
        cmocka_unit_test(reading_a_solution),
        cmocka_unit_test(generating_every_family),
        cmocka_unit_test(cutting_a_graph),
        cmocka_unit_test(costs_and_matchings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
