/* Parallel breadth-first search of the residual graph, from `frontier` through `unseen`.
 *
 * While the frontier is large it steps bottom-up: the unseen nodes, in order, look for a neighbour
 * in it. Then it steps top-down through one queue. Threads take chunks of the current level, and
 * whoever finishes the last chunk opens the next level. There is no barrier, so a level of a few
 * nodes costs little, however many threads there are. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_H
#define PFLOW_PSEUDOFLOW_SEARCH_H

#include <string.h>

#include "pseudoflow/state.h"

typedef enum Goal {
    GOAL_LABELS, /* against the arcs, giving each node its distance as its label */
    GOAL_REACH   /* along the arcs, only taking nodes out of `unseen` */
} Goal;

typedef struct Levels {
    alignas(CACHE_LINE) atomic_size_t taken; /* positions in the queue */
    atomic_size_t end;
    _Atomic uint32_t distance;
    atomic_bool over;
    alignas(CACHE_LINE) atomic_size_t done;
    atomic_size_t filled;
} Levels;

/* The nodes that a thread has found, and the arcs that it has yet to test. Testing them in
 * batches lets their cache misses overlap. */
enum { FOUND_ROOM = 1024, LEAD_ROOM = 96 };

typedef struct Finds {
    uint32_t nodes[FOUND_ROOM];
    size_t count;
    struct Lead {
        Id node;
        const Capacity *residual;
    } leads[LEAD_ROOM];
} Finds;

/* Gives a node its exact label and makes it a branch of its own. True if that is strong. */
static inline bool settle(Node *node, uint32_t label) {
    poke(&node->label, label);
    poke(&node->link, LINK_FREE);
    node->cursor = 0;
    node->marks = 0;
    return node->excess > 0;
}

SPECIALISED bool borders_frontier(const Store *store, const Word *frontier, Id node, Goal goal) {
    Fan fan = fan_of(store, node);
    for (Slot slot = 0; slot < fan.degree; slot++)
        if (bit_test(frontier, head_at(fan, slot)) &&
            *(goal == GOAL_LABELS ? forward_at : backward_at)(store, fan, slot) > 0)
            return true;
    return false;
}

SPECIALISED size_t step_word_bottom_up(Engine *engine, size_t index, uint32_t distance, Goal goal) {
    const Store store = engine->builder.store;
    const Word *frontier = engine->frontier;
    uint64_t unseen = peek(&engine->unseen[index]), found = 0, strong = 0;
    for (uint64_t bits = unseen; bits;) {
        Id node = next_node(index, &bits);
        if (!borders_frontier(&store, frontier, node, goal))
            continue;
        found |= bit_of(node);
        if (goal == GOAL_LABELS && settle(&store.nodes[node], distance))
            strong |= bit_of(node);
    }
    poke(&engine->next[index], found);
    if (found)
        poke(&engine->unseen[index], unseen & ~found);
    if (strong)
        poke(&engine->strong[index], peek(&engine->strong[index]) | strong);
    return bit_count(found);
}

/* Returns the size of the new frontier. */
static size_t step_bottom_up(Engine *engine, uint32_t distance, Goal goal) {
    size_t found = 0;
#pragma omp parallel num_threads(engine->problem->threads) reduction(+ : found)
    {
        Worker *worker = own_worker(engine);
#pragma omp for schedule(dynamic, engine->words / 32 / (size_t)engine->problem->threads + 8) nowait
        for (size_t i = 0; i < engine->words; i++)
            if (!must_stop(worker))
                found += goal == GOAL_LABELS ? step_word_bottom_up(engine, i, distance, GOAL_LABELS)
                                             : step_word_bottom_up(engine, i, distance, GOAL_REACH);
    }
    Word *old = engine->frontier;
    engine->frontier = engine->next;
    engine->next = old;
    return found;
}

static inline void flush_finds(const Engine *engine, Levels *levels, Finds *finds) {
    size_t position = bump(&levels->filled, finds->count);
    memcpy(engine->queue + position, finds->nodes, finds->count * sizeof *finds->nodes);
    finds->count = 0;
}

static inline void follow_leads(const Engine *engine, Levels *levels, Finds *finds, size_t count) {
    if (finds->count + count > FOUND_ROOM)
        flush_finds(engine, levels, finds);
    Word *unseen = engine->unseen;
    size_t found = finds->count;
    for (const struct Lead *lead = finds->leads; lead < finds->leads + count; lead++)
        if (*lead->residual > 0 && bit_take(unseen, lead->node, CONCURRENT))
            finds->nodes[found++] = (uint32_t)lead->node;
    finds->count = found;
}

