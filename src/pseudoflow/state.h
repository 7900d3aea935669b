/* The state of one solve, and of each of its threads. */
#ifndef PFLOW_PSEUDOFLOW_STATE_H
#define PFLOW_PSEUDOFLOW_STATE_H

#include <omp.h>

#include "pseudoflow/bitmap.h"
#include "pseudoflow/buckets.h"
#include "pseudoflow/schedule.h"
#include "store/terminals.h"

/* The label of a node that can reach no deficit. It is not one below any label, even 0. */
#define LABEL_DEAD (UINT32_MAX - 1)

/* Node.marks: how far the node has climbed in this round, and a flag. */
enum { MARK_CLIMB = 0x7f, MARK_RESCAN = 0x80 };

enum { NO_NODE = -1 };

/* A node that waits for normalization, and the link that it had. */
typedef struct Held {
    uint32_t node;
    Link link;
} Held;

typedef struct Engine Engine;

typedef struct Worker {
    alignas(CACHE_LINE) Store store;
    Engine *engine;
    int thread;
    Link mine; /* the link of a node that this thread holds */
    unsigned climb;
    Buckets buckets;
    Held *held; /* a stack, with each node above its parent */
    size_t held_count, held_room;
    unsigned delayed;
    uint32_t waiting[MOST_WAITING]; /* strong roots that met a lock */
    size_t waiting_count;
    unsigned patience; /* steps until it next asks whether to stop */
    bool cancelled, dawdles;
    uint64_t random;
    Excess stranded; /* the excess of the nodes that it has found dead */
    Counters counters;
} Worker;

struct Engine {
    const Problem *problem;
    Tuning tuning;
    Builder builder;
    Totals totals;
    Schedule schedule;
    Worker *workers;
    size_t words;

    Word *live;                     /* may still reach a deficit */
    Word *deficits;                 /* have negative excess, and so are roots with label 0 */
    Word *strong;                   /* the strong roots that a round starts from */
    Word *stranded;                 /* dead, with positive excess */
    Word *unseen, *frontier, *next; /* of a search */
    Word *bitmaps;                  /* the memory of them all */
    uint32_t *queue;                /* of a search */
    Excess *supplies;               /* each node's first excess, if positive; only for flows */

    uint32_t highest_label; /* after the last global relabeling */
    size_t relabeled;       /* the nodes that it visited */
};

static inline Worker *own_worker(const Engine *engine) {
    return &engine->workers[CONCURRENT ? omp_get_thread_num() : 0];
}

/* Counts a step of work, and now and then asks whether the caller has cancelled. */
static inline bool must_stop(Worker *worker) {
    if (worker->patience-- == 0) {
        worker->cancelled = pf_watch_cancelled(worker->engine->problem->watch);
        worker->patience = worker->cancelled ? 0 : 4096;
    }
    return worker->cancelled;
}

/* Marks a place where the order of the threads matters. */
static inline void synchronisation_point(Worker *worker) {
    if (CONCURRENT && __builtin_expect(worker->dawdles, false))
        pf_dawdle(&worker->random);
}

#endif
