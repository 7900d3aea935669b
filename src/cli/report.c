/* The times come last in both notations, so that they include the writing of the rest. */
#include "cli/report.h"

#include "cli/terminal.h"
#include "io/results.h"
#include "io/word.h"

#include <inttypes.h>

enum { COUNTERS_PER_LINE = 4, BYTES_PER_WRITE = 1 << 18 };

typedef struct Writer {
    const Report *report;
    Sink sink;
    double started;
} Writer;

static void write_seconds(Writer *writer) {
    const Report *report = writer->report;
    double now = pf_run_seconds();
    const struct {
        const char *name;
        double seconds;
    } times[] = {
        {"read", report->read_seconds},
        {"build", pflow_seconds(report->solution, PFLOW_PHASE_BUILD)},
        {"cut", pflow_seconds(report->solution, PFLOW_PHASE_CUT)},
        {"relabel", pflow_seconds(report->solution, PFLOW_PHASE_RELABEL)},
        {"flow", pflow_seconds(report->solution, PFLOW_PHASE_FLOW)},
        {"verify", report->verify_seconds},
        {"write", now - writer->started},
        {"total", now},
    };
    Bytes *out = &writer->sink.pending;
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
        if (report->as_json)
            pf_bytes_print(out, "%s\"%s\": %.6f", i ? ", " : "", times[i].name, times[i].seconds);
        else
            pf_bytes_print(out, " %s=%.3f", times[i].name, times[i].seconds);
    }
}

static void write_counters(Writer *writer) {
    Bytes *out = &writer->sink.pending;
    for (size_t i = 0; pflow_counter_name(i); i++) {
        const char *name = pflow_counter_name(i);
        uint64_t count = pflow_counter(writer->report->solution, name);
        if (writer->report->as_json)
            pf_bytes_print(out, "%s\"%s\": %" PRIu64, i ? ", " : "", name, count);
        else
            pf_bytes_print(out, "%s %s=%" PRIu64, i % COUNTERS_PER_LINE ? "" : "\nc counters", name,
                           count);
    }
}

static void write_path_node(Writer *writer, pflow_node node, bool is_first) {
    const Report *report = writer->report;
    Bytes *out = &writer->sink.pending;
    const char *name = pflow_input_node_name(report->input, node);
    pf_bytes_text(out, !report->as_json ? " " : is_first ? "" : ", ");
    if (report->as_json && name)
        pf_bytes_json(out, name);
    else
        pf_bytes_node(out, report->input, node);
}

/* A path that begins or ends with a terminal capacity is printed with that terminal. */
static void write_path_nodes(Writer *writer, size_t path) {
    const pflow_paths *paths = writer->report->paths;
    const pflow_network *network = pflow_input_network(writer->report->input);
    const pflow_node *nodes = pflow_path_nodes(paths, path);
    const size_t length = pflow_path_length(paths, path);
    pflow_node source = pflow_source(network), sink = pflow_sink(network);
    if (pflow_path_is_cycle(paths, path))
        source = sink = PFLOW_NO_NODE;
    bool adds_source = source != PFLOW_NO_NODE && nodes[0] != source;
    if (adds_source)
        write_path_node(writer, source, true);
    for (size_t i = 0; i <= length; i++)
        write_path_node(writer, nodes[i], i == 0 && !adds_source);
    if (sink != PFLOW_NO_NODE && nodes[length] != sink)
        write_path_node(writer, sink, false);
}

/* Writes the paths or the cycles, as lines or as the items of a JSON array. */
static void write_paths(Writer *writer, bool cycles) {
    const pflow_paths *paths = writer->report->paths;
    Bytes *out = &writer->sink.pending;
    for (size_t path = 0, written = 0; path < pflow_path_count(paths); path++) {
        if (pflow_path_is_cycle(paths, path) != cycles)
            continue;
        const char *amount = pflow_path_amount_text(paths, path);
        if (writer->report->as_json)
            pf_bytes_print(out, "%s\n    {\"amount\": \"%s\", \"nodes\": [", written++ ? "," : "",
                           amount);
        else
            pf_bytes_print(out, "%c %s", cycles ? 'o' : 'p', amount);
        write_path_nodes(writer, path);
        pf_bytes_text(out, writer->report->as_json ? "]}" : "\n");
        if (out->size >= BYTES_PER_WRITE && !pf_sink_flush(&writer->sink))
            return;
    }
}

