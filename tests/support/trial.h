/* One random instance, solved by every algorithm and held against the reference solver. */
#ifndef PFLOW_TESTS_TRIAL_H
#define PFLOW_TESTS_TRIAL_H

#include "support/instance.h"

/* These decide the instance and the options: width, side, flows and stress seed. */
typedef struct Trial {
    uint64_t seed;
    uint32_t nodes; /* at most; 3 or more */
    int threads;
    bool delays;
    unsigned patience; /* the seconds after which it counts as hung; 0 for no limit */
} Trial;

/* Prints any mismatch, with the command that replays it, and returns false. A hang or a crash
 * prints that command too, and ends the process. Run one trial at a time. */
bool run_trial(const Trial *trial);

/* Default options but for the algorithm; for pflow_options_destroy. */
pflow_options *options_for(const char *algorithm);

/* A byte for each node, for free(). */
uint8_t *sides_of(const pflow_network *network, const pflow_solution *solution);

#endif
