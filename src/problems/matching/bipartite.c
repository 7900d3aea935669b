/* Building a bipartite graph, as compressed rows. */
#include "problems/matching/bipartite.h"

#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/prefetch.h"
#include "graph/compact.h"

static const char purpose[] = "the bipartite graph";

bool pf_sort_into_rows(Rows *rows, size_t count, const pflow_node *firsts,
                       const pflow_node *seconds, const uint32_t *starts) {
    enum { AHEAD = 16 };
    uint32_t *begins = pf_allocate((size_t)rows->count + 2, sizeof *begins);
    pflow_node *ends = pf_allocate(count, sizeof *ends);
    rows->starts = begins;
    rows->ends = ends;
    if (!begins || !ends)
        return false;
    uint32_t *next = begins + 1; /* a row's cursor ends where the next row begins */
    for (size_t i = 0; i < count; i++)
        next[firsts[i] + 1]++;
    for (size_t row = 1; row < rows->count; row++)
        next[row] += next[row - 1];
    pflow_node row = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count)
            prefetch_to_write(&ends[next[firsts[i + AHEAD]]]);
        while (starts && starts[row + 1] <= i)
            row++;
        ends[next[firsts[i]]++] = starts ? row : seconds[i];
    }
    return true;
}

static pflow_status check_ends(const pflow_node *ends, size_t count, size_t nodes, const char *part,
                               pflow_error *error) {
    pflow_node limit = (pflow_node)nodes, outside = 0;
#pragma omp simd reduction(| : outside)
    for (size_t i = 0; i < count; i++)
        outside |= ends[i] >= limit;
    for (size_t i = 0; outside && i < count; i++)
        if (ends[i] >= limit)
            return pf_fail(error, PFLOW_INVALID, "edge %zu names %s node %u: there are only %zu", i,
                           part, ends[i], nodes);
    return PFLOW_OK;
}

static pflow_status create(size_t left_nodes, size_t right_nodes, size_t edges,
                           pflow_bipartite **graph, pflow_error *error) {
    if (left_nodes > PFLOW_MAX_NODES || right_nodes > PFLOW_MAX_NODES || edges > PFLOW_MAX_ARCS)
        return pf_fail(error, PFLOW_LIMIT, "the limit is %u nodes in each part, and %u edges",
                       PFLOW_MAX_NODES, PFLOW_MAX_ARCS);
    *graph = pf_allocate(1, sizeof **graph);
    if (!*graph)
        return pf_out_of_memory(sizeof **graph, purpose, error);
    **graph =
        (pflow_bipartite){.nodes = {left_nodes, right_nodes},
                          .rows = {.count = (uint32_t)left_nodes, .width = (uint32_t)right_nodes}};
    return PFLOW_OK;
}

static pflow_status keep_if_made(pflow_status status, pflow_bipartite *made,
                                 pflow_bipartite **graph) {
    *graph = status == PFLOW_OK ? made : NULL;
    if (status != PFLOW_OK)
        pflow_bipartite_destroy(made);
    return status;
}

static pflow_status fill_from_edges(pflow_bipartite *graph, Block edges, pflow_error *error) {
    Rows *rows = &graph->rows;
    pflow_network outline = {
        .nodes = rows->count > rows->width ? rows->count : rows->width,
        .source = PFLOW_NO_NODE,
        .sink = PFLOW_NO_NODE,
        .arcs = {.blocks = &edges, .count = edges.count > 0, .entries = edges.count}};
    Compact compact = {0};
    pflow_status status = PFLOW_OK;
    if (pf_is_mostly_isolated(&outline)) {
        Watch watch;
        pf_watch_start(&watch, NULL, NULL);
        status = pf_compact(&outline, &watch, &compact, error);
        graph->used = compact.used;
        rows->count = rows->width = (uint32_t)pflow_node_count(compact.network);
        if (status == PFLOW_OK && edges.count > 0)
            edges = *compact.network->arcs.blocks;
    }
    if (status == PFLOW_OK && !pf_sort_into_rows(rows, edges.count, edges.tails, edges.heads, NULL))
        status = pf_out_of_memory((rows->count + edges.count) * sizeof(uint32_t), purpose, error);
    pflow_network_destroy(compact.network);
    return status;
}

