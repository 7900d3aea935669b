/* Single entries of a column, exactly. */
#include "graph/column.h"

#include <math.h>

#include "base/floating.h"
#include "base/number.h"

static bool is_too_large(Wide value) {
    return wide_magnitude(value) >= (UnsignedWide)WIDE_TOO_LARGE;
}

static Wide count_floating(double number, Unit unit) {
    if (!isfinite(number))
        return number < 0 ? -WIDE_TOO_LARGE : WIDE_INFINITE;
    Floating parts = floating_split(number);
    return pf_times_power_of_ten(pf_times_power_of_two(parts.mantissa, parts.exponent + unit.bits),
                                 unit.decimals);
}

Wide pf_column_at(const Column *column, size_t index, Unit unit) {
    if (column_is_floating(column))
        return count_floating(column_floating_at(column, index), unit);
    Wide entry = column_integer_at(column, index);
    if (entry == column_infinity(column))
        return WIDE_INFINITE;
    if (unit.decimals > column->decimals)
        return pf_times_power_of_ten(entry, unit.decimals - column->decimals);
    return unit.bits == 0 || is_too_large(entry) ? entry : pf_times_power_of_two(entry, unit.bits);
}

bool pf_column_rounds(const Column *column, size_t index, Unit unit) {
    if (column_is_floating(column)) {
        double number = column_floating_at(column, index);
        return number != 0 && isfinite(number) &&
               floating_places(floating_split(number)) > unit.bits;
    }
    Wide entry = column_integer_at(column, index);
    return unit.bits < 0 && entry != column_infinity(column) &&
           pf_times_power_of_two(pf_times_power_of_two(entry, unit.bits), -unit.bits) != entry;
}

int pf_order_of(Wide value, int exponent) {
    Wide product = pf_times_power_of_ten(value, exponent);
    if (product == 0)
        return ORDER_ZERO;
    return is_too_large(product) ? ORDER_TOO_LARGE : wide_bit_length(wide_magnitude(product));
}

int pf_column_order(const Column *column, size_t index, int decimals) {
    if (!column_is_floating(column)) {
        Wide entry = column_integer_at(column, index);
        return entry == column_infinity(column) ? ORDER_INFINITE
                                                : pf_order_of(entry, decimals - column->decimals);
    }
    double number = column_floating_at(column, index);
    if (number == 0 || !isfinite(number))
        return number == 0 ? ORDER_ZERO : ORDER_INFINITE;
    int order = floating_order(floating_split(number)) + (decimals ? pf_order_of(1, decimals) : 0);
    return order < ORDER_TOO_LARGE ? order : ORDER_TOO_LARGE;
}
