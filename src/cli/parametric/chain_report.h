/* Printing and plotting a chain of cuts, for `pflow parametric` and `pflow denoise`. */
#ifndef PFLOW_CLI_PARAMETRIC_CHAIN_REPORT_H
#define PFLOW_CLI_PARAMETRIC_CHAIN_REPORT_H

#include "cli/input.h"
#include "cli/output.h"
#include "io/sink.h"
#include "parametric/chain.h"

/* All zero is the default. */
typedef struct ChainSettings {
    int64_t threads;
    int method, algorithm;
    bool verify, json, quiet;
    const char *output;
} ChainSettings;

extern const Option pf_chain_options[];

/* The entry that includes the options of a ChainSettings field. */
#define CHAIN_OPTIONS(offset)                                                                      \
    {                                                                                              \
        .name = "General options", .kind = OPTION_TABLE, .field = (offset),                        \
        .table = pf_chain_options                                                                  \
    }

/* The caller destroys the options, whatever the status. */
pflow_status pf_make_chain_options(const ChainSettings *settings, pflow_options **options,
                                   pflow_error *error);

typedef struct ChainReport {
    const ChainSettings *settings;
    const pflow_chain *chain;
    size_t arcs;
    double read_seconds, verify_seconds, write_started;
    Sink sink;
} ChainReport;

/* A report is its beginning, then further lines or members, and then its end. In JSON each further
 * member ends with a comma. */
void pf_begin_chain_report(ChainReport *report, const char *value);
void pf_end_chain_report(ChainReport *report);

/* The lines or members for the steps, for the corners if they are wanted, and for the nodes. */
pflow_status pf_report_chain(ChainReport *report, const pflow_input *input, bool with_corners,
                             pflow_error *error);

/* An SVG document of the cut's value and the size of its source side. */
pflow_status pf_plot_chain(const pflow_chain *chain, const char *title, Bytes *out,
                           pflow_error *error);

#endif
