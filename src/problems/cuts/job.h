/* One call that finds a global cut or builds a cut tree, and the algorithms that it can run. */
#ifndef PFLOW_PROBLEMS_CUTS_JOB_H
#define PFLOW_PROBLEMS_CUTS_JOB_H

#include "graph/problem.h"
#include "problems/cuts/handles.h"

typedef struct CutJob {
    Watch watch; /* first, so that an Algorithm finds the job from its problem */
    const pflow_cut_method *method;
    pflow_network *spelled; /* the arcs of a grid; else NULL */
    pflow_network view;     /* the user's arcs without terminals; as pairs, if they are edges */
    Survey survey;
    Problem problem;
} CutJob;

static inline const pflow_cut_method *method_of(const Problem *problem) {
    return ((const CutJob *)problem->watch)->method;
}

/* Checks the network and makes the problem, which has no scale yet. The job must stay where it is,
 * and be ended whatever the status. */
pflow_status pf_cut_job_begin(CutJob *job, const pflow_network *network,
                              const pflow_cut_method *method, const pflow_options *options,
                              pflow_error *error);

/* Gives the summary the job's sizes, unit and times. */
void pf_cut_job_end(CutJob *job, CutSummary *summary);

/* The algorithms that add weights up, for one width of the sums. */
typedef struct CutSolvers {
    Algorithm find_global_cut;
    /* Fills the parents and the weights, under any root, and the threads and the counters. */
    pflow_status (*build_cut_tree)(const Problem *problem, pflow_cut_tree *tree,
                                   pflow_error *error);
} CutSolvers;

extern const CutSolvers pf_narrow_cut_solvers, pf_wide_cut_solvers;

/* The narrowest that hold the sum of all the problem's capacities. */
const CutSolvers *pf_cut_solvers_for(const Problem *problem);

/* The Algorithm of Karger, or of Karger and Stein, as the job's method says. */
pflow_status pf_contract_at_random(const Problem *problem, Answer *answer, pflow_error *error);

/* The trials that it makes on so many nodes, and the chance that they all miss a minimum cut. */
uint64_t pf_contraction_trials(const pflow_cut_method *method, size_t nodes);
double pf_contraction_failure(const pflow_cut_method *method, size_t nodes);

#endif
