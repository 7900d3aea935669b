/* Totals beyond 128 bits. They are turned into decimal digits, where a power of two in the unit is
 * a power of five in the digits and a move of the point. */
#include "problems/cost/total.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

enum { PIECE_BITS = 32, CARRY_PIECES = 3, TOTAL_DIGITS = 100, EXPONENT_ROOM = 16 };

void pf_cost_total_add(CostTotal *total, Wide flow, Wide cost) {
    bool negative = (flow < 0) != (cost < 0);
    UnsignedWide left = wide_magnitude(flow);
    for (int i = 0; left != 0; i++, left >>= PIECE_BITS) {
        UnsignedWide right = wide_magnitude(cost);
        for (int j = 0; right != 0; j++, right >>= PIECE_BITS) {
            Wide product = (uint64_t)(uint32_t)left * (uint32_t)right;
            total->columns[i + j] += negative ? -product : product;
        }
    }
}

/* Makes the carries of sign * total. False if that is negative. */
static bool carry_out(const CostTotal *total, int sign, uint32_t *pieces) {
    Wide carry = 0;
    for (int i = 0; i < TOTAL_COLUMNS + CARRY_PIECES; i++, carry >>= PIECE_BITS) {
        carry += i < TOTAL_COLUMNS ? sign * total->columns[i] : 0;
        pieces[i] = (uint32_t)carry;
    }
    return carry == 0;
}

/* Digits that end at `end` become digits * factor + term. Returns where they now start. */
static char *multiply_add(char *start, char *end, uint64_t factor, uint64_t term) {
    while (end > start || term > 0) {
        term += --end >= start ? (uint64_t)(*end - '0') * factor : 0;
        *end = (char)('0' + term % 10);
        term /= 10;
    }
    return end;
}

/* Moves the digits to `text`, which lies far enough before them, as digits * 10^-places. */
static void write_with_point(char *text, char *start, const char *end, size_t places) {
    while ((size_t)(end - start) <= places)
        *--start = '0';
    for (; places > 0 && end[-1] == '0'; places--)
        end--;
    while (start < end) {
        if ((size_t)(end - start) == places)
            *text++ = '.';
        *text++ = *start++;
    }
    *text = '\0';
}

char *pf_cost_total_text(const CostTotal *total, Unit flow_unit, Unit cost_unit, double *nearest) {
    int bits = flow_unit.bits + cost_unit.bits;
    int places = bits + flow_unit.decimals + cost_unit.decimals;
    size_t room = sizeof "-0." + TOTAL_DIGITS + (size_t)places;
    char *text = pf_allocate(room + EXPONENT_ROOM, 1);
    if (!text)
        return NULL;
    uint32_t pieces[TOTAL_COLUMNS + CARRY_PIECES];
    bool negative = !carry_out(total, 1, pieces) && carry_out(total, -1, pieces);
    char *end = text + room, *start = end;
    for (int i = TOTAL_COLUMNS + CARRY_PIECES; i-- > 0;)
        start = multiply_add(start, end, UINT64_C(1) << PIECE_BITS, pieces[i]);
    for (int i = 0; i < bits; i++)
        start = multiply_add(start, end, 5, 0);

    /* With no decimal point in it, every locale reads this alike. */
    (void)snprintf(end, EXPONENT_ROOM, "e-%d", places);
    *nearest = negative ? -strtod(start, NULL) : strtod(start, NULL);
    text[0] = '-';
    write_with_point(text + negative, start, end, (size_t)places);
    return text;
}
