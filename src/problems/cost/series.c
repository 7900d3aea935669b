/* Growing, widening and rescaling a list of exact numbers. */
#include "problems/cost/series.h"

#include <math.h>
#include <string.h>

#include "base/floating.h"
#include "base/number.h"

Wide pf_quantity_in(Quantity quantity, Unit unit) {
    if (wide_magnitude(quantity.count) >= (UnsignedWide)WIDE_TOO_LARGE)
        return quantity.count;
    Wide scaled = pf_times_power_of_two(quantity.count, unit.bits - quantity.unit.bits);
    return pf_times_power_of_ten(scaled, unit.decimals - quantity.unit.decimals);
}

Quantity pf_quantity_of(double number) {
    if (isinf(number))
        return (Quantity){.count = number > 0 ? WIDE_INFINITE : -WIDE_INFINITE};
    if (number == 0)
        return (Quantity){0};
    Floating parts = floating_split(number);
    int bits = floating_places(parts) > 0 ? floating_places(parts) : 0;
    return (Quantity){pf_times_power_of_two(parts.mantissa, parts.exponent + bits), {.bits = bits}};
}

static bool is_infinite(Wide count) {
    return wide_magnitude(count) == (UnsignedWide)WIDE_INFINITE;
}

static bool needs_wide(Wide count) {
    return wide_magnitude(count) >= INT64_MAX && !is_infinite(count);
}

static void store(Integers entries, size_t index, Wide count) {
    if (!entries.wide && is_infinite(count))
        count = count > 0 ? INT64_MAX : -INT64_MAX;
    integer_set(entries, index, count);
}

bool pf_series_reserve(Series *series, size_t more) {
    if (more <= series->room - series->count)
        return true;
    size_t room = series->count + (more > series->room ? more : series->room);
    void *data = pf_reallocate(series->entries.data, room, integer_size(series->entries.wide));
    if (!data)
        return false;
    series->entries.data = data;
    series->room = room;
    return true;
}

/* Counts the entries in a finer unit, and in 128 bits if that is asked for or needed. */
static bool convert(Series *series, Unit unit, bool wide) {
    wide |= series->entries.wide;
    for (size_t i = 0; i < series->count && !wide; i++)
        wide = needs_wide(series_at(series, i, unit));
    bool moves = wide != series->entries.wide;
    Integers entries = moves ? new_integers(series->room, wide) : series->entries;
    if (!entries.data)
        return false;
    for (size_t i = 0; i < series->count; i++)
        store(entries, i, series_at(series, i, unit));
    if (moves)
        pf_free(series->entries.data);
    series->entries = entries;
    series->unit = unit;
    return true;
}

bool pf_series_add_any(Series *series, Quantity quantity) {
    Unit unit = finer_unit(series->unit, quantity.unit);
    Wide count = pf_quantity_in(quantity, unit);
    bool fits = same_unit(unit, series->unit) && (series->entries.wide || !needs_wide(count));
    if (!pf_series_reserve(series, 1) || (!fits && !convert(series, unit, needs_wide(count))))
        return false;
    series->has_negative |= count < 0;
    store(series->entries, series->count++, count);
    return true;
}

bool pf_series_extend(Series *series, const Series *more) {
    if (!pf_series_reserve(series, more->count))
        return false;
    bool alike = same_unit(series->unit, more->unit) && series->entries.wide == more->entries.wide;
    if (alike && more->count > 0) {
        size_t size = integer_size(more->entries.wide);
        memcpy((char *)series->entries.data + series->count * size, more->entries.data,
               more->count * size);
        series->count += more->count;
        series->has_negative |= more->has_negative;
        return true;
    }
    for (size_t i = 0; i < more->count; i++)
        if (!series_add(series, (Quantity){series_at(more, i, more->unit), more->unit}))
            return false;
    return true;
}
