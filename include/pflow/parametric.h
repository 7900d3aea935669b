/* Parametric minimum cuts: the whole chain of cuts of a network whose arcs from the source rise,
 * and whose arcs to the sink fall, with a parameter lambda. As lambda grows, nodes only join the
 * source side, so one number for each node describes every cut.
 *
 *     pflow_parametric_create(network, &problem, &error);
 *     pflow_parametric_add_linear(problem, PFLOW_FROM_SOURCE, nodes, NULL, PFLOW_INT64,
 *                                 constants, slopes, false, &error);
 *     pflow_find_breakpoints(problem, NULL, NULL, NULL, &chain, &error);
 *
 * docs/parametric.md describes the methods and the numbers. */
#ifndef PFLOW_PARAMETRIC_H
#define PFLOW_PARAMETRIC_H

#include <pflow/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A value of lambda. The denominator is positive. */
typedef struct pflow_fraction {
    int64_t numerator, denominator;
} pflow_fraction;

/* ---- Problems ---- */

typedef struct pflow_parametric pflow_parametric;

typedef enum pflow_terminal { PFLOW_FROM_SOURCE = 0, PFLOW_TO_SINK = 1 } pflow_terminal;

/* Makes a problem whose constant part is `network`, which is borrowed. It may be a grid, and may
 * have infinite capacities, terminal capacities, and a source and a sink among its nodes. */
PFLOW_API pflow_status pflow_parametric_create(const pflow_network *network,
                                               pflow_parametric **problem, pflow_error *error);
PFLOW_API void pflow_parametric_destroy(pflow_parametric *problem);

/* Joins `count` nodes to a terminal by arcs of capacity constant + slope * lambda. No slope from
 * the source is negative, and none to the sink positive. A `clamped` capacity stops at zero; any
 * other may be negative, as in pflow_add_terminal_capacity. NULL `nodes` stands for 0 to count - 1,
 * and a NULL array for zeros. The arrays are copied, and repeated calls add up. */
PFLOW_API pflow_status pflow_parametric_add_linear(pflow_parametric *problem,
                                                   pflow_terminal terminal, size_t count,
                                                   const pflow_node *nodes, pflow_type type,
                                                   const void *constants, const void *slopes,
                                                   bool clamped, pflow_error *error);

/* The same for arcs that each have a row of `columns` finite capacities, for lambda = 1, 2 and so
 * on. pflow_find_cuts takes any of those values. */
PFLOW_API pflow_status pflow_parametric_add_table(pflow_parametric *problem,
                                                  pflow_terminal terminal, size_t count,
                                                  const pflow_node *nodes, pflow_type type,
                                                  size_t columns, const void *capacities,
                                                  pflow_error *error);

/* Writes the capacities at `lambda` of `count` arcs, which are numbered as they were added in one
 * call. It may run on several threads at once. Returning false cancels the analysis. */
typedef bool (*pflow_capacity_function)(double lambda, size_t count, const uint32_t *arcs,
                                        double *capacities, void *context);

/* The same for arcs whose capacities are any finite functions that never fall (from the source) or
 * never rise (to the sink). `context` must outlive the problem and its chains. */
PFLOW_API pflow_status pflow_parametric_add_function(pflow_parametric *problem,
                                                     pflow_terminal terminal, size_t count,
                                                     const pflow_node *nodes,
                                                     pflow_capacity_function function,
                                                     void *context, pflow_error *error);

/* Default "pseudoflow". "spmf" is the simultaneous method of Zhang, Ward and Feng, for linear
 * capacities. Both give the same chain. */
PFLOW_API pflow_status pflow_parametric_set_method(pflow_parametric *problem, const char *name,
                                                   pflow_error *error);
/* NULL past the last one. */
PFLOW_API const char *pflow_parametric_method_name(size_t index);

/* ---- Analyses ----
 *
 * The options give the threads, the progress callback, the side that is followed (by default the
 * smallest source side), and the algorithm that finds each cut. */

typedef struct pflow_chain pflow_chain;

/* Simple sensitivity analysis: a step for each of `count` values, none below the one before it. A
 * node's step is the first at which it is on the source side. */
PFLOW_API pflow_status pflow_find_cuts(const pflow_parametric *problem, size_t count,
                                       const pflow_fraction *lambdas, const pflow_options *options,
                                       pflow_chain **chain, pflow_error *error);

/* Complete analysis of linear capacities: a step for each breakpoint from `low` to `high`, where
 * NULL is no bound. A node is on the smallest source side for every lambda above that of its step,
 * and on the largest from that lambda on. */
PFLOW_API pflow_status pflow_find_breakpoints(const pflow_parametric *problem,
                                              const pflow_fraction *low, const pflow_fraction *high,
                                              const pflow_options *options, pflow_chain **chain,
                                              pflow_error *error);

