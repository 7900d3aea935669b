/* A greedy first pass: each excess fills the deficits next to it. That needs no labels, no forest
 * and no locks, since a thread keeps to the arcs within its own range of words. */
#ifndef PFLOW_PSEUDOFLOW_GREEDY_H
#define PFLOW_PSEUDOFLOW_GREEDY_H

#include "pseudoflow/steps.h"

/* Returns the pushes. */
static inline unsigned fill_neighbours(const Engine *engine, const Store *store, Id id,
                                       Range words) {
    const Fan fan = fan_of(store, id);
    Excess excess = store->nodes[id].excess;
    unsigned pushes = 0;
    for (Slot slot = 0; slot < fan.degree && excess > 0; slot++) {
        const Id head = head_at(fan, slot), index = head >> WORD_SHIFT;
        if (!range_has(words, (size_t)index) || !bit_test(engine->deficits, head) ||
            *forward_at(store, fan, slot) == 0)
            continue;
        Node *target = &store->nodes[head];
        Capacity amount =
            push(store, fan, slot, excess < -target->excess ? excess : -target->excess);
        excess -= amount;
        target->excess += amount;
        engine->deficits[index] ^= target->excess == 0 ? bit_of(head) : 0;
        pushes++;
    }
    store->nodes[id].excess = excess;
    engine->resting[id >> WORD_SHIFT] ^= excess == 0 ? bit_of(id) : 0;
    return pushes;
}

/* Those of a word's strong roots that are worth a look. */
static inline Word roots_beside_deficits(const Engine *engine, size_t index, Range words) {
    if (!STENCIL || !engine->resting[index])
        return engine->resting[index];
    const Fan fan = fan_of(&engine->builder.store, (Id)(index * WORD_BITS));
    Word beside = 0;
    for (Slot slot = 0; slot < fan.degree; slot++) {
        const size_t other = (size_t)(head_at(fan, slot) >> WORD_SHIFT);
        if (range_has(words, other) && range_has(words, other + 1))
            beside |= bits_from(engine->deficits, head_at(fan, slot));
    }
    return engine->resting[index] & beside;
}

static void push_greedily(const Engine *engine) {
    const int parts = engine->problem->threads;
#pragma omp parallel for num_threads(parts) schedule(static)
    for (int part = 0; part < parts; part++) {
        const Store store = engine->builder.store;
        const Range words = thread_share(engine->words, part, parts);
        Worker *worker = own_worker(engine);
        uint64_t pushes = 0;
        for (size_t i = words.begin; i < words.end && !worker->cancelled; i++)
            for (Word bits = roots_beside_deficits(engine, i, words); bits && !must_stop(worker);)
                pushes += fill_neighbours(engine, &store, next_node(i, &bits), words);
        worker->counters.pushes += pushes;
        worker->booked += pushes;
    }
}

#endif
