/* The files of minimum-cost problems and of bipartite graphs, and the commands that read them. */
#include "support/reading.h"

#include "support/shell.h"
#include "support/topic_files.h"

typedef struct Case {
    const char *content, *pattern;
} Case;

/* Each is read whole, and in small chunks on two threads. */
static void expect_cases(TopicOutcome outcome, const Case *cases, size_t count) {
    const pflow_read_options ways[] = {{.threads = 1, .chunk_size = 4096},
                                       {.threads = 2, .chunk_size = 9}};
    for (size_t i = 0; i < count * LENGTH(ways); i++) {
        Bytes text = outcome(span_of(cases[i / LENGTH(ways)].content), &ways[i % LENGTH(ways)]);
        assert_matches(text.data, cases[i / LENGTH(ways)].pattern);
        pf_bytes_free(&text);
    }
}

static void minimum_cost_files(void **state) {
    (void)state;
    static const Case cases[] = {
        {"\xEF\xBB\xBF"
         "c x\r\nP MIN 2 2\r\na 1 2 0 2 1\r\nN 2\t-3\r\n\r\na 1 2 0 INF 1e1\r\nn 1 3",
         "12"},
        {"p min 2 2\nn 1 0.3\nn 2 -.3\na 1 2 0 0.1 -1\na 1 2 0 0.2 0.05\n", "-0.09"},
        {"p min 2 1\nn 1 0 inf\nn 2 -inf -2\na 1 2 0 9.9e17 3\n", "6"},
        {"p min 1 2\na 1 1 -5 -2 1\na 1 1 9223372036854775807 inf 2\n", "18446744073709551609"},
        {"p 2 1\nn 0 1\nn 1 -1\na 0 1 0 1 5\n", "5\nf:2: node 0 occurs*"},
        {"p min 1 0\na 1 1 1 1 1\n", "1\nf:1: the file declares 0 arcs and has 1"},
        {"p min 0 0\n", "0"},
        {"p min 2 0\nn 1 1\n", "inf"},
        {"p min 2 1\nn 1 1\nn 2 -1\n", "invalid f:1: the file seems cut short*"},
        {"c nothing\n", "invalid f: there is no problem line*"},
        {"p max 2 0\n", "invalid f:1: the problem is of type*pflow solve*"},
        {"n 1 1\np min 2 0\n", "invalid f:1: unknown line*"},
        {"p min 2 1\na 1 2 0 5\n", "invalid f:2: the cost is missing"},
        {"p min 2 1\na 1 2 0 5 1 1\n", "invalid f:2: unexpected*"},
        {"p min 2 1\n1 2 0 5 1\n", "invalid f:2: unknown line*"},
        {"p min 2 1\na 1 3 0 5 1\n", "invalid f:2: the head*from 1 to 2"},
        {"p min 2 1\na 0 2 0 5 1\n", "invalid f:2: both node 0 and node 2*"},
        {"p min 2 1\na 1 2 0 -1 1\n", "invalid f:2: the lower bound is above*write inf"},
        {"p min 2 1\na 1 2 1.5 1.25 1\n", "invalid f:2: the lower bound is above*"},
        {"p min 2 1\na 1 2 0 1 inf\n", "invalid f:2: the cost is infinite"},
        {"p min 2 1\na 1 2 0 1 1,5\n", "invalid f:2: the cost*decimal comma*"},
        {"p min 2 0\nn 1 inf\n", "invalid f:2: the supply would have to be infinite*"},
        {"p min 2 0\nn 1 1\nn 2 -1\nn 1 1\n",
         "invalid f:4: node 1 already has a supply, in line 2"},
        {"p min 2000000001 0\n", "limit f:1: *"},
    };
    expect_cases(outcome_of_min_cost, cases, LENGTH(cases));
}

#define MATRIX "%%MatrixMarket matrix "

