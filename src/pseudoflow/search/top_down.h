/* A search's steps for small frontiers, through one queue.
 *
 * Threads take chunks of the current level and append what they find. Whoever finishes the last
 * chunk opens the next level, and alone writes the horizon. There is no barrier, so a level of a
 * few nodes costs little however many threads there are. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_TOP_DOWN_H
#define PFLOW_PSEUDOFLOW_SEARCH_TOP_DOWN_H

#if STENCIL
#include "pseudoflow/search/strips.h"
#else
#include "pseudoflow/search/bottom_up.h"
#endif

/* Positions in the queue. The level that is open to all threads ends at `end`. */
typedef struct Levels {
    alignas(CACHE_LINE) atomic_size_t taken;
    atomic_size_t end;
    atomic_bool over;
    size_t chunk;
    alignas(CACHE_LINE) atomic_size_t done;
    atomic_size_t filled;
    atomic_size_t roots; /* enlisted in the level that is being filled */
} Levels;

enum { FOUND_ROOM = 1024, LEAD_ROOM = 192 };

/* An arc to an unseen node. Leads are followed in batches, so that their cache misses overlap. */
typedef struct Lead {
    uint32_t tail;
    Slot slot;
} Lead;

typedef struct Finds {
    size_t count;
    bool shared; /* other threads work on the same level */
    uint32_t nodes[FOUND_ROOM];
} Finds;

static inline void append_finds(const Engine *engine, Levels *levels, Finds *finds) {
    size_t position = bump(&levels->filled, finds->count);
    memcpy(engine->queue + position, finds->nodes, finds->count * sizeof *finds->nodes);
    finds->count = 0;
}

static inline void label_finds(const Engine *engine, Levels *levels, const Finds *finds) {
    Node *nodes = engine->builder.store.nodes;
    const uint32_t label = next_label(engine);
    const bool enlist = horizon_enlists(&engine->horizon);
    size_t roots = 0;
    for (size_t i = 0, count = finds->count; i < count; i++) {
        if (enlist && bit_test(engine->resting, finds->nodes[i])) {
            bit_set(engine->enlisted, finds->nodes[i], CONCURRENT && finds->shared);
            roots++;
        }
    }
    for (size_t i = 0, count = finds->count; i < count; i++)
        settle(&nodes[finds->nodes[i]], label);
    if (roots > 0)
        bump(&levels->roots, roots);
}

static inline void hand_in_finds(const Engine *engine, Levels *levels, Finds *finds, Goal goal) {
    if (gives_labels(engine, goal))
        label_finds(engine, levels, finds);
    append_finds(engine, levels, finds);
}

/* Claims `count` nodes that stand after the finds, and keeps those that this thread wins. */
static inline void claim_nodes(const Engine *engine, Finds *finds, size_t count) {
    const Store store = engine->builder.store;
    Word *unseen = engine->unseen;
    uint32_t *nodes = finds->nodes + finds->count;
    const bool shared = CONCURRENT && finds->shared;
    size_t won = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t node = nodes[won] = nodes[i];
        prefetch_node(&store, node);
        won += bit_take(unseen, node, shared);
    }
    finds->count += won;
}

/* A stencil's arcs lie in other rows: only those to unseen nodes are read, in a loop of their own.
 */
SPECIALISED size_t list_in_stencil(const Engine *engine, Range *chunk, uint32_t *nodes, Goal goal) {
    const Store store = engine->builder.store;
    const Word *unseen = engine->unseen;
    Lead leads[LEAD_ROOM];
    size_t count = 0, open = 0;
    for (; chunk->begin < chunk->end && count + MAX_STENCIL <= LEAD_ROOM; chunk->begin++) {
        Fan fan = fan_of(&store, engine->queue[chunk->begin]);
        for (Slot slot = 0; slot < fan.degree; slot++) {
            leads[count] = (Lead){(uint32_t)fan.tail, slot};
            count += bit_test(unseen, head_at(fan, slot));
        }
    }
    for (const Lead *lead = leads; lead < leads + count; lead++) {
        Fan fan = fan_of(&store, lead->tail);
        nodes[open] = (uint32_t)head_at(fan, lead->slot);
        open += is_passable(&store, fan, lead->slot, goal == GOAL_REACH);
    }
    return open;
}

/* A long list may take several calls: `start` is where it goes on. */
SPECIALISED size_t list_in_lists(const Engine *engine, Range *chunk, Slot *start, uint32_t *nodes,
                                 Goal goal) {
    enum { FAR = 12, NEAR = 6 };
    const Store store = engine->builder.store;
    const Word *unseen = engine->unseen;
    const uint32_t *queue = engine->queue;
    size_t open = 0;
    for (; chunk->begin < chunk->end; chunk->begin++, *start = 0) {
        if (chunk->begin + FAR < chunk->end)
            prefetch_node(&store, queue[chunk->begin + FAR]);
        if (chunk->begin + NEAR < chunk->end)
            prefetch_fan(&store, queue[chunk->begin + NEAR]);
        Fan fan = fan_of(&store, queue[chunk->begin]);
        Slot stop =
            fan.degree - *start > LEAD_ROOM - open ? *start + (Slot)(LEAD_ROOM - open) : fan.degree;
        for (Slot slot = *start; slot < stop; slot++) {
            nodes[open] = (uint32_t)head_at(fan, slot);
            bool fresh = bit_test(unseen, head_at(fan, slot));
            open += fresh & is_passable(&store, fan, slot, goal == GOAL_REACH);
        }
        if ((*start = stop) < fan.degree)
            break;
    }
    return open;
}

