/* One thread's pseudoflow, on its own copy of a graph. Excess starts at one node and drains into a
 * set of sinks, each of which takes any amount. All work stays within a ball around the excess, so
 * that a flow costs what it touches, and not the size of the graph. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_FLOW_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_FLOW_H

#include "base/atomics.h"
#include "problems/cuts/flows/graph.h"

#define NO_ARC UINT32_MAX

/* Labels from SINK up are a lower bound on the distance to a sink, plus SINK. */
enum { OUTSIDE, UNLABELED, SINK, BESIDE_SINK };

/* Three kinds of node take excess, and any kind may be missing. */
typedef struct Sinks {
    pflow_node target;     /* may be PFLOW_NO_NODE */
    const uint32_t *turns; /* shrunk nodes: those whose turn is before `turn` */
    uint32_t turn;
    const uint32_t *homes; /* proxies: those at `home` that have the least strength; may be NULL */
    uint32_t home;
    const Weight *strengths;
    Weight least_strength;
} Sinks;

/* A node of the ball, and how the search came to it. */
typedef struct Visit {
    pflow_node node;
    uint32_t from, arc; /* a place in the ball, and the arc from there */
    uint32_t neck;      /* the narrowest arc on the way from a root; NO_ARC at a root */
} Visit;

typedef struct Member {
    Weight excess;
    pflow_node parent;
    uint32_t up, cursor; /* the arc to the parent; the next one to scan */
    bool listed;         /* it is in the queue */
} Member;

typedef struct Flow {
    _Alignas(CACHE_LINE) Graph graph; /* as it is without flow */
    Arc *arcs;
    uint32_t *labels;
    Member *members;
    Sinks sinks;
    Weight stranded; /* all the excess */
    Weight weakest;  /* the least strength of a proxy that has taken any */
    bool fed_shrunk; /* a shrunk node has */

    Visit *ball; /* it begins with the roots, which had the excess when it was grown */
    uint32_t roots, size;
    uint32_t scanned; /* the nodes before this one have been searched, and can have excess */
    uint64_t horizon; /* the arcs that a search reads before it asks whether to go on */
    uint64_t work;    /* the arcs that the last one read */

    pflow_node *queue;
    uint32_t queue_start, queued, queue_room;
    uint32_t *populations; /* of each label */
    uint32_t ceiling;      /* no sink can be reached from a label above it */

    uint32_t *changed; /* arcs that were pushed along, while there is room for them */
    size_t changes, change_room;

    Watch *watch;
    uint32_t ticks;
    bool cancelled, stressed;
    Counters counters;
} Flow;

static inline bool flow_goes_on(Flow *flow) {
    enum { TICKS_BETWEEN_POLLS = 2048 };
    if (++flow->ticks % TICKS_BETWEEN_POLLS == 0)
        flow->cancelled = pf_watch_cancelled(flow->watch);
    return !flow->cancelled;
}

static inline bool is_shrunk(const Sinks *sinks, pflow_node node) {
    return sinks->turn > 0 && sinks->turns[node] < sinks->turn;
}

static inline bool is_sink(const Sinks *sinks, pflow_node node) {
    return node == sinks->target || is_shrunk(sinks, node) ||
           (sinks->homes && sinks->homes[node] == sinks->home &&
            sinks->strengths[node] >= sinks->least_strength);
}

static inline void push(Flow *flow, uint32_t arc, Weight amount) {
    flow->arcs[arc].residual -= amount;
    flow->arcs[flow->arcs[arc].mate].residual += amount;
    if (flow->changes < flow->change_room)
        flow->changed[flow->changes] = arc;
    flow->changes++;
    flow->counters.pushes++;
}

static inline void absorb(Flow *flow, pflow_node sink, Weight amount) {
    flow->stranded -= amount;
    if (is_shrunk(&flow->sinks, sink))
        flow->fed_shrunk = true;
    else if (sink != flow->sinks.target)
        flow->weakest = lighter(flow->weakest, flow->sinks.strengths[sink]);
}

/* Makes it the zero flow on a graph of the size that it was made for. */
static void load_flow(Flow *flow, const Graph *graph) {
    flow->graph = *graph;
    flow->changes = 0;
    memcpy(flow->arcs, graph->arcs, arc_count(graph) * sizeof(Arc));
}

static void undo_flow(Flow *flow) {
    if (flow->changes > flow->change_room)
        load_flow(flow, &flow->graph);
    while (flow->changes > 0) {
        uint32_t arc = flow->changed[--flow->changes], mate = flow->arcs[arc].mate;
        flow->arcs[arc].residual = flow->graph.arcs[arc].residual;
        flow->arcs[mate].residual = flow->graph.arcs[mate].residual;
    }
}

/* ---- A flow for each thread ---- */

typedef struct Team {
    Flow *flows;
    int size;
} Team;

static bool make_flow(Flow *flow, const Graph *graph) {
    size_t nodes = graph->nodes;
    flow->arcs = pf_allocate(arc_count(graph), sizeof *flow->arcs);
    flow->labels = pf_allocate(nodes, sizeof *flow->labels);
    flow->members = pf_allocate(nodes, sizeof *flow->members);
    flow->ball = pf_allocate(nodes, sizeof *flow->ball);
    flow->queue = pf_allocate(nodes, sizeof *flow->queue);
    flow->populations = pf_allocate(nodes + BESIDE_SINK + 1, sizeof *flow->populations);
    flow->changed = pf_allocate(flow->change_room, sizeof *flow->changed);
    return flow->arcs && flow->labels && flow->members && flow->ball && flow->queue &&
           flow->populations && flow->changed;
}

/* The flows have yet to be loaded. Each can undo `change_room` pushes without a pass over the
 * graph. Dismiss the team whatever the status. */
static pflow_status gather_team(const Problem *problem, const Graph *graph, size_t change_room,
                                Team *team, pflow_error *error) {
    enum { NODES_WORTH_A_THREAD = 500 };
    bool stressed = problem->stress.seed != 0;
    size_t size = (size_t)problem->threads, useful = 1 + graph->nodes / NODES_WORTH_A_THREAD;
    size = stressed || size < useful ? size : useful;
    size_t bytes = size * (arc_count(graph) * sizeof(Arc) + change_room * sizeof(uint32_t) +
                           graph->nodes * (sizeof(Member) + sizeof(Visit) + 3 * sizeof(uint32_t)));
    pflow_status status = pf_expect_memory(bytes, "a flow on each thread", error);
    if (status != PFLOW_OK)
        return status;
    team->flows = pf_allocate(size, sizeof *team->flows);
    bool ready = team->flows != NULL;
    while (ready && (size_t)team->size < size) {
        Flow *flow = &team->flows[team->size++];
        *flow = (Flow){.change_room = change_room, .watch = problem->watch, .stressed = stressed};
        ready = make_flow(flow, graph);
    }
    return ready ? PFLOW_OK : pf_out_of_memory(bytes, "a flow on each thread", error);
}

static void dismiss_team(Team *team, Counters *counters) {
    for (int thread = 0; thread < team->size; thread++) {
        Flow *flow = &team->flows[thread];
        counters_add(counters, &flow->counters);
        pf_free(flow->arcs);
        pf_free(flow->labels);
        pf_free(flow->members);
        pf_free(flow->ball);
        pf_free(flow->queue);
        pf_free(flow->populations);
        pf_free(flow->changed);
    }
    pf_free(team->flows);
}

#endif
