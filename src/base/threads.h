/* Getting threads from OpenMP without letting it end the process. */
#ifndef PFLOW_BASE_THREADS_H
#define PFLOW_BASE_THREADS_H

#include <pflow/pflow.h>

/* Call it before a library call's first parallel region and large allocations. Where a limit
 * might keep the team from starting, it finds out and returns PFLOW_NO_MEMORY. Otherwise it costs
 * three system calls. */
pflow_status pf_start_threads(int threads, pflow_error *error);

/* The threads that a region gets: inside a host's own, or under a limit, fewer than it asks for. */
int pf_team_size(int threads);

#endif
