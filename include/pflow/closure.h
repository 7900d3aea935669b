/* Maximum closures, maximum blocking cuts and open pits.
 *
 * A closure is a set of nodes that holds everything its members require:
 *
 *     const int64_t profits[] = {7, 2, -3, -4};
 *     const pflow_node projects[] = {0, 1, 1}, tools[] = {2, 2, 3};
 *     pflow_closure_graph_create(4, PFLOW_INT64, profits, &graph, &error);
 *     pflow_closure_require(graph, 3, projects, tools, &error);
 *     pflow_closure_solve(graph, NULL, &closure, &error);        // nodes 0 and 2, worth 4
 *
 * A pit is a closure of a regular block model, whose requirements follow from a slope and are never
 * stored. See docs/closure.md and docs/pits.md. */
#ifndef PFLOW_CLOSURE_H
#define PFLOW_CLOSURE_H

#include <pflow/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Node-weighted graphs ---- */

typedef struct pflow_closure_graph pflow_closure_graph;

/* Makes a graph with a signed weight for each node, and no arcs. -INFINITY bars a node. Every
 * function here copies the arrays that it is given. */
PFLOW_API pflow_status pflow_closure_graph_create(size_t nodes, pflow_type type,
                                                  const void *weights, pflow_closure_graph **graph,
                                                  pflow_error *error);
PFLOW_API void pflow_closure_graph_destroy(pflow_closure_graph *graph);

/* Adds `count` arcs: a set with tails[i] must have heads[i]. Cycles are allowed. */
PFLOW_API pflow_status pflow_closure_require(pflow_closure_graph *graph, size_t count,
                                             const pflow_node *tails, const pflow_node *heads,
                                             pflow_error *error);

/* Adds arcs that may be broken: a set with tails[i] and without heads[i] pays penalties[i]. The
 * best set is then a maximum blocking cut. */
PFLOW_API pflow_status pflow_closure_penalize(pflow_closure_graph *graph, size_t count,
                                              const pflow_node *tails, const pflow_node *heads,
                                              pflow_type type, const void *penalties,
                                              pflow_error *error);

/* Reads MineLib's pair of files. Of the options, the threads and the progress callback count. */
PFLOW_API pflow_status pflow_closure_graph_read(const char *weights_path, const char *arcs_path,
                                                const pflow_read_options *options,
                                                pflow_closure_graph **graph, pflow_error *error);
/* What was unusual but readable, as "NAME: remark"; NULL past the last one. */
PFLOW_API const char *pflow_closure_graph_warning(const pflow_closure_graph *graph, size_t index);

PFLOW_API size_t pflow_closure_node_count(const pflow_closure_graph *graph);
PFLOW_API size_t pflow_closure_arc_count(const pflow_closure_graph *graph);

/* ---- Closures ---- */

typedef struct pflow_closure pflow_closure;

/* Finds the set whose weight, less its penalties, is greatest; it may be empty. The options' side
 * chooses the smallest or the largest such set. The cost is that of one pflow_solve. */
PFLOW_API pflow_status pflow_closure_solve(const pflow_closure_graph *graph,
                                           const pflow_options *options, pflow_closure **closure,
                                           pflow_error *error);
PFLOW_API void pflow_closure_destroy(pflow_closure *closure);

/* Proves with a flow that the set has its value and that none has more, or gives PFLOW_REJECTED.
 * It solves again unless the closure's options had asked for flows. */
PFLOW_API pflow_status pflow_closure_verify(const pflow_closure_graph *graph,
                                            const pflow_closure *closure,
                                            const pflow_options *options, pflow_error *error);

/* The value, as pflow_value and its kin give that of a cut. */
PFLOW_API pflow_status pflow_closure_value(const pflow_closure *closure, int64_t *value,
                                           pflow_error *error);
PFLOW_API double pflow_closure_value_double(const pflow_closure *closure);
PFLOW_API const char *pflow_closure_value_text(const pflow_closure *closure);
PFLOW_API double pflow_closure_error_bound(const pflow_closure *closure);

PFLOW_API size_t pflow_closure_size(const pflow_closure *closure);
PFLOW_API bool pflow_closure_contains(const pflow_closure *closure, pflow_node node);
/* For each node 1 if it is in the set, or 0. The closure owns the array. */
PFLOW_API const uint8_t *pflow_closure_members(const pflow_closure *closure);

/* The minimum cut behind it, for its times and counters. The closure owns it. */
PFLOW_API const pflow_solution *pflow_closure_cut(const pflow_closure *closure);

/* ---- Block models ---- */

#define PFLOW_MAX_OFFSETS 65536 /* blocks that one block requires directly */
#define PFLOW_MAX_SHELLS 10000

typedef struct pflow_block_model pflow_block_model;

/* Makes a model with no blocks yet. They will be cubes, under 45 degrees and 8 benches. */
PFLOW_API pflow_status pflow_block_model_create(pflow_block_model **model, pflow_error *error);
PFLOW_API void pflow_block_model_destroy(pflow_block_model *model);

