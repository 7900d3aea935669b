/* Cuts without a given source and sink: the global minimum cut, and the Gomory-Hu tree that holds
 * a minimum cut for every pair of nodes.
 *
 *     pflow_global_cut *cut;
 *     if (pflow_find_global_cut(network, NULL, NULL, &cut, &error) == PFLOW_OK)
 *         puts(pflow_global_cut_value_text(cut));
 *
 * Both read a pflow_network. Its source and sink are ordinary nodes here, and it may have no
 * terminal capacities. In an undirected problem each arc is an edge whose weight is its capacity,
 * and so is a pair with the same capacity both ways; any other pair gives PFLOW_INVALID.
 *
 * Of pflow_options, the threads and the progress callback apply. No result depends on the number
 * of threads, and none refers to its network. docs/cuts.md describes the methods. */
#ifndef PFLOW_CUTS_H
#define PFLOW_CUTS_H

#include <pflow/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Reading graphs ---- */

typedef enum pflow_graph_format {
    PFLOW_GRAPH_AUTO = 0,
    PFLOW_GRAPH_METIS = 1,
    PFLOW_GRAPH_NOIGEN = 2,
    PFLOW_GRAPH_EDGE_LIST = 3,
    PFLOW_GRAPH_DIMACS = 4
} pflow_graph_format;

/* "auto", "metis", "noigen", "edge-list" or "dimacs"; NULL past the last format. */
PFLOW_API const char *pflow_graph_format_name(pflow_graph_format format);

/* Makes pflow_read_path and its like read a graph in this format, which needs no terminals. An edge
 * of a METIS file becomes a pair. For METIS and NOIGEN, pflow_input_format is PFLOW_FORMAT_AUTO. */
PFLOW_API pflow_status pflow_read_options_set_graph_format(pflow_read_options *options,
                                                           pflow_graph_format format,
                                                           pflow_error *error);

/* ---- How to find a global minimum cut ---- */

typedef struct pflow_cut_method pflow_cut_method;

/* Makes a method with the defaults. A NULL method means the defaults too. */
PFLOW_API pflow_status pflow_cut_method_create(pflow_cut_method **method, pflow_error *error);
PFLOW_API void pflow_cut_method_destroy(pflow_cut_method *method);

/* Whether only the arcs that leave the side count. Default false: arcs are edges. */
PFLOW_API void pflow_cut_method_set_directed(pflow_cut_method *method, bool directed);
/* Default "pseudoflow", which is exact. "karger" and "karger-stein" are random, and take undirected
 * graphs only. */
PFLOW_API pflow_status pflow_cut_method_set_algorithm(pflow_cut_method *method, const char *name,
                                                      pflow_error *error);
/* For the random algorithms: the seed, by default 1; the chance of missing the minimum that may
 * remain, by default 1e-6; and a number of trials, which overrides that chance unless it is 0. */
PFLOW_API void pflow_cut_method_set_seed(pflow_cut_method *method, uint64_t seed);
PFLOW_API pflow_status pflow_cut_method_set_failure_probability(pflow_cut_method *method,
                                                                double probability,
                                                                pflow_error *error);
PFLOW_API void pflow_cut_method_set_trials(pflow_cut_method *method, uint64_t trials);

/* The name and a one-line summary of an algorithm; NULL past the last one. */
PFLOW_API const char *pflow_cut_algorithm_name(size_t index);
PFLOW_API const char *pflow_cut_algorithm_summary(size_t index);

/* ---- The global minimum cut ---- */

typedef struct pflow_global_cut pflow_global_cut;

/* Splits two or more nodes into two sides, with the least weight between them. That is 0 for a
 * graph that is not connected, or not strongly. PFLOW_UNBOUNDED if every cut is infinite. */
PFLOW_API pflow_status pflow_find_global_cut(const pflow_network *network,
                                             const pflow_cut_method *method,
                                             const pflow_options *options, pflow_global_cut **cut,
                                             pflow_error *error);
PFLOW_API void pflow_global_cut_destroy(pflow_global_cut *cut);

/* Proves, with none of the solver's code, that the side has the stated weight and that no cut is
 * lighter. That takes a flow for each node. PFLOW_REJECTED names the first fault found. */
PFLOW_API pflow_status pflow_verify_global_cut(const pflow_network *network,
                                               const pflow_global_cut *cut,
                                               const pflow_options *options, pflow_error *error);

