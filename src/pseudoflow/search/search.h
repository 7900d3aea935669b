/* Parallel breadth-first search of the residual graph, in whichever direction of stepping is the
 * cheaper for the frontier at hand. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_SEARCH_H
#define PFLOW_PSEUDOFLOW_SEARCH_SEARCH_H

#include "pseudoflow/search/top_down.h"

/* For labels: from the deficits, through the live nodes. For reach: from the stranded excess,
 * through the dead. Returns the number of live strong roots. */
static size_t start_search(Engine *engine, Goal goal) {
    size_t frontier = 0, unseen = 0, strong = 0;
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static)                    \
    reduction(+ : frontier, unseen, strong)
    for (size_t i = 0; i < engine->words; i++) {
        Word live = engine->live[i], dead = nodes_in_word(engine, i) & ~live;
        engine->frontier[i] = goal == GOAL_LABELS ? engine->deficits[i] : engine->resting[i] & dead;
        engine->unseen[i] = (goal == GOAL_LABELS ? live : dead) & ~engine->frontier[i];
        engine->enlisted[i] = 0;
        frontier += bit_count(engine->frontier[i]);
        unseen += bit_count(engine->unseen[i]);
        strong += bit_count(engine->resting[i] & live);
    }
    engine->horizon = (Horizon){.quota = SIZE_MAX, .frontier = frontier, .unseen = unseen};
    return strong;
}

/* What it does not reach stays in `unseen`. */
static void search(Engine *engine, Goal goal) {
    bool is_first = true;
    while (!horizon_reached(&engine->horizon) && !pf_watch_cancelled(engine->problem->watch)) {
        if (!prefers_bottom_up(engine, engine->horizon.frontier)) {
            step_top_down(engine, goal);
            continue;
        }
        step_bottom_up(engine, goal, is_first);
        is_first = false;
    }
}

#endif
