/* Random numbers made of integer arithmetic alone, so that every platform draws the same ones.
 * The stream is SplitMix64's. */
#ifndef PFLOW_BASE_RANDOM_H
#define PFLOW_BASE_RANDOM_H

#include <stdint.h>

typedef struct Dice {
    uint64_t state; /* any seed will do */
} Dice;

/* Uniform from `least` to `most`, both included. */
int64_t pf_roll(Dice *dice, int64_t least, int64_t most);

/* Swaps a uniform sample of `wanted` of the `count` items to the front, in random order. */
void pf_sample(Dice *dice, uint32_t *items, uint32_t count, uint32_t wanted);

enum { GAP_BITS = 62 };

/* The distribution of the number of failures before a trial succeeds. */
typedef struct Gaps {
    uint64_t all_fail[GAP_BITS]; /* the chance that 2^i trials all fail, in units of 2^-63 */
    int bits;                    /* how many of those are not zero */
} Gaps;

Gaps pf_gaps(double chance_of_success);

/* Below 2^GAP_BITS. One draw, however rare a success is. */
uint64_t pf_roll_gap(Dice *dice, const Gaps *gaps);

#endif
