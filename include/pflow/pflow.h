/* pflow: exact maximum flows and minimum cuts on many threads.
 *
 * Build a pflow_network, call pflow_solve, and read the pflow_solution. The library never
 * prints, exits or aborts, and has no global state: calls on different handles, and calls that
 * take the same handle as const, may run at once.
 *
 * A function that can fail returns a status and, if `error` is not NULL, explains it there.
 * A failed call leaves its handles as they were. */
#ifndef PFLOW_PFLOW_H
#define PFLOW_PFLOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PFLOW_API __attribute__((visibility("default")))

/* ---- Status ---- */

typedef enum pflow_status {
    PFLOW_OK = 0,
    PFLOW_INVALID = 1,   /* a bad argument, or a malformed file */
    PFLOW_NO_MEMORY = 2, /* the message says how much was needed */
    PFLOW_LIMIT = 3,     /* past a PFLOW_MAX_ limit, or a number that does not fit */
    PFLOW_IO = 4,        /* a file could not be read or written */
    PFLOW_UNBOUNDED = 5, /* infinite capacities join the source to the sink */
    PFLOW_CANCELLED = 6, /* the progress callback asked to stop */
    PFLOW_REJECTED = 7   /* verification found the solution wrong */
} pflow_status;

typedef struct pflow_error {
    char message[1024];
} pflow_error;

/* A few words on a status, such as "out of memory". */
PFLOW_API const char *pflow_status_text(pflow_status status);

/* The library's version, as "MAJOR.MINOR.PATCH". */
PFLOW_API const char *pflow_version(void);

/* ---- Networks ---- */

#define PFLOW_MAX_NODES 2000000000U
#define PFLOW_MAX_ARCS 2000000000U /* a pair counts once */
#define PFLOW_MAX_THREADS 4096
#define PFLOW_NO_NODE UINT32_MAX

/* Nodes are numbered from 0. So are arcs, in the order in which they were added. */
typedef uint32_t pflow_node;
typedef struct pflow_network pflow_network;

/* The element type of an array of capacities or flows. Only the last two can be INFINITY. */
typedef enum pflow_type {
    PFLOW_INT32 = 0,
    PFLOW_INT64 = 1,
    PFLOW_FLOAT = 2,
    PFLOW_DOUBLE = 3
} pflow_type;

/* Borrowed arrays are not copied: they must outlive the network and stay unchanged. Their
 * content is checked by pflow_solve, on all its threads, and not when they are added. */
typedef enum pflow_ownership { PFLOW_COPY = 0, PFLOW_BORROW = 1 } pflow_ownership;

/* Makes a network of `nodes` nodes, with no arcs and no terminals. */
PFLOW_API pflow_status pflow_network_create(size_t nodes, pflow_network **network,
                                            pflow_error *error);
/* Accepts NULL, as every destroy function does. */
PFLOW_API void pflow_network_destroy(pflow_network *network);

/* Adds `count` nodes, numbered after the present ones. */
PFLOW_API pflow_status pflow_add_nodes(pflow_network *network, size_t count, pflow_error *error);

/* Adds an arc. Parallel arcs add up and self-loops carry nothing. Amortised constant time. */
PFLOW_API pflow_status pflow_add_arc(pflow_network *network, pflow_node tail, pflow_node head,
                                     int64_t capacity, pflow_error *error);

/* Adds one arc with a capacity each way. Its flow is negative when it runs from head to tail. */
PFLOW_API pflow_status pflow_add_pair(pflow_network *network, pflow_node tail, pflow_node head,
                                      int64_t forward, int64_t backward, pflow_error *error);

/* Adds `count` arcs, or pairs if `backward` is not NULL. Any count is cheap, 1 included. */
PFLOW_API pflow_status pflow_add_arcs(pflow_network *network, size_t count, const pflow_node *tails,
                                      const pflow_node *heads, pflow_type type, const void *forward,
                                      const void *backward, pflow_ownership ownership,
                                      pflow_error *error);

/* Joins a node to the terminals, which need not be nodes themselves. A cut pays `source` if the
 * node is on the sink side, and `sink` if it is on the source side. Both may be negative, and
 * repeated calls add up. */
PFLOW_API pflow_status pflow_add_terminal_capacity(pflow_network *network, pflow_node node,
                                                   int64_t source, int64_t sink,
                                                   pflow_error *error);

/* The same for `count` nodes. NULL `nodes` stands for 0 to count - 1, a NULL array for zeros. */
PFLOW_API pflow_status pflow_add_terminal_capacities(pflow_network *network, size_t count,
                                                     const pflow_node *nodes, pflow_type type,
                                                     const void *source, const void *sink,
                                                     pflow_ownership ownership, pflow_error *error);

/* Names the nodes that are the source and the sink; either may be PFLOW_NO_NODE. They can be
 * changed between solves. Terminal capacities lead from this source and to this sink. */
PFLOW_API pflow_status pflow_set_terminals(pflow_network *network, pflow_node source,
                                           pflow_node sink, pflow_error *error);

PFLOW_API size_t pflow_node_count(const pflow_network *network);
PFLOW_API size_t pflow_arc_count(const pflow_network *network);
PFLOW_API pflow_node pflow_source(const pflow_network *network);
PFLOW_API pflow_node pflow_sink(const pflow_network *network);

/* Copies the ends of arcs `first` to first + count - 1. Either output may be NULL. */
PFLOW_API pflow_status pflow_arc_ends(const pflow_network *network, size_t first, size_t count,
                                      pflow_node *tails, pflow_node *heads, pflow_error *error);

