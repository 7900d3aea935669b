#include "support/mining.h"

#include <unistd.h>

#include "io/closure/files.h"
#include "solve/handles.h"

static const pflow_options one_thread = {.threads = 1};

static Bytes concluded(Bytes outcome, pflow_status status, const pflow_error *error) {
    const char *kind = status == PFLOW_INVALID ? "invalid" : status == PFLOW_LIMIT ? "limit" : NULL;
    if (status != PFLOW_OK) {
        outcome.size = 0;
        pf_bytes_print(&outcome, "%s %s", kind ? kind : "failed", error->message);
    }
    bytes_add_char(&outcome, '\0');
    return outcome;
}

Bytes outcome_of_minelib(Span weights, Span arcs, const pflow_read_options *options) {
    OpenFile first = {file_holding(weights), "u"}, second = {file_holding(arcs), "p"};
    pflow_closure_graph *graph = NULL;
    pflow_closure *closure = NULL;
    pflow_error error;
    pflow_status status = pf_read_minelib(first, second, options, &graph, &error);
    if (status == PFLOW_OK)
        status = pflow_closure_solve(graph, &one_thread, &closure, &error);
    if (status == PFLOW_OK)
        status = pflow_closure_verify(graph, closure, &one_thread, &error);
    Bytes outcome = {0};
    pf_bytes_print(&outcome, "%s:", pflow_closure_value_text(closure));
    for (pflow_node node = 0; node < pflow_closure_node_count(graph); node++)
        if (pflow_closure_contains(closure, node))
            pf_bytes_print(&outcome, " %u", node);
    for (size_t i = 0; pflow_closure_graph_warning(graph, i); i++)
        pf_bytes_print(&outcome, "\n%s", pflow_closure_graph_warning(graph, i));
    pflow_closure_destroy(closure);
    pflow_closure_graph_destroy(graph);
    close(first.descriptor);
    close(second.descriptor);
    return concluded(outcome, status, &error);
}

static void describe_pit(const pflow_block_model *model, const pflow_pit *pit, Bytes *outcome) {
    size_t size[3];
    pflow_block_model_size(model, size);
    pf_bytes_print(outcome, "%zux%zux%zu %s:", size[0], size[1], size[2],
                   pflow_pit_value_text(pit, 0));
    for (size_t block = 0; block < pflow_block_count(model); block++)
        if (pflow_pit_block_shells(pit)[block])
            pf_bytes_print(outcome, " %zu", block);
    for (size_t i = 0; pflow_block_model_warning(model, i); i++)
        pf_bytes_print(outcome, "\n%s", pflow_block_model_warning(model, i));
}

Bytes outcome_of_block_model(pflow_block_model *model, Span content, const char *column,
                             const pflow_read_options *options) {
    OpenFile file = {file_holding(content), "m"};
    pflow_pit *pit = NULL;
    pflow_error error;
    Bytes outcome = {0};
    pflow_status status = pf_read_block_model(model, file, column, options, &error);
    close(file.descriptor);
    if (status == PFLOW_OK)
        status = pflow_pit_solve(model, &one_thread, &pit, &error);
    if (status == PFLOW_OK)
        status = pflow_pit_verify(model, pit, &one_thread, &error);
    if (status == PFLOW_OK)
        describe_pit(model, pit, &outcome);
    pflow_pit_destroy(pit);
    return concluded(outcome, status, &error);
}
