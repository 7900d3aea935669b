/* Warm starts: solving a network that is close to one that has been solved.
 *
 * A pflow_solver holds a network that can be edited, and keeps the pseudoflow and the forest of its
 * last solve. It tracks the edits itself. After a few of them, a solve costs what they disturb and
 * not what the network measures. */
#ifndef PFLOW_WARM_H
#define PFLOW_WARM_H

#include <pflow/pflow.h>

#ifdef __cplusplus
extern "C" {
#endif

/* pflow_solve, starting from `flows`: a number for each arc. Any numbers will do, since they need
 * not be conserved at the nodes and are cut down to the capacities. NaN is refused. */
PFLOW_API pflow_status pflow_solve_from(const pflow_network *network, pflow_type type,
                                        const void *flows, const pflow_options *options,
                                        pflow_solution **solution, pflow_error *error);

typedef struct pflow_solver pflow_solver;

/* Makes a solver with a copy of the network, which may be a grid. Its arcs keep their numbers, and
 * the terminal capacities of each node are added up.
 *
 * The solver holds capacities as `type`. Here and in each edit, a floating-point type takes the
 * nearest value, and an integer type refuses with PFLOW_LIMIT what it cannot hold. */
PFLOW_API pflow_status pflow_solver_create(const pflow_network *network, pflow_type type,
                                           pflow_solver **solver, pflow_error *error);
PFLOW_API void pflow_solver_destroy(pflow_solver *solver);

/* The network as it is now, for pflow_verify and the like. The solver owns it. */
PFLOW_API const pflow_network *pflow_solver_network(const pflow_solver *solver);

/* Whether the numbers of an edit take the place of the present ones, or are added to them. */
typedef enum pflow_edit { PFLOW_SET = 0, PFLOW_ADD = 1 } pflow_edit;

/* Changes the capacities of `count` arcs. NULL `arcs` stands for `first` to first + count - 1, and
 * otherwise `first` is added to each. A NULL array of capacities leaves that direction as it is. */
PFLOW_API pflow_status pflow_solver_edit_arcs(pflow_solver *solver, pflow_edit edit, size_t count,
                                              const size_t *arcs, size_t first, pflow_type type,
                                              const void *forward, const void *backward,
                                              pflow_error *error);

/* Changes the terminal capacities of `count` nodes. NULL `nodes` stands for 0 to count - 1, and a
 * NULL array leaves those capacities as they are. Cells outside a grid's mask stay without any. */
PFLOW_API pflow_status pflow_solver_edit_terminals(pflow_solver *solver, pflow_edit edit,
                                                   size_t count, const pflow_node *nodes,
                                                   pflow_type type, const void *source,
                                                   const void *sink, pflow_error *error);

/* As pflow_add_nodes and pflow_add_arcs. The next solve carries the pseudoflow over into a larger
 * store, which takes one pass over the network. */
PFLOW_API pflow_status pflow_solver_add_nodes(pflow_solver *solver, size_t count,
                                              pflow_error *error);
PFLOW_API pflow_status pflow_solver_add_arcs(pflow_solver *solver, size_t count,
                                             const pflow_node *tails, const pflow_node *heads,
                                             pflow_type type, const void *forward,
                                             const void *backward, pflow_error *error);

/* Makes the next solve start from these flows, as pflow_solve_from does. They are copied. */
PFLOW_API pflow_status pflow_solver_start_from(pflow_solver *solver, pflow_type type,
                                               const void *flows, pflow_error *error);

/* Solves the network as it is now, with the algorithm "pseudoflow". The solver owns the solution,
 * which lasts until its next solve. After a failure or a cancellation no edit is lost. */
PFLOW_API pflow_status pflow_solver_solve(pflow_solver *solver, const pflow_options *options,
                                          const pflow_solution **solution, pflow_error *error);

#ifdef __cplusplus
}
#endif
#endif
