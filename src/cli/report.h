/* Printing a solved network's answer, as DIMACS lines or as JSON. */
#ifndef PFLOW_CLI_REPORT_H
#define PFLOW_CLI_REPORT_H

#include "cli/output.h"

#include <pflow/classic.h>
#include <pflow/io.h>

typedef struct Report {
    const pflow_input *input;
    const pflow_solution *solution;
    const pflow_paths *paths; /* or NULL */
    const char *algorithm;
    const char *side;     /* "smallest", "largest" or "approximate" if it is printed, else NULL */
    const char *verified; /* what was checked, or NULL */
    bool with_flows, as_json, without_comments;
    double epsilon; /* above 0 if the answer may be approximate */
    bool is_sampled;
    size_t sampled_edges;
    double read_seconds, verify_seconds;
} Report;

pflow_status pf_write_report(const Report *report, const Output *output, pflow_error *error);

#endif
