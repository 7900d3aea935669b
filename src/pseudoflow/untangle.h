/* The end of flow recovery, for the surplus that waves do not clear: it circles, or it follows
 * other amounts up a long path and never meets them.
 *
 * One depth-first search upstream cancels the cycles and puts the nodes in order, downstream first.
 * In that order each node hands its surplus back once. The links serve as the search's colours, and
 * the labels link the order. */
#ifndef PFLOW_PSEUDOFLOW_UNTANGLE_H
#define PFLOW_PSEUDOFLOW_UNTANGLE_H

#include "pseudoflow/steps.h"

enum { UNVISITED = LINK_FREE, ON_PATH = LINK_HELD, ORDERED = LINK_CHILD };

/* Moves a node's cursor to an arc that brings flow, and returns that flow or NULL. */
static inline Capacity *find_inflow(const Store *store, Id id, Id *from) {
    Node *node = &store->nodes[id];
    Fan fan = fan_of(store, id);
    for (; node->cursor < fan.degree; node->cursor++) {
        Capacity *inflow = forward_at(store, fan, node->cursor);
        if (*inflow > 0) {
            *from = head_at(fan, node->cursor);
            return inflow;
        }
    }
    return NULL;
}

static inline Capacity *inflow_at_cursor(const Store *store, Id id) {
    return forward_at(store, fan_of(store, id), store->nodes[id].cursor);
}

/* Takes back as much of a node's surplus as one arc has brought, and returns that amount. A node
 * has at least as much inflow as surplus, so there is always such an arc. */
static inline Capacity take_back(Worker *worker, Id id, Id *from) {
    const Engine *engine = worker->engine;
    Node *node = &engine->builder.store.nodes[id];
    Capacity *inflow = find_inflow(&engine->builder.store, id, from);
    Capacity amount = lesser(node->excess - engine->supplies[id], *inflow);
    raise_by(inflow, -amount);
    node->excess -= amount;
    worker->counters.recovery_pushes++;
    return amount;
}

static inline bool has_surplus(const Engine *engine, Id id) {
    return engine->builder.store.nodes[id].excess > engine->supplies[id];
}

/* The path runs into itself at `meeting`. Cancels that cycle, and returns the length of the path up
 * to the first arc that this empties. */
static size_t cancel_cycle(Worker *worker, const uint32_t *path, size_t length, Id meeting) {
    const Store *store = &worker->engine->builder.store;
    size_t first = length - 1, kept = length;
    Capacity least = *inflow_at_cursor(store, path[first]);
    while (path[first] != meeting)
        least = lesser(least, *inflow_at_cursor(store, path[--first]));
    for (size_t i = length; i-- > first; must_stop(worker)) {
        Capacity *inflow = inflow_at_cursor(store, path[i]);
        raise_by(inflow, -least);
        kept = *inflow == 0 ? i + 1 : kept;
    }
    for (size_t i = kept; i < length; i++)
        poke(&store->nodes[path[i]].link, UNVISITED);
    return kept;
}

/* Puts `start` and all that is upstream of it before `order`, and returns the new first node. */
static pflow_node order_upstream(Worker *worker, Id start, pflow_node order) {
    const Store *store = &worker->engine->builder.store;
    uint32_t *path = worker->engine->queue;
    size_t length = 0;
    path[length++] = (uint32_t)start;
    poke(&store->nodes[start].link, ON_PATH);
    while (length > 0 && !must_stop(worker)) {
        Id from;
        Node *node = &store->nodes[path[length - 1]];
        if (!find_inflow(store, path[length - 1], &from)) {
            settle(node, order);
            poke(&node->link, ORDERED);
            order = path[--length];
        } else if (peek(&store->nodes[from].link) == ORDERED) {
            node->cursor++;
        } else if (peek(&store->nodes[from].link) == ON_PATH) {
            length = cancel_cycle(worker, path, length, from);
        } else {
            poke(&store->nodes[from].link, ON_PATH);
            path[length++] = (uint32_t)from;
        }
    }
    return order;
}

/* Clears the surplus of the `tangled` nodes. */
static void untangle(Worker *worker, const Word *tangled) {
    const Engine *engine = worker->engine;
    Node *nodes = engine->builder.store.nodes;
    pflow_node order = PFLOW_NO_NODE;
    for (size_t i = 0; i < engine->words; i++) {
        for (Word bits = tangled[i]; bits;) {
            Id id = next_node(i, &bits);
            if (peek(&nodes[id].link) == UNVISITED)
                order = order_upstream(worker, id, order);
        }
    }
    for (; order != PFLOW_NO_NODE && !must_stop(worker); order = peek(&nodes[order].label)) {
        while (has_surplus(engine, order)) {
            Id from = NO_NODE;
            Capacity amount = take_back(worker, order, &from);
            nodes[from].excess += amount;
        }
    }
}

#endif
