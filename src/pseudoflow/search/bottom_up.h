/* A search's step for a large frontier in adjacency lists: the unseen nodes, in order, look for a
 * neighbour in it. Each thread has words of its own, so nothing is atomic. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_BOTTOM_UP_H
#define PFLOW_PSEUDOFLOW_SEARCH_BOTTOM_UP_H

#include "pseudoflow/search/level.h"

SPECIALISED void step_word(const Engine *engine, size_t index, Goal goal, Level *level) {
    const Store store = engine->builder.store;
    const Word *frontier = engine->frontier;
    Word found = 0;
    for (Word bits = engine->unseen[index]; bits;) {
        Fan fan = fan_of(&store, next_node(index, &bits));
        for (Slot slot = 0; slot < fan.degree; slot++) {
            bool adjacent = bit_test(frontier, head_at(fan, slot));
            if (adjacent & is_passable(&store, fan, slot, goal == GOAL_LABELS)) {
                found |= bit_of(fan.tail);
                break;
            }
        }
    }
    if ((engine->next[index] = found))
        take_in_word(engine, index, goal, level);
}

static void step_bottom_up(Engine *engine, Goal goal, bool is_first) {
    enum { POLLED = 32 };
    (void)is_first;
    size_t nodes = 0, roots = 0;
    // clang-format off
#pragma omp parallel for num_threads(engine->problem->threads) reduction(+ : nodes, roots) \
    schedule(dynamic, engine->words / POLLED / 8 / (size_t)engine->problem->threads + 1)
    // clang-format on
    for (size_t first = 0; first < engine->words; first += POLLED) {
        Level level = {0};
        if (pf_watch_cancelled(engine->problem->watch))
            continue;
        for (size_t index = first; index < first + POLLED && index < engine->words; index++) {
            if (goal == GOAL_LABELS)
                step_word(engine, index, GOAL_LABELS, &level);
            else
                step_word(engine, index, GOAL_REACH, &level);
        }
        nodes += level.nodes;
        roots += level.roots;
    }
    swap_sets(&engine->frontier, &engine->next);
    horizon_advance(&engine->horizon, (Level){nodes, roots});
}

/* A step reads every unseen node's list. */
static inline bool prefers_bottom_up(const Engine *engine, size_t frontier) {
    return engine->horizon.unseen < frontier * engine->tuning.bottom_up;
}

#endif
