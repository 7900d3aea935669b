/* Tiny networks with capacities of wildly different sizes, against brute force in a fixed-point
 * type that holds every one of them exactly. */
#include "support/solving.h"

#include <float.h>
#include <math.h>

#include "base/floating.h"
#include "solve/handles.h"
#include "support/random.h"

enum { TRIALS = 4000, NODES = 6, MOST_ENTRIES = 14, LIMB_BITS = 32, LIMBS = 28, POINT = 416 };

/* The sum of limbs[i] * 2^(32 i - POINT). */
typedef struct Fixed {
    int64_t limbs[LIMBS];
    bool is_infinite;
} Fixed;

static void add_scaled(Fixed *sum, Wide value, int exponent) {
    int64_t sign = value < 0 ? -1 : 1;
    int at = exponent + POINT;
    for (UnsignedWide rest = wide_magnitude(value); rest; rest >>= 16, at += 16)
        sum->limbs[at / LIMB_BITS] += sign * (int64_t)((rest & 0xFFFF) << at % LIMB_BITS);
}

static void add_double(Fixed *sum, double number) {
    sum->is_infinite |= isinf(number) != 0;
    if (isfinite(number))
        add_scaled(sum, floating_split(number).mantissa, floating_split(number).exponent);
}

static int compare(const Fixed *a, const Fixed *b) {
    if (a->is_infinite || b->is_infinite)
        return a->is_infinite - b->is_infinite;
    int64_t carry = 0;
    bool differ = false;
    for (int i = 0; i < LIMBS; i++) {
        carry += a->limbs[i] - b->limbs[i];
        differ |= (uint32_t)carry != 0;
        carry >>= LIMB_BITS;
    }
    return carry < 0 ? -1 : differ;
}

/* An arc, or terminal capacities if `head` is PFLOW_NO_NODE. */
typedef struct Link {
    pflow_node tail, head;
    double forward, backward;
} Link;

typedef struct Sample {
    Link links[MOST_ENTRIES];
    size_t count;
    double lowered; /* the sum of the negative capacities' magnitudes */
} Sample;

/* Exponents lie in a few clusters, so that both ties and gaps are common. */
static double draw_capacity(Random *random, const int exponents[3], int digits) {
    uint32_t kind = random_below(random, 16);
    if (kind < 4)
        return kind == 0 ? INFINITY : 0;
    double mantissa = (double)(random_bits(random) >> (64 - digits));
    return ldexp(mantissa, exponents[kind % 3]);
}

static Sample draw_sample(Random *random) {
    static const int spreads[] = {30, 70, 140, 300};
    static const int precisions[] = {2, 24, 30, DBL_MANT_DIG};
    int spread = spreads[random_below(random, 4)];
    int digits = precisions[random_below(random, 4)];
    int exponents[3] = {0};
    for (int i = random_percent(random, 50); i < 3; i++)
        exponents[i] = (int)random_below(random, 2 * (uint64_t)spread) - spread;
    bool is_signed = random_percent(random, 30);
    Sample sample = {.count = random_between(random, 1, MOST_ENTRIES)};
    for (Link *link = sample.links; link < sample.links + sample.count; link++) {
        link->tail = random_below(random, NODES);
        link->head = random_percent(random, 30) ? PFLOW_NO_NODE : random_below(random, NODES);
        link->forward = draw_capacity(random, exponents, digits);
        link->backward = draw_capacity(random, exponents, digits);
        double *signs[] = {&link->forward, &link->backward};
        for (int i = 0; i < 2 && is_signed && link->head == PFLOW_NO_NODE; i++)
            if (isfinite(*signs[i]) && random_percent(random, 40)) {
                sample.lowered += *signs[i];
                *signs[i] = -*signs[i];
            }
    }
    return sample;
}

static bool is_int64(double number) {
    return fabs(number) < 0x1p63 && number == trunc(number);
}

