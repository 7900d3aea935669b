/* What `pflow global-cut` and `pflow cut-tree` share: their common options, reading the graph, and
 * the frame of their report. */
#ifndef PFLOW_CLI_CUTS_H
#define PFLOW_CLI_CUTS_H

#include "cli/input.h"
#include "cli/output.h"
#include "io/sink.h"
#include "problems/cuts/handles.h"

/* All zero is the default. */
typedef struct CutSettings {
    int64_t threads;
    bool verify, json, quiet;
    const char *output;
    int format; /* a pflow_graph_format */
    bool undirected, allow_short;
} CutSettings;

extern const Option pf_cut_options[];

/* The entry that includes the options of a CutSettings field. */
#define CUT_OPTIONS(offset)                                                                        \
    { .name = "Common options", .kind = OPTION_TABLE, .field = (offset), .table = pf_cut_options }

typedef struct CutRun {
    const CutSettings *settings;
    pflow_input *input;
    const pflow_network *network;
    bool has_directed_arcs; /* the file says so, and the options do not deny it */
    pflow_options *options;
    Sink sink;
    double read_seconds, verify_seconds, write_started;
} CutRun;

/* Solves, and writes to the run's sink. */
typedef pflow_status (*CutWork)(CutRun *run, const void *context, pflow_error *error);

/* Opens the output, reads the graph, does the work, and closes all. */
pflow_status pf_run_on_graph(const CutSettings *settings, const char *path, CutWork work,
                             const void *context, pflow_error *error);

/* Reads one more file, without a word on its warnings. */
pflow_status pf_read_node_pairs(const char *path, pflow_input **pairs, pflow_error *error);

/* A report is its beginning, then further members or lines, and then its end. In JSON each further
 * member ends with a comma. `checked` says what --verify proves. */
void pf_begin_cut_report(CutRun *run, const CutSummary *summary, const char *algorithm,
                         bool directed, const char *value);
void pf_end_cut_report(CutRun *run, const CutSummary *summary, const char *checked);

/* Flushes a report that has grown long. */
void pf_relieve_cut_report(CutRun *run);

void pf_report_cut_node(CutRun *run, pflow_node node);

/* `n ID` lines, or the member "side". */
void pf_report_cut_side(CutRun *run, const uint8_t *sides);

#endif
