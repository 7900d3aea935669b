/* Sorting by doubles in linear time, and ratios exactly: by their doubles first, and then with
 * exact comparisons among those whose keys are too close to tell. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "parametric/ratio.h"

enum { DIGIT_BITS = 11, DIGITS = 4, RADIX = 1 << DIGIT_BITS, FEW_ITEMS = 48 };

uint64_t pf_sort_key(double number) {
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return (bits >> 63 ? ~bits : bits | (uint64_t)1 << 63) >> (64 - DIGITS * DIGIT_BITS);
}

static void sort_by_digit(const Keyed *from, Keyed *to, size_t count, int shift) {
    size_t places[RADIX + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[(from[i].key >> shift) % RADIX + 1]++;
    for (size_t digit = 1; digit < RADIX; digit++)
        places[digit] += places[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[places[(from[i].key >> shift) % RADIX]++] = from[i];
}

static void sort_by_insertion(Keyed *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        Keyed item = items[i];
        size_t place = i;
        for (; place > 0 && items[place - 1].key > item.key; place--)
            items[place] = items[place - 1];
        items[place] = item;
    }
}

void pf_sort_keyed(Keyed *items, Keyed *spare, size_t count) {
    if (count <= FEW_ITEMS) {
        sort_by_insertion(items, count);
        return;
    }
    for (int digit = 0; digit < DIGITS; digit += 2) {
        sort_by_digit(items, spare, count, digit * DIGIT_BITS);
        sort_by_digit(spare, items, count, (digit + 1) * DIGIT_BITS);
    }
}

static int by_ratio(const void *left, const void *right, void *context) {
    const Ratio *ratios = context;
    return pf_ratio_compare(ratios[((const Keyed *)left)->item],
                            ratios[((const Keyed *)right)->item]);
}

static void settle_run(Keyed *run, size_t count, const Ratio *ratios) {
    for (size_t i = 1; i < count; i++) {
        if (by_ratio(&run[i - 1], &run[i], (void *)ratios) > 0) {
            qsort_r(run, count, sizeof *run, by_ratio, (void *)ratios);
            return;
        }
    }
}

Keyed *pf_sort_ratios(const Ratio *ratios, size_t count) {
    Keyed *items = pf_allocate(count, 2 * sizeof *items);
    if (!items)
        return NULL;
    for (size_t i = 0; i < count; i++)
        items[i] = (Keyed){pf_sort_key(pf_ratio_to_double(ratios[i], (Unit){0})), i};
    pf_sort_keyed(items, items + count, count);
    for (size_t start = 0, end = 1; start < count; start = end++) {
        while (end < count && items[end].key - items[end - 1].key <= 1)
            end++;
        settle_run(items + start, end - start, ratios);
    }
    return items;
}