SPECIALISED void expand_chunk(const Engine *engine, Levels *levels, Finds *finds, Range chunk,
                              Goal goal) {
    for (Slot start = 0; chunk.begin < chunk.end;) {
        uint32_t *nodes = finds->nodes + finds->count;
        claim_nodes(engine, finds,
                    STENCIL ? list_in_stencil(engine, &chunk, nodes, goal)
                            : list_in_lists(engine, &chunk, &start, nodes, goal));
        if (finds->count + LEAD_ROOM > FOUND_ROOM || chunk.begin == chunk.end)
            hand_in_finds(engine, levels, finds, goal);
    }
}

/* Returns the next level, or nothing if the steps are over. */
static Range close_level(Engine *engine, Levels *levels, size_t end) {
    size_t filled = peek(&levels->filled);
    horizon_advance(&engine->horizon, (Level){filled - end, peek(&levels->roots)});
    poke(&levels->roots, 0);
    if (!horizon_reached(&engine->horizon) &&
        !prefers_bottom_up(engine, engine->horizon.frontier / 2) &&
        !pf_watch_cancelled(engine->problem->watch))
        return (Range){end, filled};
    poke(&levels->over, true);
    return (Range){end, end};
}

static void expand(const Engine *engine, Levels *levels, Finds *finds, Range chunk, Goal goal) {
    finds->shared = chunk.end - chunk.begin < engine->horizon.frontier;
    if (goal == GOAL_LABELS)
        expand_chunk(engine, levels, finds, chunk, GOAL_LABELS);
    else
        expand_chunk(engine, levels, finds, chunk, GOAL_REACH);
}

/* For the thread that has finished a level. It keeps small ones to itself, in its cache. */
static void open_next_level(Engine *engine, Levels *levels, Finds *finds, size_t end, Goal goal) {
    Range level = close_level(engine, levels, end);
    while (level.begin < level.end &&
           level.end - level.begin < engine->tuning.least_chunks * levels->chunk) {
        expand(engine, levels, finds, level, goal);
        level = close_level(engine, levels, level.end);
    }
    poke(&levels->taken, level.begin);
    poke(&levels->done, level.begin);
    publish(&levels->end, level.end);
}

static void expand_levels(Engine *engine, Levels *levels, Finds *finds, Goal goal) {
    Worker *worker = own_worker(engine);
    unsigned attempts = 0;
    while (!peek(&levels->over) && !pf_watch_cancelled(engine->problem->watch)) {
        size_t begin = peek(&levels->taken), end = observe(&levels->end);
        if (begin >= end) {
            back_off(&attempts);
            continue;
        }
        size_t size = end - begin < levels->chunk * 3 / 2 + 1 ? end - begin : levels->chunk;
        synchronisation_point(worker);
        if (!seize(&levels->taken, &begin, begin + size))
            continue;
        attempts = 0;
        expand(engine, levels, finds, (Range){begin, begin + size}, goal);
        synchronisation_point(worker);
        if (report_done(&levels->done, size) + size == end)
            open_next_level(engine, levels, finds, end, goal);
    }
}

/* A node is as much work as its arcs, and a few more. */
static size_t chunk_size(const Engine *engine) {
    const Problem *problem = engine->problem;
    size_t degree = 2 * problem->network->arcs.entries / problem->network->nodes;
    return engine->tuning.chunk / (degree + 8) + 1;
}

/* Goes on until the horizon is reached or the frontier has grown large. The frontier comes and goes
 * as a bitmap. */
static void step_top_down(Engine *engine, Goal goal) {
    Levels levels = {.end = engine->horizon.frontier, .chunk = chunk_size(engine)};
#pragma omp parallel num_threads(engine->problem->threads)
    {
        Finds finds;
        finds.count = 0;
#pragma omp for schedule(static) nowait
        for (size_t i = 0; i < engine->words; i++) {
            if (finds.count + WORD_BITS > FOUND_ROOM)
                append_finds(engine, &levels, &finds);
            while (engine->frontier[i])
                finds.nodes[finds.count++] = (uint32_t)next_node(i, &engine->frontier[i]);
        }
        append_finds(engine, &levels, &finds);
#pragma omp barrier
        expand_levels(engine, &levels, &finds, goal);
    }
    if (!horizon_reached(&engine->horizon))
        for (size_t i = peek(&levels.end); i < peek(&levels.filled); i++)
            bit_set(engine->frontier, engine->queue[i], false);
}

#endif
