/* What `pflow global-cut` and `pflow cut-tree` share: reading the graph, and the head of their
 * report. */
#ifndef PFLOW_CLI_CUTS_GRAPH_H
#define PFLOW_CLI_CUTS_GRAPH_H

#include "cli/report.h"
#include "problems/cuts/handles.h"

/* All zero is the default. */
typedef struct CutSettings {
    int format; /* a pflow_graph_format */
    bool undirected;
    JobSettings job;
} CutSettings;

extern const Option pf_cut_graph_options[];

/* The entries for a CutSettings field. */
#define CUT_OPTIONS(offset)                                                                        \
    JOB_OPTIONS((offset) + offsetof(CutSettings, job),                                             \
                "prove the answer with flows, independently of the solver"),                       \
    {                                                                                              \
        .name = "Graph options", .kind = OPTION_TABLE, .field = (offset),                          \
        .table = pf_cut_graph_options                                                              \
    }

typedef struct CutGraph {
    pflow_input *input; /* the caller destroys it, whatever the status */
    const pflow_network *network;
    bool has_directed_arcs; /* the file says so, and the options do not deny it */
} CutGraph;

pflow_status pf_read_cut_graph(Job *job, const CutSettings *settings, CutGraph *graph,
                               pflow_error *error);

/* Completes a summary that has its value, algorithm and `checked`, and reports up to the value. */
void pf_begin_cut_report(Job *job, const CutSummary *cuts, bool directed, Summary *summary);

/* `n ID` lines, or the member "side". */
void pf_report_cut_side(Job *job, const CutGraph *graph, const uint8_t *sides);

#endif