pflow_status pflow_bipartite_from_edges(size_t left_nodes, size_t right_nodes, size_t edges,
                                        const pflow_node *lefts, const pflow_node *rights,
                                        pflow_bipartite **graph, pflow_error *error) {
    if (!graph || (edges > 0 && (!lefts || !rights)))
        return pf_fail(error, PFLOW_INVALID, "the edges or the place for the graph are NULL");
    pflow_bipartite *made = NULL;
    pflow_status status = create(left_nodes, right_nodes, edges, &made, error);
    if (status == PFLOW_OK)
        status = check_ends(lefts, edges, left_nodes, "left", error);
    if (status == PFLOW_OK)
        status = check_ends(rights, edges, right_nodes, "right", error);
    if (status == PFLOW_OK)
        status =
            fill_from_edges(made, (Block){.count = edges, .tails = lefts, .heads = rights}, error);
    return keep_if_made(status, made, graph);
}

static void *copy_of(const uint32_t *array, size_t count) {
    void *copy = pf_allocate(count, sizeof *array);
    return copy && count > 0 ? memcpy(copy, array, count * sizeof *array) : copy;
}

static pflow_status fill_from_rows(pflow_bipartite *graph, const uint32_t *starts,
                                   const pflow_node *rights, pflow_error *error) {
    Rows *rows = &graph->rows;
    size_t edges = starts[rows->count];
    uint32_t disorder = starts[0];
#pragma omp simd reduction(| : disorder)
    for (size_t row = 0; row < rows->count; row++)
        disorder |= starts[row] > starts[row + 1];
    if (disorder || (edges > 0 && !rights))
        return pf_fail(error, PFLOW_INVALID, "%s",
                       disorder ? "the starts must ascend from 0" : "the right ends are NULL");
    pflow_status status = check_ends(rights, edges, rows->width, "right", error);
    if (status != PFLOW_OK)
        return status;
    rows->starts = graph->is_borrowed ? starts : copy_of(starts, (size_t)rows->count + 1);
    rows->ends = graph->is_borrowed ? rights : copy_of(rights, edges);
    if (!graph->is_borrowed && (!rows->starts || !rows->ends))
        return pf_out_of_memory((rows->count + edges) * sizeof(uint32_t), purpose, error);
    return PFLOW_OK;
}

pflow_status pflow_bipartite_from_rows(size_t left_nodes, size_t right_nodes,
                                       const uint32_t *starts, const pflow_node *rights,
                                       pflow_ownership ownership, pflow_bipartite **graph,
                                       pflow_error *error) {
    if (!graph || !starts)
        return pf_fail(error, PFLOW_INVALID, "the starts or the place for the graph are NULL");
    pflow_bipartite *made = NULL;
    size_t edges = left_nodes <= PFLOW_MAX_NODES ? starts[left_nodes] : 0;
    pflow_status status = create(left_nodes, right_nodes, edges, &made, error);
    if (status == PFLOW_OK) {
        made->is_borrowed = ownership == PFLOW_BORROW;
        status = fill_from_rows(made, starts, rights, error);
    }
    return keep_if_made(status, made, graph);
}

void pflow_bipartite_destroy(pflow_bipartite *graph) {
    if (!graph)
        return;
    if (!graph->is_borrowed) {
        pf_free((void *)graph->rows.starts);
        pf_free((void *)graph->rows.ends);
    }
    pf_free(graph->used);
    pflow_input_destroy(graph->files[PFLOW_LEFT]);
    pflow_input_destroy(graph->files[PFLOW_RIGHT]);
    pf_free(graph);
}

size_t pflow_bipartite_node_count(const pflow_bipartite *graph, pflow_part part) {
    return graph ? graph->nodes[part != PFLOW_LEFT] : 0;
}

size_t pflow_bipartite_edge_count(const pflow_bipartite *graph) {
    return graph ? graph->rows.starts[graph->rows.count] : 0;
}

const char *pflow_bipartite_node_name(const pflow_bipartite *graph, pflow_part part,
                                      pflow_node node) {
    const pflow_input *file = graph ? graph->files[part != PFLOW_LEFT] : NULL;
    return file ? pflow_input_node_name(file, node) : NULL;
}

const char *pflow_bipartite_warning(const pflow_bipartite *graph, size_t index) {
    const pflow_input *file = graph ? graph->files[PFLOW_LEFT] : NULL;
    return file ? pflow_input_warning(file, index) : NULL;
}
