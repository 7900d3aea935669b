/* From the problem to the first pseudoflow: all terminal arcs saturated, and on the others no flow,
 * or that of a start. */
#ifndef PFLOW_PSEUDOFLOW_SETUP_H
#define PFLOW_PSEUDOFLOW_SETUP_H

#include <string.h>

#include "pseudoflow/head_start.h"
#include "pseudoflow/steps.h"

/* Hands out `count` sets from `memory` on, each after a margin. Returns where the last one ends. */
static Word *deal_sets(Word **const *sets, size_t count, size_t words, size_t margin,
                       Word *memory) {
    for (size_t i = 0; i < count; i++, memory += margin + words)
        *sets[i] = memory + margin;
    return memory;
}

static bool allocate_sets(Engine *engine) {
    enum { SETS = 8, DIGESTS = 4 };
    Digests *digests = &engine->digests;
    Word **const sets[SETS + DIGESTS] = {&engine->live,      &engine->far,      &engine->deficits,
                                         &engine->resting,   &engine->enlisted, &engine->unseen,
                                         &engine->frontier,  &engine->next,     &digests->unseen,
                                         &digests->frontier, &digests->next,    &digests->noted};
    const size_t words = engine->words, groups = words_for(words);
    const size_t margin = words_for(engine->builder.shape.reach) + 2;
    const size_t open = STENCIL ? words * fan_of(&engine->builder.store, 0).degree : 0;
    engine->sets =
        pf_allocate(SETS * (margin + words) + DIGESTS * (margin + groups) + open, sizeof(Word));
    if (engine->sets)
        engine->open_arcs = deal_sets(sets + SETS, DIGESTS, groups, margin,
                                      deal_sets(sets, SETS, words, margin, engine->sets));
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
                                           .random = engine->problem->stress.seed + (size_t)thread};
        if (!engine->workers[thread].held)
            return false;
    }
    return engine->workers;
}

/* What only a running solve needs. Close it whatever the status. */
static pflow_status open_team(Engine *engine, pflow_error *error) {
    const Problem *problem = engine->problem;
    if (allocate_workers(engine) &&
        pf_schedule_open(&engine->schedule, problem, &engine->tuning, engine->builder.shape.reach))
        return PFLOW_OK;
    return pf_out_of_memory((size_t)problem->threads * sizeof(Worker), "the threads", error);
}

static void close_team(Engine *engine) {
    for (int thread = 0; engine->workers && thread < engine->problem->threads; thread++) {
        buckets_free(&engine->workers[thread].buckets);
        pf_free(engine->workers[thread].held);
    }
    pf_free(engine->workers);
    engine->workers = NULL;
    pf_schedule_close(&engine->schedule);
}

static bool allocate_repair(Engine *engine) {
    const Tuning *tuning = &engine->tuning;
    Repair *repair = &engine->repair;
    size_t wanted = engine->problem->network->nodes / tuning->repair_part + tuning->least_repair;
    for (repair->room = 1; repair->room < wanted;)
        repair->room *= 2;
    if ((repair->nodes = pf_allocate(repair->room * WORRIES, sizeof *repair->nodes)))
        memset(repair->nodes, 0, repair->room * WORRIES * sizeof *repair->nodes); /* page it in */
    return repair->nodes;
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
    if (!allocate_sets(engine) || (problem->kept && !allocate_repair(engine)) ||
        !(engine->queue = pf_allocate(nodes, sizeof *engine->queue)) ||
        (problem->wants_flows && !(engine->supplies = pf_allocate(nodes, sizeof(Excess)))))
        return pf_out_of_memory(bytes, "the solver", error);
    return PFLOW_OK;
}

static void destroy_engine(Engine *engine) {
    pf_free(engine->sets);
    pf_free(engine->queue);
    pf_free(engine->supplies);
    pf_free(engine->repair.nodes);
    close_store(&engine->builder);
    pf_free(engine);
}

