/* Flow recovery by decomposition (Hochbaum, section 8).
 *
 * The flow that ends in a stranded excess consists of paths from nodes that the source supplies,
 * and of cycles. Taking those paths back, arc by arc, leaves each node no more than its supply,
 * which its arcs from the source then do not carry. A deficit never moves, so on the other side of
 * the cut the arcs to the sink just carry less.
 *
 * All paths are taken back together in waves, first in first out, so that amounts which meet go on
 * as one. A node with surplus is in one thread's queue, linked through the labels, and its link
 * locks its excess. A node that the waves have crossed too often keeps its surplus for untangle. */
#ifndef PFLOW_PSEUDOFLOW_RECOVERY_H
#define PFLOW_PSEUDOFLOW_RECOVERY_H

#include "pseudoflow/forest.h"
#include "pseudoflow/head_start.h"
#include "pseudoflow/untangle.h"

typedef struct Returns {
    Worker *worker;
    Node *nodes;
    Id first, last;
    size_t count;
} Returns;

static inline void queue_return(Returns *returns, Id node) {
    if (returns->count++ == 0)
        returns->first = node;
    else
        poke(&returns->nodes[returns->last].label, (uint32_t)node);
    returns->last = node;
}

static inline Id next_return(Returns *returns) {
    Id node = returns->first;
    returns->first = peek(&returns->nodes[node].label);
    returns->count--;
    return node;
}

/* A thread that waits here holds no other lock. */
static inline void lock_node(Worker *worker, Node *node) {
    for (unsigned attempts = 0; !try_lock(worker, node);)
        back_off(&attempts);
}

static inline void hand_back(Returns *returns, Id id, Capacity amount) {
    Worker *worker = returns->worker;
    const Engine *engine = worker->engine;
    Node *node = &returns->nodes[id];
    lock_node(worker, node);
    bool had_surplus = has_surplus(engine, id);
    node->excess += amount;
    if (!had_surplus && has_surplus(engine, id)) {
        if (node->marks++ < engine->tuning.waves)
            queue_return(returns, id);
        else
            bit_set(engine->enlisted, id, CONCURRENT);
    }
    unlock(worker, node);
}

static inline void return_surplus(Returns *returns, Id id) {
    Worker *worker = returns->worker;
    Node *node = &returns->nodes[id];
    for (bool more = true; more;) {
        Id from = NO_NODE;
        lock_node(worker, node);
        Capacity amount = take_back(worker, id, &from);
        more = has_surplus(worker->engine, id);
        unlock(worker, node);
        hand_back(returns, from, amount);
    }
}

static void return_queued(Returns *returns) {
    Worker *worker = returns->worker;
    Engine *engine = worker->engine;
    while (returns->count > 0 && !must_stop(worker)) {
        uint32_t *offer;
        if (returns->count >= engine->tuning.surplus && CONCURRENT &&
            (offer = offer_space(&engine->schedule, worker->thread))) {
            size_t count = offer_size(returns->count);
            for (size_t i = 0; i < count; i++)
                offer[i] = (uint32_t)next_return(returns);
            make_offer(&engine->schedule, worker->thread, count);
        }
        return_surplus(returns, next_return(returns));
    }
}

static void work_returns(Worker *worker) {
    Engine *engine = worker->engine;
    Schedule *schedule = &engine->schedule;
    Returns returns = {.worker = worker, .nodes = engine->builder.store.nodes};
    pf_schedule_begin(schedule, false);
#pragma omp for schedule(static)
    for (size_t i = 0; i < engine->words; i++) {
        engine->enlisted[i] = 0;
        for (Word bits = engine->resting[i]; bits;) {
            Id node = next_node(i, &bits);
            if (has_surplus(engine, node))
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
    const bool mirrors = engine->problem->start.count > 0;
    if (mirrors) {
        mirror_supplies(engine);
        mirror_live_nodes(engine);
    }
#pragma omp parallel num_threads(engine->problem->threads)
    work_returns(own_worker(engine));
    untangle(engine->workers, engine->enlisted);
    if (mirrors)
        mirror_live_nodes(engine);
    read_flows(&engine->builder, flows);
    pass_terminals(&engine->builder, flows);
}

#endif
