/* Uniform integers, samples and geometric gaps from one stream of bits. */
#include "base/random.h"

#include "base/wide.h"

static const uint64_t certain = UINT64_C(1) << 63;

static uint64_t next_bits(Dice *dice) {
    uint64_t bits = dice->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

int64_t pf_roll(Dice *dice, int64_t least, int64_t most) {
    uint64_t outcomes = (uint64_t)(most - least) + 1;
    return least + (int64_t)(((UnsignedWide)next_bits(dice) * outcomes) >> 64);
}

void pf_sample(Dice *dice, uint32_t *items, uint32_t count, uint32_t wanted) {
    for (uint32_t i = 0; i < wanted; i++) {
        int64_t other = pf_roll(dice, i, count - 1);
        uint32_t chosen = items[other];
        items[other] = items[i];
        items[i] = chosen;
    }
}

static uint64_t both(uint64_t chance, uint64_t other) {
    return (uint64_t)(((UnsignedWide)chance * other) >> 63);
}

Gaps pf_gaps(double chance_of_success) {
    Gaps gaps = {0};
    uint64_t all_fail = certain - (uint64_t)(chance_of_success * (double)certain);
    for (; all_fail && gaps.bits < GAP_BITS; all_fail = both(all_fail, all_fail))
        gaps.all_fail[gaps.bits++] = all_fail;
    return gaps;
}

/* Inverts the distribution bit by bit: a logarithm would differ between C libraries. */
uint64_t pf_roll_gap(Dice *dice, const Gaps *gaps) {
    uint64_t draw = next_bits(dice) >> 1;
    uint64_t gap = 0;
    uint64_t chance = certain;
    for (int bit = gaps->bits - 1; bit >= 0; bit--) {
        uint64_t longer = both(chance, gaps->all_fail[bit]);
        if (longer > draw) {
            chance = longer;
            gap |= UINT64_C(1) << bit;
        }
    }
    return gap;
}