typedef enum Setting {
    SET_UP_COLD,   /* the excesses are those of the input's direction */
    SET_UP_START,  /* likewise, and a start's flows are to follow */
    SET_UP_CURRENT /* they are the store's, and the nodes may be in any state */
} Setting;

SPECIALISED void start_word(const Engine *engine, size_t index, Setting setting) {
    size_t first = index * WORD_BITS, count = bit_count(nodes_in_word(engine, index));
    Node *nodes = engine->builder.store.nodes + first;
    Excess *supplies = setting == SET_UP_CURRENT ? NULL : engine->supplies;
    const bool reversed = setting != SET_UP_CURRENT && engine->builder.reversed;
    Word deficits = 0, strong = 0;
    for (size_t i = 0; i < count; i++) {
        Excess excess = nodes[i].excess = reversed ? -nodes[i].excess : nodes[i].excess;
        if (setting == SET_UP_CURRENT)
            settle(&nodes[i], excess < 0 ? 0 : LABEL_FAR);
        else
            poke(&nodes[i].label, excess < 0 ? 0 : LABEL_FAR);
        if (supplies && (excess > 0 || setting == SET_UP_START))
            supplies[first + i] = excess;
        deficits |= (Word)(excess < 0) << i;
        strong |= (Word)(excess > 0) << i;
    }
    engine->live[index] = nodes_in_word(engine, index);
    engine->far[index] = engine->live[index] & ~deficits;
    engine->deficits[index] = deficits;
    engine->resting[index] = strong;
}

/* Makes every node live, and a branch of its own. */
static pflow_status start_nodes(Engine *engine, Setting setting, pflow_error *error) {
    Dealer dealer;
    pf_dealer_open(&dealer, engine->words, 0, engine->problem->threads);
#pragma omp parallel num_threads(engine->problem->threads)
    for (Range words; pf_deal(&dealer, &words);) {
        for (size_t i = words.begin; i < words.end && !must_stop(own_worker(engine)); i++) {
            if (setting == SET_UP_COLD)
                start_word(engine, i, SET_UP_COLD);
            else
                start_word(engine, i, setting);
        }
    }
    const pflow_network *network = engine->problem->network;
    const size_t arcs = network->arcs.entries / (network->nodes + 1);
    engine->pace = (Pace){.weight = (unsigned)(arcs / engine->tuning.node_arcs) + 1};
    return pf_watch_status(engine->problem->watch, error);
}

/* Excess that cannot arrive climbs labels in vain, so the side with less of it does the pushing. In
 * a tie it is the side that has the first node: a scan of ascending arcs then tries the short steps
 * first, and does not flood the nodes next to the deficits. */
static bool sink_should_push(const Builder *builder, Totals totals) {
    if (totals.source != totals.sink)
        return totals.source > totals.sink;
    for (pflow_node node = 0; node < builder->problem->network->nodes; node++)
        if (*excess_of(builder, node) != 0)
            return *excess_of(builder, node) < 0;
    return false;
}

static pflow_status build_store(Engine *engine, const Shape *shape, pflow_error *error) {
    Builder *builder = &engine->builder;
    pflow_status status = allocate_engine(engine, shape, error);
    if (status != PFLOW_OK)
        return status;
    engine->totals = pass_terminals(builder, NULL);
    builder->reversed = sink_should_push(builder, engine->totals) != engine->tuning.turn_round;
    builder->misfit = engine->totals.misfit ? MISFIT_SIZE : MISFIT_NONE;
    return builder->misfit ? PFLOW_OK : fill_store(builder, error);
}

static pflow_status start_pseudoflow(Engine *engine, pflow_error *error) {
    const Problem *problem = engine->problem;
    const bool has_start = problem->start.count > 0;
    pflow_status status = start_nodes(engine, has_start ? SET_UP_START : SET_UP_COLD, error);
    if (status == PFLOW_OK && (has_start || problem->kept))
        status = index_arcs(&engine->builder, error);
    if (status != PFLOW_OK || !has_start)
        return status;
    send_starting_flows(&engine->builder);
    return start_nodes(engine, SET_UP_CURRENT, error);
}

#endif
