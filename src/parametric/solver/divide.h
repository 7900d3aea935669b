/* The parametric solver: at which lambda a part is cut, and what follows from the cut.
 *
 * Without rungs, a part is cut at the last lambda at which its total excess is not positive. Both
 * trivial cuts tie there, so either a third is better and divides the part, or that lambda is a
 * breakpoint (Eisner and Severance; Hochbaum, section 9). */
#ifndef PFLOW_PARAMETRIC_SOLVER_DIVIDE_H
#define PFLOW_PARAMETRIC_SOLVER_DIVIDE_H

#include <omp.h>

#include "parametric/solver/build.h"
#include "parametric/solver/certify.h"
#include "parametric/solver/delegate.h"
#include "parametric/solver/rounds.h"
#include "parametric/solver/split.h"
#include "parametric/solver/supply.h"

/* Finds the smallest source side at lambda, and counts it. False if the division has stopped. */
static bool cut_at(const Graph *graph, Divider *divider, Part *part, Ratio lambda,
                   uint32_t *sources) {
    bool is_delegated =
        (graph->division->options->algorithm != 0 || divider->threads > 1) && part_size(part) > 1;
    if (!move_to(graph, part, lambda) ||
        !(is_delegated ? delegate(graph, divider, part) : find_pseudoflow(graph, divider, part)))
        return false;
    divider->counters.steps++;
    part->has_forest = !is_delegated;
    *sources = mark_source_side(graph, part);
    return true;
}

/* The side whose moving excesses will only grow keeps its forest and its labels. */
static void take_sides(const Graph *graph, const Part *part, uint32_t sources, Part *lower,
                       Part *upper) {
    if (sources > 0 && sources < part_size(part))
        separate_sides(graph, part);
    *lower = *upper = *part;
    lower->end = upper->begin = part->begin + sources;
    lower->has_forest &= part->is_reversed;
    upper->has_forest &= !part->is_reversed;
}

/* Either side may be NULL. Neither is offered while the other still reads its marks. */
static void carry_on(const Graph *graph, Divider *divider, const Part *part, const Part *lower,
                     const Part *upper) {
    const Part *sides[] = {upper, lower};
    for (int i = 0; i < 2; i++)
        if (sides[i] && part_size(sides[i]) < part_size(part))
            cut_loose(graph, sides[i]);
    for (int i = 0; i < 2; i++)
        if (sides[i])
            pf_offer_parts(divider, *sides[i]);
}

/* ---- Rungs ---- */

/* The rung at which the part's total excess is nearest to zero, where that is easy to tell. */
static uint64_t choose_rung(const Graph *graph, const Part *part) {
    const Model *model = graph->model;
    uint64_t low = part->lowest, high = part->highest - 1;
    if (graph->bent || low == high)
        return low + (high - low) / 2;
    Line total = total_line(graph, part);
    while (low + 1 < high) {
        uint64_t middle = low + (high - low) / 2;
        *(line_at(total, pf_model_rung(model, middle)) > 0 ? &high : &low) = middle;
    }
    return line_at(total, pf_model_rung(model, low)) + line_at(total, pf_model_rung(model, high)) >
                   0
               ? low
               : high;
}

static void divide_on_rungs(const Graph *graph, Divider *divider, Part part) {
    uint64_t rung = choose_rung(graph, &part);
    uint32_t sources = 0;
    Part lower, upper;
    if (!cut_at(graph, divider, &part, pf_model_rung(graph->model, rung), &sources))
        return;
    take_sides(graph, &part, sources, &lower, &upper);
    lower.highest = rung;
    upper.lowest = rung + 1;
    bool lower_is_open = lower.lowest < lower.highest, upper_is_open = upper.lowest < upper.highest;
    if (!lower_is_open)
        pf_settle_on_rung(divider, &lower, rung);
    if (!upper_is_open)
        pf_settle_on_rung(divider, &upper, rung + 1);
    carry_on(graph, divider, &part, lower_is_open ? &lower : NULL, upper_is_open ? &upper : NULL);
}

/* ---- The continuum ---- */

/* In a part with no excess left, marks the nodes that join as soon as lambda grows. */
static uint32_t mark_rising(const Graph *graph, const Part *part) {
    const Model *model = graph->model;
    const pflow_node *members = members_of(graph, part);
    uint32_t rising = 0;
    for (uint32_t i = 0; i < part_size(part); i++) {
        Wide slope = model->supplies[members[i]].slope;
        slope += model->bends ? pf_hinges_above(model, members[i], part->lambda).slope : 0;
        graph->sides[members[i]] = slope > 0 ? SIDE_SEED : SIDE_SINK;
        rising += slope > 0;
    }
    return rising == part_size(part) ? rising : close_side(graph, part);
}

