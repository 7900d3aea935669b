/* The Gomory-Hu tree, by Gusfield's method: all cuts are taken in the graph itself.
 *
 * The nodes lie in groups, which form a tree. Each group has one hub. A step takes a node that is
 * no hub yet, finds a minimum cut between it and the hub of its group, and splits the group along
 * it. The neighbouring groups go with the side that has their hub. That keeps it a true cut tree.
 *
 * A hub can lie far from the node, but it has proxies: the hubs that hang from it. No cut lighter
 * than a proxy's edge parts the two, so a flow that is no greater may end at the proxy. Nodes are
 * taken heaviest first, and so most of the earlier ones can serve the later.
 *
 * A group that was cut off with a small side has few proxies. But some minimum cut between any two
 * of its nodes leaves all that is outside that side in one piece. So the outside is shrunk into one
 * of the two and then into the other, and both flows stay within the side.
 *
 * Threads find a batch of cuts while the tree stands still. The cuts are then applied in order, and
 * one whose hub has changed is found again. The batches do not depend on the threads. */
#ifndef PFLOW_PROBLEMS_CUTS_FLOWS_GUSFIELD_H
#define PFLOW_PROBLEMS_CUTS_FLOWS_GUSFIELD_H

#include <omp.h>
#include <stdlib.h>

#include "base/random.h"
#include "problems/cuts/flows/drain.h"

#define NO_GROUP (UINT32_MAX >> 1)
enum { LARGEST_BATCH = 1024, SMALL_SIDE = 4096 };

/* A minimum cut between a node and a hub, and the side of one of them. */
typedef struct Split {
    pflow_node node, hub;
    Weight weight;
    bool is_hubs_side;
    pflow_node *side; /* NULL: the node alone */
    uint32_t side_size;
    bool lacks_memory;
} Split;

typedef struct Groups {
    Graph graph;
    uint32_t *homes;   /* twice a node's group; for a hub, twice the group above, and one more */
    Weight *strengths; /* of a hub's edge to the group above; before that, all its edges' weight */
    pflow_node *hubs;  /* of each group */
    uint32_t count;
    uint32_t *turns;    /* for each node, the last group whose small side held it */
    uint32_t *outsides; /* for each group, the turn before which a node is outside its side */
    pflow_node *order;  /* the first `count` are hubs */
    Split *splits;
} Groups;

static inline uint32_t home_of(const Groups *groups, pflow_node node) {
    return groups->homes[node] >> 1;
}

static inline void hang_hub(Groups *groups, pflow_node hub, uint32_t group, Weight strength) {
    groups->homes[hub] = 2 * group + 1;
    groups->strengths[hub] = strength;
}

/* ---- Finding a cut ---- */

static Weight weight_around_queue(const Flow *flow) {
    const Graph *graph = &flow->graph;
    Weight total = 0;
    for (uint32_t at = 0; at < flow->queued; at++) {
        pflow_node node = flow->queue[at];
        for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++)
            if (!flow->members[graph->arcs[arc].head].listed)
                total += graph->arcs[arc].residual;
    }
    return total;
}

/* Sends the weight of the split's cut from its end that is not the target to the flow's sinks, or
 * finds a lighter cut on the way. */
static void lighten(Flow *flow, Split *split) {
    bool from_hub = flow->sinks.target == split->node;
    put_excess(flow, from_hub ? split->hub : split->node, split->weight);
    Finding finding = drain(flow);
    if (finding != MET_SINKS) {
        bool in_queue = finding == TARGET_ENCLOSED;
        split->is_hubs_side = from_hub != in_queue;
        split->weight = in_queue ? weight_around_queue(flow) : split->weight - flow->stranded;
        split->side_size = in_queue ? flow->queued : flow->size;
        pf_free(split->side);
        split->side = pf_allocate(split->side_size, sizeof *split->side);
        split->lacks_memory |= !split->side;
        for (uint32_t at = 0; split->side && at < split->side_size; at++)
            split->side[at] = in_queue ? flow->queue[at] : flow->ball[at].node;
    }
    clear_flow(flow);
}

