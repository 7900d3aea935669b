/* Reading a graph without terminals, and reporting on its cuts. */
#include "cli/cuts.h"

#include "cli/terminal.h"
#include "io/word.h"

#include <inttypes.h>
#include <unistd.h>

static const char *format_name(size_t index) {
    return pflow_graph_format_name((pflow_graph_format)index);
}

const Option pf_cut_options[] = {
    THREADS_OPTION(offsetof(CutSettings, threads)),
    {.name = "verify",
     .field = offsetof(CutSettings, verify),
     .help = "prove the answer with flows, independently of the solver"},
    {.name = "json",
     .field = offsetof(CutSettings, json),
     .help = "print one JSON object instead of lines"},
    {.name = "quiet",
     .letter = 'q',
     .field = offsetof(CutSettings, quiet),
     .help = "leave out the comment lines"},
    OUTPUT_OPTION(offsetof(CutSettings, output)),
    {.name = "undirected",
     .field = offsetof(CutSettings, undirected),
     .help = "take the arcs of a DIMACS \"p max\" file as edges, like those of other files"},
    {.name = "format",
     .kind = OPTION_CHOICE,
     .field = offsetof(CutSettings, format),
     .value = "FORMAT",
     .choice = format_name,
     .help = "read this format, whatever the file looks like"},
    {.name = "allow-short",
     .field = offsetof(CutSettings, allow_short),
     .help = "accept a file with fewer edges than it declares"},
    {0},
};

/* ---- Reading ---- */

static pflow_status read_graph(const char *path, const CutSettings *settings, pflow_input **input,
                               pflow_error *error) {
    InputSettings manners = {.allow_short = settings->allow_short};
    pflow_read_options *options;
    int descriptor = -1;
    pflow_status status = pf_make_read_options(&manners, (int)settings->threads, &options, error);
    if (status == PFLOW_OK)
        status = pflow_read_options_set_graph_format(options, (pflow_graph_format)settings->format,
                                                     error);
    if (status == PFLOW_OK)
        status = pf_open_input(path, &descriptor, error);
    if (status == PFLOW_OK) {
        status = pflow_read_descriptor(descriptor, pf_input_name(path), options, input, error);
        close(descriptor);
    }
    pflow_read_options_destroy(options);
    return status;
}

pflow_status pf_read_node_pairs(const char *path, pflow_input **pairs, pflow_error *error) {
    return read_graph(path, &(CutSettings){.threads = 1, .format = PFLOW_GRAPH_EDGE_LIST}, pairs,
                      error);
}

static pflow_status prepare(CutRun *run, const char *path, pflow_error *error) {
    double started = pf_run_seconds();
    pflow_status status = read_graph(path, run->settings, &run->input, error);
    if (status != PFLOW_OK)
        return status;
    for (size_t i = 0; pflow_input_warning(run->input, i); i++)
        pf_tell("warning: %s", pflow_input_warning(run->input, i));
    run->read_seconds = pf_run_seconds() - started;
    run->network = pflow_input_network(run->input);
    run->has_directed_arcs =
        pflow_input_format(run->input) == PFLOW_FORMAT_DIMACS && !run->settings->undirected;
    status = pflow_options_create(&run->options, error);
    if (status != PFLOW_OK)
        return status;
    pflow_options_set_progress(run->options, pf_show_progress, NULL);
    return pflow_options_set_threads(run->options, (int)run->settings->threads, error);
}

pflow_status pf_run_on_graph(const CutSettings *settings, const char *path, CutWork work,
                             const void *context, pflow_error *error) {
    Output output;
    pflow_status status = pf_output_open(&output, settings->output, path, error);
    if (status != PFLOW_OK)
        return status;
    CutRun run = {.settings = settings};
    pf_sink_open(&run.sink, output.descriptor, output.name, NULL);
    status = prepare(&run, path, error);
    if (status == PFLOW_OK)
        status = work(&run, context, error);
    pflow_status written = pf_sink_close(&run.sink, status == PFLOW_OK ? error : NULL);
    pflow_options_destroy(run.options);
    pflow_input_destroy(run.input);
    return pf_output_close(&output, status == PFLOW_OK ? written : status, error);
}

/* ---- Reporting ---- */

