/* The readers of METIS, NOIGEN and edge lists, and the cuts of what they read. */
#include "fuzz/properties.h"

#include <pflow/cuts.h>

static void require_answer(pflow_status status, const pflow_error *error) {
    require(status == PFLOW_OK || status == PFLOW_LIMIT || status == PFLOW_UNBOUNDED ||
                status == PFLOW_INVALID,
            "a cut has failed", error->message, "");
}

static void check_cuts(const pflow_network *network, bool directed) {
    pflow_error error = {""};
    pflow_cut_method *method = NULL;
    pflow_global_cut *cut = NULL;
    pflow_cut_tree *tree = NULL;
    require_answer(pflow_cut_method_create(&method, &error), &error);
    pflow_cut_method_set_directed(method, directed);
    require_answer(pflow_find_global_cut(network, method, NULL, &cut, &error), &error);
    require(!cut || pflow_verify_global_cut(network, cut, NULL, &error) == PFLOW_OK,
            "the global cut is wrong", error.message, "");
    require_answer(pflow_build_cut_tree(network, NULL, &tree, &error), &error);
    require(!tree || pflow_verify_cut_tree(network, tree, NULL, &error) == PFLOW_OK,
            "the cut tree is wrong", error.message, "");
    pflow_cut_tree_destroy(tree);
    pflow_global_cut_destroy(cut);
    pflow_cut_method_destroy(method);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum { MOST_NODES = 400 };
    Span text = span_of_data(data, size);
    pflow_read_options options = {.threads = 1, .chunk_size = WHOLE_INPUT};
    pflow_read_options_set_graph_format(&options, PFLOW_GRAPH_METIS, NULL);
    check_all_ways_agree(text, options);
    pflow_read_options_set_graph_format(&options, PFLOW_GRAPH_NOIGEN, NULL);
    check_all_ways_agree(text, options);

    pflow_input *input = NULL;
    pflow_read_options_set_graph_format(&options, PFLOW_GRAPH_AUTO, NULL);
    if (pflow_read_memory(text.start, size, "f", &options, &input, NULL) == PFLOW_OK &&
        input->network->nodes <= MOST_NODES)
        check_cuts(input->network, size % 2);
    pflow_input_destroy(input);
    return 0;
}
