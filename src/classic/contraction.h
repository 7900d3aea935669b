/* The update step of Goldberg and Rao's algorithm (their section 5).
 *
 * The strong components of the admissible arcs of length 0 are contracted, which leaves the
 * admissible graph acyclic. A depth-first search finds a blocking flow there, or a flow of delta.
 * That leaves balances at the nodes inside a component, of at most delta in all. They are gathered
 * at one node by an in-tree and dealt out by an out-tree, whose arcs all have room for 2 delta. */
#ifndef PFLOW_CLASSIC_CONTRACTION_H
#define PFLOW_CLASSIC_CONTRACTION_H

#include "classic/binary_lengths.h"

typedef struct Contraction {
    Graph *graph;
    const Lengths *lengths;
    uint32_t *components; /* by node: where its component begins in `members`; NONE if in none */
    uint32_t *members;
    uint32_t member_count;
    uint32_t *cursors;  /* by node */
    uint32_t *speakers; /* by component: the first member that may have a way on */
    Excess *balances;
    uint32_t *stack, *lows; /* Tarjan's: nodes that have no component yet, and their low links */
    uint32_t *path;         /* of halves */
    uint32_t *tree_halves;  /* by node: to its parent in an in-tree or an out-tree; else NONE */
} Contraction;

static Contraction new_contraction(Graph *graph, const Lengths *lengths) {
    Contraction contraction = {graph, lengths, .balances = per_node(graph, sizeof(Excess))};
    uint32_t **arrays[] = {&contraction.components, &contraction.members,    &contraction.cursors,
                           &contraction.speakers,   &contraction.stack,      &contraction.lows,
                           &contraction.path,       &contraction.tree_halves};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i] = pf_run_take_none(&graph->run, graph->nodes);
    return contraction;
}

/* ---- Strong components ---- */

/* Moves the top of the stack, from place `from` on, into a component. */
static void close_component(Contraction *contraction, uint32_t from, uint32_t height) {
    uint32_t component = contraction->member_count;
    contraction->speakers[component] = component;
    for (uint32_t i = from; i < height; i++) {
        uint32_t node = contraction->members[contraction->member_count++] = contraction->stack[i];
        contraction->components[node] = component;
        contraction->cursors[node] = contraction->graph->first[node];
    }
}

/* Tarjan's algorithm. A low link is a place on the stack. */
static void contract_from(Contraction *contraction, uint32_t node) {
    Graph *graph = contraction->graph;
    uint32_t *lows = contraction->lows, height = 0, depth = 0;
    contraction->stack[lows[node] = height++] = node;
    for (uint32_t half = graph->first[node];;) {
        if (half == graph->first[node + 1]) {
            graph->run.counters.arc_scans += half - graph->first[node];
            if (contraction->stack[lows[node]] == node) {
                close_component(contraction, lows[node], height);
                height = lows[node];
            }
            if (depth == 0)
                return;
            half = contraction->path[--depth];
            node = tail_of(graph, half);
        }
        uint32_t head = graph->halves[half].head;
        if (contraction->lengths->admissions[half] != ZERO_LENGTH ||
            contraction->components[head] != NONE) {
            half++;
        } else if (lows[head] == NONE) {
            contraction->path[depth++] = half;
            contraction->stack[lows[head] = height++] = node = head;
            half = graph->first[node];
        } else {
            lows[node] = lows[head] < lows[node] ? lows[head] : lows[node];
            half++;
        }
    }
}

static void contract_components(Contraction *contraction) {
    Graph *graph = contraction->graph;
    memset(contraction->components, UINT8_MAX, graph->nodes * sizeof(uint32_t));
    memset(contraction->lows, UINT8_MAX, graph->nodes * sizeof(uint32_t));
    contraction->member_count = 0;
    for (uint32_t node = 0; node < graph->nodes && may_continue(&graph->run); node++)
        if (contraction->lengths->distances[node] <= contraction->lengths->of_source &&
            contraction->components[node] == NONE)
            contract_from(contraction, node);
}

static inline bool has_member(const Contraction *contraction, uint32_t component, uint32_t place) {
    return place < contraction->member_count &&
           contraction->components[contraction->members[place]] == component;
}

/* ---- The blocking flow ---- */

/* A member of the component with a deficit, or with its cursor at an admissible arc out; or NONE.
 */