/* Complete analysis of any capacities. A node is on the source side at the lambda of its step, and
 * is not at some lambda that is at most `precision` lower. */
PFLOW_API pflow_status pflow_locate_breakpoints(const pflow_parametric *problem, double low,
                                                double high, double precision,
                                                const pflow_options *options, pflow_chain **chain,
                                                pflow_error *error);

/* Checks that the chain's cuts are minimum cuts of the problem, with two ordinary solves that
 * pflow_verify checks in turn. PFLOW_REJECTED names a node or an arc that is wrong. */
PFLOW_API pflow_status pflow_verify_chain(const pflow_parametric *problem, const pflow_chain *chain,
                                          const pflow_options *options, pflow_error *error);

/* ---- Chains ---- */

#define PFLOW_NEVER UINT32_MAX /* on the sink side throughout the range */
#define PFLOW_ALWAYS                                                                               \
    (UINT32_MAX - 1) /* on the source side throughout; not from pflow_find_cuts                    \
                      */

/* A chain does not refer to its problem or network. */
PFLOW_API void pflow_chain_destroy(pflow_chain *chain);

/* Steps are numbered from 0, by ascending lambda. */
PFLOW_API size_t pflow_chain_steps(const pflow_chain *chain);

/* For each node its step, PFLOW_NEVER or PFLOW_ALWAYS. The chain owns the array. */
PFLOW_API const uint32_t *pflow_chain_node_steps(const pflow_chain *chain);

/* The cut's value is linear between its corners: the breakpoints, the finite ends of the range, and
 * where a clamped capacity that crosses the cut meets zero. Only pflow_find_breakpoints has any. */
PFLOW_API size_t pflow_chain_corners(const pflow_chain *chain);

typedef enum pflow_quantity {
    PFLOW_STEP_LAMBDA = 0,
    PFLOW_STEP_VALUE = 1, /* of the minimum cut; it calls the capacity functions, if any */
    PFLOW_CORNER_LAMBDA = 2,
    PFLOW_CORNER_VALUE = 3
} pflow_quantity;

#define PFLOW_FRACTION_ROOM 2048

/* Writes a quantity exactly, into PFLOW_FRACTION_ROOM bytes: as an integer, as a decimal, or as
 * "p/q" where no decimal ends. */
PFLOW_API pflow_status pflow_chain_text(const pflow_chain *chain, pflow_quantity quantity,
                                        size_t index, char *text, pflow_error *error);
/* Write a quantity of steps or corners `first` to first + count - 1: in lowest terms, or
 * PFLOW_LIMIT if those do not fit; and each to within an ulp. */
PFLOW_API pflow_status pflow_chain_fractions(const pflow_chain *chain, pflow_quantity quantity,
                                             size_t first, size_t count, pflow_fraction *fractions,
                                             pflow_error *error);
PFLOW_API pflow_status pflow_chain_doubles(const pflow_chain *chain, pflow_quantity quantity,
                                           size_t first, size_t count, double *numbers,
                                           pflow_error *error);

/* How far a value can be from the true one: 0 unless floating-point numbers had to be rounded. */
PFLOW_API double pflow_chain_error_bound(const pflow_chain *chain);

/* As pflow_seconds and pflow_counter. The counter "steps" has the cuts that were solved. */
PFLOW_API double pflow_chain_seconds(const pflow_chain *chain, pflow_phase phase);
PFLOW_API uint64_t pflow_chain_counter(const pflow_chain *chain, const char *name);

/* ---- Files ---- */

typedef struct pflow_parametric_file pflow_parametric_file;

/* Reads any of the formats in docs/parametric.md, plain or compressed. A malformed file, or an arc
 * that is not monotone, gives PFLOW_INVALID and "NAME:LINE: cause". */
PFLOW_API pflow_status pflow_parametric_file_read(const char *path,
                                                  const pflow_read_options *options,
                                                  pflow_parametric_file **file, pflow_error *error);
PFLOW_API void pflow_parametric_file_destroy(pflow_parametric_file *file);

/* The file owns both. The input has the nodes' ids, the warnings and the constant arcs. */
PFLOW_API pflow_parametric *pflow_parametric_file_problem(const pflow_parametric_file *file);
PFLOW_API const pflow_input *pflow_parametric_file_input(const pflow_parametric_file *file);

/* The analysis that the file asks for: that of its list of values, or of its whole range. */
PFLOW_API pflow_status pflow_parametric_file_analyse(const pflow_parametric_file *file,
                                                     const pflow_options *options,
                                                     pflow_chain **chain, pflow_error *error);

#ifdef __cplusplus
}
#endif
#endif
