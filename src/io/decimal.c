/* Reading exact decimals. */
#include "io/decimal.h"

#include <math.h>
#include <pflow/io.h>

#include "base/error.h"
#include "base/floating.h"

/* digits * 10^power + last, for digits that are not negative. */
static Wide append_digit(Wide digits, int64_t power, int last) {
    if (power == 1 && digits < INT64_MAX / 10)
        return (int64_t)digits * 10 + (Wide)last;
    digits = pf_times_power_of_ten(digits, power < INT32_MAX ? (int)power : INT32_MAX);
    return digits >= WIDE_TOO_LARGE - last ? WIDE_TOO_LARGE : digits + last;
}

static bool take_sign(Span *word) {
    bool negative = !span_is_empty(*word) && *word->start == '-';
    word->start += negative || (!span_is_empty(*word) && *word->start == '+');
    return negative;
}

/* Takes digits with at most one point among them, as digits * 10^power. Zeros at the end go into
 * the power, so that they cannot make the digits too large. */
static bool take_significand(Span *word, Wide *digits, int64_t *power) {
    bool after_point = false, any = false;
    int64_t zeros = 0;
    for (; !span_is_empty(*word); word->start++) {
        char next = *word->start;
        if (next == '.' && !after_point) {
            after_point = true;
            continue;
        }
        if (!is_digit(next))
            break;
        any = true;
        *power -= after_point;
        zeros++;
        if (next != '0') {
            *digits = append_digit(*digits, zeros, next - '0');
            zeros = 0;
        }
    }
    *power += zeros;
    return any;
}

/* Takes the rest of the word, which must be an exponent or nothing. */
static bool take_exponent(Span word, int64_t *power) {
    if (span_is_empty(word))
        return true;
    if (lower_case(*word.start++) != 'e')
        return false;
    bool negative = take_sign(&word);
    uint64_t exponent = 0;
    if (!parse_count(word, &exponent))
        return false;
    int64_t size = exponent < INT32_MAX ? (int64_t)exponent : INT32_MAX;
    *power += negative ? -size : size;
    return true;
}

static const char *fault_of(Span word) {
    bool has_digit = is_digit(*word.start) || is_digit(word.end[-1]);
    if (has_digit && span_has(word, '/'))
        return "is a fraction; write it as a decimal, or scale all capacities to whole numbers";
    if (has_digit && span_has(word, ','))
        return "has a decimal comma or a thousands separator; write 1234.5, not 1.234,5 or 1,234.5";
    return "is not a number";
}

pflow_status pf_parse_decimal(Span word, const char *what, Decimal *number, pflow_error *cause) {
    uint64_t count = 0;
    if (parse_count(word, &count) && count != UINT64_MAX) {
        *number = (Decimal){count, 0};
        return PFLOW_OK;
    }
    if (span_is_empty(word))
        return pf_fail(cause, PFLOW_INVALID, "the %s is missing", what);

    Span rest = word;
    bool negative = take_sign(&rest);
    Wide digits = 0;
    int64_t power = 0;
    if (!span_is_empty(rest) && *rest.start > '9' && pf_is_one_of(rest, "inf infinity"))
        digits = WIDE_INFINITE;
    else if (!take_significand(&rest, &digits, &power) || !take_exponent(rest, &power))
        return pf_fail(cause, PFLOW_INVALID, "the %s %s %s", what, pf_quote(word).text,
                       fault_of(word));
    if (digits != 0 && power < -PFLOW_MAX_DECIMALS)
        return pf_fail(cause, PFLOW_LIMIT, "the %s %s has more decimal places than the limit of %d",
                       what, pf_quote(word).text, PFLOW_MAX_DECIMALS);
    if (power > 0)
        digits = append_digit(digits, power, 0);
    *number = (Decimal){negative ? -digits : digits, digits != 0 && power < 0 ? (int)-power : 0};
    return PFLOW_OK;
}

pflow_status pf_parse_capacity(Span word, Decimal *capacity, pflow_error *cause) {
    pflow_status status = pf_parse_decimal(word, "capacity", capacity, cause);
    if (status == PFLOW_OK && capacity->digits < 0)
        return pf_fail(cause, PFLOW_INVALID, "the capacity %s is negative", pf_quote(word).text);
    return status;
}

/* Doubles a fraction's digits, and returns the bit that passes the point. */
static int double_fraction(char *digits, size_t count) {
    int carry = 0;
    for (size_t i = count; i-- > 0;) {
        int twice = 2 * (digits[i] - '0') + carry;
        carry = twice >= 10;
        digits[i] = (char)('0' + twice - 10 * carry);
    }
    return carry;
}

bool pf_parse_binary_fraction(Span word, Decimal *number) {
    bool negative = take_sign(&word);
    const char *point = memchr(word.start, '.', span_size(word));
    Span whole = {word.start, point ? point : word.end}, rest = {whole.end + !!point, word.end};
    while (!span_is_empty(rest) && rest.end[-1] == '0')
        rest.end--;
    uint64_t ignored = 0;
    size_t places = span_size(rest);
    if (!parse_count(whole, &ignored) || places > MAX_UNIT_BITS ||
        (places > 0 && !parse_count(rest, &ignored)))
        return false;
    *number = (Decimal){0, (int)places};
    for (; !span_is_empty(whole); whole.start++)
        number->digits = append_digit(number->digits, 1, *whole.start - '0');
    char fraction[MAX_UNIT_BITS];
    memcpy(fraction, rest.start, places);
    for (; places > 0; places--) { /* each doubling turns a last digit of 5 into 0 */
        if (fraction[places - 1] != '5' || number->digits >= WIDE_TOO_LARGE / 2)
            return false;
        number->digits = 2 * number->digits + double_fraction(fraction, places);
    }
    bool held = number->digits < WIDE_TOO_LARGE;
    number->digits = negative ? -number->digits : number->digits;
    return held;
}

bool pf_decimal_of_double(double value, Decimal *number) {
    if (!isfinite(value) || value == 0) {
        *number = (Decimal){value > 0 ? WIDE_INFINITE : 0, 0};
        return value >= 0;
    }
    Floating parts = floating_split(value);
    int places = floating_places(parts) > 0 ? floating_places(parts) : 0;
    Wide digits = pf_times_power_of_two(parts.mantissa, parts.exponent + places);
    for (int i = 0; i < places; i++) { /* a half is five tenths */
        if (wide_magnitude(digits) >= WIDE_TOO_LARGE / 5)
            return false;
        digits *= 5;
    }
    *number = (Decimal){digits, places};
    return wide_magnitude(digits) < WIDE_TOO_LARGE;
}
