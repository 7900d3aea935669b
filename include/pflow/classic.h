/* The algorithms of the literature: their settings, approximate answers, and flows as paths.
 *
 *     pflow_options_set_algorithm(options, "hpf", &error);
 *     pflow_options_set(options, "buckets", "lifo", &error);
 *
 * docs/algorithms.md describes them. */
#ifndef PFLOW_CLASSIC_H
#define PFLOW_CLASSIC_H

#include <pflow/pflow.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Settings ---- */

/* Sets a setting of the options' algorithm. Choose that first: choosing an algorithm puts the
 * settings, and epsilon, back to their defaults. */
PFLOW_API pflow_status pflow_options_set(pflow_options *options, const char *name,
                                         const char *value, pflow_error *error);

/* The name and a one-line summary of an algorithm's setting; NULL past the last one. */
PFLOW_API const char *pflow_setting_name(const char *algorithm, size_t index);
PFLOW_API const char *pflow_setting_summary(const char *algorithm, size_t index);

/* The values that a setting takes, the default first; NULL past the last one. */
PFLOW_API const char *pflow_setting_choice(const char *algorithm, const char *name, size_t index);

/* ---- Approximation ---- */

/* Lets the algorithm "goldberg-rao" stop once it has a flow, and a cut of at most 1 + epsilon times
 * its value. The solution's value is then the flow's, and its sides are those of that cut, which
 * need be neither minimum nor canonical. Default 0. */
PFLOW_API pflow_status pflow_options_set_epsilon(pflow_options *options, double epsilon,
                                                 pflow_error *error);

/* The capacity of the solution's cut, as pflow_value_double and pflow_value_text give the value.
 * The maximum flow lies between the two, which are equal unless epsilon was set. */
PFLOW_API double pflow_upper_bound_double(const pflow_solution *solution);
PFLOW_API const char *pflow_upper_bound_text(const pflow_solution *solution);

/* Finds a cut of an undirected network from a random sample of its edges (Benczur and Karger).
 * With high probability it is within 1 + epsilon of the minimum, for the options' epsilon, which
 * must be above 0. A seed always gives the same cut.
 *
 * The solution's value is that cut's true capacity, and it can have no flows. `sampled_edges`,
 * unless NULL, gets the size of the sample. PFLOW_INVALID unless the capacity between any two nodes
 * other than the terminals is the same both ways. */
PFLOW_API pflow_status pflow_solve_sampled(const pflow_network *network,
                                           const pflow_options *options, uint64_t seed,
                                           size_t *sampled_edges, pflow_solution **solution,
                                           pflow_error *error);

/* ---- Paths ---- */

typedef struct pflow_paths pflow_paths;

/* Splits the flows of a solution into simple paths, and then simple cycles. On unit capacities they
 * share no arc. A path runs from the source, or a node with a terminal capacity from it, to the
 * sink, or a node with a terminal capacity to it; so it may be one node. The paths' amounts add up
 * to the value, unless a terminal capacity is negative.
 *
 * There are at most as many as arcs and nodes together. Time and memory follow their total length.
 * Of the options only the progress callback counts. The result refers to none of the arguments. */
PFLOW_API pflow_status pflow_decompose(const pflow_network *network, const pflow_solution *solution,
                                       const pflow_options *options, pflow_paths **paths,
                                       pflow_error *error);
PFLOW_API void pflow_paths_destroy(pflow_paths *paths);

/* The paths and cycles together. For any higher index, the calls below give false, 0 or NULL. */
PFLOW_API size_t pflow_path_count(const pflow_paths *paths);
PFLOW_API bool pflow_path_is_cycle(const pflow_paths *paths, size_t index);

/* The number of its arcs. It has one node more: a cycle ends with its first node again. */
PFLOW_API size_t pflow_path_length(const pflow_paths *paths, size_t index);

/* In the direction of the flow, which may cross a pair from head to tail. `paths` owns them. */
PFLOW_API const pflow_node *pflow_path_nodes(const pflow_paths *paths, size_t index);
PFLOW_API const size_t *pflow_path_arcs(const pflow_paths *paths, size_t index);

/* What it carries, as the nearest double and exactly. `paths` owns the text. */
PFLOW_API double pflow_path_amount_double(const pflow_paths *paths, size_t index);
PFLOW_API const char *pflow_path_amount_text(const pflow_paths *paths, size_t index);

#ifdef __cplusplus
}
#endif
#endif
