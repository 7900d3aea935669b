/* A growing list of exact numbers. All count one unit, which becomes finer when a number needs
 * that. Zero it to begin. */
#ifndef PFLOW_PROBLEMS_COST_SERIES_H
#define PFLOW_PROBLEMS_COST_SERIES_H

#include "problems/cost/integers.h"

/* count * unit. The count may be plus or minus WIDE_INFINITE or WIDE_TOO_LARGE. */
typedef struct Quantity {
    Wide count;
    Unit unit;
} Quantity;

typedef struct Series {
    Integers entries; /* in 64 bits, plus and minus INT64_MAX are the infinities */
    size_t count, room;
    Unit unit;
    bool has_negative;
} Series;

static inline bool same_unit(Unit a, Unit b) {
    return a.decimals == b.decimals && a.bits == b.bits;
}

static inline Unit finer_unit(Unit a, Unit b) {
    return (Unit){a.decimals > b.decimals ? a.decimals : b.decimals,
                  a.bits > b.bits ? a.bits : b.bits};
}

/* A quantity counted in a unit that is at least as fine as its own. */
Wide pf_quantity_in(Quantity quantity, Unit unit);

/* Exactly; the number is not NaN. */
Quantity pf_quantity_of(double number);

/* An entry counted in `unit`, which is at least as fine as the series' own. */
static inline Wide series_at(const Series *series, size_t index, Unit unit) {
    Wide entry = integer_at(series->entries, index);
    if (!series->entries.wide && (entry == INT64_MAX || entry == -INT64_MAX))
        return entry > 0 ? WIDE_INFINITE : -WIDE_INFINITE;
    return same_unit(unit, series->unit) ? entry
                                         : pf_quantity_in((Quantity){entry, series->unit}, unit);
}

/* These three are false if memory ran out, and then the entries so far keep their values. */
bool pf_series_reserve(Series *series, size_t more);
bool pf_series_add_any(Series *series, Quantity quantity);
bool pf_series_extend(Series *series, const Series *more);

static inline bool series_add(Series *series, Quantity quantity) {
    if (series->count == series->room || !same_unit(quantity.unit, series->unit) ||
        quantity.count >= INT64_MAX || quantity.count <= -INT64_MAX)
        return pf_series_add_any(series, quantity);
    series->has_negative |= quantity.count < 0;
    integer_set(series->entries, series->count++, quantity.count);
    return true;
}

#endif
