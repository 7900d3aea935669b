/* Reading a graph without terminals, and reporting on its cuts. */
#include "cli/cuts/graph.h"

#include "cli/terminal.h"

static const char *format_name(size_t index) {
    return pflow_graph_format_name((pflow_graph_format)index);
}

const Option pf_cut_graph_options[] = {
    {.name = "undirected",
     .field = offsetof(CutSettings, undirected),
     .help = "take the arcs of a DIMACS \"p max\" file as edges, like those of other files"},
    {.name = "format",
     .kind = OPTION_CHOICE,
     .field = offsetof(CutSettings, format),
     .value = "FORMAT",
     .choice = format_name,
     .help = "read this format, whatever the file looks like"},
    ALLOW_SHORT_OPTION(offsetof(CutSettings, job.input), "edges"),
    {0},
};

pflow_status pf_read_cut_graph(Job *job, const CutSettings *settings, CutGraph *graph,
                               pflow_error *error) {
    pflow_status status = pflow_read_options_set_graph_format(
        job->read_options, (pflow_graph_format)settings->format, error);
    if (status == PFLOW_OK)
        status = pf_job_read_network(job, &graph->input, error);
    if (status != PFLOW_OK)
        return status;
    graph->network = pflow_input_network(graph->input);
    graph->has_directed_arcs =
        pflow_input_format(graph->input) == PFLOW_FORMAT_DIMACS && !settings->undirected;
    return PFLOW_OK;
}

void pf_begin_cut_report(Job *job, const CutSummary *cuts, bool directed, Summary *summary) {
    summary->error_bound = pf_number_to_double(cuts->rounded, cuts->unit);
    summary->nodes = cuts->nodes;
    summary->arcs = cuts->arcs;
    summary->threads = cuts->threads;
    summary->seconds = cuts->seconds;
    summary->counters = &cuts->counters;
    if (summary->error_bound > 0)
        pf_tell("warning: floating-point weights were rounded; each cut is within %g of exact",
                summary->error_bound);
    pf_report_begin(job, summary);
    pf_report_member(job, "directed", "%s", directed ? "true" : "false");
    pf_report_comment(job, "problem nodes=%zu %s=%zu %s", cuts->nodes, directed ? "arcs" : "edges",
                      cuts->arcs, directed ? "directed" : "undirected");
    pf_report_comment(job, "solver algorithm=%s threads=%d", summary->algorithm, cuts->threads);
    pf_report_line(job, "s %s", summary->value);
}

typedef struct CutSide {
    const pflow_input *input;
    const uint8_t *sides;
} CutSide;

static bool is_on_side(const void *context, size_t node) {
    return ((const CutSide *)context)->sides[node];
}

static void add_node(const void *context, size_t node, Notation notation, Bytes *out) {
    pf_add_node_field(((const CutSide *)context)->input, (pflow_node)node, notation, out);
}

void pf_report_cut_side(Job *job, const CutGraph *graph, const uint8_t *sides) {
    pf_report_list(job, &(ReportList){.letter = 'n',
                                      .name = "side",
                                      .count = pflow_node_count(graph->network),
                                      .add_item = add_node,
                                      .has_item = is_on_side,
                                      .context = &(CutSide){graph->input, sides}});
}
