/* Moving a part, with its flow, from one lambda to another. */
#ifndef PFLOW_PARAMETRIC_SOLVER_SUPPLY_H
#define PFLOW_PARAMETRIC_SOLVER_SUPPLY_H

#include <math.h>

#include "parametric/solver/graph.h"

typedef struct Rescaling {
    Divisor old;
    Modular scale;
    double factor;
    bool overflowed;
} Rescaling;

/* Any flow will do as a start, so it is rounded. One that saturates the arc still does. Both halves
 * of a pair come to the same, since `wins_ties` holds for just one. */
static inline void rescale_half(Arc *arc, bool wins_ties, Rescaling *rescaling) {
    Residual total = arc->room[OUT] + arc->room[IN], out = 0;
    if (total >= AMPLE) {
        double scaled = (double)share_of(arc) * rescaling->factor;
        bool fits = fabs(scaled) < (double)AMPLE / 2;
        rescaling->overflowed |= !fits;
        out = (arc->is_infinite ? AMPLE : 0) +
              (fits ? (Residual)(scaled + copysign(0.5, scaled)) : 0);
    } else {
        bool is_less = arc->room[OUT] < arc->room[IN] + wins_ties;
        Residual less = (Residual)((double)arc->room[is_less ? OUT : IN] * rescaling->factor + 0.5);
        total = (Residual)(quotient_of(total, rescaling->old) * rescaling->scale);
        out = is_less ? less : total - less;
    }
    arc->room[OUT] = out;
    arc->room[IN] = total - out;
}

/* Counts the part at 0 / scale. */
static bool rescale(const Graph *graph, Part *part, Wide scale) {
    const pflow_node *members = members_of(graph, part);
    Arc *arcs = graph->arcs;
    Rescaling rescaling = {divisor_of(part->lambda.denominator), (Modular)scale,
                           (double)(Excess)scale / (double)(Excess)part->lambda.denominator, false};
    for (uint32_t i = 0, count = part_size(part); i < count; i++) {
        pflow_node id = members[i];
        Node *node = &graph->nodes[id];
        Modular excess = graph->fixed[id] * rescaling.scale;
        for (uint32_t a = node->first, end = node->end; a < end; a++) {
            rescale_half(&arcs[a], arcs[a].head > id, &rescaling);
            excess += (Modular)share_of(&arcs[a]);
        }
        node->excess = (Excess)excess;
        if (graph->bent)
            graph->bent[id] = 0;
    }
    part->lambda = (Ratio){0, scale};
    part->has_forest = false;
    return !rescaling.overflowed;
}

static bool bend(const Graph *graph, const Part *part, Ratio lambda) {
    Wide supplies[SAMPLE_BATCH];
    pflow_error error;
    for (uint32_t first = 0; first < part_size(part); first += SAMPLE_BATCH) {
        const pflow_node *members = members_of(graph, part) + first;
        uint32_t left = part_size(part) - first, count = left < SAMPLE_BATCH ? left : SAMPLE_BATCH;
        pflow_status status =
            pf_bent_supplies(graph->model, members, count, lambda, supplies, &error);
        if (status != PFLOW_OK) {
            pf_division_fail(graph->division, status, &error);
            return false;
        }
        for (uint32_t i = 0; i < count; i++) {
            Node *node = &graph->nodes[members[i]];
            Excess *bent = &graph->bent[members[i]];
            node->excess = (Excess)((Modular)node->excess + (Modular)supplies[i] - (Modular)*bent);
            *bent = (Excess)supplies[i];
        }
    }
    return true;
}

/* False after a failure, which it books. */
static bool move_to(const Graph *graph, Part *part, Ratio lambda) {
    if (lambda.denominator != part->lambda.denominator &&
        !rescale(graph, part, lambda.denominator)) {
        pf_division_fail(graph->division, PFLOW_LIMIT, NULL);
        return false;
    }
    const pflow_node *members = members_of(graph, part);
    const Line *supplies = graph->model->supplies;
    Modular change = (Modular)(lambda.numerator - part->lambda.numerator);
    for (uint32_t i = 0, count = part_size(part); i < count; i++) {
        Node *node = &graph->nodes[members[i]];
        node->excess =
            (Excess)((Modular)node->excess + (Modular)supplies[members[i]].slope * change);
    }
    part->lambda = lambda;
    return !graph->bent || bend(graph, part, lambda);
}

/* The line that the part's total excess follows, without hinges and samples. */
static Line total_line(const Graph *graph, const Part *part) {
    const pflow_node *members = members_of(graph, part);
    Modular excess = 0, slope = 0;
    for (uint32_t i = 0, count = part_size(part); i < count; i++) {
        excess += (Modular)graph->nodes[members[i]].excess -
                  (graph->bent ? (Modular)graph->bent[members[i]] : 0);
        slope += (Modular)graph->model->supplies[members[i]].slope;
    }
    excess -= slope * (Modular)part->lambda.numerator;
    return (Line){(Excess)quotient_of((Excess)excess, divisor_of(part->lambda.denominator)),
                  (Excess)slope};
}

#endif
