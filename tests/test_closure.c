/* Closures and blocking cuts against all subsets, and the readers of both kinds of problem. */
#include "support/reading.h"

#include <math.h>

#include "problems/closure/graph.h"
#include "solve/handles.h"
#include "support/faults.h"
#include "support/mining.h"
#include "support/random.h"

/* ---- Solving ---- */

enum { MOST_NODES = 8, MOST_ARCS = 14, BINDING = 1000 };

typedef struct Small {
    size_t nodes, arcs, binding; /* the binding arcs come first */
    int32_t weights[MOST_NODES], penalties[MOST_ARCS];
    pflow_node tails[MOST_ARCS], heads[MOST_ARCS];
} Small;

static Small draw_graph(Random *random) {
    Small small = {.nodes = random_between(random, 1, MOST_NODES)};
    small.arcs = random_below(random, MOST_ARCS + 1);
    small.binding = random_below(random, small.arcs + 1);
    for (size_t node = 0; node < small.nodes; node++)
        small.weights[node] = (int32_t)random_below(random, 11) - 5;
    for (size_t arc = 0; arc < small.arcs; arc++) {
        small.tails[arc] = random_below(random, small.nodes);
        small.heads[arc] = random_below(random, small.nodes);
        small.penalties[arc] = arc < small.binding ? BINDING : (int32_t)random_below(random, 4);
    }
    return small;
}

/* The optima are closed under intersection and union. */
static int64_t best_of_all_sets(const Small *small, unsigned extremes[2]) {
    int64_t best = -1;
    for (unsigned set = 0; set < 1U << small->nodes; set++) {
        int64_t surplus = 0;
        for (size_t node = 0; node < small->nodes; node++)
            surplus += set >> node & 1 ? small->weights[node] : 0;
        for (size_t arc = 0; arc < small->arcs; arc++)
            if (set >> small->tails[arc] & ~(set >> small->heads[arc]) & 1)
                surplus -= small->penalties[arc];
        if (surplus < best)
            continue;
        extremes[PFLOW_SMALLEST] = surplus > best ? set : extremes[PFLOW_SMALLEST] & set;
        extremes[PFLOW_LARGEST] = surplus > best ? set : extremes[PFLOW_LARGEST] | set;
        best = surplus;
    }
    return best;
}

static void the_best_sets_are_found(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 150; seed++) {
        Small small = draw_graph(&(Random){seed});
        unsigned extremes[2] = {0};
        int64_t best = best_of_all_sets(&small, extremes), value = 0;
        size_t soft = small.binding;
        pflow_side side = (pflow_side)(seed % 2);
        pflow_options *options = new_options(1, side);
        pflow_options_set_flows(options, seed % 3);
        pflow_closure_graph *graph = NULL;
        pflow_closure *closure = NULL;
        assert_ok(
            pflow_closure_graph_create(small.nodes, PFLOW_INT32, small.weights, &graph, NULL));
        assert_ok(pflow_closure_require(graph, soft, small.tails, small.heads, NULL));
        assert_ok(pflow_closure_penalize(graph, small.arcs - soft, small.tails + soft,
                                         small.heads + soft, PFLOW_INT32, small.penalties + soft,
                                         NULL));
        assert_ok(pflow_closure_solve(graph, options, &closure, NULL));
        assert_ok(pflow_closure_verify(graph, closure, options, NULL));
        assert_ok(pflow_closure_value(closure, &value, NULL));
        unsigned set = 0;
        for (size_t node = 0; node < small.nodes; node++)
            set |= (unsigned)pflow_closure_members(closure)[node] << node;
        if (value != best || set != extremes[side])
            fail_msg("seed %d", (int)seed);
        assert_int_equal(pflow_closure_size(closure), __builtin_popcount(set));
        pflow_closure_destroy(closure);
        pflow_closure_graph_destroy(graph);
        pflow_options_destroy(options);
    }
}

static void extreme_weights_are_exact_and_a_wrong_set_is_rejected(void **state) {
    (void)state;
    const int64_t weights[] = {INT64_MAX, INT64_MAX, INT64_MIN, 3};
    const pflow_node tails[] = {0, 1}, heads[] = {2, 2};
    pflow_closure_graph *graph = NULL;
    pflow_closure *closure = NULL;
    pflow_error error;
    int64_t value = 0;
    assert_ok(pflow_closure_graph_create(4, PFLOW_INT64, weights, &graph, NULL));
    assert_ok(pflow_closure_require(graph, 2, tails, heads, NULL));
    assert_ok(pflow_closure_solve(graph, NULL, &closure, NULL));
    assert_string_equal(pflow_closure_value_text(closure), "9223372036854775809");
    assert_fails(pflow_closure_value(closure, &value, &error), PFLOW_LIMIT, error, "64-bit");
    closure->members[2] = 0;
    assert_int_equal(pflow_closure_verify(graph, closure, NULL, NULL), PFLOW_REJECTED);
    assert_int_equal(pflow_closure_require(graph, 1, tails, &(pflow_node){4}, NULL), PFLOW_INVALID);
    pflow_closure_destroy(closure);
    pflow_closure_graph_destroy(graph);
    assert_fails(pflow_closure_graph_create(1, PFLOW_DOUBLE, &(double){INFINITY}, &graph, &error),
                 PFLOW_INVALID, error, "node 0");
}

