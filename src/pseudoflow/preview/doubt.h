/* pf_find_doubtful: two floods over the arcs with more than the margin, 64 nodes at a time. One
 * follows the arcs from the large excesses, and the other goes against them from the deficits. */
#ifndef PFLOW_PSEUDOFLOW_PREVIEW_DOUBT_H
#define PFLOW_PSEUDOFLOW_PREVIEW_DOUBT_H

#include "pseudoflow/preview/preview.h"
#include "pseudoflow/search/sweep.h"

typedef struct Floods {
    Word *fed, *drained;
} Floods;

static void start_floods(const Engine *engine, size_t index, Capacity margin, Floods floods) {
    const Store *store = &engine->builder.store;
    const Fan fan = fan_of(store, (Id)(index * WORD_BITS));
    const size_t count = bit_count(nodes_in_word(engine, index));
    Word fed = 0, drained = 0;
    for (const Node *node = store->nodes + fan.tail + count; node-- > store->nodes + fan.tail;) {
        fed += fed + (node->excess > margin);
        drained += drained + (node->excess < -margin);
    }
    floods.fed[index] = fed;
    floods.drained[index] = drained;

    Capacity *rows = forward_at(store, fan, 0);
#pragma omp simd
    for (size_t i = 0; i < count * fan.degree; i++)
        rows[i] = rows[i] > margin;
}

/* The fed nodes of a word, which may lie in the margin, whose arc at `slot` is open. */
static inline Word feeding(const Engine *engine, Floods floods, Id index, Slot slot) {
    return floods.fed[index] ? floods.fed[index] & open_arcs(engine, index)[slot] : 0;
}

/* Returns the number of nodes that the floods gain in one step. */
static size_t spread_floods(const Engine *engine, Floods from, Floods to) {
    const Fan fan = fan_of(&engine->builder.store, 0);
    size_t gained = 0;
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static) reduction(+ : gained)
    for (size_t i = 0; i < engine->words; i++) {
        Word fed = from.fed[i], drained = from.drained[i];
        const Word before = fed | drained;
        for (Slot slot = 0; slot < fan.degree && ~(fed | drained); slot++) {
            const Id offset = head_at(fan, slot), at = (Id)i + (offset >> WORD_SHIFT);
            const unsigned shift = offset & (WORD_BITS - 1);
            fed |= bits_across(feeding(engine, from, at, slot ^ 1),
                               feeding(engine, from, at + 1, slot ^ 1), shift);
            drained |= bits_across(from.drained[at], from.drained[at + 1], shift) &
                       open_arcs(engine, (Id)i)[slot];
        }
        to.fed[i] = fed;
        to.drained[i] = drained;
        gained += bit_count((fed | drained) ^ before);
    }
    return gained;
}

void pf_find_doubtful(Engine *engine, int32_t margin, Word *doubtful) {
    enum { WORDS_PER_GAIN = 64 }; /* a step that gains less costs more than solving those nodes */
    Floods floods[2] = {{engine->frontier, engine->unseen}, {engine->next, engine->enlisted}};
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static)
    for (size_t i = 0; i < engine->words; i++)
        start_floods(engine, i, margin, floods[0]);
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static)
    for (size_t i = 0; i < engine->words; i++) /* apart, since it reads past a word's last row */
        note_open_arcs(engine, (Id)i);
    bool latest = false;
    do
        latest = !latest;
    while (spread_floods(engine, floods[!latest], floods[latest]) >
               engine->words / WORDS_PER_GAIN &&
           !pf_watch_cancelled(engine->problem->watch));
    for (size_t i = 0; i < engine->words; i++)
        doubtful[i] =
            nodes_in_word(engine, i) & ~(floods[latest].fed[i] | floods[latest].drained[i]);
}

#endif
