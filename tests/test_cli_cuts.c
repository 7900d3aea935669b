/* The readers of graphs, and the commands global-cut and cut-tree. */
#include "support/reading.h"
#include "support/shell.h"

#include <pflow/cuts.h>

#define ISLANDS "\"$CHECKOUT\"/datasets/cuts/islands.metis"
#define STREETS "\"$CHECKOUT\"/datasets/cuts/streets.csv"

static void expect_graph(pflow_graph_format format, const char *text, const char *pattern) {
    pflow_read_options options = {.threads = 1};
    assert_ok(pflow_read_options_set_graph_format(&options, format, NULL));
    expect_outcome(span_of(text), "f", options, pattern);
    options.chunk_size = 3;
    if (format != PFLOW_GRAPH_AUTO)
        expect_outcome(span_of(text), "f", options, pattern);
}

static void metis_is_read(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"% a\n\n3 2\r\n2\r\n% b\r\n 1\t3 \r\n2", "3 *: 1>2=1/1 2>3=1/1"},
        {"3 1 001\n3 0.50\n\n1 .5\n\n\n", "3 *: 1>3=0.5/0.5"},
        {"2 1 111 2\n9 8 7 2 inf\n1 2 3 1 inf\n", "2 *: 1>2=inf/inf"},
        {"2 2 10\n5 2 2\n6 1 1\n", "2 *: 1>2=1/1 1>2=1/1"},
        {"3 1\n2\n1\n", "3 *: 1>2=1/1\nf:1: the file declares 3 vertices and 1 edges, and has 2*"},
        {"4 3\n3 4\n\n1 4\n1 3\n", "4 *: 1>3=1/1 1>4=1/1 3>4=1/1"},
        {"3 2\n2\n1 3\n", "invalid f:1: the file seems cut short*"},
        {"2 2\n2\n1\n", "invalid f:1: the file seems cut short*"},
        {"3 2\n2\n1 3\n\n", "invalid f:3: vertex 2 and the later lines disagree*"},
        {"2 1 1\n2 5\n1 6\n", "invalid f:2: vertex 1 and the later lines disagree*"},
        {"2 1\n1\n0\n", "invalid f:2: vertex 1 is its own neighbour*"},
        {"2 1\n2\n0\n", "invalid f:3: the neighbour ?0? is not a METIS vertex from 1 to 2"},
        {"2 1\n2\n1\n1\n", "invalid f:4: *this line is one more"},
        {"2 1 1\n2\n", "invalid f:2: the edge to vertex 2 has no weight"},
        {"2 1 1\n2 -1\n", "invalid f:2: the weight ?-1? is negative"},
        {"2 1 2\n", "invalid f:1: the METIS format 2 is not*"},
        {"a title\n", "invalid f:1: expected the METIS header*"},
        {"% nothing\n", "invalid f: there is no METIS header"},
        {"3000000000 1\n", "limit f:1: the limits are*"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        expect_graph(PFLOW_GRAPH_METIS, cases[i][0], cases[i][1]);
}

static void noigen_is_read(void **state) {
    (void)state;
    expect_graph(PFLOW_GRAPH_NOIGEN, "c x\n\nP CUT 3 2\na 1 2 5\na 3 2 0.5", "3 *: 1>2=5 3>2=0.5");
    expect_graph(PFLOW_GRAPH_NOIGEN, "p cut 3 2\na 1 2 5\n", "invalid f:1: *cut short*");
    expect_graph(PFLOW_GRAPH_NOIGEN, "p cut 3 1\na 1 4 5\n", "invalid f:2: the head ?4?*");
    expect_graph(PFLOW_GRAPH_NOIGEN, "c\na 1 2 5\n", "invalid f:2: expected the problem line*");
}

static void formats_are_told_apart(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"3 3\n2 3\n1 3\n1 2\n", "3 *: 1>2=1/1 1>3=1/1 2>3=1/1"},
        {"3 2\n2\n1 3\n2\n", "3 *: 1>2=1/1 2>3=1/1"},
        {"3 2\n2 1\n1 3\n", "3 *: *3*>*2*=1 *no capacity column*"},
        {"4 2\n1 2\n3 4\n", "4 *f:1: this line is read as an edge*"},
        {"1 2 1\n2 3 1\n", "3 *: *1*>*2*=1 *2*>*3*=1"},
        {"c p 4\np c 5\n", "2 *: *c*>*p*=4 *p*>*c*=5"},
        {"c\np cut 2 1\na 1 2 3\n", "2 *: 1>2=3"},
        {"%%MatrixMarket matrix\n2 2 1\n1 2 1\n", "invalid f:1: this is a Matrix Market file*"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        expect_graph(PFLOW_GRAPH_AUTO, cases[i][0], cases[i][1]);
}

static void global_cuts_are_printed(void **state) {
    (void)state;
    expect_output("gzip <" ISLANDS " | pflow global-cut --cut --verify -",
                  "c problem nodes=9 edges=13 undirected\n*\ns 4\nn 7\nn 8\nn 9\nc verified: *");
    expect_output("pflow global-cut -q --directed --cut " STREETS,
                  "s 5.25\nn mill\nn \"old town\"\n");
    expect_output("pflow global-cut --json --cut --algorithm karger-stein --seed 7 " ISLANDS,
                  "{\n  \"value\": \"4\",*\"seed\": 7,*\"failure_probability\": *e-07,\n"
                  "  \"side\": [[]7, 8, 9],\n*\"total\": *}\n}\n");
    expect_output("pflow global-cut --algorithm karger --trials 200 " ISLANDS,
                  "*\ns 4\nc random seed=1 trials=200 failure_probability=0.00357*");
    expect_output("pflow global-cut -q small.max", "s 0\n");
    expect_failure("echo a,b,inf | pflow global-cut -", 4, "pflow: every cut is infinite\n");
    expect_failure("pflow global-cut --failure-probability 1 " ISLANDS, 2, "*between 0 and 1*");
}

static void cut_trees_are_printed(void **state) {
    (void)state;
    expect_output("printf '4 6\\n2 3 4\\n1 3 4\\n1 2 4\\n1 2 3\\n' | pflow cut-tree -q --verify - |"
                  "awk '/^e/ && $4 == 3 && (++met[$2] == 3) + (++met[$3] == 3) { print \"star\" }'",
                  "star\n");
    expect_output("pflow cut-tree -q --source 2 --sink 5 --cut " ISLANDS, "s 6\nn 1\nn 2\nn 3\n");
    expect_output("printf '1 8\\n8 9\\n' | pflow cut-tree -q --pairs - " ISLANDS,
                  "s 4\nq 1 8 4\nq 8 9 13\n");
    expect_output(
        "printf 'a,b,inf\\nb,c,0.5\\n' | pflow cut-tree --json -",
        "*\"value\": \"0.5\"*[[][[]\"b\",\"a\",\"inf\"],\n    [[]\"c\",\"?\",\"0.5\"]],*");
    expect_failure("pflow cut-tree --source 1 --sink 10 " ISLANDS, 2, "*10* is not a node*");
    expect_failure("pflow cut-tree --cut " ISLANDS, 2, "*both --source and --sink*");
    expect_failure("pflow cut-tree small.max", 2, "*--undirected*");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(metis_is_read),          cmocka_unit_test(noigen_is_read),
        cmocka_unit_test(formats_are_told_apart), shell_test(global_cuts_are_printed),
        shell_test(cut_trees_are_printed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
