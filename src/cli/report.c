/* The times come last in both notations, so that they include the writing of the rest. */
#include "cli/report.h"

#include "cli/terminal.h"
#include "io/results.h"

#include <inttypes.h>

enum { COUNTERS_PER_LINE = 4 };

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
    }
    pf_bytes_print(out, "s %s\n", pflow_value_text(report->solution));
    if (report->side)
        pf_write_side(&writer->sink, NOTATION_LINES, report->input, report->solution, threads);
    if (report->with_flows)
        pf_write_flows(&writer->sink, NOTATION_LINES, report->input, report->solution, threads);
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
