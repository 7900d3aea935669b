#include "support/topic_files.h"

#include <pflow/cost.h>
#include <unistd.h>

#include "io/word.h"
#include "problems/matching/bipartite.h"
#include "solve/handles.h"

static const pflow_options one_thread = {.threads = 1};

static Bytes finished(Bytes text, pflow_status status, const pflow_error *error) {
    if (status != PFLOW_OK) {
        text.size = 0;
        pf_bytes_print(&text, "%s %s",
                       status == PFLOW_INVALID ? "invalid"
                       : status == PFLOW_LIMIT ? "limit"
                                               : "failed",
                       error->message);
    }
    bytes_add_char(&text, '\0');
    return text;
}

Bytes outcome_of_min_cost(Span content, const pflow_read_options *options) {
    pflow_cost_network *network = NULL;
    pflow_cost_solution *solution = NULL;
    pflow_error error;
    Bytes text = {0};
    int file = file_holding(content);
    pflow_status status = pflow_cost_read_descriptor(file, "f", options, &network, &error);
    close(file);
    if (status == PFLOW_OK)
        status = pflow_min_cost_flow(network, NULL, &one_thread, &solution, &error);
    if (status == PFLOW_OK)
        status = pflow_cost_verify(network, solution, &one_thread, &error);
    pf_bytes_text(&text, pflow_cost_value_text(solution));
    for (size_t i = 0; pflow_cost_warning(network, i); i++)
        pf_bytes_print(&text, "\n%s", pflow_cost_warning(network, i));
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
    return finished(text, status, &error);
}

Bytes outcome_of_matching(Span content, const pflow_read_options *options) {
    pflow_bipartite *graph = NULL;
    pflow_matching *matching = NULL;
    pflow_error error;
    Bytes text = {0};
    int file = file_holding(content);
    pflow_status status =
        pflow_bipartite_read_descriptor(file, "f", PFLOW_HEADER_AUTO, options, &graph, &error);
    close(file);
    if (status == PFLOW_OK && (status = pflow_match(graph, NULL, &matching, &error)) == PFLOW_OK)
        status = pflow_matching_verify(graph, matching, NULL, &error);
    pf_bytes_print(&text, "%zux%zu %zu:", pflow_bipartite_node_count(graph, PFLOW_LEFT),
                   pflow_bipartite_node_count(graph, PFLOW_RIGHT),
                   pflow_bipartite_edge_count(graph));
    for (size_t i = 0; i < PARTS * pflow_matching_size(matching); i++) {
        pflow_part part = (pflow_part)(i % PARTS);
        bytes_add_char(&text, part == PFLOW_LEFT ? ' ' : '-');
        pf_bytes_node(&text, graph->files[part], pflow_matching_pairs(matching, part)[i / PARTS]);
    }
    for (size_t i = 0; pflow_bipartite_warning(graph, i); i++)
        pf_bytes_print(&text, "\n%s", pflow_bipartite_warning(graph, i));
    pflow_matching_destroy(matching);
    pflow_bipartite_destroy(graph);
    return finished(text, status, &error);
}
