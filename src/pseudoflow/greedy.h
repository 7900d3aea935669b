/* A greedy first pass: each excess fills the deficits next to it, with no labels and no forest.
 *
 * In a stencil a thread keeps to the arcs within its portion of the words, and needs no locks. In
 * adjacency lists arcs lead anywhere, so it locks the deficit, or passes it by. */
#ifndef PFLOW_PSEUDOFLOW_GREEDY_H
#define PFLOW_PSEUDOFLOW_GREEDY_H

#include "pseudoflow/forest.h"

enum { GREED_LOCKS = CONCURRENT && !STENCIL };

static inline void fill_neighbours(Worker *worker, const Store *store, Id id, Range words) {
    const Engine *engine = worker->engine;
    const Fan fan = fan_of(store, id);
    Excess excess = store->nodes[id].excess;
    for (Slot slot = 0; slot < fan.degree && excess > 0; slot++) {
        const Id head = head_at(fan, slot);
        if ((!range_has(words, (size_t)(head >> WORD_SHIFT)) && STENCIL) ||
            !bit_test(engine->deficits, head) || *forward_at(store, fan, slot) == 0)
            continue;
        Node *target = &store->nodes[head];
        if (GREED_LOCKS && !try_lock(worker, target))
            continue;
        Capacity amount =
            push(store, fan, slot, excess < -target->excess ? excess : -target->excess);
        excess -= amount;
        if ((target->excess += amount) == 0)
            bit_take(engine->deficits, head, GREED_LOCKS);
        if (GREED_LOCKS)
            unlock(worker, target);
        worker->counters.pushes++;
    }
    store->nodes[id].excess = excess;
    engine->resting[id >> WORD_SHIFT] ^= excess == 0 ? bit_of(id) : 0;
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
    Dealer dealer;
    pf_dealer_open(&dealer, engine->words, words_for(engine->builder.shape.reach),
                   engine->problem->threads);
#pragma omp parallel num_threads(engine->problem->threads)
    for (Range words; pf_deal(&dealer, &words);) {
        const Store store = engine->builder.store;
        Worker *worker = own_worker(engine);
        for (size_t i = words.begin; i < words.end && !worker->cancelled; i++)
            for (Word bits = roots_beside_deficits(engine, i, words); bits && !must_stop(worker);)
                fill_neighbours(worker, &store, next_node(i, &bits), words);
        worker->booked = worker->counters.pushes;
    }
}

#endif
