#include "warm/held.h"

#include <math.h>

#include "base/error.h"
#include "base/number.h"

static Fault add_real(const Column *column, size_t index, ColumnType type, Number *number) {
    double entry = INFINITY;
    if (column_is_floating(column))
        entry = column_floating_at(column, index);
    else if (column_integer_at(column, index) == WIDE_TOO_LARGE)
        return FAULT_RANGE;
    else if (column_integer_at(column, index) != column_infinity(column))
        entry = pf_number_to_double(column_integer_at(column, index), (Unit){column->decimals, 0});
    if (isnan(entry))
        return FAULT_NAN;
    const bool is_finite = entry != INFINITY && isfinite(number->real);
    number->real += entry;
    if (type == COLUMN_FLOAT)
        number->real = (float)number->real;
    return entry == -INFINITY || (is_finite && !isfinite(number->real)) ? FAULT_RANGE : FAULT_NONE;
}

static Fault whole_entry(const Column *column, size_t index, int64_t *whole) {
    if (column_is_floating(column)) {
        const double entry = column_floating_at(column, index);
        if (!(entry >= -0x1p63 && entry < 0x1p63))
            return isnan(entry) ? FAULT_NAN : FAULT_RANGE;
        *whole = (int64_t)entry;
        return (double)*whole == entry ? FAULT_NONE : FAULT_FRACTION;
    }
    Wide entry = column_integer_at(column, index);
    if (entry == column_infinity(column))
        return FAULT_RANGE;
    for (int places = column->decimals; places > 0; places--, entry /= 10)
        if (entry % 10 != 0)
            return FAULT_FRACTION;
    *whole = (int64_t)entry;
    return *whole == entry ? FAULT_NONE : FAULT_RANGE;
}

static Fault add_whole(const Column *column, size_t index, ColumnType type, Number *number) {
    int64_t entry = 0;
    Fault fault = whole_entry(column, index, &entry);
    if (!fault && (__builtin_add_overflow(number->whole, entry, &number->whole) ||
                   (type == COLUMN_INT32 && number->whole != (int32_t)number->whole)))
        return FAULT_RANGE;
    return fault;
}

Fault pf_add_entry(const Column *column, size_t index, ColumnType type, bool may_be_negative,
                   Number *number) {
    Fault fault = (is_real(type) ? add_real : add_whole)(column, index, type, number);
    if (!fault && !may_be_negative && (is_real(type) ? number->real < 0 : number->whole < 0))
        return FAULT_NEGATIVE;
    return fault;
}

pflow_status pf_explain_fault(Fault fault, const char *what, const char *kind, size_t index,
                              pflow_error *error) {
    static const char *const words[] = {[FAULT_NAN] = "is NaN",
                                        [FAULT_NEGATIVE] = "is negative",
                                        [FAULT_FRACTION] =
                                            "is no whole number, and the solver holds integers",
                                        [FAULT_RANGE] = "is out of the range of the solver's type"};
    return pf_fail(error, fault < FAULT_FRACTION ? PFLOW_INVALID : PFLOW_LIMIT, "%s of %s %zu %s",
                   what, kind, index, words[fault]);
}
