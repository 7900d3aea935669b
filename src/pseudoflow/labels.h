/* Global relabeling (Hochbaum, section 7.5), and the sides of the cut that it leaves.
 *
 * A node that cannot reach a deficit never will again: no flow enters or leaves the set of them.
 * It is dead, and no later search looks at it. */
#ifndef PFLOW_PSEUDOFLOW_LABELS_H
#define PFLOW_PSEUDOFLOW_LABELS_H

#include "pseudoflow/search.h"

static void bury_word(Engine *engine, size_t index) {
    uint64_t dead = peek(&engine->unseen[index]), stranded = 0;
    if (!dead)
        return;
    Excess total = 0;
    poke(&engine->live[index], peek(&engine->live[index]) & ~dead);
    while (dead) {
        Id id = next_node(index, &dead);
        Node *node = &engine->builder.store.nodes[id];
        stranded |= settle(node, LABEL_DEAD) ? bit_of(id) : 0;
        total += node->excess;
    }
    poke(&engine->stranded[index], peek(&engine->stranded[index]) | stranded);
    own_worker(engine)->stranded += total;
}

/* Gives every live node its distance to the deficits, dissolves the forest, and buries the rest.
 * Returns false if no excess can reach a deficit: the proof that the cut is minimum. */
static bool relabel_globally(Engine *engine) {
    Watch *watch = engine->problem->watch;
    pf_watch_enter(watch, PFLOW_PHASE_RELABEL);
    engine->highest_label = search(engine, engine->deficits, true, GOAL_LABELS);
    bool strong = false;
    if (!pf_watch_cancelled(watch)) {
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static, 256)               \
    reduction(||                                                                                   \
              : strong)
        for (size_t i = 0; i < engine->words; i++) {
            bury_word(engine, i);
            strong = strong || peek(&engine->strong[i]);
        }
    }
    engine->workers->counters.global_relabels++;
    pf_watch_enter(watch, PFLOW_PHASE_CUT);
    return strong;
}

static inline void write_sides(uint8_t *sides, uint64_t bits, size_t count) {
    for (size_t i = 0; i < count; i++)
        sides[i] = (bits >> i) & 1;
}

/* The dead nodes are the largest side that the excess can be on, and what the stranded excess
 * reaches is the smallest. In a reversed store that is the sink's side. */
static void read_sides(Engine *engine, uint8_t *sides) {
    const Problem *problem = engine->problem;
    const pflow_network *network = problem->network;
    bool reversed = engine->builder.reversed;
    bool smallest = (problem->side == PFLOW_SMALLEST) != reversed;
    if (smallest)
        search(engine, engine->stranded, false, GOAL_REACH);
#pragma omp parallel for num_threads(problem->threads) schedule(static)
    for (size_t i = 0; i < engine->words; i++) {
        uint64_t other = peek(&engine->live[i]) | (smallest ? peek(&engine->unseen[i]) : 0);
        uint64_t bits = reversed ? other : ~other;
        size_t left = network->nodes - i * WORD_BITS;
        if (bits)
            write_sides(sides + i * WORD_BITS, bits, left < WORD_BITS ? left : WORD_BITS);
    }
    if (network->source != PFLOW_NO_NODE)
        sides[network->source] = 1;
    if (network->sink != PFLOW_NO_NODE)
        sides[network->sink] = 0;
}

#endif
