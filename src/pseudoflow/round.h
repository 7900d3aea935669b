/* One round: each thread processes strong roots, highest label first, a tile at a time.
 *
 * A strong root is in at most one thread's queue, and only that thread moves its excess. No thread
 * ever waits for a lock: it lets go of all that it holds and puts the root aside. */
#ifndef PFLOW_PSEUDOFLOW_ROUND_H
#define PFLOW_PSEUDOFLOW_ROUND_H

#include "pseudoflow/branch.h"
#include "pseudoflow/instance.h"

/* A queued root's label cannot change, so it may be read without the lock. */
static inline uint32_t queue_root(Worker *worker, Id root) {
    uint32_t label = peek(&worker->engine->builder.store.nodes[root].label);
    if (!buckets_add(&worker->buckets, (uint32_t)root, label))
        rest(worker, root);
    return label;
}

static void queue_roots(Worker *worker, const uint32_t *roots, size_t count) {
    for (size_t i = 0; i < count; i++)
        queue_root(worker, roots[i]);
}

static void retry_waiting_roots(Worker *worker, unsigned *attempts) {
    back_off(attempts);
    worker->patience = 0;
    queue_roots(worker, worker->waiting, worker->waiting_count);
    worker->waiting_count = 0;
}

/* Returns the root that is to be tried again later, or NO_NODE. */
static inline Id process_root(Worker *worker, const Store *store, Id root) {
    Node *node = &store->nodes[root];
    if (peek(&node->link) == worker->mine)
        normalize(worker);
    return try_lock(worker, node) ? process_branch(worker, store, root) : root;
}

/* A thread that is alone needs no locks, and calls the twin instance that has them compiled out. */
#define PROCESS_BATCH(concurrent) TWIN(batch, concurrent)
void PROCESS_BATCH(0)(Worker *worker, unsigned *attempts);
void PROCESS_BATCH(1)(Worker *worker, unsigned *attempts);

void PROCESS_BATCH(CONCURRENT)(Worker *worker, unsigned *attempts) {
    enum { FAR = 8, NEAR = 4 };
    const Store store = worker->engine->builder.store;
    uint32_t roots[MOST_BATCH];
    size_t count = buckets_take(&worker->buckets, roots, worker->engine->tuning.batch);
    for (size_t i = 0; i < count; i++) {
        if (i + FAR < count)
            prefetch_node(&store, roots[i + FAR]);
        if (i + NEAR < count)
            prefetch_fan(&store, roots[i + NEAR]);
        Id blocked = process_root(worker, &store, roots[i]);
        if (blocked == NO_NODE || !CONCURRENT) {
            *attempts = 0;
        } else {
            normalize(worker);
            if (worker->waiting_count == MOST_WAITING)
                retry_waiting_roots(worker, attempts);
            worker->waiting[worker->waiting_count++] = (uint32_t)blocked;
        }
    }
}

/* A roaming wave that is split makes more pushes, so it is kept whole while it fits a tile. */
static void offer_roots(Worker *worker) {
    Engine *engine = worker->engine;
    Buckets *buckets = &worker->buckets;
    uint32_t *offer;
    if (buckets->count < (engine->pace.together ? engine->tuning.tile : engine->tuning.surplus) ||
        !(offer = offer_space(&engine->schedule, worker->thread)))
        return;
    size_t most = offer_size(buckets->count), count = 0;
    while (count < most && buckets_find_top(buckets, 0))
        count += buckets_take(buckets, offer + count, most - count);
    normalize(worker);
    synchronisation_point(worker);
    make_offer(&engine->schedule, worker->thread, count);
}

typedef enum Until {
    UNTIL_WIDE,    /* the queue would fill a tile */
    UNTIL_BLOCKED, /* only roots that met a lock are left */
    UNTIL_EMPTY
} Until;

/* Processes the queued roots with labels from `floor` up. The targets of a label's mergers are
 * normalized before any lower label starts. */
