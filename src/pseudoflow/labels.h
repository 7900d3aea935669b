/* Global relabeling (Hochbaum, section 7.5), and the sides of the cut that it leaves.
 *
 * A node that cannot reach a deficit never will again: no flow enters or leaves the set of them.
 * It is dead, and no later relabeling looks at it. */
#ifndef PFLOW_PSEUDOFLOW_LABELS_H
#define PFLOW_PSEUDOFLOW_LABELS_H

#include "pseudoflow/search/search.h"

/* What the search did not reach is far and, if it went all the way, dead. */
static void close_word(const Engine *engine, size_t index) {
    Word unseen = engine->unseen[index];
    for (Word bits = unseen & ~engine->far[index]; bits;)
        settle(&engine->builder.store.nodes[next_node(index, &bits)], LABEL_FAR);
    if (horizon_exhausted(&engine->horizon)) {
        engine->live[index] &= ~unseen;
        unseen = 0;
    }
    engine->far[index] = unseen;
    engine->resting[index] &= ~engine->enlisted[index];
}

/* Gives the live nodes their distance to the deficits, dissolves the forest, and enlists the roots
 * for a round. Returns false if no excess can reach a deficit: the proof that the cut is minimum.
 */
static bool relabel_globally(Engine *engine) {
    Watch *watch = engine->problem->watch;
    Horizon *horizon = &engine->horizon;
    pf_watch_enter(watch, PFLOW_PHASE_RELABEL);
    pf_pace_search(&engine->pace, &engine->tuning, start_search(engine, GOAL_LABELS), horizon);
    search(engine, GOAL_LABELS);
    if (!pf_watch_cancelled(watch)) {
#pragma omp parallel for num_threads(engine->problem->threads) schedule(dynamic, 1024)
        for (size_t i = 0; i < engine->words; i++)
            close_word(engine, i);
    }
    engine->workers->counters.global_relabels++;
    engine->workers->counters.global_relabel_visits += horizon->visited;
    pf_watch_enter(watch, PFLOW_PHASE_CUT);
    return horizon->roots > 0 && !pf_watch_cancelled(watch);
}

/* For the 64 input nodes at `index`. */
static inline void write_sides(const Engine *engine, const Word *source_side, size_t index,
                               uint8_t *sides) {
    if (is_renumbered(&engine->builder)) {
        for (Word bits = nodes_in_word(engine, index); bits;) {
            pflow_node node = (pflow_node)next_node(index, &bits);
            sides[node] = bit_test(source_side, stored_id(&engine->builder, node));
        }
    } else if (source_side[index] == UINT64_MAX) {
        memset(sides + index * WORD_BITS, 1, WORD_BITS);
    } else {
        for (Word bits = source_side[index]; bits;)
            sides[next_node(index, &bits)] = 1;
    }
}

/* The dead nodes are the largest side that the excess can be on, and what the stranded excess
 * reaches is the smallest. In a reversed store that is the sink's side. `sides` starts as zeros. */
static void read_sides(Engine *engine, uint8_t *sides) {
    const Problem *problem = engine->problem;
    const pflow_network *network = problem->network;
    bool reversed = engine->builder.reversed;
    bool smallest = (problem->side == PFLOW_SMALLEST) != reversed;
    if (smallest || problem->kept) {
        start_search(engine, GOAL_REACH);
        engine->horizon.base = problem->kept ? LABEL_REACHED : 0;
        search(engine, GOAL_REACH);
    }
    Word *source_side = engine->next;
#pragma omp parallel num_threads(problem->threads)
    {
#pragma omp for schedule(static)
        for (size_t i = 0; i < engine->words; i++) {
            Word deficit_side = engine->live[i] | (smallest ? engine->unseen[i] : 0);
            source_side[i] = reversed ? deficit_side : nodes_in_word(engine, i) & ~deficit_side;
        }
#pragma omp for schedule(static)
        for (size_t i = 0; i < engine->words; i++)
            write_sides(engine, source_side, i, sides);
    }
    if (network->source != PFLOW_NO_NODE)
        sides[network->source] = 1;
    if (network->sink != PFLOW_NO_NODE)
        sides[network->sink] = 0;
}

#endif
