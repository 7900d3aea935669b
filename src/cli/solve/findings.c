/* The bounds, the side, the flows and the paths of a solved network. */
#include "cli/solve/findings.h"

#include "cli/report.h"
#include "solve/handles.h"

static Notation notation_of(const Job *job) {
    return job->settings->json ? NOTATION_JSON : NOTATION_LINES;
}

static void write_path_node(Job *job, const Findings *findings, pflow_node node, bool is_first) {
    pf_bytes_text(&job->sink.pending, !job->settings->json ? " " : is_first ? "" : ", ");
    pf_add_node_field(findings->input, node, notation_of(job), &job->sink.pending);
}

/* A path that begins or ends with a terminal capacity is printed with that terminal. */
static void write_path_nodes(Job *job, const Findings *findings, size_t path) {
    const pflow_network *network = pflow_input_network(findings->input);
    const pflow_node *nodes = pflow_path_nodes(findings->paths, path);
    const size_t length = pflow_path_length(findings->paths, path);
    pflow_node source = pflow_source(network), sink = pflow_sink(network);
    if (pflow_path_is_cycle(findings->paths, path))
        source = sink = PFLOW_NO_NODE;
    bool adds_source = source != PFLOW_NO_NODE && nodes[0] != source;
    if (adds_source)
        write_path_node(job, findings, source, true);
    for (size_t i = 0; i <= length; i++)
        write_path_node(job, findings, nodes[i], i == 0 && !adds_source);
    if (sink != PFLOW_NO_NODE && nodes[length] != sink)
        write_path_node(job, findings, sink, false);
}

/* Writes the paths or the cycles. */
static void write_paths(Job *job, const Findings *findings, bool cycles) {
    Bytes *out = &job->sink.pending;
    bool json = job->settings->json;
    if (json)
        pf_bytes_text(out, cycles ? "  \"cycles\": [" : "  \"paths\": [");
    for (size_t path = 0, written = 0; path < pflow_path_count(findings->paths); path++) {
        if (pflow_path_is_cycle(findings->paths, path) != cycles)
            continue;
        const char *amount = pflow_path_amount_text(findings->paths, path);
        if (json)
            pf_bytes_print(out, "%s\n    {\"amount\": \"%s\", \"nodes\": [", written++ ? "," : "",
                           amount);
        else
            pf_bytes_print(out, "%c %s", cycles ? 'o' : 'p', amount);
        write_path_nodes(job, findings, path);
        pf_bytes_text(out, json ? "]}" : "\n");
        if (!pf_report_relieve(job))
            return;
    }
    pf_bytes_text(out, json ? "],\n" : "");
}

/* A sampled cut comes with no flow, and so with no lower bound. */
static void write_bounds(Job *job, const Findings *findings) {
    const char *lower = pflow_value_text(findings->solution);
    const char *upper = pflow_upper_bound_text(findings->solution);
    pf_report_member(job, "epsilon", "%.15g", findings->epsilon);
    if (findings->is_sampled) {
        pf_report_member(job, "sampled_edges", "%zu", findings->sampled_edges);
        pf_report_comment(job, "bounds epsilon=%.15g sampled_edges=%zu upper=%s", findings->epsilon,
                          findings->sampled_edges, upper);
    } else {
        pf_report_member(job, "lower_bound", "\"%s\"", lower);
        pf_report_comment(job, "bounds epsilon=%.15g lower=%s upper=%s", findings->epsilon, lower,
                          upper);
    }
    pf_report_member(job, "upper_bound", "\"%s\"", upper);
}

typedef void (*ListWriter)(Sink *sink, Notation notation, const pflow_input *input,
                           const pflow_solution *solution, int threads);

static void write_list(Job *job, const Findings *findings, const char *name, ListWriter write) {
    bool json = job->settings->json;
    if (json)
        pf_bytes_print(&job->sink.pending, "  \"%s\": ", name);
    write(&job->sink, notation_of(job), findings->input, findings->solution,
          pflow_threads(findings->solution));
    pf_bytes_text(&job->sink.pending, json ? ",\n" : "");
}

void pf_report_findings(Job *job, const Findings *findings) {
    const pflow_network *network = pflow_input_network(findings->input);
    const pflow_solution *solution = findings->solution;
    const Summary summary = {.value = pflow_value_text(solution),
                             .error_bound = pflow_error_bound(solution),
                             .nodes = pflow_node_count(network),
                             .arcs = pflow_arc_count(network),
                             .algorithm = findings->algorithm,
                             .threads = pflow_threads(solution),
                             .checked = findings->checked,
                             .seconds = solution->seconds,
                             .counters = &solution->counters,
                             .in_depth = true};
    pf_report_begin(job, &summary);
    pf_report_heading(job, &summary);
    if (findings->epsilon > 0)
        write_bounds(job, findings);
    pf_report_line(job, "s %s", summary.value);
    if (findings->epsilon > 0)
        pf_report_line(job, "u %s", pflow_upper_bound_text(solution));
    if (findings->side) {
        pf_report_member(job, "side", "\"%s\"", findings->side);
        write_list(job, findings, "source_side", pf_write_side);
    }
    if (findings->with_flows)
        write_list(job, findings, "flows", pf_write_flows);
    if (findings->paths) {
        write_paths(job, findings, false);
        write_paths(job, findings, true);
    }
    pf_report_end(job, &summary);
}
