/* Building the reference solver's graph from a problem. */
#include "check/reference/graph.h"

#include "base/memory.h"

static const char purpose[] = "the reference solver";

/* Covers the graph's arrays and those of the largest later stage. */
enum { BYTES_PER_NODE = 84, BYTES_PER_ARC = 80 };

static Wide capacity_at(const void *capacities, Width width, size_t index) {
    if (!capacities)
        return 0;
    if (width == WIDTH_32)
        return ((const int32_t *)capacities)[index];
    if (width == WIDTH_64)
        return ((const int64_t *)capacities)[index];
    return ((const Wide *)capacities)[index];
}

static bool is_inner(const Graph *graph, pflow_node node) {
    return node != graph->source && node != graph->sink;
}

static void add_from_source(Graph *graph, pflow_node node, Wide capacity) {
    if (node != graph->source)
        graph->offered += capacity;
    if (is_inner(graph, node))
        graph->supply[node] += capacity;
}

static void add_to_sink(Graph *graph, pflow_node node, Wide capacity) {
    if (node == graph->source)
        graph->offered += capacity;
    else if (node != graph->sink)
        graph->supply[node] -= capacity;
}

/* Saturates a half if it leaves the source or enters the sink. */
static void saturate_if_terminal(Graph *graph, Half half) {
    pflow_node tail = graph->head[reverse(half)], head = graph->head[half];
    Wide capacity = graph->capacity[half];
    if (tail == head || (tail != graph->source && head != graph->sink))
        return;
    graph->flow[half / 2] = half & 1 ? -capacity : capacity;
    if (tail == graph->source)
        add_from_source(graph, head, capacity);
    else
        add_to_sink(graph, tail, capacity);
}

static void add_arc(Graph *graph, const Block *block, size_t index, Wide forward, Wide backward) {
    Half half = (Half)(2 * (block->first + index));
    graph->head[half] = block->heads[index];
    graph->head[reverse(half)] = block->tails[index];
    graph->capacity[half] = forward;
    graph->capacity[reverse(half)] = backward;
    saturate_if_terminal(graph, half);
    saturate_if_terminal(graph, reverse(half));
}

static void add_terminal(Graph *graph, const Block *block, size_t index, Wide source, Wide sink) {
    pflow_node node = block_tail(block, index);
    add_from_source(graph, node, source);
    add_to_sink(graph, node, sink);
}

typedef void (*AddEntry)(Graph *graph, const Block *block, size_t index, Wide forward,
                         Wide backward);

static void add_pieces(Graph *graph, const Scale *scale, const PieceList *list, AddEntry add,
                       CapacityBuffer *buffer) {
    for (size_t p = 0; p < list->count && !graph->cancelled; p++) {
        const Piece *piece = &list->pieces[p];
        Capacities capacities = pf_scale_piece(scale, piece, buffer);
        for (size_t i = 0; i < piece->count && keep_going(graph); i++)
            add(graph, piece->block, piece->offset + i,
                capacity_at(capacities.forward, scale->width, i),
                capacity_at(capacities.backward, scale->width, i));
    }
}

static bool joins_inner_nodes(const Graph *graph, Half half) {
    pflow_node tail = graph->head[reverse(half)], head = graph->head[half];
    return tail != head && is_inner(graph, tail) && is_inner(graph, head);
}

/* A counting sort by tail. */
static void group_halves(Graph *graph) {
    for (Half half = 0; half < 2 * graph->arcs && keep_going(graph); half++)
        if (joins_inner_nodes(graph, half))
            graph->first[graph->head[reverse(half)]]++;
    for (size_t node = 0; node < graph->nodes && keep_going(graph); node++) {
        graph->first[node + 1] += graph->first[node];
        graph->excess[node] = graph->supply[node];
    }
    for (Half half = (Half)(2 * graph->arcs); half-- > 0 && keep_going(graph);)
        if (joins_inner_nodes(graph, half))
            graph->leaving[--graph->first[graph->head[reverse(half)]]] = half;
}

static bool allocate_arrays(Graph *graph) {
    size_t nodes = graph->nodes + 1, arcs = graph->arcs + 1;
    graph->head = pf_allocate(2 * arcs, sizeof *graph->head);
    graph->capacity = pf_allocate(2 * arcs, sizeof *graph->capacity);
    graph->flow = pf_allocate(arcs, sizeof *graph->flow);
    graph->leaving = pf_allocate(2 * arcs, sizeof *graph->leaving);
    graph->first = pf_allocate(nodes, sizeof *graph->first);
    graph->supply = pf_allocate(nodes, sizeof *graph->supply);
    graph->excess = pf_allocate(nodes, sizeof *graph->excess);
    return graph->head && graph->capacity && graph->flow && graph->leaving && graph->first &&
           graph->supply && graph->excess;
}

pflow_status pf_reference_build(const Problem *problem, Graph *graph, pflow_error *error) {
    const pflow_network *network = problem->network;
    *graph = (Graph){.nodes = network->nodes,
                     .arcs = network->arcs.entries,
                     .source = network->source,
                     .sink = network->sink,
                     .watch = problem->watch};
    size_t bytes = graph->nodes * BYTES_PER_NODE + graph->arcs * BYTES_PER_ARC;
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK)
        return status;
    CapacityBuffer *buffer = allocate_arrays(graph) ? pf_allocate(1, sizeof *buffer) : NULL;
    if (!buffer)
        return pf_out_of_memory(bytes, purpose, error);
    add_pieces(graph, &problem->scale, &problem->survey->arcs, add_arc, buffer);
    add_pieces(graph, &problem->scale, &problem->survey->terminals, add_terminal, buffer);
    pf_free(buffer);
    group_halves(graph);
    return pf_watch_status(graph->watch, error);
}

pflow_status pf_reference_no_memory(const Graph *graph, size_t size, pflow_error *error) {
    return pf_out_of_memory(graph->nodes * size, purpose, error);
}

void pf_reference_free(Graph *graph) {
    pf_free(graph->head);
    pf_free(graph->capacity);
    pf_free(graph->flow);
    pf_free(graph->leaving);
    pf_free(graph->first);
    pf_free(graph->supply);
    pf_free(graph->excess);
}
