/* Exact numbers, each an integer that counts a Unit: their text and their conversions. Nothing
 * here depends on the locale. A unit has at most MAX_UNIT_BITS bits, either way. */
#ifndef PFLOW_BASE_NUMBER_H
#define PFLOW_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

#include "base/wide.h"

enum { MAX_UNIT_BITS = 1280 };

/* The bytes that the text of any number in this unit can take, with a NUL after it. */
size_t pf_number_room(Unit unit);

/* Writes plain decimal, with no exponent and no zeros at the end of a fraction: "-12.5", "0".
 * Returns the end of the text, and writes no NUL there. */
char *pf_write_number(char *text, Wide value, Unit unit);

/* The same for an id or a count, in at most 20 bytes. */
char *pf_write_unsigned(char *text, uint64_t value);

/* The text as a string for pf_free, or NULL if memory ran out. */
char *pf_number_text(Wide value, Unit unit);

/* The nearest floating-point number, ties to even. */
double pf_number_to_double(Wide value, Unit unit);
float pf_number_to_float(Wide value, Unit unit);

/* False unless the number is whole and fits. */
bool pf_number_to_int64(Wide value, Unit unit, int64_t *whole);

/* Products that stop at plus or minus WIDE_TOO_LARGE. Only the power of two may be negative, and
 * then the result is rounded down. */
Wide pf_times_power_of_ten(Wide value, int exponent);
Wide pf_times_power_of_two(Wide value, int exponent);

#endif