typedef enum Whereabouts { BELOW_RANGE, IN_RANGE, ABOVE_RANGE } Whereabouts;

static Whereabouts find_balance(const Graph *graph, Divider *divider, const Part *part,
                                Ratio *lambda) {
    const Model *model = graph->model;
    Line total = total_line(graph, part);
    if (model->bends)
        total = pf_line_through_root(model, members_of(graph, part), part_size(part), total,
                                     divider->hinge_scratch);
    Whereabouts where = line_at(total, model->low) > 0     ? BELOW_RANGE
                        : line_at(total, model->high) <= 0 ? ABOVE_RANGE
                                                           : IN_RANGE;
    *lambda = where == BELOW_RANGE   ? model->low
              : where == ABOVE_RANGE ? model->high
                                     : line_root(total);
    return where;
}

static void divide_in_continuum(const Graph *graph, Divider *divider, Part part) {
    Ratio lambda;
    Whereabouts where = find_balance(graph, divider, &part, &lambda);
    uint32_t sources = where != ABOVE_RANGE;
    if (part_size(&part) > 1 && !cut_at(graph, divider, &part, lambda, &sources))
        return;
    bool is_breakpoint = where == IN_RANGE && (sources == 0 || part_size(&part) == 1);
    if (is_breakpoint && part_size(&part) > 1)
        sources = mark_rising(graph, &part);
    Part lower, upper;
    take_sides(graph, &part, sources, &lower, &upper);
    if (is_breakpoint)
        pf_settle_at(divider, &lower, lambda);
    else if (where != IN_RANGE)
        pf_settle_outside(divider, where == BELOW_RANGE ? &lower : &upper, where == BELOW_RANGE);
    carry_on(graph, divider, &part, is_breakpoint || where == BELOW_RANGE ? NULL : &lower,
             where == ABOVE_RANGE ? NULL : &upper);
}

/* ---- The team ---- */

static void divide_part(const Graph *graph, Divider *divider, Part part) {
    if (graph->model->ladder->kind == LADDER_CONTINUUM)
        divide_in_continuum(graph, divider, part);
    else
        divide_on_rungs(graph, divider, part);
}

static void work(const Graph *graph, Divider *divider) {
    for (Part part; pf_take_part(divider, &part);)
        divide_part(graph, divider, part);
}

static void divide_large_parts(const Graph *graph, Divider *divider) {
    for (Part part; pf_has_large_part(divider) && pf_take_part(divider, &part);) {
        divider->threads = pf_is_large(graph->division, &part) ? graph->model->threads : 1;
        divide_part(graph, divider, part);
    }
    divider->threads = 1;
}

static void run_team(const Graph *graph, Divider *first) {
    enum { NODES_FOR_A_TEAM = 200 };
#pragma omp parallel num_threads(graph->model->threads) if (graph->model->nodes >= NODES_FOR_A_TEAM)
    if (omp_get_thread_num() == 0) {
        work(graph, first);
    } else {
        Divider other;
        if (pf_divider_begin(&other, graph->division))
            work(graph, &other);
        pf_divider_end(&other);
    }
}

static void divide(Division *division) {
    const Model *model = division->model;
    const Ladder *ladder = model->ladder;
    bool balances = sizeof(Residual) > sizeof(int32_t) && model->problem->method == METHOD_SPMF;
    Graph graph = {.division = division, .model = model};
    Part whole = pf_whole_part(division);
    whole.lambda = (Ratio){0, balances            ? balancing_scale(model)
                              : ladder->is_common ? ladder->denominator
                                                  : 1};
    pflow_error error;
    pflow_status status = build_graph(&graph, whole.lambda.denominator, &error);
    Divider first = {.division = division};
    if (status != PFLOW_OK) {
        pf_division_fail(division, status, &error);
    } else if (pf_divider_begin(&first, division)) {
        pf_watch_enter(model->watch, PFLOW_PHASE_CUT);
        if (!balances || run_spmf(&graph, &first, &whole)) {
            if (balances || has_lone_arcs(model->network)) /* which leave loops */
                cut_loose(&graph, &whole);
            pf_offer_parts(&first, whole);
            divide_large_parts(&graph, &first);
            run_team(&graph, &first);
        }
    }
    pf_divider_end(&first);
    free_graph(&graph);
}

#endif
