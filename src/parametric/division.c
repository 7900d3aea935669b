/* Sharing parts among the threads, and noting what they come to. A thread finishes its own small
 * parts depth first, while they are in its cache, and then takes the largest shared one. */
#include "parametric/division.h"

#include "base/atomics.h"
#include "base/error.h"
#include "base/memory.h"

enum { PARTS_FOR_A_THREAD = 16, FEWEST_SHARED = 4, CACHED_NODES = 8192, WORTH_A_COPY = 1 << 21 };

pflow_status pf_division_begin(Division *division, pflow_error *error) {
    const Model *model = division->model;
    size_t least = model->nodes / PARTS_FOR_A_THREAD / (size_t)model->threads + FEWEST_SHARED;
    division->least_shared = least < CACHED_NODES ? (uint32_t)least : CACHED_NODES;
    division->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    division->order = pf_allocate(model->nodes, sizeof *division->order);
    division->sizes = pf_allocate(model->nodes + 1, sizeof *division->sizes);
    division->shared = pf_allocate(model->nodes / division->least_shared, sizeof(Part));
    division->findings =
        pf_allocate(model->ladder->kind == LADDER_LIST ? 0 : model->nodes, sizeof(Ratio));
    if (division->order && division->sizes && division->shared && division->findings)
        return PFLOW_OK;
    return pf_out_of_memory(model->nodes * sizeof(Stop), "the parametric analysis", error);
}

void pf_division_end(Division *division) {
    pf_free(division->order);
    pf_free(division->sizes);
    pf_free(division->shared);
    pf_free(division->findings);
}

/* A shared run has less than `least_shared` nodes in small parts, and then at most one other part.
 * Each side of that leaves the thread less than `least_shared` nodes again. */
bool pf_divider_begin(Divider *divider, Division *division) {
    size_t room = 3 * (size_t)division->least_shared + 1;
    size_t hinges = division->model->bends ? division->model->hinge_count : 0;
    *divider = (Divider){.division = division,
                         .threads = 1,
                         .own = pf_allocate(room, sizeof(Part)),
                         .hinge_scratch = pf_allocate(hinges, sizeof(uint32_t))};
    if (!divider->own || !divider->hinge_scratch)
        pf_division_lacks(division, room * sizeof(Part) + hinges * sizeof(uint32_t),
                          "a thread's parts");
    return divider->own && divider->hinge_scratch;
}

void pf_divider_end(Divider *divider) {
    Division *division = divider->division;
    pthread_mutex_lock(&division->lock);
    counters_add(&division->chain->counters, &divider->counters);
    pthread_mutex_unlock(&division->lock);
    pf_free(divider->own);
    pf_free(divider->hinge_scratch);
}

/* ---- Stopping ---- */

void pf_division_fail(Division *division, pflow_status status, const pflow_error *error) {
    pthread_mutex_lock(&division->lock);
    if (peek(&division->status) == PFLOW_OK) {
        division->overflowed = !error;
        if (error)
            division->error = *error;
        poke(&division->status, status);
    }
    pthread_mutex_unlock(&division->lock);
}

void pf_division_lacks(Division *division, size_t bytes, const char *purpose) {
    pflow_error error;
    pf_division_fail(division, pf_out_of_memory(bytes, purpose, &error), &error);
}

bool pf_division_stopped(Divider *divider) {
    Division *division = divider->division;
    Watch *watch = division->model->watch;
    size_t settled =
        divider->settled ? bump(&division->settled, divider->settled) : peek(&division->settled);
    divider->settled = 0;
    if (pthread_equal(watch->caller, pthread_self()))
        watch->progress.fraction = (double)settled / (double)division->model->nodes;
    if (pf_watch_cancelled(watch) || peek(&division->status) != PFLOW_OK)
        return true;
    divider->work = 0;
    return false;
}

/* ---- The shared parts ---- */

