/* Sharing a stencil's sweeps.
 *
 * The groups are dealt in strips. In each level a thread claims its own strips first, whose words
 * are in its cache, and then any that are left. Whoever finishes the last opens the next level, so
 * there is no barrier, and no level waits for a thread that has no core. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_STRIPS_H
#define PFLOW_PSEUDOFLOW_SEARCH_STRIPS_H

#include "pseudoflow/search/sweep.h"

enum { MOST_STRIPS = 256 };
#define SWEEPS_OVER UINT32_MAX

typedef struct Strip {
    alignas(CACHE_LINE) _Atomic uint32_t claimed; /* the last sweep in which it was */
} Strip;

typedef struct Sweeps {
    size_t count;
    alignas(CACHE_LINE) _Atomic uint32_t open; /* the number of the sweep, from 1; or SWEEPS_OVER */
    alignas(CACHE_LINE) atomic_size_t done;
    atomic_size_t nodes, roots;
    Strip strips[MOST_STRIPS];
} Sweeps;

static size_t group_count(const Engine *engine) {
    return words_for(engine->words);
}

/* Even for a small frontier, a sweep reads the whole digest. */
static inline bool prefers_bottom_up(const Engine *engine, size_t frontier) {
    return group_count(engine) < frontier * engine->tuning.sweep;
}

static Level sweep_groups(const Engine *engine, Range groups, Goal goal) {
    Level level = {0};
    for (size_t group = groups.begin; group < groups.end; group++) {
        if (goal == GOAL_LABELS)
            sweep_group(engine, group, GOAL_LABELS, &level);
        else
            sweep_group(engine, group, GOAL_REACH, &level);
    }
    return level;
}

/* False if the sweeps are over. */
static bool close_sweep(Engine *engine, Level level) {
    swap_sets(&engine->digests.frontier, &engine->digests.next);
    swap_sets(&engine->frontier, &engine->next);
    horizon_advance(&engine->horizon, level);
    return !horizon_reached(&engine->horizon) &&
           prefers_bottom_up(engine, engine->horizon.frontier) &&
           !pf_watch_cancelled(engine->problem->watch);
}

/* For the thread that has finished a level. It keeps small ones to itself. */
static void open_next_sweep(Engine *engine, Sweeps *sweeps, uint32_t number, Goal goal) {
    bool goes_on = close_sweep(engine, (Level){peek(&sweeps->nodes), peek(&sweeps->roots)});
    while (goes_on && engine->horizon.frontier < engine->tuning.least_shared)
        goes_on = close_sweep(engine, sweep_groups(engine, (Range){0, group_count(engine)}, goal));
    poke(&sweeps->nodes, 0);
    poke(&sweeps->roots, 0);
    poke(&sweeps->done, 0);
    publish(&sweeps->open, goes_on ? number + 1 : SWEEPS_OVER);
}

static bool try_strip(const Engine *engine, Sweeps *sweeps, size_t strip, uint32_t number,
                      Goal goal, Level *found) {
    uint32_t earlier = number - 1;
    if (peek(&sweeps->strips[strip].claimed) != earlier ||
        !seize(&sweeps->strips[strip].claimed, &earlier, number))
        return false;
    const Level level =
        sweep_groups(engine, range_part(group_count(engine), strip, sweeps->count), goal);
    *found = (Level){found->nodes + level.nodes, found->roots + level.roots};
    return true;
}

/* Others' strips are tried from the last, which their owners come to last. */
static void join_sweep(Engine *engine, Sweeps *sweeps, uint32_t number, Goal goal) {
    Worker *worker = own_worker(engine);
    Level found = {0};
    size_t taken = 0;
    for (size_t strip = (size_t)worker->thread; strip < sweeps->count;
         strip += (size_t)engine->problem->threads)
        taken += try_strip(engine, sweeps, strip, number, goal, &found);
    synchronisation_point(worker);
    for (size_t strip = sweeps->count; strip-- > 0;)
        taken += try_strip(engine, sweeps, strip, number, goal, &found);
    if (taken == 0)
        return;
    bump(&sweeps->nodes, found.nodes);
    bump(&sweeps->roots, found.roots);
    if (report_done(&sweeps->done, taken) + taken == sweeps->count)
        open_next_sweep(engine, sweeps, number, goal);
}

/* Goes on until the horizon is reached or the frontier has grown small. */
static void step_bottom_up(Engine *engine, Goal goal, bool is_first) {
    const size_t groups = group_count(engine);
    const size_t wanted = CONCURRENT ? engine->tuning.strips * (size_t)engine->problem->threads : 1;
    Sweeps sweeps = {.count = wanted < MOST_STRIPS ? wanted : MOST_STRIPS, .open = 1};
#pragma omp parallel num_threads(engine->problem->threads)
    {
#pragma omp for schedule(static)
        for (size_t group = 0; group < groups; group++)
            digest_group(engine, group, is_first);
        if (goal == GOAL_REACH) {
#pragma omp for schedule(dynamic, 8)
            for (size_t group = 0; group < groups; group++)
                note_words(engine, group,
                           engine->digests.frontier[group] &
                               words_beside(engine, engine->digests.unseen, group));
        }
        unsigned attempts = 0;
        for (uint32_t joined = 0, number; (number = observe(&sweeps.open)) != SWEEPS_OVER;) {
            if (number == joined) {
                pf_watch_cancelled(engine->problem->watch); /* the caller's thread reports */
                back_off(&attempts);
            } else {
                join_sweep(engine, &sweeps, joined = number, goal);
                attempts = 0;
            }
        }
    }
}

#endif
