/* A seeded generator (SplitMix64) that draws the same numbers everywhere. C leaves the order of a
 * call's arguments open, so draw at most once in an expression. */
#ifndef PFLOW_TESTS_RANDOM_H
#define PFLOW_TESTS_RANDOM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct Random {
    uint64_t state; /* any seed will do */
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

/* From 0 to bound - 1. */
static inline uint32_t random_below(Random *random, uint64_t bound) {
    return (uint32_t)((random_bits(random) >> 32) * bound >> 32);
}

/* Both ends included. */
static inline uint32_t random_between(Random *random, uint32_t low, uint32_t high) {
    return low + random_below(random, (uint64_t)high - low + 1);
}

static inline bool random_percent(Random *random, uint32_t percent) {
    return random_below(random, 100) < percent;
}

/* How many trials a random test makes: PFLOW_TRIALS, in the environment, is a percentage. */
static inline unsigned trials(unsigned usual) {
    const char *percent = getenv("PFLOW_TRIALS");
    return percent ? (unsigned)((usual * strtoull(percent, NULL, 10) + 99) / 100) : usual;
}

#endif
