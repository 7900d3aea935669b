/* Writing solutions, and reading pflow's and other solvers' for the verifier. */
#include "support/reading.h"

#include "io/results.h"

#define PARALLEL "p max 3 4\nn 1 s\nn 3 t\na 1 2 3\na 1 2 2\na 2 3 9\na 3 1 1\n"

static const pflow_read_options defaults;

static void expect_verdict(const pflow_input *input, const char *solution, pflow_status status,
                           const char *pattern) {
    for (size_t way = 0; way < 4; way++) {
        pflow_read_options options = {
            .threads = 3, .portable = way & 1, .chunk_size = way & 2 ? 9 : 0};
        pflow_error error = {""};
        pflow_status found = check_solution(input, span_of(solution), &options, &error);
        assert_matches(error.message, pattern);
        assert_int_equal(found, status);
    }
}

static Bytes report(const pflow_input *input, Notation notation) {
    pflow_solution *solution = solved(input->network, 1, PFLOW_SMALLEST);
    Sink sink;
    pf_sink_open(&sink, file_holding(span_of("")), "out", NULL);
    pf_bytes_print(&sink.pending, "s %s\n", pflow_value_text(solution));
    pf_write_side(&sink, notation, input, solution, 3);
    pf_write_flows(&sink, notation, input, solution, 3);
    assert_ok(pf_sink_close(&sink, NULL));
    pflow_solution_destroy(solution);
    return content_of(sink.descriptor);
}

/* The lines must also pass the verifier. Destroys the input. */
static void expect_report(pflow_input *input, const char *lines, const char *json) {
    Bytes text = report(input, NOTATION_LINES), object = report(input, NOTATION_JSON);
    assert_matches(text.data, lines);
    assert_ok(check_solution(input, span_of_bytes(&text), NULL, NULL));
    if (json)
        assert_string_equal(object.data, json);
    pf_bytes_free(&text);
    pf_bytes_free(&object);
    pflow_input_destroy(input);
}

static void results_use_the_files_own_words(void **state) {
    (void)state;
    expect_report(
        input_from(span_of("p max 3 2\nn 1 s\nn 0 t\na 1 2 7\na 2 0 2.5\n"), "g", defaults),
        "s 2.5\nn 1\nn 2\nf 1 2 2.5\nf 2 0 2.5\n",
        "s 2.5\n[1, 2][[1,2,\"2.5\"],\n    [2,0,\"2.5\"]]");
    expect_report(
        input_from(span_of("t,\"a\t\"\"b\",4\n"), "g.csv",
                   (pflow_read_options){.source = "a\t\"b", .sink = "t", .undirected = true}),
        "s 4\nn \"a\\u0009\\\"b\"\nf t \"a\\u0009\\\"b\" -4\n",
        "s 4\n[\"a\\u0009\\\"b\"][[\"t\",\"a\\u0009\\\"b\",\"-4\"]]");
    expect_report(input_from(span_of("p max 90000000 0\nn 70000 s\nn 1 t\n"), "g", defaults),
                  "s 0\nn 70000\n", "s 0\n[70000][]");
}

static pflow_input *as_bbk(pflow_network *network) {
    Bytes file;
    assert_ok(write_input(&(pflow_input){.network = network}, PFLOW_FORMAT_BBK, &file, NULL));
    pflow_input *input = input_from(span_of_bytes(&file), "g", defaults);
    pf_bytes_free(&file);
    pflow_network_destroy(network);
    return input;
}

static void solutions_of_bbk_files_are_read_back(void **state) {
    (void)state;
    pflow_network *network = new_network(4);
    assert_ok(pflow_add_arcs(network, 3, (pflow_node[]){0, 3, 3}, (pflow_node[]){2, 2, 1},
                             PFLOW_DOUBLE, (double[]){9, 1, 9}, (double[]){0, 0.1, 0}, PFLOW_COPY,
                             NULL));
    pflow_input *input = as_bbk(network);
    expect_verdict(input, "s 0.1\n", PFLOW_REJECTED, "the maximum flow is 0.1000*");
    expect_verdict(input, "s 0.1\nf 1 3 0.1\n", PFLOW_LIMIT, "sol:2: *binary fraction*");
    expect_report(input,
                  "s 0.1000000000000000055511151231257827021181583404541015625\n"
                  "n 1\nn 3\nf 1 3 0.1*\nf 4 2 0.1*\nf 4 3 0\nf 3 4 0.1*625\n",
                  NULL);
    expect_report(as_bbk(new_grid(100)), "s *", NULL);
}

