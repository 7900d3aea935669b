/* What the ways of stepping a search share: taking in the nodes that a step has found. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_LEVEL_H
#define PFLOW_PSEUDOFLOW_SEARCH_LEVEL_H

#include <string.h>

#include "pseudoflow/steps.h"

/* Whether there is capacity `outward` from the fan's tail, or else towards it. */
static inline bool is_passable(const Store *store, Fan fan, Slot slot, bool outward) {
    return outward ? *forward_at(store, fan, slot) > 0 : reverse_is_open(store, fan, slot);
}

static inline bool gives_labels(const Engine *engine, Goal goal) {
    return goal == GOAL_LABELS || engine->horizon.base;
}

static inline uint32_t next_label(const Engine *engine) {
    return engine->horizon.base + engine->horizon.level + 1;
}

/* For the unseen nodes in a word of `next`, which only this thread works on. */
SPECIALISED void take_in_word(const Engine *engine, size_t index, Goal goal, Level *level) {
    Word found = engine->next[index];
    engine->unseen[index] ^= found;
    if (goal == GOAL_LABELS && horizon_enlists(&engine->horizon) &&
        (found & engine->resting[index])) {
        engine->enlisted[index] |= found & engine->resting[index];
        level->roots += bit_count(found & engine->resting[index]);
    }
    if (!gives_labels(engine, goal)) {
        level->nodes += bit_count(found);
        return;
    }
    Node *nodes = engine->builder.store.nodes;
    for (const uint32_t label = next_label(engine); found; level->nodes++)
        settle(&nodes[next_node(index, &found)], label);
}

static inline void swap_sets(Word **one, Word **other) {
    Word *kept = *one;
    *one = *other;
    *other = kept;
}

#endif
