/* How large the numbers of an analysis can grow, and so which unit and width it takes.
 *
 * A cut at lambda = p/q is found with all capacities multiplied by q. At a breakpoint, p is a sum
 * of constants and q one of slopes, so the numbers are as long as those two sums together. Integers
 * and decimals must fit as they are. Floating-point numbers get the finest unit that fits. */
#include <math.h>

#include "base/error.h"
#include "parametric/model.h"

/* The room that a width has for Bounds.magnitude. It leaves four bits for what gathers at nodes. */
#define ROOM_32 0x1p27L
#define ROOM_64 0x1p59L
#define ROOM_128 0x1p123L

#define BALANCING_SCALE 0x1p14L /* the least that the method SPMF counts its flows in */
enum { SAMPLE_BITS = 80, SAMPLE_DECIMALS = 24 }; /* what the values of functions may add */

/* The sizes of a problem's numbers, as they were given. */
typedef struct Sizes {
    Extent constants, slopes;
    long double arcs, largest_arc;
    long double entries; /* of the terminals */
    bool has_pins, has_functions;
} Sizes;

long double pf_units_in_one(Unit unit) {
    return unit.decimals ? powl(10, unit.decimals) : ldexpl(1, unit.bits);
}

static int greater(int a, int b) {
    return a > b ? a : b;
}

static void extend(Extent *sum, const Extent *part) {
    sum->total += part->total;
    sum->bits = greater(sum->bits, part->bits);
    sum->decimals = greater(sum->decimals, part->decimals);
    sum->has_floating |= part->has_floating;
    sum->has_infinite |= part->has_infinite;
}

/* A bound on the finite capacities of some pieces, times 10^decimals. */
static long double total_of(const PieceList *list, int finite_order) {
    long double total = 0;
    for (size_t i = 0; i < list->count; i++) {
        const Piece *piece = &list->pieces[i];
        int columns = (piece->block->forward.data != NULL) + (piece->block->backward.data != NULL);
        total += ldexpl((long double)piece->count * columns,
                        piece->order < finite_order ? piece->order : finite_order);
    }
    return total;
}

static void measure_network(const Model *model, Sizes *sizes) {
    const Survey *survey = &model->survey;
    const Spectrum *spectrum = &survey->spectrum;
    int finite = ORDER_TOO_LARGE, largest = ORDER_ZERO;
    while (finite > ORDER_ZERO && !spectrum->occurs[finite - ORDER_ZERO])
        finite--;
    for (size_t i = 0; i < survey->arcs.count; i++) {
        sizes->has_pins |= survey->arcs.pieces[i].has_terminal;
        largest = greater(largest, survey->arcs.pieces[i].order);
    }
    for (size_t i = 0; i < survey->terminals.count; i++)
        sizes->has_pins |= survey->terminals.pieces[i].order == ORDER_INFINITE;
    long double one = powl(10, spectrum->decimals);
    sizes->arcs = total_of(&survey->arcs, finite) / one;
    sizes->largest_arc = ldexpl(1, largest < finite ? largest : finite) / one;
    sizes->constants = (Extent){.total = total_of(&survey->terminals, finite) / one,
                                .bits = spectrum->exact_bits,
                                .decimals = spectrum->decimals,
                                .has_floating = spectrum->has_floating};
}

static Sizes measure_problem(const Model *model) {
    const pflow_parametric *problem = model->problem;
    Sizes sizes = {.slopes.bits = ORDER_ZERO,
                   .entries = (long double)(problem->arcs + 2 * model->network->terminals.entries)};
    measure_network(model, &sizes);
    for (size_t i = 0; i < problem->family_count; i++) {
        extend(&sizes.constants, &problem->families[i].constant_extent);
        extend(&sizes.slopes, &problem->families[i].slope_extent);
        sizes.has_functions |= problem->families[i].kind == FAMILY_FUNCTION;
    }
    sizes.constants.total += model->sample_total;
    sizes.has_pins |= sizes.constants.has_infinite;
    return sizes;
}

/* The bounds in a unit, if the slopes will be divided by `stretch`. No cut has more capacity than
 * all the terminals' arcs, where those are finite throughout the range. */
static Bounds bound(const Model *model, const Sizes *sizes, Unit unit, long double stretch,
                    long double *largest_arc) {
    const Ladder *ladder = model->ladder;
    const long double one = pf_units_in_one(unit) * (1 + 0x1p-20L); /* the sums were rounded */
    long double constants = sizes->constants.total * one + sizes->entries + 1;
    long double slopes =
        sizes->slopes.total * one + (unit.bits < sizes->slopes.bits) * sizes->entries;
    long double rise = slopes * pf_ladder_reach(ladder), supply = constants + rise;
    long double arcs = sizes->arcs * one;
    *largest_arc = sizes->largest_arc * one;
    Bounds bounds = {.slopes = slopes / stretch + 1,
                     .scale = (long double)ladder->denominator,
                     .has_infinite = model->survey.spectrum.occurs[ORDER_INFINITE - ORDER_ZERO]};
    if (!sizes->has_pins && (slopes == 0 || (ladder->has_low && ladder->has_high))) {
        arcs = fminl(arcs, 2 * supply);
        bounds.has_infinite |= *largest_arc > supply;
        *largest_arc = fminl(*largest_arc, supply);
    }
    bounds.constants =
        constants + fmaxl(arcs, *largest_arc) + (long double)model->network->arcs.entries;
    bounds.magnitude = bounds.scale * (bounds.constants + rise);
    if (ladder->kind == LADDER_CONTINUUM) {
        bounds.magnitude += 2 * bounds.constants * bounds.slopes;
        bounds.scale = fmaxl(bounds.scale, bounds.slopes);
    }
    if (model->problem->method == METHOD_SPMF) {
        bounds.magnitude = fmaxl(bounds.magnitude, bounds.constants * BALANCING_SCALE);
        bounds.scale = fmaxl(bounds.scale, ROOM_64);
    }
    return bounds;
}

