/* The values of all cuts of a chain, from one scan of the arcs (Zhang, Ward and Feng, section 2.3).
 *
 * An arc enters the cut at the step of its tail and leaves at that of its head, so the cuts'
 * capacities are running sums. Each is a line in lambda, but for the hinges that cross it: a hinge
 * counts from the later of its kink and its arc's entry, until its arc leaves. */
#include <string.h>

#include "base/memory.h"
#include "parametric/chain.h"

typedef struct Trace {
    const Model *model;
    pflow_chain *chain;
    Line *changes; /* of the cut: at the start, at each step, and never */
    Ratio *kinks;  /* of each hinge that crosses the cut when it begins to rise */
    const Hinge **kinked;
    Keyed *kink_order;
    size_t kink_count;
} Trace;

static void book_piece(const Trace *trace, const Piece *piece, Line *changes) {
    const Block *block = piece->block;
    const uint32_t *steps = trace->chain->node_steps;
    for (size_t i = piece->offset; i < (size_t)piece->offset + piece->count; i++) {
        if (steps[block->tails[i]] == steps[block->heads[i]])
            continue;
        size_t tail = rank_of(trace->chain, block->tails[i]),
               head = rank_of(trace->chain, block->heads[i]);
        Wide capacity = tail < head ? count_in(&block->forward, i, trace->model->unit)
                                    : -count_in(&block->backward, i, trace->model->unit);
        changes[tail].constant += capacity;
        changes[head].constant -= capacity;
    }
}

/* Each share of the arcs and nodes has changes of its own, which are added up afterwards. */
static void book_lines(const Trace *trace, size_t shares) {
    const Model *model = trace->model;
    const PieceList *arcs = &model->survey.arcs;
    size_t ranks = trace->chain->step_count + 2;
#pragma omp parallel for num_threads((int)shares) schedule(static, 1)
    for (size_t share = 0; share < shares; share++) {
        Line *changes = trace->changes + share * ranks;
        for (size_t i = arcs->count * share / shares; i < arcs->count * (share + 1) / shares; i++)
            book_piece(trace, &arcs->pieces[i], changes);
        for (size_t node = model->nodes * share / shares;
             node < model->nodes * (share + 1) / shares; node++)
            line_add(&changes[rank_of(trace->chain, (pflow_node)node)], model->supplies[node], -1);
    }
    for (size_t i = ranks; i < shares * ranks; i++)
        line_add(&trace->changes[i % ranks], trace->changes[i], 1);
    line_add(&trace->changes[0], model->from_source, 1);
}

/* A kink comes before a step at the same lambda. */
static void book_hinge(Trace *trace, const Hinge *hinge) {
    const pflow_chain *chain = trace->chain;
    size_t rank = rank_of(chain, hinge->node);
    Ratio kink = line_root(hinge->line);
    bool joins_first = rank == 0 || (rank <= chain->step_count &&
                                     pf_ratio_compare(chain->steps[rank - 1].lambda, kink) < 0);
    if (!joins_first)
        line_add(&trace->changes[rank], hinge->line, -hinge->sign);
    if (joins_first ? hinge->sign <= 0 : hinge->sign >= 0) {
        trace->kinks[trace->kink_count] = kink;
        trace->kinked[trace->kink_count++] = hinge;
    }
}

static void add_corner(pflow_chain *chain, Line cut, Ratio lambda) {
    if (!chain->corners ||
        (chain->corner_count > 0 &&
         pf_ratio_compare(chain->corners[chain->corner_count - 1].lambda, lambda) == 0))
        return;
    chain->corners[chain->corner_count++] = (Stop){lambda, line_at(cut, lambda)};
}