static void other_solvers_forms_are_accepted(void **state) {
    (void)state;
    static const char *const solutions[] = {
        "s 5\nf 1 2 3\nf 1 2 2\nf 2 3 5\nf 3 1 0\n",
        "c HPF\ns Max Flow            : 5\nc\nn 1\na 2 3 5\na 3 1 0\na 1 2 3\na 1 2 2\n",
        "f 1 2 2\r\nf 1 2 3.0\r\nf 2 3 5\r\nf 3 1 0\r\nS 5.00",
        "s 5\nf 2 3 5\nf 1 2 5\n",
        "s 5\n",
        "s 5\nn 1\n",
    };
    pflow_input *input = input_from(span_of(PARALLEL), "g", defaults);
    for (size_t i = 0; i < LENGTH(solutions); i++)
        expect_verdict(input, solutions[i], PFLOW_OK, "");
    pflow_input_destroy(input);
}

static void wrong_solutions_are_told_from_malformed_ones(void **state) {
    (void)state;
    static const struct {
        const char *text;
        pflow_status status;
        const char *pattern;
    } cases[] = {
        {"s 4\n", PFLOW_REJECTED, "*"},
        {"s 5\nn 1\nn 2\n", PFLOW_REJECTED, "*"},
        {"s 5\nf 1 2 5\nf 1 2 0\nf 2 3 5\nf 3 1 0\n", PFLOW_REJECTED, "*capacity*"},
        {"s 6\nf 1 2 6\nf 2 3 6\n", PFLOW_REJECTED, "*capacity*"},
        {"s 5\nf 1 2 5\nf 2 3 2\nf 2 3 3\n", PFLOW_REJECTED,
         "sol: the flow from 2 to 3 *more often*"},
        {"s 5\nf 1 3 5\n", PFLOW_REJECTED, "sol: the flow from 1 to 3 *does not have"},
        {"s 5\nf 1 2 -1\n", PFLOW_REJECTED, "*negative"},
        {"s 5\nf 1 2 5\nf 1 4 5\n", PFLOW_REJECTED, "sol:3: the network has no node \"4\""},
        {"s 5\nf 1 2 5\nf 0 2 5\n", PFLOW_REJECTED, "sol:3: the network has no node \"0\""},
        {"", PFLOW_INVALID, "sol: there is no line \"s VALUE\""},
        {"s 5\nc padding\ns 5\ns 6\n", PFLOW_INVALID, "sol:3: a second line*"},
        {"s 5\nf 1 2\n", PFLOW_INVALID, "sol:2: the flow is missing"},
        {"s 5\nf 1 x 2\n", PFLOW_INVALID, "sol:2: \"x\" is not a node id"},
        {"s 5\nf 1 2 inf\n", PFLOW_INVALID, "sol:2: the flow is infinite"},
        {"s 1e40\n", PFLOW_LIMIT, "sol:1: *128 bits"},
        {PARALLEL, PFLOW_INVALID, "sol:1: unknown line*"},
    };
    pflow_input *input = input_from(span_of(PARALLEL), "g", defaults);
    for (size_t i = 0; i < LENGTH(cases); i++)
        expect_verdict(input, cases[i].text, cases[i].status, cases[i].pattern);
    pflow_input_destroy(input);
}

static void an_edge_takes_its_flow_either_way(void **state) {
    (void)state;
    pflow_input *input = input_from(span_of("p max 2 1\nn 1 s\nn 2 t\na 2 1 3\n"), "g",
                                    (pflow_read_options){.undirected = true});
    expect_verdict(input, "s 3\nf 2 1 -3\n", PFLOW_OK, "");
    expect_verdict(input, "s 3\nf 1 2 3\n", PFLOW_OK, "");
    expect_verdict(input, "s 3\nf 1 2 3\nf 2 1 0\n", PFLOW_OK, "");
    expect_verdict(input, "s 3\nf 1 2 5\nf 2 1 2\n", PFLOW_REJECTED, "*above the capacity");
    pflow_input_destroy(input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_use_the_files_own_words),
        cmocka_unit_test(solutions_of_bbk_files_are_read_back),
        cmocka_unit_test(other_solvers_forms_are_accepted),
        cmocka_unit_test(wrong_solutions_are_told_from_malformed_ones),
        cmocka_unit_test(an_edge_takes_its_flow_either_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
