/* Exact numbers: their text and their conversions.
 *
 * Every binary fraction has a decimal that ends, since 2^-n = 5^n * 10^-n. Its digits come from a
 * small big integer in base 10^9. */
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    WIDE_DIGITS = 39,
    LIMB_DIGITS = 9,
    LIMB_BASE = 1000000000,
    MAX_LIMBS = (WIDE_DIGITS + MAX_UNIT_BITS) / LIMB_DIGITS,
    DOUBLE_BITS = 53,
    SCIENTIFIC_ROOM = 64
};

static const uint64_t powers_of_ten[] = {1U,
                                         10U,
                                         100U,
                                         1000U,
                                         10000U,
                                         100000U,
                                         1000000U,
                                         10000000U,
                                         100000000U,
                                         1000000000U,
                                         10000000000U,
                                         100000000000U,
                                         1000000000000U,
                                         10000000000000U,
                                         100000000000000U,
                                         1000000000000000U,
                                         10000000000000000U,
                                         100000000000000000U,
                                         1000000000000000000U,
                                         10000000000000000000U};

enum { LAST_POWER = sizeof powers_of_ten / sizeof *powers_of_ten - 1 };

/* ---- Arithmetic ---- */

static Wide too_large_like(Wide value) {
    return value < 0 ? -WIDE_TOO_LARGE : WIDE_TOO_LARGE;
}

Wide pf_times_power_of_ten(Wide value, int exponent) {
    for (; exponent > 0 && value != 0; exponent -= LAST_POWER) {
        uint64_t factor = powers_of_ten[exponent < LAST_POWER ? exponent : LAST_POWER];
        UnsignedWide product = 0;
        if (__builtin_mul_overflow(wide_magnitude(value), (UnsignedWide)factor, &product) ||
            product >= (UnsignedWide)WIDE_TOO_LARGE)
            return too_large_like(value);
        value = value < 0 ? -(Wide)product : (Wide)product;
    }
    return value;
}

Wide pf_times_power_of_two(Wide value, int exponent) {
    if (exponent <= 0 || value == 0)
        return value >> (exponent > -127 && exponent <= 0 ? -exponent : 127);
    if (wide_bit_length(wide_magnitude(value)) + exponent > 127)
        return too_large_like(value);
    return (Wide)((UnsignedWide)value << exponent);
}

/* ---- Text ---- */

static char *write_padded(char *text, uint64_t value, int digits) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    int left = digits;
    for (; left >= 2; left -= 2, value /= 100)
        memcpy(text + left - 2, pairs + value % 100 * 2, 2);
    if (left)
        text[0] = (char)('0' + value);
    return text + digits;
}

char *pf_write_unsigned(char *text, uint64_t value) {
    int digits = wide_bit_length(value | 1) * 1233 >> 12; /* log10(2), right or one short */
    return write_padded(text, value, digits + ((value | 1) >= powers_of_ten[digits]));
}

typedef struct BigInteger {
    uint32_t limbs[MAX_LIMBS]; /* the lowest first */
    int count;
} BigInteger;

static void multiply(BigInteger *big, uint32_t factor) {
    uint64_t carry = 0;
    for (int i = 0; i < big->count; i++, carry /= LIMB_BASE) {
        carry += (uint64_t)big->limbs[i] * factor;
        big->limbs[i] = (uint32_t)(carry % LIMB_BASE);
    }
    if (carry)
        big->limbs[big->count++] = (uint32_t)carry;
}

/* Writes magnitude * base^exponent. */
static char *write_digits(char *text, UnsignedWide magnitude, uint32_t base, int exponent) {
    if (exponent == 0 && magnitude <= UINT64_MAX)
        return pf_write_unsigned(text, (uint64_t)magnitude);
    BigInteger big;
    big.count = 0;
    do {
        big.limbs[big.count++] = (uint32_t)(magnitude % LIMB_BASE);
        magnitude /= LIMB_BASE;
    } while (magnitude);
    while (exponent > 0) {
        uint32_t factor = 1;
        for (; exponent > 0 && factor < LIMB_BASE / base; exponent--)
            factor *= base;
        multiply(&big, factor);
    }
    text = pf_write_unsigned(text, big.limbs[big.count - 1]);
    for (int i = big.count - 2; i >= 0; i--)
        text = write_padded(text, big.limbs[i], LIMB_DIGITS);
    return text;
}

/* Divides the digits, which are not all zero, by 10^places. */
static char *place_point(char *digits, char *end, size_t places) {
    for (; places > 0 && end[-1] == '0'; places--)
        end--;
    if (places == 0)
        return end;
    size_t length = (size_t)(end - digits);
    if (length > places) {
        memmove(end - places + 1, end - places, places);
        *(end - places) = '.';
        return end + 1;
    }
    size_t zeros = places - length + 2;
    memmove(digits + zeros, digits, length);
    memset(digits, '0', zeros);
    digits[1] = '.';
    return end + zeros;
}

size_t pf_number_room(Unit unit) {
    return WIDE_DIGITS + sizeof "-0." + (size_t)unit.decimals + (size_t)abs(unit.bits);
}

char *pf_write_number(char *text, Wide value, Unit unit) {
    if (value == 0)
        return pf_write_unsigned(text, 0);
    if (value < 0)
        *text++ = '-';
    char *end = write_digits(text, wide_magnitude(value), unit.bits > 0 ? 5 : 2, abs(unit.bits));
    return place_point(text, end, (size_t)(unit.bits > 0 ? unit.bits : unit.decimals));
}

char *pf_number_text(Wide value, Unit unit) {
    char *text = pf_allocate(pf_number_room(unit), 1);
    if (text)
        *pf_write_number(text, value, unit) = '\0';
    return text;
}

/* ---- Conversions ---- */

/* With no decimal point in it, every locale reads this alike. */
static const char *scientific(char text[SCIENTIFIC_ROOM], Wide value, int decimals) {
    char *end = pf_write_number(text, value, (Unit){0});
    (void)snprintf(end, (size_t)(text + SCIENTIFIC_ROOM - end), "e-%d", decimals);
    return text;
}

double pf_number_to_double(Wide value, Unit unit) {
    if (unit.decimals == 0)
        return ldexp((double)value, -unit.bits);
    if (wide_magnitude(value) >> DOUBLE_BITS == 0 && unit.decimals <= LAST_POWER)
        return (double)(int64_t)value / (double)powers_of_ten[unit.decimals];
    char text[SCIENTIFIC_ROOM];
    return strtod(scientific(text, value, unit.decimals), NULL);
}

float pf_number_to_float(Wide value, Unit unit) {
    char text[SCIENTIFIC_ROOM];
    if (unit.decimals != 0)
        return strtof(scientific(text, value, unit.decimals), NULL);
    /* Rounding to odd on the way through a double keeps the second rounding right. */
    int surplus = wide_bit_length(wide_magnitude(value)) - DOUBLE_BITS;
    if (surplus > 0) {
        bool inexact = (UnsignedWide)value << (128 - surplus) != 0;
        value = (value >> surplus) | inexact;
        unit.bits -= surplus;
    }
    return (float)ldexp((double)value, -unit.bits);
}

bool pf_number_to_int64(Wide value, Unit unit, int64_t *whole) {
    Wide divisor = pf_times_power_of_ten(1, unit.decimals);
    Wide result = pf_times_power_of_two(divisor > 1 ? value / divisor : value, -unit.bits);
    if (result < INT64_MIN || result > INT64_MAX ||
        pf_times_power_of_ten(pf_times_power_of_two(result, unit.bits), unit.decimals) != value)
        return false;
    *whole = (int64_t)result;
    return true;
}
