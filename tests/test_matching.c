/* Bipartite matching: against brute force and maximum flows, and the verifier against spoilt
 * certificates. */
#include "support/solving.h"

#include <inttypes.h>

#include "problems/matching/bipartite.h"
#include "solve/handles.h"
#include "support/random.h"

enum { MOST_EDGES = 3000 };

typedef struct Edges {
    pflow_node nodes[PARTS], ends[PARTS][MOST_EDGES];
    size_t count;
} Edges;

static void draw(Edges *edges, Random *random, uint32_t most_nodes) {
    for (int part = 0; part < PARTS; part++)
        edges->nodes[part] = random_between(random, most_nodes / 2, most_nodes);
    edges->count = random_below(random, 5 * most_nodes);
    bool banded = random_percent(random, 30);
    for (size_t i = 0; i < edges->count; i++) {
        pflow_node left = edges->ends[0][i] = random_below(random, edges->nodes[0]);
        edges->ends[1][i] =
            (left + random_below(random, banded ? 3 : edges->nodes[1])) % edges->nodes[1];
    }
}

static pflow_matching *verified(const pflow_bipartite *graph) {
    pflow_matching *matching = NULL;
    pflow_error error;
    if (pflow_match(graph, NULL, &matching, &error) ||
        pflow_matching_verify(graph, matching, NULL, &error))
        fail_msg("%s", error.message);
    return matching;
}

/* The most pairs among the edges from `first` on, without the nodes whose bits are taken. */
static size_t most_pairs(const Edges *edges, size_t first, uint32_t taken) {
    size_t best = 0;
    for (size_t i = first; i < edges->count; i++) {
        uint32_t both = 1U << edges->ends[0][i] | 1U << 16 << edges->ends[1][i];
        size_t pairs = taken & both ? 0 : 1 + most_pairs(edges, i + 1, taken | both);
        best = pairs > best ? pairs : best;
    }
    return best;
}

/* Also checks that the cover is the one that the smallest source side stands for. */
static size_t flow_value(const Edges *edges, const pflow_matching *matching) {
    pflow_node lefts = edges->nodes[0];
    pflow_network *network = NULL;
    assert_ok(pflow_network_create(lefts + edges->nodes[1], &network, NULL));
    for (pflow_node node = 0; node < lefts + edges->nodes[1]; node++)
        assert_ok(pflow_add_terminal_capacity(network, node, node < lefts, node >= lefts, NULL));
    for (size_t i = 0; i < edges->count; i++)
        assert_ok(pflow_add_arc(network, edges->ends[0][i], lefts + edges->ends[1][i], 2, NULL));
    pflow_solution *cut = solved(network, 1, PFLOW_SMALLEST);
    for (pflow_part part = PFLOW_LEFT; part <= PFLOW_RIGHT; part++) {
        size_t count = 0;
        const pflow_node *cover = pflow_matching_cover(matching, part, &count);
        for (size_t i = 0; i < count; i++)
            assert_int_equal(pflow_on_source_side(cut, part * lefts + cover[i]), part);
    }
    size_t value = (size_t)value_of(cut);
    pflow_solution_destroy(cut);
    pflow_network_destroy(network);
    return value;
}

static void random_graphs_agree_with_brute_force_or_a_flow(void **state) {
    (void)state;
    static Edges edges;
    uint64_t relabels = 0;
    for (uint64_t seed = 0; seed < 640; seed++) {
        bool is_small = seed % 16 != 0;
        draw(&edges, &(Random){seed}, is_small ? 5 : MOST_EDGES / 5);
        pflow_bipartite *graph = NULL;
        assert_ok(pflow_bipartite_from_edges(edges.nodes[0], edges.nodes[1], edges.count,
                                             edges.ends[0], edges.ends[1], &graph, NULL));
        pflow_matching *matching = verified(graph);
        size_t expected = is_small ? most_pairs(&edges, 0, 0) : flow_value(&edges, matching);
        if (pflow_matching_size(matching) != expected)
            fail_msg("seed %" PRIu64 ": %zu pairs, not %zu", seed, matching->size, expected);
        relabels += pflow_matching_counter(matching, "global_relabels");
        pflow_matching_destroy(matching);
        pflow_bipartite_destroy(graph);
    }
    assert_in_range(relabels, 10, UINT64_MAX);
}

static bool stop(const pflow_progress *progress, void *context) {
    (void)progress;
    return context;
}

static void rows_are_checked_and_spoilt_certificates_rejected(void **state) {
    (void)state;
    const uint32_t starts[] = {0, 2, 3, 4}, falling[] = {0, 2, 1, 4};
    const pflow_node rights[] = {0, 1, 0, 0};
    pflow_bipartite *graph = NULL;
    pflow_matching *matching = NULL;
    pflow_error error;
    assert_fails(pflow_bipartite_from_rows(3, 2, falling, rights, PFLOW_BORROW, &graph, &error),
                 PFLOW_INVALID, error, "ascend");
    assert_fails(pflow_bipartite_from_rows(3, 1, starts, rights, PFLOW_COPY, &graph, &error),
                 PFLOW_INVALID, error, "edge 1 names right node 1");
    assert_ok(pflow_bipartite_from_rows(3, 2, starts, rights, PFLOW_COPY, &graph, &error));
    assert_int_equal(pflow_match(graph, &(pflow_options){.callback = stop}, &matching, NULL),
                     PFLOW_CANCELLED);
    matching = verified(graph);
    assert_int_equal(pflow_matching_size(matching), 2);
    const struct {
        pflow_node *part, value;
        const char *words;
    } faults[] = {
        {&matching->pairs[PFLOW_RIGHT][0], 0, "right node 0 is in two pairs"},
        {&matching->pairs[PFLOW_LEFT][0], 3, "left node 3 has no edge"},
        {&matching->pairs[PFLOW_LEFT][0], 3 - matching->pairs[PFLOW_LEFT][1], "is no edge"},
        {&matching->cover[0], 1, "misses the edge of nodes 0 and 1"}};
    for (size_t i = 0; i < LENGTH(faults); i++) {
        pflow_node kept = *faults[i].part;
        *faults[i].part = faults[i].value;
        assert_fails(pflow_matching_verify(graph, matching, NULL, &error), PFLOW_REJECTED, error,
                     faults[i].words);
        *faults[i].part = kept;
    }
    pflow_matching_destroy(matching);
    pflow_bipartite_destroy(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_graphs_agree_with_brute_force_or_a_flow),
        cmocka_unit_test(rows_are_checked_and_spoilt_certificates_rejected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
