/* The engine's thresholds. None can change an answer: tests draw them at random. */
#ifndef PFLOW_PSEUDOFLOW_TUNING_H
#define PFLOW_PSEUDOFLOW_TUNING_H

#include "graph/problem.h"

enum { MOST_CLIMB = 120, MOST_BATCH = 64, MOST_OFFERED = 1024, MOST_WAITING = 64 };

typedef struct Tuning {
    bool use_stencil; /* where the arcs allow it */
    bool use_narrow;

    bool turn_round; /* push from the side with the larger total */
    unsigned least_climb, first_climb;
    unsigned detour;
    unsigned cluster, cached_nodes;
    unsigned first_share, round_share;
    unsigned least_quota;
    unsigned budget;
    unsigned growth;
    unsigned few_arcs;
    unsigned sweep;
    unsigned tile;        /* the nodes whose roots start together */
    unsigned band;        /* how many of them come from one plane of a grid */
    unsigned descent;     /* how far below its tile's labels a root is followed at once */
    unsigned batch;       /* the roots taken from a bucket at a time */
    unsigned queued;      /* the roots that a thread can queue, beyond its share of the nodes */
    unsigned held;        /* the nodes that a thread can hold for normalization */
    unsigned delayed;     /* the mergers that may wait for one normalization */
    unsigned surplus;     /* the queued roots from which on a thread offers half */
    unsigned chunk;       /* the nodes of a search's level that a thread takes at a time */
    unsigned bottom_up;   /* a search steps bottom-up while unseen nodes / frontier is below this */
    unsigned cycle_check; /* in recovery, every so many visits to a node look for a cycle */
    bool delays;
} Tuning;

Tuning pf_tuning(Stress stress);

/* Now and then yields or sleeps, to provoke rare interleavings. */
void pf_dawdle(uint64_t *state);

#endif