static void bipartite_files(void **state) {
    (void)state;
    static const Case cases[] = {
        {"# c\n1 1\n1 2\n2 1\n", "2x2 3: 1-2 2-1"},
        {"worker;job\nb;x\n\"a;\";y\n", "2x2 2: a;-y b-x"},
        {"who,what\n7,x\n8,y\n", "2x2 2: 7-x 8-y"},
        {"a,x\na,y\nb,y\n", "2x2 3: a-x b-y"},
        {"a,x\nb,y\n", "2x2 2: a-x b-y\nf:1: this row is taken for an edge*"},
        {"sep=|\n1|2|0.5\n", "1x1 1: 1-2\nf:2: the columns after the second are ignored"},
        {"job,worker\n#1,a\nb,c\n", "1x1 1: b-c\nf:2: this row is skipped as a comment*"},
        {"left,right\n", "0x0 0:"},
        {"2 2 1\n1 1\n", "invalid f:2: this row has 2 fields and the first has 3*"},
        {"1,2\n3\n", "invalid f:2: expected a left and a right node*"},
        {"p edge 2 1\ne 1 2\n", "invalid f:1: this is DIMACS*"},
        {MATRIX "coordinate real general\n%\n2 3 2\n2 3 0\n1 1 -1e9\n", "2x3 2: 1-1 2-3"},
        {MATRIX "coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n", "3x3 3: 1-2 2-1 3-3"},
        {"\n\n\n\n\n\n\n\n\n\n" MATRIX "coordinate pattern general\n1 2 1\n1 2\n", "1x2 1: 1-2"},
        {MATRIX "coordinate complex hermitian\n1 1 1\n1 1 0 1\n", "1x1 1: 1-1"},
        {MATRIX "array real general\n2 3\n0\n0\n0.0\n1\n-2\n0\n", "2x3 2: 1-3 2-2"},
        {MATRIX "array integer skew-symmetric\n3 3\n0\n0\n2\n", "3x3 2: 2-3 3-2"},
        {MATRIX "coordinate pattern general\n2000000000 9 1\n1999999999 9\n",
         "2000000000x9 1: 1999999999-9"},
        {MATRIX "coordinate pattern general\n2 2 2\n1 1\n",
         "invalid f:2: the file seems cut short*"},
        {MATRIX "coordinate pattern general\n2 2 1\n0 1\n", "invalid f:3: the row*from 1 to 2"},
        {MATRIX "coordinate real general\n2 2 1\n1 1\n", "invalid f:3: a value is missing*"},
        {MATRIX "coordinate real symmetric\n2 3 0\n", "invalid f:2: *square"},
        {MATRIX "array real general\n1 1\n1\n1\n", "invalid f:4: the array has more*"},
        {MATRIX "banded real general\n", "invalid f:1: expected a banner*"},
    };
    expect_cases(outcome_of_matching, cases, LENGTH(cases));
}

#define SAMPLES PFLOW_SOURCE_DIR "/datasets/"

static void mincost_prints_an_optimum_or_a_proof(void **state) {
    (void)state;
    expect_output("gzip < " SAMPLES
                  "cost/depots.min | pflow mincost -q --flow --potentials --verify -",
                  "s 176.25\nf 1 3 20\n*f 4 6 15\nd 1 -2.75\nd 2 0\n*d 6 5\n");
    expect_output(
        "pflow mincost --json --flow --algorithm cycle-canceling " SAMPLES "cost/depots.min",
        "{\n  \"value\": \"176.25\",*\"optimal\",\n  \"flows\": \\[\\[1,3,\"20\"],\n*}\n");
    expect_output("pflow mincost --feasible --verify " SAMPLES "cost/depots.min",
                  "*\ns 0\nc verified: bounds and supplies\n*");
    expect_run("pflow mincost -q --verify -o cut " SAMPLES
               "cost/short.min || { echo $?; cat cut; }",
               0, "4\nn 1\nn 2\n",
               "pflow: infeasible: a set of 2 nodes must send 12, but its arcs allow 9\n");
    expect_run("printf 'p min 2 2\\na 1 2 0 1 0\\na 2 2 0 inf -1' | pflow mincost -q --verify -", 4,
               "y 2 2 2\n", "pflow: unbounded: *");
    expect_failure("pflow mincost --feasible --potentials x", 2, "pflow: --feasible ignores*");
}

static void match_prints_pairs_and_a_cover(void **state) {
    (void)state;
    expect_output("pflow match -q --pairs --cover --verify " SAMPLES "matching/shifts.csv",
                  "s 3\nm *\nm \"night porter\" night\nl \"night porter\"\nr early\nr late\n");
    expect_output("pflow match --json --cover " SAMPLES "matching/singular.mtx",
                  "*\"value\": \"3\",*\"left_cover\": \\[4],\n  \"right_cover\": \\[1, 2],\n*");
    expect_output("printf 'a,x\\nb,x\\nc,y' | pflow match -q --pairs --header -",
                  "s 2\nm b x\nm c y\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(minimum_cost_files),
        cmocka_unit_test(bipartite_files),
        shell_test(mincost_prints_an_optimum_or_a_proof),
        shell_test(match_prints_pairs_and_a_cover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