static bool fits(const Model *model, const Sizes *sizes, Unit unit) {
    bool is_stretched = model->ladder->kind == LADDER_CONTINUUM && unit.bits > sizes->slopes.bits &&
                        sizes->slopes.total > 0;
    long double stretch = is_stretched ? ldexpl(1, unit.bits - sizes->slopes.bits) : 1, arc = 0;
    Bounds bounds = bound(model, sizes, unit, stretch, &arc);
    return bounds.magnitude < ROOM_128 / 2 &&
           bounds.slopes * stretch * (long double)model->ladder->denominator < ROOM_128;
}

static pflow_status refuse_length(Unit unit, pflow_error *error) {
    if (unit.decimals == 0)
        return pf_fail(error, PFLOW_LIMIT, "the exact analysis needs more than 128 bits");
    return pf_fail(error, PFLOW_LIMIT,
                   "the exact analysis needs more than 128 bits for capacities with %d decimal "
                   "places; round them to fewer",
                   unit.decimals);
}

static Unit finest_unit(const Model *model, const Sizes *sizes, Unit exact) {
    Unit unit = exact;
    if (exact.decimals > 0) {
        unit.decimals += sizes->has_functions ? SAMPLE_DECIMALS : 0;
        while (unit.decimals > exact.decimals && !fits(model, sizes, unit))
            unit.decimals--;
        return unit;
    }
    if (sizes->has_functions && model->sample_total > 0)
        unit.bits = greater(unit.bits, SAMPLE_BITS - ilogbl(model->sample_total));
    bool may_round =
        sizes->has_functions || sizes->constants.has_floating || sizes->slopes.has_floating;
    while (may_round && unit.bits > ORDER_ZERO && !fits(model, sizes, unit))
        unit.bits--;
    return unit;
}

pflow_status pf_choose_unit(Model *model, pflow_error *error) {
    Sizes sizes = measure_problem(model);
    Unit exact = {.decimals = greater(sizes.constants.decimals, sizes.slopes.decimals),
                  .bits = greater(greater(sizes.constants.bits, sizes.slopes.bits), 0)};
    if (exact.decimals > 0 && exact.bits > 0)
        return pf_fail(error, PFLOW_INVALID,
                       "the problem has both decimal capacities and floating-point ones with a "
                       "fraction: use one kind, or whole numbers with either");
    model->unit = finest_unit(model, &sizes, exact);
    if (model->unit.bits < sizes.constants.bits)
        model->rounded_constants = sizes.entries + (long double)model->network->arcs.entries;
    else if (sizes.has_functions)
        model->rounded_constants = sizes.entries;
    if (model->unit.bits < sizes.slopes.bits)
        model->rounded_slopes = sizes.entries;
    long double total = (sizes.constants.total + sizes.slopes.total) * pf_units_in_one(model->unit);
    return total < ROOM_128 ? PFLOW_OK : refuse_length(model->unit, error);
}

static Ratio stretched(Ratio end, Wide stretch) {
    return (Ratio){end.numerator * stretch, end.denominator};
}

pflow_status pf_bound_numbers(Model *model, pflow_error *error) {
    const Ladder *ladder = model->ladder;
    Sizes sizes = measure_problem(model);
    long double largest_arc = 0;
    model->bounds = bound(model, &sizes, model->unit, (long double)model->stretch, &largest_arc);
    if (!(model->bounds.magnitude < ROOM_128) ||
        (long double)model->stretch * (long double)ladder->denominator >= ROOM_128)
        return refuse_length(model->unit, error);
    model->bounds.arc = (Wide)largest_arc + 1;

    /* A missing end must also lie beyond the one that is there. */
    Wide beyond =
        (Wide)(model->bounds.constants + pf_ladder_reach(ladder) * (long double)model->stretch) + 1;
    model->low = ladder->has_low ? stretched(ladder->low, model->stretch) : (Ratio){-beyond, 1};
    model->high = ladder->has_high ? stretched(ladder->high, model->stretch) : (Ratio){beyond, 1};
    return PFLOW_OK;
}

Width pf_model_width(const Model *model) {
    const Bounds *bounds = &model->bounds;
    if (bounds->magnitude >= ROOM_64)
        return WIDTH_128;
    bool is_narrow = (long double)bounds->arc * bounds->scale < 4 * ROOM_32 &&
                     (!bounds->has_infinite || bounds->magnitude < ROOM_32);
    return is_narrow ? WIDTH_32 : WIDTH_64;
}
