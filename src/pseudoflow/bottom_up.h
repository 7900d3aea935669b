/* A search's step for a large frontier: the unseen nodes, in order, look for a neighbour in it.
 * Each thread has words of its own, so nothing is atomic. In a stencil 64 nodes look at once: the
 * frontier is shifted by each offset, and masked with the arcs of that slot that have capacity. */
#ifndef PFLOW_PSEUDOFLOW_BOTTOM_UP_H
#define PFLOW_PSEUDOFLOW_BOTTOM_UP_H

#include "pseudoflow/steps.h"

/* Whether there is capacity `outward` from the fan's tail, or else towards it. */
static inline bool is_passable(const Store *store, Fan fan, Slot slot, bool outward) {
    return outward ? *forward_at(store, fan, slot) > 0 : reverse_is_open(store, fan, slot);
}

static inline Word *open_arcs(const Engine *engine, Slot slot) {
    return engine->open_arcs + slot * engine->set_words;
}

/* Transposes the rows of a word's nodes, 8 slots by 16 nodes at a time, for the compiler to
 * vectorise. What it reads beyond a row's end is not used; the store has room for it. */
static inline void note_open_arcs(const Engine *engine, size_t index) {
    enum { LANES = 8, GROUP = 16 };
    const Store *store = &engine->builder.store;
    const Fan fan = fan_of(store, (Id)(index * WORD_BITS));
    for (Slot first = 0; first < fan.degree; first += LANES) {
        const Capacity *rows = forward_at(store, fan, first);
        uint16_t groups[WORD_BITS / GROUP][LANES] = {{0}};
        for (size_t node = GROUP; node-- > 0;)
            for (size_t group = 0; group < WORD_BITS / GROUP; group++) {
                const Capacity *row = rows + (group * GROUP + node) * fan.degree;
#pragma omp simd
                for (size_t lane = 0; lane < LANES; lane++)
                    groups[group][lane] = (uint16_t)(groups[group][lane] * 2 + (row[lane] > 0));
            }
        for (Slot lane = 0; lane < LANES && first + lane < fan.degree; lane++) {
            Word open = 0;
            for (size_t group = 0; group < WORD_BITS / GROUP; group++)
                open |= (Word)groups[group][lane] << (group * GROUP);
            open_arcs(engine, first + lane)[index] = open;
        }
    }
}

/* Notes the open arcs of all nodes that the search can still use. */
static void prepare_stencil_steps(const Engine *engine, Goal goal) {
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static, 256)
    for (size_t i = 0; i < engine->words; i++)
        if (engine->unseen[i] || (goal == GOAL_REACH && engine->frontier[i]))
            note_open_arcs(engine, i);
}

SPECIALISED void find_in_stencil(const Engine *engine, Range words, Goal goal) {
    const Fan fan = fan_of(&engine->builder.store, 0);
    Word *restrict next = engine->next;
    for (Slot slot = 0; slot < fan.degree; slot++) {
        Id offset = head_at(fan, slot);
        unsigned shift = offset & (WORD_BITS - 1);
        const Word *frontier = engine->frontier + (offset >> WORD_SHIFT);
        const Word *out = open_arcs(engine, slot);
        const Word *in = open_arcs(engine, slot ^ 1) + (offset >> WORD_SHIFT);
#pragma omp simd
        for (size_t i = words.begin; i < words.end; i++)
            next[i] |= goal == GOAL_LABELS
                           ? bits_across(frontier[i], frontier[i + 1], shift) & out[i]
                           : bits_across(frontier[i] & in[i], frontier[i + 1] & in[i + 1], shift);
    }
}

SPECIALISED void find_in_lists(const Engine *engine, Range words, Goal goal) {
    const Store store = engine->builder.store;
    const Word *frontier = engine->frontier;
    for (size_t i = words.begin; i < words.end; i++) {
        for (Word bits = engine->unseen[i]; bits;) {
            Fan fan = fan_of(&store, next_node(i, &bits));
            for (Slot slot = 0; slot < fan.degree; slot++) {
                bool adjacent = bit_test(frontier, head_at(fan, slot));
                if (adjacent & is_passable(&store, fan, slot, goal == GOAL_LABELS)) {
                    engine->next[i] |= bit_of(fan.tail);
                    break;
                }
            }
        }
    }
}

SPECIALISED void step_words(const Engine *engine, Range words, Goal goal, Level *level) {
    Word *next = engine->next, *unseen = engine->unseen, any = 0;
    for (size_t i = words.begin; i < words.end; i++) {
        next[i] = 0;
        any |= unseen[i];
    }
    if (!any)
        return;
    (STENCIL ? find_in_stencil : find_in_lists)(engine, words, goal);

    Node *nodes = engine->builder.store.nodes;
    const uint32_t label = engine->horizon.base + engine->horizon.level + 1;
    const bool labels = goal == GOAL_LABELS || engine->horizon.base;
    const bool enlist = goal == GOAL_LABELS && horizon_enlists(&engine->horizon);
    for (size_t i = words.begin; i < words.end; i++) {
        Word found = next[i] &= unseen[i];
        if (!found)
            continue;
        unseen[i] ^= found;
        level->nodes += bit_count(found);
        if (enlist && (found & engine->resting[i])) {
            engine->enlisted[i] |= found & engine->resting[i];
            level->roots += bit_count(found & engine->resting[i]);
        }
        while (labels && found)
            settle(&nodes[next_node(i, &found)], label);
    }
}

static void step_bottom_up(Engine *engine, Goal goal) {
    enum { BLOCK = 32 };

    const size_t blocks = (engine->words + BLOCK - 1) / BLOCK;
    size_t nodes = 0, roots = 0;
#pragma omp parallel for num_threads(engine->problem->threads) schedule(dynamic, blocks / 8 / (size_t)engine->problem->threads + 1)  \
    reduction(+ : nodes, roots)
    for (size_t block = 0; block < blocks; block++) {
        Range words = {block * BLOCK, block + 1 < blocks ? (block + 1) * BLOCK : engine->words};
        Level level = {0};
        if (!STENCIL && pf_watch_cancelled(engine->problem->watch))
            continue;
        if (goal == GOAL_LABELS)
            step_words(engine, words, GOAL_LABELS, &level);
        else
            step_words(engine, words, GOAL_REACH, &level);
        nodes += level.nodes;
        roots += level.roots;
    }
    Word *old = engine->frontier;
    engine->frontier = engine->next;
    engine->next = old;
    horizon_advance(&engine->horizon, (Level){nodes, roots});
}

/* A step reads every unseen node's list, or a word of each slot for 64 of them. */
static inline bool prefers_bottom_up(const Engine *engine, size_t frontier) {
    const Horizon *horizon = &engine->horizon;
    return STENCIL ? engine->words + horizon->unseen / 16 < frontier * engine->tuning.sweep
                   : horizon->unseen < frontier * engine->tuning.bottom_up;
}

#endif
