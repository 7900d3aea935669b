/* Choosing scales for a network. A poor choice costs time and nothing else: exact.c checks every
 * answer, and tries again if need be. */
#include "solve/plan.h"

#include "solve/audit.h"

enum {
    NARROW_BITS = 30,
    MIDDLE_BITS = 62,
    SAMPLE_STRIDE = 61,
    LEAST_STAND_IN = 19, /* nobody writes less than 2^19 for infinity */
    STAND_IN_GAP = 8,    /* orders that must lie between a stand-in and ordinary capacities */
    HEADROOM = 16        /* orders left, when rounding, for sums to stay below clamped capacities */
};

static int greater(int a, int b) {
    return a > b ? a : b;
}

static int lesser(int a, int b) {
    return a < b ? a : b;
}

static Scale scale_of(const Plan *plan, Width width) {
    int bits = width == WIDTH_32 ? NARROW_BITS : MIDDLE_BITS;
    Wide limit = width == WIDTH_128 ? plan->widest_limit : ((Wide)1 << bits) - 1;
    return (Scale){.width = width, .unit = plan->finest, .limit = limit};
}

static bool occurs(const Spectrum *spectrum, int order) {
    return spectrum->occurs[order - ORDER_ZERO];
}

static int highest_up_to(const Spectrum *spectrum, int order) {
    order = lesser(order, ORDER_TOO_LARGE);
    while (order > ORDER_ZERO && !occurs(spectrum, order))
        order--;
    return order;
}

Plan pf_plan(const Problem *problem, Width narrowest) {
    const Survey *survey = problem->survey;
    const Spectrum *spectrum = &survey->spectrum;
    size_t entries = problem->network->arcs.entries + problem->network->terminals.entries;
    size_t capacities = 2 * (entries ? entries : 1);
    Plan plan = {
        .narrowest = narrowest,
        .widest_limit = WIDE_INFINITE / (Wide)capacities,
        .may_round = spectrum->has_floating && spectrum->decimals == 0,
        .highest_order = ORDER_ZERO,
        .finite_order = highest_up_to(spectrum, ORDER_TOO_LARGE) + wide_bit_length(capacities),
    };
    for (size_t i = 0; i < survey_piece_count(survey); i++)
        plan.highest_order = greater(plan.highest_order, survey->arcs.pieces[i].order);
    if (plan.may_round && spectrum->exact_bits != ORDER_ZERO)
        plan.exact_bits = spectrum->exact_bits;
    plan.finest = (Unit){.decimals = spectrum->decimals, .bits = plan.exact_bits};

    /* Negative capacities cannot be clamped: they are a part of the value. */
    Scale widest = scale_of(&plan, WIDTH_128);
    if (plan.may_round && spectrum->negative_order > scale_reach(&widest))
        plan.finest.bits -= spectrum->negative_order - scale_reach(&widest);
    return plan;
}

Scale pf_scale_for(const Plan *plan, int order) {
    Scale scale = scale_of(plan, plan->narrowest);
    while (scale_reach(&scale) < order && scale.width != WIDTH_128)
        scale = scale_of(plan, (Width)(scale.width + 1));
    if (scale_reach(&scale) < order && plan->may_round)
        scale.unit.bits -= order - scale_reach(&scale);
    return scale;
}

/* Climbs from the capacities that are surely ordinary to the first wide gap above them. */
static int ordinary_order(const Plan *plan, const Spectrum *spectrum) {
    int sure = greater(NARROW_BITS - plan->finest.bits,
                       LEAST_STAND_IN - 1 + pf_order_of(1, spectrum->decimals));
    int ordinary = highest_up_to(spectrum, sure);
    for (int order = sure + 1; order <= ORDER_TOO_LARGE; order++)
        if (occurs(spectrum, order) && (ordinary == ORDER_ZERO || order - ordinary <= STAND_IN_GAP))
            ordinary = order;
    return ordinary;
}

Scale pf_first_scale(const Plan *plan, const Problem *problem) {
    Problem trial = *problem;
    trial.scale = scale_of(plan, plan->narrowest);
    if (plan->highest_order <= scale_reach(&trial.scale))
        return trial.scale;
    int order = ordinary_order(plan, &problem->survey->spectrum);
    if (order <= scale_reach(&trial.scale))
        return trial.scale;
    if (pf_scale_for(plan, order).unit.bits < plan->finest.bits)
        order += HEADROOM;
    /* The bound on the cut can only narrow the scale, and a sample often shows that it will not. */
    if (pf_bound_on_cut(&trial, SAMPLE_STRIDE) < order)
        order = lesser(order, pf_bound_on_cut(&trial, 1));
    return pf_scale_for(plan, order);
}