/* ---- Options ---- */

typedef struct pflow_options pflow_options;

/* Minimum cuts may tie, but their smallest and their largest source side are unique. */
typedef enum pflow_side { PFLOW_SMALLEST = 0, PFLOW_LARGEST = 1 } pflow_side;

typedef enum pflow_phase {
    PFLOW_PHASE_READ = 0,
    PFLOW_PHASE_BUILD = 1,
    PFLOW_PHASE_CUT = 2,
    PFLOW_PHASE_RELABEL = 3, /* global relabeling: a part of the cut's time */
    PFLOW_PHASE_FLOW = 4,
    PFLOW_PHASE_VERIFY = 5,
    PFLOW_PHASE_WRITE = 6
} pflow_phase;

/* The library owns this, and later versions may add fields at its end. */
typedef struct pflow_progress {
    pflow_phase phase;
    double seconds;  /* since the call began */
    double fraction; /* an estimate of how much of the phase is done, or -1 */
} pflow_progress;

/* Called on the caller's thread when a phase begins, then about twenty times a second.
 * Returning false cancels the call. */
typedef bool (*pflow_progress_callback)(const pflow_progress *progress, void *context);

/* Makes options with the defaults. NULL options mean the defaults too. */
PFLOW_API pflow_status pflow_options_create(pflow_options **options, pflow_error *error);
PFLOW_API void pflow_options_destroy(pflow_options *options);

/* Default 0: OMP_NUM_THREADS, or else the CPUs that the process may use. */
PFLOW_API pflow_status pflow_options_set_threads(pflow_options *options, int threads,
                                                 pflow_error *error);
/* Default "pseudoflow". pflow_algorithm_name lists the others. */
PFLOW_API pflow_status pflow_options_set_algorithm(pflow_options *options, const char *name,
                                                   pflow_error *error);
/* Default PFLOW_SMALLEST. */
PFLOW_API pflow_status pflow_options_set_side(pflow_options *options, pflow_side side,
                                              pflow_error *error);
/* Whether to recover a flow on every arc. Default false: the value and the cut need none. */
PFLOW_API void pflow_options_set_flows(pflow_options *options, bool wanted);
PFLOW_API void pflow_options_set_progress(pflow_options *options, pflow_progress_callback callback,
                                          void *context);

/* The name and a one-line summary of an algorithm; NULL past the last one. */
PFLOW_API const char *pflow_algorithm_name(size_t index);
PFLOW_API const char *pflow_algorithm_summary(size_t index);

/* ---- Solving ---- */

typedef struct pflow_solution pflow_solution;

/* Finds a minimum cut and, if the options ask, a maximum flow. The network is only read, and the
 * solution does not refer to it. */
PFLOW_API pflow_status pflow_solve(const pflow_network *network, const pflow_options *options,
                                   pflow_solution **solution, pflow_error *error);
PFLOW_API void pflow_solution_destroy(pflow_solution *solution);

/* Checks capacities, conservation and cut = flow against the network, with none of the solver's
 * code. The solution must have flows. PFLOW_REJECTED names the first fault found. */
PFLOW_API pflow_status pflow_verify(const pflow_network *network, const pflow_solution *solution,
                                    const pflow_options *options, pflow_error *error);

/* The value of the flow and of the cut. PFLOW_LIMIT unless it is a whole number that fits. */
PFLOW_API pflow_status pflow_value(const pflow_solution *solution, int64_t *value,
                                   pflow_error *error);
/* The value as the nearest double, and exactly, in decimal. The solution owns the text. */
PFLOW_API double pflow_value_double(const pflow_solution *solution);
PFLOW_API const char *pflow_value_text(const pflow_solution *solution);
/* How far the true value can be from it: 0 unless floating-point capacities had to be rounded. */
PFLOW_API double pflow_error_bound(const pflow_solution *solution);

/* False for a node that the network did not have. */
PFLOW_API bool pflow_on_source_side(const pflow_solution *solution, pflow_node node);
/* Writes 1 for the source side, or 0, for nodes `first` to first + count - 1. */
PFLOW_API pflow_status pflow_sides(const pflow_solution *solution, pflow_node first, size_t count,
                                   uint8_t *sides, pflow_error *error);

/* Counts the arcs with capacity from the source side to the sink side, and writes the numbers of
 * the first `room` of them, ascending. One pass over the network that was solved. */
PFLOW_API pflow_status pflow_cut_arcs(const pflow_network *network, const pflow_solution *solution,
                                      size_t room, size_t *arcs, size_t *count, pflow_error *error);

/* Writes the flows of arcs `first` to first + count - 1 into an array of `type`. Floating-point
 * types get the nearest value; an integer type that cannot hold a flow gives PFLOW_LIMIT. */
PFLOW_API pflow_status pflow_flows(const pflow_solution *solution, size_t first, size_t count,
                                   pflow_type type, void *flows, pflow_error *error);

/* The wall time of a phase, and the number of threads that ran. */
PFLOW_API double pflow_seconds(const pflow_solution *solution, pflow_phase phase);
PFLOW_API int pflow_threads(const pflow_solution *solution);

/* The name of a counter, NULL past the last one; and a counter's value, 0 for an unknown name. */
PFLOW_API const char *pflow_counter_name(size_t index);
PFLOW_API uint64_t pflow_counter(const pflow_solution *solution, const char *name);

#ifdef __cplusplus
}
#endif
#endif
