#include "pseudoflow/tuning.h"

#include <sched.h>
#include <time.h>

static const Tuning DEFAULTS = {
    .use_stencil = true,
    .use_narrow = true,
    .cached_nodes = 100000,
    .cluster = 32768,

    .greedy = true,
    .least_climb = 2,
    .first_climb = 8,
    .first_share = 40,
    .round_share = 60,
    .budget = 6,
    .least_quota = 4096,
    .search_floor = 32,
    .node_arcs = 16,
    .roaming = 256,
    .wave_depth = 8,

    .tile = 32768,
    .band = 3000,
    .descent = 32,
    .batch = MOST_BATCH,
    .queued = 65536,
    .surplus = 8,
    .held = 16384,
    .delayed = 256,

    .chunk = 3072,
    .least_chunks = 6,
    .bottom_up = 3,
    .sweep = 4,
    .strips = 8,
    .least_shared = 256,

    .waves = 128,

    .repair_part = 32,
    .least_repair = 256,
    .repair_steps = 48,
};

/* A number from `low` to `high`. */
static unsigned draw(uint64_t *state, unsigned low, unsigned high) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return low + (unsigned)(*state >> 33) % (high - low + 1);
}

static Tuning draw_tuning(uint64_t state) {
    Tuning tuning = DEFAULTS;
    tuning.use_stencil = draw(&state, 0, 3) > 0;
    tuning.use_narrow = draw(&state, 0, 1);
    tuning.turn_round = draw(&state, 0, 1);
    tuning.cached_nodes = draw(&state, 0, 32);
    tuning.cluster = draw(&state, 1, 64);

    tuning.greedy = draw(&state, 0, 1);
    tuning.least_climb = draw(&state, 1, 6);
    tuning.first_share = draw(&state, 0, 100);
    tuning.budget = draw(&state, 0, 6);
    tuning.least_quota = draw(&state, 1, 16);
    tuning.roaming = draw(&state, 1, 4);
    tuning.wave_depth = draw(&state, 0, 2);

    tuning.tile = draw(&state, 16, 256);
    tuning.band = draw(&state, 2, 64);
    tuning.descent = draw(&state, 0, 4);
    tuning.batch = draw(&state, 1, 8);
    tuning.queued = draw(&state, 1, 64);
    tuning.surplus = draw(&state, 2, 6);
    tuning.held = draw(&state, 6, 24);
    tuning.delayed = draw(&state, 1, 8);

    tuning.chunk = draw(&state, 1, 400);
    tuning.least_chunks = draw(&state, 0, 3);
    tuning.bottom_up = draw(&state, 0, 12);
    tuning.sweep = draw(&state, 0, 2);
    tuning.least_shared = draw(&state, 0, 4);

    tuning.waves = draw(&state, 0, 3);

    tuning.least_repair = draw(&state, 1, 200);
    tuning.repair_steps = draw(&state, 1, 32);
    return tuning;
}

Tuning pf_tuning(Stress stress) {
    Tuning tuning = stress.seed ? draw_tuning(stress.seed) : DEFAULTS;
    tuning.delays = stress.delays;
    return tuning;
}

void pf_dawdle(uint64_t *state) {
    unsigned lot = draw(state, 0, 255);
    if (lot == 0)
        nanosleep(&(struct timespec){.tv_nsec = 1000}, NULL);
    else if (lot < 32)
        sched_yield();
}
