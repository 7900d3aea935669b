/* The global minimum cut, by pseudoflow with a moving sink.
 *
 * Put the nodes in any order. A minimum cut has the first on one side, and some earliest node on
 * the other: so it is a minimum cut between that node and all before it. Each node is therefore the
 * terminal once, and is then shrunk into the set of those before it. The flow stays, and is
 * renormalized by returning what was stranded. A directed graph takes two sweeps, one of them on
 * its reverse (Hao and Orlin's scheme, as in appendix A of Hochbaum's "The Pseudoflow Algorithm").
 *
 * The flow is followed from the moving terminal, where it is least spread out, and only as much is
 * sent as the lightest cut so far weighs. The order is scattered, so that the k-th terminal finds
 * earlier nodes within about one k-th of the graph. A node whose own arcs to earlier nodes weigh
 * enough is shrunk without a flow.
 *
 * The order is fixed beforehand, so threads can take terminals apart, each with its own flow. The
 * answer is the smallest side of the earliest terminal with the least cut, whoever finds it. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_MOVING_SINK_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_MOVING_SINK_H

#include <omp.h>

#include "base/random.h"
#include "problems/cuts/flows/drain.h"
#include "problems/cuts/flows/reduction.h"

typedef struct Sweep {
    Graph graph;
    bool is_reversed;
    pflow_node *scattered, *terminals;
    uint32_t terminal_count;
    uint32_t *turns; /* for each node, the terminal with which it is shrunk */
    Weight *ties;    /* for each node, what its arcs to shrunk nodes weigh */

    pthread_mutex_t lock; /* guards all below */
    uint32_t next_turn;
    Weight lightest;
    uint32_t lightest_turn; /* 0 if it was known before this sweep */
    pflow_node *side;
    uint32_t side_size;
    bool side_is_entered; /* the cut's arcs enter those nodes */
} Sweep;

/* Sorts the nodes into classes that are each a random sample of twice the size of the one before,
 * with nodes of many arcs early. Within a class they keep their order, for the cache's sake. */
static void scatter_nodes(Sweep *sweep) {
    enum { HALF = 32, CLASSES = 2 * HALF + 1 };
    const Graph *graph = &sweep->graph;
    uint32_t starts[CLASSES + 1] = {0}, *classes = sweep->turns;
    Dice dice = {0};
    for (pflow_node node = 0; node < graph->nodes; node++) {
        int draw = wide_bit_length((uint64_t)pf_roll(&dice, 0, UINT32_MAX));
        int degree = wide_bit_length(graph->first[node + 1] - graph->first[node]);
        classes[node] = (uint32_t)(HALF + draw - degree);
        starts[classes[node] + 1]++;
    }
    for (int class = 1; class < CLASSES; class ++)
        starts[class] += starts[class - 1];
    for (pflow_node node = 0; node < graph->nodes; node++)
        sweep->scattered[starts[classes[node]]++] = node;
}

/* Shrinks the next terminal, and with it every node that this ties firmly enough. */
static void add_terminal(Sweep *sweep, pflow_node terminal, pflow_node *queue) {
    const Graph graph = sweep->graph;
    Weight *ties = sweep->ties, enough = sweep->lightest;
    uint32_t turn = sweep->terminal_count++, queued = 0;
    sweep->terminals[turn] = queue[queued++] = terminal;
    ties[terminal] = enough;
    for (uint32_t at = 0; at < queued; at++) {
        pflow_node node = queue[at];
        sweep->turns[node] = turn;
        const Arc *end = graph.reversed + graph.first[node + 1];
        for (const Arc *arc = graph.reversed + graph.first[node]; arc < end; arc++)
            if (ties[arc->head] < enough && (ties[arc->head] += arc->residual) >= enough)
                queue[queued++] = arc->head;
    }
}

static void choose_terminals(Sweep *sweep, pflow_node *queue) {
    memset(sweep->ties, 0, sweep->graph.nodes * sizeof *sweep->ties);
    sweep->terminal_count = 0;
    for (uint32_t at = 0; at < sweep->graph.nodes; at++)
        if (sweep->ties[sweep->scattered[at]] < sweep->lightest)
            add_terminal(sweep, sweep->scattered[at], queue);
}

/* ---- On each thread ---- */

typedef struct Shift {
    uint32_t turn, end;
    Weight bound; /* the lightest cut of an earlier turn that is known */
} Shift;

/* Early turns are the dear ones, so they are handed out singly. */
static Shift take_shift(Sweep *sweep) {
    enum { SHIFT_SHARE = 32, LONGEST_SHIFT = 512 };
    pthread_mutex_lock(&sweep->lock);
    uint32_t turn = sweep->next_turn, length = 1 + turn / SHIFT_SHARE;
    uint32_t end = turn + (length < LONGEST_SHIFT ? length : LONGEST_SHIFT);
    sweep->next_turn = end < sweep->terminal_count ? end : sweep->terminal_count;
    Shift shift = {turn, sweep->next_turn, sweep->lightest};
    pthread_mutex_unlock(&sweep->lock);
    return shift;
}