/* ---- Reading ---- */

static const pflow_read_options ways[] = {{.threads = 1}, {.threads = 3, .chunk_size = 5}};

static void minelib_is_read_or_refused_by_line(void **state) {
    (void)state;
    static const char two[] = "0 5\n1 -2\n";
    static const char *const cases[][3] = {
        {"NAME: a\nTYPE: UPIT\nNBLOCKS: 2\nOBJECTIVE FUNCTION:\n1 -0.1 % x\r\n0 0.3\nEOF",
         "% y\n0 1 1\n1 0", "0.2: 0 1"},
        {"0 0.3\n1 -0.1\n2 -0.2\n", "0 2 1 2\n1 0\n2 0\n", "0:"},
        {"0 1e25\n1 -inf\n2 0.001\n", "0 1 1:7\n1 0\n2 0", "9999999999999999999999993.001: 0 2"},
        {two, "0 1 1:0.5\n1 0\n", "4.5: 0"},
        {two, "0 1 1:inf\n", "3: 0 1\np: there is no line for 1 of the 2 blocks, from block 1 on*"},
        {"% a\n", "", "invalid u: the file has no values"},
        {"TYPE: CPIT\n", "", "invalid u:1: the type is \"CPIT\"*"},
        {"NBLOCKS: 3\n0 1\n1 1\n", "", "invalid u: the file is cut short*"},
        {"0 1\n\n0 2\n", "", "invalid u:3: block 0 has a value already"},
        {"1 1\n2 2\n", "", "invalid u:2: there is no block 2*"},
        {"0 inf\n", "", "invalid u:1: the value cannot be*"},
        {"0 1,5\n", "", "invalid u:1: *decimal comma*"},
        {"0 1 1\n1 0\n", two, "invalid u:1: *the file of values comes first"},
        {two, "1 0\n0 1 2\n", "invalid p:2: there is no block \"2\"*"},
        {two, "0 2 1\n", "invalid p:1: the count is \"2\", but the line lists 1"},
        {two, "\n", "invalid p: the file has no precedences"},
        {two, "0\n", "invalid p:1: expected the number*"},
        {two, "0 1 1:-1\n", "invalid p:1: the penalty \"-1\" is negative"},
    };
    for (size_t i = 0; i < LENGTH(cases) * LENGTH(ways); i++) {
        const char *const *files = cases[i / LENGTH(ways)];
        Bytes outcome =
            outcome_of_minelib(span_of(files[0]), span_of(files[1]), &ways[i % LENGTH(ways)]);
        assert_matches(outcome.data, files[2]);
        pf_bytes_free(&outcome);
    }
}