/* Sets the blocks along each axis, and forgets any values. Cell x + nx (y + ny z) is at x, y, z,
 * with z = 0 at the bottom. */
PFLOW_API pflow_status pflow_block_model_set_size(pflow_block_model *model, size_t nx, size_t ny,
                                                  size_t nz, pflow_error *error);
/* The edges of a block, in any one unit. Set before reading, they are a table's spacing too. */
PFLOW_API pflow_status pflow_block_model_set_block_size(pflow_block_model *model, double x,
                                                        double y, double z, pflow_error *error);
/* A block requires those that it sees at `degrees` or steeper, up to `benches` above it. */
PFLOW_API pflow_status pflow_block_model_set_slope(pflow_block_model *model, double degrees,
                                                   size_t benches, pflow_error *error);

/* A value for each cell. A positive one counts as revenue, and a negative one as cost. */
PFLOW_API pflow_status pflow_block_model_set_values(pflow_block_model *model, pflow_type type,
                                                    const void *values, pflow_error *error);
/* Instead: a cell is worth factor * revenue - cost. No revenue may be negative. */
PFLOW_API pflow_status pflow_block_model_set_revenues(pflow_block_model *model, pflow_type type,
                                                      const void *revenues, const void *costs,
                                                      pflow_error *error);
/* Instead: reads one value a line, which needs the size; or a table with coordinates, which gives
 * it. `column` is the title of a table's values, or NULL to find them. */
PFLOW_API pflow_status pflow_block_model_read(pflow_block_model *model, const char *path,
                                              const char *column, const pflow_read_options *options,
                                              pflow_error *error);
/* What was unusual but readable, as "NAME: remark"; NULL past the last one. */
PFLOW_API const char *pflow_block_model_warning(const pflow_block_model *model, size_t index);

PFLOW_API void pflow_block_model_size(const pflow_block_model *model, size_t size[3]);
/* The blocks are the cells, or else the rows of a table, from 0. Cells without a row are air. */
PFLOW_API size_t pflow_block_count(const pflow_block_model *model);
/* The cell of each row of a table; NULL if the blocks are the cells. The model owns the array. */
PFLOW_API const uint32_t *pflow_block_cells(const pflow_block_model *model);

/* ---- Pits ---- */

/* One or more nested shells, numbered from 0. */
typedef struct pflow_pit pflow_pit;

/* Finds the ultimate pit, as one shell for the factor 1. Of the options, the threads, the side and
 * the progress callback count. */
PFLOW_API pflow_status pflow_pit_solve(const pflow_block_model *model, const pflow_options *options,
                                       pflow_pit **pit, pflow_error *error);
/* Finds a shell for each revenue factor, factors[i] * 10^-decimals, in one parametric run. The
 * factors ascend, and none is negative. */
PFLOW_API pflow_status pflow_pit_solve_shells(const pflow_block_model *model, size_t count,
                                              const int64_t *factors, int decimals,
                                              const pflow_options *options, pflow_pit **pit,
                                              pflow_error *error);
PFLOW_API void pflow_pit_destroy(pflow_pit *pit);

/* Proves that each shell keeps the slope, has its values, and cannot be bettered, or gives
 * PFLOW_REJECTED. It solves again for the flows, and checks them with none of the solver's code. */
PFLOW_API pflow_status pflow_pit_verify(const pflow_block_model *model, const pflow_pit *pit,
                                        const pflow_options *options, pflow_error *error);

PFLOW_API size_t pflow_pit_shell_count(const pflow_pit *pit);
/* A shell's blocks, those of the shells within it included; 0 past the last shell. */
PFLOW_API size_t pflow_pit_blocks(const pflow_pit *pit, size_t shell);
/* A shell's exact value at its own factor, and at the factor 1; NULL past the last shell. The pit
 * owns the text. */
PFLOW_API const char *pflow_pit_value_text(const pflow_pit *pit, size_t shell);
PFLOW_API const char *pflow_pit_base_value_text(const pflow_pit *pit, size_t shell);
/* The first of those as the nearest double; NaN past the last shell. */
PFLOW_API double pflow_pit_value_double(const pflow_pit *pit, size_t shell);
/* How far a true value can be from these: 0 unless floating-point values had to be rounded. */
PFLOW_API double pflow_pit_error_bound(const pflow_pit *pit);

/* For each block, 1 + the first shell that has it, or 0 if none has. The pit owns the array. */
PFLOW_API const uint16_t *pflow_pit_block_shells(const pflow_pit *pit);

/* The wall time of a phase, and a counter as pflow_counter gives it. */
PFLOW_API double pflow_pit_seconds(const pflow_pit *pit, pflow_phase phase);
PFLOW_API uint64_t pflow_pit_counter(const pflow_pit *pit, const char *name);

#ifdef __cplusplus
}
#endif
#endif
