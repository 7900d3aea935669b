/* The inside of the options and solution handles. */
#ifndef PFLOW_SOLVE_HANDLES_H
#define PFLOW_SOLVE_HANDLES_H

#include "classic/variant.h"
#include "graph/problem.h"

struct pflow_options {
    int threads;
    size_t algorithm; /* an index into the table of algorithms */
    Variant variant;
    pflow_side side;
    bool wants_flows;
    pflow_progress_callback callback;
    void *context;
    Width narrowest; /* tests raise it, to run the wide engines on small numbers */
    Stress stress;
};

struct pflow_solution {
    size_t nodes, arcs;
    Unit unit; /* of the value and the flows */
    Wide value;
    char *value_text;
    Wide gap;         /* how far the cut is above the value: 0 unless it is approximate */
    char *upper_text; /* of value + gap; NULL if there is no gap */
    double error_bound;
    uint8_t *sides;   /* for each node; or, if `used` is not NULL, for each of those */
    pflow_node *used; /* ascending; the other nodes are isolated */
    size_t used_count;
    bool isolated_on_source_side;
    Column flows; /* integers that count `unit`, so read with a zero Unit; no data if not wanted */
    int threads;
    double seconds[PHASE_COUNT];
    Counters counters;
};

/* The options themselves, or the defaults for NULL. */
const pflow_options *pf_options_or_defaults(const pflow_options *options);

Algorithm pf_algorithm(size_t index);

/* The threads that a call with these options, which may be NULL, runs on. */
int pf_thread_count(const pflow_options *options);

#endif