/* The weight, as for pflow_value, pflow_value_double, pflow_value_text and pflow_error_bound. */
PFLOW_API pflow_status pflow_global_cut_value(const pflow_global_cut *cut, int64_t *value,
                                              pflow_error *error);
PFLOW_API double pflow_global_cut_value_double(const pflow_global_cut *cut);
PFLOW_API const char *pflow_global_cut_value_text(const pflow_global_cut *cut);
PFLOW_API double pflow_global_cut_error_bound(const pflow_global_cut *cut);

/* A byte for each node, which the cut owns: 1 on the side, and else 0. The side of a directed cut
 * is the one that its arcs leave. Otherwise it has fewer nodes, or as many and node 0. */
PFLOW_API const uint8_t *pflow_global_cut_sides(const pflow_global_cut *cut);

/* The trials of a random algorithm, and a bound on the chance that they all missed the minimum.
 * Both are 0 for the exact one. */
PFLOW_API uint64_t pflow_global_cut_trials(const pflow_global_cut *cut);
PFLOW_API double pflow_global_cut_failure_probability(const pflow_global_cut *cut);

/* ---- The cut tree ----
 *
 * The tree joins the graph's nodes and has node 0 for its root. Every other node has an edge to its
 * parent, and an edge is known by that node. Removing an edge splits the nodes into a minimum cut
 * between its two ends, whose weight is the edge's. */

typedef struct pflow_cut_tree pflow_cut_tree;

/* Builds the tree of an undirected graph. Its components are joined by edges of weight 0. */
PFLOW_API pflow_status pflow_build_cut_tree(const pflow_network *network,
                                            const pflow_options *options, pflow_cut_tree **tree,
                                            pflow_error *error);
PFLOW_API void pflow_cut_tree_destroy(pflow_cut_tree *tree);

/* Proves, with none of the solver's code, that each edge's cut has the edge's weight, and that as
 * much can flow between its ends. PFLOW_REJECTED names the first fault found. */
PFLOW_API pflow_status pflow_verify_cut_tree(const pflow_network *network,
                                             const pflow_cut_tree *tree,
                                             const pflow_options *options, pflow_error *error);

/* The parent of each node, which the tree owns. That of node 0 is PFLOW_NO_NODE. */
PFLOW_API const pflow_node *pflow_cut_tree_parents(const pflow_cut_tree *tree);

/* Finds the edge whose cut is a minimum one between two different nodes: a lightest edge on the
 * path between them. Logarithmic time. */
PFLOW_API pflow_status pflow_cut_tree_query(const pflow_cut_tree *tree, pflow_node one,
                                            pflow_node other, pflow_node *edge, pflow_error *error);
/* The same for `count` pairs. */
PFLOW_API pflow_status pflow_cut_tree_queries(const pflow_cut_tree *tree, size_t count,
                                              const pflow_node *ones, const pflow_node *others,
                                              pflow_node *edges, pflow_error *error);

/* Writes the weights of `count` edges into an array of `type`. Floating-point types get the nearest
 * value, or INFINITY; an integer type that cannot hold a weight gives PFLOW_LIMIT. */
PFLOW_API pflow_status pflow_cut_tree_weights(const pflow_cut_tree *tree, size_t count,
                                              const pflow_node *edges, pflow_type type,
                                              void *weights, pflow_error *error);

/* Writes an edge's weight exactly, in decimal or as "inf". PFLOW_LIMIT if `room` bytes are too few,
 * which PFLOW_WEIGHT_TEXT_ROOM never are. */
#define PFLOW_WEIGHT_TEXT_ROOM 2048
PFLOW_API pflow_status pflow_cut_tree_weight_text(const pflow_cut_tree *tree, pflow_node edge,
                                                  char *text, size_t room, pflow_error *error);

/* How far any true weight can be above the tree's: 0 unless floating-point weights were rounded. */
PFLOW_API double pflow_cut_tree_error_bound(const pflow_cut_tree *tree);

/* Writes a byte for each node: 1 if the edge's cut has it on the side of `node`, and else 0. */
PFLOW_API pflow_status pflow_cut_tree_sides(const pflow_cut_tree *tree, pflow_node edge,
                                            pflow_node node, uint8_t *sides, pflow_error *error);

#ifdef __cplusplus
}
#endif
#endif
