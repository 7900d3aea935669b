/* The values of lambda that an analysis is about. */
#include "parametric/ladder.h"

#include <math.h>

#include "base/error.h"
#include "base/floating.h"

enum {
    COMMON_ALLOWANCE = 1024, /* by which a common denominator may exceed the largest */
    EVEN_BITS = 62           /* in the terms of an even ladder's rungs */
};

static pflow_status check_fraction(const pflow_fraction *lambda, pflow_error *error) {
    if (lambda && lambda->denominator <= 0)
        return pf_fail(error, PFLOW_INVALID, "a value of lambda has the denominator %lld",
                       (long long)lambda->denominator);
    return PFLOW_OK;
}

/* With one denominator for all rungs, flows need no scaling from one to the next. */
static void choose_denominator(Ladder *ladder) {
    Wide largest = 1, common = 1;
    for (size_t i = 0; i < ladder->rungs; i++) {
        Wide denominator = ladder->list[i].denominator;
        largest = denominator > largest ? denominator : largest;
        if (common <= INT64_MAX)
            common *= denominator / pf_common_divisor(common, denominator);
    }
    ladder->is_common = common <= INT64_MAX && common <= COMMON_ALLOWANCE * largest;
    ladder->denominator = ladder->is_common ? common : largest;
}

pflow_status pf_ladder_of_list(size_t count, const pflow_fraction *lambdas, Ladder *ladder,
                               pflow_error *error) {
    if (count == 0 || !lambdas)
        return pf_fail(error, PFLOW_INVALID, "there are no values of lambda");
    if (count > PFLOW_MAX_NODES)
        return pf_fail(error, PFLOW_LIMIT, "there are more values of lambda than the limit of %u",
                       PFLOW_MAX_NODES);
    for (size_t i = 0; i < count; i++) {
        pflow_status status = check_fraction(&lambdas[i], error);
        if (status != PFLOW_OK)
            return status;
        if (i > 0 && pf_ratio_compare(ratio_of(lambdas[i]), ratio_of(lambdas[i - 1])) < 0)
            return pf_fail(error, PFLOW_INVALID,
                           "value number %zu of lambda is below the one before it", i + 1);
    }
    *ladder = (Ladder){.kind = LADDER_LIST,
                       .rungs = count,
                       .list = lambdas,
                       .has_low = true,
                       .has_high = true,
                       .low = ratio_of(lambdas[0]),
                       .high = ratio_of(lambdas[count - 1])};
    choose_denominator(ladder);
    return PFLOW_OK;
}

static int places_of(double number, int least) {
    int places = number == 0 ? 0 : floating_places(floating_split(number));
    return places > least ? places : least;
}

/* The stride is a power of two. An end with more binary places than there is room for moves inward,
 * by less than 2^-61 of the larger end or of 1. */
pflow_status pf_even_ladder(double low, double high, double precision, Ladder *ladder,
                            pflow_error *error) {
    if (!(isfinite(low) && isfinite(high) && low <= high && precision > 0))
        return pf_fail(error, PFLOW_INVALID,
                       "the range must be finite and ascending, and the precision positive");
    int room = EVEN_BITS - 1 - ilogb(fmax(fmax(-low, high), 1));
    int stride = ilogb(fmin(precision, 0x1p62));
    if (room < 0 || -stride > room)
        return pf_fail(error, PFLOW_LIMIT,
                       "a range of %g to %g needs more than %d bits at a "
                       "precision of %g",
                       low, high, EVEN_BITS, precision);
    int places = places_of(low, places_of(high, stride < 0 ? -stride : 0));
    places = places < room ? places : room;
    Wide denominator = (Wide)1 << places;
    Wide last = (Wide)floor(ldexp(high, places)), first = (Wide)ceil(ldexp(low, places));
    first = first < last ? first : last;
    *ladder = (Ladder){.kind = LADDER_EVEN,
                       .stride = (Wide)1 << (stride + places),
                       .denominator = denominator,
                       .is_common = true,
                       .has_low = true,
                       .has_high = true,
                       .low = {first, denominator},
                       .high = {last, denominator}};
    ladder->rungs = (uint64_t)((last - first + ladder->stride - 1) / ladder->stride) + 1;
    return PFLOW_OK;
}

pflow_status pf_continuum(const pflow_fraction *low, const pflow_fraction *high, Ladder *ladder,
                          pflow_error *error) {
    pflow_status status = check_fraction(low, error);
    if (status == PFLOW_OK)
        status = check_fraction(high, error);
    if (status != PFLOW_OK)
        return status;
    *ladder = (Ladder){.kind = LADDER_CONTINUUM,
                       .has_low = low != NULL,
                       .has_high = high != NULL,
                       .low = low ? ratio_of(*low) : (Ratio){0, 1},
                       .high = high ? ratio_of(*high) : (Ratio){0, 1}};
    ladder->denominator = ladder->low.denominator > ladder->high.denominator
                              ? ladder->low.denominator
                              : ladder->high.denominator;
    if (low && high && pf_ratio_compare(ladder->low, ladder->high) > 0)
        return pf_fail(error, PFLOW_INVALID, "the range of lambda ends below its start");
    return PFLOW_OK;
}

Ratio pf_rung(const Ladder *ladder, uint64_t index) {
    if (ladder->kind == LADDER_EVEN)
        return index + 1 == ladder->rungs
                   ? ladder->high
                   : (Ratio){ladder->low.numerator + index * ladder->stride, ladder->denominator};
    pflow_fraction rung = ladder->list[index];
    if (!ladder->is_common)
        return ratio_of(rung);
    return (Ratio){(Wide)rung.numerator * ((int64_t)ladder->denominator / rung.denominator),
                   ladder->denominator};
}

static long double magnitude_of(Ratio ratio) {
    return fabsl((long double)ratio.numerator / (long double)ratio.denominator);
}

long double pf_ladder_reach(const Ladder *ladder) {
    return fmaxl(magnitude_of(ladder->low), magnitude_of(ladder->high));
}