static void sum_up(const Trace *trace) {
    pflow_chain *chain = trace->chain;
    const Model *model = trace->model;
    Line cut = trace->changes[0];
    if (chain->ladder.has_low)
        add_corner(chain, cut, model->low);
    for (size_t step = 0, kink = 0; step <= chain->step_count; step++) {
        Ratio lambda = step < chain->step_count ? chain->steps[step].lambda : model->high;
        for (; kink < trace->kink_count; kink++) {
            size_t item = trace->kink_order[kink].item;
            if (pf_ratio_compare(trace->kinks[item], lambda) > 0)
                break;
            add_corner(chain, cut, trace->kinks[item]);
            line_add(&cut, trace->kinked[item]->line, 1);
        }
        if (step < chain->step_count) {
            line_add(&cut, trace->changes[step + 1], 1);
            chain->steps[step].value = line_at(cut, lambda);
        }
        if (step < chain->step_count || chain->ladder.has_high)
            add_corner(chain, cut, lambda);
    }
}

static pflow_status trace_lines(Trace *trace, pflow_error *error) {
    const Model *model = trace->model;
    pflow_chain *chain = trace->chain;
    size_t ranks = chain->step_count + 2, hinges = model->hinge_count;
    size_t shares = (size_t)survey_team(&model->survey, model->threads);
    shares = shares * ranks * 4 <= model->nodes ? shares : 1;
    bool has_corners = chain->ladder.kind == LADDER_CONTINUUM;
    trace->changes = pf_allocate(shares * ranks, sizeof *trace->changes);
    trace->kinks = pf_allocate(hinges, sizeof *trace->kinks);
    trace->kinked = pf_allocate(hinges, sizeof(const Hinge *));
    chain->corners = has_corners ? pf_allocate(ranks + hinges, sizeof *chain->corners) : NULL;
    if (trace->changes && trace->kinks && trace->kinked && (chain->corners || !has_corners)) {
        book_lines(trace, shares);
        for (size_t i = 0; i < hinges; i++)
            if (model->hinges[i].line.slope > 0)
                book_hinge(trace, &model->hinges[i]);
        trace->kink_order = pf_sort_ratios(trace->kinks, trace->kink_count);
    }
    if (!trace->kink_order)
        return pf_out_of_memory((ranks + hinges) * 2 * sizeof(Stop), "the cuts' values", error);
    sum_up(trace);
    return PFLOW_OK;
}

static pflow_status add_table(pflow_chain *chain, const Family *family, pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (size_t step = 0; step < chain->step_count && status == PFLOW_OK; step++) {
        Stop *stop = &chain->steps[step];
        Wide capacity = 0;
        status = pf_add_sampled_cut(family, chain->unit, chain->node_steps, step, stop->lambda,
                                    &capacity, error);
        stop->value += capacity * stop->lambda.denominator;
    }
    return status;
}

/* Calling a function for every arc at every step could cost far more than the analysis. So the
 * chain keeps it for the values that are asked for. */
static pflow_status keep_function(pflow_chain *chain, Family family, pflow_error *error) {
    size_t bytes = family.nodes ? family.count * sizeof *family.nodes : 0;
    Family *functions = pf_reallocate(chain->functions, chain->function_count + 1, sizeof family);
    chain->functions = functions ? functions : chain->functions;
    family.storage = functions ? pf_allocate(bytes, 1) : NULL;
    if (!family.storage)
        return pf_out_of_memory(bytes + sizeof family, "the capacity functions", error);
    if (family.nodes)
        family.nodes = memcpy(family.storage, family.nodes, bytes);
    functions[chain->function_count++] = family;
    return PFLOW_OK;
}

pflow_status pf_trace_curve(const Model *model, pflow_chain *chain, pflow_error *error) {
    Trace trace = {.model = model, .chain = chain};
    pflow_status status = trace_lines(&trace, error);
    pf_free(trace.changes);
    pf_free(trace.kinks);
    pf_free((void *)trace.kinked);
    pf_free(trace.kink_order);
    for (size_t i = 0; i < model->problem->family_count && status == PFLOW_OK; i++) {
        const Family *family = &model->problem->families[i];
        if (family->kind == FAMILY_TABLE)
            status = add_table(chain, family, error);
        else if (family->kind == FAMILY_FUNCTION)
            status = keep_function(chain, *family, error);
    }
    return status;
}
