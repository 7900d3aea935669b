/* One random instance, solved by the default algorithm and a classic one, and held against the
 * reference solver. */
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

/* The table begins with the default algorithm and the reference. The classic ones follow. */
enum { FIRST_CLASSIC = 2 };

/* Chooses a classic algorithm and its settings, among those that are quick on so many nodes. */
void draw_classic(pflow_options *options, uint32_t nodes, Random *random);

/* Whether the algorithm "tree" has refused an instance, and was right to. */
bool is_rightly_refused(const Instance *instance, const pflow_options *options,
                        pflow_status status);

/* A byte for each node, for free(). */
uint8_t *sides_of(const pflow_network *network, const pflow_solution *solution);

#endif
