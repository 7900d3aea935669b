/* What every maximum-flow algorithm is given, and what it returns. */
#ifndef PFLOW_GRAPH_PROBLEM_H
#define PFLOW_GRAPH_PROBLEM_H

#include "base/counters.h"
#include "graph/start.h"

/* Settings for tests. All zero in a user's solve. */
typedef struct Stress {
    uint64_t seed; /* if not 0, draws thresholds so low that rare paths fire on small graphs */
    bool delays;   /* where invariants are checked: yield and sleep at random between steps */
} Stress;

/* The network with the capacities that pf_scale_piece gives. */
typedef struct Problem {
    const pflow_network *network;
    const Survey *survey;
    Scale scale;
    Start start;
    int threads;
    pflow_side side;
    bool wants_flows;
    Stress stress;
    const struct Variant *variant; /* the settings of a classic algorithm; NULL for its defaults */
    struct Kept *kept; /* unless NULL, where the engine is to be left; never with flows */
    Watch *watch;      /* in the build phase; the algorithm enters the later ones */
} Problem;

/* The caller passes it zeroed, and frees the arrays whatever the status. */
typedef struct Answer {
    Wide value;
    Wide gap;       /* how far the cut is above `value`, the flow: 0 unless it is approximate */
    uint8_t *sides; /* for each node, 1 on the source side */
    void *flows;    /* for each arc, in the scale's width; NULL unless wanted */
    int threads;
    Counters counters;
} Answer;

typedef pflow_status (*Algorithm)(const Problem *problem, Answer *answer, pflow_error *error);

#endif
