/* Feasible flows and flows of minimum cost.
 *
 * Each arc has a lower bound, a capacity and a cost for each unit of flow. Each node has a supply,
 * or a range of them: what leaves it, less what enters. Every number may be negative, and a bound
 * may be infinite. Every answer is exact, and comes with a certificate.
 *
 * Statuses, errors and threads are as in pflow.h. docs/mincost.md has the details. */
#ifndef PFLOW_COST_H
#define PFLOW_COST_H

#include <pflow/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Networks ---- */

typedef struct pflow_cost_network pflow_cost_network;

/* Makes a network of `nodes` nodes, with no arcs and no supplies. */
PFLOW_API pflow_status pflow_cost_network_create(size_t nodes, pflow_cost_network **network,
                                                 pflow_error *error);
PFLOW_API void pflow_cost_network_destroy(pflow_cost_network *network);

/* Adds an arc whose flow must lie from `low` to `capacity`, which may be -INFINITY and INFINITY.
 * Parallel arcs and self-loops keep their own flows. Amortised constant time. */
PFLOW_API pflow_status pflow_cost_add_arc(pflow_cost_network *network, pflow_node tail,
                                          pflow_node head, double low, double capacity, double cost,
                                          pflow_error *error);

/* The same for `count` arcs, which are copied. NULL `lows` or `costs` stand for zeros, and NULL
 * `capacities` for infinities. Integers above 2^53 need this form. */
PFLOW_API pflow_status pflow_cost_add_arcs(pflow_cost_network *network, size_t count,
                                           const pflow_node *tails, const pflow_node *heads,
                                           pflow_type bound_type, const void *lows,
                                           const void *capacities, pflow_type cost_type,
                                           const void *costs, pflow_error *error);

/* Lets a node supply from `least` to `most`, which are equal for a fixed supply and negative for a
 * demand. They may be -INFINITY and INFINITY. Repeated calls add up. */
PFLOW_API pflow_status pflow_cost_add_supply(pflow_cost_network *network, pflow_node node,
                                             double least, double most, pflow_error *error);

/* The same for `count` nodes. NULL `nodes` stands for 0 to count - 1, NULL `most` for `least`. */
PFLOW_API pflow_status pflow_cost_add_supplies(pflow_cost_network *network, size_t count,
                                               const pflow_node *nodes, pflow_type type,
                                               const void *least, const void *most,
                                               pflow_error *error);

PFLOW_API size_t pflow_cost_node_count(const pflow_cost_network *network);
PFLOW_API size_t pflow_cost_arc_count(const pflow_cost_network *network);

/* Copies the ends of arcs `first` to first + count - 1. Either output may be NULL. */
PFLOW_API pflow_status pflow_cost_arc_ends(const pflow_cost_network *network, size_t first,
                                           size_t count, pflow_node *tails, pflow_node *heads,
                                           pflow_error *error);

/* ---- Files ---- */

/* Read DIMACS "p min", as pflow_read_path and pflow_read_descriptor read their formats. Of the
 * options, the threads, the progress and allow_short apply. */
PFLOW_API pflow_status pflow_cost_read_path(const char *path, const pflow_read_options *options,
                                            pflow_cost_network **network, pflow_error *error);
PFLOW_API pflow_status pflow_cost_read_descriptor(int descriptor, const char *name,
                                                  const pflow_read_options *options,
                                                  pflow_cost_network **network, pflow_error *error);

/* A node's id in the file; its number, if the network is from none. */
PFLOW_API uint64_t pflow_cost_node_id(const pflow_cost_network *network, pflow_node node);
/* What was unusual but readable, as "NAME:LINE: remark"; NULL past the last one. */
PFLOW_API const char *pflow_cost_warning(const pflow_cost_network *network, size_t index);

/* ---- Solving ---- */

typedef struct pflow_cost_solution pflow_cost_solution;

/* What a solve found, and what the solution then holds. Each of them is PFLOW_OK to the solve. */
typedef enum pflow_cost_outcome {
    PFLOW_COST_OPTIMAL = 0,    /* a value, flows and potentials */
    PFLOW_COST_FEASIBLE = 1,   /* flows; from pflow_feasible_flow */
    PFLOW_COST_INFEASIBLE = 2, /* a violated cut */
    PFLOW_COST_UNBOUNDED = 3   /* flows, and a cycle around which the cost falls without end */
} pflow_cost_outcome;

