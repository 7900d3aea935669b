/* The state of one solve, and of each of its threads. */
#ifndef PFLOW_PSEUDOFLOW_STATE_H
#define PFLOW_PSEUDOFLOW_STATE_H

#include <omp.h>

#include "base/bitmap.h"
#include "graph/lattice.h"
#include "pseudoflow/buckets.h"
#include "pseudoflow/kept/kept.h"
#include "pseudoflow/kept/repair_state.h"
#include "pseudoflow/pace.h"
#include "pseudoflow/schedule.h"
#include "pseudoflow/search/horizon.h"
#include "store/terminals.h"

/* The label of a node that the last global relabeling did not reach: it is dead, or beyond the
 * horizon. It is not one below any label, not even 0. */
#define LABEL_FAR (UINT32_MAX - 1)

/* Node.marks: how far the node has climbed in this round, and a flag. */
enum { MARK_CLIMB = 0x7f, MARK_RESCAN = 0x80 };

enum { NO_NODE = -1 };

/* A node that waits for normalization, and the link that it had. */
typedef struct Held {
    uint32_t node;
    Link link;
} Held;

typedef enum Goal {
    GOAL_LABELS, /* a search against the arcs, which gives each node its distance as its label */
    GOAL_REACH   /* one along the arcs, which labels nothing unless the horizon has a base */
} Goal;

typedef struct Worker {
    alignas(CACHE_LINE) Engine *engine;
    int thread;
    Link mine;        /* the link of a node that this thread holds */
    unsigned climb;   /* the labels that a root may climb in this round */
    unsigned drag;    /* those that any node may, as branches take it along */
    uint32_t ceiling; /* labels from here up could be wrong about the far nodes */
    Buckets buckets;
    Held *held; /* a stack, with each node above its parent */
    size_t held_count, held_room;
    unsigned delays_left;           /* the mergers that may yet wait for the next normalization */
    uint32_t waiting[MOST_WAITING]; /* strong roots that met a lock */
    size_t waiting_count;
    uint64_t booked;   /* its relabels and pushes that the pace knows of */
    unsigned patience; /* steps until it next asks whether to stop */
    bool cancelled;
    uint64_t random;
    Counters counters;
} Worker;

/* Sets of words, for a stencil's sweeps. A word of one of them is a "group". */
typedef struct Digests {
    Word *unseen, *frontier, *next; /* the words that are not empty in the set of that name */
    Word *noted;                    /* those whose open arcs this search has noted */
} Digests;

struct Engine {
    const Problem *problem;
    Tuning tuning;
    Builder builder;
    Totals totals;
    Schedule schedule;
    Worker *workers;

    /* Sets of nodes. Each has `words` words, and a margin before the next. */
    size_t words;
    Word *sets;
    Word *live;     /* may still reach a deficit */
    Word *far;      /* live, with LABEL_FAR */
    Word *deficits; /* have negative excess, and so are roots with label 0 */
    Word *resting;  /* the strong roots that are in no queue; the dead ones are stranded */
    Word *enlisted; /* the strong roots that a round starts from; in recovery, the tangled nodes */
    Word *unseen, *frontier, *next;
    Digests digests;
    Word *open_arcs; /* of a stencil: see sweep.h */

    uint32_t *queue;  /* of a search */
    Excess *supplies; /* only for flows: each node's first excess, if positive or from a start */
    Horizon horizon;
    Pace pace;
    Repair repair; /* only if the engine is kept */
};

/* What the terminal on the side that pushes supplies. */
static inline Total pushed_total(const Engine *engine) {
    return engine->builder.reversed ? engine->totals.sink : engine->totals.source;
}

static inline Worker *own_worker(const Engine *engine) {
    return &engine->workers[CONCURRENT ? omp_get_thread_num() : 0];
}

static inline Word nodes_in_word(const Engine *engine, size_t index) {
    size_t left = engine->problem->network->nodes - index * WORD_BITS;
    return left < WORD_BITS ? bit_of((Id)left) - 1 : UINT64_MAX;
}

/* Gives a node a label, and makes it a branch of its own. No other thread may be reading it, so
 * these need not be atomic, and can become one store. */
static inline void settle(Node *node, uint32_t label) {
    *(uint32_t *)&node->label = label;
    *(Link *)&node->link = LINK_FREE;
    node->cursor = 0;
    node->marks = 0;
}

#endif
