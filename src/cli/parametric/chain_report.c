/* The options that both parametric commands have, and the frame of their reports. */
#include "cli/parametric/chain_report.h"

#include <inttypes.h>

#include "cli/terminal.h"
#include "solve/handles.h"

const Option pf_chain_options[] = {
    THREADS_OPTION(offsetof(ChainSettings, threads)),
    OUTPUT_OPTION(offsetof(ChainSettings, output)),
    {.name = "method",
     .kind = OPTION_CHOICE,
     .field = offsetof(ChainSettings, method),
     .value = "NAME",
     .choice = pflow_parametric_method_name,
     .help = "spmf balances flows for all values at once; the default is pseudoflow"},
    {.name = "algorithm",
     .kind = OPTION_CHOICE,
     .field = offsetof(ChainSettings, algorithm),
     .value = "NAME",
     .choice = pflow_algorithm_name,
     .help = "find each cut by this algorithm, by default pseudoflow"},
    {.name = "verify",
     .field = offsetof(ChainSettings, verify),
     .help = "check every cut against the input, independently of the parametric solver"},
    {.name = "json",
     .field = offsetof(ChainSettings, json),
     .help = "print one JSON object instead of lines"},
    {.name = "quiet",
     .letter = 'q',
     .field = offsetof(ChainSettings, quiet),
     .help = "leave out the comment lines"},
    {0},
};

pflow_status pf_make_chain_options(const ChainSettings *settings, pflow_options **options,
                                   pflow_error *error) {
    pflow_status status = pflow_options_create(options, error);
    pflow_options_set_progress(*options, pf_show_progress, NULL);
    if (status == PFLOW_OK)
        status = pflow_options_set_algorithm(
            *options, pflow_algorithm_name((size_t)settings->algorithm), error);
    return status == PFLOW_OK ? pflow_options_set_threads(*options, (int)settings->threads, error)
                              : status;
}

void pf_begin_chain_report(ChainReport *report, const char *value) {
    const ChainSettings *settings = report->settings;
    const pflow_chain *chain = report->chain;
    const char *method = pflow_parametric_method_name((size_t)settings->method);
    const char *algorithm = pflow_algorithm_name((size_t)settings->algorithm);
    int threads = settings->threads ? (int)settings->threads : pf_thread_count(NULL);
    Bytes *out = &report->sink.pending;
    pf_clear_progress();
    if (settings->json)
        pf_bytes_print(
            out,
            "{\n  \"value\": \"%s\",\n  \"error_bound\": %.17g,\n  \"verified\": %s,\n"
            "  \"nodes\": %zu,\n  \"arcs\": %zu,\n  \"steps\": %zu,\n  \"method\": \"%s\",\n"
            "  \"algorithm\": \"%s\",\n  \"threads\": %d,\n",
            value, chain->error_bound, settings->verify ? "true" : "false", chain->nodes,
            report->arcs, chain->step_count, method, algorithm, threads);
    else if (!settings->quiet)
        pf_bytes_print(
            out,
            "c problem nodes=%zu arcs=%zu steps=%zu\nc solver method=%s algorithm=%s threads=%d\n",
            chain->nodes, report->arcs, chain->step_count, method, algorithm, threads);
}

/* The lines leave out the counters that are zero. */
static void write_counters(ChainReport *report) {
    const char *name = NULL;
    for (size_t i = 0; (name = pflow_counter_name(i)); i++) {
        uint64_t count = pflow_chain_counter(report->chain, name);
        if (report->settings->json)
            pf_bytes_print(&report->sink.pending, "%s\"%s\": %" PRIu64, i ? ", " : "", name, count);
        else if (count > 0)
            pf_bytes_print(&report->sink.pending, " %s=%" PRIu64, name, count);
    }
}

void pf_end_chain_report(ChainReport *report) {
    bool is_json = report->settings->json;
    if (report->settings->quiet && !is_json)
        return;
    Bytes *out = &report->sink.pending;
    if (report->settings->verify && !is_json)
        pf_bytes_text(out, "c verified: every cut of the chain is a minimum cut\n");
    pf_bytes_text(out, is_json ? "  \"counters\": {" : "c counters");
    write_counters(report);
    const double *seconds = report->chain->seconds, now = pf_run_seconds();
    pf_bytes_print(
        out,
        is_json
            ? "},\n  \"seconds\": {\"read\": %.6f, \"build\": %.6f, \"cut\": %.6f, \"flow\": 0, "
              "\"verify\": %.6f, \"write\": %.6f, \"total\": %.6f}\n}\n"
            : "\nc seconds read=%.3f build=%.3f cut=%.3f verify=%.3f write=%.3f total=%.3f\n",
        report->read_seconds, seconds[PFLOW_PHASE_BUILD], seconds[PFLOW_PHASE_CUT],
        report->verify_seconds, now - report->write_started, now);
}