static void block_models_are_read_or_refused_by_line(void **state) {
    (void)state;
    static const struct {
        const char *content, *outcome;
        size_t nz; /* of a size that is given */
        double edge;
        const char *column;
    } cases[] = {
        {"5\r\n# c\r\n\r\n-1.5\r\n", "1x1x2 3.5: 0 1", .nz = 2},
        {"value\n5\n-inf", "1x1x2 0:", .nz = 2},
        {"5\n-1\n", "invalid m: the file has 2 values, but 1x1x3 blocks need 3", .nz = 3},
        {"5\n-1 2\n", "invalid m:2: expected one value*", .nz = 2},
        {"5\n-1\n", "invalid m:1: *give --size", .nz = 0},
        {"\n", "invalid m: the file has no values", .nz = 1},
        {"Z,x,y,Value\n7.5,15,5,-2\n2.5,5,5,9\n7.5,5,5,-1\n2.5,15,5,-9\n", "2x1x2 8: 1 2", .nz = 0},
        {"0 0 0 9\n0 0 1 -1\n1 0 1 -2\n1 0 0 -9\n", "2x1x2 6: 0 1 2", .nz = 0},
        {"sep=;\nx;y;z;cost;revenue\n0;0;0;1;4.250\n", "1x1x1 3.25: 0\nm:3: the point*", .nz = 0},
        {"x,y,z,au\n0,0,0,2\n", "1x1x1 2: 0", .column = "AU"},
        {"x,y,z,au\n0,0,0,2\n", "invalid m:1: no column is titled \"value\"*", .nz = 0},
        {"a,b,c,d\n0,0,0,2\n", "invalid m:2: no header with X, Y and Z*", .nz = 0},
        {"0,0,0,2\n0,0,1,2\n1,0,1,2\n", "2x1x2 6: 0 1 2\nm: cells that lie under*", .nz = 0},
        {"0,0,0,2\n0,0,1,2\n0,0,0,2\n", "invalid m:3: *same place as that of line 1", .nz = 0},
        {"0,0,0,2\n0,0,3.33,2\n0,0,6.67,2\n", "invalid m: the Z coordinates are not even*",
         .nz = 0},
        {"0,0,0,2\n0,0,3.33,2\n0,0,6.67,2\n", "1x1x3 6: 0 1 2", .edge = 3.3333},
        {"0,0,0,2\n0,0,15,2\n", "invalid m:2: this block is off the grid*", .edge = 10},
        {"ix,iy,iz,value\n1,1,1,3\n1,1,2,-1\n", "1x1x2 2: 0 1", .edge = 10},
        {"0,0,0,2\n0,0,1e9,2\n", "limit m: 2 rows span*", .edge = 1},
        {"0,0,0,2\n0,0,1,2\n", "invalid m: the coordinates span 1x1x2*", .nz = 3},
        {"0,0,0,2\n0,0,1,2,5\n", "invalid m:2: this row has 5 fields*", .nz = 0},
        {"0,0,0,2\n0,0,1\n", "invalid m:2: the value is missing", .nz = 0},
        {"x,y,z,revenue,cost\n0,0,0,-2,1\n", "invalid m:2: the revenue \"-2\" is negative",
         .nz = 0},
        {"0,0,0,1e30\n0,0,1,1e-30\n", "limit 128 bits cannot hold*", .nz = 0},
    };
    for (size_t i = 0; i < LENGTH(cases) * LENGTH(ways); i++) {
        size_t at = i / LENGTH(ways);
        double edge = cases[at].edge;
        pflow_block_model *model = NULL;
        assert_ok(pflow_block_model_create(&model, NULL));
        if (cases[at].nz)
            assert_ok(pflow_block_model_set_size(model, 1, 1, cases[at].nz, NULL));
        if (edge > 0)
            assert_ok(pflow_block_model_set_block_size(model, edge, edge, edge, NULL));
        Bytes outcome = outcome_of_block_model(model, span_of(cases[at].content), cases[at].column,
                                               &ways[i % LENGTH(ways)]);
        assert_matches(outcome.data, cases[at].outcome);
        pf_bytes_free(&outcome);
        pflow_block_model_destroy(model);
    }
}

/* ---- Running out of memory ---- */

#define SAMPLE(name) PFLOW_SOURCE_DIR "/datasets/mining/" name

static const pflow_options one_thread = {.threads = 1};
static const pflow_read_options one_reader = {.threads = 1, .chunk_size = 1024};

static pflow_status solve_works(pflow_error *error) {
    pflow_closure_graph *graph = NULL;
    pflow_closure *closure = NULL;
    pflow_status status = pflow_closure_graph_read(SAMPLE("works.upit"), SAMPLE("works.prec"),
                                                   &one_reader, &graph, error);
    if (status == PFLOW_OK)
        status = pflow_closure_solve(graph, &one_thread, &closure, error);
    if (status == PFLOW_OK)
        assert_string_equal(pflow_closure_value_text(closure), "31.5");
    pflow_closure_destroy(closure);
    pflow_closure_graph_destroy(graph);
    return status;
}

static pflow_status solve_samples(const void *unused, pflow_error *error) {
    (void)unused;
    pflow_block_model *model = NULL;
    pflow_pit *pit = NULL;
    pflow_status status = pflow_block_model_create(&model, error);
    if (status == PFLOW_OK)
        status = pflow_block_model_set_size(model, 7, 7, 4, error);
    if (status == PFLOW_OK)
        status = pflow_block_model_set_values(model, PFLOW_INT32, (int32_t[7 * 7 * 4]){0}, error);
    if (status == PFLOW_OK)
        status = pflow_block_model_read(model, SAMPLE("orebody.csv"), NULL, &one_reader, error);
    if (status == PFLOW_OK)
        status = pflow_pit_solve_shells(model, 2, (int64_t[]){5, 10}, 1, &one_thread, &pit, error);
    if (status == PFLOW_OK)
        status = pflow_pit_verify(model, pit, &one_thread, error);
    pflow_pit_destroy(pit);
    pflow_block_model_destroy(model);
    return status == PFLOW_OK ? solve_works(error) : status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    sweep(solve_samples, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_sets_are_found),
        cmocka_unit_test(extreme_weights_are_exact_and_a_wrong_set_is_rejected),
        cmocka_unit_test(minelib_is_read_or_refused_by_line),
        cmocka_unit_test(block_models_are_read_or_refused_by_line),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
