/* Flow recovery by decomposition (Hochbaum, section 8).
 *
 * The flow that ends in a stranded excess consists of paths from nodes that the source supplies,
 * and of cycles. Taking those paths back, arc by arc, leaves each node no more than its supply,
 * which its arcs from the source then do not carry. A deficit never moves, so on the other side of
 * the cut the arcs to the sink just carry less.
 *
 * All paths are taken back together, first in first out, so that amounts which meet go on as one.
 * A node with surplus is in one thread's queue, linked through the labels. Its link locks its
 * excess and the flows that enter it. Every step lowers the total flow, so this ends; and it ends
 * soon, because a node that is visited often has the cycle through it cancelled whole. */
#ifndef PFLOW_PSEUDOFLOW_RECOVERY_H
#define PFLOW_PSEUDOFLOW_RECOVERY_H

#include "pseudoflow/forest.h"

typedef struct Returns {
    Worker *worker;
    Store store;
    const Excess *supplies;
    Id first, last;
    size_t count;
} Returns;

static inline void queue_return(Returns *returns, Id node) {
    if (returns->count++ == 0)
        returns->first = node;
    else
        poke(&returns->store.nodes[returns->last].label, (uint32_t)node);
    returns->last = node;
}

static inline Id next_return(Returns *returns) {
    Id node = returns->first;
    returns->first = peek(&returns->store.nodes[node].label);
    returns->count--;
    return node;
}

/* A thread that waits here holds no other lock. */
static inline void lock_node(Worker *worker, Node *node) {
    for (unsigned attempts = 0; !try_lock(worker, node);)
        back_off(&attempts);
}

/* Moves the cursor of a locked node to an arc that brings flow, and returns that flow or NULL. */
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

static void cancel_cycle(const Store *store, Id start) {
    Id from = start;
    Capacity least = *find_inflow(store, from, &from);
    while (from != start)
        least = lesser(least, *find_inflow(store, from, &from));
    do
        *find_inflow(store, from, &from) -= least;
    while (from != start);
}

/* Follows the cursors upstream from a locked node, and cancels the cycle that they run into, if
 * any. It gives up at another thread's lock. */
static void look_for_cycle(Worker *worker, Id start) {
    const Store *store = &worker->engine->builder.store;
    size_t length = 0;
    for (Id node = start; find_inflow(store, node, &node); length++) {
        if (peek(&store->nodes[node].link) == worker->mine) {
            cancel_cycle(store, node);
            break;
        }
        if (!try_lock(worker, &store->nodes[node]))
            break;
    }
    /* Each cursor must be read before its node is unlocked. */
    Id node = length > 0 ? head_at(fan_of(store, start), store->nodes[start].cursor) : NO_NODE;
    while (length-- > 0) {
        Node *locked = &store->nodes[node];
        if (length > 0)
            node = head_at(fan_of(store, node), locked->cursor);
        unlock(worker, locked);
    }
}

static inline void hand_back(Returns *returns, Id id, Capacity amount) {
    Node *node = &returns->store.nodes[id];
    lock_node(returns->worker, node);
    bool queued = node->excess > returns->supplies[id];
    node->excess += amount;
    if (!queued && node->excess > returns->supplies[id])
        queue_return(returns, id);
    unlock(returns->worker, node);
}

/* A node has at least as much inflow as surplus, so there is always an arc to take it. */
static inline void return_surplus(Returns *returns, Id id) {
    Worker *worker = returns->worker;
    Node *node = &returns->store.nodes[id];
    for (bool first = true, more = true; more; first = false) {
        lock_node(worker, node);
        if (first && ++node->marks % worker->engine->tuning.cycle_check == 0)
            look_for_cycle(worker, id);
        Id from = NO_NODE;
        Capacity *inflow = find_inflow(&returns->store, id, &from);
        Capacity amount = lesser(node->excess - returns->supplies[id], *inflow);
        *inflow -= amount;
        node->excess -= amount;
        more = node->excess > returns->supplies[id];
        unlock(worker, node);
        hand_back(returns, from, amount);
        worker->counters.recovery_pushes++;
    }
}

static void return_queued(Returns *returns) {
    Worker *worker = returns->worker;
    Engine *engine = worker->engine;
    while (returns->count > 0 && !must_stop(worker)) {
        uint32_t *offer;
        if (CONCURRENT && returns->count >= engine->tuning.surplus &&
            (offer = offer_space(&engine->schedule, worker->thread))) {
            size_t count = returns->count / 2 < MOST_OFFERED ? returns->count / 2 : MOST_OFFERED;
            for (size_t i = 0; i < count; i++)
                offer[i] = (uint32_t)next_return(returns);
            make_offer(&engine->schedule, worker->thread, count);
        }
        worker->alone = CONCURRENT && is_alone(&engine->schedule);
        return_surplus(returns, next_return(returns));
    }
}

static void work_returns(Worker *worker) {
    Engine *engine = worker->engine;
    Schedule *schedule = &engine->schedule;
    Returns returns = {
        .worker = worker, .store = worker->engine->builder.store, .supplies = engine->supplies};
    pf_schedule_begin(schedule, 0);
#pragma omp for schedule(static)
    for (size_t i = 0; i < engine->words; i++) {
        for (Word bits = engine->resting[i] & ~engine->live[i]; bits;) {
            Id node = next_node(i, &bits);
            if (returns.store.nodes[node].excess > returns.supplies[node])
                queue_return(&returns, node);
        }
    }
    uint32_t stolen[MOST_OFFERED];
    size_t count = 0;
    do {
        for (size_t i = 0; i < count; i++)
            queue_return(&returns, stolen[i]);
        return_queued(&returns);
    } while ((count = pf_steal_nodes(schedule, worker->thread, stolen, &worker->counters)) > 0);
}

/* Turns the pseudoflow into a flow for each input arc. The store is of no more use afterwards. */
static void recover_flows(Engine *engine, Amount *flows) {
    Watch *watch = engine->problem->watch;
    subtract_capacities(&engine->builder);
    if (pf_watch_cancelled(watch))
        return;

#pragma omp parallel num_threads(engine->problem->threads)
    work_returns(own_worker(engine));
    read_flows(&engine->builder, flows);
    pass_terminals(&engine->builder, flows);
}

#endif