/* A sampled cut comes with no flow, and so with no lower bound. */
static void write_bounds(Writer *writer) {
    const Report *report = writer->report;
    Bytes *out = &writer->sink.pending;
    const char *lower = pflow_value_text(report->solution);
    const char *upper = pflow_upper_bound_text(report->solution);
    if (report->as_json) {
        pf_bytes_print(out, "  \"epsilon\": %.15g,\n", report->epsilon);
        if (report->is_sampled)
            pf_bytes_print(out, "  \"sampled_edges\": %zu,\n", report->sampled_edges);
        else
            pf_bytes_print(out, "  \"lower_bound\": \"%s\",\n", lower);
        pf_bytes_print(out, "  \"upper_bound\": \"%s\",\n", upper);
    } else if (report->is_sampled) {
        pf_bytes_print(out, "c bounds epsilon=%.15g sampled_edges=%zu upper=%s\n", report->epsilon,
                       report->sampled_edges, upper);
    } else {
        pf_bytes_print(out, "c bounds epsilon=%.15g lower=%s upper=%s\n", report->epsilon, lower,
                       upper);
    }
}

static void write_lines(Writer *writer) {
    const Report *report = writer->report;
    const pflow_network *network = pflow_input_network(report->input);
    int threads = pflow_threads(report->solution);
    Bytes *out = &writer->sink.pending;
    if (!report->without_comments) {
        pf_bytes_print(out, "c problem nodes=%zu arcs=%zu\n", pflow_node_count(network),
                       pflow_arc_count(network));
        pf_bytes_print(out, "c solver algorithm=%s threads=%d", report->algorithm, threads);
        write_counters(writer);
        pf_bytes_text(out, "\n");
        if (report->epsilon > 0)
            write_bounds(writer);
    }
    pf_bytes_print(out, "s %s\n", pflow_value_text(report->solution));
    if (report->epsilon > 0)
        pf_bytes_print(out, "u %s\n", pflow_upper_bound_text(report->solution));
    if (report->side)
        pf_write_side(&writer->sink, NOTATION_LINES, report->input, report->solution, threads);
    if (report->with_flows)
        pf_write_flows(&writer->sink, NOTATION_LINES, report->input, report->solution, threads);
    write_paths(writer, false);
    write_paths(writer, true);
    if (report->without_comments)
        return;
    if (report->verified)
        pf_bytes_print(out, "c verified: %s\n", report->verified);
    pf_bytes_text(out, "c seconds");
    write_seconds(writer);
    pf_bytes_text(out, "\n");
}

static void write_json(Writer *writer) {
    const Report *report = writer->report;
    const pflow_network *network = pflow_input_network(report->input);
    int threads = pflow_threads(report->solution);
    Bytes *out = &writer->sink.pending;
    pf_bytes_print(out, "{\n  \"value\": \"%s\",\n", pflow_value_text(report->solution));
    if (report->epsilon > 0)
        write_bounds(writer);
    pf_bytes_print(out, "  \"error_bound\": %.17g,\n", pflow_error_bound(report->solution));
    pf_bytes_print(out, "  \"verified\": %s,\n", report->verified ? "true" : "false");
    pf_bytes_print(out, "  \"nodes\": %zu,\n", pflow_node_count(network));
    pf_bytes_print(out, "  \"arcs\": %zu,\n", pflow_arc_count(network));
    pf_bytes_print(out, "  \"algorithm\": \"%s\",\n", report->algorithm);
    pf_bytes_print(out, "  \"threads\": %d,\n", threads);
    if (report->side) {
        pf_bytes_print(out, "  \"side\": \"%s\",\n  \"source_side\": ", report->side);
        pf_write_side(&writer->sink, NOTATION_JSON, report->input, report->solution, threads);
        pf_bytes_text(out, ",\n");
    }
    if (report->with_flows) {
        pf_bytes_text(out, "  \"flows\": ");
        pf_write_flows(&writer->sink, NOTATION_JSON, report->input, report->solution, threads);
        pf_bytes_text(out, ",\n");
    }
    for (int cycles = 0; report->paths && cycles <= 1; cycles++) {
        pf_bytes_text(out, cycles ? "  \"cycles\": [" : "  \"paths\": [");
        write_paths(writer, cycles);
        pf_bytes_text(out, "],\n");
    }
    pf_bytes_text(out, "  \"counters\": {");
    write_counters(writer);
    pf_bytes_text(out, "},\n  \"seconds\": {");
    write_seconds(writer);
    pf_bytes_text(out, "}\n}\n");
}

pflow_status pf_write_report(const Report *report, const Output *output, pflow_error *error) {
    Writer writer = {.report = report, .started = pf_run_seconds()};
    Watch watch;
    pf_watch_start(&watch, output->progress, NULL);
    pf_clear_progress();
    pf_sink_open(&writer.sink, output->descriptor, output->name, &watch);
    if (report->as_json)
        write_json(&writer);
    else
        write_lines(&writer);
    return pf_sink_close(&writer.sink, error);
}
