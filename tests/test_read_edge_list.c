/* The reader of CSV and TSV edge lists. */
#include "support/reading.h"

#define PATH "3 s t: s>m=5 m>t=0.25"

static const pflow_read_options ends = {.source = "s", .sink = "t"};

static void expect(const char *text, const char *pattern) {
    expect_every_way(span_of(text), "g.csv", ends, pattern);
}

static void separators_and_headers_are_found(void **state) {
    (void)state;
    expect("s,m,5\nm,t,0.25\n", PATH);
    expect("\xEF\xBB\xBF\"From\";\"To\";\"Capacity\"\r\n s ; m ;5\r\n;;\r\n\"m\";t;\" 0.25\";\r\n",
           PATH);
    expect("# roads, 2 of them\n\ns\tm\t5\n% more\nm\tt\t.25", PATH);
    expect("s  m 5\n  m t\t25e-2\n", PATH);
    expect("sep=|\ns|m|5\nm|t|0.25\n", PATH);
    expect(",weight,note,target,source\n0,5,\"a, b\",m,s\n1,0.25,,t,m\n", PATH);
    expect("von,nach,Menge\ns,m,5\nm,t,0.25\n", PATH "\ng.csv:1: *taken for a header*");
    expect("lanes,from,to\n5,s,m\n0.25,m,t\n", PATH "\ng.csv:1: the column \"lanes\"*");
    expect("source,target\ns,t\n", "2 s t: s>t=1\ng.csv: *every arc has capacity 1");
    expect("source,sink,3\ns,t,inf\n", "4 s t: source>sink=3 s>t=inf");
}

static void the_format_is_told_from_the_content(void **state) {
    (void)state;
    expect_outcome(span_of("s,m,5\nm,t,0.25\n"), "-", ends, PATH);
    expect_outcome(span_of("c t 1\ns p 2\np 1 3\n"), "-", ends, "5 s t: c>t=1 s>p=2 p>1=3");
    expect_outcome(span_of("s,t,5\n"), "-", (pflow_read_options){0},
                   "invalid -: *--source and --sink");
    expect_outcome(span_of("A title, and more\np max 2 0\n"), "-", ends, "invalid -:1: *title*");
    expect_outcome(span_of("c a, b\np 2 0\n"), "-",
                   (pflow_read_options){.source = "1", .sink = "2"}, "2 1 2:");
}

static void names_are_kept_and_sorted(void **state) {
    (void)state;
    const char *text =
        "t,10,1\n\"New \"\"York\"\", NY\",9,1\nZ\xC3\xBCrich,s,1\n09,longer_b,1\nlonger_a,S,1\n";
    const char *sorted[] = {
        "09",       "9", "10", "New \"York\", NY", "S", "Z\xC3\xBCrich", "longer_a",
        "longer_b", "s", "t"};
    pflow_input *input = input_from(span_of(text), "g.csv", ends);
    for (pflow_node node = 0; node < LENGTH(sorted); node++) {
        assert_string_equal(pflow_input_node_name(input, node), sorted[node]);
        assert_int_equal(pflow_input_find_node(input, sorted[node]), node);
    }
    assert_null(pflow_input_node_name(input, LENGTH(sorted)));
    assert_int_equal(pflow_input_find_node(input, "longer"), PFLOW_NO_NODE);
    pflow_input_destroy(input);
}

static void many_names_get_one_node_each(void **state) {
    (void)state;
    enum { NODES = 70001, STRIDE = 7919 };
    Bytes text = {0};
    for (unsigned i = 0; i < NODES; i++)
        pf_bytes_print(&text, "node%06u,node%06u,1\n", i * STRIDE % NODES, i);
    pflow_input *input = input_from(
        span_of_bytes(&text), "g.csv",
        (pflow_read_options){.threads = 3, .allow_no_terminals = true, .chunk_size = 9999});
    assert_int_equal(pflow_node_count(input->network), NODES);
    for (unsigned i = 0; i < NODES; i++) {
        pflow_node tail = 0, head = 0;
        assert_ok(pflow_arc_ends(input->network, i, 1, &tail, &head, NULL));
        assert_true(tail == i * STRIDE % NODES && head == i);
    }
    pflow_input_destroy(input);
    pf_bytes_free(&text);
}

static void nothing_is_misread_in_silence(void **state) {
    (void)state;
    expect("Roads\ns,t,1\n", "invalid g.csv:1: *title*");
    expect("Our roads\ns,t,1\n", "invalid g.csv:2: *title*");
    expect("Roads of Kent\ns,t,1\n", "invalid g.csv:2: *title*");
    expect("Roads, 2020\ns,t,1\n", "invalid g.csv:2: *title*");
    expect("s,m,1\nm,t,1,5\n", "invalid g.csv:2: *decimal comma*");
    expect("s;t;1,5\n", "invalid g.csv:1: *decimal comma*");
    expect("s;t;1.500\n", "2 s t: s>t=1.5\ng.csv:1: *thousands*");
    expect("s,t,1\n#2,t,1\n", "2 s t: s>t=1\ng.csv:2: *skipped as a comment*");
    expect("s,m,about 5\nm,t,1\ns,t,1\n", "invalid g.csv:1: *not a number*\"s\" is a node");
    expect("s,t,12kg\n", "invalid g.csv:1: *not a number");
    expect("s,t,1\ns,t\n", "invalid g.csv:2: the capacity is missing");
    expect("s,t,1\n,t,1\n", "invalid g.csv:2: the tail is missing*");
    expect("s,t,-1\n", "invalid g.csv:1: *negative");
    expect("s,t,1\n\"a\nb\",t,1\n", "invalid g.csv:2: *not closed*");
    expect("s,t,1\n\"a\"b,t,1\n", "invalid g.csv:2: *after a closing quote");
    expect("s,t,1\nZ\xFCrich,t,1\n", "invalid g.csv:2: *not UTF-8*");
    expect("from,to,cost,length\n", "invalid g.csv:1: no column is titled*");
    expect("capacity,a,b\n1,2,3\n", "invalid g.csv:1: *");
    expect("s,m,1\n", "invalid g.csv: the sink \"t\" is not a node*");
    expect("# nothing\n", "invalid g.csv: *no rows");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators_and_headers_are_found),
        cmocka_unit_test(the_format_is_told_from_the_content),
        cmocka_unit_test(names_are_kept_and_sorted),
        cmocka_unit_test(many_names_get_one_node_each),
        cmocka_unit_test(nothing_is_misread_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
