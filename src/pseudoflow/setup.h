/* From the problem to the first pseudoflow: all terminal arcs saturated, and no other flow. */
#ifndef PFLOW_PSEUDOFLOW_SETUP_H
#define PFLOW_PSEUDOFLOW_SETUP_H

#include "pseudoflow/steps.h"

static bool allocate_sets(Engine *engine) {
    Word **sets[] = {&engine->live,     &engine->far,      &engine->deficits,
                     &engine->resting,  &engine->enlisted, &engine->unseen,
                     &engine->frontier, &engine->next,     &engine->open_arcs};
    size_t named = sizeof sets / sizeof *sets, margin = words_for(engine->builder.shape.reach) + 1;
    size_t count = named + (STENCIL ? fan_of(&engine->builder.store, 0).degree : 0);
    engine->set_words = engine->words + margin;
    engine->sets = pf_allocate(margin + count * engine->set_words, sizeof(Word));
    for (size_t i = 0; engine->sets && i < named; i++)
        *sets[i] = engine->sets + margin + i * engine->set_words;
    return engine->sets;
}

static bool allocate_workers(Engine *engine) {
    int threads = engine->problem->threads;
    engine->workers = pf_allocate((size_t)threads, sizeof(Worker));
    size_t room = engine->problem->network->nodes * 2 + 6;
    room = room < engine->tuning.held ? room : engine->tuning.held;
    for (int thread = 0; engine->workers && thread < threads; thread++) {
        engine->workers[thread] = (Worker){.engine = engine,
                                           .thread = thread,
                                           .mine = (Link)(LINK_HELD + thread),
                                           .held = pf_allocate(room, sizeof(Held)),
                                           .held_room = room,
                                           .delays_left = engine->tuning.delayed,
                                           .few_arcs = engine->tuning.few_arcs,

                                           .random = engine->problem->stress.seed + (size_t)thread};
        if (!engine->workers[thread].held)
            return false;
    }
    return engine->workers;
}

static pflow_status allocate_engine(Engine *engine, const Shape *shape, pflow_error *error) {
    const Problem *problem = engine->problem;
    size_t nodes = problem->network->nodes;
    size_t bytes = nodes * (sizeof *engine->queue + sizeof(BucketEntry) / 2 + 2);
    if (problem->wants_flows)
        bytes += nodes * sizeof(Excess) + problem->network->arcs.entries * sizeof(Amount);
    pflow_status status = open_store(&engine->builder, problem, shape, bytes, error);
    if (status != PFLOW_OK)
        return status;
    engine->words = words_for(nodes);
    if (!allocate_sets(engine) || !allocate_workers(engine) ||
        !pf_schedule_open(&engine->schedule, problem, &engine->tuning, shape->reach) ||
        !(engine->queue = pf_allocate(nodes, sizeof *engine->queue)) ||
        (problem->wants_flows && !(engine->supplies = pf_allocate(nodes, sizeof(Excess)))))
        return pf_out_of_memory(bytes, "the solver", error);
    return PFLOW_OK;
}

static void free_engine(Engine *engine) {
    for (int thread = 0; engine->workers && thread < engine->problem->threads; thread++) {
        buckets_free(&engine->workers[thread].buckets);
        pf_free(engine->workers[thread].held);
    }
    pf_free(engine->workers);
    pf_free(engine->sets);
    pf_free(engine->queue);
    pf_free(engine->supplies);
    pf_schedule_close(&engine->schedule);
    close_store(&engine->builder);
}

static void start_word(const Engine *engine, size_t index) {
    size_t first = index * WORD_BITS, count = bit_count(nodes_in_word(engine, index));
    Node *nodes = engine->builder.store.nodes + first;
    Excess *supplies = engine->supplies;
    const bool reversed = engine->builder.reversed;
    Word deficits = 0, strong = 0;
    for (size_t i = count; i-- > 0;) {
        Excess excess = nodes[i].excess = reversed ? -nodes[i].excess : nodes[i].excess;
        poke(&nodes[i].label, excess < 0 ? 0 : LABEL_FAR);
        if (supplies && excess > 0)
            supplies[first + i] = excess;
        deficits += deficits + (excess < 0);
        strong += strong + (excess > 0);
    }
    engine->live[index] = nodes_in_word(engine, index);
    engine->far[index] = engine->live[index] & ~deficits;
    engine->deficits[index] = deficits;
    engine->resting[index] = strong;
}

/* Excess that cannot arrive climbs labels in vain, so the side with less of it does the pushing. */
static pflow_status build(Engine *engine, const Shape *shape, pflow_error *error) {
    pflow_status status = allocate_engine(engine, shape, error);
    if (status != PFLOW_OK)
        return status;
    engine->totals = pass_terminals(&engine->builder, NULL);
    engine->builder.reversed =
        (engine->totals.source > engine->totals.sink) != engine->tuning.turn_round;
    engine->builder.misfit = engine->totals.misfit;
    if (!engine->builder.misfit)
        status = fill_store(&engine->builder, error);
    if (status != PFLOW_OK || engine->builder.misfit)
        return status;
#pragma omp parallel for num_threads(engine->problem->threads) schedule(static)
    for (size_t i = 0; i < engine->words; i++)
        if (!must_stop(own_worker(engine)))
            start_word(engine, i);
    return pf_watch_status(engine->problem->watch, error);
}

#endif