/* The first flow may end at any proxy. If one was too weak to vouch for the cut, that cut still
 * says which are strong enough. */
static Split find_split(const Groups *groups, Flow *flow, pflow_node node) {
    uint32_t group = home_of(groups, node);
    Split split = {.node = node, .hub = groups->hubs[group], .weight = groups->strengths[node]};
    flow->sinks = (Sinks){.target = split.hub,
                          .turns = groups->turns,
                          .turn = groups->outsides[group],
                          .homes = groups->homes,
                          .home = 2 * group + 1,
                          .strengths = groups->strengths};
    lighten(flow, &split);
    if (flow->weakest < split.weight) {
        flow->sinks.least_strength = split.weight;
        lighten(flow, &split);
    }
    if (flow->fed_shrunk) {
        flow->sinks.target = node;
        flow->sinks.homes = NULL;
        lighten(flow, &split);
    }
    return split;
}

/* ---- Applying it ---- */

/* The side becomes a new group, so that the cost is that of the side. */
static void apply_split(Groups *groups, const Split *split) {
    uint32_t group = home_of(groups, split->node), fresh = groups->count++;
    uint32_t above = home_of(groups, split->hub);
    Weight strength = groups->strengths[split->hub];
    pflow_node inner = groups->hubs[fresh] = split->is_hubs_side ? split->hub : split->node;
    pflow_node outer = groups->hubs[group] = split->is_hubs_side ? split->node : split->hub;
    bool holds_above = false;
    bool is_small = split->side_size <= SMALL_SIDE && split->side_size <= groups->graph.nodes / 3;
    groups->outsides[fresh] = is_small ? fresh : 0;
    for (uint32_t at = 0; at < split->side_size; at++) {
        pflow_node node = split->side[at];
        groups->turns[node] = is_small ? fresh : groups->turns[node];
        holds_above |= above != NO_GROUP && node == groups->hubs[above];
        if (home_of(groups, node) == group)
            groups->homes[node] = 2 * fresh + groups->homes[node] % 2;
    }
    hang_hub(groups, holds_above ? inner : outer, above, strength);
    hang_hub(groups, holds_above ? outer : inner, holds_above ? fresh : group, split->weight);
}

/* Returns false if memory ran out. The nodes that must wait stay next in the order. */
static bool run_batch(Groups *groups, const Team *team, uint32_t size, Watch *watch) {
    pflow_node *batch = groups->order + groups->count;
#pragma omp parallel for num_threads(team->size) schedule(dynamic, 1 + size / 128) if (size > 1)
    for (uint32_t at = 0; at < size; at++)
        groups->splits[at] = find_split(groups, &team->flows[omp_get_thread_num()], batch[at]);

    bool is_sound = true, cancelled = pf_watch_cancelled(watch);
    uint32_t waiting = 0;
    for (const Split *split = groups->splits; split < groups->splits + size; split++) {
        is_sound = is_sound && !split->lacks_memory;
        if (is_sound && !cancelled && groups->hubs[home_of(groups, split->node)] == split->hub)
            apply_split(groups, split);
        else
            batch[waiting++] = split->node;
        pf_free(split->side);
    }
    memmove(batch + size - waiting, batch, waiting * sizeof *batch);
    return is_sound;
}

/* ---- The whole ---- */

static int heavier_first(const void *left, const void *right, void *context) {
    const Groups *groups = context;
    pflow_node one = *(const pflow_node *)left, other = *(const pflow_node *)right;
    if (groups->strengths[one] != groups->strengths[other])
        return groups->strengths[one] > groups->strengths[other] ? -1 : 1;
    return groups->hubs[one] < groups->hubs[other] ? -1 : 1;
}