SPECIALISED void expand_chunk(const Engine *engine, Levels *levels, Finds *finds, Range chunk,
                              Goal goal) {
    enum { FAR = 12, NEAR = 6 };
    const Store store = engine->builder.store;
    const uint32_t *queue = engine->queue, distance = peek(&levels->distance);
    const Word *unseen = engine->unseen;
    size_t leads = 0;
    for (size_t i = chunk.begin; i < chunk.end; i++) {
        if (i + FAR < chunk.end)
            prefetch_node(&store, queue[i + FAR]);
        if (!STENCIL && i + NEAR < chunk.end)
            prefetch_fan(&store, queue[i + NEAR]);
        if (goal == GOAL_LABELS && settle(&store.nodes[queue[i]], distance))
            bit_set(engine->strong, queue[i], CONCURRENT);
        Fan fan = fan_of(&store, queue[i]);
        for (Slot slot = 0; slot < fan.degree; slot++) {
            Id head = head_at(fan, slot);
            if (!bit_test(unseen, head))
                continue;
            const Capacity *residual =
                (goal == GOAL_LABELS ? backward_at : forward_at)(&store, fan, slot);
            __builtin_prefetch(residual);
            finds->leads[leads++] = (struct Lead){head, residual};
            if (leads == LEAD_ROOM) {
                follow_leads(engine, levels, finds, leads);
                leads = 0;
            }
        }
    }
    follow_leads(engine, levels, finds, leads);
    flush_finds(engine, levels, finds);
}

static void open_next_level(Levels *levels, size_t end) {
    size_t filled = peek(&levels->filled);
    if (filled == end) {
        poke(&levels->over, true);
        return;
    }
    poke(&levels->distance, peek(&levels->distance) + 1);
    publish(&levels->end, filled);
}

static void expand_levels(Engine *engine, Levels *levels, Finds *finds, Goal goal) {
    Worker *worker = own_worker(engine);
    for (unsigned attempts = 0;
         !peek(&levels->over) && !pf_watch_cancelled(engine->problem->watch);) {
        size_t begin = peek(&levels->taken), end = observe(&levels->end);
        if (begin >= end) {
            back_off(&attempts);
            continue;
        }
        size_t size = end - begin < engine->tuning.chunk ? end - begin : engine->tuning.chunk;
        synchronisation_point(worker);
        if (!seize(&levels->taken, &begin, begin + size))
            continue;
        attempts = 0;
        if (goal == GOAL_LABELS)
            expand_chunk(engine, levels, finds, (Range){begin, begin + size}, GOAL_LABELS);
        else
            expand_chunk(engine, levels, finds, (Range){begin, begin + size}, GOAL_REACH);
        synchronisation_point(worker);
        if (report_done(&levels->done, size) + size == end)
            open_next_level(levels, end);
    }
}

/* Returns the greatest distance. */
static uint32_t search_top_down(Engine *engine, size_t frontier, uint32_t distance, Goal goal) {
    Levels levels = {.end = frontier, .distance = distance};
#pragma omp parallel num_threads(engine->problem->threads)
    {
        Finds finds;
        finds.count = 0;
#pragma omp for schedule(static) nowait
        for (size_t i = 0; i < engine->words; i++) {
            if (finds.count + WORD_BITS > FOUND_ROOM)
                flush_finds(engine, &levels, &finds);
            for (uint64_t bits = peek(&engine->frontier[i]); bits;)
                finds.nodes[finds.count++] = (uint32_t)next_node(i, &bits);
        }
        flush_finds(engine, &levels, &finds);
#pragma omp barrier
        expand_levels(engine, &levels, &finds, goal);
    }
    return peek(&levels.distance);
}

/* Searches from the nodes of `from`, through those whose bit in `live` is `alive`. What it does not
 * reach stays in `unseen`. Returns the greatest distance. */
static uint32_t search(Engine *engine, const Word *from, bool alive, Goal goal) {
    size_t frontier = 0, unseen = 0, tail_bits = engine->problem->network->nodes % WORD_BITS;
#pragma omp parallel for num_threads(engine->problem->threads) reduction(+ : frontier, unseen)
    for (size_t i = 0; i < engine->words; i++) {
        uint64_t start = peek(&from[i]), open = peek(&engine->live[i]) ^ (alive ? 0 : UINT64_MAX);
        if (i == engine->words - 1 && tail_bits)
            open &= bit_of((Id)tail_bits) - 1;
        poke(&engine->frontier[i], start);
        poke(&engine->unseen[i], open & ~start);
        poke(&engine->strong[i], 0);
        frontier += bit_count(start);
        unseen += bit_count(open & ~start);
    }
    engine->relabeled = unseen;
    uint32_t distance = 0;
    while (unseen > 0 && unseen < frontier * engine->tuning.bottom_up) {
        frontier = step_bottom_up(engine, ++distance, goal);
        unseen -= frontier;
    }
    return unseen > 0 && frontier > 0 ? search_top_down(engine, frontier, distance, goal)
                                      : distance;
}

#endif