static uint32_t find_way_on(Contraction *contraction, uint32_t component) {
    Graph *graph = contraction->graph;
    for (uint32_t *place = &contraction->speakers[component];
         has_member(contraction, component, *place); ++*place) {
        uint32_t node = contraction->members[*place];
        if (graph->excess[node] < 0)
            return node;
        for (uint32_t *half = &contraction->cursors[node]; *half < graph->first[node + 1];
             ++*half) {
            graph->run.counters.arc_scans++;
            if (contraction->lengths->admissions[*half] != BARRED &&
                graph->halves[*half].residual > 0 &&
                contraction->components[graph->halves[*half].head] != component)
                return node;
        }
    }
    return NONE;
}

/* Sends up to `most` over the path between components, and returns how much. */
static Excess cross_components(Contraction *contraction, uint32_t start, uint32_t end,
                               uint32_t length, Excess most) {
    Graph *graph = contraction->graph;
    const uint32_t *path = contraction->path;
    Excess amount = smaller(most, -graph->excess[end]);
    for (uint32_t i = 0; i < length; i++)
        amount = lesser(amount, graph->halves[path[i]].residual);
    for (uint32_t i = 0; i < length; i++) {
        push(graph, path[i], (Capacity)amount);
        contraction->balances[tail_of(graph, path[i])] -= amount;
        contraction->balances[graph->halves[path[i]].head] += amount;
    }
    graph->excess[start] -= amount;
    contraction->balances[start] += amount;
    graph->excess[end] += amount;
    contraction->balances[end] -= amount;
    graph->run.counters.augmentations++;
    return amount;
}

/* Returns what it could not send of `wanted`. */
static Excess send_from(Contraction *contraction, uint32_t start, Excess wanted) {
    Graph *graph = contraction->graph;
    uint32_t *path = contraction->path, length = 0;
    while (wanted > 0 && may_continue(&graph->run)) {
        uint32_t entry = length > 0 ? graph->halves[path[length - 1]].head : start;
        uint32_t node = find_way_on(contraction, contraction->components[entry]);
        if (node == NONE && length == 0)
            break;
        if (node == NONE) {
            contraction->cursors[tail_of(graph, path[--length])]++;
        } else if (graph->excess[node] < 0) {
            wanted -= cross_components(contraction, start, node, length, wanted);
            length = 0;
        } else {
            path[length++] = contraction->cursors[node];
        }
    }
    return wanted;
}

/* ---- Routing inside a component ---- */

/* Grows a tree breadth-first from the first member, and moves balances along it from the leaves up:
 * positive ones over arcs toward the root if it `gathers`, else negative ones over arcs from it. */
static void route_by_tree(Contraction *contraction, uint32_t component, bool gathers) {
    Graph *graph = contraction->graph;
    uint32_t *queue = contraction->stack, count = 0, root = contraction->members[component];
    queue[count++] = root;
    for (uint32_t done = 0; done < count; done++) {
        uint32_t node = queue[done];
        for (uint32_t half = graph->first[node]; half < graph->first[node + 1]; half++) {
            uint32_t child = graph->halves[half].head, up = graph->halves[half].reverse;
            if (contraction->components[child] == component && child != root &&
                contraction->tree_halves[child] == NONE &&
                contraction->lengths->admissions[gathers ? up : half] == ZERO_LENGTH) {
                contraction->tree_halves[child] = up;
                queue[count++] = child;
            }
        }
        graph->run.counters.arc_scans += graph->first[node + 1] - graph->first[node];
    }
    while (--count > 0) {
        uint32_t node = queue[count], up = contraction->tree_halves[node];
        Excess balance = contraction->balances[node];
        contraction->tree_halves[node] = NONE;
        if (gathers ? balance > 0 : balance < 0) {
            push(graph, up, (Capacity)balance);
            contraction->balances[graph->halves[up].head] += balance;
            contraction->balances[node] = 0;
        }
    }
}

static void update_flow(Contraction *contraction) {
    Graph *graph = contraction->graph;
    const Lengths *lengths = contraction->lengths;
    contract_components(contraction);
    Excess wanted = (Excess)lengths->delta;
    for (uint32_t node = 0; node < graph->nodes && wanted > 0; node++) {
        if (distance_by_way_of(graph, lengths, node) == lengths->of_source) {
            Excess offered = smaller(wanted, graph->excess[node]);
            wanted -= offered - send_from(contraction, node, offered);
        }
    }
    for (uint32_t i = 0; i < contraction->member_count && may_continue(&graph->run); i++) {
        uint32_t node = contraction->members[i];
        if (contraction->balances[node] != 0) {
            route_by_tree(contraction, contraction->components[node], true);
            route_by_tree(contraction, contraction->components[node], false);
        }
    }
    graph->run.counters.steps++;
}

#endif
