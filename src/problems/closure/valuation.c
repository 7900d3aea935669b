/* Choosing the unit and the width of a pit's numbers.
 *
 * No flow, excess or pit is worth more than all gains together, and a cost above that bars its
 * block just as well when it is lowered. So the gains alone decide. Integers and decimals are exact
 * or refused; floating-point numbers are rounded down if 128 bits cannot span them. */
#include "problems/closure/valuation.h"

#include <math.h>

#include "base/error.h"
#include "base/floating.h"
#include "base/number.h"

/* Two bits below each type's own, for a sum of two values and for the error of the survey. */
enum { NARROW_BITS = 61, WIDE_BITS = 124, WORTH_THREADS = 1 << 14 };

typedef struct Survey {
    double gains; /* roughly, in the column's own unit */
    int places;   /* the binary places of its floating-point numbers */
} Survey;

/* The gains are the entries with this sign. */
static Survey survey(const Column *column, size_t cells, double sign, int threads) {
    double gains = 0;
    int places = 0;
    bool floating = column_is_floating(column);
#pragma omp parallel for num_threads(threads) reduction(+ : gains) reduction(max : places)
    for (size_t cell = 0; cell < cells; cell++) {
        double number = floating ? column_floating_at(column, cell)
                        : column->type == COLUMN_WIDE
                            ? (double)column_integer_at(column, cell)
                            : (double)(int64_t)column_integer_at(column, cell);
        gains += sign * number > 0 ? sign * number : 0;
        int own = floating && isfinite(number) && number != 0
                      ? floating_places(floating_split(number))
                      : 0;
        places = own > places ? own : places;
    }
    return (Survey){gains, places};
}

static double rounded_entries(const Column *column, size_t cells, Unit unit) {
    size_t count = 0;
    for (size_t cell = 0; column->data && cell < cells; cell++)
        count += pf_column_rounds(column, cell, unit);
    return (double)count;
}

static bool counts(const Column *column, Unit unit) {
    return !column->data || (column->type == COLUMN_INT64 && column->decimals == unit.decimals);
}

static double in_unit(double number, const Column *column, Unit unit) {
    return number > 0 ? number * pow(10, unit.decimals - column->decimals) : 0;
}

/* A power of two above the number, which the order of a sum's terms is then unlikely to change. */
static int order_above(double number) {
    return number > 0 ? ilogb(number * (1 + 1e-6)) + 1 : ORDER_ZERO;
}

pflow_status pf_appraise(const Deposit *deposit, const Factors *factors, int threads,
                         Valuation *valuation, pflow_error *error) {
    const Column *values = &deposit->values, *costs = &deposit->costs;
    size_t cells = cell_count(deposit);
    threads = cells < WORTH_THREADS ? 1 : threads;
    Survey revenues = survey(values, cells, 1, threads);
    Survey refunds = survey(costs, costs->data ? cells : 0, -1, threads);

    int places = revenues.places > refunds.places ? revenues.places : refunds.places;
    Unit unit = {values->decimals > costs->decimals ? values->decimals : costs->decimals, places};
    double factor =
        fmax(1, (double)factors->numerators[factors->count - 1] / (double)factors->denominator);
    double gains =
        factor * in_unit(revenues.gains, values, unit) + in_unit(refunds.gains, costs, unit);
    int order = isfinite(gains) ? order_above(gains) : ORDER_TOO_LARGE;
    int spare = WIDE_BITS - wide_bit_length((uint64_t)factors->denominator) - order;
    if (spare < 0)
        return pf_fail(error, PFLOW_LIMIT,
                       "128 bits cannot hold the sum of the blocks' values to %d decimal places; "
                       "round or scale them",
                       unit.decimals + factors->decimals);
    unit.bits = places < spare ? places : spare;
    int ruinous_bits = order + unit.bits > 0 ? order + unit.bits : 0;

    *valuation = (Valuation){
        .deposit = deposit,
        .unit = unit,
        .is_plain = counts(values, unit) && counts(costs, unit),
        .ruinous = (Wide)1 << ruinous_bits,
        .is_wide = ruinous_bits + wide_bit_length((uint64_t)factors->denominator) > NARROW_BITS};
    if (unit.bits < places)
        valuation->error_bound = ldexp(factor * rounded_entries(values, cells, unit) +
                                           rounded_entries(costs, cells, unit),
                                       -unit.bits);
    return PFLOW_OK;
}