/* Nodes of equal weight come in a scattered order, which spreads the proxies. */
static void form_one_group(Groups *groups) {
    uint32_t nodes = groups->graph.nodes;
    for (pflow_node node = 0; node < nodes; node++) {
        groups->strengths[node] = weight_out_of(&groups->graph, node);
        groups->order[node] = groups->hubs[node] = node;
    }
    pf_sample(&(Dice){0}, groups->hubs, nodes, nodes);
    qsort_r(groups->order, nodes, sizeof *groups->order, heavier_first, groups);
    groups->hubs[groups->count++] = groups->order[0];
    hang_hub(groups, groups->order[0], NO_GROUP, 0);
}

/* A batch cannot use its own nodes as proxies, so it is small beside those that are done. It also
 * shrinks when few of its cuts could be applied, and keeps its sides within bounds. */
static uint32_t next_batch_size(const Groups *groups, uint32_t applied) {
    enum { SHARE_OF_DONE = 8, SIDE_ROOM = 1 << 27, ALWAYS_AFFORDED = 32 };
    uint32_t nodes = groups->graph.nodes, size = LARGEST_BATCH;
    const uint32_t bounds[] = {2 + groups->count / SHARE_OF_DONE, 1 + applied + applied / 4,
                               ALWAYS_AFFORDED + SIDE_ROOM / nodes, nodes - groups->count};
    for (size_t i = 0; i < sizeof bounds / sizeof *bounds; i++)
        size = bounds[i] < size ? bounds[i] : size;
    return size;
}

static pflow_status split_groups(Groups *groups, const Team *team, Watch *watch,
                                 pflow_cut_tree *tree, pflow_error *error) {
    uint32_t nodes = groups->graph.nodes;
    groups->homes = pf_allocate(nodes, 5 * sizeof(uint32_t));
    groups->strengths = pf_allocate(nodes, sizeof *groups->strengths);
    groups->splits = pf_allocate(nodes < LARGEST_BATCH ? nodes : LARGEST_BATCH, sizeof(Split));
    if (!groups->homes || !groups->strengths || !groups->splits)
        return pf_out_of_memory(nodes * (5 * sizeof(uint32_t) + sizeof(Weight)), "the tree", error);
    groups->hubs = groups->homes + nodes;
    groups->order = groups->hubs + nodes;
    groups->turns = groups->order + nodes;
    groups->outsides = groups->turns + nodes;
#pragma omp parallel for num_threads(team->size)
    for (int thread = 0; thread < team->size; thread++)
        load_flow(&team->flows[thread], &groups->graph);

    pf_watch_enter(watch, PFLOW_PHASE_CUT);
    form_one_group(groups);
    for (uint32_t before = 0; groups->count < nodes && !pf_watch_cancelled(watch);) {
        uint32_t size = next_batch_size(groups, groups->count - before);
        before = groups->count;
        watch->progress.fraction = (double)before / nodes;
        if (!run_batch(groups, team, size, watch))
            return pf_out_of_memory(nodes * sizeof(pflow_node), "the side of a cut", error);
    }
    for (pflow_node node = 0; node < nodes; node++) {
        uint32_t above = home_of(groups, node);
        tree->parents[node] = above == NO_GROUP ? PFLOW_NO_NODE : groups->hubs[above];
        tree->weights[node] = groups->strengths[node];
    }
    tree->summary.threads = team->size;
    return pf_watch_status(watch, error);
}

static pflow_status build_cut_tree(const Problem *problem, pflow_cut_tree *tree,
                                   pflow_error *error) {
    Groups groups = {0};
    Team team = {0};
    pflow_status status = build_graph(problem, &groups.graph, error);
    if (status == PFLOW_OK)
        status = gather_team(problem, &groups.graph, arc_count(&groups.graph) / 2, &team, error);
    if (status == PFLOW_OK)
        status = split_groups(&groups, &team, problem->watch, tree, error);
    pf_free(groups.homes);
    pf_free(groups.strengths);
    pf_free(groups.splits);
    dismiss_team(&team, &tree->summary.counters);
    free_graph(&groups.graph);
    return status;
}

#endif
