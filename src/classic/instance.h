/* A solve by a classic algorithm: build, cut, and recover a flow. narrow.c and wide.c compile this
 * text, with CAPACITY_BITS and the name of its INSTANCE. */
#ifndef PFLOW_CLASSIC_INSTANCE_H
#define PFLOW_CLASSIC_INSTANCE_H

#include "classic/answer.h"
#include "classic/capacity_scaling.h"
#include "classic/classic.h"
#include "classic/dinic.h"
#include "classic/edmonds_karp.h"
#include "classic/ford_fulkerson.h"
#include "classic/goldberg_rao.h"
#include "classic/hpf.h"
#include "classic/hpf_dynamic_trees.h"
#include "classic/hpf_scaling.h"
#include "classic/push_relabel.h"
#include "classic/recovery.h"
#include "classic/sampling.h"
#include "classic/simplex.h"
#include "classic/tree.h"

static void find_cut(Graph *graph, Method method, Answer *answer) {
#define ENTRY(name) name,
    static void (*const methods[])(Graph *) = {CLASSIC_METHODS(ENTRY)};
#undef ENTRY
    Run *run = &graph->run;
    const size_t kept = run->array_count;
    const bool samples = CAPACITY_BITS == 128 && run->variant.sampling;
    pf_watch_enter(run->watch, PFLOW_PHASE_CUT);
    if (pf_run_poll(run))
        (samples ? find_sampled_cut : methods[method])(graph);
    if (!pf_run_poll(run))
        return;
    answer->value = samples ? graph->cut : flow_value(graph);
    if (graph->sides)
        answer->gap = graph->cut - answer->value;
    else
        pf_run_release(run, kept);
    read_cut(graph, answer);
    pf_run_release(run, kept);
}

static void find_flows(Graph *graph, Method method, Answer *answer) {
    pf_watch_enter(graph->run.watch, PFLOW_PHASE_FLOW);
    bool by_trees = method == METHOD_hpf_dynamic_trees || method == METHOD_simplex;
    recover_flow(graph, by_trees ? return_surplus_by_trees : return_surplus_in_order);
    Wide gained = flow_value(graph) - answer->value; /* short of the maximum, deficits may fill */
    answer->value += gained;
    answer->gap -= gained;
    if (pf_run_poll(&graph->run))
        read_flows(graph, answer);
}

pflow_status INSTANCE(Method method, const Problem *problem, Answer *answer, pflow_error *error) {
    Graph graph = {.run = pf_run_start(problem, error),
                   .problem = problem,
                   .nodes = (uint32_t)problem->network->nodes};
    build_graph(&graph);
    if (pf_run_poll(&graph.run))
        find_cut(&graph, method, answer);
    if (problem->wants_flows && pf_run_poll(&graph.run))
        find_flows(&graph, method, answer);
    answer->threads = 1;
    answer->counters = graph.run.counters;
    pf_run_release(&graph.run, 0);
    return graph.run.status;
}

#endif
