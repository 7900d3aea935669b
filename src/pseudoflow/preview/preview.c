#include "pseudoflow/preview/preview.h"

#include "base/memory.h"
#include "graph/view.h"
#include "pseudoflow/instance.h"
#include "pseudoflow/preview/remainder.h"
#include "pseudoflow/pseudoflow.h"

enum {
    COARSE_BITS = 30,
    USEFUL_MARGIN = 1 << 28, /* few residual capacities would exceed a greater one */
    CACHED_NODES = 1 << 16,  /* on fewer, the wide store is as quick */
    STAND_IN_GAP = 6,        /* the orders between ordinary capacities and those that pin a node */
    REMAINDER_PART = 4 /* with more than 1 in so many nodes in doubt, the stencil is quicker */
};

/* The order of the largest ordinary capacity: up from that of a typical piece to the first gap. */
static int ordinary_order(const Survey *survey, int reach) {
    int64_t sum = 0, count = 0;
    for (size_t i = 0; i < survey_piece_count(survey); i++) {
        const int order = survey->arcs.pieces[i].order;
        if (order != ORDER_ZERO && order <= reach)
            sum += order - ORDER_ZERO, count++;
    }
    const int typical = ORDER_ZERO + (int)(count ? sum / count : 0);
    int ordinary = ORDER_ZERO;
    for (int order = ORDER_ZERO; order <= reach; order++)
        if (survey->spectrum.occurs[order - ORDER_ZERO] &&
            (order <= typical || order - ordinary <= STAND_IN_GAP))
            ordinary = order;
    return ordinary;
}

/* False if the numbers are not of a kind that gains. */
static bool find_coarse_scale(const Problem *problem, const Shape *shape, Scale *coarse) {
    const Spectrum *spectrum = &problem->survey->spectrum;
    if (problem->scale.width == WIDTH_32 || !spectrum->has_floating || spectrum->decimals > 0)
        return false;
    const int reach = scale_reach(&problem->scale);
    const int ordinary = ordinary_order(problem->survey, reach);
    int order = ordinary + (spectrum->negative_order != ORDER_ZERO);
    for (int above = ordinary + 1; above <= ORDER_INFINITE; above++)
        if (spectrum->occurs[above - ORDER_ZERO]) /* clamped, it must outweigh a node's arcs */
            order = ordinary + 1 + wide_bit_length(shape->degree);
    *coarse = (Scale){
        .width = WIDTH_32, .unit.bits = COARSE_BITS - order, .limit = ((Wide)1 << COARSE_BITS) - 1};
    return ordinary != ORDER_ZERO && order <= reach && spectrum->negative_order <= order &&
           coarse->unit.bits < problem->scale.unit.bits;
}

/* Raising a negative entry after it is rounded can make it almost a unit too large. */
static Wide raised_entries(const Survey *survey) {
    Wide count = 0;
    for (size_t i = 0; i < survey->terminals.count; i++)
        count += survey->terminals.pieces[i].has_negative ? survey->terminals.pieces[i].count : 0;
    return count;
}

/* Returns how many nodes are in doubt. The terminals are not. */
static size_t find_doubtful(const Problem *problem, Kept *kept, Wide margin, Word *doubtful) {
    const pflow_network *network = problem->network;
    pf_find_doubtful(kept->engine, (int32_t)margin, doubtful);
    if (network->source != PFLOW_NO_NODE)
        bit_take(doubtful, network->source, false);
    if (network->sink != PFLOW_NO_NODE)
        bit_take(doubtful, network->sink, false);
    size_t count = 0;
    for (size_t i = 0; i < words_for(network->nodes); i++)
        count += bit_count(doubtful[i]);
    return count;
}

/* Trades the sides of the doubtful nodes for the remainder's. */
static void exchange_sides(const Word *doubtful, size_t nodes, uint8_t *sides, uint8_t *remaining) {
    for (size_t i = 0; i < words_for(nodes); i++) {
        for (Word bits = doubtful[i]; bits; remaining++) {
            uint8_t *side = &sides[next_node(i, &bits)], old = *side;
            *side = *remaining;
            *remaining = old;
        }
    }
}

/* Turns the coarse cut, with its true weight as the value, into the minimum one. */
static pflow_status settle_doubts(const Problem *problem, const Word *doubtful, Answer *answer,
                                  pflow_error *error) {
    pflow_network *remainder = NULL;
    View view = {0};
    Answer settled = {0};
    Problem small = *problem;
    small.scale = (Scale){.width = problem->scale.width, .limit = problem->scale.limit};
    pflow_status status = pf_make_remainder(problem, answer->sides, doubtful, &remainder, error);
    small.network = remainder;
    if (status == PFLOW_OK)
        status = pf_view_open(&view, &small, false, error);
    if (status == PFLOW_OK)
        status = pf_pseudoflow(&small, &settled, error);
    if (status == PFLOW_OK) {
        exchange_sides(doubtful, problem->network->nodes, answer->sides, settled.sides);
        answer->value += settled.value - pf_weigh_cut(&small, settled.sides);
        counters_add(&answer->counters, &settled.counters);
        status = pf_watch_status(problem->watch, error);
    }
    pf_free(settled.sides);
    pf_view_close(&view);
    pflow_network_destroy(remainder);
    return status;
}

/* Sets `is_exact` if it could make the coarse answer so. */
static pflow_status refine(const Problem *problem, Kept *kept, Answer *answer, bool *is_exact,
                           pflow_error *error) {
    const size_t nodes = problem->network->nodes;
    const int shift = problem->scale.unit.bits - kept->problem.scale.unit.bits;
    const Wide weight = pf_weigh_cut(problem, answer->sides);
    const Wide margin = (weight >> shift) + 1 - answer->value + raised_entries(problem->survey);
    if (margin > USEFUL_MARGIN || pf_watch_cancelled(problem->watch))
        return pf_watch_status(problem->watch, error);
    Word *doubtful = pf_allocate(words_for(nodes), sizeof *doubtful);
    if (!doubtful)
        return pf_out_of_memory(words_for(nodes) * sizeof *doubtful, "the nodes in doubt", error);
    const size_t count = find_doubtful(problem, kept, margin, doubtful);
    pf_kept_drop(kept);
    answer->value = weight;
    *is_exact = count <= nodes / REMAINDER_PART || problem->stress.seed;
    pflow_status status = *is_exact ? settle_doubts(problem, doubtful, answer, error) : PFLOW_OK;
    pf_free(doubtful);
    return status;
}

pflow_status pf_preview(const Problem *problem, const Shape *shape, Answer *answer,
                        pflow_error *error) {
    static Instance *const engines[] = {INSTANCES(1, 32)};
    const bool is_large =
        problem->stress.seed ? problem->stress.seed & 1 : problem->network->nodes > CACHED_NODES;
    Kept kept = {0};
    Problem coarse = *problem;
    coarse.kept = &kept;
    if (!is_large || problem->wants_flows || problem->kept || problem->start.count > 0 ||
        !find_coarse_scale(problem, shape, &coarse.scale))
        return PFLOW_OK;

    Misfit misfit;
    bool is_exact = false;
    pflow_status status = engines[problem->threads > 1](&coarse, shape, answer, &misfit, error);
    if (status == PFLOW_OK && !misfit)
        status = refine(problem, &kept, answer, &is_exact, error);
    pf_kept_drop(&kept);
    if (!is_exact) {
        pf_free(answer->sides);
        answer->sides = NULL;
    }
    return status;
}