/* Each entry comes in a type that holds it. */
static void add_link(pflow_network *network, const Link *link, Random *random) {
    pflow_type type = PFLOW_DOUBLE;
    const void *forward = &link->forward;
    const void *backward = &link->backward;
    int64_t integers[2];
    if (is_int64(link->forward) && is_int64(link->backward) && random_percent(random, 50)) {
        integers[0] = (int64_t)link->forward;
        integers[1] = (int64_t)link->backward;
        type = PFLOW_INT64;
        forward = &integers[0];
        backward = &integers[1];
    }
    if (link->head == PFLOW_NO_NODE)
        assert_ok(pflow_add_terminal_capacities(network, 1, &link->tail, type, forward, backward,
                                                PFLOW_COPY, NULL));
    else
        assert_ok(pflow_add_arcs(network, 1, &link->tail, &link->head, type, forward, backward,
                                 PFLOW_COPY, NULL));
}

/* `side` has a bit for each node on the source side. */
static Fixed cut_capacity(const Sample *sample, unsigned side) {
    Fixed sum = {0};
    for (const Link *link = sample->links; link < sample->links + sample->count; link++) {
        bool tail = side >> link->tail & 1;
        if (link->head == PFLOW_NO_NODE)
            add_double(&sum, tail ? link->backward : link->forward);
        else if (tail != (side >> link->head & 1))
            add_double(&sum, tail ? link->forward : link->backward);
    }
    return sum;
}

static Fixed minimum_cut(const Sample *sample, pflow_side wanted, unsigned *best_side) {
    Fixed best = cut_capacity(sample, *best_side = 1);
    for (unsigned side = 1; side < 1 << NODES; side += 4) {
        Fixed capacity = cut_capacity(sample, side);
        int order = compare(&capacity, &best);
        if (order < 0) {
            best = capacity;
            *best_side = side;
        } else if (order == 0) {
            *best_side = wanted == PFLOW_LARGEST ? *best_side | side : *best_side & side;
        }
    }
    return best;
}

static void check_solution(const Sample *sample, const pflow_solution *solution, const Fixed *best,
                           unsigned best_side) {
    unsigned side = 0;
    for (pflow_node node = 0; node < NODES; node++)
        side |= (unsigned)pflow_on_source_side(solution, node) << node;
    double bound = pflow_error_bound(solution);
    Fixed found = cut_capacity(sample, side);
    Fixed value = {0};
    add_scaled(&value, solution->value, -solution->unit.bits);
    assert_true(compare(&value, best) <= 0);
    add_double(&value, bound);
    assert_true(compare(&found, &value) <= 0);
    assert_true(bound > 0 || side == best_side);
    assert_true(bound <= ldexp(pflow_value_double(solution) + sample->lowered, -DBL_MANT_DIG) ||
                bound <= ldexp(sample->lowered, -90));
}

static void the_bound_holds_and_is_tight(void **state) {
    (void)state;
    int exact = 0;
    int rounded = 0;
    int unbounded = 0;
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        Random random = {seed};
        Sample sample = draw_sample(&random);
        pflow_network *network = new_network(NODES);
        for (size_t i = 0; i < sample.count; i++)
            add_link(network, &sample.links[i], &random);
        pflow_side side = (pflow_side)(seed % 2);
        unsigned best_side = 0;
        Fixed best = minimum_cut(&sample, side, &best_side);
        pflow_solution *solution = NULL;
        if (best.is_infinite) {
            assert_int_equal(pflow_solve(network, NULL, &solution, NULL), PFLOW_UNBOUNDED);
            unbounded++;
        } else {
            solution = solved(network, 1, side);
            check_solution(&sample, solution, &best, best_side);
            *(pflow_error_bound(solution) > 0 ? &rounded : &exact) += 1;
        }
        pflow_solution_destroy(solution);
        pflow_network_destroy(network);
    }
    assert_true(exact > TRIALS / 20 && rounded > TRIALS / 20 && unbounded > TRIALS / 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_bound_holds_and_is_tight)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
