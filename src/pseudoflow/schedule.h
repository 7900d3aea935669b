/* How the threads share a round's work.
 *
 * The nodes are cut into tiles that fit a core's cache. Each thread starts on its own run of tiles,
 * and then steals tiles from the far ends of the others' runs. When none is left it is idle, and
 * steals the nodes that busy threads put on offer for it. The round ends when all are idle. */
#ifndef PFLOW_PSEUDOFLOW_SCHEDULE_H
#define PFLOW_PSEUDOFLOW_SCHEDULE_H

#include <stdalign.h>

#include "base/atomics.h"
#include "pseudoflow/tuning.h"
#include "store/range.h"

/* A thread's work, as the others see it. */
typedef struct Stall {
    alignas(CACHE_LINE) _Atomic uint64_t tiles; /* the ends of its run, in the two halves */
    alignas(CACHE_LINE) atomic_int offered;     /* 0: `offer` is the owner's; -1: a thief's */
    uint32_t offer[MOST_OFFERED];
} Stall;

/* A tile is the same band of `depth` planes in a row: in a volume, a box of whole rows. */
typedef struct Schedule {
    size_t words, plane, bands, depth, tiles;
    int threads;
    Stall *stalls;
    Watch *watch;
    alignas(CACHE_LINE) atomic_int busy; /* threads that work, and offers that are open */
    atomic_int idle;
} Schedule;

/* `stride` is the size of a grid's plane, or 0. False if memory is short. */
bool pf_schedule_open(Schedule *schedule, const Problem *problem, const Tuning *tuning,
                      size_t stride);
void pf_schedule_close(Schedule *schedule);

/* Gives each thread a run of the tiles, or none. Every thread of a team calls this, and then works
 * until pf_steal_nodes returns 0. */
void pf_schedule_begin(Schedule *schedule, bool deals_tiles);

/* For a busy thread: whether all others are idle, and all their work visible to it. */
static inline bool is_alone(Schedule *schedule) {
    return observe(&schedule->busy) == 1;
}

bool pf_take_tile(Schedule *schedule, int thread, size_t *tile, Counters *counters);

/* The bitmap words of a tile in one of its `depth` planes. */
Range pf_tile_words(const Schedule *schedule, size_t tile, size_t layer);

/* Where the thread may write nodes for others to steal, or NULL if none is waiting for any. */
static inline uint32_t *offer_space(Schedule *schedule, int thread) {
    Stall *stall = &schedule->stalls[thread];
    return peek(&schedule->idle) > 0 && observe(&stall->offered) == 0 ? stall->offer : NULL;
}

/* How many of its `queued` nodes a thread offers. */
static inline size_t offer_size(size_t queued) {
    return queued / 2 < MOST_OFFERED ? queued / 2 : MOST_OFFERED;
}

static inline void make_offer(Schedule *schedule, int thread, size_t count) {
    bump(&schedule->busy, 1);
    publish(&schedule->stalls[thread].offered, (int)count);
}

/* Waits for an offer and copies it to `nodes`. Returns its size, or 0 when the round is over. */
size_t pf_steal_nodes(Schedule *schedule, int thread, uint32_t nodes[MOST_OFFERED],
                      Counters *counters);

#endif
