/* A part's cut by pflow_solve, on a copy of its residual graph: for another algorithm than the
 * default, and for the concurrent engine on a part that all threads must share. The flow that it
 * finds is added to the part's, so the parts that follow start from it. */
#ifndef PFLOW_PARAMETRIC_SOLVER_DELEGATE_H
#define PFLOW_PARAMETRIC_SOLVER_DELEGATE_H

#include "parametric/solver/graph.h"

/* Each pair of half-arcs is copied by its lower end, whose `next` is the number of its first. The
 * `leaders` are the nodes' ids in the copy. All the arrays are one allocation. */
typedef struct Copy {
    int threads;
    size_t nodes, pairs;
    Excess *excesses;
    Residual *forward, *backward;
    pflow_node *tails, *heads;
} Copy;

/* The nodes of a part's copy. One that fills much of its range of ids keeps their differences, so
 * that a piece of a grid is still one. */
static size_t span_of_copy(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    size_t size = part_size(part), span = members[size - 1] - members[0] + 1;
    return 5 * size > 2 * span ? span : size;
}

static void number_pairs(const Graph *graph, const Part *part, Copy *copy) {
    const pflow_node *members = members_of(graph, part);
    copy->nodes = span_of_copy(graph, part);
#pragma omp parallel for num_threads(copy->threads)
    for (uint32_t i = 0; i < part_size(part); i++) {
        Node *node = &graph->nodes[members[i]];
        uint32_t pairs = 0;
        for (uint32_t a = node->first; a < node->end; a++)
            pairs += graph->arcs[a].head > members[i];
        node->next = pairs;
        graph->leaders[members[i]] = copy->nodes == part_size(part) ? i : members[i] - members[0];
    }
    for (uint32_t i = 0; i < part_size(part); i++) {
        uint32_t *next = &graph->nodes[members[i]].next;
        copy->pairs += *next;
        *next = (uint32_t)copy->pairs - *next;
    }
}

/* Adds what a node's half-arcs bring it to its excess, or takes that away. */
static inline void count_shares(const Graph *graph, Node *node, Modular sign) {
    Modular shares = 0;
    for (uint32_t a = node->first; a < node->end; a++)
        shares += (Modular)share_of(&graph->arcs[a]);
    node->excess = (Excess)((Modular)node->excess + sign * shares);
}

/* False if there is no memory. It leaves the excesses without the arcs' shares. */
static bool copy_part(const Graph *graph, const Part *part, Copy *copy) {
    const pflow_node *members = members_of(graph, part);
    number_pairs(graph, part, copy);
    copy->excesses = pf_allocate(copy->nodes * sizeof(Excess) +
                                     2 * copy->pairs * (sizeof(Residual) + sizeof(pflow_node)),
                                 1);
    if (!copy->excesses)
        return false;
    copy->forward = (Residual *)(copy->excesses + copy->nodes);
    copy->backward = copy->forward + copy->pairs;
    copy->tails = (pflow_node *)(copy->backward + copy->pairs);
    copy->heads = copy->tails + copy->pairs;
#pragma omp parallel for num_threads(copy->threads)
    for (uint32_t i = 0; i < part_size(part); i++) {
        Node *node = &graph->nodes[members[i]];
        copy->excesses[graph->leaders[members[i]]] = node->excess;
        count_shares(graph, node, (Modular)-1);
        for (uint32_t a = node->first, pair = node->next; a < node->end; a++) {
            const Arc *arc = &graph->arcs[a];
            if (arc->head > members[i]) {
                copy->tails[pair] = graph->leaders[members[i]];
                copy->heads[pair] = graph->leaders[arc->head];
                copy->forward[pair] = arc->room[OUT];
                copy->backward[pair++] = arc->room[IN];
            }
        }
    }
    return true;
}

static void add_flows(const Graph *graph, const Part *part, int threads, const Column *flows) {
    const pflow_node *members = members_of(graph, part);
#pragma omp parallel num_threads(threads)
    {
#pragma omp for
        for (uint32_t i = 0; i < part_size(part); i++) {
            const Node *node = &graph->nodes[members[i]];
            for (uint32_t a = node->first, pair = node->next; a < node->end; a++)
                if (graph->arcs[a].head > members[i])
                    send(graph->arcs, &graph->arcs[a], OUT,
                         (Residual)count_in(flows, pair++, (Unit){0}));
        }
#pragma omp for
        for (uint32_t i = 0; i < part_size(part); i++)
            count_shares(graph, &graph->nodes[members[i]], 1);
    }
}

static pflow_status solve_copy(const Copy *copy, const pflow_options *options,
                               pflow_solution **solution, pflow_error *error) {
    const Scale narrow = {.width = WIDTH},
                wide = {.width = sizeof(Excess) == sizeof(Wide) ? WIDTH_128 : WIDTH_64};
    Block arcs = {.count = copy->pairs,
                  .tails = copy->tails,
                  .heads = copy->heads,
                  .forward = scaled_column(&narrow, copy->forward),
                  .backward = scaled_column(&narrow, copy->backward)};
    Block terminals = {.count = copy->nodes, .forward = scaled_column(&wide, copy->excesses)};
    const pflow_network network = network_of_blocks(&arcs, &terminals);
    return pflow_solve(&network, options, solution, error);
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
    Copy copy = {.threads = divider->threads};
    pflow_error error;
    pflow_solution *solution = NULL;
    pflow_status status =
        copy_part(graph, part, &copy)
            ? solve_copy(&copy, &options, &solution, &error)
            : pf_out_of_memory(copy.pairs * sizeof(Arc), "a copy of a part", &error);
    if (status == PFLOW_OK) {
        add_flows(graph, part, copy.threads, &solution->flows);
        counters_add(&divider->counters, &solution->counters);
    } else {
        pf_division_fail(graph->division, status, &error);
    }
    pflow_solution_destroy(solution);
    pf_free(copy.excesses);
    return status == PFLOW_OK;
}

#endif