static void share(Division *division, Part parts) {
    pthread_mutex_lock(&division->lock);
    Part *heap = division->shared;
    size_t place = division->shared_count++;
    for (; place > 0 && part_size(&heap[(place - 1) / 2]) < part_size(&parts);
         place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = parts;
    bump(&division->unfinished, 1);
    poke(&division->waiting, division->shared_count);
    pthread_mutex_unlock(&division->lock);
}

static void remove_top(Division *division) {
    Part *heap = division->shared, last = heap[--division->shared_count];
    size_t place = 0, count = division->shared_count;
    for (size_t child = 1; child < count; place = child, child = 2 * place + 1) {
        child += child + 1 < count && part_size(&heap[child + 1]) > part_size(&heap[child]);
        if (part_size(&heap[child]) <= part_size(&last))
            break;
        heap[place] = heap[child];
    }
    heap[place] = last;
    poke(&division->waiting, count);
}

static bool take_shared(Divider *divider) {
    Division *division = divider->division;
    if (peek(&division->waiting) == 0)
        return false;
    pthread_mutex_lock(&division->lock);
    divider->has_shared = division->shared_count > 0;
    if (divider->has_shared) {
        divider->own[divider->own_count++] = division->shared[0];
        remove_top(division);
    }
    pthread_mutex_unlock(&division->lock);
    return divider->has_shared;
}

void pf_offer_parts(Divider *divider, Part parts) {
    Division *division = divider->division;
    while (part_size(&parts) >= division->least_shared) {
        Part run = parts;
        for (run.end = run.begin; part_size(&run) < division->least_shared;)
            run.end += division->sizes[run.end];
        parts.begin = run.end;
        share(division, run);
    }
    if (part_size(&parts) > 0)
        divider->own[divider->own_count++] = parts;
}

bool pf_take_part(Divider *divider, Part *part) {
    Division *division = divider->division;
    if (divider->own_count == 0 && divider->has_shared) {
        divider->has_shared = false;
        report_done(&division->unfinished, (size_t)-1);
    }
    for (unsigned attempts = 0; divider->own_count == 0 && !take_shared(divider);
         back_off(&attempts))
        if (observe(&division->unfinished) == 0 || pf_division_stopped(divider))
            return false;
    Part *top = &divider->own[divider->own_count - 1];
    *part = *top;
    top->begin = part->end = part->begin + division->sizes[part->begin];
    divider->own_count -= top->begin == top->end;
    return !must_stop(divider, part_size(part)) && peek(&division->status) == PFLOW_OK;
}

/* A part well above one thread's share would keep the others waiting. Copying it for the concurrent
 * engine pays only with many nodes or many threads. */
bool pf_is_large(const Division *division, const Part *part) {
    const Model *model = division->model;
    size_t product = (size_t)part_size(part) * (size_t)model->threads;
    return 5 * product > 6 * model->nodes &&
           (product >= WORTH_A_COPY || division->options->stress.seed);
}

bool pf_has_large_part(const Divider *divider) {
    const Division *division = divider->division;
    return (divider->own_count > 0 && pf_is_large(division, &divider->own[0])) ||
           (division->shared_count > 0 && pf_is_large(division, &division->shared[0]));
}

/* ---- Steps ---- */

static uint32_t step_outside(const Model *model, bool below) {
    if (below == model->is_mirrored)
        return PFLOW_NEVER;
    return model->ladder->kind == LADDER_LIST ? 0 : PFLOW_ALWAYS;
}

Part pf_whole_part(Division *division) {
    const Model *model = division->model;
    Part whole = {.highest = model->ladder->rungs};
    for (pflow_node node = 0; node < model->nodes; node++) {
        if (model->pins[node])
            division->chain->node_steps[node] =
                step_outside(model, model->pins[node] == PIN_SOURCE);
        else
            division->order[whole.end++] = node;
    }
    division->sizes[0] = whole.end;
    return whole;
}

static void settle(Divider *divider, const Part *part, uint32_t step) {
    const pflow_node *order = divider->division->order;
    uint32_t *steps = divider->division->chain->node_steps;
    for (uint32_t i = part->begin, end = part->end; i < end; i++)
        steps[order[i]] = step;
    divider->settled += part_size(part);
}

void pf_settle_outside(Divider *divider, const Part *part, bool below) {
    settle(divider, part, step_outside(divider->division->model, below));
}

void pf_settle_at(Divider *divider, const Part *part, Ratio lambda) {
    Division *division = divider->division;
    if (part_size(part) == 0)
        return;
    size_t finding = bump(&division->finding_count, 1);
    division->findings[finding] = division->model->is_mirrored ? ratio_negated(lambda) : lambda;
    settle(divider, part, (uint32_t)finding);
}

void pf_settle_on_rung(Divider *divider, const Part *part, uint64_t rung) {
    const Model *model = divider->division->model;
    const Ladder *ladder = model->ladder;
    if (rung == 0 || rung == ladder->rungs)
        pf_settle_outside(divider, part, rung == 0);
    else if (ladder->kind == LADDER_LIST)
        settle(divider, part, (uint32_t)(model->is_mirrored ? ladder->rungs - rung : rung));
    else
        pf_settle_at(divider, part, pf_model_rung(model, rung - model->is_mirrored));
}
