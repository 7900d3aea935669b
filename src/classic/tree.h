/* Maximum flow on an s,t-tree network in linear time (Hochbaum, appendices B and C).
 *
 * Without the terminals, such a network is a forest. It is rooted anywhere and normalized from the
 * leaves up: each node sends its excess to its parent, or draws its deficit from there, as far as
 * the arc allows. What excess is left cannot go up, and no deficit can be reached from above, so
 * the pseudoflow is optimal. Parallel and opposite arcs count as one, and arcs without capacity as
 * none.
 */
#ifndef PFLOW_CLASSIC_TREE_H
#define PFLOW_CLASSIC_TREE_H

#include "base/error.h"
#include "classic/graph.h"

/* Appends the tree of `root` to `order`, parents first. A root is its own parent. */
static uint32_t root_tree(Graph *graph, uint32_t root, uint32_t *parents, uint32_t *order,
                          uint32_t count) {
    Run *run = &graph->run;
    parents[root] = order[count] = root;
    for (uint32_t done = count++; done < count && may_continue(run); done++) {
        uint32_t node = order[done];
        for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
            uint32_t head = graph->halves[half].head;
            run->counters.arc_scans++;
            if (head == parents[node] || parents[head] == node ||
                graph->halves[half].residual + reverse_of(graph, half)->residual == 0)
                continue;
            if (parents[head] != NONE) {
                pf_run_note(run, pf_fail(run->error, PFLOW_INVALID,
                                         "the algorithm tree needs an s,t-tree network, but the "
                                         "arcs between this one's other nodes form a cycle, "
                                         "directions aside: choose another algorithm"));
                return count;
            }
            parents[head] = node;
            order[count++] = head;
        }
    }
    return count;
}

static void balance_with_parent(Graph *graph, uint32_t node, uint32_t parent) {
    for (uint32_t half = graph->first[node];
         half < graph->first[node + 1] && graph->excess[node] != 0; half++) {
        const Half *up = &graph->halves[half], *down = reverse_of(graph, half);
        Excess excess = graph->excess[node];
        graph->run.counters.arc_scans++;
        if (up->head == parent && excess > 0)
            push_excess(graph, node, half, lesser(excess, up->residual));
        else if (up->head == parent)
            push_excess(graph, parent, up->reverse, lesser(-excess, down->residual));
    }
    graph->run.counters.splits += graph->excess[node] != 0;
}

static void tree(Graph *graph) {
    uint32_t *parents = pf_run_take_none(&graph->run, graph->nodes);
    uint32_t *order = per_node(graph, sizeof *order), count = 0;
    for (uint32_t node = 0; node < graph->nodes && may_continue(&graph->run); node++)
        if (parents[node] == NONE)
            count = root_tree(graph, node, parents, order, count);
    while (count > 0 && may_continue(&graph->run)) {
        uint32_t node = order[--count];
        if (parents[node] != node)
            balance_with_parent(graph, node, parents[node]);
    }
}

#endif