static void offer_cut(Sweep *sweep, const Flow *flow, Weight weight, uint32_t turn) {
    pthread_mutex_lock(&sweep->lock);
    if (weight < sweep->lightest || (weight == sweep->lightest && turn < sweep->lightest_turn)) {
        sweep->lightest = weight;
        sweep->lightest_turn = turn;
        sweep->side_is_entered = sweep->is_reversed;
        sweep->side_size = flow->size;
        for (uint32_t at = 0; at < flow->size; at++)
            sweep->side[at] = flow->ball[at].node;
    }
    pthread_mutex_unlock(&sweep->lock);
}

static void take_turn(Sweep *sweep, Flow *flow, Shift *shift) {
    flow->sinks = (Sinks){.target = PFLOW_NO_NODE, .turns = sweep->turns, .turn = shift->turn};
    put_excess(flow, sweep->terminals[shift->turn], shift->bound);
    if (drain(flow) == MET_SINKS || flow->cancelled)
        return;
    shift->bound -= flow->stranded;
    offer_cut(sweep, flow, shift->bound, shift->turn);
    flow->sinks.turn++;
    drain(flow);
}

static void work_through(Sweep *sweep, Flow *flow) {
    Shift shift = take_shift(sweep);
    if (shift.turn < shift.end)
        load_flow(flow, &sweep->graph);
    for (; shift.turn < shift.end && shift.bound > 0 && !flow->cancelled; shift = take_shift(sweep))
        for (; shift.turn < shift.end && shift.bound > 0 && !flow->cancelled; shift.turn++)
            take_turn(sweep, flow, &shift);
}

/* ---- The whole ---- */

/* Looks for a lighter set to leave among those without the first node. */
static void run_sweep(Sweep *sweep, const Team *team) {
    pflow_node single = find_lighter_node(&sweep->graph, &sweep->lightest);
    if (single != PFLOW_NO_NODE) {
        sweep->side[0] = single;
        sweep->side_size = 1;
        sweep->side_is_entered = sweep->is_reversed;
    }
    choose_terminals(sweep, team->flows[0].queue);
    sweep->next_turn = 1;
    sweep->lightest_turn = 0;
    if (sweep->terminal_count <= 1)
        return;
#pragma omp parallel num_threads(team->size)
    work_through(sweep, &team->flows[omp_get_thread_num()]);
}

static pflow_status run_sweeps(const Problem *problem, Sweep *sweep, const Team *team,
                               pflow_error *error) {
    size_t nodes = sweep->graph.nodes;
    sweep->scattered = pf_allocate(nodes, 4 * sizeof(pflow_node));
    sweep->ties = pf_allocate(nodes, sizeof *sweep->ties);
    if (!sweep->scattered || !sweep->ties)
        return pf_out_of_memory(nodes * (4 * sizeof(pflow_node) + sizeof(Weight)), "the cut",
                                error);
    sweep->terminals = sweep->scattered + nodes;
    sweep->turns = sweep->terminals + nodes;
    sweep->side = sweep->turns + nodes;
    scatter_nodes(sweep);
    run_sweep(sweep, team);
    if (method_of(problem)->directed && !pf_watch_cancelled(problem->watch)) {
        sweep->graph = reverse_of(&sweep->graph);
        sweep->is_reversed = true;
        run_sweep(sweep, team);
    }
    return PFLOW_OK;
}

static pflow_status search_what_is_left(const Problem *problem, Reduction *reduction,
                                        Answer *answer, pflow_error *error) {
    Team team = {0};
    Sweep sweep = {.graph = *reduction->graph,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .lightest = reduction->scan.lightest};
    pflow_status status = gather_team(problem, &sweep.graph, 0, &team, error);
    if (status == PFLOW_OK)
        status = run_sweeps(problem, &sweep, &team, error);
    if (sweep.side_size > 0)
        note_side(reduction, sweep.side, sweep.side_size, !sweep.side_is_entered);
    reduction->scan.lightest = sweep.lightest;
    answer->threads = team.size;
    pthread_mutex_destroy(&sweep.lock);
    pf_free(sweep.scattered);
    pf_free(sweep.ties);
    dismiss_team(&team, &answer->counters);
    return status;
}

static pflow_status find_global_cut(const Problem *problem, Answer *answer, pflow_error *error) {
    Graph graph;
    Reduction reduction = {0};
    bool directed = method_of(problem)->directed;
    pflow_status status = build_graph(problem, &graph, error);
    if (status == PFLOW_OK) {
        answer->sides = pf_allocate(graph.nodes, 1);
        answer->threads = 1;
        status = begin_reduction(&reduction, &graph, !directed, answer->sides, error);
    }
    if (status == PFLOW_OK) {
        pf_watch_enter(problem->watch, PFLOW_PHASE_CUT);
        if (directed || reduce(&reduction, problem, &answer->counters))
            status = search_what_is_left(problem, &reduction, answer, error);
    }
    answer->value = reduction.scan.lightest;
    end_reduction(&reduction);
    free_graph(&graph);
    return status == PFLOW_OK ? pf_watch_status(problem->watch, error) : status;
}

#endif