/* The name and a one-line summary of an algorithm, the default first; NULL past the last one. */
PFLOW_API const char *pflow_cost_algorithm_name(size_t index);
PFLOW_API const char *pflow_cost_algorithm_summary(size_t index);

/* Finds a flow of minimum cost. NULL `algorithm` is the default. Of the options, the threads, the
 * progress and the side apply; the last chooses among the cuts that are violated most. */
PFLOW_API pflow_status pflow_min_cost_flow(const pflow_cost_network *network, const char *algorithm,
                                           const pflow_options *options,
                                           pflow_cost_solution **solution, pflow_error *error);

/* Finds any flow that meets the bounds and the supplies, by one maximum flow. Ignores the costs. */
PFLOW_API pflow_status pflow_feasible_flow(const pflow_cost_network *network,
                                           const pflow_options *options,
                                           pflow_cost_solution **solution, pflow_error *error);
PFLOW_API void pflow_cost_solution_destroy(pflow_cost_solution *solution);

/* Checks the certificate of any outcome against the network, with none of the solver's code, in
 * linear time. PFLOW_REJECTED names the first fault found. */
PFLOW_API pflow_status pflow_cost_verify(const pflow_cost_network *network,
                                         const pflow_cost_solution *solution,
                                         const pflow_options *options, pflow_error *error);

/* ---- Reading a solution. Asking for what the outcome lacks gives PFLOW_INVALID. ---- */

PFLOW_API pflow_cost_outcome pflow_cost_solution_outcome(const pflow_cost_solution *solution);

/* The minimum cost, as pflow_value and its relatives give it. The double and the text are INFINITY
 * and "inf" if there is no flow, their negatives if it is unbounded, and 0 if it is feasible. */
PFLOW_API pflow_status pflow_cost_value(const pflow_cost_solution *solution, int64_t *value,
                                        pflow_error *error);
PFLOW_API double pflow_cost_value_double(const pflow_cost_solution *solution);
PFLOW_API const char *pflow_cost_value_text(const pflow_cost_solution *solution);

/* As pflow_flows. */
PFLOW_API pflow_status pflow_cost_flows(const pflow_cost_solution *solution, size_t first,
                                        size_t count, pflow_type type, void *flows,
                                        pflow_error *error);

/* The same for the potentials of nodes. Where cost + potential(tail) - potential(head) is positive
 * an arc is at its lower bound, and where it is negative at its capacity. A node supplies its most
 * where its potential is positive, and its least where it is negative. */
PFLOW_API pflow_status pflow_cost_potentials(const pflow_cost_solution *solution, pflow_node first,
                                             size_t count, pflow_type type, void *potentials,
                                             pflow_error *error);

/* A set of nodes that must send out, or take in, more than the arcs across its border allow. The
 * solution owns it, and later versions may add fields at its end. */
typedef struct pflow_violated_cut {
    const pflow_node *nodes; /* ascending */
    size_t count;
    bool must_send;
    const char *needed;  /* the least that its supplies, or its demands, add up to */
    const char *allowed; /* the most that can cross that way, less the least that must cross back */
} pflow_violated_cut;

/* NULL unless the outcome is PFLOW_COST_INFEASIBLE. */
PFLOW_API const pflow_violated_cut *pflow_cost_violated_cut(const pflow_cost_solution *solution);

/* The numbers of the arcs whose flow can change without end, in order around a cycle of negative
 * cost. The cycle may run against an arc that has no lower bound, and may jump from a node of
 * unlimited demand to one of unlimited supply. NULL unless the outcome is PFLOW_COST_UNBOUNDED. */
PFLOW_API const size_t *pflow_cost_cycle(const pflow_cost_solution *solution, size_t *count);

/* As pflow_seconds and the like. The search for the optimum is PFLOW_PHASE_CUT. */
PFLOW_API double pflow_cost_seconds(const pflow_cost_solution *solution, pflow_phase phase);
PFLOW_API const char *pflow_cost_counter_name(size_t index);
PFLOW_API uint64_t pflow_cost_counter(const pflow_cost_solution *solution, const char *name);

#ifdef __cplusplus
}
#endif
#endif
