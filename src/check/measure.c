/* Every entry is an integer times powers of two and five. It is multiplied out in 256 bits, and
 * then shifted. */
#include "check/measure.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"

enum { MANTISSA_BITS = 53, FIVES_IN_A_WORD = 27 };

typedef struct Magnitude {
    UnsignedWide high, low;
} Magnitude;

/* False if the product does not fit. */
static bool multiply(Magnitude *number, uint64_t factor) {
    UnsignedWide lower = (UnsignedWide)(uint64_t)number->low * factor;
    UnsignedWide upper = (number->low >> 64) * factor + (lower >> 64);
    number->low = upper << 64 | (uint64_t)lower;
    return !__builtin_mul_overflow(number->high, factor, &number->high) &&
           !__builtin_add_overflow(number->high, upper >> 64, &number->high);
}

static bool multiply_by_fives(Magnitude *number, int fives) {
    while (fives > 0) {
        uint64_t factor = 1;
        for (int i = 0; i < FIVES_IN_A_WORD && fives > 0; i++, fives--)
            factor *= 5;
        if (!multiply(number, factor))
            return false;
    }
    return true;
}

/* Returns the fraction that is shifted out. */
static long double divide_by_twos(Magnitude *number, int twos) {
    long double fraction = 0;
    while (twos > 0) {
        int step = twos < 63 ? twos : 63;
        uint64_t divisor = UINT64_C(1) << step;
        fraction = (fraction + ((uint64_t)number->low & (divisor - 1))) / divisor;
        number->low = number->low >> step | number->high << (128 - step);
        number->high >>= step;
        twos -= step;
    }
    return fraction;
}

static Measure multiply_out(Wide integer, int fives, int twos) {
    if (integer == 0)
        return (Measure){0};
    const Measure too_large = {.whole = integer < 0 ? -WIDE_TOO_LARGE : WIDE_TOO_LARGE};
    Magnitude number = {.low = (UnsignedWide)(integer < 0 ? -integer : integer)};
    if (!multiply_by_fives(&number, fives))
        return too_large;
    long double fraction = divide_by_twos(&number, -twos);
    int shift = twos > 0 ? twos : 0;
    if (number.high || shift > 126 || number.low > (UnsignedWide)(WIDE_TOO_LARGE - 1) >> shift)
        return too_large;

    Wide whole = (Wide)(number.low << shift);
    if (integer > 0)
        return (Measure){whole, fraction};
    if (fraction == 0)
        return (Measure){-whole, 0};
    return (Measure){-whole - 1, fraction < 1 ? 1 - fraction : 0x1p-64L};
}

static Measure measure_floating(double entry, Unit unit) {
    if (!isfinite(entry))
        return (Measure){.whole = entry > 0 ? WIDE_INFINITE : WIDE_INVALID};
    int exponent;
    int64_t mantissa = (int64_t)(frexp(entry, &exponent) * (double)(INT64_C(1) << MANTISSA_BITS));
    return multiply_out(mantissa, unit.decimals,
                        exponent - MANTISSA_BITS + unit.decimals + unit.bits);
}

static Wide integer_at(const Column *column, size_t index) {
    if (column->type == COLUMN_WIDE)
        return ((const Wide *)column->data)[index];
    bool narrow = column->type == COLUMN_INT32;
    int64_t entry =
        narrow ? ((const int32_t *)column->data)[index] : ((const int64_t *)column->data)[index];
    bool infinite = column->max_is_infinite && entry == (narrow ? INT32_MAX : INT64_MAX);
    return infinite ? WIDE_INFINITE : entry;
}

Measure pf_measure(const Column *column, size_t index, Unit unit) {
    if (!column->data)
        return (Measure){0};
    if (column->type == COLUMN_FLOAT)
        return measure_floating(((const float *)column->data)[index], unit);
    if (column->type == COLUMN_DOUBLE)
        return measure_floating(((const double *)column->data)[index], unit);
    Wide entry = integer_at(column, index);
    if (!is_held(entry))
        return (Measure){.whole = entry < WIDE_INVALID ? WIDE_INVALID : entry};
    int tens = unit.decimals - column->decimals;
    return multiply_out(entry, tens, tens + unit.bits);
}

long double pf_approximate(long double count, Unit unit) {
    return ldexpl(count, -unit.bits) / powl(10, unit.decimals);
}

Words pf_amount_words(Sum amount, Unit unit) {
    bool fits = sum_is_wide(amount);
    Wide wide = (Wide)amount.low;
    if (fits && wide == WIDE_INFINITE)
        return (Words){"inf"};
    Words words;
    if (fits && (unit.bits == 0 || unit.decimals == 0) && pf_number_room(unit) <= sizeof words) {
        *pf_write_number(words.text, wide, unit) = '\0';
        return words;
    }
    long double count =
        fits ? (long double)wide : ldexpl(amount.high, 128) + (long double)amount.low;
    snprintf(words.text, sizeof words.text, "%.20Lg", pf_approximate(count, unit));
    return words;
}