static void process_buckets(Worker *worker, uint32_t floor, Until until) {
    Buckets *buckets = &worker->buckets;
    unsigned attempts = 0;
    for (uint32_t label = 0; !must_stop(worker);) {
        if (CONCURRENT)
            offer_roots(worker);
        else if (until == UNTIL_WIDE && buckets->count >= worker->engine->tuning.tile)
            return;
        bool found = buckets_find_top(buckets, floor);
        if (worker->held_count > 0 && (!found || buckets->top < label)) {
            normalize(worker);
        } else if (found) {
            label = buckets->top;
            if (CONCURRENT && !is_alone(&worker->engine->schedule))
                PROCESS_BATCH(1)(worker, &attempts);
            else
                PROCESS_BATCH(0)(worker, &attempts);
        } else if (until == UNTIL_EMPTY && worker->waiting_count > 0) {
            retry_waiting_roots(worker, &attempts);
        } else {
            return;
        }
    }
}

/* Queues a tile's strong roots and returns their lowest label, or LABEL_FAR if it has none. */
static uint32_t load_tile(Worker *worker, size_t tile) {
    Engine *engine = worker->engine;
    uint32_t lowest = LABEL_FAR;
    for (size_t layer = 0; layer < engine->schedule.depth; layer++) {
        Range words = pf_tile_words(&engine->schedule, tile, layer);
        for (size_t i = words.begin; i < words.end; i++) {
            for (Word bits = engine->enlisted[i]; bits;) {
                uint32_t label = queue_root(worker, next_node(i, &bits));
                lowest = label < lowest ? label : lowest;
            }
        }
    }
    return lowest;
}

/* Roots that roam the whole graph move as one wave. One thread leads it, with no team to wake,
 * until it is over or has grown wide enough to share. */
#define LEAD_WAVE TWIN(wave, 0)
void LEAD_WAVE(Worker *worker);

#if !CONCURRENT
void LEAD_WAVE(Worker *worker) {
    for (size_t tile = 0; tile < worker->engine->schedule.tiles; tile++)
        load_tile(worker, tile);
    process_buckets(worker, 0, UNTIL_WIDE);
    normalize(worker);
    book_work(worker);
}
#endif

/* Excess that has run far from its tile stays queued until the tiles are done. Then it moves in one
 * wave with that from the other tiles, instead of crossing a long graph once for each. */
static void work_round(Worker *worker) {
    Schedule *schedule = &worker->engine->schedule;
    const uint32_t descent = worker->engine->tuning.descent;
    pf_schedule_begin(schedule, !worker->engine->pace.together);
    for (size_t tile; pf_take_tile(schedule, worker->thread, &tile, &worker->counters);) {
        uint32_t lowest = load_tile(worker, tile);
        if (lowest != LABEL_FAR)
            process_buckets(worker, lowest > descent ? lowest - descent : 0, UNTIL_BLOCKED);
    }
    uint32_t stolen[MOST_OFFERED];
    size_t count = 0;
    do {
        queue_roots(worker, stolen, count);
        process_buckets(worker, 0, UNTIL_EMPTY);
    } while ((count = pf_steal_nodes(schedule, worker->thread, stolen, &worker->counters)) > 0);
    book_work(worker);
}

static pflow_status run_round(Engine *engine, pflow_error *error) {
    const unsigned climb = engine->pace.climb;
    const Problem *problem = engine->problem;
    const Horizon *horizon = &engine->horizon;
    uint32_t ceiling = horizon->level + (horizon_exhausted(horizon) ? climb : 0) + 1;
    size_t labels = (size_t)ceiling + 1;
    size_t room = engine->tuning.queued + problem->network->nodes / (size_t)problem->threads / 2;
    for (Worker *worker = engine->workers; worker < engine->workers + problem->threads; worker++) {
        set_climb(worker, climb);
        worker->ceiling = ceiling;
        if (!buckets_prepare(&worker->buckets, labels, (uint32_t)room))
            return pf_out_of_memory((labels + room) * sizeof(Bucket), "a thread's roots", error);
    }

    if (engine->pace.together)
        LEAD_WAVE(engine->workers);
    if (!engine->pace.together || engine->workers->buckets.count > 0) {
#pragma omp parallel num_threads(problem->threads)
        work_round(own_worker(engine));
    }
    return pf_watch_status(problem->watch, error);
}

#endif
