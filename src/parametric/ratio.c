/* Exact fractions of 128-bit integers: their order, their text and their nearest doubles. */
#include "parametric/ratio.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/number.h"

static int length_of(Wide value) {
    return wide_bit_length(wide_magnitude(value));
}

static int compare_wide(Wide a, Wide b) {
    return (a > b) - (a < b);
}

static bool product_fits(Wide a, Wide b) {
    return length_of(a) + length_of(b) < 127;
}

/* Takes the whole part away, which leaves a ratio from 0 to below 1. */
static Wide take_floor(Ratio *ratio) {
    Wide whole = ratio->numerator / ratio->denominator;
    ratio->numerator %= ratio->denominator;
    if (ratio->numerator >= 0)
        return whole;
    ratio->numerator += ratio->denominator;
    return whole - 1;
}

/* Where the cross products are too long, it compares the terms of the continued fractions. */
int pf_ratio_compare(Ratio a, Ratio b) {
    while (!product_fits(a.numerator, b.denominator) || !product_fits(b.numerator, a.denominator)) {
        Wide whole_a = take_floor(&a), whole_b = take_floor(&b);
        if (whole_a != whole_b)
            return compare_wide(whole_a, whole_b);
        if (a.numerator == 0 || b.numerator == 0)
            return compare_wide(a.numerator, b.numerator);
        Ratio inverse = {a.denominator, a.numerator};
        a = (Ratio){b.denominator, b.numerator};
        b = inverse;
    }
    return compare_wide(a.numerator * b.denominator, b.numerator * a.denominator);
}

Wide pf_common_divisor(Wide a, Wide b) {
    UnsignedWide larger = wide_magnitude(a), smaller = wide_magnitude(b);
    while (smaller != 0) {
        UnsignedWide rest = larger % smaller;
        larger = smaller;
        smaller = rest;
    }
    return (Wide)larger;
}

double pf_ratio_to_double(Ratio ratio, Unit unit) {
    Wide divisor = pf_times_power_of_ten(ratio.denominator, unit.decimals);
    if (unit.bits == 0 && length_of(ratio.numerator) <= DBL_MANT_DIG &&
        length_of(divisor) <= DBL_MANT_DIG)
        return (double)(int64_t)ratio.numerator / (double)(int64_t)divisor;
    long double quotient = (long double)ratio.numerator / (long double)ratio.denominator;
    return (double)ldexpl(unit.decimals ? quotient / powl(10, unit.decimals) : quotient,
                          -unit.bits);
}

/* ---- Lowest terms ---- */

/* core * 2^twos * 5^fives, where the core has no factor 2 or 5. */
typedef struct Factors {
    Wide core;
    int twos, fives;
} Factors;

static Factors factors_of(Wide value) {
    Factors factors = {value, 0, 0};
    for (; factors.core % 2 == 0; factors.core /= 2)
        factors.twos++;
    for (; factors.core % 5 == 0; factors.core /= 5)
        factors.fives++;
    return factors;
}

static void cancel(int *above, int *below) {
    int common = *above < *below ? *above : *below;
    *above -= common;
    *below -= common;
}

/* For a ratio other than zero. */
static void reduce(Ratio ratio, Unit unit, Factors *above, Factors *below) {
    Wide common = pf_common_divisor(ratio.numerator, ratio.denominator);
    *above = factors_of(ratio.numerator / common);
    *below = factors_of(ratio.denominator / common);
    below->twos += unit.decimals + unit.bits;
    below->fives += unit.decimals;
    cancel(&above->twos, &below->twos);
    cancel(&above->fives, &below->fives);
}

/* Moves factors into the core for as long as it holds them. */
static void multiply_out(Factors *factors) {
    for (; factors->twos > 0 && product_fits(factors->core, 2); factors->twos--)
        factors->core *= 2;
    for (; factors->fives > 0 && product_fits(factors->core, 5); factors->fives--)
        factors->core *= 5;
}

static bool narrow(Factors factors, int64_t *value) {
    multiply_out(&factors);
    *value = (int64_t)factors.core;
    return *value == factors.core;
}

bool pf_ratio_to_fraction(Ratio ratio, Unit unit, pflow_fraction *fraction) {
    *fraction = (pflow_fraction){0, 1};
    if (ratio.numerator == 0)
        return true;
    Factors above, below;
    reduce(ratio, unit, &above, &below);
    return narrow(above, &fraction->numerator) && narrow(below, &fraction->denominator);
}

/* ---- Text ---- */

static char *multiply_digits(char *start, char *end, int factor) {
    int carry = 0;
    for (char *digit = end; digit-- > start; carry /= 10) {
        carry += (*digit - '0') * factor;
        *digit = (char)('0' + carry % 10);
    }
    if (carry == 0)
        return end;
    memmove(start + 1, start, (size_t)(end - start));
    *start = (char)('0' + carry);
    return end + 1;
}

static char *write_product(char *text, Factors factors) {
    multiply_out(&factors);
    char *end = pf_write_number(text, factors.core, (Unit){0});
    for (int i = 0; i < factors.twos + factors.fives; i++)
        end = multiply_digits(text, end, i < factors.twos ? 2 : 5);
    return end;
}

static char *place_point(char *start, char *end, size_t places) {
    size_t digits = (size_t)(end - start), zeros = digits > places ? 0 : places + 1 - digits;
    memmove(start + zeros, start, digits);
    memset(start, '0', zeros);
    char *point = end + zeros - places;
    memmove(point + 1, point, places);
    *point = '.';
    return point + 1 + places;
}

static char *write_magnitude(char *text, Ratio ratio, Unit unit) {
    Factors above, below;
    reduce(ratio, unit, &above, &below);
    if (below.core != 1) {
        text = write_product(text, above);
        *text = '/';
        return write_product(text + 1, below);
    }
    int places = below.twos > below.fives ? below.twos : below.fives;
    above.twos += places - below.twos;
    above.fives += places - below.fives;
    char *end = write_product(text, above);
    return places > 0 ? place_point(text, end, (size_t)places) : end;
}

void pf_ratio_text(Ratio ratio, Unit unit, char *text) {
    if (ratio.numerator < 0) {
        *text++ = '-';
        ratio = ratio_negated(ratio);
    }
    if (ratio.numerator == 0)
        *text++ = '0';
    else
        text = write_magnitude(text, ratio, unit);
    *text = '\0';
}
