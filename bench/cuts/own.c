/* pflow on a sample graph, timed from the arrays to the answer. With VERIFY in the environment it
 * also checks the answer, and the third number is the time of that. */
#include "graphs.h"

#include <inttypes.h>
#include <pflow/cuts.h>

#include "base/watch.h"

typedef struct Result {
    int64_t value;
    double solved; /* when */
} Result;

static bool run_cut(const Sample *sample, const pflow_network *network,
                    const pflow_options *options, Result *result, pflow_error *error) {
    pflow_cut_method *method = NULL;
    pflow_global_cut *cut = NULL;
    bool failed = pflow_cut_method_create(&method, error);
    pflow_cut_method_set_directed(method, sample->directed);
    failed = failed || pflow_find_global_cut(network, method, options, &cut, error);
    result->solved = pf_now();
    failed = failed || pflow_global_cut_value(cut, &result->value, error) ||
             (getenv("VERIFY") && pflow_verify_global_cut(network, cut, options, error));
    pflow_global_cut_destroy(cut);
    pflow_cut_method_destroy(method);
    return !failed;
}

static bool run_tree(const Sample *sample, const pflow_network *network,
                     const pflow_options *options, Result *result, pflow_error *error) {
    pflow_cut_tree *tree = NULL;
    bool failed = pflow_build_cut_tree(network, options, &tree, error);
    result->solved = pf_now();
    for (pflow_node edge = 1; !failed && edge < sample->nodes; edge++) {
        int64_t weight = 0;
        failed = pflow_cut_tree_weights(tree, 1, &edge, PFLOW_INT64, &weight, error);
        result->value += weight;
    }
    failed = failed || (getenv("VERIFY") && pflow_verify_cut_tree(network, tree, options, error));
    pflow_cut_tree_destroy(tree);
    return !failed;
}

int main(int argc, char **argv) {
    Sample sample;
    make_sample(&sample, argc, argv);
    pflow_network *network = NULL;
    pflow_options *options = NULL;
    pflow_error error;
    Result result = {0};
    double started = pf_now();
    bool failed = pflow_options_create(&options, &error) ||
                  pflow_options_set_threads(options, sample.threads, &error) ||
                  pflow_network_create(sample.nodes, &network, &error) ||
                  pflow_add_arcs(network, sample.count, sample.tails, sample.heads, PFLOW_INT32,
                                 sample.weights, NULL, PFLOW_BORROW, &error) ||
                  !(sample.tree ? run_tree : run_cut)(&sample, network, options, &result, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("%" PRId64 " %.6f %.6f\n", result.value, result.solved - started,
               pf_now() - result.solved);
    pflow_network_destroy(network);
    pflow_options_destroy(options);
    free(sample.tails);
    return failed;
}
