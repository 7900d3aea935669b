#include "pseudoflow/schedule.h"

#include <omp.h>
#include <string.h>

#include "base/bitmap.h"
#include "base/memory.h"

static size_t at_least_one(size_t count) {
    return count ? count : 1;
}

bool pf_schedule_open(Schedule *schedule, const Problem *problem, const Tuning *tuning,
                      size_t stride) {
    schedule->words = words_for(problem->network->nodes);
    schedule->plane = stride > tuning->band ? stride : tuning->band;
    schedule->bands = schedule->plane / tuning->band;
    schedule->depth = at_least_one(tuning->tile * schedule->bands / schedule->plane);
    size_t slab = schedule->plane * schedule->depth;
    schedule->tiles = (schedule->words * WORD_BITS + slab - 1) / slab * schedule->bands;
    schedule->threads = problem->threads;
    schedule->watch = problem->watch;
    schedule->stalls = pf_allocate((size_t)problem->threads, sizeof(Stall));
    return schedule->stalls;
}

void pf_schedule_close(Schedule *schedule) {
    pf_free(schedule->stalls);
    schedule->stalls = NULL;
}

void pf_schedule_begin(Schedule *schedule, bool deals_tiles) {
#pragma omp single
    {
        for (int thread = 0; thread < schedule->threads; thread++) {
            Range run = deals_tiles ? thread_share(schedule->tiles, thread, schedule->threads)
                                    : (Range){0, 0};
            poke(&schedule->stalls[thread].tiles, (uint64_t)run.end << 32 | run.begin);
        }
        poke(&schedule->busy, omp_get_num_threads());
        poke(&schedule->idle, 0);
    }
}

static bool take_from(Stall *stall, bool far_end, size_t *tile) {
    for (uint64_t run = peek(&stall->tiles); (uint32_t)run < run >> 32;) {
        *tile = far_end ? (run >> 32) - 1 : (uint32_t)run;
        if (seize(&stall->tiles, &run, far_end ? run - ((uint64_t)1 << 32) : run + 1))
            return true;
    }
    return false;
}

bool pf_take_tile(Schedule *schedule, int thread, size_t *tile, Counters *counters) {
    if (pf_watch_cancelled(schedule->watch))
        return false;
    for (int step = 0; step < schedule->threads; step++) {
        if (take_from(&schedule->stalls[(thread + step) % schedule->threads], step > 0, tile)) {
            counters->steals += step > 0;
            return true;
        }
    }
    return false;
}

static size_t word_at(const Schedule *schedule, size_t plane, size_t band) {
    size_t word = (plane * schedule->plane + band * schedule->plane / schedule->bands) / WORD_BITS;
    return word < schedule->words ? word : schedule->words;
}

Range pf_tile_words(const Schedule *schedule, size_t tile, size_t layer) {
    size_t plane = tile / schedule->bands * schedule->depth + layer, band = tile % schedule->bands;
    return (Range){word_at(schedule, plane, band), word_at(schedule, plane, band + 1)};
}

static size_t take_offer(Stall *stall, uint32_t *nodes) {
    int count = peek(&stall->offered);
    if (count <= 0 || !seize(&stall->offered, &count, -1))
        return 0;
    memcpy(nodes, stall->offer, (size_t)count * sizeof *nodes);
    publish(&stall->offered, 0);
    return (size_t)count;
}

/* An offer counts as busy, and its count passes to the thread that takes it. */
size_t pf_steal_nodes(Schedule *schedule, int thread, uint32_t nodes[MOST_OFFERED],
                      Counters *counters) {
    report_done(&schedule->busy, -1);
    bump(&schedule->idle, 1);
    for (unsigned attempts = 0; peek(&schedule->busy) > 0; back_off(&attempts)) {
        if (pf_watch_cancelled(schedule->watch))
            return 0;
        for (int step = 0; step < schedule->threads; step++) {
            size_t count =
                take_offer(&schedule->stalls[(thread + step) % schedule->threads], nodes);
            if (count > 0) {
                bump(&schedule->idle, -1);
                counters->steals += step > 0;
                return count;
            }
        }
    }
    return 0;
}
