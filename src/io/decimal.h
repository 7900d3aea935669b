/* Numbers in text, read exactly and without the locale. */
#ifndef PFLOW_IO_DECIMAL_H
#define PFLOW_IO_DECIMAL_H

#include "base/number.h"
#include "io/span.h"

/* digits * 10^-decimals. The digits may be plus or minus WIDE_TOO_LARGE or WIDE_INFINITE. */
typedef struct Decimal {
    Wide digits;
    int decimals;
} Decimal;

/* Reads a word of digits alone. What is too large becomes UINT64_MAX. */
static inline bool parse_count(Span word, uint64_t *count) {
    uint64_t value = 0;
    for (const char *at = word.start; at < word.end; at++) {
        if (!is_digit(*at))
            return false;
        value = value >= UINT64_MAX / 10 ? UINT64_MAX : value * 10 + (uint64_t)(*at - '0');
    }
    *count = value;
    return !span_is_empty(word);
}

/* Reads "12", "-0.5", "3e-12" or "inf", with the fewest decimals that hold it. A failure's cause
 * calls the number `what`, such as "capacity". */
pflow_status pf_parse_decimal(Span word, const char *what, Decimal *number, pflow_error *cause);

/* The same, refusing a negative number. */
pflow_status pf_parse_capacity(Span word, Decimal *capacity, pflow_error *cause);

/* Reads a number that is digits * 2^-places, however long its text, and puts the places in
 * `decimals`. False unless it is one, without an exponent, and 128 bits hold the digits. */
bool pf_parse_binary_fraction(Span word, Decimal *number);

/* A double as a decimal. False for NaN, minus infinity, and digits that 128 bits cannot hold. */
bool pf_decimal_of_double(double value, Decimal *number);

#endif
