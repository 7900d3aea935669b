/* Printing and plotting a chain of cuts, for `pflow parametric` and `pflow denoise`. */
#ifndef PFLOW_CLI_PARAMETRIC_CHAIN_REPORT_H
#define PFLOW_CLI_PARAMETRIC_CHAIN_REPORT_H

#include "cli/report.h"
#include "parametric/chain.h"

/* All zero is the default. */
typedef struct ChainSettings {
    int method, algorithm;
    JobSettings job;
} ChainSettings;

extern const Option pf_chain_options[];

/* The entries for a ChainSettings field. */
#define CHAIN_OPTIONS(offset)                                                                      \
    JOB_OPTIONS((offset) + offsetof(ChainSettings, job),                                           \
                "check every cut against the input, independently of the parametric solver"),      \
    {                                                                                              \
        .name = "Parametric options", .kind = OPTION_TABLE, .field = (offset),                     \
        .table = pf_chain_options                                                                  \
    }

pflow_status pf_set_chain_algorithm(Job *job, const ChainSettings *settings, pflow_error *error);

/* Reports the first members or comments. The summary is for pf_report_end. */
Summary pf_begin_chain_report(Job *job, const ChainSettings *settings, const pflow_chain *chain,
                              size_t arcs, const char *value);

/* The lines or members for the steps, for the corners if they are wanted, and for the nodes. */
pflow_status pf_report_chain(Job *job, const pflow_chain *chain, const pflow_input *input,
                             bool with_corners, pflow_error *error);

/* An SVG document of the cut's value and the size of its source side. */
pflow_status pf_plot_chain(const pflow_chain *chain, const char *title, Bytes *out,
                           pflow_error *error);

#endif
