/* One run of a classic algorithm: its memory, its counters, and whether it may go on.
 *
 * A run owns every array that it takes, and remembers its first failure. So an algorithm needs no
 * clean-up path and returns no status: it asks `may_continue`, and returns when the answer is no.
 */
#ifndef PFLOW_CLASSIC_RUN_H
#define PFLOW_CLASSIC_RUN_H

#include "classic/variant.h"
#include "graph/problem.h"

#define NONE UINT32_MAX /* no node, or no half-arc */

enum { MOST_ARRAYS = 48 };

typedef struct Run {
    Counters counters;
    uint64_t chores; /* work that no counter shows */
    uint64_t next_poll;
    Variant variant;
    Watch *watch;
    pflow_status status;
    pflow_error *error;
    void *arrays[MOST_ARRAYS];
    size_t array_count;
} Run;

Run pf_run_start(const Problem *problem, pflow_error *error);

/* A zeroed array; or NULL, and then the run has failed. */
void *pf_run_take(Run *run, size_t count, size_t size);

/* The same, filled with NONE. */
uint32_t *pf_run_take_none(Run *run, size_t count);

/* Frees all arrays but the first `kept`. */
void pf_run_release(Run *run, size_t kept);

/* Takes the status of a step. A failure, which must have been explained, ends the run. */
void pf_run_note(Run *run, pflow_status status);

bool pf_run_poll(Run *run);

static inline uint64_t work_done(const Run *run) {
    return run->chores + run->counters.arc_scans + run->counters.pushes;
}

/* False once the run has failed or been cancelled. Cheap enough to ask at every step. */
static inline bool may_continue(Run *run) {
    run->chores++;
    return work_done(run) < run->next_poll || pf_run_poll(run);
}

#endif
