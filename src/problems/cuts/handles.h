/* The inside of the handles of <pflow/cuts.h>. */
#ifndef PFLOW_PROBLEMS_CUTS_HANDLES_H
#define PFLOW_PROBLEMS_CUTS_HANDLES_H

#include <pflow/cuts.h>

#include "base/counters.h"
#include "base/watch.h"
#include "base/wide.h"

typedef enum CutAlgorithm { CUT_PSEUDOFLOW, CUT_KARGER, CUT_KARGER_STEIN } CutAlgorithm;

struct pflow_cut_method {
    bool directed;
    CutAlgorithm algorithm;
    uint64_t seed, trials;
    double failure_probability;
};

/* The method itself, or the defaults for NULL. */
const pflow_cut_method *pf_cut_method_or_defaults(const pflow_cut_method *method);

/* What a cut and a tree both record. */
typedef struct CutSummary {
    size_t nodes, arcs;
    Unit unit;        /* of the weights */
    uint64_t rounded; /* a true weight is less than this many units higher; 0 if all are exact */
    int threads;
    double seconds[PHASE_COUNT];
    Counters counters;
} CutSummary;

struct pflow_global_cut {
    CutSummary summary;
    bool directed;
    Wide value;
    char *value_text;
    uint8_t *sides;
    uint64_t trials;
    double failure_probability;
};

/* The tree's edges, heaviest first, unite the nodes. A node that stops leading its set notes the
 * leader that took over, and the step and the edge that did it. */
typedef struct Union {
    pflow_node leader, edge;
    uint32_t step; /* UINT32_MAX for the last leader */
} Union;

struct pflow_cut_tree {
    CutSummary summary;
    pflow_node *parents;
    Wide *weights; /* may be WIDE_INFINITE */
    Union *unions;
};

/* Fills the unions of a tree that has its parents and weights. */
pflow_status pf_index_cut_tree(pflow_cut_tree *tree, pflow_error *error);

#endif
