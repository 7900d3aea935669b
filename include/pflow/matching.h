/* Maximum matchings of bipartite graphs, with a minimum vertex cover as certificate.
 *
 * Statuses, errors and threads are as in pflow.h. docs/matching.md has the details. */
#ifndef PFLOW_MATCHING_H
#define PFLOW_MATCHING_H

#include <pflow/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Graphs ---- */

typedef struct pflow_bipartite pflow_bipartite;

/* Each part numbers its nodes from 0. The rows of a matrix are on the left. */
typedef enum pflow_part { PFLOW_LEFT = 0, PFLOW_RIGHT = 1 } pflow_part;

/* Makes a graph whose edge i joins lefts[i] and rights[i]. Edges may repeat. Linear time. */
PFLOW_API pflow_status pflow_bipartite_from_edges(size_t left_nodes, size_t right_nodes,
                                                  size_t edges, const pflow_node *lefts,
                                                  const pflow_node *rights, pflow_bipartite **graph,
                                                  pflow_error *error);

/* The same from compressed rows: left node u is joined to rights[starts[u]] and those after it, up
 * to starts[u + 1]. `starts` begins with 0. Borrowed arrays are checked here too. */
PFLOW_API pflow_status pflow_bipartite_from_rows(size_t left_nodes, size_t right_nodes,
                                                 const uint32_t *starts, const pflow_node *rights,
                                                 pflow_ownership ownership, pflow_bipartite **graph,
                                                 pflow_error *error);
PFLOW_API void pflow_bipartite_destroy(pflow_bipartite *graph);

PFLOW_API size_t pflow_bipartite_node_count(const pflow_bipartite *graph, pflow_part part);
PFLOW_API size_t pflow_bipartite_edge_count(const pflow_bipartite *graph);

/* ---- Files ---- */

/* Whether the first row of an edge list holds titles. */
typedef enum pflow_header {
    PFLOW_HEADER_AUTO = 0,
    PFLOW_HEADER_PRESENT = 1,
    PFLOW_HEADER_ABSENT = 2
} pflow_header;

/* Read Matrix Market or an edge list, as pflow_read_path and pflow_read_descriptor read their
 * formats. Of the options, the threads, the progress and allow_short apply. */
PFLOW_API pflow_status pflow_bipartite_read_path(const char *path, pflow_header header,
                                                 const pflow_read_options *options,
                                                 pflow_bipartite **graph, pflow_error *error);
PFLOW_API pflow_status pflow_bipartite_read_descriptor(int descriptor, const char *name,
                                                       pflow_header header,
                                                       const pflow_read_options *options,
                                                       pflow_bipartite **graph, pflow_error *error);

/* A node's name in UTF-8; NULL unless the graph is from an edge list. In Matrix Market, its id is
 * its number plus 1. */
PFLOW_API const char *pflow_bipartite_node_name(const pflow_bipartite *graph, pflow_part part,
                                                pflow_node node);
/* What was unusual but readable, as "NAME:LINE: remark"; NULL past the last one. */
PFLOW_API const char *pflow_bipartite_warning(const pflow_bipartite *graph, size_t index);

/* ---- Matching ---- */

typedef struct pflow_matching pflow_matching;

/* Finds a maximum matching, the same one every time, on one thread. The graph is only read, and
 * the matching does not refer to it. */
PFLOW_API pflow_status pflow_match(const pflow_bipartite *graph, const pflow_options *options,
                                   pflow_matching **matching, pflow_error *error);
PFLOW_API void pflow_matching_destroy(pflow_matching *matching);

/* Checks, with none of the solver's code, that the pairs are edges with no node in common, and that
 * the cover meets every edge with as many nodes. PFLOW_REJECTED names the first fault found. */
PFLOW_API pflow_status pflow_matching_verify(const pflow_bipartite *graph,
                                             const pflow_matching *matching,
                                             const pflow_options *options, pflow_error *error);

/* The number of pairs, and of nodes in the cover. */
PFLOW_API size_t pflow_matching_size(const pflow_matching *matching);

/* The pairs' nodes in one part, in ascending order of the left ones. The matching owns them. */
PFLOW_API const pflow_node *pflow_matching_pairs(const pflow_matching *matching, pflow_part part);

/* The cover's nodes in one part, ascending. Of all minimum covers it is the one with the most nodes
 * on the left. The matching owns them. */
PFLOW_API const pflow_node *pflow_matching_cover(const pflow_matching *matching, pflow_part part,
                                                 size_t *count);

/* As pflow_seconds and the like. The search for the matching is PFLOW_PHASE_CUT. */
PFLOW_API double pflow_matching_seconds(const pflow_matching *matching, pflow_phase phase);
PFLOW_API const char *pflow_matching_counter_name(size_t index);
PFLOW_API uint64_t pflow_matching_counter(const pflow_matching *matching, const char *name);

#ifdef __cplusplus
}
#endif
#endif
