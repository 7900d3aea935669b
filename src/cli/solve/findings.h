/* Printing a solved network's answer, as DIMACS lines or as JSON. */
#ifndef PFLOW_CLI_SOLVE_FINDINGS_H
#define PFLOW_CLI_SOLVE_FINDINGS_H

#include "cli/job.h"

#include <pflow/classic.h>
#include <pflow/io.h>

typedef struct Findings {
    const pflow_input *input;
    const pflow_solution *solution;
    const pflow_paths *paths; /* or NULL */
    const char *algorithm;
    const char *side;    /* "smallest", "largest" or "approximate" if it is printed, else NULL */
    const char *checked; /* what --verify proved */
    bool with_flows;
    double epsilon; /* above 0 if the answer may be approximate */
    bool is_sampled;
    size_t sampled_edges;
} Findings;

void pf_report_findings(Job *job, const Findings *findings);

#endif
