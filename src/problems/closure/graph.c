/* A node-weighted graph, kept as the network whose minimum cut is its maximum blocking cut
 * (Hochbaum, section 3). A requirement is an arc of infinite capacity. */
#include "problems/closure/graph.h"

#include <math.h>

#include "base/error.h"
#include "base/memory.h"

pflow_status pf_closure_column(size_t count, pflow_type type, const void *data, const char *what,
                               Column *column, pflow_error *error) {
    if ((unsigned)type > PFLOW_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_type", (int)type);
    if (count > 0 && !data)
        return pf_fail(error, PFLOW_INVALID, "the %s are NULL", what);
    *column = (Column){.data = data, .type = (ColumnType)type};
    return PFLOW_OK;
}

static pflow_status add_weights(pflow_network *network, const Column *weights, pflow_error *error) {
    size_t nodes = network->nodes;
    bool floating = column_is_floating(weights);
    for (size_t node = 0; floating && node < nodes; node++)
        if (!(column_floating_at(weights, node) < INFINITY))
            return pf_fail(error, PFLOW_INVALID, "the weight of node %zu is NaN or plus infinity",
                           node);

    ColumnType type = floating ? COLUMN_DOUBLE : COLUMN_WIDE;
    void *losses = pf_allocate(nodes, column_entry_size(type));
    if (!losses)
        return pf_out_of_memory(nodes * column_entry_size(type), "the weights", error);
    for (size_t node = 0; node < nodes; node++) {
        if (floating)
            ((double *)losses)[node] = 0 - column_floating_at(weights, node);
        else
            ((Wide *)losses)[node] = -column_integer_at(weights, node);
    }
    Block block = {.count = nodes,
                   .backward = {.data = losses, .type = type, .decimals = weights->decimals},
                   .storage = losses};
    pflow_status status = pf_network_adopt_terminals(network, block, error);
    if (status != PFLOW_OK)
        pf_free(losses);
    return status;
}

pflow_status pf_closure_graph_of(size_t nodes, const Column *weights, pflow_closure_graph **graph,
                                 pflow_error *error) {
    pflow_closure_graph *made = pf_allocate(1, sizeof *made);
    if (!made)
        return pf_out_of_memory(sizeof *made, "the graph", error);
    pflow_status status = pflow_network_create(nodes, &made->network, error);
    if (status == PFLOW_OK && nodes > 0)
        status = add_weights(made->network, weights, error);
    if (status == PFLOW_OK)
        *graph = made;
    else
        pflow_closure_graph_destroy(made);
    return status;
}

pflow_status pflow_closure_graph_create(size_t nodes, pflow_type type, const void *weights,
                                        pflow_closure_graph **graph, pflow_error *error) {
    if (!graph)
        return pf_fail(error, PFLOW_INVALID, "the place for the graph is NULL");
    *graph = NULL;
    Column column;
    pflow_status status = pf_closure_column(nodes, type, weights, "weights", &column, error);
    return status == PFLOW_OK ? pf_closure_graph_of(nodes, &column, graph, error) : status;
}

void pflow_closure_graph_destroy(pflow_closure_graph *graph) {
    if (graph)
        pflow_network_destroy(graph->network);
    pf_free(graph);
}

pflow_status pflow_closure_penalize(pflow_closure_graph *graph, size_t count,
                                    const pflow_node *tails, const pflow_node *heads,
                                    pflow_type type, const void *penalties, pflow_error *error) {
    if (!graph)
        return pf_fail(error, PFLOW_INVALID, "the graph is NULL");
    return pflow_add_arcs(graph->network, count, tails, heads, type, penalties, NULL, PFLOW_COPY,
                          error);
}

pflow_status pflow_closure_require(pflow_closure_graph *graph, size_t count,
                                   const pflow_node *tails, const pflow_node *heads,
                                   pflow_error *error) {
    if (count > PFLOW_MAX_ARCS)
        return pf_fail(error, PFLOW_LIMIT, "%zu arcs are more than the limit of %u", count,
                       PFLOW_MAX_ARCS);
    float *penalties = pf_allocate(count, sizeof *penalties);
    if (!penalties)
        return pf_out_of_memory(count * sizeof *penalties, "the arcs", error);
    for (size_t arc = 0; arc < count; arc++)
        penalties[arc] = INFINITY;
    pflow_status status =
        pflow_closure_penalize(graph, count, tails, heads, PFLOW_FLOAT, penalties, error);
    pf_free(penalties);
    return status;
}

const char *pflow_closure_graph_warning(const pflow_closure_graph *graph, size_t index) {
    return graph && index == 0 && graph->warning.message[0] ? graph->warning.message : NULL;
}

size_t pflow_closure_node_count(const pflow_closure_graph *graph) {
    return graph ? pflow_node_count(graph->network) : 0;
}

size_t pflow_closure_arc_count(const pflow_closure_graph *graph) {
    return graph ? pflow_arc_count(graph->network) : 0;
}