void pf_begin_cut_report(CutRun *run, const CutSummary *summary, const char *algorithm,
                         bool directed, const char *value) {
    Bytes *out = &run->sink.pending;
    double error_bound = pf_number_to_double(summary->rounded, summary->unit);
    if (error_bound > 0)
        pf_tell("warning: floating-point weights were rounded; each cut is within %g of exact",
                error_bound);
    pf_clear_progress();
    run->write_started = pf_run_seconds();
    if (run->settings->json) {
        pf_bytes_print(out, "{\n  \"value\": \"%s\",\n  \"error_bound\": %.17g,\n", value,
                       error_bound);
        pf_bytes_print(out, "  \"verified\": %s,\n  \"directed\": %s,\n",
                       run->settings->verify ? "true" : "false", directed ? "true" : "false");
        pf_bytes_print(out, "  \"nodes\": %zu,\n  \"arcs\": %zu,\n", summary->nodes, summary->arcs);
        pf_bytes_print(out, "  \"algorithm\": \"%s\",\n  \"threads\": %d,\n", algorithm,
                       summary->threads);
        return;
    }
    if (!run->settings->quiet)
        pf_bytes_print(out, "c problem nodes=%zu %s=%zu %s\nc solver algorithm=%s threads=%d\n",
                       summary->nodes, directed ? "arcs" : "edges", summary->arcs,
                       directed ? "directed" : "undirected", algorithm, summary->threads);
    pf_bytes_print(out, "s %s\n", value);
}

void pf_relieve_cut_report(CutRun *run) {
    enum { WORTH_WRITING = 1 << 18 };
    if (run->sink.pending.size >= WORTH_WRITING)
        pf_sink_flush(&run->sink);
}

void pf_report_cut_node(CutRun *run, pflow_node node) {
    const char *name = pflow_input_node_name(run->input, node);
    if (name && run->settings->json)
        pf_bytes_json(&run->sink.pending, name);
    else
        pf_bytes_node(&run->sink.pending, run->input, node);
}

void pf_report_cut_side(CutRun *run, const uint8_t *sides) {
    Bytes *out = &run->sink.pending;
    bool json = run->settings->json;
    const char *lead = json ? "  \"side\": [" : "n ";
    for (size_t node = 0, nodes = pflow_node_count(run->network); node < nodes; node++) {
        if (!sides[node])
            continue;
        pf_bytes_text(out, lead);
        pf_report_cut_node(run, (pflow_node)node);
        pf_relieve_cut_report(run);
        lead = json ? ", " : "\nn ";
    }
    pf_bytes_text(out, json ? "],\n" : "\n");
}

static void report_counters(CutRun *run, const Counters *counters) {
#define ENTRY(name) {#name, counters->name},
    const struct {
        const char *name;
        uint64_t count;
    } entries[] = {PFLOW_COUNTERS(ENTRY)};
#undef ENTRY
    bool json = run->settings->json;
    const char *joint = "";
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++) {
        if (entries[i].count == 0)
            continue;
        pf_bytes_print(&run->sink.pending, json ? "%s\"%s\": %" PRIu64 : "%s %s=%" PRIu64, joint,
                       entries[i].name, entries[i].count);
        joint = json ? ", " : "";
    }
}

void pf_end_cut_report(CutRun *run, const CutSummary *summary, const char *checked) {
    Bytes *out = &run->sink.pending;
    bool json = run->settings->json;
    if (!json && run->settings->quiet)
        return;
    if (!json && run->settings->verify)
        pf_bytes_print(out, "c verified: %s\n", checked);
    pf_bytes_text(out, json ? "  \"counters\": {" : "c counters");
    report_counters(run, &summary->counters);
    double now = pf_run_seconds();
    pf_bytes_print(out,
                   json ? "},\n  \"seconds\": {\"read\": %.6f, \"build\": %.6f, \"cut\": %.6f, "
                          "\"flow\": 0, \"verify\": %.6f, \"write\": %.6f, \"total\": %.6f}\n}\n"
                        : "\nc seconds read=%.3f build=%.3f cut=%.3f verify=%.3f write=%.3f "
                          "total=%.3f\n",
                   run->read_seconds, summary->seconds[PFLOW_PHASE_BUILD],
                   summary->seconds[PFLOW_PHASE_CUT], run->verify_seconds, now - run->write_started,
                   now);
}
