/* The reference solver's stages, and reading the answer off its pseudoflow.
 *
 * Once no excess can reach a deficit, the smallest source side is what the excesses reach in the
 * residual graph, and the largest is all that reaches no deficit. */
#include "check/reference.h"

#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "check/reference/graph.h"

/* The capacity out of the source, less what found no way to the sink. */
static Wide flow_value(const Graph *graph) {
    Wide value = graph->offered;
    for (size_t node = 0; node < graph->nodes; node++)
        if (graph->excess[node] > 0)
            value -= graph->excess[node];
    return value;
}

/* Gives `mark` to what the excesses reach or, going backward, to what reaches the deficits. */
static void mark_reach(Graph *graph, Direction direction, uint8_t mark, pflow_node *queue,
                       uint8_t *sides) {
    pflow_node terminal = direction == FORWARD ? graph->source : graph->sink;
    size_t queued = 0;
    for (pflow_node node = 0; node < graph->nodes; node++) {
        if (node == terminal || signed_for(graph->excess[node], direction) > 0) {
            sides[node] = mark;
            queue[queued++] = node;
        }
    }
    for (size_t done = 0; done < queued && keep_going(graph); done++) {
        for (uint32_t i = graph->first[queue[done]]; i < graph->first[queue[done] + 1]; i++) {
            Half half = graph->leaving[i];
            pflow_node next = graph->head[half];
            if (sides[next] != mark && residual(graph, directed(half, direction)) > 0) {
                sides[next] = mark;
                queue[queued++] = next;
            }
        }
    }
}

static pflow_status read_cut(const Problem *problem, Graph *graph, Answer *answer,
                             pflow_error *error) {
    size_t nodes = graph->nodes;
    answer->value = flow_value(graph);
    answer->sides = pf_allocate(nodes + 1, 1);
    if (!answer->sides)
        return pf_out_of_memory(nodes, "the cut", error);
    pflow_node *queue = pf_allocate(graph->nodes + 1, sizeof *queue);
    if (!queue)
        return pf_reference_no_memory(graph, sizeof *queue, error);
    if (problem->side == PFLOW_SMALLEST) {
        mark_reach(graph, FORWARD, 1, queue, answer->sides);
    } else {
        memset(answer->sides, 1, nodes);
        mark_reach(graph, BACKWARD, 0, queue, answer->sides);
    }
    pf_free(queue);
    return pf_watch_status(graph->watch, error);
}

static pflow_status read_flows(Graph *graph, Width width, Answer *answer, pflow_error *error) {
    size_t size = width == WIDTH_32   ? sizeof(int32_t)
                  : width == WIDTH_64 ? sizeof(int64_t)
                                      : sizeof(Wide);
    answer->flows = pf_allocate(graph->arcs + 1, size);
    if (!answer->flows)
        return pf_out_of_memory(graph->arcs * size, "the flows", error);
    for (size_t arc = 0; arc < graph->arcs && keep_going(graph); arc++) {
        if (width == WIDTH_32)
            ((int32_t *)answer->flows)[arc] = (int32_t)graph->flow[arc];
        else if (width == WIDTH_64)
            ((int64_t *)answer->flows)[arc] = (int64_t)graph->flow[arc];
        else
            ((Wide *)answer->flows)[arc] = graph->flow[arc];
    }
    return pf_watch_status(graph->watch, error);
}

pflow_status pf_reference(const Problem *problem, Answer *answer, pflow_error *error) {
    Graph graph;
    answer->threads = 1;
    if (problem->start.count > 0)
        return pf_fail(error, PFLOW_INVALID, "the reference solver cannot start from given flows");
    pflow_status status = pf_reference_build(problem, &graph, error);
    if (status == PFLOW_OK) {
        pf_watch_enter(problem->watch, PFLOW_PHASE_CUT);
        status = pf_reference_cut(&graph, &answer->counters, error);
    }
    if (status == PFLOW_OK)
        status = read_cut(problem, &graph, answer, error);
    if (status == PFLOW_OK && problem->wants_flows) {
        pf_watch_enter(problem->watch, PFLOW_PHASE_FLOW);
        status = pf_reference_recover(&graph, &answer->counters, error);
        if (status == PFLOW_OK)
            status = read_flows(&graph, problem->scale.width, answer, error);
    }
    pf_reference_free(&graph);
    return status;
}
