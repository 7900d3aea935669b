/* A part's cut by pflow_solve, on a copy of its residual graph: for another algorithm than the
 * default, and for the concurrent engine on a part that all threads must share. The flow that it
 * finds is added to the part's, so the parts that follow start from it. */
#ifndef PFLOW_PARAMETRIC_SOLVER_DELEGATE_H
#define PFLOW_PARAMETRIC_SOLVER_DELEGATE_H

#include "parametric/solver/graph.h"

typedef struct Copy {
    Block arcs, terminals;
    uint32_t *halves; /* the half-arc of each arc */
} Copy;

/* The nodes of a part's copy. One that fills much of its range of ids keeps their differences, so
 * that a piece of a grid is still one. */
static size_t span_of_copy(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    size_t size = part_size(part), span = members[size - 1] - members[0] + 1;
    return 5 * size > 2 * span ? span : size;
}

static size_t count_pairs(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    size_t halves = 0;
    bool is_packed = span_of_copy(graph, part) == part_size(part);
    for (uint32_t i = 0; i < part_size(part); i++) {
        graph->leaders[members[i]] = is_packed ? i : members[i] - members[0];
        halves += graph->nodes[members[i]].end - graph->nodes[members[i]].first;
    }
    return halves / 2;
}

/* All the arrays are one allocation, the arcs' storage. False if it fails. */
static bool copy_part(const Graph *graph, const Part *part, Copy *copy) {
    const pflow_node *members = members_of(graph, part);
    size_t size = span_of_copy(graph, part), pairs = count_pairs(graph, part);
    Excess *excesses = pf_allocate(
        size * sizeof(Excess) + pairs * (2 * sizeof(Residual) + 3 * sizeof(uint32_t)), 1);
    if (!excesses)
        return false;
    Residual *forward = (Residual *)(excesses + size), *backward = forward + pairs;
    pflow_node *tails = (pflow_node *)(backward + pairs), *heads = tails + pairs;
    const Scale arcs = {.width = WIDTH},
                nodes = {.width = WIDTH == WIDTH_128 ? WIDTH_128 : WIDTH_64};
    *copy = (Copy){.arcs = {.tails = tails,
                            .heads = heads,
                            .forward = scaled_column(&arcs, forward),
                            .backward = scaled_column(&arcs, backward),
                            .storage = excesses},
                   .terminals = {.count = size, .forward = scaled_column(&nodes, excesses)},
                   .halves = heads + pairs};
    for (uint32_t i = 0; i < part_size(part); i++) {
        const Node *node = &graph->nodes[members[i]];
        excesses[graph->leaders[members[i]]] = node->excess;
        for (uint32_t a = node->first; a < node->end; a++) {
            const Arc *arc = &graph->arcs[a];
            if (arc->head < members[i])
                continue;
            size_t pair = copy->arcs.count++;
            tails[pair] = graph->leaders[members[i]];
            heads[pair] = graph->leaders[arc->head];
            forward[pair] = arc->room[OUT];
            backward[pair] = arc->room[IN];
            copy->halves[pair] = a;
        }
    }
    return true;
}

static void add_flows(const Graph *graph, const Copy *copy, const pflow_solution *solution) {
    for (size_t pair = 0; pair < copy->arcs.count; pair++) {
        Residual flow = (Residual)pf_column_at(&solution->flows, pair, (Unit){0});
        Arc *arc = &graph->arcs[copy->halves[pair]], *mate = &graph->arcs[arc->mate];
        send(graph->arcs, arc, OUT, flow);
        graph->nodes[arc->head].excess += flow;
        graph->nodes[mate->head].excess -= flow;
    }
}

static bool may_go_on(const pflow_progress *progress, void *divider) {
    (void)progress;
    return !pf_division_stopped(divider);
}

/* False if the division has stopped. */
static bool delegate(const Graph *graph, Divider *divider, const Part *part) {
    pflow_options options = {.threads = divider->threads,
                             .algorithm = graph->division->options->algorithm,
                             .variant = graph->division->options->variant,
                             .wants_flows = true,
                             .callback = may_go_on,
                             .context = divider};
    Copy copy = {0};
    pflow_error error;
    pflow_solution *solution = NULL;
    pflow_status status = PFLOW_OK;
    if (!copy_part(graph, part, &copy))
        status = pf_out_of_memory(part_size(part) * sizeof(Node), "a copy of a part", &error);
    const pflow_network network = {.nodes = copy.terminals.count,
                                   .source = PFLOW_NO_NODE,
                                   .sink = PFLOW_NO_NODE,
                                   .arcs = {&copy.arcs, copy.arcs.count > 0, 1, copy.arcs.count},
                                   .terminals = {&copy.terminals, 1, 1, copy.terminals.count}};
    if (status == PFLOW_OK)
        status = pflow_solve(&network, &options, &solution, &error);
    if (status == PFLOW_OK) {
        add_flows(graph, &copy, solution);
        counters_add(&divider->counters, &solution->counters);
    } else {
        pf_division_fail(graph->division, status, &error);
    }
    pflow_solution_destroy(solution);
    pf_free(copy.arcs.storage);
    return status == PFLOW_OK;
}

#endif
