/* Checking a matching and its cover, with nothing of the algorithm. Each pair needs a node of its
 * own in any cover, so if there are as many of both, neither can be bettered. */
#include <inttypes.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/compact.h"
#include "problems/matching/bipartite.h"
#include "solve/handles.h"

enum { PAIRED = 1, COVERED = 2, POLL_INTERVAL = 1 << 12 };

typedef struct Audit {
    const pflow_bipartite *graph;
    uint8_t *marks[PARTS];
    Watch watch;
    pflow_error *error;
} Audit;

/* A node's number among the rows or their ends; PFLOW_NO_NODE if it has none. */
static pflow_node inner_node(const pflow_bipartite *graph, int part, pflow_node node) {
    size_t count = part == PFLOW_LEFT ? graph->rows.count : graph->rows.width;
    size_t rank = graph->used ? pf_rank(graph->used, count, node) : node;
    return rank < count && (!graph->used || graph->used[rank] == node) ? (pflow_node)rank
                                                                       : PFLOW_NO_NODE;
}

static pflow_status mark(const Audit *audit, int part, const pflow_node *nodes, size_t count,
                         uint8_t role) {
    for (size_t i = 0; i < count; i++) {
        pflow_node node = inner_node(audit->graph, part, nodes[i]);
        if (node == PFLOW_NO_NODE || audit->marks[part][node] & role)
            return pf_fail(audit->error, PFLOW_REJECTED, "%s node %" PRIu32 " %s",
                           part == PFLOW_LEFT ? "left" : "right", nodes[i],
                           node == PFLOW_NO_NODE ? "has no edge"
                           : role == PAIRED      ? "is in two pairs"
                                                 : "is in the cover twice");
        audit->marks[part][node] |= role;
    }
    return PFLOW_OK;
}

static pflow_status check_pairs(const Audit *audit, const pflow_matching *matching) {
    const Rows *rows = &audit->graph->rows;
    for (size_t i = 0; i < matching->size; i++) {
        pflow_node left = matching->pairs[PFLOW_LEFT][i], right = matching->pairs[PFLOW_RIGHT][i];
        pflow_node row = inner_node(audit->graph, PFLOW_LEFT, left);
        pflow_node end = inner_node(audit->graph, PFLOW_RIGHT, right);
        uint32_t edge = rows->starts[row];
        while (edge < rows->starts[row + 1] && rows->ends[edge] != end)
            edge++;
        if (edge == rows->starts[row + 1])
            return pf_fail(audit->error, PFLOW_REJECTED,
                           "the pair of nodes %" PRIu32 " and %" PRIu32 " is no edge", left, right);
    }
    return PFLOW_OK;
}

static pflow_status check_cover(Audit *audit) {
    const Rows *rows = &audit->graph->rows;
    const pflow_node *used = audit->graph->used;
    for (pflow_node row = 0; row < rows->count; row++) {
        if (row % POLL_INTERVAL == 0 && pf_watch_cancelled(&audit->watch))
            break;
        if (audit->marks[PFLOW_LEFT][row] & COVERED)
            continue;
        for (uint32_t edge = rows->starts[row]; edge < rows->starts[row + 1]; edge++) {
            pflow_node end = rows->ends[edge];
            if (!(audit->marks[PFLOW_RIGHT][end] & COVERED))
                return pf_fail(audit->error, PFLOW_REJECTED,
                               "the cover misses the edge of nodes %" PRIu32 " and %" PRIu32,
                               used ? used[row] : row, used ? used[end] : end);
        }
    }
    return pf_watch_status(&audit->watch, audit->error);
}

pflow_status pflow_matching_verify(const pflow_bipartite *graph, const pflow_matching *matching,
                                   const pflow_options *options, pflow_error *error) {
    if (!graph || !matching)
        return pf_fail(error, PFLOW_INVALID, "the graph or the matching is NULL");
    size_t nodes = (size_t)graph->rows.count + graph->rows.width;
    uint8_t *marks = pf_allocate(nodes, 1);
    if (!marks)
        return pf_out_of_memory(nodes, "the verifier", error);
    Audit audit = {graph, {marks, marks + graph->rows.count}, .error = error};
    options = pf_options_or_defaults(options);
    pf_watch_start(&audit.watch, options->callback, options->context);
    pf_watch_enter(&audit.watch, PFLOW_PHASE_VERIFY);
    pflow_status status = PFLOW_OK;
    for (int part = 0; part < PARTS && status == PFLOW_OK; part++) {
        size_t count = 0;
        const pflow_node *cover = pflow_matching_cover(matching, (pflow_part)part, &count);
        status = mark(&audit, part, matching->pairs[part], matching->size, PAIRED);
        if (status == PFLOW_OK)
            status = mark(&audit, part, cover, count, COVERED);
    }
    if (status == PFLOW_OK)
        status = check_pairs(&audit, matching);
    if (status == PFLOW_OK)
        status = check_cover(&audit);
    pf_free(marks);
    return status;
}
